"""A column that the groups are to be compared by, such as spend."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.errors import InputError
from aco_core.phrases import amount, one_line, quoted, share
from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.choices import check_columns
from aco_core.preparation.transform import Encoding
from aco_core.preparation.weights import ruling_share
from aco_core.results.describing.columns import Column, encoding_of, is_category
from aco_core.results.describing.summary import ALL, Summary, digits_to_tell_apart
from aco_core.results.grouping import Grouping

CHANCE = 0.05


class Outcome(NamedTuple):
    title: str
    """Such as "Average spend"."""
    means: Floats
    """For each group, and last for all rows. For a yes or no, the share of yes."""
    is_rate: bool
    shares: Floats | None
    """Each group's part of the total; None if there are negative values, or only zeros."""
    remarks: list[str]

    def mean_text(self, group: int) -> str:
        if np.isnan(mean := self.means[group]):
            return "not known"
        return share(mean) if self.is_rate else amount(mean, digits_to_tell_apart(self.means))


def can_be_outcome(encoding: Encoding) -> bool:
    levels = encoding.levels
    return not levels or (
        is_category(encoding) and bool(yes_and_no(levels) or levels == ("0", "1"))
    )


def check_outcome(grouping: Grouping, name: str) -> None:
    check_columns([name], list(grouping.data.table.frame))
    encoding = encoding_of(grouping.data, name)
    if encoding is None or not can_be_outcome(encoding):
        raise InputError(f"{quoted(name)} cannot be an outcome: that takes amounts, or yes and no.")
    if not len(Column.of(grouping, encoding).filled().values):
        raise InputError(f"No row that has a group has a value for {quoted(name)}.")


def outcome_of(grouping: Grouping, summary: Summary) -> Outcome:
    name = summary.name
    column, levels = Column.of(grouping, summary.encoding).filled(), summary.encoding.levels
    values, means, title = column.values, summary.means, f"Average {one_line(name, 40)}"
    if levels:
        yes = levels.index((yes_and_no(levels) or levels)[1])
        values, means = 1.0 * (values == yes), summary.shares[:, yes]
        means = np.where(summary.counts.any(axis=1), means, np.nan)
        title = f"Share with {quoted(levels[yes])} for {one_line(name, 40)}"
    shares, remarks = None, []
    if summary.is_clustered:
        remarks.append("This column helped to form the groups, so they are bound to differ in it.")
    elif not _differs(values, column.groups):
        remarks.append("The groups differ in it by no more than chance would give.")
    if values.min() >= 0 and values.any():
        amounts = values if column.weights is None else values * column.weights
        shares = np.bincount(column.groups, amounts, grouping.k) / amounts.sum()
        if not levels and (largest := ruling_share(amounts)):
            remarks.append(f"One row alone has {share(largest)} of the total.")
    elif values.any():
        remarks.append("It has negative values, so shares of its total would mean little.")
    if empty := len(grouping.placed) - int(summary.counts[ALL].sum()):
        lacking = "a value" if column.weights is None else "a value or a weight"
        remarks.append(f"Rows without {lacking} are not counted: {empty:,}.")
    return Outcome(title, means, bool(levels), shares, remarks)


def _differs(values: Floats, groups: np.ndarray) -> bool:
    """Kruskal and Wallis' test."""
    from scipy.stats import kruskal

    parts = [values[groups == group] for group in np.unique(groups)]
    return bool(len(parts) > 1 and np.ptp(values) > 0 and kruskal(*parts).pvalue < CHANCE)
