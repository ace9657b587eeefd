"""Points to cluster and to show, whether or not a table stands behind them."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import class_means
from aco_core.engine.starts import Centroids


class Axis(NamedTuple):
    """A feature in the file's units."""

    title: str
    places: Floats
    ticks: dict[str, float]
    """Texts and their places, where the places are not the table's own numbers."""


class PointSet:
    """All that a run and its player know of their data. `Dataset` describes the attributes."""

    points: Floats
    title: str
    name: str | None
    k: int | None
    labels: Labels | None
    label_names: list[str]
    reference_w: float | None
    credit: str

    @property
    def feature_names(self) -> list[str]:
        raise NotImplementedError

    def captions(self, points: Indices) -> list[str] | None:
        """A few words on each of these points."""
        raise NotImplementedError

    def axis(self, feature: int, points: Indices) -> Axis:
        return Axis(self.feature_names[feature], self.points[points, feature], {})

    def rows_of(self, points: Indices) -> Indices:
        return points

    @property
    def weights(self) -> Floats | None:
        return None

    @property
    def is_scaled(self) -> bool:
        return False

    @property
    def is_sample(self) -> bool:
        return False

    @property
    def is_untouched(self) -> bool:
        """Whether the points are all columns of a built-in set, as they come."""
        return self.name is not None

    @cached_property
    def true_centroids(self) -> Floats | None:
        """The means of the known classes."""
        if self.labels is None:
            return None
        blank = np.zeros((len(self.label_names), self.points.shape[1]))
        return class_means(self.points, self.labels, blank)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal points, on any machine."""
        digest = hashlib.sha256(str(self.points.shape).encode())
        digest.update(np.ascontiguousarray(self.points, "<f8").data)
        if self.weights is not None:
            digest.update(np.ascontiguousarray(self.weights, "<f8").data)
        return digest.hexdigest()[:32]

    def start_for(self, k: int) -> Centroids | None:
        """Centroids that show a gap, if the tightest K groups would miss it."""
        return None

    def is_own_start(self, init: ArrayLike | None, algorithm: str) -> bool:
        """Whether this is K-means from `start_for`, which stands in for BACOK+."""
        if init is None or algorithm != "kmeans":
            return False
        given = np.asarray(init)
        own = self.start_for(len(given))
        return own is not None and np.array_equal(own, given)

    def reference_for(self, k: int) -> float | None:
        return self.reference_w if k == self.k else None


@dataclass(frozen=True, eq=False)
class PlainSet(PointSet):
    """Points with no table, and so with no need of pandas."""

    points: Floats
    title: str
    name: str | None = None
    k: int | None = None
    reference_w: float | None = None
    credit: str = ""
    columns: tuple[str, ...] = ("x", "y")
    label: str = ""
    labels: Labels | None = None
    label_names: list[str] = field(default_factory=list)

    @property
    def feature_names(self) -> list[str]:
        return list(self.columns)

    def captions(self, points: Indices) -> list[str] | None:
        if self.labels is None:
            return None
        return [f"{self.label}: {self.label_names[at]}" for at in self.labels[points]]
