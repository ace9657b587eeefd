"""Splitting lines into cells, and finding the separator that does so best."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from aco_core.errors import InputError
from aco_core.limits import LIBRARY
from aco_core.reading.locating.sample import SAMPLE_ROWS, usual_width
from aco_core.reading.locating.signs import starts_like_comment
from aco_core.reading.parsing.numbers import is_missing, is_number
from aco_core.reading.separator_names import SEPARATORS
from aco_core.tables.grid import Row

_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|([^ \t]+)')
_SAMPLE_BYTES = 400_000
_SCORED_CELLS = 30
_PROBED_CELLS = 300


def split_rows(text: bytes, separator: str, padded: bool = True) -> Iterator[tuple[int, Row]]:
    """Yield each row with the number of its last line. `padded` drops blanks before a cell."""
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8", "ignore", newline="")
    if separator == " ":
        for number, line in enumerate(lines, 1):
            words = _WORD.findall(line.rstrip("\r\n")) if '"' in line else None
            yield (
                number,
                [a.replace('""', '"') or b for a, b in words]
                if words
                else line.split(None, LIBRARY.columns),
            )
    elif not separator:
        for number, line in enumerate(lines, 1):
            yield number, [line.strip().strip('"')]
    else:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=padded)
        try:
            for row in reader:
                yield reader.line_num, row
        except csv.Error as error:
            raise InputError(
                f"Near line {reader.line_num} a cell never ends. Look for an unclosed quote."
            ) from error


def head_of(text: bytes) -> bytes:
    end = text.find(b"\n", _SAMPLE_BYTES)
    return text if end < 0 else text[:end]


def guess_separator(text: bytes) -> tuple[str, list[str]]:
    """The separator that gives rows of one length with the most numbers in them."""
    head = head_of(text)[: 2 * _SAMPLE_BYTES]
    lines = [row[0] for row in _sample(head, "")]
    values = [line for line in lines[1:] or lines if not is_missing(line)]
    if values and all(map(is_number, values)) and not any(" " in line for line in values):
        # 1,5 is one number or two. It is one if any line, the header included, is a single cell.
        with_commas = any(len(row) > 1 for row in _sample(head, ",")[len(lines) > 1 :])
        if not with_commas:
            return "", []
        if len({line.count(",") for line in lines}) == 1:
            doubt = "Read the commas as separators. If they are decimal marks, set the separator"
            headed = not is_number(lines[0]) or head.startswith((b"#", b"%"))
            return ",", [] if headed else [f"{doubt} to none."]
        return "", ["Read one column. If its commas separate columns, set the separator to comma."]
    present = [mark for mark in SEPARATORS.values() if mark in " " or mark.encode() in head]
    if lines and not is_number(lines[0]) and all("," in line for line in lines):
        present.remove("")
    scores = {mark: _score(_sample(head, mark), mark) for mark in present}
    if "\t" in present and _has_spaces_inside_cells(_sample(head, "\t")):
        del scores[" "]
    return max(scores, key=lambda mark: round(scores[mark], 6)), []


def _has_spaces_inside_cells(rows: list[Row]) -> bool:
    """Whether tabs alone give a regular table in which no cell is several bare numbers."""
    texts = (cell for row in rows[-60:] for cell in row[:_SCORED_CELLS])
    cells = [cell.split() for cell in texts if not re.search("[0-9][a-df-z]", cell)]  # as in 1h 30m
    regular = len({len(row) for row in rows[-60:]}) == 1 and len(rows[-1]) > 1
    return regular and not any(len(words) > 1 and all(map(is_number, words)) for words in cells)


def _sample(head: bytes, separator: str) -> list[Row]:
    try:
        rows = [row for _, row in islice(split_rows(head, separator), SAMPLE_ROWS)]
    except InputError:
        return []
    rows = [row for row in rows if any(map(str.strip, row))]
    plain = [row for row in rows if not starts_like_comment(row)]
    if len(plain) > 1:
        return plain
    # Either the rows themselves start with "#", or there is just one below the comments.
    return plain if plain and plain[0] is rows[-1] else rows


def _score(rows: list[Row], separator: str) -> float:
    numbered = (i for i, row in enumerate(rows) if any(map(is_number, row[:_SCORED_CELLS])))
    first = next(numbered, 0)
    body = rows[first:]
    while (
        separator.strip(" ") and first and len(body) > max(len(rows) // 4, 2) and len(body[-1]) == 1
    ):
        body.pop()  # a footnote
    if not body:
        return 0.0
    width = usual_width([len(row) for row in body])
    if separator and width < 2:
        return 0.0
    regular = sum(len(row) == width for row in body) / len(body)
    # One number in a footnote does not make all the rows above it a title.
    regular -= 0.7 * sum(len(row) != width for row in rows[:first]) / (len(rows) + 3)
    cells = [cell.strip() for row in body[:60] for cell in row[:_SCORED_CELLS]]
    probed = cells[:_PROBED_CELLS]
    numeric = sum(len(cell) for cell in probed if is_number(cell)) / max(sum(map(len, probed)), 1)
    if separator == " " and not numeric and regular < 0.9:  # sentences
        return 0.0
    header_fits = first > 0 and len(rows[first - 1]) == width
    trust = _trust(rows[-60:], separator)
    if separator == " " and first and len(rows[first - 1]) == 1 and "," in rows[first - 1][0]:
        trust -= 0.7  # the header is split by commas
    clean = separator.strip(" ") and not any(' "' in cell for cell in probed)
    return regular + numeric + trust + (0.6 if clean else 0.2) * header_fits


def _trust(rows: list[Row], separator: str) -> float:
    """Spaces and commas also occur inside cells; tabs, semicolons and pipes hardly do."""
    if separator not in (" ", ","):
        return 0.0 if separator else -0.3
    cells = [cell for row in rows for cell in row[:_SCORED_CELLS]]

    def share(pattern: str) -> float:
        return min(len(list(filter(re.compile(pattern).search, cells))) / len(rows), 1)

    trust = -0.3 * share(r"[;|]") - 1.3 * share(r"\t")
    return trust - 0.001 - 0.3 * (share(",$") > 0.7) if separator == " " else trust
