"""Numbers such as -999 that stand for "missing"."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices

MOST_CODES = 3
MOST_CODED = 0.35
"""Of a question's answers."""
_WHOLE_LIMITS = {2**bits - less for bits in (15, 16, 31, 32) for less in (0, 1)} - {2**16, 2**32}
_ROUNDED_LIMITS = (2.0**63, 9.96921e36, 3.40282e38, 2.0**1023, float(np.finfo(float).max))
"""Of 64-bit whole numbers, NetCDF's fill value, single precision, Stata's doubles, and doubles."""
_NINES = re.compile(r"9+|9+[678]")
_SEVENS_AND_EIGHTS = re.compile(r"77+|88+")


class Code(NamedTuple):
    value: float
    sure: bool


def find_codes(columns: dict[str, Floats]) -> dict[str, list[Code]]:
    """A code lies far beyond its column's other values, and is spelled as people spell codes."""
    present = {name: values[~np.isnan(values)] for name, values in columns.items()}
    limits = {name: _limits_of_types(values) for name, values in present.items()}
    whole, columns = columns, {name: _without(present[name], limits[name]) for name in present}
    codes = {name: _codes_of(values) for name, values in columns.items()}
    beside = _beside_scales({name: _without(columns[name], codes[name]) for name in columns})
    beside = {} if _are_one_group(whole, beside) else beside
    # What is plainly a code in two columns is one wherever else it is the lowest value by far.
    counts = Counter(code.value for found in codes.values() for code in found)
    for value in (value for value, count in counts.items() if count > 1 and value < -1):
        for name, values in columns.items():
            if not codes[name] and np.nanmin(values, initial=0) == value:
                rest = values[values > value]
                codes[name] = [Code(value, True)] if (rest > value / 2).all() else []
    codes = {name: [*limits[name], *found, *beside.get(name, ())] for name, found in codes.items()}
    return {
        name: [Code(code.value, code.sure or counts[code.value] > 1) for code in found]
        for name, found in codes.items()
        if found
    }


def _without(values: Floats, codes: list[Code]) -> Floats:
    return values[~np.isin(values, [code.value for code in codes])] if codes else values


def _limits_of_types(values: Floats) -> list[Code]:
    """A program that has no "missing" writes the largest or smallest number that it can."""
    found = []
    for value in {values.min(), values.max()} if len(values) else ():
        size = abs(value)
        # Text files round the limits of floats.
        if size in _WHOLE_LIMITS or any(abs(size / limit - 1) < 1e-3 for limit in _ROUNDED_LIMITS):
            rest = np.abs(values[values != value])
            if len(rest) and size / 3 > rest[rest < 0.999 * size].max(initial=0):
                found.append(Code(float(value), bool(size > 2**16 or len(rest) < len(values) - 1)))
    return sorted(found)


def _beside_scales(columns: dict[str, Floats]) -> dict[str, list[Code]]:
    """Such as 8 beside 1 to 5, or -2 beside 1 to 10. Only several columns can tell."""
    scales = {
        name: np.unique(values, return_counts=True)
        for name, values in columns.items()
        if len(values) and np.abs(values).max() <= 10 and (values == values.round()).all()
    }
    high = {name: _above_scale(*scale) for name, scale in scales.items()}
    low = {name: _below_scale(*scale) for name, scale in scales.items()}
    found: dict[str, list[Code]] = {name: [] for name in scales}
    for side, reaches in (
        (high, lambda values: values[-1] > 6),
        (low, lambda values: values[0] < 0),
    ):
        coded = sum(map(bool, side.values()))
        if coded > 1 and 2 * coded > sum(reaches(values) for values, _ in scales.values()):
            for name, values in side.items():
                found[name] += [Code(value, coded > 2) for value in values]
    return found


def _are_one_group(columns: dict[str, Floats], found: dict[str, list[Code]]) -> bool:
    """Some give 8 or 9 to everything. Who refuses all questions has the same code in each."""
    coded = [name for name in found if found[name]]
    if len(coded) < 3 or min(code.value for name in coded for code in found[name]) < 0:
        return False
    cells = np.column_stack([columns[name] for name in coded])
    is_high = cells > 6
    throughout = cells[is_high.all(axis=1)]
    is_mixed = np.ptp(throughout, axis=1) > 0
    return bool(is_mixed.sum() * len(coded) > is_high.sum() / 2)


def _above_scale(values: Floats, counts: Indices) -> list[float]:
    is_code = values > 6
    scale, codes = values[~is_code], values[is_code]
    if len(scale) < 2 or not len(codes) or codes[-1] > 9 or codes[0] - scale[-1] < 2:
        return []
    is_rare = 2 <= counts[is_code].sum() <= MOST_CODED * counts.sum()
    return codes.tolist() if is_rare and np.diff(scale[scale >= 0]).max(initial=1) == 1 else []


def _below_scale(values: Floats, counts: Indices) -> list[float]:
    """Frost runs through zero, and a scale from -3 to 3 is as long on both sides."""
    is_code = values < 0
    scale, codes = values[~is_code], values[is_code]
    if len(scale) < 3 or not 2 <= counts[is_code].sum() <= MOST_CODED * counts.sum():
        return []
    has_holes = len(codes) < -codes[0] and counts[0] > 1
    lacks_zero = scale[0] > 0 and codes[0] != -scale[-1]
    return codes.tolist() if has_holes or lacks_zero else []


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
    nines = bool(_NINES.fullmatch(digits))
    if not (nines or _SEVENS_AND_EIGHTS.fullmatch(digits) or (value < 0 and len(digits) == 1)):
        return False
    gap, step = abs(value - rest[-1]), float(np.median(np.abs(np.diff(rest))))
    body = max(float(np.ptp(np.quantile(rest, [0.02, 0.98]))), 2 * step)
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
        is_far = gap > body * (0.2 if count > 1 and len(digits) > 2 else 1)
        return bool(is_far and gap > max(3 * step, 0.15 * abs(value)))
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
