"""From a table's cells to its frame."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from aco_core.progress import report
from aco_core.reading.parsing.column import ColumnParser
from aco_core.reading.parsing.decimal_mark import Marks
from aco_core.reading.parsing.remarks import Remark
from aco_core.tables.cells import Cells
from aco_core.tables.grid import Grid


class ParsedColumns(NamedTuple):
    frame: pd.DataFrame
    original_text: pd.DataFrame
    remarks: list[Remark]
    decimal: str


def parse_columns(
    named: dict[str, Cells],
    grid: Grid,
    decimal: str | None,
    types: Mapping[str, str] | None = None,
    in_place: bool = False,
) -> ParsedColumns:
    """`decimal` and `types` are the user's word; `grid` is where the cells came from."""
    parsers: list[ColumnParser] = []
    for name, cells in named.items():
        report(0.7 + 0.3 * len(parsers) / len(named), "Reading the columns")
        parsers.append(ColumnParser(name, cells, (types or {}).get(name)))
    votes = {mark: sum(parser.votes(mark) for parser in parsers) for mark in ".,"}
    evident = max(votes, key=votes.__getitem__) if any(votes.values()) else None
    marks = Marks(decimal, grid.decimal or evident, "," if grid.separator == ";" else ".")
    parsed = {parser.name: parser.parse(marks, in_place) for parser in parsers}
    doubted = (parser.doubted_mark for parser in parsers if parser.doubted_mark)
    return ParsedColumns(
        pd.DataFrame({name: column.values for name, column in parsed.items()}, copy=False),
        pd.DataFrame(
            {n: c.original_text for n, c in parsed.items() if c.original_text is not None}
        ),
        [remark for column in parsed.values() for remark in column.remarks],
        decimal or marks.evident or next(doubted, "."),
    )
