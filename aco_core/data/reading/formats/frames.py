"""A pandas DataFrame as a Table."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.data.cells import Cells
from aco_core.data.reading.grid import Grid
from aco_core.data.reading.parsing.columns import type_columns
from aco_core.data.table import Reading, Table


def read_frame(frame: pd.DataFrame) -> Table:
    """Row i of the table is row i of the frame. The index is no column."""
    limits.check_shape(*frame.shape)
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    names = [] if unnamed else list(map(str, frame.columns))
    grid = Grid(names, [_cells(cells) for _, cells in frame.items()])
    typed = type_columns(grid, None, every_row=True)
    return Table(
        frame=pd.DataFrame(typed.columns, copy=False),
        notes=typed.notes,
        reading=Reading("a DataFrame"),
        spelled=pd.DataFrame(typed.spelled),
    )


def _cells(column: pd.Series) -> Cells:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return Cells.of_numbers(column.to_numpy(copy=True))
    return Cells.of(column.astype(object).where(column.notna(), None).tolist())
