"""Recognises a file's format by its content and hands it to the right reader."""

from __future__ import annotations

import gzip
import io
import os
import zlib
from pathlib import Path
from typing import Any

import pandas as pd

from aco_core import limits
from aco_core.data.reading.formats import records
from aco_core.data.reading.formats.decoding import to_utf8
from aco_core.data.reading.formats.delimited import read_delimited
from aco_core.data.reading.formats.frames import read_frame
from aco_core.data.reading.formats.separators import name_of, separator_of
from aco_core.data.reading.formats.workbook import read_workbook
from aco_core.data.reading.parsing.columns import type_columns
from aco_core.data.table import Reading, Table
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes

READING_OPTIONS = ("name", *Reading._fields[1:])
DECIMALS = {".": ".", ",": ",", "point": ".", "comma": ","}
_WORKBOOK = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_NOT_TABLES = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\x00", b"RIFF"): "a picture or media",
    (b"%PDF-",): "a PDF document",
    (b"<!DOCTYPE", b"<!doctype", b"<html", b"<?xml"): "a web page or XML",
    (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x1f\x8b"): "an archive",
}


def read_table(
    source: Source,
    *,
    name: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: int | bool | None = None,
    sheet: str | int | None = None,
) -> Table:
    """Read a table from a path, bytes or a file object, guessing whatever is left as None.

    >>> read_table(b"a;b\\n1,5;2,5").frame.values.tolist()
    [[1.5, 2.5]]

    `header` is the header's row number counted from 1, 0 or False for none, or True for the first
    row of the table. `sheet` is a name, or a number from 1. `Table.reading` reports what was used.
    """
    if decimal is not None and decimal not in DECIMALS:
        raise InputError(f"The decimal mark must be point or comma; got {decimal!r:.40}.")
    if header is not None and not (isinstance(header, int) and 0 <= header <= limits.ROWS):
        raise InputError(f"The header must be a row number, or 0 for none; got {header!r:.40}.")
    given = {"encoding": encoding, "separator": separator, "decimal": decimal}
    overrides = given | {"header": header, "sheet": sheet}
    decimal = None if decimal is None else DECIMALS[decimal]
    name = name or _name_of(source)
    content = _unpacked(read_bytes(source, limits.FILE_BYTES))

    likely_decimal = "."
    sheets: list[str] = []
    if content.startswith(_WORKBOOK):
        wanted = None if sheet is None else str(sheet)
        grid, chosen, sheets, row = read_workbook(content, wanted, header)
        reading = Reading("workbook", header=row, sheet=chosen)
    elif content.startswith(b"PAR1") and b"\x00" in content:
        grid, reading = records.read_parquet(content), Reading("Parquet")
    else:
        text, used, notes = to_utf8(content, encoding)
        del content
        if not text or text.isspace():
            raise InputError("The file is empty.")
        if records.is_arff(text):
            grid, reading = records.read_arff(text), Reading("ARFF", used)
        elif records.is_json(text):
            grid, reading = records.read_json(text), Reading("JSON", used)
        else:
            mark = None if separator is None else separator_of(separator)
            grid, mark, row = read_delimited(text, mark, header, decimal)
            reading = Reading("text", used, name_of(mark), header=row)
            likely_decimal = "," if mark == ";" else "."
        grid.notes[:0] = notes

    typed = type_columns(grid, decimal, likely_decimal)
    table = Table(
        frame=pd.DataFrame(typed.columns, copy=False),
        notes=typed.notes,
        name=name,
        reading=reading._replace(decimal=typed.decimal),
        sheets=sheets,
        spelled=pd.DataFrame(typed.spelled),
        overrides={option: value for option, value in overrides.items() if value is not None},
    )
    if not table.numeric_columns and not _has_categories(table.frame):
        raise InputError(
            f"The table has no numeric column to cluster ({table.reading.describe()}). "
            "If it should have, set the separator, the decimal mark or the header row."
        )
    return table


def as_table(source: Source | Table | pd.DataFrame, **options: Any) -> Table:
    """`options` are those of `read_table`, so they go with a file only."""
    if not isinstance(source, Table | pd.DataFrame):
        return read_table(source, **options)
    if options:
        raise InputError(f"{next(iter(options))} says how to read a file, but this is a table.")
    return source if isinstance(source, Table) else read_frame(source)


def _has_categories(frame: pd.DataFrame) -> bool:
    """Text can be clustered if it repeats, as a survey's answers do."""
    return any(frame[name].dropna().duplicated().any() for name in frame)


def _name_of(source: Source) -> str:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return Path(path).name if isinstance(path, str | os.PathLike) else "table"


def _unpacked(content: bytes) -> bytes:
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.UNPACKED_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"The gzip file is broken or cut off: {error}.") from error
        limits.check_unpacked(len(content))
    for marks, kind in _NOT_TABLES.items():
        if content.startswith(marks):
            raise InputError(f"The file is {kind}, not a table. Save the data as CSV or xlsx.")
    return content
