"""The ranges that a search covers, as a unit cube."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE, TUNABLE
from aco_core.errors import InputError
from aco_core.phrases import listed

Ranges = Mapping[str, tuple[Any, ...]]
"""For each setting its lowest and highest value, or all of its words."""

USUAL: Ranges = {
    "alpha": (0, 6),
    "beta": (0, 10),
    "rho": (0.05, 0.95),
    "q": (10, 1000),
    "ants": (2, 50),
    "deposit": SETTINGS["deposit"].options,
    "floor": (0, 0.3),
    "greed": (0, 0.95),
}
LOGARITHMIC = ("q", "ants")
LEAST_STEPS = 10
"""In a range with fewer of its slider's steps, values are not rounded to those."""


def ranges_for(
    base: Params, rules: bool = False, fixed: Collection[str] = (), given: Ranges | None = None
) -> Ranges:
    """Of the settings that this algorithm has, less those that are `fixed`."""
    names = [n for n in (SWEEPABLE if rules else TUNABLE) if base.description.uses(n)]
    if given is not None and not isinstance(given, Mapping):
        raise InputError('Give ranges like {"beta": (1, 6)}.')
    for name in given or {}:
        if name not in SWEEPABLE or not base.description.uses(name) or name in fixed:
            free = [n for n in SWEEPABLE if base.description.uses(n) and n not in fixed]
            raise InputError(f"{base.title} can be searched over {listed(free, 8)}; got {name!r}.")
    return {name: USUAL[name] for name in names if name not in fixed} | dict(given or {})


class Space:
    def __init__(self, ranges: Ranges) -> None:
        if not ranges:
            raise InputError("All settings are fixed, so there is nothing to search.")
        self.ranges = {name: _checked(name, ranges[name]) for name in SWEEPABLE if name in ranges}
        self.names = list(self.ranges)

    def settings(self, place: Floats) -> dict[str, Any]:
        """Rounded as the sliders are, so that the advice can be set by hand."""
        return {name: self._value(name, at) for name, at in zip(self.names, place, strict=True)}

    def _value(self, name: str, at: float) -> Any:
        span, step = self.ranges[name], SETTINGS[name].step
        if SETTINGS[name].options:
            return span[min(int(at * len(span)), len(span) - 1)]
        low, high = span
        value = low * (high / low) ** at if name in LOGARITHMIC else low + at * (high - low)
        if SETTINGS[name].whole:
            return round(value)
        value = round(value / step) * step if high - low >= LEAST_STEPS * step else value
        return min(max(float(f"{value:.3g}"), low), high)

    def place(self, name: str, values: Any) -> Floats:
        """From 0 to 1 for those within the range."""
        span = self.ranges[name]
        if SETTINGS[name].options:
            return np.array([span.index(v) + 0.5 if v in span else 0 for v in values]) / len(span)
        scale: Any = np.log if name in LOGARITHMIC else np.asarray
        low, high = scale(span)
        places: Floats = (scale(np.asarray(values, float)) - low) / (high - low)
        return places

    def places(self, settings: list[Params]) -> Floats:
        columns = [self.place(n, [getattr(one, n) for one in settings]) for n in self.names]
        return np.column_stack(columns)


def _checked(name: str, span: Any) -> tuple[Any, ...]:
    setting = SETTINGS[name]
    values = tuple(setting.in_order(span)) if isinstance(span, list | tuple) else ()
    if len(values) < 2 or (len(span) > 2 and not setting.options):
        kind = "two or more of its words" if setting.options else "a lowest and a highest value"
        raise InputError(f"The range of {name} needs {kind}; got {span!r:.40}.")
    return values
