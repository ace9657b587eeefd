"""A student's own rule, from a box of Python. It comes from there alone, never from a link."""

from __future__ import annotations

import traceback
from difflib import get_close_matches
from typing import Any

import numpy as np

from aco_core.engine.hooks import ARGUMENTS
from aco_core.engine.params import Params
from aco_core.engine.variant import Variant
from aco_core.errors import InputError
from aco_core.spec import AnySpec
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.nodes import Node

FILE = "<your rule>"
MOST_PRINTED = 600
EXAMPLE = """\
def choose(trail, distances, alpha, beta):
    # A row for each ant, a column for each cluster
    return trail**alpha * (1 / distances) ** beta


def after_update(trail):
    # Try floor = 0.05 with "Too much trail"
    floor = 0
    strongest = trail.max(axis=1, keepdims=True)
    return np.maximum(trail, floor * strongest)
"""
ABOUT = (
    "**choose** weighs the clusters for the ants' roulette, and **after_update** adjusts the trail "
    "Γ after each iteration. You can also define **update(trail, labels, w)**, in place of "
    "evaporation and deposits. Name alpha, beta, rho, q, iteration or rng as an argument to get "
    "it; np is NumPy. The code stays in this browser, and is in no link."
)


class OwnRule:
    def __init__(self) -> None:
        self.tries = 0
        self._functions: dict[str, Any] = {}
        self._variants: dict[str, Variant] = {}
        self._fault: tuple[str, int | None] = "", None
        self._printed = self._doubt = ""
        self._idle = ""
        """Why it does not apply to the run on show."""

    @property
    def is_in_force(self) -> bool:
        return bool(self._functions)

    def take(self, code: str) -> None:
        self.drop()
        self.tries += 1
        names: dict[str, Any] = {"np": np, "print": self._print, "__name__": "your_rule"}
        try:
            exec(compile(code, FILE, "exec"), names)
        except SyntaxError as error:
            self._fault = f"Line {error.lineno}: {type(error).__name__}: {error.msg}.", error.lineno
        except BaseException as error:  # exit() too
            self.fail(error)
        else:
            self._adopt(names)

    def _adopt(self, names: dict[str, Any]) -> None:
        self._functions = {role: names[role] for role in ARGUMENTS if role in names}
        for name in (name for name in names if name not in ARGUMENTS and callable(names[name])):
            if meant := get_close_matches(name.lower(), ARGUMENTS, 1, cutoff=0.8):
                self._doubt = f"The ants do not call {name}. Did you mean {meant[0]}?"
        try:
            if not self._functions:
                raise InputError(f"Define at least one function of {', '.join(ARGUMENTS)}.")
            self._on("baco")  # checks their arguments
        except InputError as error:
            self.fail(error)

    def drop(self, why: str = "") -> None:
        self._functions, self._variants, self._fault, self._printed = {}, {}, (why, None), ""
        self._doubt = self._idle = ""

    def fail(self, error: BaseException) -> None:
        """What it printed stays, as a help in finding the fault."""
        cause = error.__cause__ or error
        places = traceback.extract_tb(cause.__traceback__)
        line = next((at.lineno for at in reversed(places) if at.filename == FILE), None)
        words = f"Line {line}: {type(cause).__name__}: {cause}" if line else str(error)
        self._functions, self._fault = {}, (words, line)

    def _on(self, base: str) -> Variant:
        if base not in self._variants:
            self._variants[base] = Variant(f"Your rule {self.tries}", base=base, **self._functions)
        return self._variants[base]

    def applied_to(self, spec: AnySpec) -> AnySpec:
        self._idle = ""
        if not self.is_in_force:
            return spec
        try:
            variant = self._on(spec.params.method)
        except InputError:
            self._idle = f"“{spec.params.title}” has no such step to replace; BACO has."
            return spec
        try:
            ruled = Params.from_mapping(spec.params.choices() | {"algorithm": variant})
        except InputError as error:
            self._idle = str(error)
            return spec
        return spec._replace(params=ruled)

    def _print(self, *values: object, sep: str = " ", end: str = "\n", **_: object) -> None:
        """A rule is called thousands of times, so only the beginning is kept."""
        if len(self._printed) < MOST_PRINTED:
            self._printed = (self._printed + sep.join(map(str, values)) + end)[:MOST_PRINTED]

    def box(self) -> Node:
        words, line = self._fault
        parts = [nodes.editor("code", "Run this rule", EXAMPLE, line)]
        if words:
            parts.append(nodes.message(f"{words.rstrip('.')}. The built-in rule plays instead."))
        if self._doubt:
            parts.append(nodes.message(self._doubt, "warning"))
        if self._printed:
            parts.append(nodes.message(self._printed, "printed"))
        return nodes.fold("own-rule", "Your own rule", *parts, nodes.text(ABOUT, "caption"))

    def notice(self) -> list[Node]:
        """Beside the player, since the box may be closed or out of sight."""
        if not self.is_in_force:
            return []
        effect = f"waits. {self._idle}" if self._idle else "steers these ants."
        words = nodes.text(f"**Your rule {self.tries}** {effect}")
        return [nodes.row("ruled", words, nodes.button("drop rule", "Back to the built-in rule"))]
