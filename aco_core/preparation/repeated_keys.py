"""What a row is: finding a key that repeats, and whether its rows are a log or a panel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Indices
from aco_core.preparation.column_names import Name
from aco_core.preparation.entities import Log
from aco_core.preparation.findings import ColumnRole
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

FEWEST_ENTITIES = 8
"""Fewer are not worth grouping, so their rows stay apart."""
REPEATS, REPEATS_IN_A_LOG = 0.2, 0.02
"""The least share of rows whose key has come before. Fewer are taken for slips."""
FILLED_GRID = 0.35
"""A panel has a row for at least this share of its entities times its periods."""
ALIKE = 0.7
"""Rows of one shop are alike if the shop explains this share of a typical column's variance."""
Roles = dict[str, ColumnRole]


class RepeatedKey(NamedTuple):
    column: str
    values: int
    is_entity: bool
    """Whether its rows are about one thing, rather than things that share a label."""
    log: Log | None


def possible_keys(table: BaseTable) -> list[str]:
    """The columns that a user could sensibly make one point of each value of."""
    found = []
    for column, cells in table.frame.items():
        name = Name(str(column))
        may_be = not table.is_numeric(str(column)) or name.is_key or name.entity
        if may_be and not name.is_date and FEWEST_ENTITIES <= cells.nunique() < cells.count():
            found.append(str(column))
    return found


class KeyFinder:
    def __init__(self, table: BaseTable, roles: Roles) -> None:
        self._frame, self._roles = table.frame, roles
        self._names = {column: Name(column) for column in roles}
        self._measured = self._with(Role.MEASUREMENT)
        self._times = [c for c, n in self._names.items() if roles[c].role is Role.DATE or n.is_time]
        self._known_codes: dict[str, Indices] = {}

    def _with(self, *roles: Role) -> list[str]:
        return [column for column, role in self._roles.items() if role.role in roles]

    def _codes(self, column: str) -> Indices:
        if column not in self._known_codes:
            self._known_codes[column] = pd.factorize(self._frame[column])[0]
        return self._known_codes[column]

    def _count(self, column: str) -> int:
        return int(self._codes(column).max(initial=-1)) + 1

    def _repeats(self, column: str) -> float:
        return 1 - self._count(column) / max(int((self._codes(column) >= 0).sum()), 1)

    def best(self) -> RepeatedKey | None:
        """The key that most likely says what the rows are about."""
        others = {*self._with(Role.OUTCOME, Role.WEIGHT, Role.CLASS), *self._times}
        columns = [c for c in self._roles if c not in others and self._may_be(c)]
        people = [column for column in columns if self._names[column].is_person]
        if people and max(map(self._repeats, people)) < REPEATS_IN_A_LOG:
            columns = people  # each row is a person already, whatever else repeats
        keys = [self.of(column) for column in columns if self._repeats(column)]
        keys = [key for key in keys if key.is_entity or self._names[key.column].is_key]
        return max(keys, key=self._rank, default=None)

    def _may_be(self, column: str) -> bool:
        name = self._names[column]
        if self._roles[column].role is not Role.MEASUREMENT:
            return self._count(column) > 1
        may_be = not name.is_amount and bool(self._times or name.entity)
        return may_be and bool((self._frame[column].dropna() % 1 == 0).all())

    def _rank(self, key: RepeatedKey) -> tuple[bool, ...]:
        name = self._names[key.column]
        is_worth_it = key.is_entity and key.values >= FEWEST_ENTITIES
        is_number = self._roles[key.column].role is Role.MEASUREMENT
        return is_worth_it, key.is_entity, name.is_person, bool(name.entity), not is_number

    def of(self, column: str, is_chosen: bool = False) -> RepeatedKey:
        name, count, repeats = self._names[column], self._count(column), self._repeats(column)
        if self._is_panel(column):
            return RepeatedKey(column, count, True, None)
        is_named = name.entity or name.is_key or name.is_person or name.is_bare_key
        log = self._log(column) if is_named or is_chosen else None
        if name.is_person or name.is_bare_key:
            is_entity = repeats >= (REPEATS_IN_A_LOG if log and name.is_person else REPEATS)
            # With few values, "member" or "customer" is likelier to be a kind of row.
            is_entity &= count >= FEWEST_ENTITIES or (count > 2 and self._are_alike(column))
        else:
            may_be = name.entity and count >= FEWEST_ENTITIES and repeats >= REPEATS
            is_about_it = may_be and not self._rows_have_names(column) and self._are_alike(column)
            is_entity = bool(is_about_it or (may_be and log and name.is_trader))
        return RepeatedKey(column, count, is_entity, log)

    def _is_panel(self, column: str) -> bool:
        """Whether it has one row for each of a few periods that all share."""
        keys, count = self._codes(column), self._count(column)
        rows = np.count_nonzero(keys >= 0)
        if rows < 1.5 * count or not self._times or (count < 3 and not self._names[column].entity):
            return False
        tries = [[time] for time in self._times] + [self._times] * (len(self._times) > 1)
        for times in tries:
            periods = np.zeros(len(keys), np.int64)
            for time in times:
                periods = pd.factorize(periods * (self._count(time) + 1) + self._codes(time))[0]
            cells = count * (periods.max() + 1)
            if FILLED_GRID * cells <= rows <= 1.02 * cells and rows >= 3 * FEWEST_ENTITIES:
                pairs = pd.unique((periods * count + keys)[keys >= 0])
                if len(pairs) >= 0.98 * rows:
                    return True
        return False

    def _rows_have_names(self, key: str) -> bool:
        """Then they are things within its values, as cities are within states."""
        others = [column for column in self._with(Role.IDENTIFIER) if column != key]
        return any(
            self._frame[c].dtype.kind not in "iuf" and self._repeats(c) < 0.5 for c in others
        )

    def _are_alike(self, column: str) -> bool:
        numbers = self._frame[[c for c in self._measured if c != column]].rank()
        within = numbers.groupby(self._codes(column)).var().mean() / numbers.var()
        return bool(within.median() <= 1 - ALIKE)

    def _log(self, key: str) -> Log | None:
        def first(columns: list[str], quality: str) -> str | None:
            return next((c for c in columns if c != key and getattr(self._names[c], quality)), None)

        dates = [c for c in self._with(Role.DATE) if self._names[c].may_date_an_event]
        # A birthday is the same in all of a customer's rows.
        by_key = self._frame[dates].groupby(self._codes(key)).nunique().mean()
        dates = [c for c in dates if by_key[c] > 1 and self._is_exact_date(c)]
        order = first(self._with(Role.IDENTIFIER, Role.IGNORED, Role.MEASUREMENT), "is_order")
        numbers = [c for c in self._measured if c not in (key, order)]
        total, quantity, price = (first(numbers, f"is_{w}") for w in ("total", "quantity", "price"))
        amount = (total,) if total else tuple(filter(None, (quantity, price))) if price else ()
        rest = len(numbers) - len({total, quantity, price} - {None})
        is_about_money = bool(amount) and (rest < 3 or self._names[key].is_trader)
        if (order and (amount or dates)) or (dates and (is_about_money or not numbers)):
            return Log(dates[0] if dates else None, order, amount)
        return None

    def _is_exact_date(self, column: str) -> bool:
        """Not a year, a month's number or a time of day."""
        cells = self._frame[column].dropna()
        if cells.dtype.kind in "iuf":
            return bool(cells.median() > 10_000)
        return not cells.head(20).astype(str).str.match(r"\d\d?:").all()
