"""Recognises a file's format by its content, and opens it as a grid."""

from __future__ import annotations

import gzip
import io
import zlib

from aco_core import limits
from aco_core.data.grid import Grid
from aco_core.data.reading.formats.arff import is_arff, read_arff
from aco_core.data.reading.formats.decoding import to_utf8
from aco_core.data.reading.formats.delimited import read_delimited
from aco_core.data.reading.formats.json_tables import is_json, read_json
from aco_core.data.reading.formats.npy import read_npy
from aco_core.data.reading.formats.parquet import read_parquet
from aco_core.data.reading.formats.separators import name_of, separator_of
from aco_core.data.reading.formats.tsplib import is_tsplib, read_tsplib
from aco_core.data.reading.formats.workbook import read_workbook
from aco_core.data.reading.options import Options
from aco_core.data.table import Reading
from aco_core.errors import InputError

_WORKBOOK = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_NOT_TABLES = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\x00", b"RIFF"): "a picture or media",
    (b"%PDF-",): "a PDF document",
    (b"<!DOCTYPE", b"<!doctype", b"<html", b"<?xml"): "a web page or XML",
    (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x1f\x8b"): "an archive",
}


def open_file(content: bytes, options: Options) -> tuple[Grid, Reading, list[str]]:
    content = _unpacked(content)
    if content.startswith(_WORKBOOK):
        grid, chosen, sheets = read_workbook(content, options.sheet)
        return grid, Reading("workbook", sheet=chosen), sheets
    if content.startswith(b"PAR1") and b"\x00" in content:
        return read_parquet(content), Reading("Parquet"), []
    if content.startswith(b"\x93NUMPY"):
        return read_npy(content), Reading("a NumPy array"), []
    text, used, notes = to_utf8(content, options.encoding)
    if not text or text.isspace():
        raise InputError("The file is empty.")
    if is_arff(text):
        grid, reading = read_arff(text), Reading("ARFF", used)
    elif is_tsplib(text):
        grid, reading = read_tsplib(text), Reading("TSPLIB", used)
    elif is_json(text):
        grid, reading = read_json(text, options.orient), Reading("JSON", used)
    else:
        mark = None if options.separator is None else separator_of(options.separator)
        early = "" if "text" in options.types.values() else options.decimal or ".,"
        grid = read_delimited(text, mark, early)
        reading = Reading("text", used, name_of(grid.separator or ""))
    grid.notes[:0] = notes
    return grid, reading, []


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
