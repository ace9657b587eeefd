"""The steps that decide which rows are fitted on, and where empty cells are filled from."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.phrases import counted, names, one_line, quoted
from aco_core.preparation import extremes
from aco_core.preparation.choices import AUTO, ZERO
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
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
    transform, missing = draft.transform, draft.choices.missing
    values = transform.read(draft.cases.frame)
    usable, gaps = transform.usable_rows(values), transform.gaps(values)
    columns = np.array(draft.columns, object)
    if len(dropped := np.setdiff1d(np.arange(len(values)), usable)):
        where = columns[gaps[dropped].any(axis=0)].tolist()
        if not len(usable) and missing == "drop":
            raise InputError(
                f"Every row has a missing cell in {names(where)}. "
                "Deselect such a column, or fill missing cells with the median."
            )
        has_amounts = any(not encoding.levels for encoding in transform.encodings)
        sure = missing != AUTO or not has_amounts or len(dropped) < MANY_DROPPED * len(gaps)
        other, about = (
            {"missing": "median" if sure else ZERO},
            {"missing": missing, "noun": draft.noun},
        )
        draft = draft.noting(finding(Kind.DROPPED_ROWS, where, other, dropped, sure, **about))
    if (gaps := gaps[usable]).any():
        if empty := columns[gaps.all(axis=0)].tolist():
            raise InputError(f"The rows that have enough cells have none in {names(empty)}.")
        where, rows = columns[gaps.any(axis=0)].tolist(), usable[gaps.any(axis=1)]
        other, cells = {"missing": "drop"}, int(gaps.sum())
        filled = finding(Kind.FILLED_CELLS, where, other, rows, missing=missing, cells=cells)
        draft = draft.noting(filled)
    return replace(draft, values=values, rows=usable)


def set_outliers_aside(draft: Draft) -> Draft:
    if draft.choices.outliers == "keep":
        return draft
    transform, rows = draft.transform, draft.rows
    distances = np.zeros((len(rows), len(transform.encodings)))
    for at, (encoding, block) in enumerate(zip(transform.encodings, transform.blocks, strict=True)):
        if encoding.role is Role.MEASUREMENT:
            give_way()
            distances[:, at] = extremes.far_out(encoding.scaled(draft.values[rows, block.start]))
    farthest = distances.max(axis=1)
    if not len(found := extremes.outlying_rows(farthest)):
        return draft
    columns = np.array(draft.columns, object)[distances.argmax(axis=1)]
    examples = [
        [_called(draft, rows[at]), columns[at], float(draft.numbers(columns[at])[rows[at]])]
        for at in found[np.argsort(-farthest[found], kind="stable")[:NAMED_OUTLIERS]]
    ]
    where, aside = dict.fromkeys(columns[found].tolist()), rows[found]
    noted = finding(Kind.OUTLIERS, where, {"outliers": "keep"}, aside, examples=examples)
    return draft.noting(noted, rows=np.setdiff1d(rows, aside), outliers=aside)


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


def choose_donors(draft: Draft) -> Draft:
    if draft.choices.missing == "drop":
        return draft
    fitted = draft.values[draft.rows]
    known = ~np.isnan(fitted)
    if draft.choices.missing == "median":
        donors = np.ma.median(np.ma.masked_array(fitted, ~known), axis=0).filled(0)[None]
    else:
        evenly = np.linspace(0, len(fitted) - 1, min(len(fitted), DONORS)).astype(np.intp)
        donors = fitted[np.union1d(evenly, known.argmax(axis=0))]  # no column is without a donor
    choice = int(np.clip(len(donors) // DONORS_FOR_ONE, 1, MOST_NEAR_DONORS))
    return replace(draft, transform=replace(draft.transform, donors=donors, near_donors=choice))
