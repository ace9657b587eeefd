"""Times on the clock and points of the compass, as numbers."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.tables.levels import levels_of

_CLOCK = re.compile(r"([01]?\d|2[0-4])[:h.]([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)? ?(?:([ap])\.?m\.?)?")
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


def degrees(east_and_west: tuple[str, ...], text: str) -> float:
    english = text.upper().translate(dict(zip(map(ord, east_and_west), "EW", strict=False)))
    return 22.5 * _POINTS.index(english) if english in _POINTS else np.nan


def east_and_west(cells: pd.Series) -> tuple[str, str]:
    """O is east in German and Dutch, and west in French and Spanish."""
    points = (level.upper() for level in levels_of(cells)[1])
    letters = {*"".join(point for point in points if re.fullmatch("[NSEWO]{1,3}", point))}
    return ("E", "W") if "O" not in letters else ("O", "W") if "W" in letters else ("E", "O")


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
    return cells.nunique() > 4 and _are_mostly(cells, partial(degrees, east_and_west(cells)))
