"""The hot loops in plain NumPy: the form to read beside the paper.

`kernels` offers the same functions, compiled. Both fill the arrays they are given, and from the
same random numbers both build the same partitions, except that rounding may settle an exact tie
differently. `masses` are the objects' weights, or None.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import class_means, squared_distances, within

DISTANCE_FLOOR = 1e-12
"""Added to every d, as a share of the total inertia: an object may lie on a centroid."""
MOST_ROUNDS = 1000
LEAST_GAIN = 1e-12
"""A relative change of W below this is rounding noise."""
PINNED = 1e30
"""The mass of a centroid that does not follow its objects."""
Attraction = Callable[[Indices, Floats], Floats]
"""From the M ants' objects and their M×K distances to the weights of their choices."""


class Visit(NamedTuple):
    """One step of a tour. Every array has one row for each ant."""

    objects: Indices
    distances: Floats
    attraction: Floats
    probabilities: Floats
    classes: Indices


def trail_weights(trail: Floats, start_left: float, alpha: float, weights: Floats) -> None:
    """τ^α, relative to the row's largest τ so that no scale of data overflows."""
    pheromone = trail + start_left
    largest = pheromone.max(axis=1, keepdims=True)
    ratios = np.divide(pheromone, largest, out=np.ones_like(pheromone), where=largest > 0)
    weights[:] = ratios**alpha


def visiting_order(draws: Floats) -> Indices:
    """M×n: at each step an ant picks one of the objects that are not in its tabu list yet."""
    n = draws.shape[1]
    steps = np.arange(n)
    orders = []
    for picks in (steps + (draws[:, :, 0] * (n - steps)).astype(np.intp)).tolist():
        order = list(range(n))  # order[:step] is the tabu list
        for step, pick in enumerate(picks):
            order[step], order[pick] = order[pick], order[step]
        orders.append(np.array(order, np.intp))
    return np.array(orders)


def visits(
    points: Floats,
    weights: Floats,
    beta: float,
    inertia: float,
    draws: Floats,
    centroids: Floats,
    masses: Floats | None = None,
    greed: float = 0.0,
    weigh: Attraction | None = None,
) -> Iterator[Visit]:
    """Walk all ants through one tour, moving `centroids` (M×K×p) as they go.

    `draws` (M×n×2) holds two uniform numbers a step: one picks the object, one spins the roulette.
    The first share `greed` of the wheel belongs to the most attractive class.
    """
    ants = np.arange(len(centroids))
    counts = np.zeros(centroids.shape[:2])
    for step, objects in enumerate(visiting_order(draws).T):
        # Equation (2): p ∝ τ^α · η^β with η = 1/d. Taking d relative to I leaves p unchanged.
        x = points[objects]
        distances = ((x[:, None] - centroids) ** 2).sum(axis=2) + DISTANCE_FLOOR * inertia
        if weigh is None:
            attraction = weights[objects] * (inertia / distances) ** beta
        else:
            attraction = weigh(objects, distances)
            attraction = attraction / attraction.max(axis=1, keepdims=True)  # no sum overflows
        wheel = attraction.cumsum(axis=1)
        total = wheel[:, -1:]
        spins, best = draws[:, step, 1], attraction.argmax(axis=1)
        landings = (spins[:, None] - greed) / (1 - greed or 1) * total
        classes = np.where(spins < greed, best, (wheel[:, :-1] <= landings).sum(axis=1))
        probabilities = (1 - greed) * attraction / total
        probabilities[ants, best] += greed

        # The running mean. Counts start at zero, so a class's first object becomes its centroid.
        mass = np.ones((len(x), 1)) if masses is None else masses[objects, None]
        size = counts[ants, classes][:, None]
        centroids[ants, classes] = (size * centroids[ants, classes] + mass * x) / (size + mass)
        counts[ants, classes] += mass[:, 0]
        yield Visit(objects, distances, attraction, probabilities, classes)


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
    weigh: Attraction | None = None,
) -> None:
    """Each ant classifies every object. `visibility` receives the 1/d of each choice."""
    ants = np.arange(len(centroids))
    for visit in visits(points, weights, beta, inertia, draws, centroids, masses, greed, weigh):
        labels[ants, visit.objects] = visit.classes
        visibility[ants, visit.objects] = 1 / visit.distances[ants, visit.classes]
    for ant in ants:
        w[ant] = within(points, centroids[ant], labels[ant], masses)


def deposit(trail: Floats, labels: Labels, visibility: Floats, amount: float) -> None:
    """Add amount/d on every arc that an ant walked: with amount = ρQ, this is ρ·Γaux."""
    objects = np.arange(len(trail))
    for ant in range(len(labels)):
        trail[objects, labels[ant]] += amount * visibility[ant]


def assign(points: Floats, centroids: Floats, labels: Labels) -> int:
    """Move each object to a strictly nearer centroid, and count the moves."""
    distances = squared_distances(points, centroids)
    moves = distances.min(axis=1) < distances[np.arange(len(points)), labels]
    labels[moves] = distances[moves].argmin(axis=1)
    return int(moves.sum())


def transfer_costs(
    points: Floats, masses: Floats, centroids: Floats, labels: Labels, pinned: Indices | None = None
) -> tuple[Floats, Floats]:
    """For a unit of each object's mass: what leaving its class saves, and joining another costs."""
    own = np.arange(len(points)), labels
    counts = np.bincount(labels, masses, len(centroids))
    can_spare = np.bincount(labels, minlength=len(centroids)) > 1
    if pinned is not None:
        counts[pinned], can_spare[pinned] = PINNED, True
    distances = squared_distances(points, centroids)
    rest = np.maximum(counts[labels] - masses, LEAST_GAIN * counts[labels])
    cost = counts / (counts + masses[:, None]) * distances
    cost[own] = np.inf
    return can_spare[labels] * counts[labels] / rest * distances[own], cost


def transfer(points: Floats, masses: Floats, centroids: Floats, labels: Labels) -> int:
    """Hartigan's moves: shift single objects where that lowers W once both centroids follow."""
    saving, cost = transfer_costs(points, masses, centroids, labels)
    sizes = np.bincount(labels, minlength=len(centroids))
    counts = np.bincount(labels, masses, len(centroids))
    sums = centroids * counts[:, None]
    moved = 0
    for i in np.flatnonzero(cost.min(axis=1) < saving):
        # Earlier moves of this round have shifted the centroids, so judge again.
        x, mass, old, new = points[i], masses[i], labels[i], cost[i].argmin()
        if sizes[old] < 2 or counts[old] <= mass:
            continue
        saved = ((counts[old] * x - sums[old]) ** 2).sum() / (counts[old] * (counts[old] - mass))
        paid = ((counts[new] * x - sums[new]) ** 2).sum() / (
            counts[new] * (counts[new] + mass) or 1
        )
        if paid < saved * (1 - LEAST_GAIN):
            labels[i] = new
            sums[[old, new]] += [-mass * x, mass * x]
            counts[[old, new]] += [-mass, mass]
            sizes[[old, new]] += [-1, 1]
            moved += 1
    return moved


def descend(
    points: Floats,
    centroids: Floats,
    labels: Labels,
    w: Floats,
    hartigan: bool,
    masses: Floats | None,
) -> None:
    """Run K-means (Algorithm 3), or Hartigan's moves, on each ant until no label changes."""
    each = np.ones(len(points)) if masses is None else masses
    for ant in range(len(centroids)):
        for _ in range(MOST_ROUNDS):
            own = centroids[ant], labels[ant]
            moved = transfer(points, each, *own) if hartigan else assign(points, *own)
            centroids[ant] = class_means(points, labels[ant], centroids[ant], masses)
            if not moved:
                break
        w[ant] = within(points, centroids[ant], labels[ant], masses)


def utilities(points: Floats, centroids: Floats, labels: Labels, masses: Floats | None) -> Floats:
    """What each centroid is worth: the error added if its objects went to their second choice."""
    distances = squared_distances(points, centroids)
    own = np.arange(len(points)), labels
    error = distances[own]
    distances[own] = np.inf
    added = (distances.min(axis=1) - error) * (1 if masses is None else masses)
    return np.bincount(labels, added, len(centroids)).astype(np.float64)
