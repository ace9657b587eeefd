"""Recognises a file's format by its content, and opens it as a grid."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.reading.formats.archives import is_zip, unpack
from aco_core.reading.formats.arff import is_arff, read_arff
from aco_core.reading.formats.decoding import to_utf8
from aco_core.reading.formats.delimited import read_delimited
from aco_core.reading.formats.json_tables import is_json, read_json
from aco_core.reading.formats.npy import read_npy
from aco_core.reading.formats.parquet import read_parquet
from aco_core.reading.formats.statistics import read_variables, statistics_program
from aco_core.reading.formats.tsplib import is_tsplib, read_tsplib
from aco_core.reading.formats.workbook import add_number_formats, read_workbook
from aco_core.reading.options import Options
from aco_core.reading.refusal import ReadingError
from aco_core.reading.separator_names import name_of, separator_of
from aco_core.tables.base_table import Reading
from aco_core.tables.grid import Grid

_NOT_TABLES = {
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\x00", b"RIFF"): "a picture or media",
    (b"%PDF-",): "a PDF document",
    (b"<!DOCTYPE", b"<!doctype", b"<html", b"<?xml"): "a web page or XML",
    (b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!", b"\x1f\x8b"): "an archive",
}


class Opened(NamedTuple):
    grid: Grid
    reading: Reading
    sheets: tuple[str, ...] = ()


def open_file(content: bytes, options: Options, whole: bool = False) -> Opened:
    """`whole` spends the time to keep all that an export gives back."""
    content, member, members = unpack(content, options.sheet)
    try:
        opened = _open(content, replace(options, sheet=None) if members else options, whole)
    except InputError as error:
        if members:
            raise ReadingError(f"{quoted(member)}: {error}", members) from error
        raise
    if member:
        opened.grid.notes.insert(0, f"Read {quoted(member)} from the zip archive.")
    if members:
        return Opened(opened.grid, opened.reading._replace(sheet=member), members)
    return opened


def _open(content: bytes, options: Options, whole: bool) -> Opened:
    for marks, kind in _NOT_TABLES.items():
        if content.startswith(marks):
            raise InputError(f"The file is {kind}, not a table. Save the data as CSV or xlsx.")
    if is_zip(content) or content.startswith(b"\xd0\xcf\x11\xe0"):
        grid, chosen, sheets = read_workbook(content, options.sheet)
        if whole:
            add_number_formats(grid, content, chosen)
        return Opened(grid, Reading("workbook", sheet=chosen), tuple(sheets))
    if content.startswith(b"PAR1") and b"\x00" in content:
        return Opened(read_parquet(content), Reading("Parquet"))
    if content.startswith(b"\x93NUMPY"):
        return Opened(read_npy(content), Reading("a NumPy array"))
    if program := statistics_program(content):
        grid, encoding = read_variables(content, program, options.encoding, options.types)
        return Opened(grid, Reading(program, encoding))
    return _open_text(content, options, whole)


def _open_text(content: bytes, options: Options, whole: bool) -> Opened:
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
        spelling_matters = whole or "text" in options.types.values()
        grid = read_delimited(text, mark, "" if spelling_matters else options.decimal or ".,")
        reading = Reading("text", used, name_of(grid.separator or ""))
    grid.notes[:0] = notes
    return Opened(grid, reading)
