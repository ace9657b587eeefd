"""CSV, TSV and whitespace-separated text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from aco_core import limits
from aco_core.arrays import Indices
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.reading.formats.extent import check_extent
from aco_core.reading.formats.regular import count_byte, split_regular
from aco_core.reading.formats.separators import guess_separator, split_rows
from aco_core.reading.locating.sample import SAMPLE_ROWS, usual_width
from aco_core.tables.cells import Cells, blanks
from aco_core.tables.grid import Grid, Row, columns_of

_EXCEL_HINT = re.compile(rb'"?sep=([,;|\t])"?[,;\t]*\r?\n')
_LAST_LINES = 50
_BLOCK_ROWS, _BLOCK_CELLS, _PROBED_ROWS = 5000, 1_000_000, 200_000


class _Block(NamedTuple):
    columns: list[Cells]
    lengths: Indices


def read_delimited(text: bytes, separator: str | None, marks: str) -> Grid:
    """`marks` are the decimal marks with which plain numbers may be parsed early, to save time."""
    notes: list[str] = []
    if hint := _EXCEL_HINT.match(text):
        text = b'"sep=' + hint[1] + b'"' + text[hint.end() - 1 :]  # one cell, like a title
        separator = hint[1].decode() if separator is None else separator
    if separator is None:
        separator, notes = guess_separator(text)
    if separator.strip(" "):
        first_line = text.find(b"\n") % (len(text) + 1)
        limits.check_shape(0, text.count(separator.encode(), 0, first_line))
    check_extent(text, separator)
    quotes = count_byte(text, '"') if b'"' in text else 0
    padded = bool(quotes) and _has_padded_quotes(text, separator)
    blocks = None if padded or quotes % 2 else _quickly(text, separator, marks, bool(quotes))
    if blocks is None:
        blocks = list(_with_care(text, separator, padded, unclosed=quotes % 2 == 1))
    return _joined(blocks, separator, notes)


def _has_padded_quotes(text: bytes, separator: str) -> bool:
    """As in `"a", "b"`. Elsewhere, a blank that starts a cell belongs to it."""
    if not separator.strip(" ") or separator.encode() + b' "' not in text:
        return False
    rows = islice(split_rows(text, separator, padded=False), _PROBED_ROWS)
    return any(cell[:1] == " " and cell.lstrip()[:1] == '"' for _, row in rows for cell in row)


def _quickly(text: bytes, separator: str, marks: str, quoted: bool) -> list[_Block] | None:
    """Titles, totals and footnotes lie at the ends, so only those are split with care."""
    if not separator.strip(" "):
        return None
    head = list(islice(split_rows(text, separator, padded=False), SAMPLE_ROWS))
    start, end = _line_start(text, head[-1][0]), _last_lines(text, quoted)
    if start >= end:
        return None
    rows = [row for _, row in head]
    top = _block(rows)
    middle = split_regular(text, start, end, separator, rows[len(rows) // 2 :], marks, quoted)
    if middle is None:
        return None
    last = [row for _, row in split_rows(text[end:], separator, padded=False)]
    between = [_Block(block, np.full(len(block[0]), len(block))) for block in middle]
    return [top, *between, _block(last)]


def _line_start(text: bytes, lines_above: int) -> int:
    offset = 0
    for _ in range(lines_above):
        offset = text.find(b"\n", offset) + 1 or len(text)
    return offset


def _last_lines(text: bytes, quoted: bool) -> int:
    """Where they start, outside any quoted cell."""
    end = len(text)
    for lines in range(100 * _LAST_LINES):
        end = text.rfind(b"\n", 0, max(end - 1, 0)) + 1
        if lines >= _LAST_LINES and not (quoted and text.count(b'"', end) % 2):
            return end
    return 0


def _with_care(text: bytes, separator: str, padded: bool, unclosed: bool) -> Iterator[_Block]:
    rows: list[Row] = []
    cells = in_blocks = first_line = last_line = 0
    for line, row in split_rows(text, separator, padded):
        first_line, last_line = last_line + 1, line
        rows.append(row)
        cells += len(row)
        limits.check_shape(0, len(row))
        if len(rows) == _BLOCK_ROWS or cells - in_blocks > _BLOCK_CELLS:
            limits.check_cells(in_blocks := cells)
            yield _block(
                _with_spaced_names(rows, text) if separator == " " and line == len(rows) else rows
            )
            rows = []
    if unclosed and last_line > first_line:
        raise InputError(f"Line {first_line} opens a quote that is never closed.")
    yield _block(
        _with_spaced_names(rows, text) if separator == " " and last_line == len(rows) else rows
    )


def _with_spaced_names(rows: list[Row], text: bytes) -> list[Row]:
    """Over aligned columns, a name with one blank in it is one name."""
    width = usual_width([len(row) for row in rows if row] or [0])
    for line, raw in enumerate(text[: _line_start(text, 30)].split(b"\n")[: min(30, len(rows))]):
        spaced = re.split(r" *\t\s*|\s{2,}", raw.decode().strip())
        if len(rows[line]) > width == len(spaced) > 1:
            rows[line] = spaced
    return rows


def _block(rows: list[Row]) -> _Block:
    lengths = np.array([len(row) for row in rows], np.intp)
    limits.check_shape(0, lengths.max(initial=0))
    limits.check_cells(len(rows) * lengths.max(initial=0))
    give_way()
    return _Block(columns_of(rows), lengths)


def _joined(blocks: list[_Block], separator: str, notes: list[str]) -> Grid:
    lengths = np.concatenate([block.lengths for block in blocks])
    width = max(len(block.columns) for block in blocks)
    limits.check_cells(len(lengths) * width)
    padded = [own + [Cells(blanks(len(rows)))] * (width - len(own)) for own, rows in blocks]
    columns = [Cells.joined(parts) for parts in zip(*padded, strict=True)]
    parsed_early = any(cells.numbers is not None for cells in columns)
    return Grid(columns, notes, separator=separator, lengths=lengths, parsed_early=parsed_early)
