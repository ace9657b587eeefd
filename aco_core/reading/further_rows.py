"""Reading further rows of a table that is known already."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

from aco_core import limits
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.phrases import names, quoted
from aco_core.reading.reader import READING_OPTIONS, as_table, name_of_source, read_with
from aco_core.reading.table import Table
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key

MOST_SHEETS = 10
_OF_THE_FORM = frozenset({"header", "encoding", "orient"})
"""What the user said of the first file that may hold for others, unlike its rows to skip."""


class FurtherRows(NamedTuple):
    table: Table
    columns: dict[str, str]
    """For each column that was asked for, its name in this table."""

    @property
    def frame(self) -> pd.DataFrame:
        """Those columns, under the names that they were asked by."""
        frame = self.table.frame.reindex(columns=[*self.columns.values()])
        return frame.set_axis([*self.columns], axis="columns")

    @property
    def as_asked(self) -> BaseTable:
        """`frame` as a table, with the words among its numbers."""
        spelled = self.table.spelled
        words = {ours: spelled[own] for ours, own in self.columns.items() if own in spelled}
        return BaseTable(self.frame, spelled=pd.DataFrame(words))


def further_rows(
    model: BaseTable, columns: list[str], source: Source | Table | pd.DataFrame, **given: Any
) -> FurtherRows:
    """A few rows leave more to guess than many, so what the first table showed is used again."""
    if isinstance(source, Table):
        return _matched(as_table(source, **given), columns)
    if unknown := [option for option in given if option not in READING_OPTIONS]:
        raise InputError(
            f"There is no option {unknown[0]!r}. Choose from {', '.join(READING_OPTIONS)}."
        )
    name = given.pop("name", None)
    if not isinstance(source, pd.DataFrame):
        name, source = (
            name or name_of_source(source),
            read_bytes(source, limits.in_force().file_bytes),
        )

    given = {option: value for option, value in given.items() if value is not None}

    if hidden_rows := (model.overrides or {}).get("hidden_rows"):
        given.setdefault("hidden_rows", hidden_rows)

    def read(guesses: Mapping[str, Any]) -> FurtherRows:
        guesses = {"transpose": False, **guesses}  # the columns that are wanted tell which way up
        found = _matched(read_with(source, name, {**guesses, **given}, to_cluster=False), columns)
        if not (types := _other_types(model, found)):
            return found
        options = {**guesses, **given, "types": types | dict(given.get("types") or {})}
        return _matched(read_with(source, name, options, to_cluster=False), columns)

    guesses: dict[str, Any] = {}
    try:
        found = read(guesses)
    except InputError:
        for guesses in _other_ways(model, source, given):
            with suppress(InputError):
                found = read(guesses)
                break
        else:
            if not (_is_transposed(model) and _looks_transposed(model, source, given)):
                raise
            found = read(guesses := {"transpose": True})  # which says what it lacks
    ours, theirs = model.reading, found.table.reading
    if ours.decimal and ours.decimal != theirs.decimal and ours.separator == theirs.separator:
        with suppress(InputError):  # 1,250 means what it meant in the first file
            again = read(guesses | {"decimal": ours.decimal})
            numeric = {*found.columns.values()} & {*found.table.numeric_columns}
            if numeric <= {*again.table.numeric_columns} and (
                again.frame.count().equals(found.frame.count())
            ):
                return again
    return found


def _other_ways(
    model: BaseTable, source: bytes | pd.DataFrame, given: Mapping[str, Any]
) -> Iterator[dict[str, Any]]:
    turned = {"transpose": _is_transposed(model) or None}
    yield turned
    if isinstance(source, pd.DataFrame):
        return
    header = {"header": model.reading.header != 0}
    yield from (header, {"header": True})  # our export gives every table one
    if separator := model.reading.separator:
        yield header | {"separator": separator}
    told = (model.overrides or {}).items()
    if again := {name: value for name, value in told if name in _OF_THE_FORM}:
        yield from (again, again | turned)
    if "sheet" not in given:
        sheets = [{"sheet": number + 1} for number in range(MOST_SHEETS)]
        yield from sheets
        yield from (sheet | turned for sheet in sheets if turned["transpose"])


def _is_transposed(model: BaseTable) -> bool:
    return bool(model.layout and model.layout.transposed)


def _looks_transposed(
    model: BaseTable, source: bytes | pd.DataFrame, given: Mapping[str, Any]
) -> bool:
    """Whether its first column has any of the model's names."""
    first = read_with(source, None, {**given, "transpose": False}, to_cluster=False).frame.iloc[
        :, 0
    ]
    return not {*map(_key, model.frame)}.isdisjoint(map(_key, map(str, first.unique())))


def _other_types(model: BaseTable, found: FurtherRows) -> dict[str, str]:
    return {
        own: "number" if model.is_numeric(ours) else "text"
        for ours, own in found.columns.items()
        if model.is_numeric(ours) != found.table.is_numeric(own)
        and own in found.table.frame
        and found.table.frame[own].notna().any()
    }


def _key(name: str) -> str:
    return level_key(name.replace("_", " "))


def column_like(table: BaseTable, column: str) -> str | None:
    """Its one column of that name, whatever the letter case, spaces or underscores."""
    alike = [name for name in table.frame if _key(name) == _key(column)]
    return column if column in alike else alike[0] if len(alike) == 1 else None


def _matched(table: Table, columns: list[str]) -> FurtherRows:
    present = [*table.frame, *(table.layout.empty_columns if table.layout else ())]
    found = dict[str, str]()
    exact, others = {*present} & {*columns}, defaultdict(list)
    for name in (name for name in present if name not in exact):
        others[_key(name)].append(name)
    for column in columns:
        alike = [column] if column in exact else others.pop(_key(column), [])
        if alike[1:]:
            raise InputError(f"{names(alike)} could each be {quoted(column)}. Rename all but one.")
        found |= {column: alike[0]} if alike else {}
    if absent := [column for column in columns if column not in found]:
        raise InputError(
            f"The table lacks {names(absent, 30)}, which the groups are based on. "
            f"It has {names(present, 8)}."
        )
    return FurtherRows(table, found)
