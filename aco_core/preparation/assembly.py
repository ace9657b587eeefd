"""A Dataset from a table and all that was decided about it, just now or in a saved run."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aco_core.arrays import Indices, frozen
from aco_core.engine.checks import as_points
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.dataset import Dataset, Preparation
from aco_core.preparation.findings import ColumnRole, Finding
from aco_core.preparation.plain import known_classes
from aco_core.preparation.transform import Transform
from aco_core.preparation.weights import row_weights
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role


def assemble(
    table: BaseTable,
    choices: Choices,
    roles: dict[str, ColumnRole],
    transform: Transform,
    outliers: Indices,
    findings: Sequence[Finding],
) -> Dataset:
    encoded = transform.apply(table.frame)
    aside = np.isin(encoded.rows, outliers)
    rows, unscaled, points = encoded.only(~aside) if aside.any() else encoded
    classes = (column for column, role in roles.items() if role.role is Role.CLASS)
    label = choices.label or next(classes, None)
    labels, label_names = known_classes(table.frame[label].iloc[rows]) if label else (None, [])
    columns = tuple(encoding.column for encoding in transform.encodings)
    scale = "standard" if choices.scale == AUTO else choices.scale
    return Dataset(
        points=frozen(as_points(points)),
        unscaled=frozen(unscaled),
        rows=frozen(rows),
        table=table,
        preparation=Preparation(columns, scale, choices.missing, label),
        title=table.name,
        labels=labels,
        label_names=label_names,
        notes=[finding.sentence for finding in findings],
        findings=tuple(findings),
        transform=transform,
        choices=choices,
        roles=roles,
        row_weights=row_weights(table, choices.weight),
        outliers=encoded.only(aside) if aside.any() else None,
    )
