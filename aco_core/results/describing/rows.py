"""Single rows: what they are called, and how well each fits its group."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices
from aco_core.engine.partition import own_distances, squared_distances
from aco_core.phrases import one_line
from aco_core.preparation.column_names import Name
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.preparation.sampling import distances_in_pieces
from aco_core.results.grouping import Grouping
from aco_core.tables.levels import level_text
from aco_core.trust.assessment import clarity

TYPICAL_ROWS = 3
MOSTLY_DIFFERENT = 0.8
_LOOKED_AT = 2000
_LONGEST_NAME = 60
_PRIVATE = re.compile(r"(?i)\bip[ _]?addr")


def name_column(data: Dataset) -> str | None:
    """The column that tells who a row is: words rather than a code, and a code rather than none."""
    if data.entities:
        return data.entities.aggregation.key
    table, found = data.cases, list[tuple[bool, bool, str]]()
    for column in table.frame.columns.difference(data.columns, sort=False):
        cells = table.frame[column].head(_LOOKED_AT)
        if cells.nunique() < MOSTLY_DIFFERENT * len(cells) or _PRIVATE.search(column):
            continue
        role = data.roles.get(column)
        is_key = role.role == "identifier" if role else column in table.roles.identifiers
        if column not in table.numeric_columns:
            texts = cells.dropna().astype(str)
            if texts.str.len().median() <= _LONGEST_NAME:
                is_words = texts.str.contains(r"\d").mean() < 0.5
                found.append((is_words, is_key or Name(column).is_key, column))
        elif is_key and not Name(column).was_blank:
            found.append((False, True, column))
    return max(found, key=lambda one: one[:2])[2] if found else None


def row_name(data: Dataset, column: str | None, row: int) -> str:
    table = data.cases
    if column is None or pd.isna(cell := table.frame[column].iloc[row]):
        return f"row {row + 1}"
    if column not in table.numeric_columns:
        return one_line(cell, 40)
    spelled = table.spelled[column].iloc[row] if column in table.spelled else None
    return f"{one_line(column, 20)} {one_line(spelled) if pd.notna(spelled) else level_text(cell)}"


def from_the_middle_out(grouping: Grouping, group: int) -> Indices:
    """The group's rows of the table. Those with filled cells come late, and outliers last.

    Before those come the rows beyond a sample, in the table's order.
    """
    data, result = grouping.data, grouping.result
    own = np.flatnonzero(result.labels == group)
    distances = own_distances(data.points[own], result.centroids, result.labels[own])
    rows = data.rows[own]
    filled = [found.rows for found in data.findings if found.kind is Kind.FILLED_CELLS]
    rows = rows[np.lexsort((distances, np.isin(rows, filled[0] if filled else [])))]
    later = np.concatenate([rows[:0], *(one.rows for one in (data.rest, data.outliers) if one)])
    return np.append(rows, later[grouping.case_groups[later] == group])


def clarities(grouping: Grouping) -> tuple[Floats, Indices]:
    """For each case, how clearly it belongs to its group (else NaN), and the nearest other one."""
    data, parts, groups = grouping.data, grouping.parts, grouping.case_groups
    values, others = np.full(len(groups), np.nan), np.full(len(groups), -1)
    if grouping.k == 1:
        return values, others
    pieces = [
        (one.rows, [squared_distances(one.points, parts.centroids)])
        for one in (data, data.outliers)
        if one
    ]
    rest: list[tuple[Indices, Iterable[Floats]]] = []
    if data.rest and data.transform:
        frame, rows = data.cases.frame, data.rest.rows
        rest = [(rows, distances_in_pieces(frame, rows, data.transform, parts.centroids))]
    for rows, blocks in (*pieces, *rest):
        start = 0
        for distances in blocks:
            own, start = rows[start : start + len(distances)], start + len(distances)
            values[own], others[own] = clarity(
                distances, groups[own], parts.centroids, parts.groups
            )
    return values, others
