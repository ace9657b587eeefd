"""How the values of one column are spread in each group."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.phrases import amount, one_line
from aco_core.preparation.extremes import has_long_tail, log_scale
from aco_core.results.describing.column_cells import Column
from aco_core.results.describing.summary import Summary, digits_to_tell_apart
from aco_core.results.grouping import Grouping

MOST_BINS = 24
_ENDS = 0.005
"""Where a column has far values, this share at each end shares one open bin."""


class Distribution(NamedTuple):
    bins: list[str]
    ticks: list[str]
    """Shorter: the value, or where the bin starts."""
    counts: Floats
    """Groups by bins."""
    weighted_counts: Floats
    """Likewise, by weight."""
    is_uneven: bool = False
    """The bins grow, as on a log scale."""


def distribution(grouping: Grouping, summary: Summary) -> Distribution:
    if levels := summary.encoding.levels:
        titles = [one_line(level, 24) for level in levels]
        return Distribution(titles, titles, summary.counts[:-1], summary.weighted_counts[:-1])
    column = Column.of(grouping, summary.encoding).filled()
    values, edges, is_uneven = column.values, np.unique(column.values), False

    def spelled(numbers: Floats) -> list[str]:
        return [amount(summary.encoding.as_written(number), 12) for number in numbers]

    bins = ticks = spelled(edges[: MOST_BINS + 1])
    if len(edges) > MOST_BINS:
        edges, is_uneven = _edges(values, summary.is_skewed)
        first, *inner = spelled(edges)
        between = (f"{low} to under {high}" for low, high in pairwise(inner))
        bins = [f"under {inner[0]}", *between, f"{inner[-1]} or more"] if inner else [first]
        ticks = [f"< {inner[0]}", *inner] if inner else [first]
    places = np.searchsorted(edges[1:], values, side="right")
    return Distribution(bins, ticks, *column.tally(places, grouping.k, len(edges)), is_uneven)


def _edges(values: Floats, is_skewed: bool) -> tuple[Floats, bool]:
    """Round numbers at which the bins start. The first bin is open below, and the last above."""
    ends = np.quantile(values, [_ENDS * is_skewed, 1 - _ENDS * is_skewed])
    low, high = ends if ends[0] < ends[1] else (values.min(), values.max())
    if is_skewed and has_long_tail(values):
        tail = log_scale(values)
        first, last = tail(np.array([low, high]))
        even = np.linspace(first, last, MOST_BINS, endpoint=False)
        edges = np.sinh(even) * tail.width + tail.origin
        digits = digits_to_tell_apart(edges) - 1
        edges = edges.round() if (values == values.round()).all() else edges
        return np.unique([float(f"{edge:.{digits}g}") for edge in edges]), True
    steps = 10 ** np.floor(np.log10((high - low) / MOST_BINS)) * np.array([1, 2, 5, 10])
    step = steps[np.argmax(steps * MOST_BINS >= high - low)]
    starts = np.arange(np.floor(low / step), np.floor(high / step) + 1) * step
    return np.unique([float(f"{start:.14g}") + 0.0 for start in starts]), False
