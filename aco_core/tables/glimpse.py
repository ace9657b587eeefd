"""The first and last rows of a file, for the user to check what each was taken for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout, Part

MOST_CELLS = 40
_DATA_ROWS, _OTHER_ROWS = 2, 8


class ShownRow(NamedTuple):
    line: int
    """From 0."""
    part: Part | None
    """None if no table was found."""
    cells: list[str]


def glimpse_of(grid: Grid, layout: Layout | None) -> tuple[ShownRow, ...]:
    """Also the first few rows that were left out in between."""
    every = range(grid.height)
    if layout is None:
        lines = [*every[:_OTHER_ROWS], *every[-_DATA_ROWS:]]
    else:
        first, last = layout.body[0], layout.body[-1]
        others = np.flatnonzero((layout.parts != Part.DATA) & (layout.parts != Part.BLANK))
        above, between, below = np.split(others, np.searchsorted(others, [first, last]))
        lines = [
            *layout.body[:_DATA_ROWS],
            *layout.body[-_DATA_ROWS:],
            *between[: _OTHER_ROWS // 2],
        ]
        lines += [*above[:_DATA_ROWS], *above[-_OTHER_ROWS:], *below[:_OTHER_ROWS], *below[-1:]]
    lines = sorted(set(map(int, lines)))
    rows = Grid(grid.columns[:MOST_CELLS]).rows(lines)
    parts = [None if layout is None else Part(layout.parts[line]) for line in lines]
    return tuple(map(ShownRow, lines, parts, rows))
