"""Which groups have a gap between them, and which run into each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import squared_distances
from aco_core.pausing import give_way
from aco_core.trust.explanations import Explanation, Pair, without_dull_causes
from aco_core.trust.sample import Sample
from aco_core.trust.valley import GAP, valley_strength

FEWEST_ROWS = 4
"""A smaller group cannot be told from chance."""
NO_GAP = GAP / 2
"""No caller asks about weaker valleys."""
STRAYS = 0.2
"""A group with a larger share of its rows nearer to another centroid runs into that group."""


@dataclass(frozen=True, eq=False)
class Gaps:
    strengths: Floats
    """K×K: of the valley between two neighbours; infinite where that does not matter."""
    explained: dict[tuple[int, int], Explanation]
    """The neighbours whose gap has a dull cause, and so does not count."""

    def islands(self, least: float = GAP) -> Labels:
        """For each group, the number of its island: the groups that it joins without a gap."""
        joined = np.argwhere(self.strengths < least).tolist()
        firsts = np.arange(len(self.strengths))
        for a, b in joined:
            _join(firsts, a, b)
        return np.unique(firsts, return_inverse=True)[1].astype(np.int32)

    def without_those_within(self, groups: Indices) -> Gaps:
        """Where several classes make up one of these groups, a gap between them divides nothing."""
        is_within = (groups == groups[:, None]) & ~np.eye(len(groups), dtype=np.bool_)
        explained = {pair: why for pair, why in self.explained.items() if not is_within[pair]}
        return Gaps(np.where(is_within, 0, self.strengths), explained)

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


def _join(firsts: Indices, a: int, b: int) -> None:
    """`firsts` has, for each group, the first of its island. SciPy's graphs cost more to set up."""
    low, high = sorted((firsts[a], firsts[b]))
    if low != high:
        firsts[firsts == high] = low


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


def _distances(points: Floats, centroids: Floats) -> Floats:
    """Squared, by a product of matrices, and so around the centroids' middle."""
    middle = centroids.mean(axis=0)
    points, centroids = points - middle, centroids - middle
    distances: Floats = points @ (-2 * centroids.T)
    distances += np.einsum("ij,ij->i", points, points)[:, None]
    distances += (centroids**2).sum(axis=1)
    return distances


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
    sizes = np.bincount(labels, minlength=k)
    centroids = np.eye(k)[labels].T @ points / sizes[:, None]
    between = squared_distances(centroids, centroids)
    strengths = np.full((k, k), np.inf)

    # A run that was stopped, or had no K-means, may have groups that are not where their rows are.
    nearest = _distances(points, centroids).argmin(axis=1)
    nearer = np.bincount(labels * k + nearest, minlength=k * k).reshape(k, k)
    strengths[(nearer > STRAYS * sizes[:, None]) & ~np.eye(k, dtype=bool)] = 0

    distances = _distances(sample.spread, centroids)
    rows = np.arange(len(points))
    judged = sizes >= FEWEST_ROWS
    if judged.sum() < 2:
        return Gaps(np.zeros((k, k)), explained)
    for group in np.flatnonzero(~judged):
        strengths[group, np.where(judged, between[group], np.inf).argmin()] = 0
    if _are_copies(sample, labels, centroids):
        return Gaps(strengths, explained)
    distances[:, ~judged] = np.inf
    first = distances.argmin(axis=1)
    second = np.where(np.eye(k, dtype=bool)[first], np.inf, distances).argmin(axis=1)
    # Each row is left out of its own centroid; in many columns it would pull that towards itself.
    distances[rows, labels] *= (sizes / np.maximum(sizes - 1, 1))[labels] ** 2
    members = [np.flatnonzero(first == group) for group in range(k)]
    firsts = np.arange(k)
    for a, b in np.argwhere(strengths == 0).tolist():
        _join(firsts, a, b)
    for a, b in _neighbours(first, second, between, np.flatnonzero(judged)):
        if firsts[a] == firsts[b]:  # they run together by way of others, whatever lies between
            continue
        if not between[a, b]:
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
        if strengths[a, b] < NO_GAP and (a, b) not in explained:
            _join(firsts, a, b)
    return Gaps(strengths, explained)


def _neighbours(
    first: Indices, second: Indices, between: Floats, judged: Indices
) -> Iterator[tuple[int, int]]:
    """The pairs that are some row's two nearest, the busiest first; then enough to link all."""
    k, linked = len(between), np.arange(len(between))
    codes = np.minimum(first, second) * k + np.maximum(first, second)
    codes, counts = np.unique(codes, return_counts=True)
    for code in codes[np.argsort(-counts, kind="stable")].tolist():
        _join(linked, *divmod(code, k))
        yield divmod(code, k)
    # Very tight groups leave no row near a border, and would stand apart without any check.
    while len(outside := judged[linked[judged] != linked[judged[0]]]):
        inside = np.setdiff1d(judged, outside)
        near, far = divmod(int(between[np.ix_(inside, outside)].argmin()), len(outside))
        a, b = sorted((int(inside[near]), int(outside[far])))
        _join(linked, a, b)
        yield a, b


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
