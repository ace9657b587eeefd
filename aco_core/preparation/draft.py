"""A table on its way to points. Each step of the preparation takes one and returns the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from aco_core.arrays import Floats, Indices, Mask
from aco_core.preparation.choices import Choices
from aco_core.preparation.entities import Entities, HasCases
from aco_core.preparation.findings import ColumnRole, Finding
from aco_core.preparation.missing_codes import Code
from aco_core.preparation.recoding import Recoded
from aco_core.preparation.transform import Encoding, Transform
from aco_core.tables.base_table import BaseTable


@dataclass(frozen=True, eq=False)
class Draft(HasCases):
    table: BaseTable
    choices: Choices
    entities: Entities | None = None
    roles: dict[str, ColumnRole] = field(default_factory=dict)
    codes: dict[str, list[Code]] = field(default_factory=dict)
    transform: Transform = field(default_factory=lambda: Transform(()))
    """Of the clustered columns."""
    gaps: Mask = field(default_factory=lambda: np.empty((0, 0), np.bool_))
    """For every row, which of those columns are missing."""
    rows: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    """Those that the scales and the groups are fitted on."""
    values: Floats = field(default_factory=lambda: np.empty((0, 0)))
    """Their features, unscaled, once those rows are settled. NaN is missing."""
    rest: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    """The rows beyond the sample of a large table."""
    outliers: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    unusual: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    dull_columns: tuple[str, ...] = ()
    """Rows and columns that made an earlier answer dull, and are now kept out."""
    weights: Floats | None = None
    recoded: Recoded | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def columns(self) -> list[str]:
        return [encoding.column for encoding in self.transform.encodings]

    def numbers(self, column: str) -> Floats:
        return self.cases.numbers(column)

    def measured(self, encoding: Encoding) -> Floats:
        """A measurement in `rows`."""
        return encoding.read(self.cases.column(encoding.column))[self.rows, 0]

    def noting(self, *findings: Finding, **changes: Any) -> Draft:
        return replace(self, findings=(*self.findings, *findings), **changes)


Step = Callable[[Draft], Draft]
