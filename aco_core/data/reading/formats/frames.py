"""A pandas DataFrame as a Table."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa

from aco_core import limits
from aco_core.data.reading.grid import Grid
from aco_core.data.reading.parsing.columns import type_columns
from aco_core.data.table import Reading, Table


def read_frame(frame: pd.DataFrame) -> Table:
    """Row i of the table is row i of the frame. The index is no column."""
    limits.check_shape(*frame.shape)
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    names = [] if unnamed else list(map(str, frame.columns))
    grid = Grid(names, [_cells(cells) for _, cells in frame.items()])
    typed = type_columns(grid, None, None, every_row=True)
    return Table(
        frame=pd.DataFrame(typed.columns, copy=False),
        notes=typed.notes,
        reading=Reading("a DataFrame"),
        spelled=pd.DataFrame(typed.spelled),
    )


def _cells(column: pd.Series) -> pa.Array:
    if column.dtype.kind in "iuf":
        return pa.array(column.to_numpy(float, na_value=float("nan")), from_pandas=True)
    return pa.array(column.astype(str).where(column.notna(), "").tolist(), pa.string())
