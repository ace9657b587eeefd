"""A result together with its data: all that the Results page and the exports need."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels, frozen
from aco_core.data.dataset import Dataset
from aco_core.data.findings import Finding
from aco_core.data.reading import table_like
from aco_core.data.table import Table
from aco_core.data.transform import Encoding, Transform
from aco_core.engine.partition import exact_means, nearest
from aco_core.engine.snapshot import Result
from aco_core.engine.starts import Centroids, hashable
from aco_core.files import Source
from aco_core.progress import Steps, completed
from aco_core.results.grouping import Grouping, numbering
from aco_core.studies import scores
from aco_core.trust.assessment import Trust, assess


@dataclass(frozen=True, eq=False)
class Run(Grouping):
    pheromone: Floats
    colours: Indices
    """For each class, its place in the palette, as the player showed it."""
    given_names: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls, data: Dataset, result: Result, pheromone: Floats, colours: Indices | None = None
    ) -> Run:
        """From the engine's classes to the groups as they are shown."""
        order = numbering(data, result)
        places = np.arange(len(order)) if colours is None else colours[order]
        return cls(data, result.renumbered(order), frozen(pheromone[:, order]), places)

    @property
    def stands_in(self) -> bool:
        """Whether K-means ran in place of BACOK+, from centroids that show a gap."""
        return self.data.is_own_start(self.result.init, self.result.params.algorithm)

    @property
    def given_start(self) -> Centroids | None:
        """The starting centroids, if the user chose them."""
        return None if self.result.init is None or self.stands_in else hashable(self.result.init)

    @property
    def names(self) -> list[str]:
        return [self.given_names.get(group) or f"Group {group + 1}" for group in range(self.k)]

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.data.findings

    @property
    def evidence(self) -> str:
        """Whether the groups stand apart: "separate", "partly" or "none"."""
        return self.trust.evidence

    @property
    def stability(self) -> list[float]:
        """For each group, the share of resamples of the rows in which it came back."""
        return list(self.trust.stability)

    @cached_property
    def trust(self) -> Trust:
        return completed(self.assessing())

    @property
    def is_assessed(self) -> bool:
        return "trust" in vars(self)

    def assessing(self) -> Steps[Trust]:
        """Work out `trust` step by step."""
        data, result = self.data, self.result
        trust = vars(self)["trust"] = yield from assess(
            data.points, result.labels, self.k, data.indicator_blocks, afresh=not self.stands_in
        )
        return trust

    def assign(self, source: Source | Table | pd.DataFrame, **reading: Any) -> Labels:
        """The groups of other rows, prepared the same way; -1 where too many cells are missing."""
        frame = table_like(self.data.table, self.data.columns, source, **reading).frame
        transform = self.data.transform or Transform(tuple(map(Encoding, self.data.columns)))
        rows, _, points = transform.apply(frame)
        groups = np.full(len(frame), -1, np.int32)
        groups[rows] = nearest(points, self.result.centroids)
        return groups

    @cached_property
    def means(self) -> Floats:
        """The centroids in the file's own units."""
        return exact_means(self.data.unscaled, self.result.labels, self.k)

    @cached_property
    def scores(self) -> dict[str, float | None]:
        """None marks a score that is undefined, or that needs a reference or labels."""
        data, result = self.data, self.result
        reference, truth = data.reference_for(self.k), data.true_centroids
        found = {
            "w": result.w,
            "b": result.b,
            "inertia": result.inertia,
            "explained": result.explained,
            "silhouette": scores.silhouette(data.points, result.labels),
            "reference_w": reference,
            "gap": None if reference is None else scores.gap(result.w, reference),
            "centroid_index": None,
            "adjusted_rand": None,
        }
        if truth is not None and data.labels is not None:
            found["centroid_index"] = scores.centroid_index(result.centroids, truth)
            found["adjusted_rand"] = scores.adjusted_rand(result.labels, data.labels)
        return {name: value if value == value else None for name, value in found.items()}
