"""A result together with its data: all that the Results page and the exports need."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from aco_core.arrays import Floats, Indices
from aco_core.data.dataset import Dataset
from aco_core.engine.partition import exact_means
from aco_core.engine.snapshot import Result
from aco_core.studies import scores


@dataclass(frozen=True, eq=False)
class Run:
    data: Dataset
    result: Result
    pheromone: Floats
    colours: Indices
    """For each class, its place in the palette, as the player showed it."""
    given_names: dict[int, str] = field(default_factory=dict)

    @property
    def k(self) -> int:
        return self.result.params.k

    @property
    def names(self) -> list[str]:
        return [self.given_names.get(group) or f"Group {group + 1}" for group in range(self.k)]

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
