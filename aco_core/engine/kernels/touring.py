"""The tour and the pheromone updates, compiled."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.common import (
    bare_kernel,
    distance,
    inlined,
    kernel,
    mass_of,
    prefetch_row,
    within_inertia,
)
from aco_core.engine.plain import DISTANCE_FLOOR

LOOK_AHEAD = 4
FEW_COLUMNS = 4
"""Up to here distances vectorise across classes; beyond, across columns."""


@inlined
def _raise_to(values: Floats, exponent: float) -> None:
    """values **= exponent. Multiples of ¼, as in the paper's grids, need no call to pow."""
    quarters = int(exponent * 4)
    if quarters == 10 and exponent == 2.5:
        for k in range(len(values)):
            values[k] *= values[k] * np.sqrt(values[k])
    elif exponent == 2:
        for k in range(len(values)):
            values[k] *= values[k]
    elif quarters == exponent * 4:
        for k in range(len(values)):
            base = values[k]
            square = base * base
            fourth = square * square
            power = (base if quarters & 4 else 1.0) * (square if quarters & 8 else 1.0)
            power *= (fourth if quarters & 16 else 1.0) * (
                fourth * fourth if quarters & 32 else 1.0
            )
            if quarters & 3:
                root = np.sqrt(base)
                power *= (root if quarters & 2 else 1.0) * (np.sqrt(root) if quarters & 1 else 1.0)
            values[k] = power
    else:
        for k in range(len(values)):
            values[k] = values[k] ** exponent


@inlined
def _roulette(sectors: Floats, count: int, landing: float) -> int:
    """The sector in which `landing` falls. Going by fours shortens the chain of sums."""
    k = 0
    while k + 4 < count:
        four = (sectors[k] + sectors[k + 1]) + (sectors[k + 2] + sectors[k + 3])
        if landing < four:
            break
        landing -= four
        k += 4
    # Counting the rest, unlike searching it, has no branch to mispredict.
    first, second = sectors[k], sectors[k] + sectors[k + 1]
    k += int(first <= landing) + int(second <= landing) + int(second + sectors[k + 2] <= landing)
    return min(k, count - 1)


@kernel
def trail_weights(trail: Floats, start_left: float, alpha: float, weights: Floats) -> None:
    for i in range(len(trail)):
        largest = 0.0
        for k in range(trail.shape[1]):
            largest = max(largest, trail[i, k])
        largest += start_left
        for k in range(trail.shape[1]):
            weights[i, k] = (trail[i, k] + start_left) / largest if largest > 0 else 1.0
    _raise_to(weights.reshape(weights.size), alpha)


@inlined
def _measure(
    points: Floats, i: int, own: Floats, by_column: Floats, floor: float, distances: Floats
) -> None:
    if points.shape[1] == 2:
        x, y = points[i, 0], points[i, 1]
        for k in range(len(distances)):
            distances[k] = (x - by_column[0, k]) ** 2 + (y - by_column[1, k]) ** 2 + floor
    elif points.shape[1] <= FEW_COLUMNS:
        for k in range(len(distances)):
            distances[k] = floor
        for column in range(points.shape[1]):
            x = points[i, column]
            for k in range(len(distances)):
                distances[k] += (x - by_column[column, k]) ** 2
    else:
        for k in range(len(own)):
            distances[k] = distance(points, i, own, k) + floor


@inlined
def _choose(attraction: Floats, weights: Floats, i: int, spin: float) -> int:
    total = 0.0
    for k in range(weights.shape[1]):
        attraction[k] *= weights[i, k]
        total += attraction[k]
    return _roulette(attraction, weights.shape[1], spin * total)


@inlined
def _choose_greedily(attraction: Floats, weights: Floats, i: int, spin: float, greed: float) -> int:
    if spin >= greed:
        return _choose(attraction, weights, i, (spin - greed) / (1 - greed))
    best, most = 0, -1.0
    for k in range(weights.shape[1]):
        weight = attraction[k] * weights[i, k]
        best, most = (k, weight) if weight > most else (best, most)
    return best


@inlined
def _follow(
    points: Floats, i: int, own: Floats, by_column: Floats, k: np.uintp, size: float
) -> None:
    """The running mean. Its rounding settles ties in K-means, so released seeds need this form."""
    for column in range(points.shape[1]):
        own[k, column] += (points[i, column] - own[k, column]) / size
    if points.shape[1] <= FEW_COLUMNS:
        for column in range(points.shape[1]):
            by_column[column, k] = own[k, column]


class _Room(NamedTuple):
    """What the ants need on their way. Classes are padded, so that no loop has a scalar tail."""

    order: NDArray[np.uint32]
    by_column: Floats
    counts: Floats
    distances: Floats
    attraction: Floats
    """Like `distances`, a stretch for each ant, end to end."""


@bare_kernel
def _walk(
    points: Floats,
    weights: Floats,
    beta: float,
    inertia: float,
    draws: Floats,
    centroids: Floats,
    labels: Labels,
    visibility: Floats,
    masses: Floats | None,
    greed: float,
    room: _Room,
) -> None:
    """The ants go in step: while one waits for a division, the processor works for the others."""
    order, by_column, counts, distances, attraction = room
    padded, floor = by_column.shape[2], DISTANCE_FLOOR * inertia
    for step in range(len(points)):
        for ant in range(len(order)):
            if step + LOOK_AHEAD < len(points):  # the processor cannot foresee a random order
                prefetch_row(weights, order[ant, step + LOOK_AHEAD])
                prefetch_row(points, order[ant, step + LOOK_AHEAD])
            stretch = distances[ant * padded : (ant + 1) * padded]
            _measure(points, order[ant, step], centroids[ant], by_column[ant], floor, stretch)
        for at in range(len(distances)):
            attraction[at] = inertia / distances[at]
        _raise_to(attraction, beta)
        for ant in range(len(order)):
            i = order[ant, step]
            own, spin = attraction[ant * padded :], draws[ant, step, 1]
            if greed:
                k = np.uintp(_choose_greedily(own, weights, i, spin, greed))
            else:
                k = np.uintp(_choose(own, weights, i, spin))
            labels[ant, i] = k
            visibility[ant, i] = 1 / distances[np.uintp(ant * padded) + k]
            counts[ant, k] += mass_of(masses, i)
            size = counts[ant, k] / mass_of(masses, i)
            _follow(points, i, centroids[ant], by_column[ant], k, size)


@kernel
def tour(
    points: Floats,
    weights: Floats,
    beta: float,
    inertia: float,
    draws: Floats,
    centroids: Floats,
    labels: Labels,
    visibility: Floats,
    w: Floats,
    masses: Floats | None,
    greed: float,
) -> None:
    n, (ants, classes, p) = len(points), centroids.shape
    padded = (classes + 3) // 4 * 4
    order, by_column = np.empty((ants, n), np.uint32), np.zeros((ants, p, padded))
    for ant in range(ants):
        for k in range(classes):
            for column in range(p):
                by_column[ant, column, k] = centroids[ant, k, column]
        for step in range(n):
            order[ant, step] = step
        for step in range(n):
            pick = step + int(draws[ant, step, 0] * (n - step))
            order[ant, step], order[ant, pick] = order[ant, pick], order[ant, step]
    counts = np.zeros((ants, classes))
    room = _Room(order, by_column, counts, np.ones(ants * padded), np.ones(ants * padded))
    _walk(points, weights, beta, inertia, draws, centroids, labels, visibility, masses, greed, room)
    for ant in range(ants):
        w[ant] = within_inertia(points, centroids[ant], labels[ant], masses)


@kernel
def deposit(trail: Floats, labels: Labels, visibility: Floats, amount: float) -> None:
    for i in range(len(trail)):
        for ant in range(len(labels)):
            trail[i, labels[ant, i]] += amount * visibility[ant, i]
