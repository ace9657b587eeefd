"""Who deposits how much on Γ, and the floor beneath it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine.swarm import Swarm

RANKED = 5
"""So many ants deposit by rank. With h*, that is the textbook's w = 6."""


class Deposit(NamedTuple):
    weights: Callable[[int], Floats] | None
    """The multiple of Q/W that each of M ants drops, from the best down. None means Q/d."""
    best_weight: float
    """The same for h*."""
    who: str
    """It follows "the old trail evaporated"."""


DEPOSITS = {
    "paper": Deposit(None, 1, ", and the ants' new scent (pheromone) was added"),
    "all": Deposit(np.ones, 0, ". Every ant marked its choices: the lower its W, the stronger"),
    "rank": Deposit(
        lambda ants: np.arange(RANKED, RANKED - ants, -1.0).clip(0),
        RANKED + 1,
        f". Only the best {RANKED} ants marked their choices, each by its rank",
    ),
    "best": Deposit(np.zeros, 1, ". Under this rule the ants on tour leave none"),
}


def ranking(w: Floats) -> Indices:
    """The ants from the best down. Among equals the first leads, whatever rounding says."""
    return np.argsort((w / (w.min() or 1)).round(10), kind="stable")


def shares_by_rank(w: Floats, weights: Floats) -> Floats:
    """For each ant, its weight over its W."""
    shares = np.empty(len(w))
    shares[ranking(w)] = weights
    return shares / w


def deposit_along_partitions(swarm: Swarm, amounts: Floats) -> None:
    """Each ant drops its amount on every choice that it made."""
    ants = np.flatnonzero(amounts)
    each = np.repeat(amounts[ants, None], len(swarm.points), axis=1)
    swarm.loops.deposit(swarm.trail, swarm.labels[ants], each, 1.0)


def deposit(swarm: Swarm) -> None:
    params, weights = swarm.params, DEPOSITS[swarm.params.deposit].weights
    if weights is None:
        swarm.loops.deposit(swarm.trail, swarm.labels, swarm.visibility, params.rho * params.q)
    else:
        deposit_along_partitions(swarm, params.q * shares_by_rank(swarm.w, weights(params.ants)))


def raise_to_floor(swarm: Swarm) -> None:
    """Γᵢₖ ← max(Γᵢₖ, floor · maxₖ Γᵢₖ)."""
    if swarm.params.floor:
        lowest = swarm.params.floor * (swarm.trail.max(axis=1, keepdims=True) + swarm.start_left)
        np.maximum(swarm.trail, lowest - swarm.start_left, out=swarm.trail)
