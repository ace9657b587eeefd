"""A good partition in a fraction of a colony's time, for work that needs dozens of them.

Its K-means stops early, where the engine's would polish the last digits of W.
"""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.loops import compiled
from aco_core.engine.partition import barycentre
from aco_core.pausing import give_way

TRIAL_OBJECTS = 12
FAILED_RELOCATIONS = 2
WORTHWHILE_ROUND = 3e-4
WORTHWHILE_RELOCATION = 3e-3
"""Both are relative falls of W."""
SMALL_WORK = 400_000
"""Cells times K. Beyond it, products of matrices are as quick, and can give way between rounds."""


class Fit(NamedTuple):
    centroids: Floats
    labels: Labels
    w: float


class QuickFitter:
    """Greedy seeding, K-means and relocations on one set of points."""

    def __init__(self, points: Floats, seed: int = 0) -> None:
        self._centre = barycentre(points)
        self._points = points - self._centre
        self._norms = (self._points**2).sum(axis=1)
        self._columns = np.ascontiguousarray(np.vstack([self._points.T, np.ones(len(points))]))
        self._tie = 1e-12 * self._norms.mean()
        self._random = np.random.default_rng(seed)

    def descend(self, start: Floats, least_gain: float = WORTHWHILE_ROUND) -> Fit:
        """K-means from these centroids."""
        return self._uncentred(self._descend(start - self._centre, float(least_gain)))

    def fit(self, k: int, start: Floats | None = None) -> Fit:
        """K centroids, setting out from any number of them."""
        first = self._random.integers(len(self._points), size=1)
        centroids = self._points[first] if start is None else start - self._centre
        while len(centroids) > k:
            centroids = self._without_least_useful(centroids).centroids
        best, failures = self._descend(self._seeded(centroids, k)), 0
        while failures < FAILED_RELOCATIONS and k > 1 and best.w > self._tie:
            wider = self._descend(self._seeded(best.centroids, k + 1))
            moved = self._without_least_useful(wider.centroids)
            failures += moved.w > best.w * (1 - WORTHWHILE_RELOCATION) - 2 * self._tie
            best = moved if moved.w < best.w - self._tie else best
        return self._uncentred(best)

    def _uncentred(self, fit: Fit) -> Fit:
        return fit._replace(centroids=fit.centroids + self._centre)

    def _kernels(self, k: int) -> ModuleType | None:
        is_small = self._columns.size * k <= SMALL_WORK
        return import_module("aco_core.trust.kernels") if is_small and compiled() else None

    def _costs(self, centroids: Floats) -> Floats:
        """K×n: each squared distance, less the object's own norm."""
        factors = np.column_stack([-2 * centroids, (centroids**2).sum(axis=1)])
        return factors @ self._columns

    def _lowest(self, costs: Floats) -> Labels:
        """As argmin over the first axis, which NumPy does slowly. Rounding settles no tie."""
        ranks = np.arange(len(costs), 0, -1, dtype=np.uint8)[:, None]
        firsts = ((costs <= costs.min(axis=0) + self._tie) * ranks).max(axis=0)
        labels: Labels = len(costs) - firsts.astype(np.int32)
        return labels

    def _descend(self, centroids: Floats, least_gain: float = WORTHWHILE_ROUND) -> Fit:
        before, total, k = np.inf, self._norms.sum(), len(centroids)
        if kernels := self._kernels(k):
            give_way()
            centroids, labels = np.array(centroids, order="C"), np.zeros(len(self._norms), np.int32)
            w = kernels.descend(self._columns, centroids, total, self._tie, least_gain, labels)
            return Fit(centroids, labels, w)
        labels, marks = self._lowest(self._costs(centroids)), np.eye(k)
        sums = (self._columns @ marks[labels]).T  # the last column counts the rows
        while True:
            give_way()
            sizes = sums[:, -1:]
            centroids = np.where(sizes > 0, sums[:, :-1] / np.maximum(sizes, 1), centroids)
            w = max(float(total - (sizes * centroids**2).sum()), 0.0) / len(labels)
            if w >= before * (1 - least_gain):
                return Fit(centroids, labels, w)
            before, earlier, labels = w, labels, self._lowest(self._costs(centroids))
            if not len(moved := np.flatnonzero(labels != earlier)):
                return Fit(centroids, labels, w)
            sums += (self._columns[:, moved] @ (marks[labels[moved]] - marks[earlier[moved]])).T

    def _without_least_useful(self, centroids: Floats) -> Fit:
        costs = self._costs(centroids)
        own = self._lowest(costs), np.arange(costs.shape[1])
        first = costs[own]
        costs[own] = np.inf
        worth = np.bincount(own[0], costs.min(axis=0) - first, len(centroids))
        return self._descend(
            np.delete(centroids, self._lowest(worth[:, None] / len(first))[0], axis=0)
        )

    def _seeded(self, centroids: Floats, k: int) -> Floats:
        """Add the best of a few badly served objects, until there are K (greedy k-means++)."""
        all_spins = self._random.random((k - len(centroids), TRIAL_OBJECTS))
        if kernels := self._kernels(max(k, TRIAL_OBJECTS)):
            centroids = np.resize(centroids, (k, centroids.shape[1]))
            kernels.add_centroids(self._columns, self._norms, self._tie, all_spins, centroids)
            return centroids
        least = self._costs(centroids).min(axis=0)
        for spins in all_spins:
            wheel = (least + self._norms).clip(0).cumsum()
            trials = self._points[wheel[:-1].searchsorted(spins * wheel[-1])]
            after = np.minimum(least, self._costs(trials))
            chosen = self._lowest(after.mean(axis=1)[:, None])[0]
            centroids, least = np.vstack([centroids, trials[chosen]]), after[chosen]
        return centroids


def compile_quick_fit() -> None:
    """So that the first table does not wait for the compiler."""
    QuickFitter(np.arange(24.0).reshape(12, 2) ** 2).fit(3)
