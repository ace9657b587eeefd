"""From a table to the points that get clustered and their K."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from aco_core.analysis.k_search import KSearch
from aco_core.analysis.within_scale import scaled_search
from aco_core.arrays import Floats, frozen
from aco_core.engine.checks import distinct_rows
from aco_core.errors import InputError
from aco_core.phrases import names
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.preparation.pipeline import prepare
from aco_core.preparation.wording import finding
from aco_core.progress import Steps, stage
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

NOTABLE_STRETCH = 1.3


def plan(table: BaseTable, choices: Choices) -> Steps[Dataset]:
    """The outcome depends on no seed, so that a change of seed or K keeps the points."""
    data = yield from stage(0, 0.15, prepare(table, choices))
    if distinct_rows(data.points, 2) < 2:
        raise InputError(f"All rows are the same in {names(data.columns)}, so there are no groups.")
    search = KSearch.of(data.points, data.origin)
    yield from stage(0.15, 0.7, search.run())
    if choices.scale == AUTO and len(data.columns) > 1:
        measured = np.array([f.encoding.role is Role.MEASUREMENT for f in data.features])
        better, factors = yield from stage(0.7, 1, scaled_search(search, measured))
        if better is not search:
            search, data = better, _stretched(data, factors)
    choice = yield from search.choice(data.points)
    return replace(data, k=choice.best.k, k_choice=choice)


def _stretched(data: Dataset, factors: Floats) -> Dataset:
    assert data.transform
    transform, outliers = data.transform.stretched(factors), data.outliers
    notable = factors >= min(NOTABLE_STRETCH * factors.min(), factors.max())
    columns = tuple(f.name for f, wide in zip(data.features, notable, strict=True) if wide)
    scaling = finding(Kind.SCALING, columns, {"scale": "standard"}, scale="within groups")
    findings = tuple(scaling if found.kind is Kind.SCALING else found for found in data.findings)
    return replace(
        data,
        points=frozen(transform.points_of(data.unscaled)),
        transform=transform,
        outliers=outliers and outliers._replace(points=transform.points_of(outliers.unscaled)),
        findings=findings,
        notes=[found.sentence for found in findings],
    )
