"""CSV, TSV and whitespace-separated text."""

from __future__ import annotations

import re
from itertools import islice

from aco_core import limits
from aco_core.data.cells import Cells
from aco_core.data.reading.formats.regular import count_byte, split_regular
from aco_core.data.reading.formats.separators import guess_separator, name_of, split_rows
from aco_core.data.reading.grid import Grid, columns_of
from aco_core.data.reading.locating.header import (
    SAMPLE_ROWS,
    Row,
    extent,
    filled,
    find_start,
    is_comment,
    uncommented,
    usual_width,
)
from aco_core.data.reading.parsing.numbers import is_number
from aco_core.errors import InputError
from aco_core.phrases import counted, listed

_EXCEL_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*\n')
_ROW_START = re.compile(rb"\n[ \t,;|]*[^\s,;|#%/]")
_LINES_PER_ROW = 5
"""Blank lines and line breaks inside cells are no rows, but this many can only be too many."""


class _RowTooLongError(InputError):
    pass


def read_delimited(
    text: bytes, separator: str | None, header: int | bool | None, decimal: str | None
) -> tuple[Grid, str, int]:
    """Return the cells, the separator used and the header's row number (0 for none)."""
    limits.check_shape(count_byte(text, "\n") // _LINES_PER_ROW, 1)
    notes: list[str] = []
    guessed = separator is None
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() - 1 :]
        separator = hint[1].decode() if separator is None else separator
    if separator is None:
        separator, notes = guess_separator(text)
    try:
        grid, header_row = _read(text, separator, header, decimal)
    except _RowTooLongError as error:
        if not (guessed and separator == "\t"):
            raise
        try:  # runs of tabs that begin only below the sampled lines
            separator = " "
            grid, header_row = _read(text, separator, header, decimal)
        except _RowTooLongError:
            raise error from None
    grid.notes[:0] = notes
    return grid, separator, header_row


def _read(
    text: bytes, separator: str, header: int | bool | None, decimal: str | None
) -> tuple[Grid, int]:
    if separator.strip(" "):
        mark = separator.encode()
        limits.check_shape(0, text.count(mark, 0, text.find(b"\n") % (len(text) + 1)))
        limits.check_cells(count_byte(text, separator))
    sample = []
    for line, row in islice(split_rows(text, separator), SAMPLE_ROWS + int(header or 0)):
        limits.check_shape(0, len(row))
        sample.append((line, row))
    start = find_start([row for _, row in sample], header)
    body = [row for _, row in sample[start.body :] if filled(row) and not is_comment(row)]
    width = usual_width([extent(row) for row in body]) if body else 0
    notes = list(start.notes)
    names: Row = []
    if start.header is not None:
        line, names = sample[start.header]
        names = _fit_header(
            names,
            text[_line_start(text, line - 1) : _line_start(text, line)],
            body,
            width,
            separator,
            notes,
        )

    above = sample[start.body - 1][0] if start.body else 0
    offset = _line_start(text, above)
    cells = usual_width([len(row) for row in body]) if body else 0
    if names and extent(names) >= width:
        cells = max(cells, extent(names))
    elif not names:
        cells = max([cells, *(len(row) for row in body if separator == "\t" and not row[-1])])
    grid = split_regular(text, offset, separator, body, cells, decimal or ".,")
    grid = grid or Grid([], _split_with_care(text[offset:], separator, cells, above, notes))
    grid.names = (names + [""] * cells)[:cells] if names else []
    grid.notes[:0] = notes
    return grid, 0 if start.header is None else start.header + 1


def _line_start(text: bytes, lines_above: int) -> int:
    offset = 0
    for _ in range(lines_above):
        offset = text.find(b"\n", offset) + 1 or len(text)
    return offset


def _fit_header(
    names: Row, line: bytes, body: list[Row], width: int, separator: str, notes: list[str]
) -> Row:
    names = uncommented(names, width)
    if separator == " " and len(names) > width:
        spaced = re.split(r" *\t\s*|\s{2,}", line.decode().strip())
        if len(spaced) == width:
            return spaced
        if body:
            notes.append("The header has more words than there are columns. Check the names.")
    firsts = [row[0].strip() for row in body]
    numbered = firsts == [str(number + 1) for number in range(len(firsts))] and len(firsts) > 2
    if len(names) == width - 1 and (numbered or not any(map(is_number, firsts))):
        notes.append("The header is one name short, so the first column is taken as row names.")
        return ["", *names]
    if len(names) < width:
        notes.append(
            f"The header names {len(names)} of {width} columns. Check that the separator is right."
        )
    return names


def _split_with_care(
    body: bytes, separator: str, width: int, above: int, notes: list[str]
) -> list[Cells]:
    rows: list[Row] = []
    short: list[str] = []
    skipped = line = 0
    text = body.rstrip(b"\n")
    if b'"' not in text and count_byte(text, "\n") >= limits.ROWS:  # refuse before the slow part
        limits.check_shape(len(_ROW_START.findall(b"\n" + text)), 0)
    for last_line, row in split_rows(text, separator):
        first_line, line = above + line + 1, last_line
        if above + line > first_line and text.count(b'"') % 2 and line > text.count(b"\n"):
            raise InputError(f"Line {first_line} opens a quote that is never closed.")
        remark = is_comment(row) and (len(row) != width or row[0].strip()[:2] in ("#", "# "))
        # In a table of one column, a blank line is an empty cell.
        if remark or (not "".join(row).strip() and (width > 1 or not rows)):
            skipped += 1
            continue
        if len(row) > width and extent(row) > width:
            raise _RowTooLongError(
                f"Line {first_line} has {extent(row)} cells, but the table has "
                f"{counted(width, 'column')} (separator: {name_of(separator)}). "
                "Mend the line, or set the separator or the header row."
            )
        if 0 < len(row) < width:
            short.append(str(first_line))
        rows.append(row[:width])
        if len(rows) % 1000 == 1:
            limits.check_shape(len(rows) - 1, width)
    if skipped:
        notes.append(f"Skipped {counted(skipped, 'blank or comment line')}.")
    if short:
        notes.append(f"Too few cells in line {listed(short)}; the last ones count as missing.")
    return columns_of(rows, width)
