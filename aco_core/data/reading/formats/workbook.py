"""xlsx, xls and ods workbooks."""

from __future__ import annotations

import datetime
import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any

from aco_core import limits
from aco_core.data.grid import Grid, Merge, columns_of
from aco_core.data.reading.locating.sample import SAMPLE_ROWS
from aco_core.errors import InputError
from aco_core.phrases import names, quoted

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_BROKEN = "The workbook is broken or protected by a password. Open it and save it again."
_SECONDS = 120


def read_workbook(content: bytes, sheet: str | None) -> tuple[Grid, str, list[str]]:
    """Return the cells, the sheet read and the names of all sheets."""
    if content.startswith(b"PK"):
        _check_archive(content)
    answer = _ask_parser(content, sheet)
    if "sheet" not in answer:
        raise InputError(f"There is no sheet {quoted(sheet)}. Choose {names(answer['sheets'])}.")
    rows, (height, width) = answer["rows"], answer["shape"]
    limits.check_shape(0, width)
    if not rows:
        limits.check_shape(height, width)
        raise InputError(f"The sheet {quoted(answer['sheet'])} is empty.")
    grid = Grid(columns_of([list(map(_value, row)) for row in rows]))
    grid.merges = [Merge(*start, *end) for start, end in answer["merges"]]
    if sheet is None and len(answer["sheets"]) > 1:
        grid.notes.append(f"Read the sheet {quoted(answer['sheet'])} of {names(answer['sheets'])}.")
    return grid, answer["sheet"], answer["sheets"]


def _value(cell: Any) -> object:
    if not isinstance(cell, list):
        return cell
    kind, value = cell
    if kind == "timedelta":
        return datetime.timedelta(seconds=value)
    return (datetime.time if kind == "time" else datetime.datetime).fromisoformat(value)


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.namelist()
            limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
            if not any(name.startswith("xl/") or name == "content.xml" for name in members):
                raise InputError("The file is a zip archive, not a workbook. Unpack it first.")
            sheets = [name for name in members if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            for name in members:
                xml = archive.read(name)  # fails its checksum if the stated size was a lie
                if sheets == [name]:
                    limits.check_shape(_last_row(xml) - SAMPLE_ROWS, 0)
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise InputError(_BROKEN) from error


def _last_row(xml: bytes) -> int:
    """The row of the last filled cell, which is much quicker to find than to parse up to."""
    start = xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0))
    match = re.match(rb'<c r="[A-Z]+(\d{1,9})"', xml[start : start + 30])
    return int(match[1]) if match else 0


def _ask_parser(content: bytes, sheet: str | None) -> dict[str, Any]:
    request = json.dumps([sheet, limits.ROWS + SAMPLE_ROWS, limits.TABLE_CELLS])
    script = Path(__file__).with_name("sheet_process.py")
    try:
        # -P keeps the script's folder off the path, where our modules could hide Python's own.
        parser = subprocess.run(
            [sys.executable, "-P", script, request],
            input=content,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise InputError(f"The workbook took over {_SECONDS} s to read. Save it as CSV.") from error
    if re.search(rb"memory allocation|MemoryError|too large|exceed", parser.stderr):
        raise InputError(
            f"The sheet spans too many cells to read (the limit is {limits.ROWS:,} rows). "
            "Delete stray cells far from the table, or save it as CSV."
        )
    if parser.returncode:
        raise InputError(_BROKEN)
    answer: dict[str, Any] = json.loads(parser.stdout)
    return answer
