"""A row of dashes below the names: it says "no unit", unless dashes mean "missing" in the table."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Indices
from aco_core.reading.locating.row_judge import RowJudge
from aco_core.reading.locating.sample import Sample
from aco_core.tables.cells import mask
from aco_core.tables.grid import Grid

_DASHES = frozenset({"-", "--", "–", "—", "−"})
_MOST_PAGES = 1000


def is_row_of_no_units(grid: Grid, sample: Sample, above: int, later: Indices) -> bool:
    """Of the line below `above`, the header's last. `later` are the lines with cells below both."""
    names, row = grid.rows([above, above + 1])
    cells = {at: cell.strip() for at, cell in enumerate(row) if cell.strip()}
    if not (cells and {*cells.values()} <= _DASHES and len(sample.used) > 1):
        return False
    if (len(cells) < 2 and [*cells] != sample.numeric) or RowJudge(sample).explains(names):
        return False
    dashed = np.zeros(len(later), np.bool_)
    for column in grid.columns:
        text = pc.utf8_trim_whitespace(column.take(later).text)
        dashed |= mask(pc.is_in(text, pa.array(_DASHES)))
    # A report repeats its header on each page.
    return all(other == names for other in grid.rows(later[dashed][:_MOST_PAGES] - 1))
