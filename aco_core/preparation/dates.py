"""A column of dates as days, however it is spelled."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Floats

_SECONDS_A_DAY = 86_400


def as_days(cells: pd.Series) -> Floats:
    """Whole days from any origin; NaN where a cell is no date."""
    codes, values = pd.factorize(cells)
    if not len(values):
        return np.full(len(cells), np.nan)
    if values.dtype.kind in "iuf":
        days = _of_numbers(values.to_numpy(np.float64))
    else:
        texts = values.astype(str)
        days = _parsed(texts, format="ISO8601")
        if np.isnan(days).mean() > 0.1:
            # In a log, the wrong order of day and month fails, or spreads the days out.
            both = (_parsed(texts, dayfirst=dayfirst) for dayfirst in (False, True))
            days = min(both, key=lambda one: (np.isnan(one).sum(), _span(one)))
    return np.append(np.floor(days), np.nan)[codes]


def days_covered(cells: pd.Series) -> int:
    days = as_days(cells)
    return 0 if np.isnan(days).all() else round(_span(days)) + 1


def _span(days: Floats) -> float:
    known = days[~np.isnan(days)]
    return float(np.ptp(known)) if len(known) else 0.0


def _parsed(texts: Any, **how: Any) -> Floats:
    with warnings.catch_warnings(action="ignore"):  # of a spelling that it had to guess
        times = pd.to_datetime(texts, errors="coerce", utc=True, **how)
    days: Floats = ((times - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(days=1)).to_numpy(np.float64)
    return days


def _of_numbers(numbers: Floats) -> Floats:
    middle = np.median(numbers)
    for size, spelling in ((1e5, "%Y%m"), (1e7, "%Y%m%d"), (1e13, "%Y%m%d%H%M%S")):
        if 1.9 * size <= middle <= 2.1 * size:
            return _parsed([f"{number:.0f}" for number in numbers], format=spelling)
    for unit in (1, 1e3, 1e6, 1e9):
        if 5e8 * unit <= middle <= 3e9 * unit:
            return numbers / (unit * _SECONDS_A_DAY)
    return numbers  # a spreadsheet's days
