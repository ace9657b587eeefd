"""Choosing between a column's two readings, with a decimal point and with a decimal comma."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from aco_core.reading.parsing.digits import matches
from aco_core.reading.parsing.numbers import Readings
from aco_core.reading.parsing.remarks import Topic
from aco_core.tables.cells import Cells

OTHER_MARK = {".": ",", ",": "."}


class Marks(NamedTuple):
    """What the rest of the file, and the user, say of the decimal mark."""

    given: str | None = None
    evident: str | None = None
    likely: str = "."
    """For a cell such as 1,250, where nothing else decides."""


def choose_mark(
    cells: Cells, text: pa.Array, found: Readings, marks: Marks
) -> tuple[str, Topic | None]:
    """By the column's own evidence, else by the file's; and what is to be said of that."""
    points, commas = found.votes("."), found.votes(",")
    two_way = found.two_way_rows()
    if points or commas or not len(two_way):
        return "." if points >= commas else ",", Topic.BOTH_MARKS if points and commas else None
    written = "." if "." in text[int(two_way[0])].as_py() else ","
    mark = cells.decimal or marks.evident
    if mark is None and _groups_thousands(cells, text, found, written, marks):
        mark = OTHER_MARK[written]
    mark = mark or (marks.likely if written == "," else ".")
    return mark, None if mark == written == marks.evident == "." else Topic.BOTH_WAYS


def _groups_thousands(
    cells: Cells, text: pa.Array, found: Readings, written: str, marks: Marks
) -> bool:
    """Beside 750 and 900, 1.500 is no fraction: a program that wrote those would write 1.5."""
    two_way, values = found.two_way_rows(), found.by_mark[written]
    others = np.abs(np.concatenate([np.delete(values, two_way), cells.all_numbers]))
    larger = np.nanmax(others, initial=0) > max(100, 10 * np.abs(values[two_way]).max())
    padded = matches(text.take(two_way), "[.,][0-9][0-9]0").any()
    return bool(larger and (padded or written != marks.likely))
