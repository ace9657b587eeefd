"""Signs of what a row is: a comment, a drawn line, a row of units or of types."""

from __future__ import annotations

import re

from aco_core.reading.parsing.numbers import is_missing
from aco_core.tables.grid import Row
from aco_core.tables.units import currency_of, unit_of

COMMENT_MARKS = ("#", "%", "//")
_TYPE = re.compile(
    r"(?i)<?(c|d|s|t|continuous|discrete|str(ing)?|text|chr|char(acter)?|factor|fct|categor(y|ical)"
    r"|nominal|ordinal|num(ber|eric)?|int(eger)?\d*|float\d*|double|dbl|real|bool(ean)?|date|time)>?"
)


def starts_like_comment(row: Row) -> bool:
    return bool(row) and row[0].lstrip().startswith(COMMENT_MARKS) and not is_missing(row[0])


def is_rule(row: Row) -> bool:
    """A line drawn with dashes, as under the header of a printed table."""
    return bool(re.fullmatch(r"[-=_+:| ]*[-=_]{3}[-=_+:| ]*", " ".join(row)))


def filled(row: Row) -> int:
    return sum(map(bool, map(str.strip, row)))


def extent(row: Row) -> int:
    """The number of cells up to the last one that holds anything."""
    return next((index for index in range(len(row), 0, -1) if row[index - 1].strip()), 0)


def is_type(cell: str) -> bool:
    return bool(_TYPE.fullmatch(cell.strip()))


def is_unit(cell: str) -> bool:
    bare = cell.strip().removeprefix("in ")
    looks_like_one = re.fullmatch(r"[(\[].*[)\]]|\w{1,5}[²³]?/\w{1,5}[²³]?", bare)
    return bool(looks_like_one or unit_of(bare) or any(map(currency_of, bare.split())))
