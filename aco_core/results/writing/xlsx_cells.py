"""What each cell is in a workbook: its type and its number format."""

from __future__ import annotations

import datetime
import math
import re
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Mask
from aco_core.phrases import number_text
from aco_core.reading.parsing.digits import SPACES, matches
from aco_core.reading.parsing.durations import DAY
from aco_core.results.writing.sheet import Convert, Sheet
from aco_core.tables.cells import LARGEST_EXACT, Cells, CellType
from aco_core.tables.layout import Part

_WITH_NUMBERS = (Part.DATA, Part.SUMMARY, Part.LEFT_OUT)
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_TWO_WAY_WITH_UNIT = re.compile(r'([^0-9"(+−-]*)(-?[1-9][0-9]{0,2}[.,][0-9]{3})([^0-9"]*)')


class Formatted(NamedTuple):
    value: Any
    spelling: str


def converter(sheet: Sheet) -> Convert:
    """Typed cells stay as they are. Where the file has no types, plain numbers become numbers."""
    untyped = sheet.grid.lengths is not None or sheet.grid.decimal is not None
    numeric = {
        at: name
        for name, at in sheet.layout.places.items()
        if untyped and sheet.frame[name].dtype.kind in "iuf"
    }

    @cache
    def as_read(column: int) -> tuple[Floats, Mask]:
        values = np.full(sheet.grid.height, np.nan)
        values[sheet.layout.body] = sheet.frame[numeric[column]]
        wanted = np.isin(sheet.layout.parts, _WITH_NUMBERS)
        return values, wanted & ~_spelled_two_ways(sheet.grid.columns[column], values)

    def convert(cells: Cells, column: int | None, lines: Indices) -> list[Any]:
        if column is None or column not in numeric:
            return _typed(cells)
        values, wanted = (array[lines].tolist() for array in as_read(column))
        triples = zip(cells.shown(), values, wanted, strict=True)
        return [_number(text, value, sheet.decimal) if ok else text for text, value, ok in triples]

    return convert


def _spelled_two_ways(cells: Cells, values: Floats) -> Mask:
    """Where 1.10 stands beside 1.1, they may be versions, and must stay apart."""
    padded = matches(cells.text, r"^[0-9]+\.[0-9]*0$")
    rows = np.flatnonzero(
        np.isin(values, values[padded]) & matches(cells.text, r"^[0-9]+\.[0-9]+$")
    )
    pairs = pd.DataFrame({"text": cells.text.take(rows).to_pandas(), "value": values[rows]})
    pairs = pairs.drop_duplicates()
    return np.isin(values, pairs["value"][pairs["value"].duplicated()])


@cache
def _plain(decimal: str) -> re.Pattern[str]:
    grouped = f"[1-9][0-9]{{0,2}}(?:[{'.,'.replace(decimal, '')}'’{SPACES}][0-9]{{3}})+"
    whole = f"(-?)(0|[1-9][0-9]{{0,14}}|{grouped}|(?=[{decimal}][0-9]))"
    return re.compile(f"{whole}(?:[{decimal}]([0-9]*))?([eE][-+][0-9]+|e[0-9]+)?")


def _number(text: str, value: float, decimal: str) -> Any:
    """A number in a format that shows the same digits. `value` is NaN outside the table."""
    if len(text) < 16 and text == number_text(value) != "":
        return value
    for mark in (decimal, ".,".replace(decimal, "")):
        if not (parts := _plain(mark).fullmatch(text.strip())):
            continue
        sign, whole, fraction, power = parts.groups("")
        number = float(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}{power}")
        if math.isfinite(number) and (number == value or (value != value and mark == decimal)):
            grouped = bool(whole) and not whole.isdecimal()
            if power or not (grouped or fraction.endswith("0")):
                return number
            return Formatted(
                number, ("#,##0" if grouped else "0") + f".{'0' * len(fraction)}" * bool(fraction)
            )
    # Without the other cells' commas to go by, "1.200 €" would not read back as 1200.
    if (
        decimal == ","
        and (around := _TWO_WAY_WITH_UNIT.fullmatch(text.strip()))
        and any(around.group(1, 3))
    ):
        number = _number(around[2], value, decimal)
        if not isinstance(number, str) and value == value:
            digits = number.spelling if isinstance(number, Formatted) else "0.000"
            return Formatted(value, f'"{around[1]}"{digits}"{around[3]}"'.replace('""', ""))
    return text


def _typed(cells: Cells) -> list[Any]:
    formats = [""] * len(cells) if cells.formats is None else cells.formats.to_pylist()
    values = zip(
        cells.shown(), cells.all_numbers.tolist(), cells.all_types.tolist(), formats, strict=True
    )
    return [_cell(*cell) for cell in values]


def _cell(text: str, number: float, kind: int, spelling: str) -> Any:
    value: Any = text
    if kind == CellType.PLAIN:
        long_code = abs(number) >= LARGEST_EXACT and text.lstrip("-").isdecimal()
        value = number if math.isfinite(number) and not long_code else text
    elif kind == CellType.TRUTH:
        value = text == "True"
    elif kind == CellType.DURATION:
        value, spelling = number / DAY, spelling or "[h]:mm:ss"
    else:
        with suppress(ValueError):
            value, usual = _serial(text, kind)
            spelling = spelling or usual
    return Formatted(value, spelling) if spelling and text else value


def _serial(text: str, kind: int) -> tuple[float, str]:
    """xlsxwriter's own conversion takes 1 January 1900 for a time of day, and drops the day."""
    is_time = kind == CellType.TIME
    moment = datetime.datetime.fromisoformat(f"{_DAY_ZERO.date()} {text}" if is_time else text)
    if moment.tzinfo or (moment.year < 1900 and not is_time):
        raise ValueError("a workbook cannot hold it")
    days = (moment - _DAY_ZERO) / datetime.timedelta(days=1)
    days += days >= 60  # Excel counts a 29 February 1900
    if is_time:
        return days, "hh:mm:ss"
    return days, "yyyy-mm-dd hh:mm:ss" if ":" in text else "yyyy-mm-dd"
