"""Orange's .tab: rows of types and flags under the names, or both as a prefix to each name."""

from __future__ import annotations

import re
from itertools import zip_longest

from aco_core.tables.grid import Row
from aco_core.tables.roles import Declared, Role

_PREFIX = re.compile(r"([cmiw]?[CDST]|[CDST]?[cmiw])#(.+)")
_LEFT_OUT = {"meta", "weight", "ignore", "m", "w", "i"}
_CLASS = {"class", "c"}


def is_row_of_flags(row: Row) -> bool:
    flags = " ".join(row).split()
    return all(flag in _LEFT_OUT | _CLASS or "=" in flag for flag in flags)


def without_prefixes(names: Row) -> Row:
    return [found[2] if (found := _PREFIX.fullmatch(name)) else name for name in names]


def declared_roles(header: list[Row]) -> dict[int, Declared]:
    if len(header) == 3 and is_row_of_flags(header[2]):
        marks = [
            (kind.strip(), {*flags.split()})
            for kind, flags in zip_longest(*header[1:], fillvalue="")
        ]
    else:
        prefixes = [found[1] if (found := _PREFIX.fullmatch(name)) else "" for name in header[0]]
        marks = [("d" * ("D" in prefix), {*prefix}) for prefix in prefixes]
    roles = {column: _role(*mark) for column, mark in enumerate(marks)}
    return {column: Declared(role) for column, role in roles.items() if role}


def _role(kind: str, flags: set[str]) -> Role | None:
    discrete = kind in ("d", "discrete") or " " in kind
    if flags & _CLASS:
        return Role.CLASS if discrete else Role.IGNORED  # a number to predict is no set of classes
    if flags & _LEFT_OUT:
        return Role.IGNORED
    return Role.CATEGORY if discrete else None
