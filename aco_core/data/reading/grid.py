"""What every format is reduced to before its cells are read as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.data.reading.parsing.numbers import Mask, mask


@dataclass
class Grid:
    """Columns of cells: text, or numbers where the format has types. Names may be blank."""

    names: list[str]
    columns: list[pa.Array]
    notes: list[str] = field(default_factory=list)
    decimal: str | None = None
    """The decimal mark of columns that were text and are numbers already."""


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[pa.Array]:
    """Turn rows into `width` columns, padding short rows with empty cells."""
    columns = [pa.array(cells, pa.string()) for cells in zip_longest(*rows, fillvalue="")]
    return columns[:width] + [pa.array([""] * len(rows), pa.string())] * (width - len(columns))


def filled_cells(column: pa.Array) -> Mask:
    if pa.types.is_string(column.type):
        return mask(pc.not_equal(pc.utf8_trim_whitespace(column), ""))
    return mask(pc.is_valid(column))


def filled_rows(columns: Sequence[pa.Array]) -> Mask:
    """Which rows hold anything at all."""
    found = np.zeros(len(columns[0]), np.bool_)
    for column in columns:
        found |= filled_cells(column)
        if found.all():
            break
    return found
