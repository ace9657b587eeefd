"""The functions of `plain_foraging`, compiled."""

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.kernels.common import bare_kernel, distance, kernel
from aco_core.engine.kernels.settling import (
    State,
    copy_state,
    descend_locally,
    new_state,
    promise,
    refresh,
)
from aco_core.engine.plain_foraging import CENTRE, SAME
from aco_core.engine.terrain import Terrain


@bare_kernel
def _rank(values: Floats, order: Indices, count: int) -> None:
    """Sort the first `count` of `order` by their values. Compiles far sooner than argsort."""
    for end in range(1, count):
        item, slot = order[end], end
        while slot and values[order[slot - 1]] > values[item]:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = item


@bare_kernel
def _place(state: State, k: int, places: Floats, row: int) -> None:
    state.changed[k] = True
    for column in range(places.shape[1]):
        state.centroids[k, column] = places[row, column]


@bare_kernel
def _take_over(terrain: Terrain, centroids: Floats, labels: Labels, own: State, d: Floats) -> float:
    for i in range(len(terrain.points)):
        own.labels[i] = max(labels[terrain.rows[i]], 0)
    for k in range(len(centroids)):
        _place(own, k, centroids, k)
    if labels[0] < 0:
        refresh(terrain, own, d)
        for k in range(len(centroids)):
            _place(own, k, centroids, k)
        descend_locally(terrain, own, -np.inf)
    return refresh(terrain, own, d)


@bare_kernel
def _judge(
    terrain: Terrain, own: State, new: State, d: Floats, error: float, others: Floats, mass: float
) -> float:
    """Descend from `new`, and make it the ant's own if it is better and no clone."""
    hoped = error - descend_locally(terrain, new, 0.0)
    if not hoped < error * (1 - SAME):
        return error
    for w in others:
        if abs(w - hoped / mass) <= SAME * hoped / mass:
            return error
    exact = refresh(terrain, new, d)
    if not exact < error * (1 - SAME):  # the gain was rounding, beside a far outlier
        return refresh(terrain, own, d)
    copy_state(new, own)
    return exact


@kernel
def _hand_back(
    terrain: Terrain, own: State, d: Floats, centroids: Floats, labels: Labels, visibility: Floats
) -> None:
    usual, sums = np.zeros(len(centroids)), np.zeros(len(centroids))
    for i in range(len(terrain.points)):
        usual[own.labels[i]] += terrain.masses[i] * d[i] / own.masses[own.labels[i]]
    for i in range(len(terrain.points)):
        k = own.labels[i]
        d[i] = 1 / ((d[i] / usual[k] if usual[k] > 0 else 0) + CENTRE)
        sums[k] += terrain.masses[i] * d[i]
    share = own.masses.sum() / len(centroids)
    for row, i in enumerate(terrain.objects):
        labels[row] = own.labels[i]
        visibility[row] = d[i] * share / sums[own.labels[i]]
    for k in range(len(centroids)):
        for column in range(centroids.shape[1]):
            centroids[k, column] = own.centroids[k, column]


@bare_kernel
def _survey(
    terrain: Terrain,
    own: State,
    d: Floats,
    scents: Floats,
    beta: float,
    utilities: Floats,
    wheel: Floats,
) -> None:
    largest = turned = 0.0
    for k in range(len(utilities)):
        utilities[k] = 0
    for i in range(len(wheel)):
        utilities[own.labels[i]] += terrain.masses[i] * (own.cost[i] - d[i])
        largest = max(largest, d[i])
    for i in range(len(wheel)):
        share = d[i] / largest if largest > 0 else 0.0
        turned += terrain.masses[i] * scents[i] * (share if beta == 2 else share ** (beta / 2))
        wheel[i] = turned


@bare_kernel
def _spin(wheel: Floats, draw: float) -> int:
    low, high, landing = 0, len(wheel) - 1, draw * wheel[-1]
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if wheel[middle] <= landing else (low, middle)
    return low


@kernel
def relocate(
    terrain: Terrain,
    centroids: Floats,
    labels: Labels,
    visibility: Floats,
    others: Floats,
    draws: Floats,
    scents: Floats,
    beta: float,
) -> tuple[float, int]:
    classes = len(centroids)
    own, new = new_state(terrain, classes), new_state(terrain, classes)
    d, wheel = np.zeros(len(terrain.masses)), np.zeros(len(terrain.points))
    utilities, by_utility = np.zeros(classes), np.arange(classes)
    error = _take_over(terrain, centroids, labels, own, d)
    mass, surveyed, kept = own.masses.sum(), np.inf, 0
    for draw in draws:
        if error != surveyed:
            _survey(terrain, own, d, scents, beta, utilities, wheel)
            _rank(utilities, by_utility, classes)
            surveyed = error
        best, most = 0, -1.0
        for spin in draw[1:]:
            site = _spin(wheel, spin)
            gain = promise(terrain, own, d, site)
            if gain * (1 - SAME) > most:
                best, most = site, gain
        copy_state(own, new)
        _place(new, by_utility[int(draw[0] ** 3 * classes)], terrain.points, best)
        error = _judge(terrain, own, new, d, error, others, mass)
        kept += error < surveyed
    _hand_back(terrain, own, d, centroids, labels, visibility)
    return error / mass, kept


@kernel
def combine(
    terrain: Terrain,
    centroids: Floats,
    labels: Labels,
    visibility: Floats,
    others: Floats,
    draws: Floats,
    mates: Floats,
) -> tuple[float, int]:
    classes = len(centroids)
    own, new = new_state(terrain, classes), new_state(terrain, classes)
    d, near, differing = np.zeros(len(terrain.masses)), np.zeros(classes), np.arange(classes)
    error = _take_over(terrain, centroids, labels, own, d)
    mass, kept = own.masses.sum(), 0
    for draw in draws:
        ours, mate, count = own.centroids, mates[int(draw[0] * len(mates))], 0
        for k in range(classes):
            differing[count] = k
            count += distance(ours, k, mate, k) > SAME * error / mass
        if count == 0:
            continue
        focus = differing[int(draw[1] * count)]
        for k in differing[:count]:
            near[k] = min(
                min(distance(ours, k, ours, focus), distance(ours, k, mate, focus)),
                min(distance(mate, k, ours, focus), distance(mate, k, mate, focus)),
            )
        _rank(near, differing, count)
        copy_state(own, new)
        for k in differing[: min(count, int(max(classes / 2, 2.0) ** draw[2] + 0.5))]:
            _place(new, k, mate, k)
        before, error = error, _judge(terrain, own, new, d, error, others, mass)
        kept += error < before
    _hand_back(terrain, own, d, centroids, labels, visibility)
    return error / mass, kept


@kernel
def nearest_pairs(centroids: Floats, reference: Floats) -> Indices:
    """Two that are each other's nearest form a pair, which comes to the same as nearest first."""
    classes = len(centroids)
    distances = np.zeros((classes, classes))
    for own in range(classes):
        for other in range(classes):
            distances[own, other] = distance(centroids, own, reference, other)
    numbers, taken, left = np.arange(classes) - classes, np.zeros(classes, np.bool_), classes
    while left:
        for own in range(classes):
            if numbers[own] >= 0:
                continue
            best, least = 0, np.inf
            for other in range(classes):
                if not taken[other] and distances[own, other] < least:
                    best, least = other, distances[own, other]
            is_mutual = True
            for rival in range(classes):
                is_mutual &= numbers[rival] >= 0 or distances[rival, best] >= least
            if is_mutual:
                numbers[own], taken[best], left = best, True, left - 1
    return numbers
