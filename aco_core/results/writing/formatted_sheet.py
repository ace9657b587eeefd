"""A sheet of our own that is made for reading, with colours and number formats."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple


class Cell(NamedTuple):
    value: str | float = ""
    spelling: str = ""
    fill: str = ""
    is_heading: bool = False


class FormattedSheet(NamedTuple):
    rows: list[list[Cell]]
    widths: list[int]
    frozen: tuple[int, int]
    """How many rows and columns stay in view."""

    def write(self, page: Any, new_format: Callable[[dict[str, Any]], Any]) -> None:
        page.freeze_panes(*self.frozen)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        for column, width in enumerate(self.widths):
            page.set_column(column, column, width)
        formats: dict[object, Any] = {}
        for line, row in enumerate(self.rows):
            for column, (value, *look) in enumerate(row):
                if (key := tuple(look)) not in formats:
                    formats[key] = new_format(_look(row[column]))
                if isinstance(value, str):
                    page.write_string(line, column, value, formats[key])
                elif math.isfinite(value):
                    page.write_number(line, column, value, formats[key])


def _look(cell: Cell) -> dict[str, Any]:
    look: dict[str, Any] = {"num_format": cell.spelling} if cell.spelling else {}
    look |= {"bg_color": cell.fill} if cell.fill else {}
    return look | ({"bold": True, "text_wrap": True, "bottom": 1} if cell.is_heading else {})
