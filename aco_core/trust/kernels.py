"""`QuickFitter`'s loops, compiled. On few rows, NumPy spends its time between the calls.

`columns` is (p + 1)×n: the points as columns, above a row of ones.
"""

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.common import inlined, kernel, lesser


@inlined
def _measure(columns: Floats, centroid: Floats, costs: Floats) -> None:
    """Each squared distance, less the object's own norm."""
    norm = 0.0
    for value in centroid:
        norm += value * value
    for i in range(len(costs)):
        costs[i] = norm
    for column in range(len(centroid)):
        factor, cells = -2 * centroid[column], columns[column]
        for i in range(len(costs)):
            costs[i] += factor * cells[i]


@inlined
def _assign(columns: Floats, centroids: Floats, tie: float, room: Floats, labels: Labels) -> None:
    least = room[len(centroids)]
    for group in range(len(centroids)):
        costs = room[group]
        _measure(columns, centroids[group], costs)
        for i in range(len(labels)):
            least[i] = lesser(least[i], costs[i]) if group else costs[i]
    for group in range(len(centroids) - 1, -1, -1):
        costs = room[group]
        for i in range(len(labels)):
            labels[i] = group if costs[i] <= least[i] + tie else labels[i]


@kernel
def descend(
    columns: Floats, centroids: Floats, total: float, tie: float, least_gain: float, labels: Labels
) -> float:
    """Moves the centroids, fills the labels and returns W. `total` is the sum of the norms."""
    (k, p), n = centroids.shape, len(labels)
    room, sums = np.empty((k + 1, n)), np.zeros((k + 1, p + 1))
    earlier, before = np.empty(n, np.int32), np.inf
    for i in range(n):
        earlier[i] = k  # a spare row of the sums, which all objects leave in the first round
    while True:
        _assign(columns, centroids, tie, room, labels)
        moves = 0
        for i in range(n):
            if labels[i] != earlier[i]:
                for column in range(p + 1):
                    sums[labels[i], column] += columns[column, i]
                    sums[earlier[i], column] -= columns[column, i]
                earlier[i], moves = labels[i], moves + 1
        if not moves:
            return before
        w = total
        for group in range(k):
            for column in range(p if sums[group, p] else 0):
                centroids[group, column] = sums[group, column] / sums[group, p]
                w -= sums[group, p] * centroids[group, column] ** 2
        w = max(w, 0.0) / n
        if w >= before * (1 - least_gain):
            return w
        before = w


@kernel
def add_centroids(
    columns: Floats, norms: Floats, tie: float, spins: Floats, centroids: Floats
) -> None:
    """Fills the last centroids, one for each row of `spins`."""
    (k, p), n, tries = centroids.shape, len(norms), spins.shape[1]
    least, wheel, after = np.empty(n), np.empty(n), np.empty((tries, n))
    trials, means = np.empty((tries, p)), np.empty(tries)
    for group in range(k):
        if group >= k - len(spins):
            running, best = 0.0, np.inf
            for i in range(n):
                running += max(least[i] + norms[i], 0.0)
                wheel[i] = running
            for trial in range(tries):
                spin, row = spins[group - k + len(spins), trial] * running, 0
                while row < n - 1 and wheel[row] < spin:
                    row += 1
                for column in range(p):
                    trials[trial, column] = columns[column, row]
                costs, cost = after[trial], 0.0
                _measure(columns, trials[trial], costs)
                for i in range(n):
                    cost += lesser(least[i], costs[i])
                means[trial], best = cost / n, lesser(best, cost / n)
            chosen = 0
            while means[chosen] > best + tie:
                chosen += 1
            for column in range(p):
                centroids[group, column] = trials[chosen, column]
        _measure(columns, centroids[group], wheel)
        for i in range(n):
            least[i] = lesser(least[i], wheel[i]) if group else wheel[i]
