"""The columns that can describe groups, with their cells as the exported table has them.

Filled cells are left empty here and outliers are counted, so a reader can check every figure.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.checks import LARGEST_VALUE
from aco_core.preparation.choices import Choices
from aco_core.preparation.column_roles import CLUSTERABLE, MOST_LEVELS, RoleGuesser
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.preparation.missing_codes import find_codes
from aco_core.preparation.transform import Encoding
from aco_core.results.grouping import Grouping
from aco_core.tables.levels import levels_of, places_among
from aco_core.tables.roles import Role


@dataclass(frozen=True, eq=False)
class Column:
    encoding: Encoding
    values: Floats
    """For each row that has a group: a number, or a place among the levels. NaN is empty."""
    groups: Labels
    weights: Floats | None = None

    @classmethod
    def of(cls, grouping: Grouping, encoding: Encoding) -> Column:
        cells, placed = grouping.data.cases.column(encoding.column), grouping.placed
        if encoding.levels:
            places = places_among(cells, encoding.levels)
            values = np.where(places < 0, np.nan, places)
        else:
            values = encoding.read(cells)[:, 0]
        return cls(encoding, values[placed], grouping.case_groups[placed], grouping.weights)

    def only(self, rows: Indices) -> Column:
        weights = None if self.weights is None else self.weights[rows]
        return replace(self, values=self.values[rows], groups=self.groups[rows], weights=weights)

    def filled(self) -> Column:
        """Without empty cells, and without rows that weigh nothing."""
        counts = True if self.weights is None else self.weights > 0
        return self.only(np.flatnonzero(~np.isnan(self.values) & counts))

    def tally(self, places: Indices, k: int, width: int) -> tuple[Floats, Floats]:
        """Groups by places: the number of rows, and their weight."""
        cells = self.groups.astype(np.intp) * width + places
        rows, weighted_counts = (
            np.bincount(cells, w, k * width).astype(np.float64) for w in (None, self.weights)
        )
        return rows.reshape(k, width), weighted_counts.reshape(k, width)


def is_category(encoding: Encoding) -> bool:
    return bool(encoding.shares)


def encoding_of(data: Dataset, column: str) -> Encoding | None:
    """None for a column that cannot describe anyone, such as a key or free text."""
    if column in data.encodings:
        return data.encodings[column]
    cells = data.cases.column(column)
    if column == data.preparation.label:
        role, levels = Role.CLASS, tuple[str, ...]()
    else:
        judged = data.roles.get(column) or RoleGuesser(data.cases, Choices()).role_of(column)
        role, levels = judged.role, judged.levels
    if role is Role.CLASS:
        role, levels = Role.CATEGORY, tuple(levels_of(cells)[1])
    if role is Role.OUTCOME:
        role = Role.CATEGORY if levels else Role.MEASUREMENT
    if role not in CLUSTERABLE:
        return None
    if levels or role is Role.CATEGORY:
        return Encoding(column, role, levels) if 2 <= len(levels) <= MOST_LEVELS else None
    encoding = Encoding(column, role, codes=_missing_codes(data, column))
    return None if (np.abs(encoding.read(cells)) > LARGEST_VALUE).any() else encoding


def _missing_codes(data: Dataset, column: str) -> tuple[float, ...]:
    if data.choices and column in data.choices.missing_codes:
        return tuple(data.choices.missing_codes[column])
    coded = {c for found in data.findings if found.kind is Kind.MISSING_CODE for c in found.columns}
    if column not in coded:
        return ()
    said = [
        one.values
        for one in data.findings
        if one.kind is Kind.MISSING_CODE and column in one.columns
    ]
    if all(said):  # up to format 3, findings have no values
        return tuple(float(values["code"]) for values in said if values.get("cells"))
    numbers = {
        c: data.cases.frame[c].to_numpy(np.float64, na_value=np.nan)
        for c in coded & {*data.cases.frame}
    }
    return tuple(code.value for code in find_codes(numbers).get(column, []))
