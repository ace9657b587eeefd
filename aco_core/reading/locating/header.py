"""Finding the header's rows among titles and comments, or that there are none."""

from __future__ import annotations

from typing import NamedTuple

from aco_core.reading.locating.numbered_header import is_numbered_header
from aco_core.reading.locating.orange import is_row_of_flags
from aco_core.reading.locating.row_judge import RowJudge
from aco_core.reading.locating.sample import Sample
from aco_core.reading.locating.signs import (
    extent,
    filled,
    is_rule,
    starts_like_comment,
)
from aco_core.reading.parsing.looks import Look, says_no_value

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


class _Finder:
    def __init__(self, sample: Sample) -> None:
        self.sample, self.rows, self.judge = sample, sample.rows, RowJudge(sample)
        self.plain = [
            line
            for line, row in enumerate(self.rows)
            if filled(row) and not sample.is_comment(row) and not is_rule(row)
        ]

    def start(self) -> Start:
        first = self._first_data_line()
        if first is None:
            return self._above_words()
        above = [
            line for line in self.plain if line < first and self.judge.is_wordy(self.rows[line])
        ]
        above = [line for line in above if line >= above[-1] - _NEARBY_ROWS]
        while above and self._is_data_with_words(above[-1], alone=len(above) == 1):
            first = above.pop()
        if self._is_numbered(first, above):
            return Start(self._with_rows_above(first), first + 1, numbered=True)
        if above:
            main = max(above, key=lambda line: (*self.judge.fit(self.rows[line]), line))
            header = self._with_rows_below(self._with_rows_above(main), first)
            return Start(header, header[-1] + 1)
        while first - 1 in self.plain and self.judge.is_gappy(self.rows[first - 1]):
            first -= 1
        return Start([first - 1] if first and self._is_marked_header(first - 1) else [], first)

    def _above_words(self) -> Start:
        """In a table without numbers, the first row that is about as full as any."""
        lines = self.plain[:_NEARBY_ROWS] or [i for i, row in enumerate(self.rows) if filled(row)]
        fits = [self.judge.fit(self.rows[line]) for line in lines]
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
            if not sample.is_data(rows[line]) or self.judge.is_remark(rows[line]):
                continue
            before = (rows[other] for other in self.plain[:place])
            if any(
                self.judge.names_every_number(row) or self.judge.has_only_names(row)
                for row in before
            ):
                return line
            unlabelled = not sample.labels and sample.look(rows[line], 0) is Look.NUMBER
            if (
                unlabelled
                and sample.coverage(rows[line]) == 1
                and len(set(rows[line])) == len(rows[line])
            ):
                return line
            later = self.plain[place + 1 :]
            nearby = later[: min(_NEARBY_ROWS, (len(later) + 1) // 2)]
            if not any(self.judge.has_only_names(rows[other]) for other in nearby):
                return line
        return next((line for line in self.plain if sample.is_data(rows[line])), None)

    def _is_data_with_words(self, line: int, alone: bool) -> bool:
        """A word where a number belongs does not make a row the header."""
        sample, row = self.sample, self.rows[line]
        numbers, columns = sample.tally(row)
        words = {row[column].strip() for column in columns}
        if self.judge.fit(row)[0] or self.judge.explains(row):
            return False
        if alone:
            fractions = any("." in row[column] or "," in row[column] for column in numbers)
            return bool(numbers) and (fractions or all(map(says_no_value, words)))
        if not any(
            self.judge.names_every_number(self.rows[other]) for other in self.plain if other < line
        ):
            return False
        if numbers or all(map(says_no_value, words)):
            return True
        labelled = all(
            sample.look(other, column) is not Look.EMPTY
            for column in sample.labels
            for other in (row, self.rows[line - 1])
        )
        next_to_header = line - 1 in self.plain and self.judge.names_every_number(
            self.rows[line - 1]
        )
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
        if above and self.judge.names_every_number(self.rows[above[-1]]):
            unlabelled = any(sample.look(row, column) is Look.EMPTY for column in sample.labels[:1])
            if not unlabelled or above[-1] != line - 1:
                return False
        following = [self.rows[other] for other in self.plain if other > line][:_COMPARED_ROWS]
        return is_numbered_header(sample, row, list(filter(sample.is_data, following)))

    def _with_rows_above(self, line: int) -> list[int]:
        header = [line]
        while header[0] and self.judge.joins(self.rows[header[0] - 1], self.rows[header[0]]):
            header.insert(0, header[0] - 1)
        return header

    def _with_rows_below(self, header: list[int], first_data: int) -> list[int]:
        sample, rows = self.sample, self.rows
        for line in range(header[-1] + 1, min(header[-1] + 4, len(rows))):
            row = rows[line]
            flags = self.judge.gives_types(rows[line - 1]) and len(header) == 2
            flags = flags and len(row) > 1 and is_row_of_flags(row)
            keys_follow = any(
                c.startswith('{"ImportId"') for other in rows[line:][:2] for c in other
            )
            index_name = len(header) > 1 and filled(row) == filled(row[:1]) == 1
            index_name = index_name and not any(filled(rows[other][:1]) for other in header)
            numbers, words = sample.tally(row)
            wordy = line < first_data and line in self.plain and bool(words) and not numbers
            wordy = wordy and not self._is_data_with_words(line, alone=False)
            wordy = wordy or (
                len(header) == 1 and self.judge.names_the_options(rows[line - 1], row)
            )
            if not (flags or keys_follow or index_name or wordy or self.judge.explains(row)):
                break
            header.append(line)
        return header

    def _is_marked_header(self, line: int, surely: bool = False) -> bool:
        """A header that starts like a comment: NumPy's "# a b", or "# of visits"."""
        row, length = self.rows[line], self.sample.length
        if not starts_like_comment(row):
            return False
        named = row[0].strip()[1:].startswith(" of ")
        if length == 1 or surely:
            return named and len(row) == length
        return extent(row) == length or (row[0].strip() == "#" and extent(row) == length + 1)
