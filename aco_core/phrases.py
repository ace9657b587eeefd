"""Small helpers for the sentences that users read."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def quoted(text: object, most: int = 40) -> str:
    """A user's text on one line, shortened if need be."""
    line = " ".join(str(text).split())
    return f"“{line if len(line) <= most else line[: most - 1] + '…'}”"


def listed(items: Sequence[str], most: int = 5) -> str:
    few = len(items) <= most + 1  # "and 1 more" is no shorter than the item
    shown = list(items if few else [*items[:most], f"{len(items) - most:,} more"])
    return ", ".join(shown[:-1]) + " and " + shown[-1] if len(shown) > 1 else "".join(shown)


def names(items: Sequence[str], most: int = 5) -> str:
    return listed([quoted(item) for item in items], most)


def all_names(items: Sequence[str]) -> str:
    return names(items, len(items))


def spans(numbers: Iterable[int]) -> list[str]:
    """Rising numbers, with each run of three or more as "4 to 9"."""
    found: list[str] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        found += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    return found


def lines_named(lines: Collection[int]) -> str:
    """Rows of a file, from 0."""
    parts = spans(line + 1 for line in lines)
    parts = parts if len(parts) <= 6 else [*parts[:5], "others"]
    return f"line{'s' * (len(lines) > 1)} {listed(parts)}"


def rounded(value: float, digits: int = 6) -> str:
    """A number to `digits` significant digits, in powers of ten only if it would be very long."""
    if not math.isfinite(value):
        return "undefined"
    if 10 ** (digits - 1) <= abs(value) < 1e13:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}"


def amount(value: float, digits: int = 6) -> str:
    """A value from the user's table. It may be a year, so four digits are not grouped."""
    text = rounded(value, digits)
    return text.replace(",", "") if abs(value) < 9999.5 else text
