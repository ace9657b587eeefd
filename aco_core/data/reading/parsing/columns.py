"""From a grid of cells to a frame: names, numeric columns, missing cells."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from aco_core import limits
from aco_core.arrays import Floats
from aco_core.data.reading.grid import Grid, filled_cells, filled_rows
from aco_core.data.reading.parsing.numbers import Readings, loses_spelling, mask, read_numbers
from aco_core.errors import InputError
from aco_core.phrases import counted, figure, listed, names, quoted

STRAY_SHARE = 0.2
"""A column with a larger share of words than this is text, however many numbers it has."""
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt):?", re.I)


@dataclass
class Typed:
    columns: dict[str, pd.Series] = field(default_factory=dict)
    spelled: dict[str, pd.Series] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    decimal: str = "."


def type_columns(
    grid: Grid, decimal: str | None, likely_decimal: str | None, every_row: bool = False
) -> Typed:
    """`likely_decimal` settles cells such as 1,250 where no other cell in the file does."""
    typed = Typed(notes=list(grid.notes))
    cells = _named_columns(grid, typed.notes, every_row)
    text = {n: pc.utf8_trim_whitespace(c) for n, c in cells.items() if pa.types.is_string(c.type)}
    readings = {name: read_numbers(column) for name, column in text.items()}
    numeric = {name: found for name, found in readings.items() if _is_numeric(found)}
    votes = {mark: sum(found.votes(mark) for found in numeric.values()) for mark in ".,"}
    if grid.decimal:
        votes[grid.decimal] += sum(map(len, cells.values()))
    evident = max(votes, key=votes.__getitem__) if any(votes.values()) else None
    typed.decimal = decimal or evident or "."

    for name, column in cells.items():
        if name not in text:
            values = np.array(column.to_numpy(zero_copy_only=False), np.float64)
            values[np.isinf(values)] = np.nan
            typed.columns[name] = _series(values)
            continue
        if name in numeric:
            found = numeric[name]
            values = (
                found.by_mark[decimal]
                if decimal
                else _choose(name, text[name], found, evident, likely_decimal, typed)
            )
            if not np.isnan(values).all():
                _add_numeric(name, text[name], found, values, typed)
                continue
        _add_text(name, column, text[name], readings[name], typed)
    if units := [name for name, found in numeric.items() if found.has_units]:
        typed.notes.append(f"Read {names(units)} without the currency or percent sign.")
    return typed


def _named_columns(grid: Grid, notes: list[str], every_row: bool) -> dict[str, pa.Array]:
    """Drop empty rows and columns and a row of totals, and give each column a name of its own."""
    columns = grid.columns
    if not columns or not len(columns[0]) or not (keep := filled_rows(columns)).any():
        raise InputError("The table has no rows of data.")
    if len(columns) > 1 and not keep.all() and not every_row:
        notes.append(f"Skipped {counted(int((~keep).sum()), 'empty row')}.")
        columns = [column.filter(keep) for column in columns]
    last = str(columns[0][-1].as_py()).strip()
    may_sum_up = len(columns[0]) > 2 and not every_row
    if may_sum_up and _TOTAL.fullmatch(last) and columns[0].to_pylist().count(last) < 2:
        notes.append(f"Left out the last row, {quoted(last)}, which sums up the others.")
        columns = [column[:-1] for column in columns]
    limits.check_shape(len(columns[0]), len(columns))

    given = [name.strip() for name in grid.names] or [""] * len(columns)
    taken = set(given)
    named: dict[str, pa.Array] = {}
    renamed = []
    for index, (name, column) in enumerate(zip(given, columns, strict=True), 1):
        if not filled_cells(column[:100]).any() and not filled_cells(column).any():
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


def _tally(found: Readings) -> tuple[int, int]:
    """How many cells are numbers, and how many are words."""
    numbers = ~(np.isnan(found.by_mark["."]) & np.isnan(found.by_mark[","]))
    return int(numbers.sum()), int((~numbers & ~found.missing).sum())


def _is_numeric(found: Readings) -> bool:
    numbers, words = _tally(found)
    return numbers >= max(words, 1) and words <= max(2, STRAY_SHARE * (numbers + words))


def _choose(
    name: str, cells: pa.Array, found: Readings, evident: str | None, likely: str | None, out: Typed
) -> Floats:
    """Read a column by its own evidence, else by the file's, and say where it could be either."""
    points, commas = found.votes("."), found.votes(",")
    two_way = found.two_way_rows()
    if points or commas:
        mark = "." if points >= commas else ","
        if points and commas:
            out.notes.append(f"{quoted(name)} mixes decimal points and commas; both were read.")
    elif len(two_way):
        example = cells[int(two_way[0])].as_py()
        if likely is None:  # a format with real numbers in it, which always have a point
            mark = evident if evident and "," in example else "."
        else:
            mark = evident or (likely if "," in example else ".")
        if not (mark == "." and "." in example and (evident == "." or likely is None)):
            out.decimal = out.decimal if evident else mark
            out.notes.append(
                f"{quoted(name)} can be read both ways: took {example} as "
                f"{figure(found.by_mark[mark][two_way[0]], 9).replace(',', '')}. "
                "Set the decimal mark to change that."
            )
    else:
        mark = "."
    values, fallback = found.by_mark[mark], found.by_mark["," if mark == "." else "."]
    return np.where(np.isnan(values), fallback, values)


def _add_numeric(name: str, cells: pa.Array, found: Readings, values: Floats, out: Typed) -> None:
    out.columns[name] = _series(values)
    gaps = np.isnan(values)
    if len(strays := np.flatnonzero(gaps & ~found.missing)):
        examples = [f"{quoted(cells[int(row)].as_py())} in row {row + 1}" for row in strays[:3]]
        more = [f"{len(strays) - 3:,} more"] if len(strays) > 3 else []
        out.notes.append(f"In {quoted(name)}, counted as missing: {listed(examples + more)}.")
    lossy = loses_spelling(cells, values) | found.has_units
    if gaps.any():
        lossy |= gaps & ~found.missing
    if lossy.any():
        out.spelled[name] = _text(pc.if_else(lossy & mask(pc.not_equal(cells, "")), cells, None))


def _add_text(name: str, cells: pa.Array, trimmed: pa.Array, found: Readings, out: Typed) -> None:
    out.columns[name] = _text(pc.if_else(pc.equal(trimmed, ""), None, trimmed))
    if not cells.equals(trimmed):
        out.spelled[name] = _text(pc.if_else(pc.equal(cells, trimmed), None, cells))
    numbers, words = _tally(found)
    if numbers > words:
        reason = f"{words:,} of its cells are words" if words else "of the decimal mark chosen"
        out.notes.append(f"{quoted(name)} is read as text because {reason}.")


def _text(cells: pa.Array) -> pd.Series:
    return pd.Series(cells.to_pandas())


def _series(values: Floats) -> pd.Series:
    whole = all((part == np.round(part)).all() for part in (values[:100], values))
    exact = whole and np.abs(values).max() < 2**53
    return pd.Series(values.astype(np.int64) if exact else values, copy=False)
