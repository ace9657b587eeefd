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
    ) -> None:
        self.ants, self.alpha, self.beta, self.rho, self.q = ants, alpha, beta, rho, q
        self._distances = np.sqrt(squared_distances(cities, cities)) + np.eye(len(cities))
        self._random = np.random.default_rng(seed)
        # As much as one iteration of aimless ants would leave, so that the first trips count.
        start = q * ants / self._distances.sum()
        pheromone = frozen(np.full_like(self._distances, start))
        nowhere = np.empty((0, len(cities)), np.intp)
        self.trails = Trails(0, pheromone, nowhere, np.empty(0), nowhere.ravel(), np.inf)

    def step(self) -> Trails:
        """One iteration: every ant makes a round trip, then the pheromone is updated."""
        before = self.trails
        attraction = before.pheromone**self.alpha * (1 / self._distances) ** self.beta
        routes = self._round_trips(attraction)
        following = np.roll(routes, -1, axis=1)
        lengths = self._distances[routes, following].sum(axis=1)
        dropped = np.zeros_like(attraction)
        np.add.at(dropped, (routes, following), (self.q / lengths)[:, None])
        pheromone = (1 - self.rho) * before.pheromone + self.rho * (dropped + dropped.T)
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

    def _round_trips(self, attraction: Floats) -> Indices:
        """All ants side by side."""
        cities, ants = len(attraction), np.arange(self.ants)
        routes = np.empty((self.ants, cities), np.intp)
        routes[:, 0] = self._random.integers(cities, size=self.ants)
        tabu = np.zeros(routes.shape, bool)
        for step in range(1, cities):
            tabu[ants, routes[:, step - 1]] = True
            weights = np.where(tabu, 0, attraction[routes[:, step - 1]] + np.finfo(float).tiny)
            wheel = (weights / weights.max(axis=1, keepdims=True)).cumsum(axis=1)
            landing = self._random.random((self.ants, 1)) * wheel[:, -1:]
            routes[:, step] = (wheel <= landing).sum(axis=1)
        return routes
