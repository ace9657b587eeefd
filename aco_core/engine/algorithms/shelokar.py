"""After Shelokar, Jayaraman and Kulkarni (2004), and Kao and Cheng (2006), who added sight."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from aco_core.engine import trail_rules
from aco_core.engine.algorithm import Algorithm, Cost, Phase, cost_of_tours
from aco_core.engine.algorithms import baco
from aco_core.engine.params import Params
from aco_core.engine.partition import class_means, within
from aco_core.engine.plain import LEAST_GAIN
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.phrases import counted

ELITE = 5
"""So many of the best ants try changes, and deposit."""
MUTATION_RATE = 0.01


def mutate(swarm: Swarm) -> None:
    """The best ants give a few objects another class at random, and keep that if W falls."""
    swarm.moves, (n, k) = 0, swarm.trail.shape
    for ant in trail_rules.ranking(swarm.w)[:ELITE]:
        draws = swarm.streams[ant].random(n) / MUTATION_RATE
        if not len(changed := np.flatnonzero(draws < 1)):
            continue
        labels = swarm.labels[ant].copy()
        labels[changed] = (labels[changed] + 1 + (draws[changed] * (k - 1)).astype(np.int32)) % k
        centroids = class_means(swarm.points, labels, swarm.centroids[ant], swarm.masses)
        w = within(swarm.points, centroids, labels, swarm.masses)
        if w < swarm.w[ant] * (1 - LEAST_GAIN):
            swarm.centroids[ant], swarm.labels[ant], swarm.w[ant] = centroids, labels, w
            swarm.moves += 1
    swarm.update_best()


def deposit(swarm: Swarm) -> None:
    """Γᵢₖ ← (1 − ρ)Γᵢₖ + Σ I/W over the best ants that put i in k. I frees it of units."""
    baco.fade(swarm)
    weights = swarm.inertia * (np.arange(len(swarm.w)) < ELITE)
    trail_rules.deposit_along_partitions(swarm, trail_rules.shares_by_rank(swarm.w, weights))


def _elite(params: Params) -> str:
    return f"best {ELITE} ants" if params.ants > ELITE else "ants"


def _tell_blind_tour(now: Snapshot, params: Params) -> str:
    if params.description.attraction:
        return baco.tell_tour(now, params)
    how = "from the trail alone, blind to distance" if params.alpha else "purely at random"
    how = "at random, as there is no trail yet" if now.iteration == 1 else how
    return f"Every ant picked each point's cluster {how}."


def _tell_mutate(now: Snapshot, params: Params) -> str:
    kept = f"{counted(now.moves, 'try')} paid" if now.moves else "no try paid"
    return f"The {_elite(params)} moved about one point in a hundred at random: {kept}."


def _tell_deposit(now: Snapshot, params: Params) -> str:
    return (
        f"{params.rho:.0%} of the trail evaporated. The {_elite(params)} marked their choices: "
        "the lower its W, the stronger an ant's mark."
    )


def _cost(n: int, p: int, params: Params) -> Cost:
    return cost_of_tours(n, p, params)._replace(iterations=params.max_iterations)


_AFTER_THE_TOUR = (
    Phase("mutate", "Try changes", mutate, _tell_mutate),
    Phase("deposit", "Deposit", deposit, _tell_deposit, changes_trail=True),
)
SHELOKAR = Algorithm(
    "shelokar",
    "After Shelokar",
    "the trail alone",
    baco.START,
    (Phase("tour", "Tour", partial(baco.tour, is_blind=True), _tell_blind_tour), *_AFTER_THE_TOUR),
    settings=("alpha", "rho", "ants", "initial_pheromone", "greed"),
    defaults={
        "alpha": 1.0,
        "rho": 0.1,
        "ants": 25,
        "patience": 100,
        "max_iterations": 1000,
        "initial_pheromone": 1.0,
    },
    unused_because={
        "beta": "these ants do not see distances",
        "q": "their deposit needs no constant",
        "align": "these ants take their numbers from the trail",
    },
    unlike_the_paper="after Shelokar and colleagues",
    cost=_cost,
    leaves_strays=True,
    makes_tours=True,
)
KAO_CHENG = replace(
    SHELOKAR,
    name="kao-cheng",
    title="After Kao and Cheng",
    summary="trail and sight",
    phases=(baco.TOUR, *_AFTER_THE_TOUR),
    settings=(*SHELOKAR.settings, "beta"),
    defaults={**SHELOKAR.defaults, "beta": 2.0, "patience": 30},
    unlike_the_paper="after Kao and Cheng",
    cost=cost_of_tours,
)
