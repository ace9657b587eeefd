"""Which row of a table is in which group: all that describing the groups needs of a run."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels, frozen
from aco_core.engine.partition import nearest
from aco_core.engine.snapshot import Result
from aco_core.preparation.dataset import Dataset


@dataclass(frozen=True, eq=False)
class Grouping:
    data: Dataset
    result: Result

    @property
    def k(self) -> int:
        return self.result.params.k

    @cached_property
    def groups(self) -> Labels:
        """For every row of the table its group from 0, or -1 for none. Outliers have one."""
        return frozen(self.data.for_each_row(self.case_groups, -1))

    @cached_property
    def case_groups(self) -> Labels:
        """Likewise for every row of `data.cases`, which is what sizes and descriptions count."""
        data = self.data
        groups = np.full(len(data.cases.frame), -1, np.int32)
        groups[data.rows] = self.result.labels
        if data.outliers:
            groups[data.outliers.rows] = nearest(data.outliers.points, self.result.centroids)
        if data.rest and data.transform:
            frame, centroids = data.cases.frame, self.result.centroids
            groups[data.rest.rows] = data.rest.groups(frame, data.transform, centroids)
        return frozen(groups)

    @cached_property
    def placed(self) -> Indices:
        """The cases that have a group."""
        return frozen(np.flatnonzero(self.case_groups >= 0))

    @cached_property
    def sizes(self) -> list[int]:
        return [int(size) for size in np.bincount(self.case_groups[self.placed], minlength=self.k)]

    @cached_property
    def weights(self) -> Floats | None:
        """Of the rows that have a group."""
        return None if self.data.row_weights is None else self.data.row_weights[self.placed]

    @property
    def shares_are_of(self) -> str:
        return f"the {self.data.nouns}" if self.weights is None else "the weight"

    @cached_property
    def shares(self) -> list[float]:
        """Each group's part of the rows, or of their weight."""
        parts = np.bincount(self.case_groups[self.placed], self.weights, self.k)
        return [float(part) for part in parts / parts.sum()]


def numbering(data: Dataset, result: Result) -> Indices:
    """The engine's classes in the order shown: for analysed data, the largest first."""
    if data.choices is None:
        return np.arange(result.params.k)
    grouping = Grouping(data, result)
    first_rows = pd.unique(grouping.case_groups[grouping.placed]).argsort()
    return np.lexsort((first_rows, -np.array(grouping.shares)))
