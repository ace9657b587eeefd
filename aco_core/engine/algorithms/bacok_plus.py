"""BACOK+: BACOK with relocations and Hartigan's moves, and free of the data's units."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine.algorithm import Algorithm, Phase
from aco_core.engine.algorithms import baco, kmeans
from aco_core.engine.params import Params
from aco_core.engine.partition import own_distances
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.pausing import give_way
from aco_core.phrases import counted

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
    known = swarm.memory or {}  # what the last polish made of each partition
    first_with = {start: ant for ant, start in enumerate(starts) if start not in known}

    def descend(ant: int) -> None:
        own = (part[ant : ant + 1] for part in (swarm.centroids, swarm.labels, swarm.w))
        swarm.loops.descend(swarm.points, *own, True, swarm.masses)
        known[starts[ant]] = swarm.centroids[ant].copy(), swarm.labels[ant].copy(), swarm.w[ant]

    swarm.for_each_ant(descend, list(first_with.values()))
    for ant, start in enumerate(starts):
        swarm.centroids[ant], swarm.labels[ant], swarm.w[ant] = known[start]
    swarm.memory = {start: known[start] for start in starts}
    swarm.update_best()


def intensify(swarm: Swarm) -> None:
    """Γᵢₖ += 1 along h*. With a start value of 1 this is free of the data's units, and of Q."""
    baco.reinforce(swarm, 1.0)


def _tell_tour(now: Snapshot, params: Params) -> str:
    if now.iteration > 1:
        return "Every ant set out from the best centroids and sorted all points anew."
    return baco.tell_tour(now, params)


def _tell_relocate(now: Snapshot, params: Params) -> str:
    if not now.moves:
        return "The leading ant tried moving a spare centroid elsewhere, but that did not help."
    spare = counted(now.moves, "spare centroid")
    return f"The leading ant moved {spare} to where the fit was poor."


def _tell_fade(now: Snapshot, params: Params) -> str:
    return f"{params.rho:.0%} of the trail evaporated."


_POLISHED = "The ants moved single border points wherever that tightened the clusters."

BACOK_PLUS = Algorithm(
    "bacok+",
    "BACOK+",
    "best for your own data",
    replace(baco.START, action=kmeans.start_on_objects),
    (
        Phase("tour", "Tour", tour_from_best, _tell_tour),
        baco.KMEANS,
        Phase("relocate", "Relocate", relocate, _tell_relocate),
        Phase("polish", "Polish", polish, _POLISHED),
        Phase("fade", "Evaporate", baco.fade, _tell_fade, changes_trail=True),
        replace(baco.INTENSIFY, action=intensify),
    ),
    settings=("alpha", "beta", "rho", "ants", "initial_pheromone"),
    defaults={"beta": 2.0, "ants": 6, "patience": 4, "initial_pheromone": 1.0},
    unused_because={
        "q": "BACOK+ drops a fixed amount",
        "align": "all ants of BACOK+ set out from the best one's centroids",
    },
    unlike_the_paper="our BACOK+",
    least_gain=WORTHWHILE_GAIN,
    makes_tours=True,
    tours_from_best=True,
)
