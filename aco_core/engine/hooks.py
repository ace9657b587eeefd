"""Calling a variant's function: its arguments by name, and a check of what it returns."""

from __future__ import annotations

import inspect
import traceback
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from aco_core.arrays import Floats
from aco_core.errors import InputError

_FOR_ALL = ("alpha", "beta", "rho", "q", "iteration", "rng")
_OF_THE_ANTS = ("labels", "w", "distances", "best_labels", "best_w")
ARGUMENTS = {
    "choose": (("trail", "distances"), ("objects", *_FOR_ALL)),
    "update": (("trail", "labels", "w"), (*_OF_THE_ANTS[2:], *_FOR_ALL)),
    "after_update": (("trail",), (*_OF_THE_ANTS, *_FOR_ALL)),
}
"""For each hook, those that it gets by their place, and those that it gets only by their name."""


class Hook:
    def __init__(self, variant: str, role: str, function: Callable[..., Any]) -> None:
        own_name = getattr(function, "__name__", "<lambda>")
        called = "" if own_name in ("<lambda>", role) else f" ({own_name})"
        self.function, self.role = function, role
        self._who = f"The function {role}{called} of the variant “{variant}”"
        if not callable(function):
            raise InputError(f"{self._who} must be a function; got {function!r:.40}.")
        self._by_place, self._by_name = self._wanted()

    def _wanted(self) -> tuple[list[str], dict[str, str]]:
        leading, others = ARGUMENTS[self.role]
        if isinstance(self.function, np.ufunc):
            return list(leading[: self.function.nin]), {}
        by_place: list[str] = []
        by_name: dict[str, str] = {}
        parameters = inspect.signature(self.function).parameters
        for at, (name, parameter) in enumerate(parameters.items()):
            if parameter.kind is parameter.VAR_POSITIONAL:
                return [*by_place, *by_name.values(), *leading[at:]], {}
            if parameter.kind is parameter.VAR_KEYWORD:
                rest = (one for one in (*leading, *others) if one not in by_name.values())
                return by_place, {one: one for one in rest} | by_name
            if name in (*leading, *others):
                meant = name
            elif parameter.default is not parameter.empty:
                continue
            elif at < len(leading) and leading[at] not in parameters:
                meant = leading[at]
            else:
                known = ", ".join((*leading, *others))
                raise InputError(f"{self._who} asks for {name!r}, but can have only {known}.")
            if parameter.kind is parameter.POSITIONAL_ONLY:
                by_place.append(meant)
            else:
                by_name[name] = meant
        return by_place, by_name

    def wants(self, argument: str) -> bool:
        return argument in (*self._by_place, *self._by_name.values())

    def __call__(self, values: Mapping[str, Any]) -> Floats:
        """The answer has the shape of `trail`."""
        shape, when = values["trail"].shape, f"in iteration {values['iteration']}"
        try:
            by_name = {name: values[meant] for name, meant in self._by_name.items()}
            answer = self.function(*(values[meant] for meant in self._by_place), **by_name)
        except Exception as error:
            line = traceback.extract_tb(error.__traceback__)[:2][-1].lineno
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"{self._who} failed {when}, in line {line}. {cause}") from error
        if fault := self._fault(answer, shape):
            raise InputError(f"{self._who} returned {fault[0]} {when}. {fault[1]}")
        return np.array(answer, np.float64, order="C")

    def _fault(self, answer: Any, shape: tuple[int, ...]) -> tuple[str, str] | None:
        """What was returned, and what is needed."""
        rows = "ants" if self.role == "choose" else "objects"
        needed = f"It must return numbers of the shape {shape}: a row for each of the {rows}."
        if answer is None:
            return "nothing", needed
        try:
            found = np.asarray(answer)
        except ValueError:
            return "rows of different lengths", needed
        if found.dtype.kind not in "fiub":
            return f"{answer!r:.40}", needed
        if found.shape != shape:
            return f"the shape {found.shape}", needed
        if not (found.min() >= 0 and found.max() < np.inf):
            row, column = np.argwhere(~np.isfinite(found) | (found < 0))[0]
            value = found[row, column]
            what = (
                "NaN" if value != value else "infinity" if value > 0 else f"the negative {value:g}"
            )
            return f"{what} at [{row}, {column}]", "Weights must be finite, and zero or more."
        if self.role == "choose" and not found.any(axis=1).all():
            return "only zeros for an ant", "Some class must have a weight above zero."
        return None
