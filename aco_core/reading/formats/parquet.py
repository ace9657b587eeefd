"""Parquet, and Arrow's columns as cells."""

from __future__ import annotations

import json
import uuid

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from aco_core import limits
from aco_core.errors import InputError
from aco_core.reading.formats.json_tables import ROW_NAMES
from aco_core.tables.cells import Cells
from aco_core.tables.grid import Grid

_DAMAGE = (pa.ArrowException, OSError, ValueError, OverflowError, LookupError, TypeError)


def read_parquet(content: bytes) -> Grid:
    try:
        about = parquet.read_metadata(pa.BufferReader(content))
        limits.check_shape(about.num_rows, about.num_columns)
        limits.check_memory(about.num_rows * about.num_columns)
        table = unpacked_table(content, limits.in_force().unpacked_bytes)
        limits.check_shape(len(table), 0)
        names = [ROW_NAMES if n.startswith("__index_level_") else n for n in table.column_names]
        return Grid.with_names(names, list(map(_cells, table.schema, table.columns)))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The Parquet file is broken: {str(error).strip():.150}") from error


def unpacked_table(content: bytes, most_bytes: int, values_per_cell: int = 1) -> pa.Table:
    """Repeated text unpacks far beyond its metadata, so it is measured while still a dictionary."""
    about = parquet.read_metadata(pa.BufferReader(content))
    groups = [about.row_group(group) for group in range(about.num_row_groups)]
    limits.check_unpacked(sum(group.total_byte_size for group in groups), most_bytes)
    chunks = [
        (group.column(c), about.schema.column(c))
        for group in groups
        for c in range(about.num_columns)
    ]
    limits.check_cells(sum(chunk.num_values for chunk, _ in chunks) // values_per_cell)
    limits.check_unpacked(
        sum(chunk.num_values * (leaf.length or 0) for chunk, leaf in chunks), most_bytes
    )
    texts = {leaf.path for chunk, leaf in chunks if leaf.physical_type == "BYTE_ARRAY"}
    deltas = {leaf.path for chunk, leaf in chunks if "DELTA" in " ".join(chunk.encodings)}
    file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=sorted(texts - deltas))
    batches, size = [], 0
    for batch in file.iter_batches(batch_size=256 if texts & deltas else 200_000):
        batch.validate(full=True)
        size += sum(map(_size, batch.columns))
        limits.check_unpacked(size, most_bytes)
        batches.append(batch)
    return pa.Table.from_batches(batches, file.schema_arrow)


def _size(column: pa.Array) -> int:
    if pa.types.is_dictionary(column.type) and not pa.types.is_primitive(column.type.value_type):
        return pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0
    if pa.types.is_struct(column.type):
        return sum(map(_size, column.flatten()))
    return _size(column.values) if pa.types.is_nested(column.type) else int(column.nbytes)


def _cells(field: pa.Field, chunks: pa.ChunkedArray) -> Cells:
    if pa.types.is_dictionary(chunks.type):
        chunks = chunks.cast(chunks.type.value_type)
    column = chunks.combine_chunks()
    # Arrow knows pandas' types only once pandas has registered them.
    name = getattr(column.type, "extension_name", "").encode()
    name = name or (field.metadata or {}).get(b"ARROW:extension:name")
    if name == b"pandas.period":
        freq = getattr(column.type, "freq", None)
        freq = freq or json.loads(field.metadata[b"ARROW:extension:metadata"])["freq"]
        ordinals = pc.fill_null(getattr(column, "storage", column), np.iinfo(np.int64).min)
        periods = pd.PeriodIndex.from_ordinals(ordinals.to_numpy(), freq=freq)
        return Cells.of(["" if period is pd.NaT else str(period) for period in periods])
    column = getattr(column, "storage", column)
    if pa.types.is_floating(column.type) or (
        pa.types.is_integer(column.type) and not column.null_count
    ):
        return Cells.of_numbers(column.to_numpy(zero_copy_only=False))
    if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        return Cells(pc.fill_null(pc.cast(column, pa.string()), ""))
    return Cells.of([_readable(v) if isinstance(v, bytes) else v for v in column.to_pylist()])


def _readable(value: bytes) -> str:
    if value.isascii() and value.decode().isprintable():
        return value.decode()
    return str(uuid.UUID(bytes=value)) if len(value) == 16 else value.decode("utf-8", "replace")
