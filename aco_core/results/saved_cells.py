"""The file's own cells and layout in a saved run, so that its exports stay the same."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from aco_core import limits
from aco_core.results.saved_members import Members
from aco_core.tables.cells import Cells, CellType, blanks
from aco_core.tables.grid import Grid, Merge
from aco_core.tables.layout import Layout, Part
from aco_core.tables.roles import Declared, Role

Record = dict[str, Any]
_SCHEMA = pa.schema(
    {"text": pa.string(), "number": pa.float64(), "type": pa.uint8(), "format": pa.string()}
)


def stored(grid: Grid, layout: Layout) -> tuple[Record, dict[str, bytes]]:
    """For `run.json`, and the archive's further members."""
    record = {
        "width": len(grid.columns),
        "named": grid.named,
        "decimal": grid.decimal,
        "separator": grid.separator,
        "merges": grid.merges,
        "places": layout.places,
        "header_shift": layout.header_shift,
        "declared": layout.declared,
        "transposed": layout.transposed,
    }
    columns = [
        pa.record_batch(
            [c.text, c.all_numbers, c.all_types, c.formats or blanks(len(c))], schema=_SCHEMA
        )
        for c in grid.columns
    ]
    lines = {"part": layout.parts} | ({} if grid.lengths is None else {"length": grid.lengths})
    tables = {"cells": pa.Table.from_batches(columns), "lines": pa.table(lines)}
    return record, {f"{name}.parquet": _parquet(table) for name, table in tables.items()}


def _parquet(table: pa.Table) -> bytes:
    content = io.BytesIO()
    parquet.write_table(table, content)
    return content.getvalue()


def restored(record: Record, members: Members, frame: pd.DataFrame) -> tuple[Grid, Layout]:
    """Raises ValueError if they do not fit each other and the table."""
    rows = members.table("lines.parquet")
    every = members.table("cells.parquet", texts_a_cell=2, values_a_cell=len(_SCHEMA))
    height, width = len(rows), int(record["width"])
    limits.check_lines(height)
    limits.check_shape(0, width)
    if len(every) != height * width or any(c.null_count for c in (*every.columns, *rows.columns)):
        raise ValueError("its cells do not fit their lines")
    grid = Grid(
        [_cells(every.slice(at * height, height).cast(_SCHEMA)) for at in range(width)],
        named=bool(record["named"]),
        decimal=record["decimal"],
        separator=record["separator"],
        lengths=rows["length"].to_numpy().astype(np.intp)
        if "length" in rows.column_names
        else None,
        merges=[Merge(*map(int, merge)) for merge in record["merges"]],
    )
    declared = {name: _declared(*parts) for name, parts in record["declared"].items()}
    places = {name: int(at) for name, at in record["places"].items()}
    parts = rows["part"].cast(pa.uint8()).to_numpy()
    transposed = bool(record.get("transposed"))  # from format 4 on
    layout = Layout(parts, places, int(record["header_shift"]), declared, transposed=transposed)
    if (
        (list(places), len(layout.body)) != (list(frame), len(frame))
        or not all(0 <= at < width for at in places.values())
        or parts.max() > max(Part)
        or abs(layout.header_shift) > 1
    ):
        raise ValueError("its layout does not fit the table")
    return grid, layout


def _declared(
    role: str | None, order: list[str], labels: Iterable[Any] = (), title: str = ""
) -> Declared:
    """Up to format 3 there are no labels and no title."""
    pairs = tuple((float(code), str(text)) for code, text in labels)
    return Declared(Role(role) if role else None, tuple(map(str, order)), pairs, str(title))


def _cells(table: pa.Table) -> Cells:
    text, numbers, types, formats = (column.combine_chunks() for column in table.columns)
    if pc.max(types).as_py() > max(CellType):
        raise ValueError("a cell has an unknown type")
    typed = not pc.all(pc.is_nan(numbers)).as_py()
    return Cells(text, numbers.to_numpy() if typed else None, types.to_numpy(), formats)
