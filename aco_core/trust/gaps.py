"""Which groups have a gap between them, and which run into each other."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import class_means, nearest, squared_distances
from aco_core.pausing import give_way
from aco_core.trust.explanations import Explanation, Pair, without_dull_causes
from aco_core.trust.sample import Sample
from aco_core.trust.valley import GAP, valley_strength

FEWEST_ROWS = 4
"""A smaller group cannot be told from chance."""
STRAYS = 0.2
"""A group with a larger share of its rows nearer to another centroid runs into that group."""


@dataclass(frozen=True, eq=False)
class Gaps:
    strengths: Floats
    """K×K: of the valley between two neighbours; infinite for groups that are none."""
    explained: dict[tuple[int, int], Explanation]
    """The neighbours whose gap has a dull cause, and so does not count."""

    def islands(self, least: float = GAP) -> Labels:
        """For each group, the number of its island: the groups that it joins without a gap."""
        numbers: Labels = connected_components(self.strengths < least, directed=False)[1]
        return numbers

    @property
    def weakest(self) -> float:
        return float(self.strengths.min())

    def count(self, least: float = GAP) -> int:
        return int(self.islands(least).max()) + 1

    def explanations(self) -> list[Explanation]:
        """Of the gaps that would have divided an island, the commonest first."""
        strengths = self.strengths.copy()
        for a, b in self.explained:
            strengths[a, b] = strengths[b, a] = np.inf
        before = Gaps(strengths, {}).islands()
        found = Counter(why for (a, b), why in self.explained.items() if before[a] != before[b])
        return [why for why, _ in found.most_common()]


def find_gaps(sample: Sample, labels: Labels, k: int) -> Gaps:
    """A group without rows joins the first that has some."""
    strengths, explained = np.full((k, k), np.inf), {}
    present = np.flatnonzero(np.bincount(labels, minlength=k))
    strengths[present[0], np.setdiff1d(np.arange(k), present)] = 0
    if len(present) > 1:
        found = _gaps(sample, present.searchsorted(labels).astype(np.int32), len(present))
        strengths[np.ix_(present, present)] = found.strengths
        explained = {(present[a], present[b]): why for (a, b), why in found.explained.items()}
    return Gaps(np.minimum(strengths, strengths.T), explained)


def _are_copies(sample: Sample, labels: Labels, centroids: Floats) -> bool:
    """Whether each group is copies of one row, and those rows are no steps of a grid or a line."""
    if not np.allclose(sample.points[:50], centroids[labels[:50]]):
        return False
    return (
        np.allclose(sample.points, centroids[labels])
        and all(sample.columns_apart(a, b) > 1 for a, b in combinations(centroids, 2))
        and np.linalg.matrix_rank(centroids - centroids[0], 1e-9) >= min(2, len(centroids) - 1)
    )


def _gaps(sample: Sample, labels: Labels, k: int) -> Gaps:
    points, explained = sample.points, dict[tuple[int, int], Explanation]()
    centroids = class_means(points, labels, np.zeros((k, points.shape[1])))
    between = squared_distances(centroids, centroids)
    strengths = np.full((k, k), np.inf)
    sizes = np.bincount(labels, minlength=k)

    # A run that was stopped, or had no K-means, may have groups that are not where their rows are.
    nearer = np.zeros((k, k))
    np.add.at(nearer, (labels, nearest(points, centroids)), 1)
    strengths[(nearer > STRAYS * sizes[:, None]) & ~np.eye(k, dtype=bool)] = 0

    distances = squared_distances(sample.spread, centroids)
    rows = np.arange(len(points))
    judged = sizes >= FEWEST_ROWS
    if judged.sum() < 2:
        return Gaps(np.zeros((k, k)), explained)
    for group in np.flatnonzero(~judged):
        strengths[group, np.where(judged, between[group], np.inf).argmin()] = 0
    if _are_copies(sample, labels, centroids):
        return Gaps(strengths, explained)
    distances[:, ~judged] = np.inf
    first, second = np.argpartition(distances, 1, axis=1)[:, :2].T
    # Each row is left out of its own centroid; in many columns it would pull that towards itself.
    distances[rows, labels] *= (sizes / np.maximum(sizes - 1, 1))[labels] ** 2
    members = [np.flatnonzero(first == group) for group in range(k)]
    for pair in np.unique(np.minimum(first, second) * k + np.maximum(first, second)):
        a, b = divmod(int(pair), k)
        if not (strengths[a, b] and strengths[b, a] and between[a, b]):
            strengths[a, b] = 0
            continue
        give_way()
        rows = np.concatenate([members[a], members[b]])
        positions = 0.5 + (distances[rows, a] - distances[rows, b]) / (2 * between[a, b])
        strengths[a, b] = _strength(positions, distances, rows, between, a, b)
        if strengths[a, b] >= GAP:
            line = Pair(sample, rows, positions, centroids[a], centroids[b] - centroids[a])
            strengths[a, b], why = without_dull_causes(line, strengths[a, b])
            explained |= {(a, b): why} if why else {}
    return Gaps(strengths, explained)


def _strength(
    positions: Floats, distances: Floats, rows: Indices, between: Floats, a: int, b: int
) -> float:
    """Of the valley between a and b. `distances` are squared, from all rows to all centroids."""
    strength = valley_strength(positions)
    if strength < GAP:
        return strength
    # Two slices of one crowd narrow towards their common border, which looks like a valley. So it
    # must also show among the rows that face the border: those that, slid along the line onto it,
    # are nearer to no third centroid.
    slopes = between[b] - between[a] - between[a, b]
    slid = distances[rows] - distances[rows, a, None] + (0.5 - positions)[:, None] * slopes
    slid[:, [a, b]] = 0
    facing = slid.min(axis=1) >= 0
    share = float(facing.mean())
    if share == 1 or (share < 0.5 and facing.sum() < 5 * FEWEST_ROWS):
        return strength
    return min(strength, valley_strength(positions[facing]) / share)
