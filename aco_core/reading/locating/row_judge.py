"""What one row near the top could be, measured against the typical row."""

from __future__ import annotations

from aco_core.reading.locating.sample import Sample
from aco_core.reading.locating.signs import (
    extent,
    filled,
    is_rule,
    is_type,
    is_unit,
    starts_like_comment,
)
from aco_core.reading.parsing.looks import Look, says_no_value
from aco_core.tables.grid import Row


class RowJudge:
    def __init__(self, sample: Sample) -> None:
        self.sample = sample

    def is_remark(self, row: Row) -> bool:
        """Such as "Year;2024" above a wider table."""
        wider = len(self.sample.used) > 2
        return wider and extent(row) == 2 and self.sample.look(row, 0) is Look.WORD

    def is_wordy(self, row: Row) -> bool:
        """Whether it could be a header. A title has one cell, or as many as it has words."""
        looks = [self.sample.look(row, column) for column in range(len(row))]
        words = sum(look in (Look.WORD, Look.QUANTITY) for look in looks)
        if (
            self.sample.numeric
            and not self.sample.tally(row).words
            and len(row) >= self.sample.length
        ):
            return False
        gaps = sum(cell.strip() in ("?", "NA", "n/a", "-", "nan") for cell in row)
        over_index = len(row) > 1 and not row[0].strip() and extent(row) == self.sample.length
        wide = self.sample.coverage(row) > 0.5 or over_index or filled(row) > 2
        short_of_one = len(row) == filled(row) == self.sample.length - 1 and self.sample.spaced
        return words > gaps / 2 and (wide or short_of_one or 1 < filled(row) == len(row))

    def fit(self, row: Row) -> tuple[int, float]:
        """How well it would do for the header, by length and then by cells. (0, 1) is best."""
        length = self.sample.length
        misfit = min(abs(len(row) - length), abs(extent(row) - length))
        if extent(row) <= length and self.sample.coverage(row) == 1:
            misfit = 0
        return -misfit, round(self.sample.coverage(["x", *row[1:]]), 1)

    def names_every_number(self, row: Row) -> bool:
        """Whether it has a word of its own over every numeric column."""
        names = {row[column].strip() for column in self.sample.tally(row).words}
        return len(names) == len(self.sample.numeric) and self.fit(row)[0] == 0

    def has_only_names(self, row: Row) -> bool:
        numbers, words = self.sample.tally(row)
        if numbers or 2 * len(words) <= len(self.sample.numeric) or self.fit(row)[0]:
            return False
        names = {row[column] for column in words}
        return (
            not any(map(says_no_value, names))
            and len(names) >= min(len(words), 2)
            and filled(row) > 1
        )

    def explains(self, row: Row) -> bool:
        """Whether it gives the columns' units or types, or Qualtrics' keys."""
        sample = self.sample
        if self.gives_types(row) or any(cell.startswith('{"ImportId"') for cell in row):
            return True
        numbers, words = sample.tally(row)
        units = sum(is_unit(row[column]) and not says_no_value(row[column]) for column in words)
        return not numbers and 2 * units >= len(words) > 0

    def needs_row_above(self, row: Row) -> bool:
        names = [row[column].strip() if column < len(row) else "" for column in self.sample.used]
        return len(set(names)) < len(names) or "" in names or self.explains(row)

    def names_the_options(self, header: Row, row: Row) -> bool:
        """Whether it has a word wherever the header has none, and none where all cases have one."""
        sample, first = self.sample, self.sample.used[0]
        unnamed = [c for c in sample.used if sample.look(header, c) is Look.EMPTY]
        return (
            bool(unnamed)
            and all(sample.look(row, column) is not Look.EMPTY for column in unnamed)
            and not sample.tally(row).numbers
            and sample.look(row, first) is Look.EMPTY
            and all(sample.look(other, first) is not Look.EMPTY for other in sample.typical)
        )

    def joins(self, upper: Row, lower: Row) -> bool:
        """Whether a row is part of the header below it, rather than a title."""
        sample = self.sample
        if not filled(upper) or is_rule(upper) or extent(upper) > max(sample.length, len(lower)):
            return False
        if any(cell.strip().endswith(":") for cell in upper) or len(upper) < sample.length - 1:
            return False
        needed = self.needs_row_above(lower)
        if self.fit(upper) == (0, 1.0) and (filled(upper) > 1 or self.explains(lower)):
            asks = len("".join(lower)) > 2 * len("".join(upper))
            doubtful = len(sample.used) <= 2 or sample.spaced or starts_like_comment(upper)
            return needed or asks or (not doubtful and self.is_wordy(upper))
        if starts_like_comment(upper) or sample.spaced or not filled(upper[sample.used[0] + 1 :]):
            return False
        # A row of groups, each written once over its columns.
        return needed or (filled(upper) > 1 and sample.look(upper, sample.used[0]) is Look.EMPTY)

    def is_gappy(self, row: Row) -> bool:
        """Data, with too many cells missing to look like it."""
        looks = {self.sample.look(row, column) for column in range(len(row))}
        gappy = bool(looks & {Look.NUMBER, Look.BOUND, Look.MISSING})
        return len(row) >= self.sample.length and gappy and not self.is_remark(row)

    def gives_types(self, row: Row) -> bool:
        """Orange lists a category's values in place of its type."""
        cells = [cell.strip() for cell in row if cell.strip()]
        types = sum(map(is_type, cells))
        if (
            len(cells) < 2
            or 4 * types < len(cells)
            or not all(" " in c or is_type(c) for c in cells)
        ):
            return False
        # In a survey, c and d may be answers.
        return not any(is_type(cell) for other in self.sample.typical for cell in other)
