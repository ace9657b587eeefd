"""From the header's rows to a name of its own for each column."""

from __future__ import annotations

import re
from collections import Counter

from aco_core.reading.locating.sample import Sample
from aco_core.reading.locating.signs import extent
from aco_core.reading.parsing.formulas import undefused
from aco_core.reading.parsing.numbers import is_number
from aco_core.tables.grid import Merge, Row
from aco_core.tables.roles import Declared


def header_shift(names: Row, body: list[Row], length: int) -> int:
    """See `Layout.header_shift`."""
    if names[0].strip() == "#" and extent(names) > length:
        return -1
    firsts = [row[0].strip() for row in body if row]
    numbered = firsts == [str(number + 1) for number in range(len(firsts))] and len(firsts) > 2
    one_short = len(names) == length - 1 and any(extent(row) == length for row in body)
    return int(one_short and (numbered or not any(map(is_number, firsts))))


def shifted(row: Row, shift: int) -> Row:
    return [""] * shift + row[-min(shift, 0) :]


def joined_names(header: dict[int, Row], merges: list[Merge], width: int) -> Row:
    """The first row's names, with as much of the rows below as it takes to tell them apart."""
    rows = [
        [undefused(cell.strip().replace("\r\n", "\n")) for cell in (row + [""] * width)[:width]]
        for row in header.values()
    ]
    for level, line in enumerate(list(header)[:-1]):
        spans = [merge for merge in merges if merge.top == line and merge.left < merge.right]
        _spread_groups(rows[level], rows[level + 1 :], rows[:level], spans)
    names = rows[0]
    for row in rows[1:]:
        counts = Counter(names)
        names = [
            f"{name} {cell}".strip() if cell != name and (not name or counts[name] > 1) else name
            for name, cell in zip(names, row, strict=True)
        ]
    return names


def question_texts(header: list[Row]) -> dict[int, Declared]:
    """Qualtrics writes them between the columns' names and its own keys."""
    if len(header) != 3 or not any(cell.startswith('{"ImportId"') for cell in header[2]):
        return {}
    return {at: Declared(title=text.strip()) for at, text in enumerate(header[1]) if text.strip()}


def _spread_groups(row: Row, below: list[Row], above: list[Row], spans: list[Merge]) -> None:
    """A group's name is written once, or in merged cells, and holds for the columns under it."""
    times = Counter(filter(None, below[0]))
    repeating = max(times.values(), default=0) > 1
    for column in range(1, len(row)):
        spanned = any(span.left < column <= span.right for span in spans)
        continues = any(other[column] for other in below) and any(o[column - 1] for o in below)
        continues = continues and all(other[column] == other[column - 1] for other in above)
        # After groups of the same names, one that occurs once stands outside them.
        continues = continues and not (repeating and times[below[0][column]] == 1)
        if not row[column] and (spanned if spans else continues):
            row[column] = row[column - 1]


def without_comment_mark(name: str, sample: Sample) -> str:
    """NumPy writes "# x" for x, but in "# of visits" or "# rooms" the sign means "number"."""
    if not name.startswith("# ") or name.startswith("# of "):
        return name
    counts = all(re.fullmatch(r"[0-9]*", row[0].strip()) for row in sample.typical)
    return name if counts and len(name) > 4 else name[2:].strip()


def unique_names(given: dict[int, str], first_number: int) -> dict[str, int]:
    """For each name, its column. A blank name becomes "column 3", a repeated one "x (2)"."""
    taken = set(given.values())
    places: dict[str, int] = {}
    copies: Counter[str] = Counter()
    for column, name in given.items():
        stem = unique = name or f"column {column + first_number}"
        while unique in places or (unique != name and unique in taken):
            copies[stem] += 1
            unique = f"{stem} ({copies[stem] + 1})"
        places[unique] = column
    return places
