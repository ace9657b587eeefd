"""A pandas DataFrame as a grid."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.tables.cells import Cells
from aco_core.tables.grid import Grid


def read_frame(frame: pd.DataFrame) -> Grid:
    """The index is no column."""
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    names = [f"column {n + 1}" if unnamed else _name(name) for n, name in enumerate(frame.columns)]
    return Grid.with_names(names, [_cells(cells) for _, cells in frame.items()])


def _name(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _cells(column: pd.Series) -> Cells:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf":
        return Cells.of_numbers(column.to_numpy())
    return Cells.of(column.astype(object).where(column.notna(), None).tolist())
