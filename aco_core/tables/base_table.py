"""A user's table as it was read: every row and column, before any choice."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import WIDE, Floats
from aco_core.engine.checks import LARGEST_VALUE
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.tables.glimpse import ShownRow
from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout
from aco_core.tables.plain_roles import ColumnRoles, guess_roles
from aco_core.tables.roles import Declared

PASTED = "pasted text"


class Reading(NamedTuple):
    """How a file was read. None marks what its format leaves no doubt about."""

    format: str
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    sheet: str | None = None

    def describe(self) -> str:
        parts = [
            self.format,
            self.sheet and f"sheet {quoted(self.sheet)}",
            self.encoding and f"encoding {self.encoding}",
            self.separator and f"separator {self.separator}",
            self.decimal and f"decimal {'point' if self.decimal == '.' else 'comma'}",
            self.header and f"header in row {self.header}",
            self.header == 0 and "no header",
        ]
        return ", ".join(part for part in parts if isinstance(part, str) and part)


@dataclass(frozen=True, eq=False)
class BaseTable:
    """The data of a `Table`. The subclass adds `to_dataset`, which needs the layer above."""

    frame: pd.DataFrame
    notes: list[str] = field(default_factory=list)
    """What was assumed, skipped or renamed, in sentences."""
    name: str = "table"
    reading: Reading = Reading("built in")  # noqa: RUF009
    sheets: list[str] = field(default_factory=list)
    spelled: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The original text of cells that `frame` does not give back, such as 0001 or a stray word."""
    overrides: dict[str, Any] | None = None
    """The options that `read_table` was given. None if the table came from no file."""
    layout: Layout | None = None
    """Where the table lay in its file."""
    glimpse: tuple[ShownRow, ...] = field(default=(), repr=False)
    load_grid: Callable[[], Grid] | None = field(default=None, repr=False)
    """Gives every cell of that file as it came. Only exports need them, so it may be slow."""

    @property
    def has_file(self) -> bool:
        """Not so if it was pasted, drawn, or made in Python."""
        return self.overrides is not None and self.reading.format != PASTED

    def where(self, row: int) -> str:
        """A row from 0 as messages name it: with its line, if the file numbers it otherwise."""
        line = (
            int(self.layout.body[row]) if self.layout and self.reading.header is not None else row
        )
        return f"row {row + 1}" + (f" (line {line + 1})" if line != row else "")

    def first_word(self, column: str) -> str:
        """A sentence on where a column of text holds something other than a number."""
        cells = self.frame[column].dropna().astype(str)
        row = cells.str.contains(r"[^\d.,\s-]").idxmax() if len(cells) else None
        example = "" if row is None else f", such as {quoted(cells[row])} in {self.where(row)}"
        return f"{quoted(column)} holds text{example}."

    def check_sizes(self, columns: Iterable[str]) -> None:
        for column in (name for name in columns if self.is_numeric(name)):
            sizes = np.abs(self.numbers(column))
            if len(rows := np.flatnonzero(sizes > LARGEST_VALUE)):
                raise InputError(
                    f"{quoted(column)} is {self.frame[column].iloc[rows[0]]:.1e} in "
                    f"{self.where(rows[0])}: too large to be squared. Mend the cell, or rescale "
                    "the column."
                )

    def declared(self, column: str) -> Declared:
        return self.layout.declared.get(column, Declared()) if self.layout else Declared()

    @cached_property
    def numeric_columns(self) -> list[str]:
        """Those of true and false are among them, as 1 and 0."""
        return [str(name) for name, kind in self.frame.dtypes.items() if kind.kind in "iufb"]

    @cached_property
    def _numeric(self) -> frozenset[str]:
        return frozenset(self.numeric_columns)

    @cached_property
    def _series(self) -> dict[str, pd.Series]:
        return dict(self.frame.items()) if self.frame.shape[1] > WIDE else {}

    def column(self, name: str) -> pd.Series:
        """As `frame[name]`, which is slow enough to count in a table of many thousands."""
        return self._series[name] if self._series else self.frame[name]

    def numbers(self, name: str) -> Floats:
        """NaN is missing. They may be the table's own, so they must not be changed."""
        cells = self.column(name)
        if isinstance(cells.dtype, np.dtype):
            return np.asarray(cells.array, np.float64)
        numbers: Floats = cells.to_numpy(np.float64, na_value=np.nan)
        return numbers

    def is_numeric(self, column: str) -> bool:
        return column in self._numeric

    @cached_property
    def roles(self) -> ColumnRoles:
        return guess_roles(self.frame[self.numeric_columns], list(self.frame.columns))
