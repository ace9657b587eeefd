"""Frames as CSV and xlsx in which text stays text."""

from __future__ import annotations

import io

import pandas as pd

from aco_core.errors import InputError

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_LONGEST_CELL = 32_767


def _defused(cell: object) -> object:
    """CSV has no types: only a leading apostrophe keeps a spreadsheet from running "=…"."""
    risky = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_START) and len(cell) > 1
    return f"'{cell}" if risky else cell


def csv_bytes(frame: pd.DataFrame, decimal: str = ".") -> bytes:
    """UTF-8 with the mark that Excel needs; with semicolons if the decimal mark is a comma."""

    def spelled(cell: object) -> object:
        if isinstance(cell, float) and cell == cell:
            return repr(float(cell)).removesuffix(".0").replace(".", decimal)
        return _defused(cell)

    safe = frame.copy()
    for name in frame.columns:
        if frame[name].dtype.kind not in "iuf":
            safe[name] = frame[name].astype(object).map(spelled)
    text = safe.to_csv(
        index=False,
        header=[str(_defused(name)) for name in frame.columns],
        sep=";" if decimal == "," else ",",
        decimal=decimal,
        lineterminator="\r\n",
    )
    return text.encode("utf-8-sig")


def xlsx_bytes(sheets: dict[str, pd.DataFrame]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for title, frame in sheets.items():
            sheet = workbook.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for column, name in enumerate(frame.columns):
                sheet.write_string(0, column, name, bold)
                sheet.set_column(column, column, min(max(len(name) + 2, 11), 40))
            for row, cells in enumerate(frame.itertuples(index=False, name=None), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        if len(cell) > _LONGEST_CELL:
                            raise InputError(f"Row {row} has a text too long for xlsx. Use CSV.")
                        sheet.write_string(row, column, cell)
                    elif cell is not pd.NA and cell is not None and cell == cell:
                        sheet.write_number(row, column, cell)
    return content.getvalue()
