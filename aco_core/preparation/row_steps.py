"""The steps that decide which rows are fitted on, and where empty cells are filled from."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from aco_core.arrays import is_wide, other_rows, sample_rows
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.phrases import counted, names, one_line, quoted
from aco_core.preparation import extremes
from aco_core.preparation.choices import AUTO, ZERO
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
from aco_core.preparation.sampling import sample_size
from aco_core.preparation.transform import DONORS
from aco_core.preparation.weights import ruling_share
from aco_core.preparation.wording import finding
from aco_core.tables.levels import level_text
from aco_core.tables.roles import Role

FEWEST_ROWS = 3
NAMED_OUTLIERS = 3
MANY_DROPPED = 0.2
DONORS_FOR_ONE, MOST_NEAR_DONORS = 40, 5
"""A cell is filled from one of the nearest fortieth of the donors, or of the nearest five."""


def _check_rows(rows: int, lead: str) -> None:
    if rows < FEWEST_ROWS:
        raise InputError(
            f"{lead} only {counted(rows, 'row')}: too few to look for groups, "
            f"which takes at least {FEWEST_ROWS}."
        )


def require_rows(draft: Draft) -> Draft:
    _check_rows(len(draft.table.frame), "The table has")
    for found in draft.findings:
        if found.kind is Kind.DROPPED_ROWS:
            _check_rows(len(draft.rows), f"{found.sentence} That leaves")
    return draft


def drop_incomplete_rows(draft: Draft) -> Draft:
    transform, missing, frame = draft.transform, draft.choices.missing, draft.cases.frame
    gaps = np.array([e.gaps(draft.cases.column(e.column)) for e in transform.encodings]).T
    usable, columns = transform.usable_rows(gaps), np.array(draft.columns, object)
    if len(dropped := other_rows(len(frame), usable)):
        where = columns[gaps[dropped].any(axis=0)].tolist()
        if not len(usable) and missing == "drop":
            raise InputError(
                f"Every row has a missing cell in {names(where)}. "
                "Deselect such a column, or fill missing cells with the median."
            )
        is_many = missing == AUTO and len(dropped) >= MANY_DROPPED * len(frame)
        amounts = (
            [column for column in where if draft.roles[column].role is Role.MEASUREMENT]
            if is_many
            else []
        )
        sure = not amounts or any((frame[column] == 0).any() for column in amounts)
        other = {"missing": "median" if sure else ZERO}
        about = {"missing": missing, "noun": draft.noun}
        draft = draft.noting(finding(Kind.DROPPED_ROWS, where, other, dropped, sure, **about))
    if len(usable) and (empty := columns[gaps[usable].all(axis=0)].tolist()):
        raise InputError(f"The rows that have enough cells have none in {names(empty)}.")
    return replace(draft, rows=usable, gaps=gaps)


def set_outliers_aside(draft: Draft) -> Draft:
    if draft.choices.outliers == "keep" or is_wide(len(draft.rows), len(draft.columns)):
        return draft
    rows, encodings = draft.rows, draft.transform.encodings
    farthest, blamed = np.zeros(len(rows)), np.zeros(len(rows), np.int32)
    for at, encoding in enumerate(encodings):
        if encoding.role is Role.MEASUREMENT:
            give_way()
            distances = extremes.far_out(encoding.scaled(draft.measured(encoding)))
            blamed[distances > farthest] = at
            np.maximum(farthest, distances, out=farthest)
    if not len(found := extremes.outlying_rows(farthest)):
        return draft
    examples = [
        [_called(draft, rows[at]), column, float(draft.numbers(column)[rows[at]])]
        for at in found[np.argsort(-farthest[found], kind="stable")[:NAMED_OUTLIERS]]
        for column in [encodings[blamed[at]].column]
    ]
    where, aside = dict.fromkeys(encodings[at].column for at in blamed[found]), rows[found]
    noted = finding(Kind.OUTLIERS, where, {"outliers": "keep"}, aside, examples=examples)
    return draft.noting(noted, rows=np.delete(rows, found), outliers=aside)


def draw_sample(draft: Draft) -> Draft:
    rows = draft.rows
    size = sample_size(len(rows), len(draft.transform.features))
    if size == len(rows):
        return draft
    picked = sample_rows(len(rows), size)
    noted = finding(Kind.SAMPLE, [], {}, noun=draft.noun, size=size, rest=len(rows) - size)
    return draft.noting(noted, rows=rows[picked], rest=np.delete(rows, picked))


def read_values(draft: Draft) -> Draft:
    frame = draft.cases.frame
    part = frame if len(draft.rows) == len(frame) else frame.iloc[draft.rows]
    return replace(draft, values=draft.transform.read(part))


def _called(draft: Draft, row: int) -> str:
    if draft.entities is None:
        return f"row {row + 1}"
    key = draft.cases.frame[draft.entities.aggregation.key].iloc[row]
    return f"{draft.noun} {one_line(level_text(key), 40)}"


def set_unusual_rows_aside(draft: Draft) -> Draft:
    """Those that an earlier answer showed to be far from the bulk."""
    rows = np.setdiff1d(draft.rows, draft.unusual)
    return replace(draft, rows=rows, outliers=np.union1d(draft.outliers, draft.unusual))


def weigh_rows(draft: Draft) -> Draft:
    column, weights = draft.choices.weight, draft.weights
    if column is None or weights is None:
        return draft
    rows = draft.rows[weights[draft.rows] > 0]
    _check_rows(len(rows), f"{quoted(column)} gives weight to")
    largest, idle = ruling_share(weights), np.flatnonzero(weights == 0)
    heaviest = largest and [_called(draft, int(weights.argmax())), largest]
    noted = finding(Kind.WEIGHTS, [column], {}, idle, not largest, heaviest=heaviest)
    return draft.noting(noted, rows=rows)


def note_filled_cells(draft: Draft) -> Draft:
    """Those of the rows that become points. The rest of a large table is placed unfilled."""
    frame, missing = draft.cases.frame, draft.choices.missing
    dropped = next((one.rows for one in draft.findings if one.kind is Kind.DROPPED_ROWS), ())
    unfilled = draft.rest[: 0 if missing == "median" else None]
    rows = other_rows(len(frame), np.append(unfilled, np.array(dropped, np.intp)))
    gaps = draft.gaps[rows]
    if not gaps.any():
        return draft
    where, rows = np.array(draft.columns, object)[gaps.any(axis=0)].tolist(), rows[gaps.any(axis=1)]
    about: dict[str, Any] = {"missing": missing, "cells": int(gaps.sum())}
    return draft.noting(finding(Kind.FILLED_CELLS, where, {"missing": "drop"}, rows, **about))


def choose_donors(draft: Draft) -> Draft:
    if draft.choices.missing == "drop":
        return draft
    fitted = draft.values
    known = ~np.isnan(fitted)
    if draft.choices.missing == "median":
        donors = np.ma.median(np.ma.masked_array(fitted, ~known), axis=0).filled(0)[None]
    else:
        evenly = np.linspace(0, len(fitted) - 1, min(len(fitted), DONORS)).astype(np.intp)
        donors = fitted[np.union1d(evenly, known.argmax(axis=0))]  # no column is without a donor
    choice = int(np.clip(len(donors) // DONORS_FOR_ONE, 1, MOST_NEAR_DONORS))
    return replace(draft, transform=replace(draft.transform, donors=donors, near_donors=choice))
