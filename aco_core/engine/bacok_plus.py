"""The phases that BACOK+ adds to BACOK, or does differently."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine import baco
from aco_core.engine.partition import own_distances
from aco_core.engine.plain import LEAST_GAIN
from aco_core.engine.swarm import Swarm

FAILED_RELOCATIONS = 1


def tour_from_best(swarm: Swarm) -> None:
    """After the first iteration, every ant sets out from h*'s centroids."""
    if np.isfinite(swarm.best_w):
        swarm.centroids[:] = swarm.best_centroids
    baco.tour(swarm)


def relocate(swarm: Swarm) -> None:
    """The leading ant moves a centroid it can spare into a class with a large error, while W falls.

    K-means cannot do this: it never carries a centroid across another class.
    """
    ant = int(swarm.w.argmin())
    swarm.moves = failures = 0
    while failures < FAILED_RELOCATIONS and swarm.params.k > 1:
        centroids, labels = swarm.centroids[ant].copy(), swarm.labels[ant].copy()
        _move_one_centroid(swarm, centroids, labels, swarm.streams[ant], failures)
        w = np.empty(1)
        swarm.loops.descend(swarm.points, centroids[None], labels[None], w, False)
        if w[0] < swarm.w[ant] * (1 - LEAST_GAIN):
            swarm.centroids[ant], swarm.labels[ant], swarm.w[ant] = centroids, labels, w[0]
            swarm.moves += 1
        else:
            failures += 1
    swarm.update_best()


def _move_one_centroid(swarm, centroids, labels, stream, failures) -> None:
    errors = own_distances(swarm.points, centroids, labels)
    spare = int(swarm.loops.utilities(swarm.points, centroids, labels).argmin())
    class_errors = np.bincount(labels, errors, len(centroids))
    class_errors[spare] = -1
    members = np.flatnonzero(labels == class_errors.argmax())
    if len(members):
        wheel = errors[members].cumsum()
        centroids[spare] = swarm.points[members[wheel[:-1].searchsorted(stream.random() * wheel[-1])]]


def polish(swarm: Swarm) -> None:
    """Hartigan's single-object moves, which find gains that K-means cannot see."""
    baco.descend(swarm, hartigan=True)


def intensify(swarm: Swarm) -> None:
    """Γᵢₖ += 1 along h*. With a start value of 1 this is free of the data's units, and of Q."""
    baco.reinforce(swarm, 1.0)
