"""JSON in the shapes that tables come in: records, rows, columns, and all that pandas writes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from aco_core import limits
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.phrases import quoted
from aco_core.tables.cells import Numeral
from aco_core.tables.grid import Grid, columns_of

ROW_NAMES = "row id"
# Comments, and the fence of a Markdown block, may stand around the records.
_ASIDE = r"\s|//[^\n]*|/\*.{0,2000}?\*/|```\w*"
_LEAD = re.compile(f"(?:{_ASIDE})*+", re.S)
_GAP = re.compile(f"(?:,|{_ASIDE})*+", re.S)
_JSON_START = re.compile(_LEAD.pattern + r"(\[" + _LEAD.pattern + r'[\[{\]]|\{\s*["}])', re.S)
_FIRST_KEY = re.compile(rb'\s*\[?\s*(\{\s*"[^"]+"\s*:)')
_FIRST_INNER = re.compile(rb'\s*\{\s*"[^"]*"\s*:\s*(\{\s*"[^"]+"\s*:)')
_OF_LISTS = re.compile(rb'\s*(\[\s*\[|\{\s*"columns"\s*:)')
_NO_TABLE = 'The JSON holds no table, such as [{"x": 1, "y": 2}, …].'
_DEEPEST = 4
Record = dict[str, Any]


def is_json(text: bytes) -> bool:
    return bool(_JSON_START.match(text[:20_000].decode("utf-8", "ignore")))


def read_json(text: bytes, orient: str | None) -> Grid:
    """`orient` says whether the outer keys of an object of objects are "columns" or the "index"."""
    if len(text) > (most := limits.in_force().json_bytes):
        raise limits.refusal(f"JSON is limited to {most // limits.MB} MB", "Save the table as CSV")
    limits.check_shape(_rows_at_a_glance(text), 0)
    limits.check_memory(len(text) // 2)
    notes: list[str] = []
    try:
        grid = _grid(_items(text.decode().strip(), orient, notes))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"The JSON is broken: {error}.") from error
    grid.notes = notes
    return grid


def _rows_at_a_glance(text: bytes) -> int:
    """Of the usual shapes, so that too many are refused before the slow part."""
    if inner := _FIRST_INNER.match(text):  # the first object is a row, or else a column
        keys = text.count(b'":', inner.start(1), text.find(b"}"))
        return max(text.count(inner[1]), keys)
    if _OF_LISTS.match(text):
        return text.count(b"],[") + text.count(b"], [")
    first_key = _FIRST_KEY.match(text)
    return text.count(first_key[1]) if first_key else 0


def _grid(items: Iterable[Any]) -> Grid:
    """Rows that are lists may have a header among them; records name their columns."""
    rows: list[Any] = []
    for item in items:
        if not isinstance(item, list | dict) or (rows and type(item) is not type(rows[0])):
            raise InputError(_NO_TABLE)
        rows.append(dict(_flattened(item)) if isinstance(item, dict) else list(map(_cell, item)))
        limits.check_shape(len(rows) - 1, len(rows[-1]))
        give_way()
    if rows and isinstance(rows[0], list):
        limits.check_cells(len(rows) * max(map(len, rows)))
        return Grid(columns_of(rows))
    names = list(dict.fromkeys(name for record in rows for name in record))
    limits.check_shape(len(rows), len(names))
    return Grid.with_names(
        names, columns_of([[row.get(name, "") for name in names] for row in rows])
    )


def _items(text: str, orient: str | None, notes: list[str]) -> Iterator[Any]:
    # One item at a time, so that a table past the limits is refused before it is all in memory.
    decoder = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral, parse_constant=str)
    start = _past(_LEAD, text, 0)
    in_list = text.startswith("[", start)
    position = _past(_GAP, text, start + in_list)
    while True:
        closed = in_list and text.startswith("]", position)
        if closed == in_list and _past(_LEAD, text, position + closed) == len(text):
            return
        alone = position == start
        item, end = decoder.raw_decode(text, position)
        position = _past(_GAP, text, end)
        if alone and position == len(text):
            yield from _unwrapped(item, orient, notes)
        else:
            yield item


def _past(gap: re.Pattern[str], text: str, position: int) -> int:
    found = gap.match(text, position)
    return found.end() if found else position


def _unwrapped(item: Record, orient: str | None, notes: list[str]) -> Iterable[Any]:
    lists = {name: value for name, value in item.items() if isinstance(value, list) and value}
    if "columns" in lists and "data" in lists and all(isinstance(r, list) for r in lists["data"]):
        names = [name if isinstance(name, str) else json.dumps(name) for name in lists["columns"]]
        records = (dict(zip(names, row, strict=False)) for row in lists["data"])
        keys = lists.get("index", [])
        return _keyed(keys, records) if len(keys) == len(lists["data"]) else records
    if rows := _longest_rows(item, _DEEPEST):
        return rows
    if lists and len(lists) == len(item) and len({len(value) for value in lists.values()}) == 1:
        return (dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True))
    if item and all(isinstance(value, dict) for value in item.values()):
        return _from_objects(item, orient, notes)
    if any(isinstance(value, list | dict) for value in item.values()):
        raise InputError(_NO_TABLE)
    return [item]


def _longest_rows(item: Record, depth: int) -> list[Any]:
    """Services wrap their rows in an object or two, and pandas puts a schema beside them."""
    found: list[list[Any]] = [[]]
    for name, value in item.items():
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            found.append(value)
        elif isinstance(value, dict) and depth and name != "schema":
            found.append(_longest_rows(value, depth - 1))
    return max(found, key=len)


def _from_objects(item: Record, orient: str | None, notes: list[str]) -> Iterable[Record]:
    inner = list(dict.fromkeys(key for value in item.values() for key in value))
    limits.check_shape(max(len(item), len(inner)), min(len(item), len(inner)))
    if orient is None:
        numbered = [all(re.fullmatch("-?[0-9]+", key) for key in keys) for keys in (item, inner)]
        from_zero = [next(iter(keys), "") == "0" for keys in (item, inner)]
        if from_zero[0] != from_zero[1] and numbered[from_zero[1]]:
            orient = "index" if from_zero[0] else "columns"
        else:
            orient = "index" if _keys_are_rows(item, inner) else "columns"
            other, what = ("columns", "rows") if orient == "index" else ("index", "columns")
            notes.append(
                f"Took the outer keys, such as {quoted(next(iter(item)))}, for {what}. "
                f"Set the orient to {other} to change that."
            )
    if orient == "index":
        return _keyed(list(item), item.values())
    return _keyed(inner, ({name: cells.get(key) for name, cells in item.items()} for key in inner))


def _keys_are_rows(item: Record, inner: list[str]) -> bool:
    """A column holds one type, where a row may mix them; and most tables are long."""

    def is_mixed(values: Iterable[Any]) -> bool:
        return len({type(value) for value in values if value is not None}) > 1

    across = any(is_mixed(value.values()) for value in item.values())
    down = any(is_mixed(value.get(key) for value in item.values()) for key in inner[:100])
    return across if across != down else len(item) > len(inner)


def _keyed(keys: list[Any], records: Iterable[Record]) -> Iterable[Record]:
    """The rows' keys are a column, unless they only count from 0."""
    if keys == [str(row) for row in range(len(keys))]:
        return records
    return ({ROW_NAMES: key} | record for key, record in zip(keys, records, strict=True))


def _flattened(record: Record, prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, _cell(value)


def _cell(value: Any) -> object:
    """What is nested stays JSON."""
    return _as_json(value) if isinstance(value, list | dict) else value


def _as_json(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_json, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_as_json(k)}: {_as_json(v)}" for k, v in value.items()) + "}"
    return value if isinstance(value, Numeral) else json.dumps(value, ensure_ascii=False)
