"""A sheet as separated text: UTF-8, with the mark that Excel needs."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa

from aco_core.arrays import Indices
from aco_core.reading.parsing.durations import are_times_of_day
from aco_core.reading.parsing.formulas import defused
from aco_core.results.writing.sheet import Sheet
from aco_core.tables.cells import Cells, CellType

_PIECE_CELLS = 200_000


def csv_bytes(frame: pd.DataFrame) -> bytes:
    return text_bytes(Sheet.of(frame), ",")


def text_bytes(sheet: Sheet, separator: str) -> bytes:
    return b"".join(text_pieces(sheet, separator))


def text_pieces(sheet: Sheet, separator: str) -> Iterator[bytes]:
    clocklike = _clocklike_durations(sheet)

    def convert(cells: Cells, column: int | None, _: Indices) -> list[str]:
        texts = cells.shown()
        for at, spelling in enumerate(cells.formats.to_pylist() if cells.formats else ()):
            if spelling and not spelling.strip("0") and texts[at].isdecimal():
                texts[at] = texts[at].zfill(len(spelling))  # a postcode stored as a number
        for row in np.flatnonzero(~np.isnan(cells.all_numbers)) if sheet.decimal != "." else ():
            texts[row] = texts[row].replace(".", sheet.decimal)
        for row in (
            np.flatnonzero(cells.all_types == CellType.DURATION) if column in clocklike else ()
        ):
            texts[row] = f"0 days {texts[row]}"
        return defused(pa.array(texts, pa.string())).to_pylist() if len(cells.text_rows) else texts

    margin = 0
    if sheet.grid.lengths is None:
        margin = next(at for at, cells in enumerate(sheet.grid.columns) if cells.any_filled())
    rows = (row[margin:] for row in sheet.rows(convert))
    yield codecs.BOM_UTF8
    while piece := _lines(islice(rows, _PIECE_CELLS // sheet.width + 1), separator):
        yield piece


def _lines(rows: Iterator[list[str]], separator: str) -> bytes:
    text = io.StringIO()
    if separator == " ":
        text.writelines(" ".join(map(_as_word, row)) + "\r\n" for row in rows)
    else:
        csv.writer(text, delimiter=separator, lineterminator="\r\n").writerows(rows)
    return text.getvalue().encode()


def _as_word(cell: str) -> str:
    return cell if re.fullmatch(r'[^\s"]\S*', cell) else '"' + cell.replace('"', '""') + '"'


def _clocklike_durations(sheet: Sheet) -> set[int]:
    """The columns of typed durations that would read back as times of day."""
    columns = {name: (at, sheet.grid.columns[at]) for name, at in sheet.layout.places.items()}
    return {
        at
        for name, (at, cells) in columns.items()
        if (cells.all_types == CellType.DURATION).any() and are_times_of_day(name, cells.text)
    }
