"""What the user may say about how to read a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import spans
from aco_core.preparation.choices import one_of

DECIMALS = {".": ".", ",": ",", "point": ".", "comma": ","}
TYPES = ("number", "text")
ORIENTS = ("columns", "index")
HIDDEN_ROWS = ("skip", "keep")
MOST_HEADER_ROWS = 20
Lines = int | str | Iterable[int]
"""Rows of a file, from 1: a number, several, or text such as "2-4,9"."""


@dataclass(frozen=True)
class Options:
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: tuple[int, ...] | bool | None = None
    """Its rows from 0; True for the first row of the table, False for none."""
    sheet: str | None = None
    skip_rows: tuple[int, ...] = ()
    keep_rows: tuple[int, ...] = ()
    types: dict[str, str] = field(default_factory=dict)
    orient: str | None = None
    hidden_rows: str | None = None
    transpose: bool | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Options:
        """From the arguments of `read_table` that are not None."""
        options = cls(**{name: _CHECKS.get(name, str)(value) for name, value in given.items()})
        header = options.header if isinstance(options.header, tuple) else ()
        for one, other, fault in (
            (options.skip_rows, options.keep_rows, "both left out and kept"),
            (options.skip_rows, header, "both left out and the header"),
            (options.keep_rows, header, "both data and the header"),
        ):
            if both := sorted({*one} & {*other}):
                raise InputError(f"Line {both[0] + 1} cannot be {fault}.")
        return options


OPTION_NAMES = tuple(option.name for option in fields(Options))


def plainly(given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments in a form that JSON, a flag and a snippet can all hold."""
    plain = dict(given)
    for name in plain.keys() & {"header", "skip_rows", "keep_rows"}:
        if not isinstance(plain[name], bool):
            text = lines_text(_CHECKS[name](plain[name]) or ())
            plain[name] = (
                int(text or 0) if name == "header" and not text.strip("0123456789") else text
            )
    if "types" in plain:
        plain["types"] = _types(plain["types"])
    return {name: value for name, value in plain.items() if value not in ("", {})}


def lines_text(lines: Iterable[int]) -> str:
    """Rows from 0 as the user writes them."""
    return ",".join(span.replace(" to ", "-") for span in spans(line + 1 for line in lines))


def _lines(value: Any, what: str) -> tuple[int, ...]:
    items = (
        re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", value)) if isinstance(value, str) else value
    )
    found, most = set[int](), limits.in_force().rows
    for item in items if isinstance(items, Iterable) else [items]:
        if item == "":
            continue
        span = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", str(item))
        if not (span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= most):
            raise InputError(
                f"{what} must be row numbers from 1 to {most:,}, such as 3 or 2-4,9; "
                f"got {value!r:.40}."
            )
        found.update(range(int(span[1]) - 1, int(span[2] or span[1])))
    return tuple(sorted(found))


def _header(value: Any) -> tuple[int, ...] | bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral | str) and str(value).strip() == "0":
        return False
    lines = _lines(value, "The header (0 for none)")
    if len(lines) > MOST_HEADER_ROWS:
        raise InputError(f"A header may have {MOST_HEADER_ROWS} rows; got {len(lines):,}.")
    return lines or False


def _decimal(value: Any) -> str:
    if not isinstance(value, str) or value not in DECIMALS:
        raise InputError(f"The decimal mark must be point or comma; got {value!r:.40}.")
    return DECIMALS[value]


def _types(value: Any) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise InputError(f"types must map columns to number or text; got {value!r:.40}.")
    return {str(column): one_of("A type", kind, TYPES) for column, kind in value.items()}


def _transpose(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"transpose must be True or False; got {value!r:.40}.")
    return value


_CHECKS: dict[str, Any] = {
    "decimal": _decimal,
    "header": _header,
    "skip_rows": lambda value: _lines(value, "The rows to leave out"),
    "keep_rows": lambda value: _lines(value, "The rows to keep"),
    "types": _types,
    "orient": lambda value: one_of("orient", value, ORIENTS),
    "hidden_rows": lambda value: one_of("hidden_rows", value, HIDDEN_ROWS),
    "transpose": _transpose,
}
