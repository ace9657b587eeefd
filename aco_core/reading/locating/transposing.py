"""Turning a table that has a column for each case into one that has a row for each."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from aco_core import limits
from aco_core.arrays import Indices
from aco_core.reading.locating.signs import filled
from aco_core.tables.cells import Cells, blanks
from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout, Part

_MAY_BE_VARIABLES = (Part.TITLE, Part.COMMENT, Part.FOOTNOTE)


class Transposition(NamedTuple):
    """Which cells of a file make the transposed table."""

    lines: Indices
    columns: Indices
    shifts: Indices
    """For each line, how far right its cells belong: see `Layout.header_shift`."""

    @classmethod
    def of(cls, grid: Grid, layout: Layout) -> Transposition:
        """Every full row is a variable, also one of words that was taken for a title or a note."""
        wanted = np.isin(layout.parts, (Part.DATA, Part.HEADER))
        others = np.flatnonzero(np.isin(layout.parts, _MAY_BE_VARIABLES))
        most = max(len(layout.places) / 2, 1)
        wanted[others] = [filled(row) > most for row in grid.rows(others)]
        lines, used = np.flatnonzero(wanted), {*layout.places.values()}
        columns = [
            at
            for at, cells in enumerate(grid.columns)
            if at in used or cells.take(lines).any_filled()
        ]
        shifts = (layout.parts[lines] == Part.HEADER) * layout.header_shift
        return cls(lines, np.array(columns), shifts)

    def corner(self, lines: int, columns: int) -> Transposition:
        return Transposition(self.lines[:lines], self.columns[:columns], self.shifts[:lines])

    def of_the_file(self, layout: Layout) -> Layout:
        """The file's layout, with all those rows but the first as data."""
        parts = layout.parts.copy()
        parts[self.lines] = Part.DATA
        if Part.HEADER in layout.parts and len(self.lines) > 1:
            parts[self.lines[0]] = Part.HEADER
        return replace(layout, parts=parts)

    def apply(self, grid: Grid) -> Grid:
        height, width = len(self.columns), len(self.lines)
        limits.check_shape(height - 1, width)
        margin = Cells(blanks(width))  # for a shifted header to reach into
        own = (cells.take(self.lines) for cells in grid.columns[: self.columns[-1] + 2])
        parts = [margin, *own, margin]
        every = Cells.joined(parts)
        if any(part.formats is not None for part in parts):
            formats = pa.concat_arrays([part.formats or margin.text for part in parts])
            every = replace(every, formats=formats)
        columns = [
            every.take((self.columns + 1 - shift) * width + at)
            for at, shift in enumerate(self.shifts)
        ]
        return Grid(
            [replace(c, numbers=None) if np.isnan(c.all_numbers).all() else c for c in columns],
            list(grid.notes),
            decimal=grid.decimal,
            separator=grid.separator,
            lengths=None if grid.lengths is None else np.full(height, width),
            transposed=True,
        )
