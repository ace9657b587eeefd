"""The quick way to split text whose rows all have the same length: Arrow's parser."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
from pyarrow import csv

from aco_core.limits import MB
from aco_core.reading.locating.sample import usual_width
from aco_core.tables.cells import Cells, blanks
from aco_core.tables.grid import Row


def count_byte(text: bytes, byte: str) -> int:
    """Like bytes.count, at several times its speed."""
    values = np.frombuffer(text, np.uint8)
    blocks = range(0, len(text), MB)
    return sum(int(np.count_nonzero(values[at : at + MB] == ord(byte))) for at in blocks)


def split_regular(
    text: bytes, start: int, end: int, separator: str, sample: list[Row], marks: str, quoted: bool
) -> list[list[Cells]] | None:
    """Blocks of the rows between two offsets, or None if they need more care. Columns that are
    plainly numbers in `sample`, with one of the decimal `marks`, are parsed straight away."""
    width = usual_width([len(row) for row in sample])
    if width < 2:
        return None
    columns = list(zip(*(row for row in sample if len(row) == width), strict=True))
    fractions = {mark: _fraction_columns(columns, mark, separator) for mark in marks}
    mark = max(marks, key=lambda mark: len(fractions[mark]), default=".")
    whole = _whole_columns(columns) if marks else set()
    if whole and _has_leading_zeros(text, separator):
        whole = set()  # a code such as 0001 must keep its spelling
    numbers = dict.fromkeys(whole, pa.int32()) | dict.fromkeys(
        fractions.get(mark, ()), pa.float64()
    )
    names = [str(column) for column in range(width)]
    for typed in [numbers, {}] if numbers else [{}]:
        types = {name: typed.get(column, pa.string()) for column, name in enumerate(names)}
        try:
            table = csv.read_csv(
                pa.BufferReader(pa.py_buffer(text)[start:end]),
                csv.ReadOptions(column_names=names, block_size=2 * MB),
                csv.ParseOptions(
                    delimiter=separator, newlines_in_values=quoted, ignore_empty_lines=False
                ),
                csv.ConvertOptions(column_types=types, null_values=[""], decimal_point=mark),
            )
        except pa.ArrowException:
            continue
        return [_block(batch, mark) for batch in table.to_batches()]
    return None


def _block(batch: pa.RecordBatch, mark: str) -> list[Cells]:
    empty = blanks(batch.num_rows)
    return [
        Cells(column)
        if pa.types.is_string(column.type)
        else Cells(
            empty,
            column.to_numpy(zero_copy_only=False),
            decimal=mark if pa.types.is_floating(column.type) else None,
        )
        for column in batch.columns
    ]


def _fraction_columns(columns: list[tuple[str, ...]], mark: str, separator: str) -> set[int]:
    """Where the cells are bare numbers, and this mark cannot be grouping their thousands."""
    bare = re.compile(rf"(-?[0-9]+([{mark}][0-9]+)?([eE][-+]?[0-9]+)?\n|\n)*")
    telling = re.compile(rf"(?m)^-?(0[{mark}]|[0-9]+[{mark}]([0-9]{{1,2}}|[0-9]{{4,}})\b)")
    found = set()
    for index, cells in enumerate(columns):
        text = "\n".join(cells) + "\n"
        # Between commas, a point that every cell has is a decimal point.
        pointed = separator == "," and mark == "." and text.count(".") == len(cells)
        if bare.fullmatch(text) and (pointed or telling.search(text)):
            found.add(index)
    return found


def _whole_columns(columns: list[tuple[str, ...]]) -> set[int]:
    whole = re.compile(r"(-?[0-9]{1,9} )+")
    return {index for index, cells in enumerate(columns) if whole.fullmatch(" ".join(cells) + " ")}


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
