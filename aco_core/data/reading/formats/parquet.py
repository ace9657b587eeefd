"""Parquet."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from aco_core import limits
from aco_core.data.cells import Cells
from aco_core.data.grid import Grid
from aco_core.errors import InputError


def read_parquet(content: bytes) -> Grid:
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        limits.check_shape(about.num_rows, about.num_columns)
        groups = range(about.num_row_groups)
        limits.check_unpacked(sum(about.row_group(group).total_byte_size for group in groups))
        batches, size = [], 0
        for batch in file.iter_batches(batch_size=256):  # repeated text unpacks beyond its metadata
            batches.append(batch)
            size += batch.nbytes
            limits.check_unpacked(size)
        table = pa.Table.from_batches(batches, file.schema_arrow)
        table.validate(full=True)
        names = [re.sub(r"^__index_level_\d+__$", "index", name) for name in table.column_names]
        return Grid.with_names(names, [_plain(column.combine_chunks()) for column in table.columns])
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"The Parquet file is broken: {str(error).strip():.150}") from error


def _plain(column: pa.Array) -> Cells:
    if pa.types.is_floating(column.type):
        return Cells.of_numbers(column.to_numpy(zero_copy_only=False))
    if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
        return Cells(pc.fill_null(pc.cast(column, pa.string()), ""))
    return Cells.of(column.to_pylist())
