"""Formats that name their own columns: ARFF, JSON records and Parquet."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from aco_core import limits
from aco_core.data.cells import Cells, Numeral
from aco_core.data.grid import Grid, columns_of
from aco_core.errors import InputError

_ATTRIBUTE = re.compile(r"""^[ \t]*@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))""", re.I | re.M)
_JSON_START = re.compile(rb'\s*(\[\s*[\[{\]]|\{\s*["}])')


def is_arff(text: bytes) -> bool:
    return bool(re.search(rb"^[ \t]*@attribute\s", text[:200_000], re.I | re.M))


def is_json(text: bytes) -> bool:
    return bool(_JSON_START.match(text))


def read_arff(text: bytes) -> Grid:
    parts = re.split(rb"(?im)^[ \t]*@data[ \t\r]*$", text, maxsplit=1)
    if len(parts) < 2:
        raise InputError("The ARFF file has no @data line.")
    names = ["".join(match) for match in _ATTRIBUTE.findall(parts[0].decode())]
    limits.check_shape(parts[1].count(b"\n") // 2, len(names))
    lines = [line.strip() for line in parts[1].decode().split("\n")]
    lines = [line for line in lines if line and not line.startswith("%")]
    limits.check_shape(len(lines), len(names))
    rows = []
    for number, line in enumerate(lines, 1):
        if line.startswith("{"):
            raise InputError("Sparse ARFF is not supported. Save it as plain ARFF or CSV.")
        quote = '"' if re.search(r'(^|,)\s*"', line) else "'"
        mark = "," if "," in line or "\t" not in line else "\t"
        reader = csv.reader(
            [line], delimiter=mark, quotechar=quote, escapechar="\\", skipinitialspace=True
        )
        try:
            row = next(reader)
        except csv.Error as error:
            raise InputError(f"Data row {number} of the ARFF file is broken: {error}.") from error
        if len(row) != len(names):
            raise InputError(
                f"Data row {number} has {len(row)} cells, but there are {len(names)} attributes."
            )
        rows.append(row)
    return replace(Grid.with_names(names, columns_of(rows, len(names))), decimal=".")


def read_json(text: bytes) -> Grid:
    """A list of records or of rows, alone or inside an object; or one record a line."""
    if len(text) > limits.FILE_BYTES:  # parsed JSON takes twenty times its size
        raise InputError(f"JSON is limited to {limits.FILE_BYTES // limits.MB} MB unpacked.")
    try:
        records = []
        for record in _records(text.decode().strip()):
            records.append(dict(_flattened(record)))
            limits.check_shape(len(records), len(records[-1]))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"The JSON is broken: {error}.") from error
    names = list(dict.fromkeys(name for record in records for name in record))
    limits.check_shape(len(records), len(names))
    rows = [[record.get(name, "") for name in names] for record in records]
    return Grid.with_names(names, columns_of(rows, len(names)))


def _records(text: str) -> Iterator[Any]:
    # One item at a time, so that a table past the limits is refused before it is all in memory.
    decoder = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral, parse_constant=str)
    gap = re.compile(r"[\s,]*")
    in_list = text.startswith("[")
    position = int(in_list)
    while True:
        position = gap.match(text, position).end()  # type: ignore[union-attr]
        if text[position : position + 2] == ("]" if in_list else ""):
            return
        alone = position == 0
        item, position = decoder.raw_decode(text, position)
        if alone and position == len(text):
            yield from _unwrapped(item)
        else:
            yield item


def _unwrapped(item: dict[str, Any]) -> list[Any]:
    lists = {name: value for name, value in item.items() if isinstance(value, list) and value}
    for value in lists.values():
        if isinstance(value[0], dict):
            return value
    if "columns" in lists and "data" in lists and all(isinstance(r, list) for r in lists["data"]):
        return [dict(zip(map(str, lists["columns"]), row, strict=False)) for row in lists["data"]]
    if lists and len(lists) == len(item) and len({len(value) for value in lists.values()}) == 1:
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    if any(isinstance(value, list | dict) for value in item.values()):
        raise InputError('The JSON is no list of records such as [{"x": 1, "y": 2}, …].')
    return [item]


def _flattened(record: Any, prefix: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(record, list):
        record = {f"column {index}": value for index, value in enumerate(record, 1)}
    if not isinstance(record, dict):
        raise InputError('The JSON is no list of records such as [{"x": 1, "y": 2}, …].')
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield _valid(prefix + name), json.dumps(value) if isinstance(value, list) else value


def _valid(text: str) -> str:
    """JSON can spell half a surrogate pair, which UTF-8 cannot."""
    return text if text.isascii() else text.encode("utf-8", "replace").decode()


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
