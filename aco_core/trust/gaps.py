"""Which groups have a gap between them, and which run into each other."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from aco_core.arrays import Floats, Labels
from aco_core.engine.partition import class_means, nearest, squared_distances
from aco_core.pausing import give_way
from aco_core.trust.valley import GAP, valley_strength

FEWEST_ROWS = 4
"""A smaller group cannot be told from chance."""
STRAYS = 0.2
"""A group with a larger share of its rows nearer to another centroid runs into that group."""


@dataclass(frozen=True, eq=False)
class Gaps:
    strengths: Floats
    """K×K: of the valley between two neighbours; infinite for groups that are none."""

    def islands(self, least: float = GAP) -> Labels:
        """For each group, the number of its island: the groups that it joins without a gap."""
        numbers: Labels = connected_components(self.strengths < least, directed=False)[1]
        return numbers

    @property
    def weakest(self) -> float:
        return float(self.strengths.min())

    def count(self, least: float = GAP) -> int:
        return int(self.islands(least).max()) + 1


def find_gaps(points: Floats, spread: Floats, labels: Labels, k: int) -> Gaps:
    """`spread` is `points` unrounded. A group without rows joins the first that has some."""
    strengths = np.full((k, k), np.inf)
    present = np.flatnonzero(np.bincount(labels, minlength=k))
    strengths[present[0], np.setdiff1d(np.arange(k), present)] = 0
    if len(present) > 1:
        own = present.searchsorted(labels).astype(np.int32)
        strengths[np.ix_(present, present)] = _strengths(points, spread, own, len(present))
    return Gaps(np.minimum(strengths, strengths.T))


def _strengths(points: Floats, spread: Floats, labels: Labels, k: int) -> Floats:
    centroids = class_means(points, labels, np.zeros((k, points.shape[1])))
    between = squared_distances(centroids, centroids)
    strengths = np.full((k, k), np.inf)
    sizes = np.bincount(labels, minlength=k)

    # A run that was stopped, or had no K-means, may have groups that are not where their rows are.
    nearer = np.zeros((k, k))
    np.add.at(nearer, (labels, nearest(points, centroids)), 1)
    strengths[(nearer > STRAYS * sizes[:, None]) & ~np.eye(k, dtype=bool)] = 0

    distances = squared_distances(spread, centroids)
    rows = np.arange(len(points))
    judged = sizes >= FEWEST_ROWS
    if judged.sum() < 2:
        return np.zeros((k, k))
    for group in np.flatnonzero(~judged):
        strengths[group, np.where(judged, between[group], np.inf).argmin()] = 0
    distances[:, ~judged] = np.inf
    first, second = np.argpartition(distances, 1, axis=1)[:, :2].T
    # Each row is left out of its own centroid; in many columns it would pull that towards itself.
    distances[rows, labels] *= (sizes / np.maximum(sizes - 1, 1))[labels] ** 2
    members = [np.flatnonzero(first == group) for group in range(k)]
    for pair in np.unique(np.minimum(first, second) * k + np.maximum(first, second)):
        a, b = divmod(int(pair), k)
        pair_rows = distances[np.concatenate([members[a], members[b]])]
        strengths[a, b] = min(strengths[a, b], _strength(pair_rows, between, a, b))
    return strengths


def _strength(distances: Floats, between: Floats, a: int, b: int) -> float:
    """Of the valley between a and b, from their rows' squared distances to all centroids."""
    give_way()
    if between[a, b] == 0:
        return 0.0
    positions = 0.5 + (distances[:, a] - distances[:, b]) / (2 * between[a, b])
    strength = valley_strength(positions)
    if strength < GAP:
        return strength
    # Two slices of one crowd narrow towards their common border, which looks like a valley. So it
    # must also show among the rows that face the border: those that, slid along the line onto it,
    # are nearer to no third centroid.
    slopes = between[b] - between[a] - between[a, b]
    slid = distances - distances[:, [a]] + (0.5 - positions)[:, None] * slopes
    slid[:, [a, b]] = 0
    facing = slid.min(axis=1) >= 0
    share = float(facing.mean())
    if share == 1 or (share < 0.5 and facing.sum() < 5 * FEWEST_ROWS):
        return strength
    return min(strength, valley_strength(positions[facing]) / share)
