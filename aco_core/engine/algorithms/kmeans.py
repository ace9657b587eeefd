"""Plain K-means: one searcher, no pheromone."""

from __future__ import annotations

import numpy as np

from aco_core.engine.algorithm import Algorithm, Phase, cost_of_tours
from aco_core.engine.params import Params
from aco_core.engine.partition import class_means, within
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.phrases import counted


def start_on_objects(swarm: Swarm) -> None:
    """Each ant puts its K centroids on random objects, no two on the same spot."""
    for centroids, stream in zip(swarm.centroids, swarm.streams, strict=True):
        spots: dict[bytes, int] = {}
        for i in stream.permutation(len(swarm.points)):
            spots.setdefault(swarm.points[i].tobytes(), i)
            if len(spots) == len(centroids):
                break
        # Centring can round two distinct rows into one; then a spot is used twice.
        centroids[:] = swarm.points[np.resize(list(spots.values()), len(centroids))]


def assign(swarm: Swarm) -> None:
    """Each object joins its nearest centroid. The run is over when none changes class."""
    labels = swarm.labels[0]
    first_round = labels[0] < 0
    if first_round:
        labels[:] = 0
    moved = swarm.loops.assign(swarm.points, swarm.centroids[0], labels)
    swarm.moves = len(labels) if first_round else moved
    swarm.settled = swarm.moves == 0
    _score(swarm)


def recentre(swarm: Swarm) -> None:
    """Each centroid moves to the mean of its class."""
    swarm.centroids[0] = class_means(
        swarm.points, swarm.labels[0], swarm.centroids[0], swarm.masses
    )
    _score(swarm)


def _score(swarm: Swarm) -> None:
    w = within(swarm.points, swarm.centroids[0], swarm.labels[0], swarm.masses)
    swarm.w[0] = min(w, swarm.best_w)  # both steps lower W; only rounding could raise it
    swarm.crown(0)


def _tell_start(now: Snapshot, params: Params) -> str:
    return f"K-means puts {counted(params.k, 'centroid')} on random points."


def _tell_assign(now: Snapshot, params: Params) -> str:
    if now.moves:
        return f"{counted(now.moves, 'point')} joined a nearer centroid."
    return "No point has a nearer centroid, so K-means stops."


KMEANS = Algorithm(
    "kmeans",
    "K-means",
    "no ants",
    Phase("start", "Start", start_on_objects, _tell_start),
    (
        Phase("assign", "Assign", assign, _tell_assign),
        Phase(
            "recentre", "Re-centre", recentre, "Each centroid moved to the middle of its points."
        ),
    ),
    cost=cost_of_tours,
    has_ants=False,
)
