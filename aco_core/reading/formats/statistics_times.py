"""The dates and durations that SPSS and Stata store as numbers. Only a format tells them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import datetime, timedelta

from aco_core.reading.parsing.durations import DAY

_SPSS_START, _STATA_START = datetime(1582, 10, 14), datetime(1960, 1, 1)
_SPSS_DATES = re.compile(r"[AEJS]?DATE|(MO|Q|WK)YR")
_STATA_CLOCK = re.compile(r"%-?t[cC]([Hh][Hh]|MM|mm|SS|ss|[apAP]\.?[mM]|[:._s])+")
_STATA_MONTHS = {"m": 1, "q": 3, "h": 6}
Convert = Callable[[float], object]


def as_times(numbers: Collection[float], spelling: str) -> dict[float, object]:
    """What those numbers mean in a variable of this format. A period becomes its first day."""
    found: dict[float, object] = {}
    if numbers and (convert := (_stata if spelling[:1] == "%" else _spss)(spelling, numbers)):
        for number in numbers:
            with suppress(OverflowError, ValueError):  # beyond the calendar, it stays a number
                found[number] = convert(number)
    return found


def _spss(spelling: str, numbers: Collection[float]) -> Convert | None:
    kind = spelling.rstrip("0123456789.")
    if kind == "TIME":
        return _clock(numbers, 1)
    if kind in ("DTIME", "MTIME"):
        return lambda number: timedelta(seconds=number)
    if kind in ("DATETIME", "YMDHMS"):
        return lambda number: _SPSS_START + timedelta(seconds=number)
    if _SPSS_DATES.fullmatch(kind):
        return lambda number: _SPSS_START + timedelta(days=number // DAY)
    return None


def _stata(spelling: str, numbers: Collection[float]) -> Convert | None:
    unit = spelling.lstrip("%-").removeprefix("t")[:1]
    # Whole timestamps are often shown as a mere time, too.
    if _STATA_CLOCK.fullmatch(spelling) and max(map(abs, numbers)) < 365_000 * DAY:
        return _clock(numbers, 1000)
    if unit in ("c", "C"):
        return lambda number: _STATA_START + timedelta(milliseconds=number)
    if unit == "d":
        return lambda number: _STATA_START + timedelta(days=number // 1)
    if unit == "w":  # always 52 a year, from 1 January
        return lambda number: _month(number // 52 * 12) + timedelta(weeks=number % 52 // 1)
    if unit in _STATA_MONTHS:
        return lambda number: _month(number // 1 * _STATA_MONTHS[unit])
    return None


def _month(count: float) -> datetime:
    years, months = divmod(int(count), 12)
    return datetime(_STATA_START.year + years, months + 1, 1)


def _clock(numbers: Collection[float], a_second: int) -> Convert:
    """One format serves times of day and durations. Within a day, the parser tells which."""
    if all(0 <= number < DAY * a_second for number in numbers):
        return lambda number: (datetime.min + timedelta(seconds=number / a_second)).time()
    return lambda number: timedelta(seconds=number / a_second)
