"""Telling identifiers and dates from measurements, in columns of whole numbers."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.preparation.column_names import Name
from aco_core.preparation.cycles import guess_cycle
from aco_core.preparation.findings import ColumnRole
from aco_core.tables.roles import Role

NEARLY_ALL = 0.85
SMALL_COUNT = 30
LONGEST_SCALE = 100
EXPECTED_TIES = 7
"""Where a measurement would repeat this many values by chance, one that repeats none is a key."""


def as_date(name: Name, values: Floats) -> ColumnRole | None:
    low, high = values.min(), values.max()
    for least, most, spelling in ((19e6, 21e6, "%Y%m%d"), (19e12, 21e12, "%Y%m%d%H%M%S")):
        if least <= low and high <= most and _are_dates(values, spelling):
            return ColumnRole(Role.DATE, "dates written as numbers")
    if 1000 <= low <= high <= 2100 and name.is_year:
        if name.tells_an_age:
            return ColumnRole(Role.MEASUREMENT, "a year that tells an age")
        return ColumnRole(Role.DATE, "a calendar year")
    if name.says_nothing and 1950 <= low < high <= 2040:
        return ColumnRole(Role.DATE, "numbers that look like years", sure=False)
    if name.is_calendar and 0 <= low <= high <= 53 and not guess_cycle(name, values):
        return ColumnRole(Role.DATE, "a place in the calendar", sure=False)
    clock = any(5e8 * unit <= low <= high <= 3e9 * unit for unit in (1, 1e3, 1e6, 1e9))
    months = 190_000 <= low <= high <= 210_000 and _are_dates(values, "%Y%m")
    days = (
        20_000 <= low <= high <= 60_000 and not name.is_amount and "time" not in name.text.lower()
    )
    if (name.is_date or name.is_calendar) and (clock or months or days):
        return ColumnRole(Role.DATE, "dates written as numbers")
    return None


def _are_dates(values: Floats, spelling: str) -> bool:
    texts = np.unique(values)[:2000].astype(np.int64).astype(str)
    return bool(pd.to_datetime(texts, format=spelling, errors="coerce").notna().all())


def as_identifier(name: Name, values: Floats, first: bool, has_peer: bool) -> ColumnRole | None:
    """`has_peer`: another column holds numbers of the same kind, as coordinates do."""
    n, distinct = len(values), np.unique(values)
    if name.is_key:
        return ColumnRole(Role.IDENTIFIER, "named like a key")
    varied = len(distinct) >= NEARLY_ALL * n
    is_item = name.is_numbered and not varied and np.abs(values).max() <= LONGEST_SCALE
    if name.is_likely_key and len(distinct) > 2 and not (name.is_amount or is_item):
        return ColumnRole(Role.IDENTIFIER, "named like a key", sure=varied)
    if name.may_be_key and not name.is_amount:
        if varied or values.max() > 1000:
            return ColumnRole(Role.IDENTIFIER, "named like a key")
        if len(distinct) > SMALL_COUNT:
            return ColumnRole(
                Role.MEASUREMENT, "named like a key, but small numbers that repeat", False
            )
    if name.is_amount or not varied or n < 4:
        return None

    steps, unique = np.diff(values), len(distinct) == n
    regular = bool((steps == steps[0]).all())
    if regular and (n >= 10 or (values[0] in (0, 1) and first and name.says_nothing)):
        return ColumnRole(
            Role.IDENTIFIER, "a running number", sure=first and bool(abs(steps[0]) == 1)
        )
    if name.says_nothing and first and (steps > 0).all() and (n >= 20 or not has_peer):
        return ColumnRole(Role.IDENTIFIER, "rising whole numbers without a name", sure=False)
    unit = np.gcd.reduce(np.diff(distinct).astype(np.int64)) if np.ptp(values) < 2**62 else 1
    if unique and n * (n - 1) / 2 / (np.ptp(values) / unit + 1) >= EXPECTED_TIES:
        return ColumnRole(Role.IDENTIFIER, "whole numbers of which none repeats", sure=False)
    if values.min() < 10_000 or has_peer or n < 20:
        return None
    if name.says_nothing and first and (steps > 0).mean() > 0.75:
        return ColumnRole(Role.IDENTIFIER, "long numbers that mostly rise", sure=False)
    if unique and _look_drawn_by_lot(distinct):
        return ColumnRole(Role.IDENTIFIER, "long numbers that look like keys", sure=False)
    return None


def _look_drawn_by_lot(distinct: Floats) -> bool:
    """Equally long, and spread evenly."""
    digits = np.floor(np.log10(distinct[[0, -1]] - [0, 1]))
    misfit = (distinct - distinct[0]) / np.ptp(distinct) - np.linspace(0, 1, len(distinct))
    even = np.abs(misfit).max() < 1.95 / np.sqrt(len(distinct))  # Kolmogorov's test at 0.1%
    # Evenly spaced groups pass that, but leave holes that chance leaves once in a thousand times.
    even &= np.diff(distinct).max() / np.ptp(distinct) < np.log(1000 * len(distinct)) / len(
        distinct
    )
    return bool(digits[0] == digits[1] and even and distinct[-1] > 5 * distinct[0])
