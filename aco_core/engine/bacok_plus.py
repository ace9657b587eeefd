"""The phases that BACOK+ adds to BACOK, or does differently."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine import baco
from aco_core.engine.partition import own_distances
from aco_core.engine.swarm import Swarm
from aco_core.pausing import give_way

FAILED_RELOCATIONS = 2
WORTHWHILE_GAIN = 1e-6
"""Large data offers an endless supply of smaller gains. They are kept, but prolong nothing."""


def tour_from_best(swarm: Swarm) -> None:
    """After the first iteration, every ant sets out from h*'s centroids."""
    if np.isfinite(swarm.best_w):
        swarm.centroids[:] = swarm.best_centroids
    baco.tour(swarm)


def relocate(swarm: Swarm) -> None:
    """The leading ant moves a centroid it can spare into a class with a large error, while W falls.

    K-means cannot do this: it never carries a centroid across another class.
    """
    ant = swarm.leader()
    swarm.moves = failures = 0
    survey = None
    while failures < FAILED_RELOCATIONS and swarm.params.k > 1:
        give_way()
        centroids, labels = swarm.centroids[ant].copy(), swarm.labels[ant].copy()
        survey = survey or _survey(swarm, ant)
        spare, target = _relocation(swarm, ant, *survey, greedy=failures == 0)
        centroids[spare] = swarm.points[target]
        w = np.empty(1)
        swarm.loops.descend(swarm.points, centroids[None], labels[None], w, False, swarm.masses)
        if w[0] < swarm.w[ant] * (1 - WORTHWHILE_GAIN):
            swarm.centroids[ant], swarm.labels[ant], swarm.w[ant] = centroids, labels, w[0]
            swarm.moves, survey = swarm.moves + 1, None
        else:
            failures += 1
    swarm.update_best()


def _survey(swarm: Swarm, ant: int) -> tuple[Floats, Indices]:
    """Each object's error, and the centroids from the least useful up."""
    own = swarm.points, swarm.centroids[ant], swarm.labels[ant]
    errors = own_distances(*own) * (1 if swarm.masses is None else swarm.masses)
    return errors, swarm.loops.utilities(*own, swarm.masses).argsort(kind="stable")


def _relocation(
    swarm: Swarm, ant: int, errors: Floats, by_utility: Indices, greedy: bool
) -> tuple[int, int]:
    """A centroid to move, and the object to put it on, drawn in proportion to its error.

    Greedy: the least useful centroid goes into the class with the largest error. Otherwise a
    fairly useless one goes anywhere, so that one failed pair is not tried for ever.
    """
    centroids, labels, stream = swarm.centroids[ant], swarm.labels[ant], swarm.streams[ant]
    spare = int(by_utility[0 if greedy else int(stream.random() ** 2 * len(centroids))])
    if greedy:
        class_errors = np.bincount(labels, errors, len(centroids))
        class_errors[spare] = -1
        errors = errors * (labels == class_errors.argmax())
    wheel = errors.cumsum()
    return spare, int(wheel[:-1].searchsorted(stream.random() * wheel[-1]))


def polish(swarm: Swarm) -> None:
    """Hartigan's single-object moves, which find gains that K-means cannot see.

    K-means brings many ants to the same partition, so each is polished once.
    """
    starts = [
        (centroids.tobytes(), labels.tobytes())
        for centroids, labels in zip(swarm.centroids, swarm.labels, strict=True)
    ]
    known = swarm.polished
    first_with = {start: ant for ant, start in enumerate(starts) if start not in known}

    def descend(ant: int) -> None:
        own = (part[ant : ant + 1] for part in (swarm.centroids, swarm.labels, swarm.w))
        swarm.loops.descend(swarm.points, *own, True, swarm.masses)
        known[starts[ant]] = swarm.centroids[ant].copy(), swarm.labels[ant].copy(), swarm.w[ant]

    swarm.for_each_ant(descend, list(first_with.values()))
    for ant, start in enumerate(starts):
        swarm.centroids[ant], swarm.labels[ant], swarm.w[ant] = known[start]
    swarm.polished = {start: known[start] for start in starts}
    swarm.update_best()


def intensify(swarm: Swarm) -> None:
    """Γᵢₖ += 1 along h*. With a start value of 1 this is free of the data's units, and of Q."""
    baco.reinforce(swarm, 1.0)
