"""The settings of one run, checked against the description of its algorithm."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from aco_core.engine.algorithm import METHODS, Algorithm, algorithm_names
from aco_core.engine.settings import EFFORTS, RULE, RULE_PRESETS, SETTINGS, THOROUGH, TRAIL_RULES
from aco_core.errors import InputError
from aco_core.phrases import listed

_DEFAULT: Any = None


@dataclass(frozen=True)
class Params:
    """The settings of a run. One that is left out takes its algorithm's default.

    The algorithm is BACOK unless another is named, or BACOK+ with effort="thorough".

    >>> Params(k=15).ants, Params(k=15, algorithm="bacok+").ants
    (20, 6)
    """

    k: int = _DEFAULT
    algorithm: str = _DEFAULT
    alpha: float = _DEFAULT
    beta: float = _DEFAULT
    rho: float = _DEFAULT
    q: float = _DEFAULT
    ants: int = _DEFAULT
    align: bool = True
    patience: int = _DEFAULT
    max_iterations: int = _DEFAULT
    initial_pheromone: float = _DEFAULT
    effort: str = "default"
    deposit: str = _DEFAULT
    floor: float = _DEFAULT
    greed: float = _DEFAULT

    def __post_init__(self) -> None:
        if self.algorithm is None:
            object.__setattr__(self, "algorithm", "bacok+" if self.effort == THOROUGH else "bacok")
        known = algorithm_names()
        if not isinstance(self.algorithm, str) or self.algorithm not in known:
            raise InputError(
                f"algorithm must be one of {', '.join(known)}; got {self.algorithm!r:.40}."
            )
        if not isinstance(self.effort, str) or self.effort not in EFFORTS:
            raise InputError(f"effort must be {' or '.join(EFFORTS)}; got {self.effort!r:.40}.")
        if self.effort == THOROUGH and self.algorithm != "bacok+":
            raise InputError(f"Thorough effort needs the algorithm bacok+; got {self.algorithm}.")
        if not isinstance(self.align, bool | np.bool_):
            raise InputError(f"align must be true or false; got {self.align!r:.40}.")
        object.__setattr__(self, "align", bool(self.align))
        for name, setting in SETTINGS.items():
            given = getattr(self, name)
            value = self.description.defaults.get(name, setting.default) if given is None else given
            object.__setattr__(self, name, setting.check(value))
        for name in self.rules():
            if not self.description.uses(name):
                users = [one.name for one in METHODS.values() if one.uses(name)]
                raise InputError(f"{name} is a setting of {listed(users)}, not of {self.title}.")

    def rules(self) -> dict[str, Any]:
        """The trail rules that are not the paper's."""
        values = {name: getattr(self, name) for name in TRAIL_RULES}
        return {name: value for name, value in values.items() if value != SETTINGS[name].default}

    @property
    def method(self) -> str:
        """A key of METHODS."""
        return THOROUGH if self.effort == THOROUGH else self.algorithm

    @property
    def description(self) -> Algorithm:
        return METHODS[self.method]

    @property
    def title(self) -> str:
        return self.description.title

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Params:
        """Build from names that came from outside. `rule` names a preset, which the others beat."""
        for name in values:
            if name not in ARGUMENTS:
                known = ", ".join(ARGUMENTS)
                raise InputError(f"There is no setting {name!r}. Choose from {known}.")
        given = {name: value for name, value in values.items() if name != RULE.name}
        if (rule := values.get(RULE.name)) is not None:
            preset = RULE_PRESETS[RULE.check(rule)].settings
            given |= {name: value for name, value in preset.items() if given.get(name) is None}
        return cls(**given)

    def choices(self) -> dict[str, Any]:
        """K, the algorithm, and each other setting that differs from its default."""
        plain = vars(Params(k=self.k, algorithm=self.algorithm, effort=self.effort))
        plain = plain | {"effort": "default"}
        changed = {name: value for name, value in vars(self).items() if value != plain[name]}
        return {"k": self.k, "algorithm": self.algorithm} | changed

    def with_algorithm(self, algorithm: str) -> Params:
        """Switch to a key of METHODS; settings that stood at their default follow the new one's."""
        new = (
            Params(**METHODS[algorithm].arguments)
            if algorithm in METHODS
            else Params(algorithm=algorithm)
        )
        kept = {
            name: value
            for name, value in self.choices().items()
            if name not in TRAIL_RULES or new.description.uses(name)
        }
        return Params.from_mapping(kept | new.description.arguments)


ARGUMENTS = (*(field.name for field in fields(Params)), RULE.name)
