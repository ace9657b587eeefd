"""K-means and Hartigan's moves, compiled, skipping the distances that cannot matter.

Each object carries Hamerly's two bounds: `upper` on the distance to its own centroid, `lower` on
the distance to any other. Where they do not settle it, centroids are tried outwards from its own
until the triangle inequality rules out the rest. Bounds and gaps are plain, not squared, distances.
"""

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.common import (
    distance,
    greater,
    inlined,
    kernel,
    lesser,
    mass_of,
    within_inertia,
)
from aco_core.engine.kernels.doubts import (
    FAR_GAP,
    MARGIN,
    NEAR_SHIFT,
    NEAREST_GAP,
    SHIFT,
    measure_all,
    tiled,
    wear_bounds,
)
from aco_core.engine.plain import LEAST_GAIN, MOST_ROUNDS, PINNED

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
    reach, row = np.sqrt(d), np.uintp(own)
    for rank in range(len(centroids) - 1):
        least = gaps[row, rank] - reach
        if least > 0 and least * least > second:
            break
        other = neighbours[row, rank]
        d = distance(points, i, centroids, other)
        if d < first or (d == first and best != own and other < best):
            best = other
        second = lesser(second, greater(first, d))
        first = lesser(first, d)
    return best, first, second


@inlined
def _joining(count: float, mass: float) -> float:
    """The factor on d for an object that joins a class, as the centroid comes to meet it."""
    return count / (count + mass)


@inlined
def _leaving(count: float, mass: float) -> float:
    return count / (count - mass) if count > mass else 1.0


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
    points: Floats, i: int, old: int, new: int, sums: Floats, counts: Floats, mass: float
) -> bool:
    saved, paid = 0.0, 0.0
    for column in range(points.shape[1]):
        saved += (counts[old] * points[i, column] - sums[old, column]) ** 2
        paid += (counts[new] * points[i, column] - sums[new, column]) ** 2
    saved /= counts[old] * (counts[old] - mass)
    paid /= counts[new] * (counts[new] + mass) if counts[new] > 0 else 1.0
    is_alone = counts[old] <= mass * SAFETY
    return bool(not is_alone and paid < saved * (1 - LEAST_GAIN))


@kernel
def _recount(
    points: Floats, labels: Labels, sums: Floats, counts: Floats, masses: Floats | None
) -> None:
    sums.fill(0.0)
    counts.fill(0.0)
    for i in range(len(points)):
        own, mass = np.uintp(labels[i]), mass_of(masses, i)
        counts[own] += mass
        if points.shape[1] == 2:  # a loop would first test whether it can be vectorised
            sums[own, 0] += mass * points[i, 0]
            sums[own, 1] += mass * points[i, 1]
        else:
            for column in range(points.shape[1]):
                sums[own, column] += mass * points[i, column]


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
def _descend_one(
    points: Floats,
    tiles: Floats,
    centroids: Floats,
    labels: Labels,
    hartigan: bool,
    masses: Floats | None,
) -> None:
    n, p = points.shape
    classes = len(centroids)
    neighbours, gaps = np.empty((classes, classes), np.int32), np.empty((classes, classes))
    sums, counts = np.empty((classes, p)), np.empty(classes)
    upper, lower = np.empty(n), np.zeros(n)
    doubtful = np.empty(n, np.uint32)
    shifts, radii = np.zeros(classes), np.zeros(classes)
    by_class = np.empty((classes, 5))
    joining, leaving, margin = np.ones(classes), np.ones(classes), np.empty(classes)
    counted = np.empty(classes)
    heaviest = 1.0 if masses is None else masses.max()

    _recount(points, labels, sums, counts, masses)
    for i in range(0 if len(tiles) else n):
        upper[i] = np.sqrt(distance(points, i, centroids, labels[i]))
        radii[np.uintp(labels[i])] += upper[i] * mass_of(masses, i)
    for k in range(classes):
        radii[k] /= counts[k] if counts[k] > 0 else 1.0

    for round_ in range(MOST_ROUNDS):
        _rank_neighbours(centroids, neighbours, gaps, round_ == 0)
        cheapest = widest = 1.0
        for k in range(classes):
            counted[k] = counts[k]
            joining[k], leaving[k] = _joining(counts[k], heaviest), _leaving(counts[k], heaviest)
            cheapest = min(cheapest, joining[k])
        for k in range(classes):
            margin[k] = SAFETY
            if hartigan:
                dearest = leaving[k]
                if masses is not None and counts[k] <= heaviest:
                    dearest = PINNED  # no bound: a lighter object may be nearly all of its class
                margin[k] *= np.sqrt(dearest / max(cheapest, 1e-30))
            widest = greater(widest, margin[k])
            # Only near centroids wear the lower bound down; far ones are bounded by their gap.
            rank, shift = 0, 0.0
            while rank < classes - 1 and gaps[k, rank] < gaps[k, 0] + 4 * radii[k]:
                shift = max(shift, shifts[neighbours[k, rank]])
                rank += 1
            by_class[k, SHIFT], by_class[k, MARGIN] = shifts[k], margin[k]
            by_class[k, NEAR_SHIFT], by_class[k, FAR_GAP] = shift, gaps[k, rank]
            by_class[k, NEAREST_GAP] = gaps[k, 0]

        if len(tiles):
            doubts = measure_all(tiles, centroids, labels, widest, doubtful)
        else:
            doubts = wear_bounds(labels, by_class, upper, lower, doubtful)
        moved = 0
        for doubt in range(doubts):
            i, old = doubtful[doubt], labels[doubtful[doubt]]
            d = distance(points, i, centroids, old)
            upper[i] = np.sqrt(d)
            if not len(tiles) and upper[i] * margin[old] <= lower[i]:
                continue
            new, first, second = _two_nearest(points, i, centroids, old, d, neighbours, gaps)
            upper[i], lower[i] = np.sqrt(first), np.sqrt(second)
            mass = mass_of(masses, i)
            if hartigan and (new != old or upper[i] * margin[old] > lower[i]):
                if masses is not None:
                    leaving[old] = _leaving(counted[old], mass)
                    for k in range(classes):
                        joining[k] = _joining(counted[k], mass)
                new = _cheapest_transfer(points, i, centroids, old, joining, leaving[old] * d)
                if new != old and not _transfer_pays(points, i, old, new, sums, counts, mass):
                    new = old
                upper[i], lower[i] = np.sqrt(distance(points, i, centroids, new)), 0.0
            if new != old:
                labels[i] = new
                moved += 1
                counts[old] -= mass
                counts[new] += mass
                for column in range(p):
                    sums[old, column] -= mass * points[i, column]
                    sums[new, column] += mass * points[i, column]
        if moved == 0:
            break
        if masses is not None:  # fractions leave crumbs behind in a class that has emptied
            _recount(points, labels, sums, counts, masses)
        _recentre(centroids, sums, counts, shifts)

    # Summing afresh makes the centroids depend on the partition alone, not on the way there.
    _recount(points, labels, sums, counts, masses)
    _recentre(centroids, sums, counts, shifts)


@kernel
def descend(
    points: Floats,
    centroids: Floats,
    labels: Labels,
    w: Floats,
    hartigan: bool,
    masses: Floats | None,
) -> None:
    tiles = tiled(points, centroids.shape[1])
    for ant in range(len(centroids)):
        _descend_one(points, tiles, centroids[ant], labels[ant], hartigan, masses)
        w[ant] = within_inertia(points, centroids[ant], labels[ant], masses)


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
def utilities(points: Floats, centroids: Floats, labels: Labels, masses: Floats | None) -> Floats:
    """Assumes that K-means has settled, so that each object's own centroid is its nearest."""
    classes = len(centroids)
    neighbours, gaps = np.empty((classes, classes), np.int32), np.empty((classes, classes))
    _rank_neighbours(centroids, neighbours, gaps, classes > 0)
    worth = np.zeros(classes)
    for i in range(len(points)):
        d = distance(points, i, centroids, labels[i])
        _, first, second = _two_nearest(points, i, centroids, labels[i], d, neighbours, gaps)
        worth[labels[i]] += mass_of(masses, i) * (second - first)
    return worth
