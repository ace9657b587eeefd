"""What every format is reduced to before its cells are read as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from aco_core.arrays import Mask
from aco_core.data.cells import Cells, blanks


@dataclass
class Grid:
    """Columns of cells. Names may be blank."""

    names: list[str]
    columns: list[Cells]
    notes: list[str] = field(default_factory=list)
    decimal: str | None = None
    """The decimal mark, where the format prescribes one."""


def columns_of(rows: Sequence[Sequence[object]], width: int) -> list[Cells]:
    """Turn rows into `width` columns, padding short rows with empty cells."""
    columns = [Cells.of(cells) for cells in zip_longest(*rows, fillvalue="")]
    return columns[:width] + [Cells(blanks(len(rows)))] * (width - len(columns))


def filled_rows(columns: Sequence[Cells]) -> Mask:
    """Which rows hold anything at all."""
    found = np.zeros(len(columns[0]), np.bool_)
    for column in columns:
        found |= column.filled()
        if found.all():
            break
    return found
