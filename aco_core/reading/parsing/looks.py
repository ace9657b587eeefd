"""What a single cell looks like, without its column to judge by."""

from __future__ import annotations

import re
from enum import Enum, auto

from aco_core.reading.parsing.column_kinds import TRUTHS
from aco_core.reading.parsing.durations import is_in_parts
from aco_core.reading.parsing.numbers import affix_in, is_missing

_NO_VALUE = re.compile(
    r"(?i)n[./]? ?[adnrst]\.?|[bl]dl|<? ?(lo[dq]|[dm]l)|k\. ?a\.|nil|x+|tb[acd]|trace|unknown"
    r"|pending|missing.*|err(or)?|fail(ed)?|invalid|absent|dn[fs]|refused|(not?|below) [a-z ]+"
)


class Look(Enum):
    EMPTY = auto()
    MISSING = auto()
    NUMBER = auto()
    BOUND = auto()  # <0.5 may be a value, and <18 may be a name
    QUANTITY = auto()  # likewise 10 mg, 0:30 and "true"
    WORD = auto()


def look_of(cell: str) -> Look:
    bare = cell.strip()
    if not bare:
        return Look.EMPTY
    if affix := affix_in(bare):
        if affix.tail in ("", "%") or affix.may_be_flag:
            return Look.BOUND if affix.bounded else Look.NUMBER
        return Look.QUANTITY
    if is_missing(bare):
        return Look.MISSING
    return Look.QUANTITY if bare.lower() in TRUTHS or is_in_parts(bare) else Look.WORD


def says_no_value(cell: str) -> bool:
    return bool(_NO_VALUE.fullmatch(cell.strip()))
