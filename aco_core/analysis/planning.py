"""From a table to the points that get clustered and their K: prepare, search, check, and again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from aco_core.analysis.bulk import Minority, bulk_finding, minority, unusual_finding
from aco_core.analysis.k_search import JudgedFit, KSearch
from aco_core.analysis.within_scale import scaled_search
from aco_core.arrays import WIDE, Floats, frozen
from aco_core.engine.checks import distinct_rows
from aco_core.errors import InputError
from aco_core.phrases import names
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.pipeline import prepare
from aco_core.preparation.wording import finding
from aco_core.progress import Steps, stage
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role
from aco_core.trust.explanations import Cause

MOST_TRIES = 3
FEWEST_IN_BULK = 30
NOTABLE_FACTOR = 1.3


def plan(table: BaseTable, choices: Choices) -> Steps[Dataset]:
    """The outcome depends on no seed, so that a change of seed or K keeps the points."""
    draft = Draft(table, choices)
    for done in range(MOST_TRIES):
        low, high, is_last = 1 - 0.4**done, 1 - 0.4 ** (done + 1), done + 1 == MOST_TRIES
        data, search, again = yield from stage(low, high, _try(draft, is_last))
        if again is None:
            break
        draft = again
    checks = [unusual_finding(data, draft.unusual)] if len(draft.unusual) else []
    if dull := draft.dull_columns:
        checks.append(finding(Kind.REPEATED_CATEGORY, dull, {"include": list(dull)}))
    if _are_enough(data.points) and (found := minority(data.points, search.ranked()[0])):
        checks.append(bulk_finding(data, found))
    choice = yield from search.choice(data.points)
    return replace(_with(data, (*data.findings, *checks)), k=choice.best.k, k_choice=choice)


def _try(draft: Draft, is_last: bool) -> Steps[tuple[Dataset, KSearch, Draft | None]]:
    """With the draft to start again from, if its answer has a dull cause."""
    data = yield from stage(0, 0.15, prepare(draft))
    if distinct_rows(data.points, 2) < 2:
        raise InputError(f"All rows are the same in {names(data.columns)}, so there are no groups.")
    search = KSearch.of(data.points, data.origin)
    yield from stage(0.15, 0.7, search.run())
    again = None if is_last else _without_cause(draft, data, search)
    measured = np.array([f.encoding.role is Role.MEASUREMENT for f in data.features])
    may_be_squeezed = 1 < len(data.columns) <= min(3 * measured.sum(), WIDE)
    if again is None and draft.choices.scale == AUTO and may_be_squeezed:
        better, factors = yield from stage(0.7, 1, scaled_search(search, measured))
        if better is not search:
            search, data = better, _scaled(data, factors)
            again = None if is_last else _without_cause(draft, data, search)
    if again is None and not is_last and (best := search.ranked()[0]).islands == 1:
        again = _without_unusual_rows(
            draft, data, (yield from search.of_the_ants(data.points, best.k))
        )
    return data, search, again


def _without_unusual_rows(draft: Draft, data: Dataset, answer: JudgedFit) -> Draft | None:
    if draft.choices.outliers != "keep" and (found := minority(data.points, answer)):
        aside = _to_set_aside(found, draft.choices, len(draft.unusual) > 0)
        if aside.any() and _are_enough(data.points[~aside]):
            return replace(draft, unusual=np.union1d(draft.unusual, data.rows[aside]))
    return None


def _without_cause(draft: Draft, data: Dataset, search: KSearch) -> Draft | None:
    best, choices = search.ranked()[0], draft.choices
    if again := _without_unusual_rows(draft, data, best):
        return again
    for cause, feature in best.gaps.explanations() if best.islands == 1 else ():
        column = data.features[feature].encoding.column
        is_our_choice = choices.categories == AUTO and not choices.wants(column)
        if cause is Cause.CATEGORY and is_our_choice and len(data.columns) > 1:
            return replace(draft, dull_columns=(*draft.dull_columns, column))
    return None


def _to_set_aside(found: Minority, choices: Choices, has_done_so: bool) -> np.ndarray:
    return found.outside if choices.outliers == "bulk" and not has_done_so else found.unusual


def _are_enough(bulk: Floats) -> bool:
    return len(bulk) >= FEWEST_IN_BULK and distinct_rows(bulk, 3) == 3


def _with(data: Dataset, findings: tuple[Finding, ...]) -> Dataset:
    return replace(data, findings=findings, notes=[found.sentence for found in findings])


def _scaled(data: Dataset, factors: Floats) -> Dataset:
    assert data.transform
    transform, outliers = data.transform.rescaled(factors), data.outliers
    notable = factors >= min(NOTABLE_FACTOR * factors.min(), factors.max())
    columns = (f.name for f, wide in zip(data.features, notable, strict=True) if wide)
    scaling = finding(Kind.SCALING, columns, {"scale": "standard"}, scale="within groups")
    return replace(
        _with(data, tuple(scaling if one.kind is Kind.SCALING else one for one in data.findings)),
        points=frozen(transform.points_of(data.unscaled)),
        transform=transform,
        outliers=outliers and outliers._replace(points=transform.points_of(outliers.unscaled)),
    )
