"""A role for every column, from its values and its name."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from aco_core.arrays import Floats
from aco_core.errors import InputError
from aco_core.phrases import counted, names, quoted
from aco_core.preparation import answers, keys
from aco_core.preparation.choices import Choices
from aco_core.preparation.column_names import Name
from aco_core.preparation.dials import are_clock_times
from aco_core.preparation.findings import ColumnRole
from aco_core.preparation.outcomes import absent_and_present
from aco_core.preparation.platforms import platform_columns
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key, levels_of
from aco_core.tables.roles import Role

MOST_LEVELS = 50
MOST_CODES = 20
MOST_ANSWERS = 12
CLUSTERABLE = (Role.MEASUREMENT, Role.ORDERED, Role.CATEGORY)
CHOSEN = "as you chose"
ENTITY_KEY = "one point was made of each"
SPLIT = "split into a yes or no for each option"
DECLARED = "as the file declares"
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(\d{{4}}[-/.]\d\d?([-/.]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{{2,4}}|\d\d?:\d\d|\d{{4}}[- ]?q[1-4]"
    rf"|(\w+,? )?(\d\d?\.?[- ])?{_MONTH}\.?[- ]\d\d?\d?\d?)([t ,:].*)?",
    re.I,
)


class RoleGuesser:
    def __init__(
        self, table: BaseTable, choices: Choices, known: Mapping[str, ColumnRole] | None = None
    ) -> None:
        """`known` roles need no guess, though the user may still overrule them."""
        self._table, self._choices, self._known = table, choices, known or {}
        # True and false are judged as the words that they are.
        self._numeric = {c for c in table.numeric_columns if table.column(c).dtype.kind != "b"}
        # Our own export appends columns, which must not change what the others are taken for.
        every = list(table.frame.columns)
        self._columns = [column for column in every if not Name(column).is_earlier_result] or every
        self._of_a_platform = {*platform_columns(every)}
        unnamed = [column for column in self._columns if Name(column).was_blank]
        self._unnamed = unnamed if len(unnamed) < len(self._columns) else []

    def role_of(self, column: str) -> ColumnRole:
        choices = self._choices
        if column == choices.weight:
            return ColumnRole(Role.WEIGHT, CHOSEN)
        if column in choices.orders:
            return self._as_chosen(column, choices.roles.get(column, Role.ORDERED))
        if column == choices.label:
            return self._as_chosen(column, Role.CLASS)
        if choices.periods.get(column) and column not in choices.roles:
            return self._as_chosen(column, Role.MEASUREMENT)
        if column in choices.roles:
            return self._as_chosen(column, choices.roles[column])
        guess = self._known.get(column) or self._guess(column)
        if not choices.wants(column) and (outcome := self._as_outcome(column, guess)):
            return outcome
        if choices.wants(column) and guess.role not in CLUSTERABLE:
            numeric = column in self._numeric
            return self._as_chosen(column, Role.MEASUREMENT if numeric else Role.CATEGORY)
        return guess

    def _as_outcome(self, column: str, guess: ColumnRole) -> ColumnRole | None:
        """Of several such names, as in a survey's "response 1" to "response 9", none is."""
        if guess.reason == DECLARED or not Name(column).is_outcome or self._named_outcomes > 3:
            return None
        levels = levels_of(self._table.frame[column])[1]
        if len(levels) != 2 or guess.role not in (*CLUSTERABLE, Role.CLASS):
            return None
        return ColumnRole(Role.OUTCOME, "by its name", levels=absent_and_present(levels))

    @cached_property
    def _named_outcomes(self) -> int:
        return sum(Name(column).is_outcome for column in self._columns)

    def can_cluster(self, column: str) -> bool:
        """Whether it could be, if the user insisted."""
        cells = self._table.column(column)
        return column in self._numeric or cells.nunique() <= MOST_LEVELS or are_clock_times(cells)

    def _as_chosen(self, column: str, role: Role) -> ColumnRole:
        numeric = column in self._numeric
        if role is Role.MEASUREMENT and not self._table.is_numeric(column):
            raise InputError(
                f"{self._table.first_word(column)} It cannot be a measurement: make it a category "
                "or an ordered answer, or set its type to number."
            )
        if role is Role.OUTCOME:
            levels = levels_of(self._table.frame[column])[1]
            if len(levels) != 2 and not numeric:
                raise InputError(
                    f"{quoted(column)} cannot be an outcome: that takes amounts, or two values."
                )
            return ColumnRole(role, CHOSEN, levels=absent_and_present(levels) * (len(levels) == 2))
        order = self._choices.orders.get(column)
        if role not in (Role.ORDERED, Role.CATEGORY) or (
            role is Role.ORDERED and numeric and not order
        ):
            return ColumnRole(role, CHOSEN)
        levels = levels_of(self._table.frame[column])[1]
        if len(levels) > MOST_LEVELS:
            raise InputError(
                f"{quoted(column)} has {counted(len(levels), 'different value')}; "
                f"a category or an ordered answer may have {MOST_LEVELS}."
            )
        if role is Role.CATEGORY:
            return ColumnRole(role, CHOSEN, levels=answers.yes_and_no(levels) or tuple(levels))
        if order:
            if len({*map(level_key, order)} & {*map(level_key, levels)}) < 2:
                raise InputError(
                    f"The order for {quoted(column)} must name two or more of {names(levels)}."
                )
            return ColumnRole(role, CHOSEN, levels=tuple(order))
        given = [level for level in levels if not answers.is_no_answer(level)]
        known = self._declared_order(column) or answers.in_order(given)
        reason = CHOSEN if known else "in alphabetical order, for want of a better one"
        return ColumnRole(role, reason, bool(known), known or tuple(levels))

    def _guess(self, column: str) -> ColumnRole:
        name, cells = Name(column), self._table.column(column)
        if declared := self._as_declared(column):
            return declared
        if column in self._of_a_platform:
            return ColumnRole(Role.IGNORED, "added by the survey platform")
        if name.is_grand_total and column == self._columns[-1] and self._is_sum_of_row(column):
            return ColumnRole(Role.IGNORED, "the sum of the other columns")
        if column in self._numeric:
            values = self._values(column)
            if not len(values) or np.ptp(values) == 0:
                return ColumnRole(Role.IGNORED, "the same in every row")
            return self._of_numbers(name, values)
        codes, levels = levels_of(cells)
        if name.is_earlier_result and len(levels) <= 200:
            return ColumnRole(Role.IGNORED, "the result of an earlier clustering")
        if len(levels) < 2:
            return ColumnRole(Role.IGNORED, "the same in every row")
        return self._of_text(name, levels, int((codes >= 0).sum()))

    def _is_sum_of_row(self, column: str) -> bool:
        if column not in self._numeric:
            return False
        others = [one for one in self._columns[:-1] if one in self._numeric]
        parts = self._table.frame[others].head(100)
        sums = (parts.iloc[:, first:].sum(axis=1) for first in (0, 1))  # the first may be a key
        return any(np.allclose(one, self._table.numbers(column)[:100], 0.01) for one in sums)

    def _declared_order(self, column: str) -> tuple[str, ...]:
        order = () if column in self._numeric else self._table.declared(column).order
        return tuple(level for level in order if not answers.is_no_answer(level))

    def _as_declared(self, column: str) -> ColumnRole | None:
        role, order = self._table.declared(column).role, self._declared_order(column)
        if role in (Role.CLASS, Role.IGNORED):
            return ColumnRole(role, DECLARED)
        if role is Role.ORDERED and 2 <= len(order) <= MOST_LEVELS:
            return ColumnRole(role, DECLARED, levels=order)
        if role is Role.CATEGORY and column in self._numeric:
            levels = tuple(levels_of(self._table.frame[column])[1])
            return (
                ColumnRole(role, DECLARED, levels=levels)
                if 2 <= len(levels) <= MOST_LEVELS
                else None
            )
        return None

    def _values(self, column: str) -> Floats:
        values = self._table.numbers(column)
        return values[~np.isnan(values)]

    def _of_text(self, name: Name, levels: list[str], filled: int) -> ColumnRole:
        if name.is_class and len(levels) <= min(MOST_LEVELS, filled - 1):
            return ColumnRole(Role.CLASS, "by its name")
        if np.mean([bool(_DATE.fullmatch(level)) for level in levels[:200]]) >= 0.9:
            return ColumnRole(Role.DATE, "by its spelling")
        given = [level for level in levels[: MOST_ANSWERS + 4] if not answers.is_no_answer(level)]
        if pair := answers.yes_and_no(given):
            return ColumnRole(Role.CATEGORY, "yes or no", levels=pair)
        if name.is_key:
            return ColumnRole(Role.IDENTIFIER, "named like a key")
        if 2 <= len(given) <= MOST_ANSWERS and (order := answers.in_order(given)):
            return ColumnRole(Role.ORDERED, "answers that have an order", levels=order)
        if len(levels) > MOST_LEVELS or len(levels) > max(filled / 2, 2) or len(levels) == filled:
            if len(levels) >= keys.NEARLY_ALL * filled:
                return ColumnRole(Role.IDENTIFIER, "text that differs in nearly every row")
            return ColumnRole(Role.IGNORED, "text with too many different values")
        if name.says_nothing and self._only_text_at_an_edge(name.text):
            return ColumnRole(Role.CLASS, "the only text, at the table's edge")
        return ColumnRole(Role.CATEGORY, "a few words that repeat", levels=tuple(levels))

    def _only_text_at_an_edge(self, column: str) -> bool:
        return self._at_edge(column) and set(self._columns) - self._numeric == {column}

    def _at_edge(self, column: str) -> bool:
        return column in (self._columns[0], self._columns[-1]) and len(self._columns) > 2

    def _of_numbers(self, name: Name, values: Floats) -> ColumnRole:
        distinct = np.unique(values)
        whole = bool((distinct == distinct.round()).all())
        few = whole and len(distinct) <= min(MOST_CODES, len(values) / 2)
        # Our clarity has two decimals between 0 and 1.
        is_label = whole or "clarity" in name.text.lower()
        if is_label and name.is_earlier_result and len(distinct) <= 201:
            return ColumnRole(Role.IGNORED, "the result of an earlier clustering")
        is_class = name.is_class and not name.is_count_or_goal
        if whole and is_class and len(distinct) <= min(MOST_LEVELS, len(values) / 2):
            return ColumnRole(Role.CLASS, "by its name")
        if whole:
            first, has_peer = name.text == self._columns[0], self._has_peer(name.text)
            found = keys.as_date(name, values) or keys.as_identifier(name, values, first, has_peer)
            if first and len(distinct) == len(values) and self._unnamed == [name.text]:
                return ColumnRole(Role.IDENTIFIER, "row numbers, in the one column without a name")
            if found:
                return found
            if (
                self._has_leading_zeros(name.text)
                and not name.is_amount
                and len(distinct) > MOST_CODES
            ):
                return ColumnRole(Role.IDENTIFIER, "codes with leading zeros", sure=False)
        if few and self._is_class_code(name, values):
            return ColumnRole(Role.CLASS, "a few codes at the table's edge", sure=False)
        levels = (
            tuple(levels_of(self._table.frame[name.text])[1]) if few or len(distinct) == 2 else ()
        )
        if few and name.is_category:
            return ColumnRole(Role.CATEGORY, "numbers that are named like codes", False, levels)
        if (
            len(distinct) == 2
            and not name.is_amount
            and (len(values) >= 10 or levels == ("0", "1"))
        ):
            reason = "yes or no, as 0 and 1" if distinct[0] == 0 else "only two different values"
            return ColumnRole(Role.CATEGORY, reason, levels=levels)
        return ColumnRole(Role.MEASUREMENT, "numbers")

    def _has_leading_zeros(self, column: str) -> bool:
        spelled = self._table.spelled
        return column in spelled and bool(spelled[column].str.match(r"0\d+$", na=False).any())

    @cached_property
    def _extents(self) -> dict[str, tuple[float, int]]:
        """The largest size and the number of different values of each numeric column."""
        found = {column: self._values(column) for column in self._numeric & set(self._columns)}
        return {c: (np.abs(v).max(initial=0), len(np.unique(v))) for c, v in found.items()}

    @cached_property
    def _extent_arrays(self) -> Floats:
        return np.array([*self._extents.values()]).reshape(-1, 2).T

    def _has_peer(self, column: str) -> bool:
        size, count = self._extents.get(column, (0, 0))
        sizes, counts = self._extent_arrays
        alike = (size / 10 <= sizes) & (sizes <= size * 10) & (counts >= count / 2)
        return bool(alike.sum() > (column in self._extents))

    def _is_class_code(self, name: Name, values: Floats) -> bool:
        """In a file without a header: few values, in blocks or unlike the other columns."""
        if not (name.says_nothing and self._at_edge(name.text)):
            return False
        counts = np.unique(values, return_counts=True)[1]
        others = [count for other, (_, count) in self._extents.items() if other != name.text]
        in_blocks = np.count_nonzero(np.diff(values)) < len(counts) and len(values) >= 20
        unlike = bool(others) and np.median(others) >= 3 * len(counts)
        even = counts.min() >= len(values) / (4 * len(counts)) and len(counts) <= 10
        return bool(in_blocks or (unlike and even))
