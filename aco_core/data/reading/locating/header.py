"""Finding the header's rows among titles and comments, or that there are none."""

from __future__ import annotations

from typing import NamedTuple

from aco_core.data.grid import Row
from aco_core.data.reading.locating.numbered_header import is_numbered_header
from aco_core.data.reading.locating.orange import is_row_of_flags
from aco_core.data.reading.locating.sample import Sample
from aco_core.data.reading.locating.signs import (
    extent,
    filled,
    is_rule,
    is_type,
    is_unit,
    starts_like_comment,
)
from aco_core.data.reading.parsing.looks import Look, says_no_value

_NEARBY_ROWS = 12
_COMPARED_ROWS = 40


class Start(NamedTuple):
    header: list[int]
    body: int
    """The first row that may be data."""
    numbered: bool = False
    """Whether a row of numbers was taken for the header."""


def find_start(sample: Sample) -> Start:
    return _Finder(sample).start()


def is_row_of_types(sample: Sample, row: Row) -> bool:
    """Orange lists a category's values in place of its type."""
    cells = [cell for cell in row if cell.strip()]
    types = sum(map(is_type, cells))
    listing = sum(" " in cell.strip() and not is_type(cell) for cell in cells)
    plain = all(
        is_type(row[c]) or " " in row[c] or not row[c] for c in sample.numeric if c < len(row)
    )
    return plain and types + listing == len(cells) > 1 and types >= max(1, len(cells) / 4)


class _Finder:
    def __init__(self, sample: Sample) -> None:
        self.sample, self.rows = sample, sample.rows
        self.plain = [
            line
            for line, row in enumerate(self.rows)
            if filled(row) and not sample.is_comment(row) and not is_rule(row)
        ]

    def start(self) -> Start:
        first = self._first_data_line()
        if first is None:
            return self._above_words()
        above = [line for line in self.plain if line < first and self._is_wordy(self.rows[line])]
        above = [line for line in above if line >= above[-1] - _NEARBY_ROWS]
        while above and self._is_data_with_words(above[-1], alone=len(above) == 1):
            first = above.pop()
        if self._is_numbered(first, above):
            return Start(self._with_rows_above(first), first + 1, numbered=True)
        if above:
            main = max(above, key=lambda line: (*self._fit(self.rows[line]), line))
            header = self._with_rows_below(self._with_rows_above(main), first)
            return Start(header, header[-1] + 1)
        while first - 1 in self.plain and self._is_gappy(self.rows[first - 1]):
            first -= 1
        return Start([first - 1] if first and self._is_marked_header(first - 1) else [], first)

    def _above_words(self) -> Start:
        """In a table without numbers, the first row that is about as full as any."""
        lines = self.plain[:_NEARBY_ROWS] or [i for i, row in enumerate(self.rows) if filled(row)]
        fits = [self._fit(self.rows[line]) for line in lines]
        main = next(
            i
            for i, fit in zip(lines, fits, strict=True)
            if fit >= (max(fits)[0], 0.6) or fit == max(fits)
        )
        if not self.sample.numeric and main and self._is_marked_header(main - 1, surely=True):
            main -= 1
        header = self._with_rows_below([main], main + 1)
        return Start(header, header[-1] + 1)

    def _first_data_line(self) -> int | None:
        """Numbers above the header, as in "Year,2024" or a row of years over "Sales", are none."""
        sample, rows = self.sample, self.rows
        for place, line in enumerate(self.plain):
            if not sample.is_data(rows[line]) or self._is_remark(rows[line]):
                continue
            before = (rows[other] for other in self.plain[:place])
            if any(self._names_all(row) or self._is_all_names(row) for row in before):
                return line
            later = self.plain[place + 1 :]
            nearby = later[: min(_NEARBY_ROWS, (len(later) + 1) // 2)]
            if not any(self._is_all_names(rows[other]) for other in nearby):
                return line
        return next((line for line in self.plain if sample.is_data(rows[line])), None)

    def _is_remark(self, row: Row) -> bool:
        """Such as "Year;2024" above a wider table."""
        wider = len(self.sample.used) > 2
        return wider and extent(row) == 2 and self.sample.look(row, 0) is Look.WORD

    def _is_wordy(self, row: Row) -> bool:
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

    def _fit(self, row: Row) -> tuple[int, float]:
        length = self.sample.length
        misfit = min(abs(len(row) - length), abs(extent(row) - length))
        if extent(row) <= length and self.sample.coverage(row) == 1:
            misfit = 0
        return -misfit, round(self.sample.coverage(["x", *row[1:]]), 1)

    def _names_all(self, row: Row) -> bool:
        """Whether it has a word of its own over every numeric column."""
        names = {row[column].strip() for column in self.sample.tally(row).words}
        return len(names) == len(self.sample.numeric) and self._fit(row)[0] == 0

    def _is_all_names(self, row: Row) -> bool:
        numbers, words = self.sample.tally(row)
        if numbers or 2 * len(words) <= len(self.sample.numeric) or self._fit(row)[0]:
            return False
        names = {row[column] for column in words}
        return (
            not any(map(says_no_value, names))
            and len(names) >= min(len(words), 2)
            and filled(row) > 1
        )

    def _is_data_with_words(self, line: int, alone: bool) -> bool:
        """A word where a number belongs does not make a row the header."""
        sample, row = self.sample, self.rows[line]
        numbers, columns = sample.tally(row)
        words = {row[column].strip() for column in columns}
        if self._fit(row)[0] or self._explains(row):
            return False
        if alone:
            fractions = any("." in row[column] or "," in row[column] for column in numbers)
            return bool(numbers) and (fractions or all(map(says_no_value, words)))
        if not any(self._names_all(self.rows[other]) for other in self.plain if other < line):
            return False
        if numbers or all(map(says_no_value, words)):
            return True
        labelled = all(
            sample.look(other, column) is not Look.EMPTY
            for column in sample.labels
            for other in (row, self.rows[line - 1])
        )
        next_to_header = line - 1 in self.plain and self._names_all(self.rows[line - 1])
        two_of_two = len(sample.used) <= 2 and len(words) == len(sample.numeric) == 1
        return (
            len(words) == 1
            and labelled
            and next_to_header
            and not (two_of_two and not self._is_like_below(line))
        )

    def _is_like_below(self, line: int) -> bool:
        """In a narrow table: whether it starts as the data does, under a row that is no title."""
        below = self.sample.typical[-1]
        row = self.rows[line]
        above = self.rows[line - 1]
        return not any(" " in cell.strip() or ":" in cell for cell in above) and all(
            row[c][:1].isupper() == below[c][:1].isupper() for c in self.sample.labels
        )

    def _is_numbered(self, line: int, above: list[int]) -> bool:
        sample, row = self.sample, self.rows[line]
        if above and self._names_all(self.rows[above[-1]]):
            unlabelled = any(sample.look(row, column) is Look.EMPTY for column in sample.labels[:1])
            if not unlabelled or above[-1] != line - 1:
                return False
        following = [self.rows[other] for other in self.plain if other > line][:_COMPARED_ROWS]
        return is_numbered_header(sample, row, list(filter(sample.is_data, following)))

    def _explains(self, row: Row) -> bool:
        """Whether it gives the columns' units or types, or Qualtrics' keys."""
        sample = self.sample
        if is_row_of_types(sample, row) or any(cell.startswith('{"ImportId"') for cell in row):
            return True
        numbers, words = sample.tally(row)
        units = sum(is_unit(row[column]) and not says_no_value(row[column]) for column in words)
        return not numbers and 2 * units >= len(words) > 0

    def _needs_row_above(self, row: Row) -> bool:
        names = [row[column].strip() if column < len(row) else "" for column in self.sample.used]
        return len(set(names)) < len(names) or "" in names or self._explains(row)

    def _with_rows_above(self, line: int) -> list[int]:
        header = [line]
        while header[0] and self._joins(self.rows[header[0] - 1], self.rows[header[0]]):
            header.insert(0, header[0] - 1)
        return header

    def _joins(self, upper: Row, lower: Row) -> bool:
        """Whether a row is part of the header below it, rather than a title."""
        sample = self.sample
        if not filled(upper) or is_rule(upper) or extent(upper) > max(sample.length, len(lower)):
            return False
        if any(cell.strip().endswith(":") for cell in upper) or len(upper) < sample.length - 1:
            return False
        needed = self._needs_row_above(lower)
        if self._fit(upper) == (0, 1.0) and (filled(upper) > 1 or self._explains(lower)):
            asks = len("".join(lower)) > 2 * len("".join(upper))
            doubtful = len(sample.used) <= 2 or sample.spaced or starts_like_comment(upper)
            return needed or asks or (not doubtful and self._is_wordy(upper))
        if starts_like_comment(upper) or sample.spaced or not filled(upper[sample.used[0] + 1 :]):
            return False
        # A row of groups, each written once over its columns.
        return needed or (filled(upper) > 1 and sample.look(upper, sample.used[0]) is Look.EMPTY)

    def _with_rows_below(self, header: list[int], first_data: int) -> list[int]:
        sample, rows = self.sample, self.rows
        for line in range(header[-1] + 1, min(header[-1] + 4, len(rows))):
            row = rows[line]
            flags = is_row_of_types(sample, rows[line - 1]) and len(header) == 2
            flags = flags and len(row) > 1 and is_row_of_flags(row)
            keys_follow = any(
                c.startswith('{"ImportId"') for other in rows[line:][:2] for c in other
            )
            index_name = len(header) > 1 and filled(row) == filled(row[:1]) == 1
            index_name = index_name and not any(filled(rows[other][:1]) for other in header)
            numbers, words = sample.tally(row)
            wordy = line < first_data and line in self.plain and bool(words) and not numbers
            wordy = wordy and not self._is_data_with_words(line, alone=False)
            if not (flags or keys_follow or index_name or wordy or self._explains(row)):
                break
            header.append(line)
        return header

    def _is_gappy(self, row: Row) -> bool:
        looks = {self.sample.look(row, column) for column in range(len(row))}
        gappy = bool(looks & {Look.NUMBER, Look.BOUND, Look.MISSING})
        return len(row) >= self.sample.length and gappy and not self._is_remark(row)

    def _is_marked_header(self, line: int, surely: bool = False) -> bool:
        """A header that starts like a comment: NumPy's "# a b", or "# of visits"."""
        row, length = self.rows[line], self.sample.length
        if not starts_like_comment(row):
            return False
        named = row[0].strip()[1:].startswith(" of ")
        if length == 1 or surely:
            return named and len(row) == length
        return extent(row) == length or (row[0].strip() == "#" and extent(row) == length + 1)
