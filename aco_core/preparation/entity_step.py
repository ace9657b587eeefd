"""The step from table to table: where a key repeats, one row for each of its values."""

from __future__ import annotations

from typing import Any

import numpy as np

from aco_core.errors import InputError
from aco_core.phrases import counted, quoted
from aco_core.preparation.choices import AUTO, EACH_ROW, check_columns
from aco_core.preparation.column_names import Name
from aco_core.preparation.column_roles import ENTITY_KEY
from aco_core.preparation.draft import Draft
from aco_core.preparation.entities import LOG_COLUMNS, Aggregation, Entities, line_values
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.repeated_keys import FEWEST_ENTITIES, KeyFinder, RepeatedKey
from aco_core.preparation.row_steps import FEWEST_ROWS
from aco_core.preparation.weights import row_weights
from aco_core.preparation.wording import finding
from aco_core.tables.roles import Role


def combine_rows(draft: Draft) -> Draft:
    per, finder = draft.choices.per, KeyFinder(draft.records, draft.roles)
    is_guess = per == AUTO and per not in draft.roles
    key = finder.best() if is_guess or per == EACH_ROW else finder.of(per, is_chosen=True)
    if key and per != EACH_ROW and (not is_guess or _is_worth_it(key)):
        return _combined(draft, key)
    if per != EACH_ROW:  # which keeps what was said of a log's columns, for the way back
        check_columns(draft.choices.named_columns(), list(draft.roles))
    if key is None:
        return draft
    noun, rows = Name(key.column).noun, int(draft.records.frame[key.column].count())
    about: dict[str, Any] = {
        "noun": noun,
        "count": key.values,
        "lines": rows,
        "is_entity": key.is_entity,
    }
    return draft.noting(finding(Kind.REPEATED_KEY, [key.column], {"per": key.column}, **about))


def _is_worth_it(key: RepeatedKey) -> bool:
    return key.is_entity and key.values >= FEWEST_ENTITIES


def _combined(draft: Draft, key: RepeatedKey) -> Draft:
    if key.values < FEWEST_ROWS:
        raise InputError(
            f"{quoted(key.column)} has only {counted(key.values, 'different value')}: too few to "
            "look for groups among them."
        )
    entities = _aggregation(draft, key).apply(draft.records)
    table, made = entities.table, key.log.columns if key.log else []
    known = [*draft.roles, *(LOG_COLUMNS if made else ())]
    check_columns(draft.choices.named_columns(), known)
    for column in (*draft.choices.include, *(draft.choices.columns or ())):
        if column in draft.roles and column not in table.frame:
            raise InputError(
                f"{quoted(column)} cannot be clustered with one point for each "
                f"{quoted(key.column)}. Leave it out, or make each row a point."
            )
    roles = {key.column: ColumnRole(Role.IDENTIFIER, ENTITY_KEY)}
    roles |= {
        column: ColumnRole(draft.choices.roles.get(column, Role.MEASUREMENT), "made from the log")
        for column in made
    }
    roles |= {column: draft.roles[column] for column in table.frame if column not in roles}
    return draft.noting(
        _finding(draft, entities),
        entities=entities,
        roles=roles,
        codes={},
        weights=row_weights(table, draft.choices.weight),
    )


def _aggregation(draft: Draft, key: RepeatedKey) -> Aggregation:
    frame, averaged, commonest, ever = draft.records.frame, {}, [], {}
    for column, (role, _, _, levels) in draft.roles.items():
        if column == key.column or (key.log and column in (key.log.date, key.log.order)):
            continue
        if role is Role.OUTCOME and levels:
            ever[column] = levels
        elif levels or role is Role.CLASS:
            commonest.append(column)
        elif role in (Role.MEASUREMENT, Role.ORDERED, Role.WEIGHT, Role.OUTCOME):
            is_asked_for = column in draft.choices.roles or draft.choices.wants(column)
            if Name(column).is_time and not is_asked_for:
                continue  # such as the number of a visit
            averaged[column] = tuple(code.value for code in draft.codes.get(column, []))
        elif frame[column].groupby(frame[key.column]).nunique().max() == 1:
            commonest.append(column)
    return Aggregation(key.column, Name(key.column).noun, key.log, averaged, (*commonest,), ever)


def _finding(draft: Draft, entities: Entities) -> Finding:
    how, keyed = entities.aggregation, entities.of_rows >= 0
    returns = (line_values(draft.records.frame, how.log) < 0) & keyed if how.log else keyed[:0]
    return finding(
        Kind.ENTITIES,
        [how.key],
        {"per": EACH_ROW},
        np.flatnonzero(~keyed),
        noun=how.noun,
        count=len(entities.table.frame),
        lines=int(keyed.sum()),
        log=how.log and how.log._asdict(),
        returns=int(returns.sum()),
    )
