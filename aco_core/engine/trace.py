"""A look at the coming tour, with the numbers the engine will use. The colony stays as it is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine import plain
from aco_core.engine.algorithms.baco import tour_draws
from aco_core.engine.colony import Colony
from aco_core.errors import InputError


@dataclass(frozen=True, eq=False)
class TourTrace:
    """Every array has one row for each of the n steps."""

    objects: Indices
    """The object picked. The rows above are the tabu list."""
    pheromone: Floats
    """τ of that object, for each class."""
    distances: Floats
    attraction: Floats
    """The weight of each class, as a share of the largest."""
    probabilities: Floats
    spins: Floats
    """Where the roulette landed, from 0 to 1."""
    classes: Indices
    deposits: Floats
    """Q/d, which the paper's rule drops."""
    centroids: Floats
    """(n + 1)×K×p: before the first step, then after each."""


class Departure(NamedTuple):
    centroids: Floats
    """M×K×p: where each ant sets out from."""
    order: Indices
    """M×n: the objects, as each ant will visit them."""


def departure(colony: Colony) -> Departure:
    """Of all ants, just before a tour."""
    swarm = colony.swarm
    from_best = colony.params.description.tours_from_best and np.isfinite(swarm.best_w)
    centroids = swarm.best_centroids if from_best else swarm.centroids
    return Departure(
        np.broadcast_to(centroids, swarm.centroids.shape) + swarm.centre,
        plain.visiting_order(_coming_draws(swarm.streams, len(swarm.points))),
    )


def _coming_draws(streams: list[np.random.Generator], n: int) -> Floats:
    states = [stream.bit_generator.state for stream in streams]
    draws = tour_draws(streams, n)
    for stream, state in zip(streams, states, strict=True):
        stream.bit_generator.state = state
    return draws


def trace_tour(colony: Colony, ant: int) -> TourTrace:
    """Trace the tour that `ant` (from 0) is about to make."""
    swarm, params = colony.swarm, colony.params
    if colony.done:
        raise InputError(f"This run ends after iteration {colony.iteration}: no tour is left.")
    if colony.next_phase != "tour" or not params.description.is_traceable:
        raise InputError("A tour can be traced only in BACO or BACOK, just before it starts.")
    if not 0 <= ant < params.ants:
        raise InputError(f"ant must be from 0 to {params.ants - 1}; got {ant}.")
    # All ants walk, since a variant's function may look at them together.
    draws, centroids = _coming_draws(swarm.streams, len(swarm.points)), swarm.centroids.copy()
    weights = np.empty_like(swarm.trail)
    plain.trail_weights(swarm.trail, swarm.start_left, params.alpha, weights)
    weigh = params.description.attraction(swarm) if params.description.attraction else None
    visits, path = [], [centroids[ant] + swarm.centre]
    walk = swarm.points, weights, params.beta, swarm.inertia or 1.0, draws, centroids
    for visit in plain.visits(*walk, swarm.masses, params.greed, weigh):
        visits.append([part[ant] for part in visit])
        path.append(centroids[ant] + swarm.centre)
    objects, distances, attraction, probabilities, classes = map(
        np.array, zip(*visits, strict=True)
    )
    return TourTrace(
        objects=objects,
        pheromone=swarm.trail[objects] + swarm.start_left,
        distances=distances,
        attraction=attraction / attraction.max(axis=1, keepdims=True),
        probabilities=probabilities,
        spins=draws[ant, :, 1],
        classes=classes,
        deposits=params.q / distances[np.arange(len(classes)), classes],
        centroids=np.array(path),
    )
