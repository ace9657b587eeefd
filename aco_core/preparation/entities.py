"""Making one row of each customer, shop or patient, for the first table and for later ones."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices
from aco_core.preparation.dates import as_days
from aco_core.preparation.recoding import Recoded, Recoding
from aco_core.preparation.transform import Encoding
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import levels_of, places_among

RECENCY, ORDERS, VISITS, SPEND = LOG_COLUMNS = ("days since last", "orders", "visits", "spend")


class Log(NamedTuple):
    """The columns that make a table a log of purchases or visits."""

    date: str | None
    order: str | None
    amount: tuple[str, ...]
    """Their product is a line's value."""

    @property
    def sources(self) -> list[str]:
        return [column for column in (self.date, self.order, *self.amount) if column is not None]

    @property
    def columns(self) -> list[str]:
        count = ORDERS if self.order or self.amount else VISITS
        return [*[RECENCY] * bool(self.date), count, *[SPEND] * bool(self.amount)]


@dataclass(frozen=True)
class Aggregation:
    key: str
    noun: str
    log: Log | None = None
    averaged: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """Each column with its codes for "missing"."""
    commonest: tuple[str, ...] = ()
    ever: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Outcomes with their no and yes. One yes among an entity's rows is enough."""

    def sources(self, wanted: list[str]) -> list[str]:
        """The columns of a file that these are made from."""
        made = self.log.columns if self.log else []
        needed = [self.key, *(self.log.sources if self.log else [])]
        return list(dict.fromkeys([*needed, *(name for name in wanted if name not in made)]))

    def apply(self, table: BaseTable) -> Entities:
        """Columns that the table lacks are passed over, except those of the key and the log."""
        frame = table.frame
        of_rows = levels_of(frame[self.key])[0]
        places, firsts = np.unique(of_rows, return_index=True)
        firsts, lines = firsts[places >= 0], _Lines(frame, of_rows)
        columns = {self.key: frame[self.key].iloc[firsts].reset_index(drop=True)}
        columns |= lines.of_log(self.log) if self.log else {}
        for name in (name for name in frame if name not in columns):
            if name in self.averaged:
                columns[name] = lines.mean(Encoding(name, codes=self.averaged[name]))
            elif name in self.commonest:
                columns[name] = lines.commonest(name)
            elif name in self.ever:
                columns[name] = lines.ever(name, self.ever[name])
        spelled = table.spelled.filter([self.key])
        spelled = (
            spelled.iloc[firsts].reset_index(drop=True) if self.key in spelled else spelled[:0]
        )
        cases = BaseTable(pd.DataFrame(columns), [], table.name, table.reading, spelled=spelled)
        return Entities(self, cases, of_rows)


class Entities(NamedTuple):
    aggregation: Aggregation
    table: BaseTable
    """A row for each."""
    of_rows: Indices
    """For each row of the file, its row in `table`; -1 if it has no key."""

    def for_each_row(self, values: np.ndarray, otherwise: object) -> np.ndarray:
        found: np.ndarray = np.append(values, np.array([otherwise], values.dtype))[self.of_rows]
        return found


class HasCases:
    """For what holds a table, and perhaps its recoded form and the entities made of that."""

    table: BaseTable
    recoded: Recoded | None
    entities: Entities | None

    @property
    def recodings(self) -> tuple[Recoding, ...]:
        return self.recoded.recodings if self.recoded else ()

    @property
    def records(self) -> BaseTable:
        """`table`, with ticks, options and the like written out."""
        return self.recoded.table if self.recoded else self.table

    @property
    def cases(self) -> BaseTable:
        """The table whose rows are clustered: `records`, or one with a row for each entity."""
        return self.entities.table if self.entities else self.records

    @property
    def noun(self) -> str:
        """What a point is, such as "row" or "customer"."""
        return self.entities.aggregation.noun if self.entities else "row"


def line_values(frame: pd.DataFrame, log: Log) -> Floats:
    """Negative for a return."""
    factors = [Encoding(column).read(frame[column])[:, 0] for column in log.amount]
    if not factors:
        return np.ones(len(frame))
    values: Floats = np.nan_to_num(np.prod(np.abs(factors), axis=0))
    return np.where((np.array(factors) < 0).any(axis=0), -values, values)


class _Lines:
    def __init__(self, frame: pd.DataFrame, of_rows: Indices) -> None:
        self.frame, self.of_rows = frame, of_rows
        self.index = pd.RangeIndex(of_rows.max(initial=-1) + 1)

    def _each(self, values: np.ndarray, how: str) -> pd.Series:
        return pd.Series(values).groupby(self.of_rows).agg(how).reindex(self.index)

    def mean(self, encoding: Encoding) -> pd.Series:
        return self._each(encoding.read(self.frame[encoding.column])[:, 0], "mean")

    def commonest(self, name: str) -> pd.Series:
        pairs = pd.DataFrame({"of": self.of_rows, "value": self.frame[name].to_numpy()}).dropna()
        counts = pairs.groupby(["of", "value"]).size().sort_values(ascending=False, kind="stable")
        top = counts.index.to_frame(index=False).drop_duplicates("of").set_index("of")["value"]
        found, kind = top.reindex(self.index), self.frame[name].dtype
        return found.astype(kind) if kind == "category" else found

    def ever(self, name: str, levels: tuple[str, ...]) -> pd.Series:
        highest = self._each(places_among(self.frame[name], levels), "max")
        return highest.map(dict(enumerate(levels)))

    def of_log(self, log: Log) -> dict[str, pd.Series]:
        values = line_values(self.frame, log)
        bought, columns = np.where(values >= 0, 1.0, np.nan), []
        occasions = np.arange(len(values), dtype=np.float64)
        if log.date:
            occasions = days = as_days(self.frame[log.date])
            last = self._each(days * bought, "max").fillna(self._each(days, "max"))
            columns.append(pd.Series(days).max() - last)
        if log.order:
            occasions = pd.factorize(self.frame[log.order])[0].astype(np.float64)
        columns.append(self._each(occasions * bought, "nunique"))
        if log.amount:
            columns.append(self._each(values, "sum").clip(lower=0).round(9))
        return dict(zip(log.columns, columns, strict=True))
