"""Finding where a table starts among titles and comments, and whether it has a header."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from aco_core.data.reading.parsing.numbers import is_missing, is_number
from aco_core.errors import InputError
from aco_core.phrases import counted

Row = list[str]
SAMPLE_ROWS = 300
_COMMENT_MARKS = ("#", "%", "//")


@dataclass(frozen=True)
class Start:
    header: int | None
    """The index of the header row."""
    body: int
    """The index of the first row of data."""
    notes: list[str]


def is_comment(row: Row) -> bool:
    return bool(row) and row[0].lstrip().startswith(_COMMENT_MARKS) and not is_missing(row[0])


def filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def extent(row: Row) -> int:
    """The number of cells up to the last one that holds anything."""
    return max((index + 1 for index, cell in enumerate(row) if cell.strip()), default=0)


def usual_width(widths: list[int]) -> int:
    """The commonest width; on a tie, that of the later row, as titles come first."""
    return Counter(reversed(widths)).most_common(1)[0][0]


def find_start(rows: list[Row], header: int | bool | None) -> Start:
    """`header` is a row number from 1, 0 or False for none, True for the first row of the table."""
    if header is not None and header is not True and header > 0:
        if header > len(rows) or not filled(rows[header - 1]):
            raise InputError(f"Row {header} cannot be the header: it is empty or past the end.")
        return Start(header - 1, header, _skipped(rows[: header - 1]))
    found, body = _guess(rows[:SAMPLE_ROWS])
    if header is True and found is None:
        found, body = body, body + 1
    elif header is not None and not header and found is not None:
        return Start(None, found, _skipped(rows[:found]))
    notes = _skipped(rows[: body if found is None else found])
    if found is None and header is None:
        notes.append(
            "Found no header, so the first row is data. Set the header row to change that."
        )
    return Start(found, body, notes)


def _skipped(above: list[Row]) -> list[str]:
    return [f"Skipped {counted(len(above), 'line')} above the table."] if above else []


def _guess(rows: list[Row]) -> tuple[int | None, int]:
    used = [index for index, row in enumerate(rows) if filled(row)]
    plain = [index for index in used if not is_comment(rows[index])] or used
    if not plain:
        raise InputError("The table is empty.")
    later = [rows[index] for index in plain[len(plain) // 2 :]]
    width = max(usual_width([extent(row) for row in later]), 1)
    numeric = [column for column in range(width) if _mostly_numbers(later, column)]
    first = next((i for i in plain if _is_data(rows[i], numeric, width)), None)
    if first is None:
        return plain[0], plain[0] + 1

    # A header has about as many cells as the data; a title has one, or as many as it has words.
    above = [i for i in plain if i < first and _could_be_header(rows[i], width)]
    if above:
        misfit = {i: min(abs(extent(rows[i]) - width), abs(len(rows[i]) - width)) for i in above}
        ranks = {i: (-misfit[i], filled(rows[i][1:])) for i in above}
        best = [i for i in above if ranks[i] == max(ranks.values())]
        found = best[-1]
        while found - 1 in best and (width > 2 or _is_units(rows[found])):
            found -= 1
        return found, found + 1
    following = [rows[index] for index in plain if index > first]
    if following and _is_numbered_header(rows[first], following):
        return first, first + 1
    comment = rows[first - 1] if first and is_comment(rows[first - 1]) else []
    if width > 1 and width in (extent(comment), extent(uncommented(comment, width))):
        return first - 1, first
    while first - 1 in plain and len(rows[first - 1]) >= width and _is_gappy(rows[first - 1]):
        first -= 1
    return None, first


def uncommented(row: Row, width: int) -> Row:
    """A header without the "# " that NumPy and others put before it."""
    if row and row[0].strip() == "#" and extent(row) > width:
        return row[1:]
    return [row[0].removeprefix("# "), *row[1:]] if row else row


def _mostly_numbers(rows: list[Row], column: int) -> bool:
    cells = [row[column] for row in rows if column < len(row) and not is_missing(row[column])]
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def _is_data(row: Row, numeric: list[int], width: int) -> bool:
    cells = [row[column] for column in numeric if column < len(row)]
    numbers = sum(map(is_number, cells))
    words = sum(not is_number(cell) and not is_missing(cell) for cell in cells)
    # "Year;2024" above a wider table is a remark about it.
    remark = width > 2 and extent(row) == 2 and not is_number(row[0]) and not is_missing(row[0])
    return numbers > words and 2 * len(row) > width and not remark


def _is_gappy(row: Row) -> bool:
    return any(is_number(cell) or (cell.strip() and is_missing(cell)) for cell in row)


def _could_be_header(row: Row, width: int) -> bool:
    words = sum(not is_missing(cell) and not is_number(cell) for cell in row)
    gaps = sum(
        bool(cell.strip()) and cell.strip() in ("?", "NA", "n/a", "-", "nan") for cell in row
    )
    if width == 2 and filled(row) == 1:
        return words == 1 and len(row) > 1
    return words > gaps and (2 * filled(row) > width or (filled(row) > 1 and len(row) >= width))


def _is_units(row: Row) -> bool:
    return all(cell.strip()[:1] in "([" or is_missing(cell) for cell in row)


def _is_numbered_header(row: Row, following: list[Row]) -> bool:
    """Columns named by years, or 0, 1, 2 as pandas names them, above data that is neither."""
    columns = [column for column, cell in enumerate(row) if is_number(cell)]
    if len(columns) < 2 or not all(row[column].strip().isdecimal() for column in columns):
        return False
    values = [int(row[column]) for column in columns]
    below = [
        other[column].strip() for other in following for column in columns if column < len(other)
    ]
    if all(1900 <= value <= 2100 for value in values) and all(a < b for a, b in pairwise(values)):
        return not any(len(c) == 4 and c.isdecimal() and 1900 <= int(c) <= 2100 for c in below[:9])
    fractions = sum(is_number(cell) and not cell.lstrip("-").isdecimal() for cell in below)
    return len(values) > 2 and values == list(range(len(values))) and fractions > 0.9 * len(below)
