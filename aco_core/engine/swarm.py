"""The working state that the phases of an algorithm act on."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType
from typing import Any, TypeVar

import numpy as np

from aco_core import pausing
from aco_core.arrays import Floats
from aco_core.engine.lines import Lines
from aco_core.engine.params import Params
from aco_core.engine.partition import barycentre
from aco_core.engine.plain import LEAST_GAIN
from aco_core.engine.settings import THOROUGH

_Part = TypeVar("_Part")
BATCH_OBJECTS = 4000
"""Ants share one kernel call until it covers this many objects: calls are not free."""
WORTH_THREADS = 20_000
"""Below this n × K, handing ants to threads costs more than it saves."""


class Swarm:
    """The ants, the best ant h* and the pheromone, on centred data. Changed in place.

    Γ is kept as `trail + start_left`: the deposits, and what remains of the start value. Their
    sum alone would round the deposits away on data with large units.
    """

    def __init__(
        self,
        points: Floats,
        params: Params,
        seed: int,
        threads: int | None,
        loops: ModuleType,
        masses: Floats | None = None,
    ) -> None:
        n, p = points.shape
        ants = params.ants if params.description.has_ants else 1
        self.params, self.loops, self.seed = params, loops, seed
        self.iteration = 1
        """The one that the next phase belongs to."""
        self.masses = masses
        """The objects' weights, above zero and with a mean of 1; None if all are equal."""
        self.centre = barycentre(points, masses)
        self.points = points - self.centre
        weighted = self.points if masses is None else self.points * masses[:, None]
        self.inertia = float(np.einsum("ij,ij->", weighted, self.points)) / n
        self.streams = np.random.default_rng(seed).spawn(ants)

        self.centroids = np.zeros((ants, params.k, p))
        self.labels = np.full((ants, n), -1, np.int32)
        self.visibility = np.zeros((ants, n))
        self.w = np.full(ants, np.inf)

        self.trail = np.zeros((n, n if params.description.has_pair_trail else params.k))
        self.weights = np.empty_like(self.trail)
        self.start_left = params.initial_pheromone * params.description.has_ants

        self.best_ant = 0
        self.best_w = np.inf
        self.best_labels = self.labels[0].copy()
        self.best_centroids = self.centroids[0].copy()
        self.memory: Any = None
        """Whatever else the algorithm keeps between its phases."""
        self.lines: Lines | None = None
        """Of a thorough search."""
        self.is_aligned = False
        """Whether the ants have taken h*'s numbering since they last moved."""
        self.settled = False
        """Set once more iterations cannot help."""
        self.moves = 0
        """How many objects or centroids the last phase moved, where it counts them."""

        is_thorough = params.effort == THOROUGH
        if threads is None:
            work = n * params.k * (10 if is_thorough else 1)
            threads = (os.cpu_count() or 1) if work >= WORTH_THREADS else 1
        # The NumPy form is vectorised across ants, so it wants them all at once.
        self._batch = ants if loops.__name__.endswith("plain") else max(1, BATCH_OBJECTS // n)
        self._batch = 1 if is_thorough else self._batch
        self._pool: ThreadPoolExecutor | None = None
        self.use_threads(threads)

    def use_threads(self, threads: int) -> None:
        most = -(-len(self.w) // self._batch)
        self._threads = min(threads, most)
        if self._pool is None and self._threads > 1:
            self._pool = ThreadPoolExecutor(most - 1, "ant")  # it starts threads only as needed

    def for_all_ants(self, work: Callable[[slice], None], together: int = 1) -> None:
        """Call `work` on batches of ants: of `together` or more, if that leaves no thread idle."""
        ants = len(self.w)
        turns = -(-ants // (together * self._threads)) * self._threads
        size = max(self._batch, -(-ants // turns))
        self._share_out(work, [slice(first, first + size) for first in range(0, ants, size)])

    def for_each_ant(self, work: Callable[[int], None], ants: Iterable[int] | None = None) -> None:
        self._share_out(work, range(len(self.w)) if ants is None else ants)

    def for_all_rows(self, work: Callable[[slice], None]) -> None:
        """Call `work` on blocks of objects, one for each thread."""
        size = -(-len(self.points) // self._threads)
        self._share_out(work, [slice(at, at + size) for at in range(0, len(self.points), size)])

    def _share_out(self, work: Callable[[_Part], None], parts: Iterable[_Part]) -> None:
        """The calling thread works too, and each thread takes the next part when it is free."""
        waiting, turn = deque(parts), pausing.present_turn()

        def drain() -> None:
            while True:
                try:
                    part = waiting.popleft()
                except IndexError:
                    return
                work(part)
                if turn.is_over():
                    return

        while waiting:
            pausing.give_way()
            pool, others = self._pool, range(self._threads - 1)
            helpers = [pool.submit(drain) for _ in others] if pool else []
            drain()
            for helper in helpers:
                helper.result()

    def leader(self) -> int:
        """The ant with the lowest W; among equals the first, whatever rounding says."""
        return int((self.w <= self.w.min() * (1 + LEAST_GAIN)).argmax())

    def update_best(self) -> None:
        """Let the leading ant become h* if it beats h* by more than rounding noise."""
        ant, self.is_aligned = self.leader(), False
        if self.w[ant] < self.best_w * (1 - LEAST_GAIN):
            self.crown(ant)

    def crown(self, ant: int) -> None:
        self.best_ant, self.best_w = ant, float(self.w[ant])
        self.best_labels = self.labels[ant].copy()
        self.best_centroids = self.centroids[ant].copy()
        # W = 0 up to rounding: nothing is better, and Q/W is undefined.
        self.settled = self.settled or self.best_w <= 1e-28 * self.inertia
