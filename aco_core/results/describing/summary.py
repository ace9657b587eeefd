"""One column, group by group."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, sample_rows
from aco_core.phrases import amount, both_ends, one_line, share
from aco_core.preparation.extremes import far_out, has_long_tail
from aco_core.preparation.transform import Encoding
from aco_core.results.describing.column_cells import Column, is_category

ALL = -1
"""In place of a group: all rows together."""
_SHAPE_ROWS = 20_000


@dataclass(frozen=True, eq=False)
class Summary:
    """Its arrays have a row for each group, and a last for all rows. Empty cells do not count."""

    encoding: Encoding
    is_clustered: bool
    counts: Floats
    """How many rows have each level; for numbers, how many lie in the lower and upper half."""
    weighted_counts: Floats
    """Likewise, by weight. All figures below are weighted."""
    means: Floats
    medians: Floats | None
    """Set where a long tail or an outlier would rule the means."""
    contrasts: Floats
    """The distance from all rows in standard deviations; for a category, one for each level."""
    explained: float
    """The share of the column's variation that lies between the groups."""

    @property
    def name(self) -> str:
        return self.encoding.column

    @property
    def shares(self) -> Floats:
        return shares_of(self.weighted_counts)

    @property
    def figures(self) -> Floats:
        """Those that are shown for a number."""
        return self.means if self.medians is None else self.medians

    def title(self, at: int = 0, most: int = 40) -> str:
        """Of a column of `contrasts`."""
        if not is_category(self.encoding):
            return both_ends(self.name, most)
        level = one_line(self.encoding.levels[at], most // 2)
        return f"{both_ends(self.name, most - len(level) - 2)}: {level}"

    def in_own_words(self, group: int, at: int = 0) -> str:
        """A share, the middle answer, or a short number."""
        if not self.counts[group].any():
            return "–"
        if is_category(self.encoding):
            return share(self.shares[group, at])
        if levels := self.encoding.levels:
            return one_line(levels[int(np.argmax(self.shares[group].cumsum() >= 0.5))], 30)
        if cycle := self.encoding.cycle:
            decimals = 2 - int(np.log10(cycle.period))
            return amount(cycle.as_written(round(self.figures[group], decimals)))
        return amount(self.figures[group], digits_to_tell_apart(self.figures))


def shares_of(weighted_counts: Floats) -> Floats:
    """Of each row's sum."""
    totals = weighted_counts.sum(axis=1, keepdims=True)
    shares: Floats = weighted_counts / np.where(totals > 0, totals, 1)
    return shares


def digits_to_tell_apart(figures: Floats) -> int:
    """Three, or as many as it takes to show their range, as for years.

    >>> digits_to_tell_apart(np.array([1.6, 5.48])), digits_to_tell_apart(np.array([1961, 1974]))
    (3, 4)
    """
    size, extent = np.nanmax(np.abs(figures)), np.nanmax(figures) - np.nanmin(figures)
    if not extent > 1e-12 * size:
        return 3
    return int(np.clip(np.floor(np.log10(size)) - np.floor(np.log10(extent)) + 2, 3, 14))


def is_skewed(values: Floats) -> bool:
    ends = [values.argmin(), values.argmax()]
    sample = values[np.union1d(sample_rows(len(values), _SHAPE_ROWS), ends)]
    return has_long_tail(sample) or bool(far_out(sample).any())


def summarise(column: Column, k: int, is_clustered: bool, skewed: bool = False) -> Summary:
    """`column` has no empty cell, and at least one row."""
    values, groups, encoding = column.values, column.groups.astype(np.intp), column.encoding
    width = len(encoding.levels) or 2
    places = values.astype(np.intp) if encoding.levels else _halves(values)
    counts, weighted_counts = (
        np.vstack([t, t.sum(axis=0)]) for t in column.tally(places, k, width)
    )
    sizes = weighted_counts.sum(axis=1)
    weights = np.ones(len(values)) if column.weights is None else column.weights
    medians = _medians(column, k) if skewed else None
    if is_category(encoding):
        averages = weighted_counts / np.where(sizes, sizes, np.nan)[:, None]
        variances = averages[ALL] * (1 - averages[ALL])
    else:
        scores = _tamed(values, encoding) if skewed else values - values[0]
        averages = _means(scores * weights, groups, sizes)[:, None]
        variances = np.array([np.average((scores - averages[ALL]) ** 2, weights=weights)])
    offsets = np.nan_to_num(averages - averages[ALL])
    contrasts = offsets / np.where(variances > 0, np.sqrt(variances), np.inf)
    between = (sizes @ offsets**2).sum() / sizes[ALL]
    explained = min(float(between / (variances.sum() or np.inf)), 1)
    means = _means(values * weights, groups, sizes)
    means[np.abs(means) < 1e-12 * np.abs(values).mean()] = 0  # of a centred column
    return Summary(
        encoding, is_clustered, counts, weighted_counts, means, medians, contrasts, explained
    )


def _medians(column: Column, k: int) -> Floats:
    if column.weights is None:
        by_group = pd.Series(column.values).groupby(column.groups).median().reindex(range(k))
        return np.append(by_group, np.median(column.values))
    parts = [*(column.only(np.flatnonzero(column.groups == group)) for group in range(k)), column]
    return np.array(
        [
            np.quantile(part.values, 0.5, method="inverted_cdf", weights=part.weights)
            if len(part.values)
            else np.nan
            for part in parts
        ]
    )


def _tamed(values: Floats, encoding: Encoding) -> Floats:
    """On the log scale that was clustered, or as ranks if far values remain."""
    if encoding.tail and not far_out(logs := encoding.tail(values)).any():
        return logs
    ranks: Floats = pd.Series(values).rank().to_numpy()
    return ranks


def _means(values: Floats, groups: np.ndarray, sizes: Floats) -> Floats:
    sums = np.append(np.bincount(groups, values, len(sizes) - 1), values.sum())
    means: Floats = sums / np.where(sizes, sizes, np.nan)
    return means


def _halves(values: Floats) -> np.ndarray:
    """1 for the upper half. Values at the median go to the side that evens the halves out."""
    middle = np.median(values)
    upper = min(values > middle, values >= middle, key=lambda side: abs(side.mean() - 0.5))
    return upper.astype(np.intp)
