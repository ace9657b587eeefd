"""Prints one sheet of the workbook on standard input as JSON. Run as a script, by `workbook`.

The parser allocates the whole rectangle that a sheet spans and aborts if it cannot, so two far
apart cells, or a damaged file, would take the server down if it ran there.
"""

import contextlib
import datetime
import io
import json
import sys
from typing import Any

MEMORY_BYTES = 1500 * 2**20


def dated(cell: datetime.date | datetime.time | datetime.timedelta) -> list[Any]:
    """What JSON has no type for, as a list that names the type."""
    if isinstance(cell, datetime.timedelta):
        return ["timedelta", cell.total_seconds()]
    return [type(cell).__name__, cell.isoformat()]


def holds_a_table(sheet: Any) -> bool:
    rows = sheet.to_python(nrows=100)
    return sum(any(isinstance(cell, int | float) for cell in row) for row in rows) > 1


def read_sheet(wanted: str | None, most_rows: int, most_cells: int) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    names = workbook.sheet_names
    if wanted is None:
        sheets = map(workbook.get_sheet_by_name, names)
        sheet = next(filter(holds_a_table, sheets), None) or workbook.get_sheet_by_index(0)
    elif wanted in names:
        sheet = workbook.get_sheet_by_name(wanted)
    elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        sheet = workbook.get_sheet_by_index(int(wanted) - 1)
    else:
        return {"sheets": names}
    height, width = (sheet.end[0] + 1, sheet.end[1] + 1) if sheet.end else (0, 0)
    fits = height <= most_rows and height * width <= most_cells
    rows = sheet.to_python(skip_empty_area=False) if fits and height else []
    return {
        "sheets": names,
        "sheet": sheet.name,
        "shape": [height, width],
        "rows": rows,
        "merges": sheet.merged_cell_ranges or [],
    }


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    sys.stdout.write(json.dumps(read_sheet(*json.loads(sys.argv[1])), default=dated))
