"""The digits of a number, with either decimal mark and any way of grouping thousands."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Floats, Mask
from aco_core.tables.cells import mask

SPACES = " \u00a0\u202f\u2009"
ByMark = dict[str, Floats]
"""A column read with a decimal point and with a decimal comma. NaN where that fails."""


def _spelling(decimal: str, grouping: str) -> str:
    mark = f"[{grouping}{SPACES}'’]"
    western = f"[1-9][0-9]{{0,2}}(?:{mark}[0-9]{{3}})+"
    indian = f"[1-9][0-9]?(?:{mark}[0-9]{{2}})+{mark}[0-9]{{3}}"
    whole = f"(?:[0-9]+|{western}|{indian})"
    return f"^[+-]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?$"


SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
TWO_WAY = r"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def matches(cells: pa.Array, pattern: str) -> Mask:
    return mask(pc.fill_null(pc.match_substring_regex(cells, pattern), False))


def _floats(cells: pa.Array) -> Floats:
    return np.array(pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False), np.float64)


def read_digits(cells: pa.Array) -> ByMark:
    return plain_digits(cells) or {".": _read(cells, ".", ","), ",": _read(cells, ",", ".")}


def _read(cells: pa.Array, decimal: str, grouping: str) -> Floats:
    valid = pc.if_else(pc.match_substring_regex(cells, SPELLINGS[decimal]), cells, None)
    digits = pc.replace_substring_regex(valid, f"[{grouping}{SPACES}'’]", "")
    return _floats(pc.replace_substring(digits, decimal, "."))


def plain_digits(cells: pa.Array) -> ByMark | None:
    """The quick way, if every cell is null or a number as programs write them."""
    try:
        values = _floats(cells)
    except pa.ArrowInvalid:
        return None
    pointed = mask(pc.fill_null(pc.match_substring(cells, "."), False))
    if not pointed.any():
        return {".": values, ",": values.copy()}
    with np.errstate(over="ignore"):
        grouped = np.where(matches(cells, TWO_WAY), np.round(values * 1000), np.nan)
    return {".": values, ",": np.where(pointed, grouped, values)}


def loses_spelling(cells: pa.Array, values: Floats) -> Mask:
    """Codes such as 0001 and very long whole numbers, which a float would not give back."""
    padded = mask(pc.starts_with(cells, "0")) & (np.abs(values) >= 1)
    if not (padded.any() or (np.abs(values) >= 1e15).any()):
        return np.zeros(len(values), np.bool_)
    return matches(cells, r"^(0[0-9]+|[+-]?[0-9]{16,})$")
