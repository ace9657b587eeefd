"""What a rule asks of one column."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Mask
from aco_core.phrases import quoted
from aco_core.preparation.cycles import Cycle
from aco_core.preparation.transform import Encoding
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.summary import Summary

_COMPARISONS: dict[str, Callable[[Floats, float], Mask]] = {
    "≥": np.greater_equal,
    "≤": np.less_equal,
    "=": np.equal,
    "≠": lambda values, value: np.abs(values - value) > 0,
}
_LEFT_OUT = (0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4)
"""The shares of a group that a bound may cut off."""


class Bound(NamedTuple):
    encoding: Encoding
    sign: str
    value: float
    """A number, or a place among the levels."""

    @property
    def column(self) -> str:
        return self.encoding.column

    def holds(self, values: Floats) -> Mask:
        """Never for an empty cell."""
        return _COMPARISONS[self.sign](values, self.value)

    def rounder(self) -> Iterator[list[Bound]]:
        """Its neighbours among ever less round numbers: 1000, 500, 100, 50 and so on."""
        if self.encoding.levels or not self.value:
            return
        top = int(np.floor(np.log10(abs(self.value))))
        for power in range(top + 1, top - 14, -1):
            for step in (10.0**power, 10.0**power / 2):
                ends = (side(self.value / step) * step for side in (np.floor, np.ceil))
                yield [self._replace(value=float(f"{end:.15g}") + 0.0) for end in ends]


def bounds_around(encoding: Encoding, own: Floats) -> list[Bound]:
    """Those worth trying for a group that has these values."""
    own = own[~np.isnan(own)]
    if not len(own):
        return []
    if is_category(encoding):
        signs = "=≠" if len(encoding.levels) > 2 else "="
        return [Bound(encoding, sign, at) for sign in signs for at in range(len(encoding.levels))]
    lows = np.quantile(own, _LEFT_OUT, method="lower")
    highs = -np.quantile(-own, _LEFT_OUT, method="lower")
    return [
        Bound(encoding, sign, float(value))
        for sign, values in (("≥", lows), ("≤", highs))
        for value in dict.fromkeys(values)
    ]


def conditions(bounds: Sequence[Bound], summaries: Mapping[str, Summary]) -> list[str]:
    """One for each column: two bounds on it make a range."""
    columns = dict.fromkeys(bound.column for bound in bounds)
    return [
        f"{quoted(label.text, 60) if label.is_phrase else label.text} is "
        + _asked([bound for bound in bounds if bound.column == column], summaries[column])
        for column in columns
        for label in [summaries[column].label]
    ]


def _arc(cycle: Cycle, ends: dict[str, float], summary: Summary) -> str:
    """A side without a bound ends where the circle was cut."""
    start = ends.get("≥", ends.get("=", cycle.cut))
    end = ends.get("≤", ends.get("=", cycle.cut + cycle.period))
    first, last = (round(cycle.as_written(value), 10) for value in (start, end))
    way = "round to" if last < first else "to"
    return f"from {summary.spelled(first, 12)} {way} {summary.spelled(last, 12)}"


def _asked(bounds: list[Bound], summary: Summary) -> str:
    bounds = sorted(bounds, key=lambda bound: bound.value)
    levels, sign = bounds[0].encoding.levels, bounds[0].sign
    if cycle := bounds[0].encoding.cycle:
        return _arc(cycle, {bound.sign: bound.value for bound in bounds}, summary)
    words = [
        quoted(levels[int(b.value)]) if levels else summary.spelled(b.value, 15) for b in bounds
    ]
    if sign == "≠":
        return f"not {words[0]}"
    if sign == "=" or (bounds[1:] and bounds[0].value == bounds[1].value):
        return words[0]
    if bounds[1:]:
        return f"from {words[0]} to {words[1]}"
    if not levels:
        return f"at {'least' if sign == '≥' else 'most'} {words[0]}"
    if bounds[0].value == (len(levels) - 1 if sign == "≥" else 0):
        return words[0]
    return f"{words[0]} or {'above' if sign == '≥' else 'below'}"
