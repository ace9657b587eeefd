"""Where the table lies in its file: what each row was taken for."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import Indices
from aco_core.tables.roles import Declared


class Part(IntEnum):
    """Saved runs store these numbers."""

    DATA = 0
    HEADER = 1
    BLANK = 2
    TITLE = 3
    COMMENT = 4
    REPEATED_HEADER = 5
    HEADING = 6
    SUMMARY = 7
    FOOTNOTE = 8
    LEFT_OUT = 9
    OTHER_TABLE = 10
    HIDDEN = 11

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").lower()


@dataclass(frozen=True, eq=False)
class Layout:
    parts: NDArray[np.uint8]
    """A `Part` for every row of the file."""
    places: dict[str, int]
    """For each column of the table, its column in the file, from 0."""
    header_shift: int = 0
    """How far right the names belong: 1 where R left out the first, -1 after NumPy's "#"."""
    declared: dict[str, Declared] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    empty_columns: tuple[str, ...] = ()
    """The names of those that were skipped for having no cell."""
    transposed: bool = False
    """If so, all of this is about the transposed table, which stands in for the file."""

    def lines(self, part: Part) -> Indices:
        """The rows of the file that were taken for this, from 0."""
        return np.flatnonzero(self.parts == part)

    def exported_line(self, line: int) -> int:
        """Where a line of the file is in an export, which gives a table without a header one."""
        return line + int(line >= self.body[0] and not self._has_header)

    @cached_property
    def _has_header(self) -> bool:
        return Part.HEADER in self.parts

    @cached_property
    def body(self) -> Indices:
        """For each row of the table, its row in the file."""
        return self.lines(Part.DATA)
