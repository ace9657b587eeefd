"""A good partition in a fraction of a colony's time, for work that needs dozens of them.

Its K-means stops early, where the engine's would polish the last digits of W.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.partition import barycentre, class_means
from aco_core.pausing import give_way

TRIAL_OBJECTS = 12
FAILED_RELOCATIONS = 2
WORTHWHILE_ROUND = 3e-4
WORTHWHILE_RELOCATION = 3e-3
"""Both are relative falls of W."""


class Fit(NamedTuple):
    centroids: Floats
    labels: Labels
    w: float


class QuickFitter:
    """Greedy seeding, K-means and relocations on one set of points."""

    def __init__(self, points: Floats, seed: int = 0) -> None:
        self._centre = barycentre(points)
        self._points = np.asfortranarray(points - self._centre)  # class_means reads by column
        self._norms = (self._points**2).sum(axis=1)
        self._random = np.random.default_rng(seed)

    def descend(self, start: Floats, least_gain: float = WORTHWHILE_ROUND) -> Fit:
        """K-means from these centroids."""
        return self._uncentred(self._descend(start - self._centre, least_gain))

    def fit(self, k: int, start: Floats | None = None) -> Fit:
        """K centroids, setting out from any number of them."""
        first = self._random.integers(len(self._points), size=1)
        centroids = self._points[first] if start is None else start - self._centre
        while len(centroids) > k:
            centroids = self._without_least_useful(centroids).centroids
        best, failures = self._descend(self._seeded(centroids, k)), 0
        while failures < FAILED_RELOCATIONS and k > 1 and best.w > 0:
            wider = self._descend(self._seeded(best.centroids, k + 1))
            moved = self._without_least_useful(wider.centroids)
            failures += moved.w > best.w * (1 - WORTHWHILE_RELOCATION)
            best = min(best, moved, key=lambda fit: fit.w)
        return self._uncentred(best)

    def _uncentred(self, fit: Fit) -> Fit:
        return fit._replace(centroids=fit.centroids + self._centre)

    def _costs(self, centroids: Floats) -> Floats:
        """n×K: each squared distance, less the object's own norm."""
        costs: Floats = self._points @ (-2 * centroids.T)
        costs += (centroids**2).sum(axis=1)
        return costs

    def _descend(self, centroids: Floats, least_gain: float = WORTHWHILE_ROUND) -> Fit:
        before, total = np.inf, self._norms.sum()
        while True:
            give_way()
            labels = self._costs(centroids).argmin(axis=1).astype(np.int32)
            centroids = class_means(self._points, labels, centroids)
            between = np.bincount(labels, minlength=len(centroids)) @ (centroids**2).sum(axis=1)
            w = max(float(total - between), 0.0) / len(labels)
            if w >= before * (1 - least_gain):
                return Fit(centroids, labels, w)
            before = w

    def _without_least_useful(self, centroids: Floats) -> Fit:
        costs = self._costs(centroids)
        own = np.arange(len(costs)), costs.argmin(axis=1)
        first = costs[own]
        costs[own] = np.inf
        worth = np.bincount(own[1], costs.min(axis=1) - first, len(centroids))
        return self._descend(np.delete(centroids, worth.argmin(), axis=0))

    def _seeded(self, centroids: Floats, k: int) -> Floats:
        """Add the best of a few badly served objects, until there are K (greedy k-means++)."""
        least = self._costs(centroids).min(axis=1)
        while len(centroids) < k:
            wheel = (least + self._norms).clip(0).cumsum()
            spins = self._random.random(TRIAL_OBJECTS) * wheel[-1]
            trials = self._points[wheel[:-1].searchsorted(spins)]
            after = np.minimum(least[:, None], self._costs(trials))
            chosen = after.sum(axis=0).argmin()
            centroids, least = np.vstack([centroids, trials[chosen]]), after[:, chosen]
        return centroids
