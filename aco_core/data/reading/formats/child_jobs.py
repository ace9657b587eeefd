"""The script that `child.ask` runs: a file on standard input, lines of JSON on standard output.

It imports nothing of ours, and so starts quickly.
"""

import contextlib
import datetime
import io
import json
import re
import sys
from typing import Any

_NUMBER = re.compile(r"\W{0,3}[0-9][0-9.,' ]*\W{0,2}")
_WORD_WEIGHT = 0.02
"""A survey of words outweighs a cover sheet with a year on it."""


def say(message: object) -> None:
    def dated(cell: datetime.date | datetime.time | datetime.timedelta) -> dict[str, Any]:
        if isinstance(cell, datetime.timedelta):
            return {"timedelta": cell.total_seconds()}
        return {type(cell).__name__: cell.isoformat()}

    print(json.dumps(message, default=dated), flush=True)


def numbers_in(sheet: Any) -> float:
    """Estimated from its first rows."""
    rows = sheet.to_python(nrows=500)
    cells = [cell for row in rows for cell in row if cell != ""]
    numbers = sum(not isinstance(cell, str) or bool(_NUMBER.fullmatch(cell)) for cell in cells)
    return (numbers + _WORD_WEIGHT * len(cells)) * sheet.height / max(len(rows), 1)


def sheet(file: io.BytesIO, wanted: str | None, most_rows: int, most_cells: int) -> None:
    """Says all names, each name before it opens that sheet, and at last the sheet."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(file)
    names = workbook.sheet_names
    say(names)
    if wanted is None:
        sheets = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        candidates = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or names
        candidates = names[:1] if names == ["clusters", "centroids"] else candidates  # our export
    elif wanted in names:
        candidates = [wanted]
    elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        candidates = [names[int(wanted) - 1]]
    else:
        return
    best: Any = None
    most, rivals = -1.0, 0
    for name in candidates:
        say(name)
        opened = workbook.get_sheet_by_name(name)
        count = numbers_in(opened) if candidates[1:] else 1
        rivals += count > 0
        best, most = (opened, count) if count > most else (best, most)
    height, width = (best.end[0] + 1, best.end[1] + 1) if best.end else (0, 0)
    fits = 0 < height <= most_rows and height * width <= most_cells
    say(
        {
            "name": best.name,
            "shape": [height, width],
            "rows": best.to_python(skip_empty_area=False) if fits else [],
            "merges": best.merged_cell_ranges or [],
            "alone": rivals <= 1 and candidates == names,
        }
    )


def variables(file: io.BytesIO, ending: str, most_rows: int, most_cells: int) -> None:
    """Says the shape of an SPSS or Stata file, and then each variable."""
    import pyreadstat

    read: Any = pyreadstat.read_sav if ending == "sav" else pyreadstat.read_dta
    options: dict[str, Any] = {"output_format": "dict", "user_missing": True}
    try:
        about = read(file, metadataonly=True, **options)[1]
    except (pyreadstat.ReadstatError, UnicodeError):  # text that is not in the declared encoding
        options["encoding"] = "latin1"
        file.seek(0)
        about = read(file, metadataonly=True, **options)[1]
    rows, width = max(about.number_rows or 0, 0), len(about.column_names)
    say([rows, width])
    if rows > most_rows or rows * width > most_cells:
        return
    file.seek(0)
    columns, about = read(
        file, row_limit=rows or min(most_rows, most_cells // width) + 1, **options
    )
    for name, values in columns.items():
        say(
            {
                "name": name,
                "values": values,
                "labels": list(about.variable_value_labels.get(name, {}).items()),
                "ranges": [[r["lo"], r["hi"]] for r in about.missing_ranges.get(name, [])],
                "tags": about.missing_user_values.get(name, []),
                "measure": about.variable_measure.get(name),
                "single": about.readstat_variable_types.get(name) == "float",
            }
        )


if __name__ == "__main__":
    memory, job, *arguments = json.loads(sys.argv[1])
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    globals()[job](io.BytesIO(sys.stdin.buffer.read()), *arguments)
