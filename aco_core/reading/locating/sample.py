"""The first rows of a file, and what its typical row is like."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from aco_core.reading.locating.signs import filled, starts_like_comment
from aco_core.reading.parsing.looks import Look, look_of
from aco_core.tables.grid import Row

SAMPLE_ROWS = 300
_TYPICAL_ROWS = 40
_WEIGHED_CELLS = 8
_VALUES = (Look.NUMBER, Look.BOUND, Look.QUANTITY)


def usual_width(widths: Sequence[int]) -> int:
    """The commonest width; on a tie, that of the later row, as titles come first."""
    return Counter(reversed(widths)).most_common(1)[0][0]


class Tally(NamedTuple):
    """A row's cells in the numeric columns."""

    numbers: list[int]
    words: list[int]


class Sample:
    def __init__(self, rows: list[Row], spaced: bool = False) -> None:
        """`spaced`: the cells were split at blanks, so any sentence looks like a row."""
        self.rows, self.spaced, self._look = rows, spaced, cache(look_of)
        self.typical = self._typical_rows([row for row in rows if filled(row)])
        self.length = len(self.typical[0]) if self.typical else 0
        tallies = [Counter(map(self._look, cells)) for cells in zip(*self.typical, strict=True)]
        self._fill = {c: len(self.typical) - tally[Look.EMPTY] for c, tally in enumerate(tallies)}
        self.used = [column for column, count in self._fill.items() if count]
        values = [sum(tally[look] for look in _VALUES) for tally in tallies]
        self.numeric = [c for c in self.used if values[c] >= max(tallies[c][Look.WORD], 1)]
        self.labels = [c for c in self.used if values[c] < tallies[c][Look.WORD]]
        self._with_units = {c for c in self.numeric if tallies[c][Look.QUANTITY]}

    def _typical_rows(self, rows: list[Row]) -> list[Row]:
        """Later ones of the usual length. Rows of numbers outweigh titles and footnotes."""

        def numbers(row: Row) -> int:
            return sum(self._look(cell) in _VALUES for cell in row[:_WEIGHED_CELLS])

        plain = [row for row in rows if not starts_like_comment(row)]
        rows = plain if sum(map(numbers, plain[-_TYPICAL_ROWS:])) > 1 or rows == plain else rows
        if len(rows) > 4 * _TYPICAL_ROWS:
            rows = rows[-2 * _TYPICAL_ROWS :]
        wide = [row for row in rows if filled(row) > 1]
        if wide and 2 * sum(map(numbers, wide)) >= sum(map(numbers, rows)):
            rows = wide
        weights: Counter[int] = Counter()
        for row in reversed(rows):
            weights[len(row)] += 1 + 3 * numbers(row)
        length = weights.most_common(1)[0][0] if rows else 0
        rows = [row for row in rows if len(row) == length]
        return rows[len(rows) // 2 :][-_TYPICAL_ROWS:]

    def look(self, row: Row, column: int) -> Look:
        return self._look(row[column]) if column < len(row) else Look.EMPTY

    def tally(self, row: Row) -> Tally:
        found = Tally([], [])
        for column in self.numeric:
            look = self.look(row, column)
            if look is Look.NUMBER or (look in _VALUES and column in self._with_units):
                found.numbers.append(column)
            elif look in (Look.WORD, Look.QUANTITY):
                found.words.append(column)
        return found

    def coverage(self, row: Row) -> float:
        """The share of the table's columns that the row fills; sparse columns count for less."""
        own = (count for c, count in self._fill.items() if self.look(row, c) is not Look.EMPTY)
        return sum(own) / max(sum(self._fill.values()), 1)

    def is_data(self, row: Row) -> bool:
        numbers, words = self.tally(row)
        return len(numbers) > len(words) and 2 * len(row) > self.length

    def is_comment(self, row: Row) -> bool:
        """A full row is data, whatever it starts with."""
        if not starts_like_comment(row):
            return False
        if len(row) < self.length or filled(row[self.length :]):
            return True
        if 0 in self.numeric:  # "#7" is a stray word, but "# 7" a row that was switched off
            marked = self.spaced or row[0].strip()[1:2] in ("", " ", "/")
            return marked or filled(row[1:]) == 0 or len(self.tally(row).words) > 1
        complete = self.coverage(row) == 1 and self.length > 1 and not self.spaced
        return not (self.is_data(row) or (complete and not self.tally(row).words))
