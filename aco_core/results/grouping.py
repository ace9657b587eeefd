"""Which row of a table is in which group: all that describing the groups needs of a run."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels, frozen
from aco_core.engine.edits import Edit, Nearest, among, parts_of, stages
from aco_core.engine.partition import exact_means
from aco_core.engine.snapshot import Result
from aco_core.preparation.dataset import Dataset


class Parts(NamedTuple):
    """The compact pieces of the groups. They are the groups themselves until some are merged."""

    labels: Labels
    centroids: Floats
    groups: Indices


@dataclass(frozen=True, eq=False)
class Grouping:
    data: Dataset
    result: Result
    edits: tuple[Edit, ...] = field(default=(), kw_only=True)
    earlier_results: tuple[Result, ...] = field(default=(), kw_only=True)
    """One before each of `edits`."""

    @property
    def searched(self) -> Result:
        """The result of the search, before any merge or split."""
        return (*self.earlier_results, self.result)[0]

    @property
    def stages(self) -> list[Labels]:
        """The labels of the search, and after each edit."""
        return [result.labels for result in (*self.earlier_results, self.result)]

    @cached_property
    def parts(self) -> Parts:
        if not self.edits:
            return Parts(self.result.labels, self.result.centroids, np.arange(self.k))
        labels, groups = parts_of(self.stages)
        centroids = exact_means(self.data.points, labels, len(groups), self.data.weights)
        return Parts(labels, centroids, groups)

    def place(self, points: Floats) -> Labels:
        """The groups of points that had no say in them."""
        return self._placed(len(points), among(points))

    def _placed(self, n: int, nearest_of: Nearest) -> Labels:
        centroids = self.searched.centroids
        found = nearest_of(np.arange(n), centroids)
        return stages(found, len(centroids), self.edits, nearest_of)[-1]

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
            groups[data.outliers.rows] = self.place(data.outliers.points)
        if data.rest and data.transform:
            nearest_of = partial(data.rest.nearest, data.cases.frame, data.transform)
            groups[data.rest.rows] = self._placed(len(data.rest), nearest_of)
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
