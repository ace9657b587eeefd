"""A column that the groups are to be compared by, such as spend."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.errors import InputError
from aco_core.phrases import capital, quoted, sentence_case, share
from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.choices import Choices, check_columns
from aco_core.preparation.column_names import Name
from aco_core.preparation.column_roles import CLUSTERABLE, RoleGuesser
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.transform import Encoding
from aco_core.preparation.weights import ruling_share
from aco_core.results.describing.column_cells import Column, encoding_of, is_category
from aco_core.results.describing.labels import FRACTION, Label
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.phrasing import says_yes
from aco_core.results.describing.summary import ALL, Summary
from aco_core.results.grouping import Grouping
from aco_core.tables.roles import Role

CHANCE = 0.05


class OutcomeByGroup(NamedTuple):
    title: str
    """Such as "Average spend"."""
    measure: Measure
    shares: Floats | None
    """Each group's part of the total; None if there are negative values, or only zeros."""
    remarks: list[str]
    warnings: list[str]
    """Those of the remarks that the headline must not stand without."""
    differs: bool
    """By more than chance would give, or because it was clustered."""
    whole: str
    """In words, what `shares` are of."""

    @property
    def means(self) -> Floats:
        """For each group, and last for all rows. For a yes or no, the share of yes."""
        return self.measure.values

    @property
    def is_rate(self) -> bool:
        return bool(self.measure.places)

    @property
    def has_a_total(self) -> bool:
        """Spend adds up to something that is shared out. Ages, scores and percentages do not."""
        summary = self.measure.summary
        names = Name(summary.name), Name(summary.label.text)
        is_level = any(name.is_reading or name.is_question or name.is_percentage for name in names)
        return self.is_rate or not (is_level or summary.label.unit in ("%", FRACTION))

    def mean_text(self, group: int) -> str:
        return "not known" if np.isnan(self.means[group]) else self.measure.text(group)


def can_be_outcome(data: Dataset, encoding: Encoding) -> bool:
    levels, role = encoding.levels, data.roles.get(encoding.column)
    if not levels or (role and role.role is Role.OUTCOME):
        return not encoding.cycle
    return is_category(encoding) and bool(yes_and_no(levels) or levels == ("0", "1"))


def possible_outcomes(data: Dataset) -> list[str]:
    """Those that are not clustered first."""
    encodings = (encoding_of(data, column) for column in data.cases.frame)
    columns = [one.column for one in encodings if one and can_be_outcome(data, one)]
    return sorted(columns, key=lambda column: column in data.encodings)


def check_outcome(grouping: Grouping, name: str) -> None:
    data = grouping.data
    empty = data.table.layout.empty_columns if data.table.layout else ()
    check_columns([name], [*dict.fromkeys([*data.cases.frame, *data.table.frame, *empty])])
    encoding = encoding_of(data, name) if name in data.cases.frame else None
    if encoding is None or not can_be_outcome(data, encoding):
        raise InputError(f"{quoted(name)} cannot be an outcome: {_why_not(data, name)}.")
    if not len(Column.of(grouping, encoding).filled().values):
        raise InputError(f"No {data.noun} that has a group has a value for {quoted(name)}.")


def _why_not(data: Dataset, name: str) -> str:
    cells = data.table.frame.get(name, pd.Series()).dropna()
    if data.choices and name == data.choices.weight:
        return "it is the weight"
    if cells.nunique() < 2:
        return "it is the same in every row" if len(cells) else "it is empty"
    if name not in data.cases.frame:
        return f"it has no single value for a {data.noun}"
    role = data.roles.get(name) or RoleGuesser(data.cases, Choices()).role_of(name)
    if name in data.cases.numeric_columns and role.role not in CLUSTERABLE:
        what = "left out" if role.role is Role.IGNORED else f"taken for {role.role.one}"
        return f"it is {what} ({role.reason})"
    return "that takes amounts, or yes and no"


def outcome_of(grouping: Grouping, summary: Summary) -> OutcomeByGroup:
    column, levels = Column.of(grouping, summary.encoding).filled(), summary.encoding.levels
    values, measure, text = column.values, Measure(summary), summary.label.text
    title = measure.title if summary.label.is_phrase else sentence_case(measure.words)
    whole = f"the total for {quoted(text, 60)}" if summary.label.is_phrase else f"the {text}"
    if levels:
        yes = levels.index((yes_and_no(levels) or levels)[1])
        values, measure = 1.0 * (values == yes), Measure(summary, (yes,))
        title, whole = _event(summary.label, levels[yes])
    shares, remarks, warnings, differs = None, [], [], True
    if summary.is_clustered:
        remarks.append(
            f"{sentence_case(text)} helped to form the groups, so they are bound to differ in it."
        )
    elif not (differs := _differs(values, column.groups, bool(levels))):
        warnings.append(f"The groups differ in {text} by no more than chance would give.")
    if values.min() >= 0 and values.any():
        amounts = values if column.weights is None else values * column.weights
        shares = np.bincount(column.groups, amounts, grouping.k) / amounts.sum()
        if not levels and (largest := ruling_share(amounts)):
            warnings.append(f"One {grouping.data.noun} alone has {share(largest)} of {whole}.")
    elif values.any():
        remarks.append("It has negative values, so shares of its total would mean little.")
    if empty := len(grouping.placed) - int(summary.counts[ALL].sum()):
        lacking = "a value" if column.weights is None else "a value or a weight"
        remarks.append(
            f"{capital(grouping.data.nouns)} without {lacking} are not counted: {empty:,}."
        )
    return OutcomeByGroup(title, measure, shares, warnings + remarks, warnings, differs, whole)


def _event(label: Label, level: str) -> tuple[str, str]:
    """What its share is called, and the rows that have it.

    >>> _event(Label("churn"), "Yes"), _event(Label("survived"), "1")
    (('Churn rate', 'all churn cases'), ('Share who survived', 'those who survived'))
    """
    if not says_yes(level):
        return f"Share of {quoted(level)}", f"all {quoted(level)} cases"
    if label.is_phrase:
        return f"Share of yes to {quoted(label.text, 60)}", f"all yes to {quoted(label.text, 60)}"
    if re.fullmatch(r"(\w+ed|left|bought|quit)( .*)?", label.text):
        return f"Share who {label.text}", f"those who {label.text}"
    return f"{sentence_case(label.text)} rate", f"all {label.text} cases"


def _differs(values: Floats, groups: np.ndarray, is_rate: bool) -> bool:
    """A test of the figures that are shown: χ² for shares, and Welch's for averages."""
    from scipy.stats import chi2, f

    parts = [part for g in np.unique(groups) if len(part := values[groups == g]) > 1]
    if len(parts) < 2 or not np.ptp(values):
        return False
    k, sizes = len(parts), np.array([len(part) for part in parts])
    means = np.array([part.mean() for part in parts])
    if is_rate:
        return bool(chi2.sf(sizes @ (means - values.mean()) ** 2 / values.var(), k - 1) < CHANCE)
    # A few equal values do not show that their group has no spread.
    variances = np.array([part.var(ddof=1) or values.var() / len(part) for part in parts])
    weights = sizes / variances
    between = weights @ (means - np.average(means, weights=weights)) ** 2 / (k - 1)
    slack = ((1 - weights / weights.sum()) ** 2 / (sizes - 1)).sum() / (k**2 - 1)
    return bool(f.sf(between / (1 + 2 * (k - 2) * slack), k - 1, 1 / (3 * slack)) < CHANCE)
