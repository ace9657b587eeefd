"""After Trejos, Murillo and Piza (2004): ants own partitions, and Γ links pairs of objects."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine.algorithm import Algorithm, Cost, Phase, cost_with_kmeans
from aco_core.engine.algorithms import baco, kmeans
from aco_core.engine.params import Params
from aco_core.engine.partition import class_means, nearest, squared_distances, within
from aco_core.engine.plain import DISTANCE_FLOOR
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.pausing import give_way

MOST_ROWS = 2000
"""Γ then has four million cells."""


def _visibility(swarm: Swarm) -> Floats:
    """η^β with η = 1/d, relative to each object's nearest neighbour, and zero to itself."""
    if swarm.memory is None or swarm.memory[0] != swarm.params.beta:
        distances = squared_distances(swarm.points, swarm.points)
        distances += DISTANCE_FLOOR * (swarm.inertia or 1.0)
        np.fill_diagonal(distances, distances.max())
        powers = (distances.min(axis=1, keepdims=True) / distances) ** swarm.params.beta
        np.fill_diagonal(powers, 0)
        swarm.memory = swarm.params.beta, powers
    visibility: Floats = swarm.memory[1]
    return visibility


def wheels(swarm: Swarm) -> Floats:
    """Row i has the running sums of p(j | i) ∝ Γᵢⱼ^α · ηᵢⱼ^β."""
    weights = swarm.weights
    swarm.loops.trail_weights(swarm.trail, swarm.start_left, swarm.params.alpha, weights)
    weights *= _visibility(swarm)
    return np.cumsum(weights, axis=1, out=weights)


def partners(wheels: Floats, objects: Indices, spins: Floats) -> Indices:
    """Where each spin lands on its object's wheel: one bisection for all."""
    landings, low = spins * wheels[objects, -1], np.zeros_like(objects)
    high = low + len(wheels) - 1
    for _ in range(len(wheels).bit_length()):
        middle = (low + high) // 2
        is_beyond = wheels[objects, middle] <= landings
        low, high = np.where(is_beyond, middle + 1, low), np.where(is_beyond, high, middle)
    return np.where(wheels[objects, -1] > 0, high, objects)


def move(swarm: Swarm) -> None:
    """n times, each ant picks an object, draws a second, and moves that to the first's class."""
    n = len(swarm.points)
    draws = baco.tour_draws(swarm.streams, n)
    firsts = (draws[:, :, 0] * n).astype(np.intp)
    seconds = partners(wheels(swarm), firsts, draws[:, :, 1])
    for ant, centroids in enumerate(swarm.centroids):
        give_way()
        own = swarm.labels[ant]
        labels = (own if own[0] >= 0 else nearest(swarm.points, centroids)).tolist()
        for first, second in zip(firsts[ant].tolist(), seconds[ant].tolist(), strict=True):
            labels[second] = labels[first]
        own[:] = labels
        centroids[:] = class_means(swarm.points, own, centroids, swarm.masses)
        swarm.w[ant] = within(swarm.points, centroids, own, swarm.masses)
    swarm.update_best()


def deposit(swarm: Swarm) -> None:
    """Γᵢⱼ ← (1 − ρ)Γᵢⱼ + ρ Σ B/I over the ants that have i and j in one class."""
    baco.fade(swarm)
    amounts = swarm.params.rho * (1 - swarm.w / swarm.inertia).clip(0)
    for labels, amount in zip(swarm.labels, amounts, strict=True):
        give_way()
        np.add(swarm.trail, amount, out=swarm.trail, where=labels[:, None] == labels)


def _tell_move(now: Snapshot, params: Params) -> str:
    return "Each ant kept picking a point and pulling another into its cluster: a near one" + (
        ", or one that the trail ties to it." if now.iteration > 1 else "."
    )


def _tell_deposit(now: Snapshot, params: Params) -> str:
    return (
        f"{params.rho:.0%} of the trail evaporated. Each ant marked every pair of points that it "
        "has in one cluster: the lower its W, the stronger."
    )


def _cost(n: int, p: int, params: Params) -> Cost:
    usual = cost_with_kmeans(n, p, params)
    return usual._replace(nanoseconds=usual.nanoseconds + 300 + 3 * n)


TREJOS = Algorithm(
    "trejos",
    "After Trejos",
    "a trail between points",
    Phase("start", "Start", kmeans.start_on_objects, baco.START.narration),
    (
        Phase("move", "Move", move, _tell_move),
        baco.KMEANS,
        Phase("deposit", "Deposit", deposit, _tell_deposit, changes_trail=True),
    ),
    settings=("alpha", "beta", "rho", "ants", "initial_pheromone"),
    defaults={"alpha": 1.0, "beta": 1.0},
    meanings={"beta": "How much it prefers a near point."},
    unused_because={
        "q": "their deposit needs no constant",
        "align": "a trail between pairs does not depend on the clusters' numbers",
    },
    unlike_the_paper="after Trejos and colleagues",
    cost=_cost,
    has_pair_trail=True,
    most_rows=MOST_ROWS,
)
