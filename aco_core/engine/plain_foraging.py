"""The hot loops of the thorough search in plain NumPy. `kernels.foraging` has them compiled.

Both forms make the same moves, except that rounding may settle an exact tie differently.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import class_means, own_distances, squared_distances
from aco_core.engine.plain import MOST_ROUNDS, transfer, transfer_costs
from aco_core.engine.terrain import Terrain

SITES = 6
"""Objects that an ant inspects before it puts a centroid on the most promising."""
HOPE = 20.0
"""A descent is given up once it lacks this many times the gain of its last round."""
SAME = 1e-10
"""A relative difference below this makes neither another solution nor a better site."""
CENTRE = 0.1
"""Added to d in a deposit, as a share of the class's mean d: no one object gets it all."""


class Solution(NamedTuple):
    centroids: Floats
    labels: Labels
    error: float
    """The sum of mass × d."""


def _masses(terrain: Terrain) -> Floats:
    return terrain.masses[: len(terrain.points)]


def _scored(terrain: Terrain, centroids: Floats, labels: Labels) -> Solution:
    centroids = class_means(terrain.points, labels, centroids, _masses(terrain))
    error = _masses(terrain) @ own_distances(terrain.points, centroids, labels)
    return Solution(centroids, labels, float(error))


def _descended(
    terrain: Terrain, centroids: Floats, labels: Labels, placed: Indices, to_beat: float
) -> Solution:
    """Objects first sort themselves around the `placed` centroids, then make Hartigan's moves."""
    points, masses, labels = terrain.points, _masses(terrain), labels.copy()
    saving, cost = transfer_costs(points, masses, centroids, labels, pinned=placed)
    moves = cost.min(axis=1) < saving
    labels[moves] = cost[moves].argmin(axis=1)
    for empty in np.flatnonzero(np.bincount(labels, minlength=len(centroids)) == 0):
        saving[np.bincount(labels)[labels] < 2] = 0
        if saving.any():
            labels[saving.argmax()] = empty
    now = _scored(terrain, centroids, labels)
    for _ in range(MOST_ROUNDS):
        moved = transfer(points, masses, now.centroids, labels)
        before, now = now, _scored(terrain, now.centroids, labels)
        if not moved or now.error - to_beat > HOPE * (before.error - now.error):
            break
    return now


def _forage(
    terrain: Terrain,
    centroids: Floats,
    labels: Labels,
    others: Floats,
    draws: Floats,
    propose: Callable[[Solution, Floats], tuple[Indices, Floats]],
) -> tuple[Solution, int]:
    """Try one change for each row of `draws`. Keep it if it gives a better solution, and a new."""
    if labels[0] < 0:
        everywhere, nowhere = np.arange(len(centroids)), np.zeros(len(terrain.points), np.int32)
        own = _descended(terrain, centroids, nowhere, everywhere, np.inf)
    else:
        own = _scored(terrain, centroids, labels[terrain.rows])
    kept = 0
    for draw in draws:
        placed, places = propose(own, draw)
        if len(placed):
            moved = own.centroids.copy()
            moved[placed] = places
            new = _descended(terrain, moved, own.labels, placed, own.error)
            w = new.error / _masses(terrain).sum()
            is_clone = (abs(others - w) <= SAME * w).any()
            if new.error < own.error * (1 - SAME) and not is_clone:
                own, kept = new, kept + 1
    return own, kept


def _hand_back(
    terrain: Terrain, own: Solution, centroids: Floats, labels: Labels, visibility: Floats
) -> float:
    """`visibility` is 1/d, scaled so that each class holds the same sum, and its mean is 1."""
    masses, k = _masses(terrain), len(centroids)
    d = own_distances(terrain.points, own.centroids, own.labels)
    usual = class_means(d[:, None], own.labels, np.zeros((k, 1)), masses)[own.labels, 0]
    nearness = 1 / (np.divide(d, usual, out=np.zeros_like(d), where=usual > 0) + CENTRE)
    nearness *= masses.sum() / k / np.bincount(own.labels, masses * nearness)[own.labels]
    centroids[:], labels[:] = own.centroids, own.labels[terrain.objects]
    visibility[:] = nearness[terrain.objects]
    return float(own.error / masses.sum())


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
    """One ant moves centroids of little use to sites drawn ∝ τ^α · distance^β.

    `scents` is τ^α for each object, and `others` the W of all ants. A row of `draws` picks the
    centroid, then the sites. Labels of -1 mean none yet. Returns W, and how many moves were kept.
    """
    points, masses = terrain.points, _masses(terrain)

    def propose(own: Solution, draw: Floats) -> tuple[Indices, Floats]:
        d = own_distances(points, own.centroids, own.labels)
        cost = transfer_costs(points, masses, own.centroids, own.labels)[1].min(axis=1)
        by_utility = np.bincount(own.labels, masses * (cost - d), len(centroids)).argsort(
            stable=True
        )
        wheel = (masses * scents * (d / (d.max() or 1)) ** (beta / 2)).cumsum()
        sites = points[wheel[:-1].searchsorted(draw[1:] * wheel[-1], side="right")]
        gains = masses @ (d[:, None] - squared_distances(points, sites)).clip(min=0)
        best = (gains >= gains.max() * (1 - SAME)).argmax()
        return by_utility[[int(draw[0] ** 3 * len(centroids))]], sites[[best]]

    own, kept = _forage(terrain, centroids, labels, others, draws, propose)
    return _hand_back(terrain, own, centroids, labels, visibility), kept


def combine(
    terrain: Terrain,
    centroids: Floats,
    labels: Labels,
    visibility: Floats,
    others: Floats,
    draws: Floats,
    mates: Floats,
) -> tuple[float, int]:
    """One ant takes over the centroids that a mate has in one neighbourhood where they differ.

    A row of `draws` picks the mate, the neighbourhood, and its size: from one centroid to half.
    """

    def propose(own: Solution, draw: Floats) -> tuple[Indices, Floats]:
        mate = mates[int(draw[0] * len(mates))]
        apart = ((own.centroids - mate) ** 2).sum(axis=1)
        differing = np.flatnonzero(apart > SAME * own.error / _masses(terrain).sum())
        if len(differing):
            focus = differing[int(draw[1] * len(differing))]
            ends = [own.centroids[focus], mate[focus]]
            near = np.minimum(
                *(squared_distances(c[differing], np.array(ends)) for c in (own.centroids, mate))
            )
            size = int(max(len(mate) / 2, 2) ** draw[2] + 0.5)
            differing = differing[near.min(axis=1).argsort(stable=True)[:size]]
        return differing, mate[differing]

    own, kept = _forage(terrain, centroids, labels, others, draws, propose)
    return _hand_back(terrain, own, centroids, labels, visibility), kept


def nearest_pairs(centroids: Floats, reference: Floats) -> Indices:
    """For each centroid a reference centroid, the nearest pair first.

    An optimal assignment would explain one stray centroid by shifting a whole chain of pairs.
    """
    distances = squared_distances(centroids, reference)
    numbers = np.empty(len(centroids), np.intp)
    for _ in centroids:
        own, other = divmod(int(distances.argmin()), len(reference))
        numbers[own] = other
        distances[own] = distances[:, other] = np.inf
    return numbers
