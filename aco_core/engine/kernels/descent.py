"""K-means and Hartigan's moves, compiled, skipping the distances that cannot matter.

Each object carries Hamerly's two bounds: `upper` on the distance to its own centroid, `lower` on
the distance to any other. Where they do not settle it, centroids are tried outwards from its own
until the triangle inequality rules out the rest. Bounds and gaps are plain, not squared, distances.
"""

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.common import distance, inlined, kernel, within_inertia
from aco_core.engine.plain import LEAST_GAIN, MOST_ROUNDS

SAFETY = 1 + 1e-9
"""Keeps rounding in the bounds from hiding a move."""


@kernel
def _rank_neighbours(centroids: Floats, neighbours: Labels, gaps: Floats, fresh: bool) -> None:
    """Sort each centroid's K − 1 neighbours by their gap to it. The last gap stays infinite."""
    others = len(centroids) - 1
    for own in range(len(centroids)):
        for rank in range(others):
            if fresh:
                neighbours[own, rank] = rank + (rank >= own)
            gaps[own, rank] = np.sqrt(distance(centroids, own, centroids, neighbours[own, rank]))
        gaps[own, others] = np.inf
        # Shell sort, whose last pass alone mends the order of the round before in linear time.
        stride = max(others // 4, 1) if fresh else 1
        while stride:
            for rank in range(stride, others):
                gap, neighbour, slot = gaps[own, rank], neighbours[own, rank], rank
                while slot >= stride and gaps[own, slot - stride] > gap:
                    gaps[own, slot] = gaps[own, slot - stride]
                    neighbours[own, slot] = neighbours[own, slot - stride]
                    slot -= stride
                gaps[own, slot], neighbours[own, slot] = gap, neighbour
            stride = max(stride // 4, 1) if stride > 1 else 0


@inlined
def _two_nearest(
    points: Floats, i: int, centroids: Floats, own: int, d: float, neighbours: Labels, gaps: Floats
) -> tuple[int, float, float]:
    """The nearest class (`own`, at squared distance d, wins ties), and the two smallest d."""
    best, first, second = own, d, np.inf
    reach = np.sqrt(d)
    for rank in range(len(centroids) - 1):
        least = gaps[own, rank] - reach
        if least > 0 and least * least > second:
            break
        other = neighbours[own, rank]
        d = distance(points, i, centroids, other)
        if d < first or (d == first and best != own and other < best):
            best = other
        second = min(second, max(first, d))
        first = min(first, d)
    return best, first, second


@inlined
def _cheapest_transfer(
    points: Floats, i: int, centroids: Floats, own: int, joining: Floats, saving: float
) -> int:
    """The class that object i joins at least cost, if that is below `saving`; else `own`."""
    best = own
    for other in range(len(centroids)):
        cost = joining[other] * distance(points, i, centroids, other)
        if other != own and cost < saving:
            best, saving = other, cost
    return best


@inlined
def _transfer_pays(
    points: Floats, i: int, old: int, new: int, sums: Floats, counts: Floats
) -> bool:
    saved, paid = 0.0, 0.0
    for column in range(points.shape[1]):
        saved += (counts[old] * points[i, column] - sums[old, column]) ** 2
        paid += (counts[new] * points[i, column] - sums[new, column]) ** 2
    saved /= counts[old] * (counts[old] - 1)
    paid /= max(counts[new] * (counts[new] + 1), 1.0)
    return bool(counts[old] > 1 and paid < saved * (1 - LEAST_GAIN))


@kernel
def _recount(points: Floats, labels: Labels, sums: Floats, counts: Floats) -> None:
    sums.fill(0.0)
    counts.fill(0.0)
    for i in range(len(points)):
        own = np.uintp(labels[i])
        counts[own] += 1
        for column in range(points.shape[1]):
            sums[own, column] += points[i, column]


@kernel
def _recentre(centroids: Floats, sums: Floats, counts: Floats, shifts: Floats) -> None:
    for k in range(len(centroids)):
        shift = 0.0
        if counts[k] > 0:
            for column in range(centroids.shape[1]):
                mean = sums[k, column] / counts[k]
                shift += (mean - centroids[k, column]) ** 2
                centroids[k, column] = mean
        shifts[k] = np.sqrt(shift)


@kernel
def _descend_one(points: Floats, centroids: Floats, labels: Labels, hartigan: bool) -> None:
    n, p = points.shape
    classes = len(centroids)
    neighbours, gaps = np.empty((classes, classes), np.int32), np.empty((classes, classes))
    sums, counts = np.empty((classes, p)), np.empty(classes)
    upper, lower = np.empty(n), np.zeros(n)
    doubtful = np.empty(n, np.uint32)
    shifts, radii = np.zeros(classes), np.zeros(classes)
    near_shift, far_gap, nearest_gap = np.empty(classes), np.empty(classes), np.empty(classes)
    joining, leaving, margin = np.ones(classes), np.ones(classes), np.empty(classes)

    _recount(points, labels, sums, counts)
    for i in range(n):
        upper[i] = np.sqrt(distance(points, i, centroids, labels[i]))
        radii[labels[i]] += upper[i] / counts[labels[i]]

    for round_ in range(MOST_ROUNDS):
        _rank_neighbours(centroids, neighbours, gaps, round_ == 0)
        cheapest = 1.0
        if hartigan:
            for k in range(classes):
                joining[k] = counts[k] / (counts[k] + 1)
                leaving[k] = counts[k] / max(counts[k] - 1, 1.0)
                cheapest = min(cheapest, joining[k])
        for k in range(classes):
            margin[k] = SAFETY * np.sqrt(leaving[k] / max(cheapest, 1e-30))
            # Only near centroids wear the lower bound down; far ones are bounded by their gap.
            rank, shift = 0, 0.0
            while rank < classes - 1 and gaps[k, rank] < gaps[k, 0] + 4 * radii[k]:
                shift = max(shift, shifts[neighbours[k, rank]])
                rank += 1
            near_shift[k], far_gap[k], nearest_gap[k] = shift, gaps[k, rank], gaps[k, 0]

        doubts = 0
        for i in range(n):
            slot = np.uintp(labels[i])
            up = upper[i] + shifts[slot]
            low = max(min(lower[i] - near_shift[slot], far_gap[slot] - up), nearest_gap[slot] - up)
            upper[i], lower[i] = up, low
            doubtful[np.uintp(doubts)] = i
            doubts += up * margin[slot] > low

        moved = 0
        for doubt in range(doubts):
            i, old = doubtful[doubt], labels[doubtful[doubt]]
            d = distance(points, i, centroids, old)
            upper[i] = np.sqrt(d)
            if upper[i] * margin[old] <= lower[i]:
                continue
            new, first, second = _two_nearest(points, i, centroids, old, d, neighbours, gaps)
            upper[i], lower[i] = np.sqrt(first), np.sqrt(second)
            if hartigan and (new != old or upper[i] * margin[old] > lower[i]):
                new = _cheapest_transfer(points, i, centroids, old, joining, leaving[old] * d)
                if new != old and not _transfer_pays(points, i, old, new, sums, counts):
                    new = old
                upper[i], lower[i] = np.sqrt(distance(points, i, centroids, new)), 0.0
            if new != old:
                labels[i] = new
                moved += 1
                counts[old] -= 1
                counts[new] += 1
                for column in range(p):
                    sums[old, column] -= points[i, column]
                    sums[new, column] += points[i, column]
        if moved == 0:
            break
        _recentre(centroids, sums, counts, shifts)

    # Summing afresh makes the centroids depend on the partition alone, not on the way there.
    _recount(points, labels, sums, counts)
    _recentre(centroids, sums, counts, shifts)


@kernel
def descend(points: Floats, centroids: Floats, labels: Labels, w: Floats, hartigan: bool) -> None:
    for ant in range(len(centroids)):
        _descend_one(points, centroids[ant], labels[ant], hartigan)
        w[ant] = within_inertia(points, centroids[ant], labels[ant])


@kernel
def assign(points: Floats, centroids: Floats, labels: Labels) -> int:
    moved = 0
    for i in range(len(points)):
        best = labels[i]
        least = distance(points, i, centroids, best)
        for k in range(len(centroids)):
            d = distance(points, i, centroids, k)
            if d < least:
                best, least = k, d
        moved += best != labels[i]
        labels[i] = best
    return moved


@kernel
def utilities(points: Floats, centroids: Floats, labels: Labels) -> Floats:
    """Assumes that K-means has settled, so that each object's own centroid is its nearest."""
    classes = len(centroids)
    neighbours, gaps = np.empty((classes, classes), np.int32), np.empty((classes, classes))
    _rank_neighbours(centroids, neighbours, gaps, classes > 0)
    worth = np.zeros(classes)
    for i in range(len(points)):
        d = distance(points, i, centroids, labels[i])
        _, first, second = _two_nearest(points, i, centroids, labels[i], d, neighbours, gaps)
        worth[labels[i]] += second - first
    return worth
