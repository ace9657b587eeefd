"""What a writer writes: the rows of a file, with our columns beside its table."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Indices
from aco_core.reading.formats.frames import read_frame
from aco_core.reading.locating.names import shifted
from aco_core.tables.cells import Cells
from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout, Part

Convert = Callable[[Cells, int | None, Indices], list[Any]]
"""From cells, their column in the file (None for ours) and their lines, to what is written.

An empty cell becomes "".
"""
_CHUNK_CELLS, _FEWEST_ROWS = 200_000, 100
_AS_WIDE_AS_THE_TABLE = (Part.SUMMARY, Part.LEFT_OUT, Part.HIDDEN)


@dataclass(frozen=True, eq=False)
class Sheet:
    grid: Grid
    layout: Layout
    frame: pd.DataFrame
    """The table as it was read."""
    added: pd.DataFrame
    """Our columns, with a row for each of its rows."""
    decimal: str = "."

    @classmethod
    def of(cls, frame: pd.DataFrame, decimal: str = ".") -> Sheet:
        parts = np.array([Part.HEADER] + [Part.DATA] * len(frame), np.uint8)
        layout = Layout(parts, {name: at for at, name in enumerate(frame)})
        return cls(read_frame(frame), layout, frame, frame[[]], decimal)

    @cached_property
    def header(self) -> list[int]:
        return [int(line) for line in self.layout.lines(Part.HEADER)]

    @cached_property
    def header_rows(self) -> list[list[str]]:
        return [shifted(row, self.layout.header_shift) for row in self.grid.rows(self.header)]

    @cached_property
    def width(self) -> int:
        """Where our columns start: after the last that has a name or a cell."""
        named = [at for row in self.header_rows for at, cell in enumerate(row) if cell.strip()]
        return max([*named, *self.layout.places.values()]) + 1

    @cached_property
    def height(self) -> int:
        return int(np.flatnonzero(self.layout.parts != Part.BLANK)[-1]) + 1

    def rows(self, convert: Convert) -> Iterator[list[Any]]:
        layout, height = self.layout, self.height
        step = max(_CHUNK_CELLS // len(self.grid.columns), _FEWEST_ROWS)
        as_floats = dict.fromkeys(self.added.select_dtypes("Int64"), float)  # which is quicker
        for start in range(0, height, step):
            lines = np.arange(start, min(start + step, height))
            body = np.arange(*np.searchsorted(layout.body, [start, start + step]))
            ours = read_frame(self.added.iloc[body].astype(as_floats)).columns
            below = np.arange(1, len(body) + 1)
            added = zip(*(convert(cells.take(below), None, body) for cells in ours), strict=True)
            own = [convert(c.take(lines), at, lines) for at, c in enumerate(self.grid.columns)]
            others = {*lines[layout.parts[lines] != Part.DATA].tolist()}
            for line, cells in zip(lines.tolist(), zip(*own, strict=True), strict=True):
                if line in others:
                    yield self._other_row(line, list(cells), convert)
                    continue
                if not self.header and line == layout.body[0]:
                    names = {at: name for name, at in layout.places.items()}
                    given = [names.get(at, "") for at in range(self.width)]
                    yield _texts([*given, *self.added], convert)
                yield [*_fitted(list(cells), self.width), *next(added, ())]

    def _other_row(self, line: int, cells: list[Any], convert: Convert) -> list[Any]:
        part, whole = self.layout.parts[line], self.width + self.added.shape[1]
        if part in (Part.HEADER, Part.REPEATED_HEADER):
            text = shifted(self.grid.rows([line])[0], self.layout.header_shift)
            if text in self.header_rows:
                cells = _fitted(shifted(cells, self.layout.header_shift), self.width)
                names = _texts(list(self.added), convert) if text == self.header_rows[0] else []
                return _fitted([*cells, *names], whole)
        used = max((at + 1 for at, cell in enumerate(cells) if cell != ""), default=0)
        if part in _AS_WIDE_AS_THE_TABLE or (part == Part.BLANK and self.grid.named):
            return _fitted(cells, max(used, whole))
        return cells if self.grid.lengths is None else cells[: self.grid.lengths[line]]


def _texts(texts: list[str], convert: Convert) -> list[Any]:
    return convert(Cells.of(texts), None, np.arange(len(texts)))


def _fitted(cells: list[Any], width: int) -> list[Any]:
    return cells[:width] + [""] * (width - len(cells))
