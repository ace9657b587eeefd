"""Sheets as a workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.results.writing.formatted_sheet import FormattedSheet
from aco_core.results.writing.sheet import Sheet
from aco_core.results.writing.xlsx_cells import Formatted, converter
from aco_core.tables.base_table import BaseTable
from aco_core.tables.layout import Part

_LONGEST_CELL, _MOST_ROWS, _MOST_COLUMNS = 32_767, 1_048_576, 16_384
_OUR_COLUMNS = 4
_MOST_CELLS_IN_MEMORY = 500_000
_BY_NUMBER = {
    # Excel shows these as the user's country writes dates, but only by their numbers.
    "mm-dd-yy": 14,
    "m/d/yy": 14,
    "m/d/yy h:mm": 22,
    # openpyxl misspells these, and saved runs hold its spelling.
    r'_("$"* #,##0.00_)_("$"* \(#,##0.00\)_("$"* "-"??_)_(@_)': 44,
    "mmss.0": 47,
}


class _Exact(float):
    """xlsxwriter would print 16 digits, and some floats need 17 to come back."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def may_fit(table: BaseTable) -> bool:
    """With a header and our columns. It is told without opening the table's file again."""
    rows, columns = table.frame.shape
    height = max(len(table.layout.parts) if table.layout else 0, rows + 1)
    return height <= _MOST_ROWS and columns + _OUR_COLUMNS <= _MOST_COLUMNS


def _check_fits(rows: int, columns: int) -> None:
    """xlsxwriter would leave the rest out without a word."""
    for count, most, noun in ((rows, _MOST_ROWS, "rows"), (columns, _MOST_COLUMNS, "columns")):
        if count > most:
            raise InputError(f"An Excel sheet holds {most:,} {noun}, and this takes more. Use CSV.")


def xlsx_bytes(sheets: Mapping[str, Sheet | FormattedSheet]) -> bytes:
    tables = [sheet for sheet in sheets.values() if isinstance(sheet, Sheet)]
    for sheet in tables:
        _check_fits(sheet.height + (not sheet.header), sheet.width + sheet.added.shape[1])
    content, first = io.BytesIO(), tables[0].grid
    # A large workbook goes row by row through a temporary file, and cannot have merged cells.
    small = first.height * len(first.columns) <= _MOST_CELLS_IN_MEMORY
    with Workbook(content, {"in_memory" if small else "constant_memory": True}) as workbook:

        @cache
        def look(spelling: str, bold: bool) -> Any:
            number_format = {"num_format": _number_format(spelling)} if spelling else {}
            return workbook.add_format(number_format | {"bold": bold}) if spelling or bold else None

        for title, one in sheets.items():
            if isinstance(one, Sheet):
                _write(workbook.add_worksheet(title), one, look, merging=small)
            else:
                one.write(workbook.add_worksheet(title), workbook.add_format)
    return content.getvalue()


def _number_format(spelling: str) -> str | int:
    built_in = re.fullmatch("built-in ([0-9]{1,3})", spelling)
    return int(built_in[1]) if built_in else _BY_NUMBER.get(spelling, spelling)


def _write(page: Any, sheet: Sheet, look: Any, merging: bool) -> None:
    header = sheet.header or [int(sheet.layout.body[0])]
    if header[-1] < 10:
        page.freeze_panes(header[-1] + 1, 0)
    names = sheet.layout.places | {name: sheet.width + at for at, name in enumerate(sheet.added)}
    for name, column in names.items():
        formats = sheet.grid.columns[column].formats if column < sheet.width else None
        spelling = "" if formats is None else formats[int(sheet.layout.body[0])].as_py()
        page.set_column(column, column, min(max(len(name) + 2, len(spelling) + 2, 11), 40))
    for line in sheet.layout.lines(Part.HIDDEN).tolist():
        page.set_row(sheet.layout.exported_line(line), options={"hidden": True})
    for top, left, bottom, right in sheet.grid.merges if merging else ():
        if (top, left) != (bottom, right) and (right < sheet.width or bottom < header[0]):
            page.merge_range(
                sheet.layout.exported_line(top), left, sheet.layout.exported_line(bottom), right, ""
            )
    for line, row in enumerate(sheet.rows(converter(sheet))):
        bold = line in header
        for column, cell in enumerate(row):
            value, spelling = cell if isinstance(cell, Formatted) else (cell, "")
            if isinstance(value, float):
                page.write_number(line, column, _Exact(value), look(spelling, bold))
            elif isinstance(value, bool):
                page.write_boolean(line, column, value, look(spelling, bold))
            elif len(value) > _LONGEST_CELL:
                name = next((name for name, at in names.items() if at == column), column + 1)
                raise InputError(
                    f"Line {line + 1} of {quoted(name)} holds more text than a workbook's cell "
                    "can. Use CSV."
                )
            elif value:
                page.write_string(line, column, value, look(spelling, bold))
