"""From a grid of cells to a frame: names, numeric columns, missing cells."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.data.cells import Cells
from aco_core.data.choices import check_columns
from aco_core.data.reading.grid import Grid, filled_rows
from aco_core.data.reading.parsing.column import ColumnParser, Marks
from aco_core.data.reading.parsing.remarks import notes_of
from aco_core.errors import InputError
from aco_core.phrases import counted, names, quoted

_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt):?", re.I)


@dataclass
class Typed:
    columns: dict[str, pd.Series] = field(default_factory=dict)
    spelled: dict[str, pd.Series] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    decimal: str = "."


def type_columns(
    grid: Grid,
    decimal: str | None,
    likely_decimal: str = ".",
    every_row: bool = False,
    types: Mapping[str, str] | None = None,
) -> Typed:
    """`likely_decimal` settles cells such as 1,250 where no other cell in the file does."""
    typed = Typed(notes=list(grid.notes))
    named = _named_columns(grid, typed.notes, every_row)
    types = types or {}
    check_columns(types, list(named))
    parsers = [ColumnParser(name, cells, types.get(name)) for name, cells in named.items()]
    votes = {mark: sum(parser.votes(mark) for parser in parsers) for mark in ".,"}
    evident = max(votes, key=votes.__getitem__) if any(votes.values()) else None
    marks = Marks(decimal, grid.decimal or evident, likely_decimal)
    remarks = []
    for parser in parsers:
        typed.columns[parser.name], spelled, remarked = parser.parse(marks)
        typed.spelled |= {} if spelled is None else {parser.name: spelled}
        remarks += remarked
    doubted = (parser.doubted_mark for parser in parsers if parser.doubted_mark)
    typed.decimal = decimal or marks.evident or next(doubted, ".")
    typed.notes += notes_of(remarks, lambda row: f"row {row + 1}")
    return typed


def _named_columns(grid: Grid, notes: list[str], every_row: bool) -> dict[str, Cells]:
    """Drop empty rows and columns and a row of totals, and give each column a name of its own."""
    columns = grid.columns
    if not columns or not len(columns[0]) or not (keep := filled_rows(columns)).any():
        raise InputError("The table has no rows of data.")
    if len(columns) > 1 and not keep.all() and not every_row:
        notes.append(f"Skipped {counted(int((~keep).sum()), 'empty row')}.")
        columns = [column.take(np.flatnonzero(keep)) for column in columns]
    last = columns[0].text[-1].as_py().strip()
    may_sum_up = len(columns[0]) > 2 and not every_row
    if may_sum_up and _TOTAL.fullmatch(last) and columns[0].shown().count(last) < 2:
        notes.append(f"Left out the last row, {quoted(last)}, which sums up the others.")
        columns = [column.take(np.arange(len(column) - 1)) for column in columns]
    limits.check_shape(len(columns[0]), len(columns))

    given = [name.strip() for name in grid.names] or [""] * len(columns)
    taken = set(given)
    named: dict[str, Cells] = {}
    renamed = []
    for index, (name, column) in enumerate(zip(given, columns, strict=True), 1):
        if not column.filled().any():
            continue
        unique, copy = name or f"column {index}", 1
        while unique in named or (unique != name and unique in taken):
            copy += 1
            unique = f"{name or f'column {index}'} ({copy})"
        if unique != name and grid.names:
            renamed.append(unique)
        named[unique] = column
    if not named:
        raise InputError("The table has no rows of data.")
    if len(named) < len(columns):
        notes.append(f"Skipped {counted(len(columns) - len(named), 'empty column')}.")
    if renamed:
        notes.append(f"Renamed empty or repeated column names to {names(renamed)}.")
    return named
