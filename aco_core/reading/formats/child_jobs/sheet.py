"""One sheet of a workbook."""

import base64
import io
import re
import runpy
from array import array
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

_NUMBER = re.compile(r"\W{0,3}[0-9][0-9.,' ]*\W{0,2}")
_BLOCK_CELLS = 200_000
_WORD_WEIGHT = 0.02
"""A survey of words outweighs a cover sheet with a year on it."""


def numbers_in(sheet: Any) -> float:
    """Estimated from its first rows."""
    rows = sheet.to_python(nrows=500)
    cells = [cell for row in rows for cell in row if cell != ""]
    numbers = sum(not isinstance(cell, str) or bool(_NUMBER.fullmatch(cell)) for cell in cells)
    return (numbers + _WORD_WEIGHT * len(cells)) * sheet.height / max(len(rows), 1)


def is_our_export(names: list[str]) -> bool:
    """Its later sheets only sum up the first, though they may have more numbers."""
    return names[0] == "clusters" and ("centroids" in names[:2] or "then and now" in names[:3])


def hidden_in(file: io.BytesIO, sheet: int, height: int) -> list[int] | None:
    """None if the workbook is so odd that only the quick parser can open it."""
    find = runpy.run_path(str(Path(__file__).with_name("hidden_rows.py")))["hidden_rows"]
    try:
        return list(find(file, sheet, height))
    except Exception:
        return None


def run(file: io.BytesIO, wanted: str | None, most_rows: int, most_cells: int) -> Iterator[Any]:
    """Yields all names, each name before it opens that sheet, then what is known of the sheet,
    and at last its cells: a block of rows at a time, column by column."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(file)
    names = workbook.sheet_names
    yield names
    if wanted is None:
        sheets = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        candidates = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or names
        candidates = names[:1] if is_our_export(names) else candidates
    elif wanted in names:
        candidates = [wanted]
    elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        candidates = [names[int(wanted) - 1]]
    else:
        return
    best: Any = None
    most, rivals = -1.0, 0
    for name in candidates:
        yield name
        opened = workbook.get_sheet_by_name(name)
        count = numbers_in(opened) if candidates[1:] else 1
        rivals += count > 0
        best, most = (opened, count) if count > most else (best, most)
    height, width = (best.end[0] + 1, best.end[1] + 1) if best.end else (0, 0)
    fits = 0 < height <= most_rows and height * width <= most_cells
    yield (
        {
            "name": best.name,
            "shape": [height, width],
            "hidden": hidden_in(file, names.index(best.name), height) if fits else [],
            "merges": best.merged_cell_ranges or [],
            "alone": rivals <= 1 and candidates == names,
        }
    )
    if not fits:
        return
    rows, margin = best.iter_rows(), best.start[1]
    while block := list(islice(rows, max(_BLOCK_CELLS // width, 1))):
        columns = [("",) * len(block)] * margin + list(zip(*block, strict=True))
        yield {"columns": list(map(_packed, columns))}


def _packed(cells: tuple[Any, ...]) -> Any:
    """Plain numbers go as bytes, which is ten times as quick as spelling them."""
    if set(map(type, cells)) != {float}:
        return cells
    return base64.b64encode(array("d", cells)).decode()
