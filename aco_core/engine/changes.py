"""Settings changed in mid-run, and how links and flags spell them."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from aco_core.engine.settings import SETTINGS, STEERABLE
from aco_core.errors import InputError


class Change(NamedTuple):
    """A setting changed in mid-run, after `step` phases."""

    step: int
    name: str
    value: Any

    def describe(self) -> str:
        setting = SETTINGS[self.name]
        return f"{setting.short} → {setting.spelled(self.value)} after step {self.step}"

    def spelled(self) -> str:
        return f"{self.step}:{self.name}={self.value}"


def checked_change(change: tuple[int, str, Any]) -> Change:
    step, name, value = change
    if name not in STEERABLE:
        raise InputError(f"Only {', '.join(STEERABLE)} can change in mid-run; got {name!r:.40}.")
    if not isinstance(step, int) or step < 0:
        raise InputError(f"A change needs a whole number of steps from 0 up; got {step!r:.40}.")
    return Change(step, name, SETTINGS[name].check(value))


def parse_change(text: str) -> Change:
    match = re.fullmatch(rf"([0-9]{{1,9}}):({'|'.join(STEERABLE)})=(.+)", text)
    if not match:
        raise InputError(
            f"A change is written like 10:alpha=1.5, for {', '.join(STEERABLE)}; got {text!r:.40}."
        )
    return Change(int(match[1]), match[2], SETTINGS[match[2]].parse(match[3]))
