"""Choices about columns that the file, as it is read now, does not have."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from aco_core.preparation.choices import AUTO, Choices, Form, of_form
from aco_core.preparation.entities import LOG_COLUMNS
from aco_core.preparation.recoding import source_of
from aco_core.tables.base_table import BaseTable


class UnusedChoices(NamedTuple):
    """They apply again as soon as their column is back."""

    choices: Choices = Choices()
    columns: frozenset[tuple[str, bool]] = frozenset()
    """Each with whether it held numbers: a role for numbers does not suit text of the same name."""

    def read_again(
        self, choices: Choices, before: BaseTable, now: BaseTable
    ) -> tuple[Choices, UnusedChoices]:
        """Of these and the `choices` made on `before`, those that suit `now`, and the rest."""
        named = {*choices.named_columns()}
        older = {column for column in self.columns if column[0] not in named}
        columns = older | {column for column in _columns(before) if column[0] in named}
        both = self.choices.only_for({name for name, _ in older}).updated(**choices.given())
        unused = columns - _columns(now)
        names = {name for name, _ in unused}
        rest = replace(both.only_for(names), **dict.fromkeys(of_form(Form.OPTION), AUTO))  # type: ignore[arg-type]
        present = {*now.frame, *LOG_COLUMNS} - names
        present |= {name for name in both.named_columns() if source_of(name, present) in present}
        return both.only_for(present), UnusedChoices(rest, frozenset(unused))

    def names(self) -> list[str]:
        return sorted({*self.choices.named_columns()})


def _columns(table: BaseTable) -> set[tuple[str, bool]]:
    numeric = {*table.numeric_columns}
    return {(name, name in numeric) for name in table.frame}
