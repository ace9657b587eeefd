"""Amounts written in several parts: 1:02:30, 1h 30m, 5'10"."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Floats
from aco_core.reading.parsing.digits import matches
from aco_core.tables.units import unit_of

DAY, HOUR = 86_400, 3600
_COLONS = (
    r"^(-?)(?:([0-9]{1,6}) days?,? )?([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]{1,9})?$"
)
_PART = r"([0-9]{1,9}(?:[.,][0-9]{1,9})?) ?([a-zA-Z]{1,7})[., ]*"
_IN_WORDS = f"^(?:PT(?:{_PART})+|(?:{_PART}){{2,4}})$"
_FEET_AND_INCHES = r"""^([0-9]) ?(?:'|’|′|ft\.?) ?([0-9]{1,2}(?:\.[0-9]+)?) ?(?:"|”|″|''|in\.?)?$"""
_LENGTH_WORDS = re.compile(
    r"durat|dauer|durée|elapsed|length|lap|split|pace|wait|spent|worked|runtime|hours|minutes"
)
_CLOCK_WORDS = re.compile(
    r"start|begin|arriv|depart|clock|uhr|stamp|opens|clos|sun(rise|set)|of day|\bbed|\bwake"
    r"|\b(end|ende|at|hour|in|out|from|to|von|bis)$"
)


def is_in_parts(cell: str) -> bool:
    return any(re.match(pattern, cell) for pattern in (_COLONS, _FEET_AND_INCHES)) or (
        bool(re.match(_IN_WORDS, cell)) and _from_words(cell) > 0
    )


def read_seconds(name: str, cells: pa.Array) -> Floats | None:
    """NaN for a cell that is no duration; None if hardly any is."""
    if _is_rare(cells, f"{_COLONS}|{_IN_WORDS}"):
        return None
    # 25:10 is minutes and seconds, unless the column is about hours.
    in_hours = bool(re.search(r"hour|hrs|stunden|\(h\)|h:mm\b(?!:)", name.lower()))
    encoded = pc.dictionary_encode(cells)
    values = np.array([_seconds(text, in_hours) for text in encoded.dictionary.to_pylist()])
    return None if np.isnan(values).all() else values[encoded.indices.to_numpy()]


def read_inches(cells: pa.Array) -> Floats | None:
    if _is_rare(cells, _FEET_AND_INCHES):
        return None
    found = [re.match(_FEET_AND_INCHES, text) for text in cells.to_pylist()]
    return np.array([12 * int(parts[1]) + float(parts[2]) if parts else np.nan for parts in found])


def _is_rare(cells: pa.Array, pattern: str) -> bool:
    return bool(matches(cells, pattern).sum() <= len(cells) / 10)


def _seconds(text: str, in_hours: bool) -> float:
    parts = re.match(_COLONS, text)
    if parts is None:
        return _from_words(text)
    sign, days, first, second, third, fraction = parts.groups()
    total = 60.0 * int(first) + int(second)
    if third or (in_hours and not fraction):
        total = 60 * total + int(third or 0)
    total += DAY * int(days or 0) + float((fraction or "0").replace(",", "."))
    return -round(total, 9) if sign else round(total, 9)


def _from_words(text: str) -> float:
    if not re.fullmatch(f"(?:PT)?(?:{_PART})+", text):
        return np.nan
    total = 0.0
    for digits, word in re.findall(_PART, text):
        unit = unit_of("min" if word in "mM" else word.lower())
        if unit is None or unit.kind != "time":
            return np.nan
        total += float(digits.replace(",", ".")) * unit.size
    return total


def are_times_of_day(name: str, cells: pa.Array) -> bool:
    """Whether 9:30 is likelier to be a time on the clock than a length of time."""
    on_clock = matches(cells, r"^(([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?|24:00)$")
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).lower()
    if (matches(cells, _COLONS) & ~on_clock).any() or _LENGTH_WORDS.search(words):
        return False
    times = [_seconds(text, True) for text in pc.unique(cells.filter(on_clock)).to_pylist()]
    ticking = len(times) > 3 and len(set(np.diff(sorted(times)))) == 1
    if not times or _CLOCK_WORDS.search(words) or ticking:
        return bool(times)
    # Lengths would not stop short at 23:59, as times round midnight do.
    return bool(np.median(times) >= 6 * HOUR or np.quantile(times, 0.9) >= 21 * HOUR)
