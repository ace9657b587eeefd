"""How large separated text is, found quickly enough to refuse it before it is split."""

from __future__ import annotations

import numpy as np

from aco_core import limits
from aco_core.limits import MB
from aco_core.reading.formats.regular import count_byte
from aco_core.reading.formats.separators import split_rows
from aco_core.reading.locating.sample import usual_width

_SMALL = MB
_MIDDLE_BYTES = 200_000


def check_extent(text: bytes, separator: str) -> None:
    if len(text) < min(_SMALL, limits.in_force().rows):
        return
    rows = count_byte(text, "\n")
    limits.check_lines(rows)
    width = _width(text, separator)
    if rows > limits.in_force().rows or rows * width > limits.in_force().cells:
        rows = _rows(text)
    limits.check_shape(rows, width)
    limits.check_memory(rows * width)


def _width(text: bytes, separator: str) -> int:
    """Of the usual row in the middle, far from titles and footnotes."""
    start = text.rfind(b"\n", 0, len(text) // 2) + 1
    end = text.find(b"\n", start + _MIDDLE_BYTES) % (len(text) + 1)
    part = text[start : min(end, start + 10 * MB)]
    if part.count(b'"', 0, part.find(b"\n") % (len(part) + 1)) % 2:  # within a quoted cell
        return 1
    try:
        return usual_width([len(row) for _, row in split_rows(part, separator) if row] or [1])
    except ValueError:  # the reader will say what is wrong
        return 1


def _rows(text: bytes) -> int:
    """The lines that are not empty, and do not end within quotes."""
    values, rows, quotes = np.frombuffer(text, np.uint8), 0, 0
    for at in range(0, len(text), MB):
        block = values[at : at + MB]
        ends = np.flatnonzero(block == ord("\n"))
        marks = np.flatnonzero(block == ord('"')) if text.find(b'"', at, at + MB) >= 0 else ends[:0]
        before = values[at + ends - 1 - (values[at + ends - 1] == ord("\r"))]
        is_row = (before != ord("\n")) & ((quotes + marks.searchsorted(ends)) % 2 == 0)
        rows, quotes = rows + int(is_row.sum()), quotes + len(marks)
    return rows
