"""A Dataset from a table and all that was decided about it, just now or in a saved run."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Labels, frozen, other_rows
from aco_core.engine.checks import as_points
from aco_core.preparation.choices import AUTO
from aco_core.preparation.dataset import Dataset, Preparation
from aco_core.preparation.draft import Draft
from aco_core.preparation.sampling import Rest
from aco_core.preparation.weights import row_weights
from aco_core.tables.levels import level_text
from aco_core.tables.roles import Role


def assemble(draft: Draft) -> Dataset:
    table, choices, roles, transform = draft.cases, draft.choices, draft.roles, draft.transform
    held = other_rows(len(table.frame), draft.rest)
    encoded = transform.apply(table.frame.iloc[held] if len(draft.rest) else table.frame)
    encoded = encoded._replace(rows=held[encoded.rows])
    aside = np.isin(encoded.rows, draft.outliers)
    rows, unscaled, points = encoded.only(~aside) if aside.any() else encoded
    classes = (column for column, role in roles.items() if role.role is Role.CLASS)
    label = choices.label or next(classes, None)
    labels, label_names = _known_classes(table.frame[label].iloc[rows]) if label else (None, [])
    scale = "standard" if choices.scale == AUTO else choices.scale
    return Dataset(
        points=frozen(as_points(points)),
        unscaled=frozen(unscaled),
        rows=frozen(rows),
        table=draft.table,
        recoded=draft.recoded,
        entities=draft.entities,
        preparation=Preparation(tuple(draft.columns), scale, choices.missing, label),
        title=table.name,
        labels=labels,
        label_names=label_names,
        notes=[finding.sentence for finding in draft.findings],
        findings=draft.findings,
        transform=transform,
        choices=choices,
        roles=roles,
        row_weights=row_weights(table, choices.weight),
        outliers=encoded.only(aside) if aside.any() else None,
        rest=Rest(draft.rest) if len(draft.rest) else None,
    )


def _known_classes(column: pd.Series) -> tuple[Labels, list[str]]:
    codes, values = pd.factorize(column, sort=True)
    titles = [level_text(value) for value in values]
    if (codes < 0).any():
        codes = np.where(codes < 0, len(titles), codes)
        titles.append("(missing)")
    return frozen(codes.astype(np.int32)), titles
