"""BACOK+ with effort="thorough": ants that keep different solutions and combine them.

Within a phase, ants see each other as they stood before it, so threads change nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.algorithm import (
    Action,
    Algorithm,
    Cost,
    Narration,
    Phase,
    cost_with_kmeans,
)
from aco_core.engine.algorithms import baco
from aco_core.engine.lines import AGREEMENT, ENOUGH_AGREEING, MOST_LINES, Lines, agreeing
from aco_core.engine.loops import foraging_loops
from aco_core.engine.params import Params
from aco_core.engine.plain_foraging import SITES
from aco_core.engine.settings import THOROUGH
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.engine.terrain import terrain_of
from aco_core.phrases import counted, rounded

FEWEST_TRIES, MOST_TRIES = 4, 32


class Search:
    """One run's phases, and what they keep beside the swarm."""

    def __init__(self, swarm: Swarm) -> None:
        self.terrain = terrain_of(swarm.points, swarm.masses)
        self.loops = foraging_loops(swarm.loops)
        self.winners: list[tuple[Floats, Labels, float]] = []

    def scatter(self, swarm: Swarm) -> None:
        """Each ant puts its centroids on random objects."""
        points, k = self.terrain.points, swarm.params.k
        for centroids, stream in zip(swarm.centroids, swarm.streams, strict=True):
            # Centring can round two distinct rows into one; then a spot is used twice.
            centroids[:] = points[stream.choice(len(points), k, replace=len(points) < k)]

    def relocate(self, swarm: Swarm) -> None:
        """Each ant tries its least useful centroids on far objects where the trail is strong."""
        scents = swarm.trail.sum(axis=1)[self.terrain.rows] + swarm.start_left
        scents = (scents / scents.max() if scents.any() else scents + 1) ** swarm.params.alpha
        self._forage(
            swarm, self.loops.relocate, _tries(swarm), 1 + SITES, scents, swarm.params.beta
        )

    def align(self, swarm: Swarm) -> None:
        """The leader takes h*'s numbering, and the others take the leader's."""
        leader = swarm.leader()
        renumbered = np.zeros(len(swarm.w), np.bool_)

        def follow(ant: int, reference: Floats) -> None:
            numbers = self.loops.nearest_pairs(swarm.centroids[ant], reference)
            renumbered[ant] = baco.renumber(swarm, ant, numbers)

        follow(leader, swarm.best_centroids)
        swarm.for_each_ant(
            lambda ant: None if ant == leader else follow(ant, swarm.centroids[leader])
        )
        swarm.moves = int(renumbered.sum())

    def combine(self, swarm: Swarm) -> None:
        """Each ant tries other ants' centroids, in one neighbourhood at a time."""
        self._forage(swarm, self.loops.combine, _tries(swarm), 3, swarm.centroids.copy())

    def evaporate(self, swarm: Swarm) -> None:
        """Γ ← (1 − ρ)Γ + ρΓaux, where an ant drops most on the objects next to its centroids."""
        baco.fade(swarm)
        swarm.loops.deposit(swarm.trail, swarm.labels, swarm.visibility, swarm.params.rho)

    def review(self, swarm: Swarm) -> None:
        """A line that has stopped improving ends. The next begins, unless enough of them agree."""
        assert swarm.lines
        lines, leader = swarm.lines, swarm.leader()
        w = float(swarm.w[leader])
        has_improved = w < lines.w * (1 - AGREEMENT)
        swarm.lines = lines._replace(stagnation=0 if has_improved else lines.stagnation + 1, w=w)
        if swarm.lines.stagnation <= swarm.params.patience:
            return
        if lines.is_final:
            swarm.settled = True
            return
        ended = (*lines.ended, w)
        self.winners.append((swarm.centroids[leader].copy(), swarm.labels[leader].copy(), w))
        if agreeing(ended, swarm.best_w) >= ENOUGH_AGREEING:
            swarm.lines, swarm.settled = swarm.lines._replace(ended=ended), True
        else:
            self._begin_line(swarm, Lines(ended, is_final=len(ended) == MOST_LINES))

    def _begin_line(self, swarm: Swarm, lines: Lines) -> None:
        swarm.lines = lines
        swarm.trail[:], swarm.start_left = 0, swarm.params.initial_pheromone
        self.scatter(swarm)
        swarm.labels[:] = -1
        if lines.is_final:
            winners = sorted(self.winners, key=lambda winner: winner[2])[: len(swarm.w)]
            for ant, (centroids, labels, _) in enumerate(winners):
                swarm.centroids[ant], swarm.labels[ant] = centroids, labels
        self._forage(swarm, self.loops.combine, 0, 3, swarm.centroids.copy())

    def _forage(
        self,
        swarm: Swarm,
        loop: Callable[..., tuple[float, int]],
        tries: int,
        draws: int,
        *more: Floats | float,
    ) -> None:
        others, kept = swarm.w.copy(), np.zeros(len(swarm.w), np.intp)

        def work(ant: int) -> None:
            own = swarm.centroids[ant], swarm.labels[ant], swarm.visibility[ant]
            drawn = swarm.streams[ant].random((tries, draws))
            swarm.w[ant], kept[ant] = loop(self.terrain, *own, others, drawn, *more)

        swarm.for_each_ant(work)
        swarm.moves = int(kept.sum())
        swarm.update_best()


def _tries(swarm: Swarm) -> int:
    k = swarm.params.k
    return 0 if k == 1 else min(max(k // 2, FEWEST_TRIES), MOST_TRIES)


def _prepare(swarm: Swarm) -> None:
    swarm.memory, swarm.lines = Search(swarm), Lines()


def _of_the_search(method: Callable[[Search, Swarm], None]) -> Action:
    return lambda swarm: method(swarm.memory, swarm)


def _paid(now: Snapshot) -> str:
    return f"{now.moves:,} of the tries paid" if now.moves else "no try paid"


def _tell_relocate(now: Snapshot, params: Params) -> str:
    where = " and the trail strong" if params.alpha and now.trail.any() else ""
    return f"Each ant tried spare centroids where the fit was poor{where}: {_paid(now)}."


def _tell_combine(now: Snapshot, params: Params) -> str:
    return f"Each ant tried other ants' centroids, a neighbourhood at a time: {_paid(now)}."


def _tell_evaporate(now: Snapshot, params: Params) -> str:
    return f"{params.rho:.0%} of the trail evaporated, and each ant marked its centroids."


def _tell_review(now: Snapshot, params: Params) -> str:
    assert now.lines
    lines, ended = now.lines, len(now.lines.ended)
    if lines.w == np.inf:
        after = "The winners of all lines now meet" if lines.is_final else "The ants start afresh"
        return f"Line {ended} of the search ended at W = {rounded(lines.ended[-1], 5)}. {after}."
    if lines.stagnation > params.patience:
        return "The last line has ended." if lines.is_final else "Enough lines ended at the same W."
    line = "The last line" if lines.is_final else f"Line {ended + 1}"
    if lines.stagnation:
        return f"{line} of the search has not gained for {counted(lines.stagnation, 'iteration')}."
    return f"{line} of the search is still gaining, so it goes on."


def _cost(n: int, p: int, params: Params) -> Cost:
    iterations = ENOUGH_AGREEING * (params.patience + 5)
    return cost_with_kmeans(n, p, params)._replace(iterations=iterations)


def _phase(method: Callable[[Search, Swarm], None], narration: Narration, **traits: Any) -> Phase:
    name = method.__name__
    return Phase(name, name.capitalize(), _of_the_search(method), narration, **traits)


_ALIGNED = "The ants gave the same number to clusters in the same place."

THOROUGH_SEARCH = Algorithm(
    THOROUGH,
    "Thorough BACOK+",
    "slower, surer",
    replace(baco.START, action=_of_the_search(Search.scatter)),
    (
        _phase(Search.relocate, _tell_relocate),
        _phase(Search.align, _ALIGNED, renumbers=True),
        _phase(Search.combine, _tell_combine),
        _phase(Search.evaporate, _tell_evaporate, changes_trail=True),
        _phase(Search.review, _tell_review, changes_trail=True),
    ),
    settings=("alpha", "beta", "rho", "ants", "initial_pheromone"),
    defaults={"alpha": 1.0, "beta": 2.0, "ants": 16, "patience": 3, "initial_pheromone": 1.0},
    meanings={
        "alpha": "Draws centroids to marked sites. In our tests that did not help beyond chance.",
        "beta": "How much a moved centroid prefers far points.",
        "patience": "Iterations without improvement that a line of search outlasts.",
    },
    unused_because={"q": "BACOK+ drops a fixed amount", "align": "a thorough search always aligns"},
    unlike_the_paper="our thorough search",
    prepare=_prepare,
    cost=_cost,
    thorough_form_of="bacok+",
)
