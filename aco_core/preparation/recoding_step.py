"""The step from table to table that writes out ticks, lists of options, blanks and non-detects."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.phrases import quoted
from aco_core.preparation.choices import AUTO, ZERO, Choices, check_columns
from aco_core.preparation.column_names import Name
from aco_core.preparation.column_roles import CLUSTERABLE, SPLIT, RoleGuesser
from aco_core.preparation.dials import east_and_west
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.missing_codes import find_codes
from aco_core.preparation.multi_select import find_options
from aco_core.preparation.platforms import platform_columns
from aco_core.preparation.recoding import (
    NO_AND_YES,
    OF_NUMBERS,
    OF_TEXT,
    PERIODS,
    Recode,
    Recoded,
    Recoding,
    are_blank,
    non_detects,
    words_among_numbers,
)
from aco_core.preparation.recoding_rules import RULES
from aco_core.preparation.wording import finding
from aco_core.tables.base_table import BaseTable
from aco_core.tables.cells import MISSING_WORDS
from aco_core.tables.levels import level_key, levels_of
from aco_core.tables.roles import Role

_MOST_WORDS = 20


def recode_cells(draft: Draft) -> Draft:
    table, choices = draft.table, draft.choices
    check_columns(choices.recode, list(table.frame))
    kinds = {column: (kind, True) for column, kind in choices.recode.items()}
    kinds |= dict(_guesses(table, choices))
    recodings = [
        _recoding(table, column, kind, column in choices.recode)
        for column, (kind, _) in kinds.items()
        if kind != Recode.NONE
    ]
    if (recoded := Recoded.of(table, recodings)) is None:
        return draft
    return draft.noting(
        *recoding_findings(draft, recoded, {column for column in kinds if not kinds[column][1]}),
        recoded=recoded,
        choices=_for_each_option(choices, recoded),
        roles=dict(pair for one in recoded.recodings for pair in _roles(one)),
    )


def _guesses(table: BaseTable, choices: Choices) -> Iterator[tuple[str, tuple[Recode, bool]]]:
    taken = {*choices.recode, *platform_columns(list(table.frame)), choices.weight}
    unaided = RoleGuesser(table, Choices())

    def suits(column: str, kind: Recode) -> bool:
        if kind is Recode.OPTIONS:
            return column not in (*choices.roles, *choices.orders, choices.label, choices.per)
        if kind is Recode.CLOCK:  # most are time stamps
            is_measured = choices.roles.get(column) is Role.MEASUREMENT
            is_asked_for = choices.wants(column) or choices.periods.get(column) or is_measured
            return bool(is_asked_for or (Name(column).is_habit and column not in choices.roles))
        if kind is Recode.COMPASS:
            return choices.roles.get(column, Role.MEASUREMENT) is Role.MEASUREMENT
        if kind is not Recode.ZERO or choices.wants(column):
            return True
        role = choices.roles.get(column) or unaided.role_of(column).role
        return role in CLUSTERABLE or table.frame[column].nunique() == 1

    rules = dict(RULES)
    if choices.missing == ZERO:
        rules[Recode.ZERO] = lambda _, columns: dict.fromkeys(
            filter(table.is_numeric, columns), True
        )
    elif choices.missing != AUTO:
        del rules[Recode.ZERO]
    for kind, rule in rules.items():
        give_way()
        for column, sure in rule(table, [c for c in table.frame if c not in taken]).items():
            if suits(column, kind):
                taken.add(column)
                yield column, (kind, sure)


def _recoding(table: BaseTable, column: str, kind: Recode, is_chosen: bool) -> Recoding:
    cells = table.frame[column]
    if kind in OF_NUMBERS and not table.is_numeric(column):
        raise InputError(f"{table.first_word(column)} Only numbers can be recoded as {kind}.")
    if kind in OF_TEXT and table.is_numeric(column):
        raise InputError(
            f"{quoted(column)} was read as numbers. Set its type to text to recode it as {kind}."
        )
    if kind is Recode.LOW:
        values = table.numbers(column)
        codes = [code.value for code in find_codes({column: values}).get(column, [])]
        measured = cells[~cells.isin(codes)].astype(np.float64)
        lowest = float(measured.min())
        # Half is the custom. Values that go below zero are logarithms.
        low = lowest / 2 if lowest >= 0 else lowest - 0.05 * (float(measured.max()) - lowest)
        words = words_among_numbers(table, column).unique() if is_chosen else []
        further = tuple(word for word in words if level_key(word) not in MISSING_WORDS)
        return Recoding(column, kind, low, words=further[:_MOST_WORDS])
    if kind is Recode.COMPASS:
        return Recoding(column, kind, words=east_and_west(cells))
    if kind is not Recode.OPTIONS:
        return Recoding(column, kind)
    separator, options = find_options(cells, False) or find_options(cells, True) or ("", ())
    if not (options := tuple(one for one in options if f"{column}: {one}" not in table.frame)):
        raise InputError(f"{quoted(column)} lists no options, as a cell such as “Bus, Bike” does.")
    return Recoding(column, kind, separator=separator, options=options)


def _roles(recoding: Recoding) -> Iterator[tuple[str, ColumnRole]]:
    """Where the recoding tells more than a name could."""
    if recoding.options:
        yield recoding.column, ColumnRole(Role.IGNORED, SPLIT)
    if recoding.kind in PERIODS:
        yield recoding.column, ColumnRole(Role.MEASUREMENT, recoding.kind.label.lower())
    if recoding.kind in (Recode.TICKS, Recode.OPTIONS):
        role = ColumnRole(Role.CATEGORY, "ticked or not", levels=NO_AND_YES)
        yield from ((name, role) for name in recoding.made)


def _for_each_option(choices: Choices, recoded: Recoded) -> Choices:
    """To cluster a question, or not to, is said of all its options."""
    made = {one.column: one.made for one in recoded.recodings}

    def each(columns: list[str]) -> list[str]:
        return list(dict.fromkeys(name for one in columns for name in made.get(one, [one])))

    include = [name for name in each(choices.include) if name not in choices.exclude]
    exclude = [name for name in each(choices.exclude) if name not in include]
    columns = choices.columns and each(choices.columns)
    return replace(choices, include=include, exclude=exclude, columns=columns)


def recoding_findings(
    draft: Draft, recoded: Recoded | None, doubted: Container[str] = ()
) -> Iterator[Finding]:
    table, alike = draft.table, defaultdict(list)
    for one in recoded.recodings if recoded else ():
        alike[one.kind, one.column not in doubted].append(one)
    for (kind, sure), recodings in alike.items():
        cells = {one.column: _changed_cells(table, one) for one in recodings}
        if not (columns := [column for column in cells if cells[column]]):
            continue
        first = next(one for one in recodings if one.column == columns[0])
        overrule: dict[str, Any] = {"recode": dict.fromkeys(columns, Recode.NONE.value)}
        if kind is Recode.ZERO and draft.choices.missing == ZERO:
            overrule = {"missing": "drop"}
        if kind is Recode.CLOCK:
            overrule |= {"exclude": columns, "periods": dict.fromkeys(columns, 0)}
        about: dict[str, Any] = {"recode": kind.value, "cells": sum(cells.values())}
        if kind is Recode.LOW:
            about |= {
                "texts": [non_detects(table, first.column, first.words).iloc[0]],
                "low": first.low,
            }
        elif kind in PERIODS:
            about["texts"] = [text for one in recodings for text in one.unread(table)][:_MOST_WORDS]
        elif kind is Recode.OPTIONS:
            about["texts"] = [option for one in recodings for option in one.options]
        yield finding(Kind.RECODED, columns, overrule, sure=sure, **about)


def _changed_cells(table: BaseTable, recoding: Recoding) -> int:
    if recoding.kind is Recode.LOW:
        return len(non_detects(table, recoding.column, recoding.words))
    if recoding.kind is Recode.ZERO:
        return int(are_blank(table, recoding.column).sum())
    if recoding.kind is Recode.NA:
        return int(table.frame[recoding.column].isin(["NA", "Na"]).sum())
    return int(np.count_nonzero(levels_of(table.frame[recoding.column])[0] >= 0))
