"""xlsx, xls and ods workbooks."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.reading.formats.archives import (
    BROKEN_WORKBOOK,
    ZIP_ERRORS,
    is_workbook,
    read_member,
)
from aco_core.reading.formats.child import Answer, ask
from aco_core.reading.locating.sample import SAMPLE_ROWS
from aco_core.reading.refusal import ReadingError
from aco_core.tables.cells import Cells, CellType
from aco_core.tables.grid import Grid, Merge, columns_of

_FORMAT_SECONDS = 600
_DAY_ZERO, _MARCH_1900 = datetime.datetime(1899, 12, 31), datetime.datetime(1900, 3, 1)


def read_workbook(content: bytes, sheet: str | None) -> tuple[Grid, str, list[str]]:
    """Return the cells, the sheet read and the names of all sheets."""
    if content.startswith(b"PK"):
        _check_archive(content)
    answer = ask("sheet", content, sheet, limits.ROWS + SAMPLE_ROWS, limits.TABLE_CELLS)
    sheets = answer.messages[0] if answer.messages else []
    try:
        grid, chosen = _grid(answer, sheet, sheets)
    except InputError as error:
        raise ReadingError(str(error), sheets) from error
    return grid, chosen, sheets


def _grid(answer: Answer, wanted: str | None, sheets: list[str]) -> tuple[Grid, str]:
    if answer.out_of_memory and answer.messages[1:]:
        raise InputError(
            f"The sheet {quoted(answer.messages[-1])} spans too many cells to read (the limit is "
            f"{limits.ROWS:,} rows). Delete stray cells far from the table, or pick another sheet."
        )
    if answer.failed:
        raise InputError(BROKEN_WORKBOOK)
    if not answer.messages[1:]:
        raise InputError(f"There is no sheet {quoted(wanted)}. Choose from {names(sheets)}.")
    found = answer.messages[-1]
    limits.check_shape(0 if found["rows"] else found["shape"][0], found["shape"][1])
    if not found["rows"]:
        raise InputError(f"The sheet {quoted(found['name'])} is empty.")
    grid = Grid(columns_of(found["rows"]), merges=[Merge(*a, *b) for a, b in found["merges"]])
    for at, cells in enumerate(grid.columns):
        if _runs_past_a_day(cells):
            grid.columns[at] = Cells.of([_as_duration(row[at]) for row in found["rows"]])
    grid.hidden = found["hidden"] or []
    if found["hidden"] is None:
        grid.notes.append("Could not tell whether the sheet hides rows, so all were read.")
    if wanted is None and not found["alone"]:
        others = [name for name in sheets if name != found["name"]]
        grid.notes.append(
            f"Read the sheet {quoted(found['name'])}, the visible one with the most numbers. "
            f"The workbook also has {names(others)}."
        )
    return grid, found["name"]


def _runs_past_a_day(cells: Cells) -> bool:
    """In a format such as h:mm, 6 hours come as a time of day, and 30 as a date in 1900."""
    if cells.types is None or not (cells.types == CellType.TIME).any():
        return False
    latest = pc.max(cells.text.filter(cells.types == CellType.DATE)).as_py() or ""
    return "1900-01-01" < latest < "1901"  # 24:00 alone may be the end of a day


def _as_duration(cell: object) -> object:
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(_DAY_ZERO, cell)
    if not isinstance(cell, datetime.datetime):
        return cell
    return cell - _DAY_ZERO + datetime.timedelta(days=cell >= _MARCH_1900)  # Excel's leap day


def add_number_formats(grid: Grid, content: bytes, sheet: str) -> None:
    """And the text of errors. A workbook that only the quick parser can open goes without."""
    height, width = grid.height, len(grid.columns)
    answer = ask("number_formats", content, sheet, height, width, seconds=_FORMAT_SECONDS)
    if answer.failed or not answer.messages:
        return
    lengths = [length for length, _ in answer.messages]
    runs = np.repeat(np.arange(len(lengths) + 1), [*lengths, height])[:height]
    for at, cells in enumerate(grid.columns):
        found = [row[at] if at < len(row) else ("", "") for _, row in answer.messages]
        spellings, errors = zip(*found, ("", ""), strict=True)
        formats = pa.array(["" if text.lower() == "general" else text for text in spellings])
        text = cells.text
        if any(errors):
            text = pc.if_else(
                np.array([*map(bool, errors)])[runs], pa.array(errors).take(runs), text
            )
        grid.columns[at] = replace(cells, text=text, formats=formats.take(runs))


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.namelist()
            limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
            if not is_workbook(archive):
                raise InputError("The zip archive holds another one. Unpack it first.")
            sheets = [name for name in members if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
            for name in members:
                xml = read_member(archive, name)  # fails its checksum if the stated size was a lie
                if sheets == [name]:
                    limits.check_shape(_last_row(xml) - SAMPLE_ROWS, 0)
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise InputError(BROKEN_WORKBOOK) from error


def _last_row(xml: bytes) -> int:
    """The row of the last filled cell, which is much quicker to find than to parse up to."""
    start = xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0))
    match = re.match(rb'<c r="[A-Z]+(\d{1,9})"', xml[start : start + 30])
    return int(match[1]) if match else 0
