"""BACO and BACOK (the paper's Algorithm 2), and our alignment."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine import plain, trail_rules
from aco_core.engine.algorithm import Algorithm, Phase, cost_of_tours
from aco_core.engine.params import Params
from aco_core.engine.partition import matching
from aco_core.engine.settings import TRAIL_RULES
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.engine.trail_rules import DEPOSITS
from aco_core.pausing import give_way
from aco_core.phrases import counted

IN_STEP = 3
"""Ants that the compiled tour walks at once."""


def start_in_box(swarm: Swarm) -> None:
    """Each ant draws K centroids from the data's bounding box."""
    low, high = swarm.points.min(axis=0), swarm.points.max(axis=0)
    for centroids, stream in zip(swarm.centroids, swarm.streams, strict=True):
        centroids[:] = low + stream.random(centroids.shape) * (high - low)


def tour_draws(streams: list[np.random.Generator], n: int) -> Floats:
    draws = np.empty((len(streams), n, 2))
    for row, stream in zip(draws, streams, strict=True):
        stream.random(out=row)
    return draws


def tour(swarm: Swarm, is_blind: bool = False) -> None:
    """Every ant classifies every object. Γ stands still meanwhile, so ants are independent."""
    swarm.for_all_rows(
        lambda rows: swarm.loops.trail_weights(
            swarm.trail[rows], swarm.start_left, swarm.params.alpha, swarm.weights[rows]
        )
    )

    def walk(ants: slice, tour: Callable[..., None] = swarm.loops.tour) -> None:
        tour(
            swarm.points,
            swarm.weights,
            0.0 if is_blind else swarm.params.beta,
            swarm.inertia or 1.0,
            tour_draws(swarm.streams[ants], len(swarm.points)),
            swarm.centroids[ants],
            swarm.labels[ants],
            swarm.visibility[ants],
            swarm.w[ants],
            swarm.masses,
            swarm.params.greed,
        )

    if attraction := swarm.params.description.attraction:
        walk(slice(None), partial(plain.tour, weigh=attraction(swarm)))
    else:
        swarm.for_all_ants(walk, IN_STEP)
    swarm.update_best()


def fade(swarm: Swarm) -> None:
    """Γ ← (1 − ρ)Γ."""
    swarm.trail *= 1 - swarm.params.rho
    swarm.start_left *= 1 - swarm.params.rho


def evaporate(swarm: Swarm) -> None:
    """In the paper, Γ ← (1 − ρ)Γ + ρΓaux, where Γaux sums the Q/d that the ants dropped."""
    if swarm.params.deposit != "paper":
        align_for_deposit(swarm)
    fade(swarm)
    trail_rules.deposit(swarm)


def reinforce(swarm: Swarm, amount: float) -> None:
    swarm.trail[np.arange(len(swarm.trail)), swarm.best_labels] += amount


def intensify(swarm: Swarm) -> None:
    """In the paper, Γᵢₖ += Q/W(h*) along the best ant's assignments."""
    reinforce(swarm, DEPOSITS[swarm.params.deposit].best_weight * swarm.params.q / swarm.best_w)
    trail_rules.raise_to_floor(swarm)


def descend(swarm: Swarm, hartigan: bool = False) -> None:
    """Local search from every ant's partition: K-means, or Hartigan's moves."""
    swarm.for_all_ants(
        lambda ants: swarm.loops.descend(
            swarm.points,
            swarm.centroids[ants],
            swarm.labels[ants],
            swarm.w[ants],
            hartigan,
            swarm.masses,
        )
    )
    swarm.update_best()


def align(swarm: Swarm) -> None:
    """Renumber each ant's classes to match h*'s, so that a column of Γ means one place to all."""
    swarm.moves = 0
    for ant, centroids in enumerate(() if swarm.is_aligned else swarm.centroids):
        give_way()
        swarm.moves += renumber(swarm, ant, matching(centroids, swarm.best_centroids))
    swarm.is_aligned = True


def align_for_deposit(swarm: Swarm) -> None:
    """Whole partitions that are numbered at random would lay a first trail that ants freeze on."""
    if swarm.params.aligns:
        align(swarm)


def renumber(swarm: Swarm, ant: int, numbers: Indices) -> bool:
    """The ant's class k becomes class numbers[k]. Returns whether that changes anything."""
    if (numbers == np.arange(len(numbers))).all():
        return False
    swarm.centroids[ant, numbers] = swarm.centroids[ant].copy()
    swarm.labels[ant] = numbers[swarm.labels[ant]]
    return True


_LEANINGS = {
    (True, True): "favouring near centroids and strong trails",
    (False, True): "favouring near centroids and ignoring the trail",
    (True, False): "following the trail, blind to distance",
    (False, False): "purely at random",
}
"""By whether α and β are above zero."""
_FIRST_LEANINGS = {True: "favouring near centroids", False: "purely at random"}


def _tell_start(now: Snapshot, params: Params) -> str:
    centroids = counted(params.k, "centroid")
    guessed = f"each guessed {centroids} ◇ at random, one centre for each group (cluster)"
    return f"{counted(params.ants, 'ant')} {guessed}."


def tell_tour(now: Snapshot, params: Params) -> str:
    leaning = _LEANINGS[params.alpha > 0, params.beta > 0]
    if now.iteration == 1 and params.alpha > 0:
        leaning = f"{_FIRST_LEANINGS[params.beta > 0]}, as there is no trail yet"
    leaning = "by the variant's own weights" if params.description.attraction else leaning
    greedy = f" In {params.greed:.0%} of its choices it simply took the best." * bool(params.greed)
    return f"Every ant visited all points and picked a cluster for each, {leaning}.{greedy}"


def tell_alignment_for_deposit(now: Snapshot, params: Params) -> str:
    has_aligned = params.aligns and now.moves
    return f"{counted(now.moves, 'ant')} took the best ant's numbering. " * bool(has_aligned)


def _tell_evaporate(now: Snapshot, params: Params) -> str:
    first = "" if params.deposit == "paper" else tell_alignment_for_deposit(now, params)
    return f"{first}{params.rho:.0%} of the old trail evaporated{DEPOSITS[params.deposit].who}."


def tell_floor(params: Params) -> str:
    floor = f"{100 * params.floor:g}%"
    return f" Fainter trails were raised to {floor} of their row's strongest." * bool(params.floor)


def _tell_intensify(now: Snapshot, params: Params) -> str:
    if not DEPOSITS[params.deposit].best_weight:
        return f"Under this rule the best ant so far leaves nothing extra.{tell_floor(params)}"
    sentence = "The best ant so far walked its choices again and left extra pheromone on them."
    return sentence + tell_floor(params)


def _tell_align(now: Snapshot, params: Params) -> str:
    if not now.moves:
        return "All ants already number their clusters as the best ant does."
    why = "so that all call the same cluster by the same number"
    return f"{counted(now.moves, 'ant')} renumbered their clusters, {why}."


START = Phase("start", "Start", start_in_box, _tell_start)
TOUR = Phase("tour", "Tour", tour, tell_tour)
EVAPORATE = Phase(
    "evaporate", "Evaporate", evaporate, _tell_evaporate, changes_trail=True, renumbers=True
)
INTENSIFY = Phase("intensify", "Intensify", intensify, _tell_intensify, changes_trail=True)
KMEANS = Phase(
    "kmeans",
    "K-means",
    descend,
    "K-means tidied up after every ant: each point went to its nearest centroid.",
)
ALIGN = Phase("align", "Align", align, _tell_align, renumbers=True, only_with="align")

BACOK = Algorithm(
    "bacok",
    "BACOK",
    "ants with K-means",
    START,
    (TOUR, EVAPORATE, INTENSIFY, KMEANS, ALIGN),
    settings=("alpha", "beta", "rho", "q", "ants", "align", "initial_pheromone", *TRAIL_RULES),
    makes_tours=True,
    is_traceable=True,
)
BACO = replace(
    BACOK,
    name="baco",
    title="BACO",
    summary="ants alone",
    phases=(TOUR, EVAPORATE, INTENSIFY, ALIGN),
    unlike_the_paper="no K-means",
    cost=cost_of_tours,
    leaves_strays=True,
)
