"""Cells that stand for something other than they say, written out, for new rows too."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Mask
from aco_core.preparation import dials
from aco_core.preparation.answers import is_no
from aco_core.preparation.multi_select import parts_of
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key, levels_of
from aco_core.tables.non_detects import NON_DETECT

NO_AND_YES = ("no", "yes")


class Recode(StrEnum):
    NONE = "none"
    TICKS = "ticks"
    OPTIONS = "options"
    ZERO = "zero"
    LOW = "low"
    NA = "na"
    CLOCK = "clock"
    COMPASS = "compass"

    @property
    def label(self) -> str:
        return _LABELS[self]


OF_NUMBERS = (Recode.ZERO, Recode.LOW)
PERIODS = {Recode.CLOCK: 24, Recode.COMPASS: 360}
"""Of the kinds that turn text into numbers that go round."""
OF_TEXT = (Recode.OPTIONS, Recode.NA, Recode.COMPASS)
_LABELS = {
    Recode.NONE: "As they stand",
    Recode.TICKS: "Anything is yes, and a blank is no",
    Recode.OPTIONS: "Each lists several options",
    Recode.ZERO: "A blank is zero",
    Recode.LOW: "“<LOD” or “ND” is below all values",
    Recode.NA: "“NA” is a value",
    Recode.CLOCK: "Times of day",
    Recode.COMPASS: "Points of the compass",
}


class Recoding(NamedTuple):
    column: str
    kind: Recode
    low: float = 0.0
    """The value of a non-detect."""
    separator: str = ""
    options: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """Further ones for a non-detect; or the letters of a compass for east and west."""

    @property
    def made(self) -> list[str]:
        """The columns that it writes."""
        return [f"{self.column}: {option}" for option in self.options] or [self.column]

    def apply(self, table: BaseTable) -> dict[str, pd.Series]:
        cells = table.frame[self.column]
        if self.kind is Recode.ZERO:
            return {self.column: cells.astype(np.float64).mask(are_blank(table, self.column), 0.0)}
        if self.kind is Recode.LOW:
            undetected = non_detects(table, self.column, self.words).index
            return {self.column: cells.astype(float).mask(cells.index.isin(undetected), self.low)}
        if self.kind in PERIODS:
            return {self.column: self._on_a_dial(table)[1]}
        if self.kind is Recode.NA:
            codes, levels = levels_of(cells, values=("NA",))
            return {self.column: pd.Series(pd.Categorical.from_codes(codes, levels), cells.index)}
        codes, levels = levels_of(cells)
        ticked = self._listed(levels) if self.options else [[not is_no(one) for one in levels]]
        return {
            name: pd.Series(_as_answers(np.array([*flags, False])[codes]), cells.index)
            for name, flags in zip(self.made, ticked, strict=True)
        }

    def unread(self, table: BaseTable) -> list[str]:
        """The cells that are no time of day, or no point of the compass."""
        texts, values = self._on_a_dial(table)
        return levels_of(texts[values.isna()])[1]

    def _on_a_dial(self, table: BaseTable) -> tuple[pd.Series, pd.Series]:
        texts = table.frame[self.column]
        if table.is_numeric(self.column):  # 23.45, or 23:45 read as a length of time
            written = texts.map("{:.2f}".format, na_action="ignore").astype(object)
            spelled = table.spelled.get(self.column, written).astype(object)
            texts = written.mask(spelled.astype(str).str.contains(":"), spelled)
        read = dials.hours if self.kind is Recode.CLOCK else partial(dials.degrees, self.words)
        return texts, pd.Series(dials.read_all(texts, read), texts.index)

    def _listed(self, answers: list[str]) -> list[list[bool]]:
        def keys(text: str) -> set[str]:
            return {*map(level_key, parts_of(text, self.separator))}

        given = list(map(keys, answers))
        return [[wanted <= own for own in given] for wanted in map(keys, self.options)]


def _as_answers(is_yes: Mask) -> pd.Categorical:
    return pd.Categorical.from_codes(is_yes.astype(np.int8), NO_AND_YES)


def words_among_numbers(table: BaseTable, column: str) -> pd.Series:
    spelled = table.spelled.get(column)
    if spelled is None:
        return pd.Series([], dtype=object)
    return spelled[table.frame[column].isna()].dropna().astype(object)


def are_blank(table: BaseTable, column: str) -> Mask:
    """Of a column of numbers. A word such as "error" is no blank."""
    cells = table.frame[column]
    blank: Mask = cells.isna().to_numpy()
    return blank & ~cells.index.isin(words_among_numbers(table, column).index)


def non_detects(table: BaseTable, column: str, further: tuple[str, ...] = ()) -> pd.Series:
    words = words_among_numbers(table, column)
    return words[words.str.match(NON_DETECT).astype(bool) | words.isin(further)]


class Recoded(NamedTuple):
    recodings: tuple[Recoding, ...]
    table: BaseTable

    @classmethod
    def of(cls, table: BaseTable, recodings: Iterable[Recoding]) -> Recoded | None:
        """Columns that the table lacks are passed over. Options follow the column they are of."""
        wanted = {one.column: one for one in recodings if one.column in table.frame}
        if not wanted:
            return None
        columns: dict[str, pd.Series] = {}
        for name in table.frame:
            columns |= {name: table.frame[name]}
            columns |= wanted[name].apply(table) if name in wanted else {}
        frame = pd.DataFrame(columns, copy=False)
        return cls(tuple(wanted.values()), replace(table, frame=frame))

    @property
    def sources(self) -> dict[str, str]:
        """For each option, the column of the file that lists it."""
        return {name: one.column for one in self.recodings if one.options for name in one.made}


def source_of(name: str, columns: Container[str]) -> str:
    """The one of a file's columns that this may be an option of, or else the name itself."""
    head = name
    while head and head not in columns:
        head = head.rpartition(": ")[0]
    return head or name
