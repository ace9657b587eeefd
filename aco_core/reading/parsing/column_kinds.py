"""Telling what a column's text is: amounts, truths, or codes that only look like numbers."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Floats
from aco_core.preparation.column_names import Name
from aco_core.reading.parsing.digits import matches
from aco_core.reading.parsing.durations import are_times_of_day, read_inches, read_seconds
from aco_core.reading.parsing.numbers import Readings, read_numbers
from aco_core.reading.parsing.remarks import Topic
from aco_core.tables.levels import CODE_LIST

TRUTHS = dict.fromkeys(("true", "wahr", "vrai", "verdadero", "vero", "waar"), 1.0)
TRUTHS |= dict.fromkeys(("false", "falsch", "faux", "falso", "onwaar"), 0.0)
_PHONE = r"^\+[0-9]([ ]?[0-9]){8,14}$"
_WITH_LETTERS = "^([A-Za-z]+[0-9]+[A-Za-z]*|[0-9]+[A-Za-z]+)$"
_CODE_WITH_E = "^[0-9]+E[0-9]+$"


def read_column(name: str, cells: pa.Array, typed: int) -> Readings:
    """`cells` are trimmed strings without nulls, beside `typed` numbers in the same column."""
    found = read_numbers(cells, typed)
    given = cells.filter(~found.missing)
    found.objection = None if typed else _as_codes(given)
    if Name(name).is_code and _has_letters_among_numbers(given, typed):
        found.objection = Topic.CODE
        return found
    if _are_lists_of_codes(given):
        found.objection = Topic.CODE_LIST
        return found
    if not found.words.any():
        return found
    for topic, values in (
        (Topic.TRUTH, None if typed else _truths(given)),
        (Topic.DURATION, read_seconds(name, given)),
        (Topic.INCHES, read_inches(given)),
    ):
        if values is not None and (~np.isnan(values)).sum() >= found.numbers.sum():
            return _as(
                topic, values, found, topic is Topic.DURATION and are_times_of_day(name, given)
            )
    return found


def _as(topic: Topic, given: Floats, found: Readings, on_clock: bool) -> Readings:
    values = np.full(len(found.missing), np.nan)
    values[~found.missing] = given
    remarks = {topic: np.flatnonzero(~np.isnan(values))}
    objection = Topic.TIME_OF_DAY if on_clock else None
    return Readings({".": values, ",": values.copy()}, found.missing, remarks, objection=objection)


def _truths(cells: pa.Array) -> Floats | None:
    places = pc.index_in(pc.utf8_lower(cells), pa.array(TRUTHS.keys()))
    return None if places.null_count else np.array(list(TRUTHS.values()))[places.to_numpy()]


def _as_codes(cells: pa.Array) -> Topic | None:
    """Telephone numbers, and codes such as 12E3: no program writes a power of ten like that."""
    first = cells[0].as_py() if len(cells) else ""

    def every(pattern: str) -> bool:
        return bool(re.match(pattern, first) and matches(cells, pattern).all())

    with_e = every(_CODE_WITH_E) and matches(cells, "^[0-9]{2}").any()
    return Topic.CODE if with_e or every(_PHONE) else None


def _has_letters_among_numbers(cells: pa.Array, typed: int) -> bool:
    """As in 84970L or C540006. In an identifier they are no unit, and no slip either."""
    with_letters = matches(cells, _WITH_LETTERS).sum()
    return bool(0 < with_letters <= typed + matches(cells, "^[0-9]+$").sum())


def _are_lists_of_codes(cells: pa.Array) -> bool:
    """A survey platform writes the options that were ticked as 1,3, always in rising order."""
    if not (len(cells) and re.match(CODE_LIST, cells[0].as_py())):
        return False
    if not matches(different := pc.unique(cells), CODE_LIST).all():
        return False
    given = [[*map(int, cell.split(","))] for cell in different.to_pylist()]
    lists = [codes for codes in given if codes[1:]]
    if any(codes != sorted({*codes}) for codes in lists):
        return False
    if sum(len(codes) > 2 for codes in lists) > 1:
        return True
    seconds = {codes[1] for codes in lists}
    if len(seconds) < 3 or len(cells) < 3 * len(given):
        return False
    is_ragged = min(seconds) < 10 and 10 in seconds  # no program writes 1,2 and 2,10 as decimals
    return is_ragged or max(seconds) <= max(given)[0] + 1
