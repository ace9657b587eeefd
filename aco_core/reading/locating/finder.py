"""The one step that finds a table in a grid."""

from __future__ import annotations

import numpy as np

from aco_core import limits
from aco_core.arrays import Floats, Indices
from aco_core.engine.checks import LARGEST_VALUE
from aco_core.errors import InputError
from aco_core.phrases import counted
from aco_core.reading.locating import asides, names, notes, orange
from aco_core.reading.locating.dashes import is_row_of_no_units
from aco_core.reading.locating.header import Start, find_start
from aco_core.reading.locating.other_tables import other_tables
from aco_core.reading.locating.sample import SAMPLE_ROWS, Sample, usual_width
from aco_core.reading.locating.signs import extent, filled
from aco_core.reading.locating.summaries import find_summaries
from aco_core.reading.options import Options
from aco_core.reading.parsing.columns import parse_columns
from aco_core.reading.separator_names import name_of
from aco_core.tables.grid import Grid, Row
from aco_core.tables.layout import Layout, Part

_COMPARED_ROWS = 60


class RowTooLongError(InputError):
    pass


def find_layout(grid: Grid, options: Options, every_row: bool = False) -> Layout:
    """With `every_row`, all rows below the names are data unless the user says otherwise."""
    return _Finder(grid, options).layout(every_row)


class _Finder:
    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid, self.options = grid, options
        self.notes: list[str] = []
        self.parts = np.where(grid.filled_rows(), Part.DATA, Part.BLANK).astype(np.uint8)
        self._body()  # refuses a file without a cell
        for line in (*options.skip_rows[:1], *options.keep_rows):
            if line >= grid.height:
                raise InputError(f"There is no line {line + 1}: the file has {grid.height:,}.")
        if grid.named and 0 in (*options.skip_rows, *options.keep_rows):
            raise InputError("Line 1 holds the columns' names. The first record is line 2.")
        self.parts[[line for line in options.skip_rows if line < grid.height]] = Part.LEFT_OUT

    def layout(self, every_row: bool) -> Layout:
        grid, parts = self.grid, self.parts
        if not grid.named and grid.separator != " ":
            chosen = self.options.header[0] if isinstance(self.options.header, tuple) else None
            others = other_tables(grid, np.flatnonzero(parts != Part.BLANK), chosen)
            parts[others[parts[others] == Part.DATA]] = Part.OTHER_TABLE
        start = self._start()
        parts[: start.body][parts[: start.body] == Part.DATA] = Part.TITLE
        parts[start.header] = Part.HEADER
        header = dict(zip(start.header, grid.rows(start.header), strict=True))
        if not every_row:
            self._mark_asides(start)
        if every_row or len(self.sample.used) == 1:  # in one column, a blank line is an empty cell
            body = self._body()
            span = parts[1:] if every_row else parts[body[0] : body[-1]]
            span[span == Part.BLANK] = Part.DATA
        parts[list(self.options.keep_rows)] = Part.DATA

        shift = 0
        if header and grid.lengths is not None and filled(top := header[start.header[0]]):
            shift = names.header_shift(
                top, grid.rows(self._body()[:_COMPARED_ROWS]), self.sample.length
            )
        header = {line: names.shifted(row, shift) for line, row in header.items()}
        width = self._width(max(map(extent, header.values()), default=0))
        if not every_row:
            self._mark_summaries(width)
        self._mark_hidden()
        limits.check_shape(len(self._body()), width)
        self.notes[:0] = [
            *notes.on_skipped_lines(parts, start),
            *(notes.on_guessed_header(start) if self.options.header is None else ()),
            *notes.on_misfits(grid, parts, self.sample, list(header.values()), shift),
        ]
        if grid.transposed:  # these lines are not the file's, and no option reaches them
            self.notes = [*notes.on_transposed_rows(grid, parts)]
        (places, empty), said = self._places(header, width), grid.declared
        if header and grid.separator == "\t":
            said = orange.declared_roles(list(header.values()))
        said = names.question_texts(list(header.values())) | said
        declared = {name: said[at] for name, at in places.items() if at in said}
        return Layout(parts, places, shift, declared, self.notes, empty, grid.transposed)

    def _body(self) -> Indices:
        body = np.flatnonzero(self.parts == Part.DATA)
        if not len(body):
            raise InputError("The table has no rows of data.")
        return body

    def _take_sample(self, first: int) -> None:
        lines = np.arange(first, min(first + SAMPLE_ROWS, self.grid.height))
        rows = zip(self.grid.rows(lines), self.parts[lines], strict=True)
        shown = [row if part == Part.DATA else [] for row, part in rows]
        self.sample = Sample(shown, spaced=self.grid.separator == " ")

    def _start(self) -> Start:
        wanted = (0,) if self.grid.named else self.options.header
        if isinstance(wanted, tuple):
            last = wanted[-1]
            if not self.grid.named and (last >= self.grid.height or self.parts[wanted[0]]):
                line = last if last >= self.grid.height else wanted[0]
                raise InputError(
                    f"Row {line + 1} cannot be the header: it is empty or past the end."
                )
            self._take_sample(last + 1)
            return Start(list(wanted), last + 1)
        first = int(self._body()[0])
        self._take_sample(first)
        found = find_start(self.sample)
        header = [
            first + line for line in found.header if first + line not in self.options.keep_rows
        ]
        body = first + found.body
        if wanted is False:
            return Start([], min([body, *header]))
        if wanted and not header:
            return Start([body], body + 1)
        numbered = found.numbered and not wanted and body - 1 in header
        if body - 1 in header and self._gives_no_units(body):
            return Start([*header, body], body + 1, numbered)
        return Start(header, body, numbered)

    def _gives_no_units(self, line: int) -> bool:
        lines = self._body()
        lines = lines[lines >= line]
        if len(lines) < 2 or lines[0] != line or line in self.options.keep_rows:
            return False
        return is_row_of_no_units(self.grid, self.sample, line - 1, lines[1:])

    def _mark_asides(self, start: Start) -> None:
        grid, parts, sample = self.grid, self.parts, self.sample
        if grid.named:
            return
        above = np.flatnonzero(parts[: start.body] != Part.BLANK)[-20:]
        if start.header and len(sample.used) > 1:
            parts[asides.repeats(grid, self._body(), grid.rows(above))] = Part.REPEATED_HEADER
        parts[asides.comment_lines(grid, sample, self._body())] = Part.COMMENT
        parts[asides.footnote_lines(grid, sample, self._body())] = Part.FOOTNOTE

    def _width(self, named: int) -> int:
        """How many of the grid's columns the table has. In text, a longer row is a fault."""
        grid, body = self.grid, self._body()
        if grid.lengths is None:
            return len(grid.columns)
        lengths = grid.lengths[body]
        width = max(usual_width(lengths[:SAMPLE_ROWS].tolist()), named, 1)
        longer = body[lengths > width]
        faulty = np.zeros(len(longer), np.bool_)
        for cells in grid.columns[width:]:
            faulty |= cells.take(longer).filled()
        if faulty.any():
            line = int(longer[faulty][0])
            raise RowTooLongError(
                f"Line {line + 1} has {extent(grid.rows([line])[0])} cells, but the table has "
                f"{counted(width, 'column')} (separator: {name_of(grid.separator or '')}). "
                "Mend the line or leave it out, or set the separator or the header row."
            )
        return min(width, len(grid.columns))

    def _shown(self) -> Indices:
        """The rows of data that the sheet shows, or that the user keeps."""
        body, hidden = self._body(), {*self.grid.hidden} - {*self.options.keep_rows}
        return np.setdiff1d(body, [*hidden]) if hidden else body

    def _mark_hidden(self) -> None:
        body, shown, wanted = self._body(), self._shown(), self.options.hidden_rows
        if len(shown) == len(body) or wanted == "keep":
            return
        if len(shown):
            self.parts[np.setdiff1d(body, shown)] = Part.HIDDEN
        elif wanted:
            raise InputError("The sheet hides every row of data. Set hidden rows to keep.")
        else:  # as in an outline that is folded up to its subtotals
            self.notes.append("The sheet hides every row of data, so the hidden rows were read.")

    def _mark_summaries(self, width: int) -> None:
        body, shown = self._body(), self._shown()
        found, doubted = self._summaries(body, width)
        if len(shown) < len(body):  # a total may be of all rows, or of those that a filter shows
            found = dict(sorted((found | self._summaries(shown, width)[0]).items()))
            doubted = {n: label for n, label in doubted.items() if n in shown and n not in found}
        self.parts[list(found)] = Part.SUMMARY
        if len(found) > 1:
            self._mark_headings([int(body[0]) - 1, *found], set(self.options.keep_rows))
        self.notes += notes.on_summaries(found, doubted)

    def _summaries(self, body: Indices, width: int) -> tuple[dict[int, str], dict[int, str]]:
        """The lines that are summaries and those that are only named so, with their labels."""
        columns = [cells.take(body) for cells in self.grid.columns[:width]]
        columns = [cells for cells in columns if cells.any_filled()]

        def read_numbers() -> Floats:
            named = {str(place): cells for place, cells in enumerate(columns)}
            frame = parse_columns(named, self.grid, self.options.decimal).frame
            numbers: Floats = frame.select_dtypes("number").to_numpy(np.float64)
            return np.where(np.abs(numbers) > LARGEST_VALUE, np.nan, numbers)

        if not columns:
            return {}, {}
        kept = set(self.options.keep_rows)
        found, doubted = (
            {int(body[row]): label for row, label in rows.items() if body[row] not in kept}
            for rows in find_summaries(columns, read_numbers)
        )
        return found, doubted

    def _mark_headings(self, summaries: list[int], kept: set[int]) -> None:
        """In a table with subtotals, a lone name that opens a block."""
        body = self._body()
        lines = np.unique(body[np.minimum(np.searchsorted(body, summaries), len(body) - 1)])
        for line, row in zip(lines.tolist(), self.grid.rows(lines), strict=True):
            if filled(row) == 1 and not self.sample.tally(row).numbers and line not in kept:
                self.parts[line] = Part.HEADING

    def _places(self, header: dict[int, Row], width: int) -> tuple[dict[str, int], tuple[str, ...]]:
        grid, body = self.grid, self._body()
        given = names.joined_names(header, grid.merges, width) if header else [""] * width
        if grid.separator == "\t":
            given = orange.without_prefixes(given)
        if grid.lengths is not None:
            given[0] = names.without_comment_mark(given[0], self.sample)
        used = [c for c in range(width) if grid.columns[c].take(body).any_filled()]
        if not used:
            raise InputError("The table has no rows of data.")
        margin = 0  # a sheet's table may start in any column
        if grid.lengths is None:
            margin = next(column for column in range(width) if given[column] or column == used[0])
        places = names.unique_names({column: given[column] for column in used}, 1 - margin)
        empty = {column: given[column] for column in sorted({*range(margin, width)} - {*used})}
        renamed = [name for name, column in places.items() if header and name != given[column]]
        self.notes += notes.on_columns([*empty.values()], renamed)
        return places, tuple(names.unique_names(empty, 1 - margin))
