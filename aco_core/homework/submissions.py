"""Finding the students and their links in a list from a course system."""

from __future__ import annotations

import io
import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from aco_core import limits
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.homework.links import END, STUDENT, is_same_student, queries_in, student_number
from aco_core.phrases import names, quoted
from aco_core.reading.formats.decoding import to_utf8
from aco_core.reading.formats.opening import open_file
from aco_core.reading.options import Options
from aco_core.tables.grid import Row

MOST_LINKS = 10
"""Of one hand-in."""
_LINK = re.compile(rf"://|homework\?|[?&]{STUDENT}=", re.IGNORECASE)
_NUMBER_HEADING = re.compile(
    r"(student|matri\w*?|id)[ _.-]*(number|nummer|no|nr)\.?|student[ _-]?id"
)
_NAME_HEADING = re.compile("name|user|student|login")
_TEXT_HEADINGS = ["text", "student number", "link"]

Lines = list[tuple[int, Row]]
"""Rows with their numbers in the file, from 1."""


class Submission(NamedTuple):
    sheet: str
    """Empty unless several have links."""
    line: int
    cells: dict[str, str]
    """By heading, less the columns of links."""
    queries: list[dict[str, str]]
    has_link: bool
    """Of any kind."""
    number: str | None
    """The student number that the list gives, and its column."""
    number_heading: str | None
    name: str

    @property
    def place(self) -> str:
        return f"line {self.line}" + f" of {quoted(self.sheet)}" * bool(self.sheet)


def read_submissions(source: Source, number_heading: str | None = None) -> list[Submission]:
    content = read_bytes(source, limits.DASHBOARD.file_bytes)
    if b"\x00" not in content:  # in text, that semicolon could pass for the separator
        content = content.replace(b"&amp;", b"&")
    sheets = {name: rows for name, rows in _sheets(content).items() if _any_link(rows)}
    if not sheets:
        raise InputError("The file has no link. Export the students' submissions with their text.")
    return [
        submission
        for name, rows in sheets.items()
        for submission in _submissions(name * (len(sheets) > 1), rows, number_heading)
    ]


def _has_link(cells: Row) -> bool:
    return any(map(_LINK.search, cells))


def _any_link(rows: Lines) -> bool:
    return any(_has_link(cells) for _, cells in rows)


def _sheets(content: bytes) -> dict[str, Lines]:
    opened = open_file(content, Options(), whole=True)
    rows = list(enumerate(opened.grid.rows(range(opened.grid.height)), 1))
    if opened.reading.format == "text" and not content.startswith((b"PK", b"\x1f\x8b")):
        widths = Counter(len(cells) for _, cells in rows if _has_link(cells))
        ((width, count),) = widths.most_common(1) or [(0, 0)]
        is_table = opened.grid.separator != " " and width > 1 and 2 * count >= widths.total()
        return {"": rows if is_table else _pasted(to_utf8(content, None)[0].decode())}
    sheets = {opened.reading.sheet or "": rows}
    for name in (name for name in opened.sheets if name not in sheets):
        with suppress(InputError):  # an empty one
            grid = open_file(content, Options(sheet=name), whole=True).grid
            sheets[name] = list(enumerate(grid.rows(range(grid.height)), 1))
    if opened.reading.format == "workbook":
        _add_hyperlinks(content, sheets)
    return {name: sheets[name] for name in opened.sheets if name in sheets} or sheets


def _add_hyperlinks(content: bytes, sheets: dict[str, Lines]) -> None:
    """Excel shows a pasted link by its page's title, and keeps the address behind it."""
    from openpyxl import load_workbook

    try:
        book = load_workbook(io.BytesIO(content))
    except Exception:  # not xlsx; its cells have been read all the same
        return
    for sheet in (sheet for sheet in book.worksheets if sheet.title in sheets):
        rows = dict(sheets[sheet.title])
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            formula = str(cell.value) if cell.data_type == "f" else ""
            if _has_link([hidden := (cell.hyperlink and cell.hyperlink.target) or formula]):
                row = rows.setdefault(cell.row, [])
                row += [""] * (cell.column - len(row))
                row[cell.column - 1] += f" {hidden}"
        sheets[sheet.title] = sorted(rows.items())


def _pasted(text: str) -> Lines:
    """Free text as a table. Words beside a link, or else right above it, say whose it is."""
    lines = dict(enumerate(text.splitlines(), 1))
    rows: Lines = [(0, list(_TEXT_HEADINGS))]
    while lines:
        first = next(iter(lines))
        line = lines.pop(first)
        for more in range(1, 4) if any(END not in query for query in queries_in(line)) else ():
            whole = line + "".join(lines.get(first + at + 1, " ").strip() for at in range(more))
            if all(END in query for query in queries_in(whole)):  # a mail program wrapped it
                line, lines = whole, {n: one for n, one in lines.items() if n > first + more}
                break
        links = " ".join(word for word in line.split() if _has_link([word]))
        label = " ".join(word for word in line.split() if not _has_link([word]))
        if links and not label and rows[-1][0] == first - 1 > 0 and not rows[-1][1][2]:
            first, (label, _, _) = rows.pop()
        number = re.search(r"\b[A-Za-z]*\d{5,}\b", label)
        rows += [(first, [label, number[0] if number else "", links and line])] * bool(
            label or links
        )
    return rows


def _number_in(cell: str) -> str | None:
    """Also from an e-mail address, or from a spreadsheet's 123.0. Its 1.2E+07 is lost."""
    text = re.sub(r"^([^\W\d]{2,}\W+)+|[.,]0$", "", cell.partition("@")[0].strip())
    with suppress(InputError):
        return student_number(text)
    return None


def _split_off_headings(rows: Lines) -> Row:
    """They are the fullest row above the first link, unless that holds a student's number."""
    first = next(at for at, (_, cells) in enumerate(rows) if _has_link(cells))
    above = [at for at in range(first) if not any(cell.strip().isdigit() for cell in rows[at][1])]
    at = max(above, key=lambda at: sum(map(bool, rows[at][1])), default=-1)
    given = rows[at][1] if above else [""] * len(rows[0][1])
    del rows[: at + 1]
    headings: Row = []
    for number, heading in enumerate(map(str.strip, given), 1):
        is_usable = heading and heading not in headings
        headings.append(heading if is_usable else f"{heading} column {number}".strip())
    return headings


def _number_column(columns: dict[str, Row], queries: list[list[dict[str, str]]]) -> str | None:
    """One that is headed so, and else the one that agrees with the links most often."""
    claims = [[_number_in(query[STUDENT]) for query in own] for own in queries]
    agreements = {
        heading: sum(
            any(number and claim and is_same_student(number, claim) for claim in own)
            for number, own in zip(map(_number_in, cells), claims, strict=True)
        )
        for heading, cells in columns.items()
    }
    headed = [
        one for one in columns if _NUMBER_HEADING.fullmatch(one.lower()) and any(columns[one])
    ]
    usual = [
        one for one, count in agreements.items() if count and 3 * count >= sum(map(any, claims))
    ]
    candidates = [one for one in headed if agreements[one]] or usual or headed
    return max(candidates, key=agreements.__getitem__, default=None)


def _name_columns(columns: dict[str, Row]) -> list[str]:
    """Those that tell people apart: an e-mail address, or else names, or else any words."""

    def is_wordy(cells: Row) -> bool:
        words = (cell for cell in cells if re.search(r"[^\W\d]{2}", cell))
        return 2 * sum(not re.search(r"\d:\d", cell) for cell in words) >= len(cells)

    varied = [one for one, cells in columns.items() if len({*cells} - {""}) > 1]
    mails = [one for one in varied if all("@" in cell for cell in columns[one])]
    named = [one for one in varied if _NAME_HEADING.search(one.lower())]
    return mails[:1] or named or [one for one in varied if is_wordy(columns[one])][:1]


def _submissions(sheet: str, found: Lines, number_heading: str | None) -> list[Submission]:
    width = max(len(cells) for _, cells in found)
    rows = [(n, row + [""] * (width - len(row))) for n, row in found if "".join(row).strip()]
    headings = _split_off_headings(rows)
    columns = {heading: [cells[at] for _, cells in rows] for at, heading in enumerate(headings)}
    kept = {heading: cells for heading, cells in columns.items() if not _has_link(cells)}
    handed_in = [cells for heading, cells in columns.items() if "feedback" not in heading.lower()]
    texts = [[cells[at] for cells in handed_in] for at in range(len(rows))]
    queries = [[query for cell in cells for query in queries_in(cell)] for cells in texts]
    if number_heading is not None and number_heading not in columns:
        raise InputError(f"There is no column {quoted(number_heading)}. It has {names(headings)}.")
    number_heading = number_heading or _number_column(kept, queries)
    named = _name_columns({one: cells for one, cells in kept.items() if one != number_heading})
    return [
        Submission(
            sheet,
            line,
            {heading: cells[at] for heading, cells in kept.items()},
            queries[at][:MOST_LINKS],
            _has_link(texts[at]),
            _number_in(columns[number_heading][at]) if number_heading else None,
            number_heading,
            " ".join(" ".join(kept[heading][at] for heading in named).split()),
        )
        for at, (line, _) in enumerate(rows)
    ]
