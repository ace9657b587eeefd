"""A sheet may hold several tables, one below the other."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from aco_core.arrays import Indices
from aco_core.reading.locating.signs import starts_like_comment
from aco_core.reading.parsing.looks import Look, look_of, says_no_value
from aco_core.tables.grid import Grid, Row

_MOST_BLOCKS = 100
_FIRST_ROWS = 6


def other_tables(grid: Grid, filled: Indices, header: int | None) -> Indices:
    """The lines of all tables but the longest, or but the one with this line as its header."""
    blocks = np.split(filled, np.flatnonzero(np.diff(filled) > 1) + 1)
    if not 1 < len(blocks) <= _MOST_BLOCKS:
        return filled[:0]
    starts: list[int] = []
    names: Row = []
    for block in blocks:
        own = _names_in(grid.rows(block[:_FIRST_ROWS]))
        if own and own != names:  # under the same names, it is the same table
            starts.append(int(block[0]))
            names = own
    tables = np.split(filled, np.searchsorted(filled, starts[1:]))
    main = next((lines for lines in tables if header in lines), max(tables, key=len))
    return np.setdiff1d(filled, main)


def _names_in(rows: list[Row]) -> Row:
    """The first row of words that has numbers below, if no numbers come before it."""
    rows = [row for row in rows if not starts_like_comment(row)]
    for row, below in pairwise(rows):
        if Look.NUMBER in map(look_of, row):
            break
        numeric = [column for column, cell in enumerate(below) if look_of(cell) is Look.NUMBER]
        over = [row[column] if column < len(row) else "" for column in numeric]
        named = all(look_of(cell) is Look.WORD and not says_no_value(cell) for cell in over)
        cells = [cell.strip() for cell in row if cell.strip()]
        if over and named and len(cells) > 1:
            return cells
    return []
