"""xlsx, xls and ods workbooks."""

from __future__ import annotations

import datetime
import io
import zipfile
from base64 import b64decode
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core import limits
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.phrases import names, quoted
from aco_core.reading.formats.archives import (
    BROKEN_WORKBOOK,
    ZIP_ERRORS,
    is_workbook,
    open_member,
)
from aco_core.reading.formats.child import Answer, ask
from aco_core.reading.formats.child_jobs.sheet import is_our_export
from aco_core.reading.refusal import ReadingError
from aco_core.tables.cells import Cells, CellType
from aco_core.tables.grid import Grid, Merge

_FORMAT_SECONDS = 600
_XML_BYTES_A_CELL, _MEMORY_A_BYTE = 40, 5
_DAY_ZERO, _MARCH_1900 = datetime.datetime(1899, 12, 31), datetime.datetime(1900, 3, 1)


def read_workbook(content: bytes, sheet: str | None) -> tuple[Grid, str, list[str]]:
    """Return the cells, the sheet read and the names of all sheets."""
    size = _unpacked_size(content) if content.startswith(b"PK") else len(content)
    most = limits.in_force()
    limits.check_memory(size // _XML_BYTES_A_CELL * 2)  # the parser needs as much again
    memory = _MEMORY_A_BYTE * size
    answer = ask("sheet", content, sheet, most.rows, most.cells, memory=memory, convert=_as_cells)
    sheets = answer.messages[0] if answer.messages else []
    try:
        grid, chosen = _grid(answer, sheet, sheets)
    except InputError as error:
        raise ReadingError(str(error), sheets) from error
    return grid, chosen, sheets


def _as_cells(message: Any) -> Any:
    if not (isinstance(message, dict) and "columns" in message):
        return message
    return [
        Cells.of_numbers(np.frombuffer(b64decode(column)))
        if isinstance(column, str)
        else Cells.of(column)
        for column in message["columns"]
    ]


def _grid(answer: Answer, wanted: str | None, sheets: list[str]) -> tuple[Grid, str]:
    opened = [message for message in answer.messages if isinstance(message, str)]
    if answer.out_of_memory and opened:
        raise InputError(
            f"The sheet {quoted(opened[-1])} spans too many cells for the limit of memory. "
            "Delete stray cells far from the table, or pick another sheet."
        )
    if answer.failed:
        raise InputError(BROKEN_WORKBOOK)
    if not answer.messages[1:]:
        raise InputError(f"There is no sheet {quoted(wanted)}. Choose from {names(sheets)}.")
    found, *blocks = answer.messages[1 + len(opened) :]
    limits.check_shape(*found["shape"])
    if not blocks:
        raise InputError(f"The sheet {quoted(found['name'])} is empty.")
    columns = [Cells.joined(parts) for parts in zip(*blocks, strict=True)]
    grid = Grid(columns, merges=[Merge(*a, *b) for a, b in found["merges"]])
    for at, cells in enumerate(grid.columns):
        if _runs_past_a_day(cells):
            grid.columns[at] = Cells.of(
                list(map(_as_duration, cells.shown(), cells.all_numbers, cells.all_types))
            )
    grid.hidden = found["hidden"] or []
    if found["hidden"] is None:
        grid.notes.append("Could not tell whether the sheet hides rows, so all were read.")
    if wanted is None and not found["alone"]:
        others = [name for name in sheets if name != found["name"]]
        why = "" if is_our_export(sheets) else ", the visible one with the most numbers"
        grid.notes.append(
            f"Read the sheet {quoted(found['name'])}{why}. The workbook also has {names(others)}."
        )
    return grid, found["name"]


def _runs_past_a_day(cells: Cells) -> bool:
    """In a format such as h:mm, 6 hours come as a time of day, and 30 as a date in 1900."""
    if cells.types is None or not (cells.types == CellType.TIME).any():
        return False
    latest = pc.max(cells.text.filter(cells.types == CellType.DATE)).as_py() or ""
    return "1900-01-01" < latest < "1901"  # 24:00 alone may be the end of a day


def _as_duration(text: str, number: float, kind: int) -> object:
    if kind == CellType.DURATION:
        return datetime.timedelta(seconds=number)
    if kind not in (CellType.TIME, CellType.DATE):
        return text if np.isnan(number) else number
    day = f"{_DAY_ZERO.date()} " if kind == CellType.TIME else ""
    cell = datetime.datetime.fromisoformat(day + text)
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


def _unpacked_size(content: bytes) -> int:
    most = limits.in_force().workbook_bytes
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_unpacked(size := sum(one.file_size for one in archive.infolist()), most)
            if not is_workbook(archive):
                raise InputError("The zip archive holds another one. Unpack it first.")
            for name in archive.namelist():
                with open_member(archive, name, most) as member:
                    while member.read(limits.MB):  # fails its checksum if its size was a lie
                        give_way()
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise InputError(BROKEN_WORKBOOK) from error
    return size
