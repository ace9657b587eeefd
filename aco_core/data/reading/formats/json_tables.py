"""JSON in the shapes that tables come in."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from aco_core import limits
from aco_core.data.cells import Numeral
from aco_core.data.grid import Grid, columns_of
from aco_core.errors import InputError

_JSON_START = re.compile(rb'\s*(\[\s*[\[{\]]|\{\s*["}])')


def is_json(text: bytes) -> bool:
    return bool(_JSON_START.match(text))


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
