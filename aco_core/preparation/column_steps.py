"""The steps that decide which columns are clustered, and which of their numbers mean "missing"."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from aco_core.arrays import is_wide
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.preparation.answers import is_no_answer
from aco_core.preparation.choices import check_columns
from aco_core.preparation.column_names import Name
from aco_core.preparation.column_roles import CLUSTERABLE, RoleGuesser
from aco_core.preparation.draft import Draft
from aco_core.preparation.entities import LOG_COLUMNS
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.missing_codes import Code, find_codes, has_odd_zeros, stray_negatives
from aco_core.preparation.selection import Basis, clustered_columns, role_findings, survey_of
from aco_core.preparation.transform import Encoding, Transform
from aco_core.preparation.weights import row_weights
from aco_core.preparation.wording import finding
from aco_core.tables.levels import levels_of
from aco_core.tables.roles import Role


def assign_roles(draft: Draft) -> Draft:
    columns = list(draft.records.frame)
    guesser = RoleGuesser(draft.records, draft.choices, draft.roles)
    check_columns((c for c in draft.choices.named_columns() if c not in LOG_COLUMNS), columns)
    roles = {}
    for column in columns:
        give_way()
        roles[column] = guesser.role_of(column)
    return replace(draft, roles=roles, weights=row_weights(draft.table, draft.choices.weight))


def find_missing_codes(draft: Draft) -> Draft:
    numeric = [c for c, r in draft.roles.items() if r.role in CLUSTERABLE and not r.levels]
    given = draft.choices.missing_codes
    codes = find_codes({c: draft.numbers(c) for c in numeric if c not in given})
    if is_wide(*draft.records.frame.shape):  # where some count is 97 by chance
        codes = {c: [one for one in codes[c] if not 0 < one.value < 999] for c in codes}
    for column in numeric:
        known = {code.value for code in codes.get(column, [])}
        for value, label in draft.table.declared(column).labels:
            if is_no_answer(label) and value not in known:
                codes.setdefault(column, []).append(Code(value, True))
    codes |= {c: [Code(value, True) for value in given[c]] for c in numeric if c in given}
    return draft.noting(*_code_findings(draft, codes), codes=codes)


def select_columns(draft: Draft) -> Draft:
    table, choices, roles = draft.cases, draft.choices, dict(draft.roles)
    candidates, filled = {}, {}
    for column, role in roles.items():
        if role.role in CLUSTERABLE:
            give_way()
            codes = tuple(code.value for code in draft.codes.get(column, []))
            candidates[column] = Encoding(column, role.role, role.levels, codes)
            filled[column] = (~candidates[column].gaps(table.column(column))).mean()
    # In a table that is sparse throughout, the fuller columns still have something to say.
    enough = min(0.5, max(filled.values(), default=0) / 1.5)
    for column, share in filled.items():
        is_asked_for = choices.wants(column) or column in choices.roles
        if not share or (share < enough and not is_asked_for):
            roles[column] = ColumnRole(Role.IGNORED, "most cells are missing")
    log = draft.entities and draft.entities.aggregation.log
    basis = Basis(log.columns, is_survey=False) if log else survey_of(table, roles, choices)
    chosen = clustered_columns(
        roles, choices, basis, draft.recoded.sources if draft.recoded else {}
    )
    clustered = [column for column in chosen if column not in draft.dull_columns]
    can_cluster = RoleGuesser(table, choices).can_cluster
    findings = list(role_findings(roles, clustered, choices, basis, can_cluster))
    if not clustered:
        reasons = " ".join(found.sentence for found in findings[:4])
        raise InputError(f"The table has nothing to cluster. {reasons}")
    encodings = tuple(candidates[column] for column in clustered)
    table.check_sizes(e.column for e in encodings if not (e.codes or e.levels))
    return draft.noting(*findings, roles=roles, transform=Transform(encodings, choices.missing))


def _code_findings(draft: Draft, found: dict[str, list[Code]]) -> Iterator[Finding]:
    columns_of: dict[Code, list[str]] = defaultdict(list)
    for column, codes in found.items():
        for code in codes:
            columns_of[code].append(column)
    for (value, sure), columns in columns_of.items():
        cells = np.column_stack([draft.numbers(column) == value for column in columns])
        rows, count = np.flatnonzero(cells.any(axis=1)), int(cells.sum())
        no_codes: dict[str, Any] = {"missing_codes": {column: [] for column in columns}}
        yield finding(Kind.MISSING_CODE, columns, no_codes, rows, sure, code=value, cells=count)


def point_out_odd_values(draft: Draft) -> Draft:
    numeric = [e.column for e in draft.transform.encodings if not e.levels and not draft.entities]
    settled = {*draft.codes, *(one.column for one in draft.recodings)}
    if odd := [c for c in numeric if c not in settled and has_odd_zeros(draft.numbers(c))]:
        zeros = {"missing_codes": {column: [0] for column in odd}}
        draft = draft.noting(finding(Kind.MISSING_CODE, odd, zeros, sure=False, code=0, cells=0))
    for column in (c for c in numeric if c not in draft.codes and Name(c).is_amount):
        values = draft.numbers(column)
        if len(rows := stray_negatives(values)):
            codes = {"missing_codes": {column: np.unique(values[rows]).tolist()}}
            low = float(values[rows].min())
            noted = finding(Kind.MISSING_CODE, [column], codes, rows, False, code=low, cells=0)
            draft = draft.noting(noted)
    return draft


def name_no_answers(draft: Draft) -> Draft:
    left_out = {
        e.column: [
            level
            for level in levels_of(draft.cases.column(e.column))[1]
            if is_no_answer(level) and level not in e.levels
        ]
        for e in draft.transform.encodings
        if e.levels
    }
    if not (columns := [column for column in left_out if left_out[column]]):
        return draft
    texts = list(dict.fromkeys(text for column in columns for text in left_out[column]))
    kept = {"roles": dict.fromkeys(columns, Role.CATEGORY.value), "include": columns}
    return draft.noting(finding(Kind.NO_ANSWER, columns, kept, texts=texts))
