"""The classical ant system for the travelling salesman problem (the paper's Algorithm 1)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from aco_core.arrays import Floats, Indices, frozen
from aco_core.engine.partition import squared_distances


@dataclass(frozen=True, eq=False)
class Trails:
    iteration: int
    pheromone: Floats
    """τ on the edge between each two cities."""
    routes: Indices
    """This iteration's round trips, one for each ant."""
    lengths: Floats
    best_route: Indices
    best_length: float


class AntSystem:
    """Ants walk round trips through distinct cities; short trips leave more pheromone.

    With `local_update`, an ant also adds Q/d to each road as it walks it, which the ants after it
    smell at once. The colony is `done` once the share `stagnation` of its ants make equally long
    trips.

    >>> AntSystem(np.array([[0.0, 0], [0, 1], [1, 1], [1, 0]])).step().best_length
    4.0
    """

    def __init__(
        self,
        cities: Floats,
        seed: int = 0,
        *,
        ants: int = 15,
        alpha: float = 1.0,
        beta: float = 2.0,
        rho: float = 0.3,
        q: float = 1.0,
        local_update: bool = False,
        stagnation: float = 0.8,
    ) -> None:
        self.local_update, self.stagnation = local_update, stagnation
        self.ants, self.alpha, self.beta, self.rho, self.q = ants, alpha, beta, rho, q
        self._distances = np.sqrt(squared_distances(cities, cities)) + np.eye(len(cities))
        self._random = np.random.default_rng(seed)
        # As much as one iteration of aimless ants would leave, so that the first trips count.
        start = q * ants / self._distances.sum()
        pheromone = frozen(np.full_like(self._distances, start))
        nowhere = np.empty((0, len(cities)), np.intp)
        self.trails = Trails(0, pheromone, nowhere, np.empty(0), nowhere.ravel(), np.inf)

    @property
    def agreeing(self) -> int:
        """The most ants whose last trips were equally long."""
        lengths = self.trails.lengths
        return int(np.isclose(lengths[:, None], lengths, 1e-9, 0).sum(axis=1).max(initial=0))

    @property
    def done(self) -> bool:
        return self.agreeing >= max(self.stagnation * self.ants, 2)

    def run(self, most_iterations: int) -> list[Trails]:
        """All states, from the present one to the last."""
        history = [self.trails]
        while not self.done and self.trails.iteration < most_iterations:
            history.append(self.step())
        return history

    def step(self) -> Trails:
        """One iteration: every ant makes a round trip, then the pheromone is updated."""
        before = self.trails
        pheromone = before.pheromone.copy()
        routes = self._round_trips(pheromone)
        following = np.roll(routes, -1, axis=1)
        lengths = self._distances[routes, following].sum(axis=1)
        dropped = np.zeros_like(pheromone)
        np.add.at(dropped, (routes, following), (self.q / lengths)[:, None])
        pheromone = (1 - self.rho) * pheromone + self.rho * (dropped + dropped.T)
        improved = lengths.min() < before.best_length
        self.trails = Trails(
            iteration=before.iteration + 1,
            pheromone=frozen(pheromone),
            routes=frozen(routes),
            lengths=frozen(lengths),
            best_route=frozen(routes[lengths.argmin()]) if improved else before.best_route,
            best_length=min(float(lengths.min()), before.best_length),
        )
        return self.trails

    def _round_trips(self, pheromone: Floats) -> Indices:
        """City by city, and within that ant by ant."""
        cities = len(pheromone)
        routes = np.empty((self.ants, cities), np.intp)
        routes[:, 0] = self._random.integers(cities, size=self.ants)
        visibility, tabu = (1 / self._distances) ** self.beta, np.zeros(routes.shape, bool)
        # Without the local update no ant affects another, so all can move at once.
        turns = np.arange(self.ants).reshape((-1, 1) if self.local_update else (1, -1))
        for step in range(1, cities):
            spins = self._random.random((self.ants, 1))
            for ants in turns:
                here = routes[ants, step - 1]
                tabu[ants, here] = True
                attraction = pheromone[here] ** self.alpha * visibility[here]
                weights = np.where(tabu[ants], 0, attraction + np.finfo(float).tiny)
                wheel = (weights / weights.max(axis=1, keepdims=True)).cumsum(axis=1)
                routes[ants, step] = (wheel <= spins[ants] * wheel[:, -1:]).sum(axis=1)
                self._mark(pheromone, here, routes[ants, step])
        self._mark(pheromone, routes[:, -1], routes[:, 0])
        return routes

    def _mark(self, pheromone: Floats, here: Indices, there: Indices) -> None:
        """The local update: τ ← τ + Q/d."""
        for road in ((here, there), (there, here)) if self.local_update else ():
            np.add.at(pheromone, road, self.q / self._distances[road])
