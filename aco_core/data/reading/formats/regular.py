"""The quick way to split text whose rows all have the same length: Arrow's parser."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
from pyarrow import csv

from aco_core.data.cells import Cells
from aco_core.data.reading.grid import Grid
from aco_core.data.reading.locating.header import Row
from aco_core.limits import MB
from aco_core.phrases import counted


def count_byte(text: bytes, byte: str, start: int = 0) -> int:
    """Like bytes.count, at several times its speed."""
    values = np.frombuffer(text, np.uint8)
    blocks = range(start, len(text), MB)
    return sum(int(np.count_nonzero(values[at : at + MB] == ord(byte))) for at in blocks)


def split_regular(
    text: bytes, start: int, separator: str, sample: list[Row], width: int, marks: str
) -> Grid | None:
    """The rows from byte `start` on, or None if they need more care. `marks` are the decimal
    marks allowed: columns that are plainly numbers are parsed as such straight away."""
    quotes = count_byte(text, '"', start) if b'"' in text else 0
    remarks = b"#" in text and (text.startswith(b"#", start) or text.find(b"\n#", start) >= 0)
    padded_quotes = quotes and text.find(separator.encode() + b' "', start) >= 0
    if separator in ("", " ") or width < 2 or remarks or padded_quotes or quotes % 2:
        return None
    fractions = {mark: _fraction_columns(sample, width, mark) for mark in marks}
    mark = max(marks, key=lambda mark: len(fractions[mark]))
    whole = _whole_columns(sample, width)
    if whole and _has_leading_zeros(text, separator):
        whole = set()  # a code such as 0001 must keep its spelling
    numbers = dict.fromkeys(whole, pa.int32()) | dict.fromkeys(fractions[mark], pa.float64())
    names = [str(column) for column in range(width)]
    for typed in [numbers, {}] if numbers else [{}]:
        types = {name: typed.get(column, pa.string()) for column, name in enumerate(names)}
        try:
            table = csv.read_csv(
                pa.BufferReader(pa.py_buffer(text)[start:]),
                csv.ReadOptions(column_names=names, block_size=4 * MB),
                csv.ParseOptions(delimiter=separator, newlines_in_values=bool(quotes)),
                csv.ConvertOptions(column_types=types, null_values=[""], decimal_point=mark),
            )
        except pa.ArrowException:
            continue
        grid = Grid([], [_cells(column.combine_chunks()) for column in table.columns])
        grid.decimal = mark if typed and fractions[mark] else None
        lines = count_byte(text, "\n", start) + (not text.endswith(b"\n"))
        last = text[-1000:]
        blank = lines - table.num_rows - max(len(last) - len(last.rstrip(b"\n")) - 1, 0)
        if blank > 0 and not quotes:
            grid.notes.append(f"Skipped {counted(blank, 'blank line')}.")
        return grid
    return None


def _cells(column: pa.Array) -> Cells:
    if pa.types.is_string(column.type):
        return Cells(column)
    return Cells.of_numbers(column.to_numpy(zero_copy_only=False))


def _fraction_columns(sample: list[Row], width: int, mark: str) -> set[int]:
    """Where some cell has this decimal mark and cannot be a number with grouped thousands."""
    fraction = re.compile(rf"-?(0[{mark}][0-9]+|[0-9]+[{mark}]([0-9]{{1,2}}|[0-9]{{4,}}))")
    return {
        column
        for column in range(width)
        if any(column < len(row) and fraction.fullmatch(row[column]) for row in sample)
    }


def _whole_columns(sample: list[Row], width: int) -> set[int]:
    rows = [row for row in sample if len(row) == width]
    columns = enumerate(zip(*rows, strict=True))
    return {
        index
        for index, cells in columns
        if re.fullmatch(r"(-?[0-9]{1,9} )+", " ".join(cells) + " ")
    }


def _has_leading_zeros(text: bytes, separator: str) -> bool:
    """Whether any cell starts with a zero that is followed by a digit or a letter."""
    values = np.frombuffer(text, np.uint8)
    for at in range(0, len(text), MB):
        block = values[at : at + MB + 2]
        starts = (block[:-2] == ord(separator)) | (
            block[:-2] <= ord('"')
        )  # or a line, space, quote
        following = block[2:][starts & (block[1:-1] == ord("0"))]
        if ((following >= ord("0")) & (following != ord(separator))).any():
            return True
    return text[:1] == b"0" and text[1:2].isdigit()
