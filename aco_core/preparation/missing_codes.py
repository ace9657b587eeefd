"""Numbers such as -999 that stand for "missing"."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices

MOST_CODES = 3
_NINES = re.compile(r"9+|9+[678]")
_SEVENS_AND_EIGHTS = re.compile(r"77+|88+")


class Code(NamedTuple):
    value: float
    sure: bool


def find_codes(columns: dict[str, Floats]) -> dict[str, list[Code]]:
    """A code lies far beyond its column's other values, and is spelled as people spell codes."""
    codes = {name: _codes_of(values[~np.isnan(values)]) for name, values in columns.items()}
    # What is plainly a code in two columns is one wherever else it is the lowest value by far.
    counts = Counter(code.value for found in codes.values() for code in found)
    for value in (value for value, count in counts.items() if count > 1 and value < -1):
        for name, values in columns.items():
            if not codes[name] and np.nanmin(values, initial=0) == value:
                rest = values[values > value]
                codes[name] = [Code(value, True)] if (rest > value / 2).all() else []
    return {
        name: [Code(code.value, code.sure or counts[code.value] > 1) for code in found]
        for name, found in codes.items()
        if found
    }


def _codes_of(values: Floats) -> list[Code]:
    distinct, counts = np.unique(values, return_counts=True)
    found: list[Code] = []
    for sign in (-1, 1):  # the lowest values first, then the highest
        outwards, repeats = distinct[::sign], counts[::sign]
        for size in range(min(MOST_CODES, len(outwards) - 2), 0, -1):
            rest, ends = outwards[:-size], zip(outwards[-size:], repeats[-size:], strict=True)
            if all(_is_code(value, count, rest, repeats[-size - 1]) for value, count in ends):
                sure = bool(repeats[-size:].sum() > 1 and np.abs(outwards[-size:]).min() > 9)
                found += [Code(float(value), sure) for value in outwards[-size:]]
                distinct, counts = rest[::sign], repeats[:-size][::sign]
                break
    return found


def _is_code(value: float, count: int, rest: Floats, neighbours: int) -> bool:
    """`rest` ends with the ordinary value nearest to this one, which occurs `neighbours` times."""
    digits = f"{abs(value):.9e}".split("e")[0].replace(".", "").rstrip("0")
    gap, step = abs(value - rest[-1]), float(np.median(np.abs(np.diff(rest))))
    body = max(float(np.ptp(np.quantile(rest, [0.02, 0.98]))), 2 * step)
    nines = bool(_NINES.fullmatch(digits))
    if value < 0 and rest.min() >= 0:  # the one negative value among amounts
        round_or_nines = nines or len(digits) == 1
        piled_up = count >= 3 and (gap > 1.5 * step or count > 2 * neighbours) and len(rest) >= 5
        return round_or_nines and (piled_up or (gap > body and (count > 1 or len(digits) > 1)))
    if value < 0 and count >= 3 and len(digits) == 1 and len(rest) >= 10:
        return bool(gap > body and value < rest.min())
    if value > 0 and value < rest.min():
        return False
    if digits == "9":  # as in answers from 1 to 5
        return bool(
            count >= 3 and len(rest) <= 7 and gap >= 2 * step and rest.max() <= value * 7 / 9
        )
    if nines and len(digits) > 1:
        # 99 may be a price or a percentage, so it has to stand out more than 9999.
        return bool(gap > body * (0.2 if count > 1 and len(digits) > 2 else 1) and gap > 3 * step)
    return bool(_SEVENS_AND_EIGHTS.fullmatch(digits) and count > 1 and gap > body)


def has_odd_zeros(values: Floats) -> bool:
    """Whether zeros lie far below all else, as a blood pressure of 0 does. They may be real."""
    rest = values[values > 0]
    if (
        len(np.unique(rest)) < 20
        or (values < 0).any()
        or not 2 <= (values == 0).sum() < len(rest) / 4
    ):
        return False
    return bool(np.quantile(rest, 0.02) > 2 * rest.std())


def stray_negatives(values: Floats) -> Indices:
    """The rows of a few negative values in what is otherwise an amount, such as an age of -5."""
    rows = np.flatnonzero(values < 0)
    return rows if len(rows) <= min(5, len(values) / 100) else rows[:0]
