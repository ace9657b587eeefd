"""The tour and the pheromone updates, compiled."""

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.common import distance, inlined, kernel, prefetch_row, within_inertia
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
) -> None:
    n, p = points.shape
    classes = centroids.shape[1]
    floor = DISTANCE_FLOOR * inertia
    padded = (classes + 3) // 4 * 4  # whole vectors, so that no loop ends in a scalar tail
    by_column = np.zeros((p, padded))
    distances = np.ones(padded)
    attraction = np.ones(padded)
    order = np.empty(n, np.uint32)
    for ant in range(len(centroids)):
        own = centroids[ant]
        counts = np.zeros(classes)
        for k in range(classes):
            for column in range(p):
                by_column[column, k] = own[k, column]
        for step in range(n):
            order[step] = step
        for step in range(n):
            pick = step + int(draws[ant, step, 0] * (n - step))
            order[step], order[pick] = order[pick], order[step]

        for step in range(n):
            i = order[step]
            if step + LOOK_AHEAD < n:  # the order is random, so the processor cannot foresee it
                prefetch_row(weights, order[step + LOOK_AHEAD])
                prefetch_row(points, order[step + LOOK_AHEAD])
            if p == 2:
                x, y = points[i, 0], points[i, 1]
                for k in range(padded):
                    distances[k] = (x - by_column[0, k]) ** 2 + (y - by_column[1, k]) ** 2 + floor
            elif p <= FEW_COLUMNS:
                for k in range(padded):
                    distances[k] = floor
                for column in range(p):
                    x = points[i, column]
                    for k in range(padded):
                        distances[k] += (x - by_column[column, k]) ** 2
            else:
                for k in range(classes):
                    distances[k] = distance(points, i, own, k) + floor
            for k in range(padded):
                attraction[k] = inertia / distances[k]
            _raise_to(attraction, beta)
            total = 0.0
            for k in range(classes):
                attraction[k] *= weights[i, k]
                total += attraction[k]
            chosen = _roulette(attraction, classes, draws[ant, step, 1] * total)

            labels[ant, i] = chosen
            visibility[ant, i] = 1 / distances[chosen]
            counts[chosen] += 1
            share = 1 / counts[chosen]
            for column in range(p):
                mean = own[chosen, column] * (1 - share) + points[i, column] * share
                own[chosen, column] = mean
                by_column[column, chosen] = mean
        w[ant] = within_inertia(points, own, labels[ant])


@kernel
def deposit(trail: Floats, labels: Labels, visibility: Floats, amount: float) -> None:
    for i in range(len(trail)):
        for ant in range(len(labels)):
            trail[i, labels[ant, i]] += amount * visibility[ant, i]
