"""Times on the clock and points of the compass, as numbers."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.tables.levels import levels_of

_CLOCK = re.compile(r"([01]?\d|2[0-4])[:h]([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?:([ap])\.?m\.?)?")
_POINTS = [
    "N",
    "NNE",
    "NE",
    "ENE",
    "E",
    "ESE",
    "SE",
    "SSE",
    "S",
    "SSW",
    "SW",
    "WSW",
    "W",
    "WNW",
    "NW",
    "NNW",
]
_LOOKED_AT = 500


def hours(text: str) -> float:
    """
    >>> hours("22:30"), hours("12:15 AM"), hours("1:00 p.m.")
    (22.5, 0.25, 13.0)
    """
    if not (parts := _CLOCK.fullmatch(text.lower())):
        return np.nan
    hour = int(parts[1]) % 12 + 12 * (parts[4] == "p") if parts[4] else int(parts[1]) % 24
    return hour + int(parts[2]) / 60 + int(parts[3] or 0) / 3600


def degrees(text: str) -> float:
    """In English only: O is east in German and west in French."""
    return 22.5 * _POINTS.index(text.upper()) if text.upper() in _POINTS else np.nan


def read_all(cells: pd.Series, read: Callable[[str], float]) -> Floats:
    codes, levels = levels_of(cells)
    values: Floats = np.array([*map(read, levels), np.nan])[codes]
    return values


def _are_mostly(cells: pd.Series, read: Callable[[str], float]) -> bool:
    first = cells.head(10 * _LOOKED_AT).dropna().head(_LOOKED_AT)
    return bool(len(first) and np.isnan(read_all(first, read)).mean() <= 0.2)


def are_clock_times(cells: pd.Series) -> bool:
    return _are_mostly(cells, hours)


def are_compass_points(cells: pd.Series) -> bool:
    """Four of them may as well be regions."""
    levels = levels_of(cells)[1]
    is_foreign = any(re.fullmatch("[NS]{0,2}O|O[NS]O", level) for level in levels)
    return len(levels) > 4 and not is_foreign and _are_mostly(cells, degrees)
