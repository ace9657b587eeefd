"""Every row of a file as cells, titles and totals too. Each format is reduced to this."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Indices, Mask
from aco_core.tables.cells import Cells, blanks
from aco_core.tables.roles import Declared

Row = list[str]


class Merge(NamedTuple):
    """Merged cells, from 0 and with both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Grid:
    columns: list[Cells]
    notes: list[str] = field(default_factory=list)
    named: bool = False
    """Whether the format names its columns. The first row then holds those names."""
    decimal: str | None = None
    """The decimal mark, where the format prescribes one."""
    separator: str | None = None
    lengths: Indices | None = None
    """For text, how many cells each row has."""
    merges: list[Merge] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)
    """The rows that a sheet hides or filters out."""
    declared: dict[int, Declared] = field(default_factory=dict)
    parsed_early: bool = False
    """Whether text was parsed early and lost its spelling, so that exports must split it anew."""
    transposed: bool = False
    """Whether its rows are the columns of the file's table."""

    @classmethod
    def with_names(cls, names: Sequence[str], columns: Sequence[Cells]) -> Grid:
        pairs = zip(names, columns, strict=True)
        return cls([Cells.joined([Cells.of([name]), cells]) for name, cells in pairs], named=True)

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def rows(self, lines: Indices | Sequence[int]) -> list[Row]:
        """These rows as text, each as long as the file has it. `lines` rise."""
        lines = np.asarray(lines, np.intp)
        if not len(lines):
            return []
        rows = map(list, zip(*(column.take(lines).shown() for column in self.columns), strict=True))
        if self.lengths is None:
            return list(rows)
        return [row[:length] for row, length in zip(rows, self.lengths[lines], strict=True)]

    def filled_rows(self) -> Mask:
        found = np.zeros(self.height, np.bool_)
        for column in self.columns:
            open_rows = np.flatnonzero(~found)
            if not len(open_rows):
                break
            found[open_rows] = column.take(open_rows).filled()
        return found


def columns_of(rows: Sequence[Sequence[object]], width: int = 0) -> list[Cells]:
    """Turn rows into at least `width` columns, padding short rows with empty cells."""
    columns = [Cells.of(cells) for cells in zip_longest(*rows, fillvalue="")]
    return columns + [Cells(blanks(len(rows)))] * (width - len(columns))
