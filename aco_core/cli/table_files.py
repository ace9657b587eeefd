"""A table in the format that its file's ending names."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from aco_core.results.writing.as_text import text_bytes
from aco_core.results.writing.as_xlsx import xlsx_bytes
from aco_core.results.writing.sheet import Sheet

_WITH_TABS = (".tsv", ".tab")


def frame_for(path: Path, frame: pd.DataFrame, title: str) -> bytes:
    """`title` names the sheet of a workbook."""
    ending, sheet = path.suffix.lower(), Sheet.of(frame)
    if ending == ".xlsx":
        return xlsx_bytes({title: sheet})
    return text_bytes(sheet, "\t" if ending in _WITH_TABS else ",")


def export_for(path: Path, export: Callable[[bool], bytes], separator: str) -> bytes:
    """`export` is told whether to make a workbook, and otherwise uses `separator`."""
    ending = path.suffix.lower()
    content = export(ending == ".xlsx")
    return _with_tabs(content, separator) if ending in _WITH_TABS and separator != "\t" else content


def _with_tabs(content: bytes, separator: str) -> bytes:
    csv.field_size_limit(2**31 - 1)  # the default would refuse a long cell
    rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=separator)
    text = io.StringIO()
    csv.writer(text, csv.excel_tab).writerows(rows)
    return text.getvalue().encode("utf-8-sig")
