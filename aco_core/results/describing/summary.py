"""One column, group by group."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, sample_rows
from aco_core.phrases import amount, one_line, rounded
from aco_core.preparation.extremes import far_out, has_long_tail
from aco_core.preparation.transform import Encoding
from aco_core.results.describing.chances import chances_of_means
from aco_core.results.describing.column_cells import Column, is_category
from aco_core.results.describing.labels import Label

ALL = -1
"""In place of a group: all rows together."""
NOTABLE = 0.4
"""A difference from the rows of the other groups, in standard deviations."""
RULING_ROW = 0.15
"""A row that has this share of its group's total, and five times its due, rules the mean."""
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
    """Set where they are shown, because single rows would rule the means."""
    contrasts: Floats
    """The distance from all rows in standard deviations; for a category, one for each level."""
    explained: float
    """The share of the column's variation that lies between the groups."""
    chances: Floats
    """For each group, how often chance would give its mean. 1 for categories, and if clustered."""
    is_skewed: bool = False
    label: Label = Label("")  # noqa: RUF009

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

    @property
    def average(self) -> str:
        """The name of `figures`. A column has one kind wherever it is shown."""
        return "average" if self.medians is None else "median"

    def figure(self, group: int, least_digits: int = 3) -> str:
        """A short number with its unit."""
        value = self.figures[group]
        if (cycle := self.encoding.cycle) and not self.label.is_clock:
            return self.spelled(round(value, 2 - int(np.log10(cycle.period))))
        return self.spelled(value, max(digits_to_tell_apart(self.figures), least_digits))

    def spelled(self, value: float, digits: int = 6) -> str:
        if self.label.is_clock:
            return "{:02}:{:02}".format(*divmod(round(60 * value) % 1440, 60))
        may_be_year = not self.label.unit and 1500 < self.figures[ALL] < 2100
        spell = amount if may_be_year and np.nanstd(self.figures) < 100 else rounded
        return self.label.with_unit(
            spell(self.label.factor * self.encoding.as_written(value), digits)
        )

    def middle_answer(self, group: int) -> str:
        at = int(np.argmax(self.shares[group].cumsum() >= 0.5))
        return one_line(self.encoding.levels[at], 30)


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
    medians = _medians_if_fairer(column, means, contrasts[:, 0]) if skewed else None
    is_tested = not (is_clustered or encoding.levels)
    chances = chances_of_means(values, weights, groups, k) if is_tested else np.ones(k)
    figures = means, medians, contrasts, explained, chances
    return Summary(encoding, is_clustered, counts, weighted_counts, *figures, skewed)


def _medians_if_fairer(column: Column, means: Floats, contrasts: Floats) -> Floats | None:
    """Means are preferred, since they add up to totals. Medians may also hide a difference."""
    k, is_notable = len(means) - 1, np.abs(contrasts) >= NOTABLE

    def hidden(figures: Floats) -> int:
        return int((is_notable & ((figures - figures[ALL]) * contrasts <= 0)).sum())

    sizes = np.abs(column.values) * (1 if column.weights is None else column.weights)
    largest, rows = np.zeros(k), np.bincount(column.groups, minlength=k).clip(1)
    np.maximum.at(largest, column.groups, sizes)
    totals = np.bincount(column.groups, sizes, k)
    is_ruled = (largest > np.maximum(RULING_ROW, 5 / rows) * totals).any()
    if not (is_ruled or hidden(means)):
        return None
    medians = medians_of(column, k)
    return medians if hidden(medians) < hidden(means) + is_ruled else None


def medians_of(column: Column, k: int) -> Floats:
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
