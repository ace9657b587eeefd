"""Finding the students and their links in a list from a course system."""

from __future__ import annotations

import html
import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote

from aco_core import limits
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.homework.links import STUDENT, student_number
from aco_core.phrases import names, quoted
from aco_core.reading.formats.opening import open_file
from aco_core.reading.options import Options
from aco_core.tables.grid import Row

MOST_LINKS = 10
"""Of one hand-in."""
_QUERY = re.compile(rf"(?<=\?)(?:[^\s\"'<>?]{{0,500}}&)?{STUDENT}=[^\s\"'<>]*")
_ANY_LINK = re.compile(rf"://|homework\?|[?&]{STUDENT}=", re.IGNORECASE)
_NUMBER_HEADING = re.compile(r"(student|matric\w*|id)[ _.-]*(number|no\.?|nr\.?)|student[ _-]?id")
_NAME_HEADING = re.compile("name|mail|user|student|login")


class Submission(NamedTuple):
    line: int
    """The row of the file, from 1."""
    cells: Row
    """Those of the columns without links."""
    queries: list[dict[str, str]]
    has_link: bool
    """Of any kind."""
    number: str | None
    """The student number that the course system gives."""
    name: str


class Submissions(NamedTuple):
    headings: Row
    number_heading: str | None
    rows: list[Submission]


def queries_in(cell: str) -> list[dict[str, str]]:
    """Those of homework links, also within HTML, a sentence or a mail filter's own link.

    >>> queries_in('See <a href="http://x/homework?student=7&amp;a1=2">this</a>.')
    [{'student': '7', 'a1': '2'}]
    """
    text = html.unescape(cell)
    found = _QUERY.findall(text) or _QUERY.findall(unquote(text))
    return [dict(parse_qsl(one.rstrip(".,;:!)]*"), True)) for one in dict.fromkeys(found)]


def is_same_student(one: str, other: str) -> bool:
    """Some put a letter before their number, and some leave it out.

    >>> is_same_student("s0123", "123"), is_same_student("ab123", "cd123")
    (True, False)
    """
    short, long = sorted((one, other), key=len)
    return one == other or (short.isdigit() and bool(re.fullmatch(f"[a-z]+0*{short}", long)))


def _number_in(cell: str) -> str | None:
    with suppress(InputError):
        return student_number(cell.partition("@")[0])
    return None


def _rows_of(source: Source) -> list[tuple[int, Row]]:
    content = read_bytes(source, limits.FILE_BYTES)
    if b"\x00" not in content:  # in text, that semicolon could pass for the separator
        content = content.replace(b"&amp;", b"&")
    grid = open_file(content, Options(), whole=True).grid
    width, rows = len(grid.columns), grid.rows(range(grid.height))
    return [
        (line, row + [""] * (width - len(row)))
        for line, row in enumerate(rows, 1)
        if any(cell.strip() for cell in row)
    ]


def _has_link(cells: Row) -> bool:
    return any(_ANY_LINK.search(cell) for cell in cells)


def _split_off_headings(rows: list[tuple[int, Row]]) -> Row | None:
    """They are the fullest row above the first link, unless that holds a student's number."""
    first = next(at for at, (_, cells) in enumerate(rows) if _has_link(cells))
    above = [at for at in range(first) if not any(cell.strip().isdigit() for cell in rows[at][1])]
    if not above:
        return None
    at = max(above, key=lambda at: sum(map(bool, rows[at][1])))
    headings = rows[at][1]
    del rows[: at + 1]
    return [heading.strip() for heading in headings]


def _number_column(
    headings: Row, rows: list[Row], queries: list[list[dict[str, str]]]
) -> int | None:
    """The one that agrees with the links most often, or else one that is headed so."""
    claims = [[_number_in(query[STUDENT]) for query in own] for own in queries]

    def agreements(column: int) -> int:
        numbers = (_number_in(cells[column]) for cells in rows)
        return sum(
            any(number and claim and is_same_student(number, claim) for claim in own)
            for number, own in zip(numbers, claims, strict=True)
        )

    counts = [agreements(column) for column in range(len(headings))]
    if max(counts) and 3 * max(counts) >= sum(map(any, claims)):
        return counts.index(max(counts))
    headed = (
        at for at, heading in enumerate(headings) if _NUMBER_HEADING.fullmatch(heading.lower())
    )
    return next((at for at in headed if any(cells[at] for cells in rows)), None)


def read_submissions(source: Source, number_heading: str | None = None) -> Submissions:
    rows = _rows_of(source)
    if not any(_has_link(cells) for _, cells in rows):
        raise InputError("The file has no link. Export the students' submissions with their text.")
    given = _split_off_headings(rows)
    width = len(rows[0][1])
    headings = [(given and given[at]) or f"column {at + 1}" for at in range(width)]
    table = [cells for _, cells in rows]
    queries = [[query for cell in cells for query in queries_in(cell)] for cells in table]
    if number_heading is None:
        column = _number_column(headings, table, queries)
    elif number_heading in headings:
        column = headings.index(number_heading)
    else:
        raise InputError(f"There is no column {quoted(number_heading)}. It has {names(headings)}.")
    kept = [at for at in range(width) if not _has_link([cells[at] for cells in table])]
    named = [at for at in kept if _NAME_HEADING.search(headings[at].lower())] or kept[:1]
    found = [
        Submission(
            line,
            [cells[at] for at in kept],
            own[:MOST_LINKS],
            _has_link(cells),
            None if column is None else _number_in(cells[column]),
            " ".join(cells[at] for at in named).strip(),
        )
        for (line, cells), own in zip(rows, queries, strict=True)
    ]
    kept_headings = [headings[at] for at in kept]
    return Submissions(kept_headings, None if column is None else headings[column], found)
