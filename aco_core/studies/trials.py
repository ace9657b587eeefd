"""One run of a study, reduced to a few numbers. This is all that a worker process executes."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Generator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.changes import Change
from aco_core.engine.colony import Colony, warm_up
from aco_core.engine.params import Params
from aco_core.engine.starts import Centroids
from aco_core.studies.scores import centroid_index

MOST_ROUNDS = 300
"""Of scikit-learn's K-means, as by its default."""
Curve = tuple[tuple[int, float], ...]
"""The tours so far and the lowest W, each time that W fell."""


class Budget(NamedTuple):
    """A trial starts again and again until this is spent, and keeps its best W."""

    tours: float = math.inf
    seconds: float = math.inf


class Trial(NamedTuple):
    params: Params
    seed: int
    restarts: int = 0
    """Above zero, run scikit-learn's k-means++ this many times instead of a colony."""
    changes: tuple[Change, ...] = ()
    init: Centroids | None = None
    budget: Budget | None = None
    keeps_curve: bool = False


class Outcome(NamedTuple):
    w: float
    iterations: float
    seconds: float
    centroid_index: float
    tours: float = math.nan
    starts: int = 1
    curve: Curve = ()


def tours_an_iteration(params: Params) -> int:
    """A tour is one searcher's pass over all objects. A local search after it is not counted."""
    return params.ants if params.description.has_ants else 1


class _Found(NamedTuple):
    w: float
    iterations: int
    centroids: Floats


class _Spent:
    """The effort of a trial so far."""

    def __init__(self, trial: Trial) -> None:
        self.tours, self.seconds, self.curve = 0, 0.0, list[tuple[int, float]]()
        self.budget, self._step = trial.budget or Budget(), tours_an_iteration(trial.params)

    def add(self, iterations: int, w: float) -> None:
        self.tours += iterations * self._step
        if not self.curve or w < self.curve[-1][1]:
            self.curve.append((self.tours, w))

    @property
    def is_used_up(self) -> bool:
        return self.tours + self._step > self.budget.tours or self.seconds >= self.budget.seconds


@cache
def _rehearse(method: str, align: bool, weighted: bool) -> None:
    """Load what this algorithm needs, and no more, before any run of it is timed."""
    warm_up([method], align, weighted)


def trial_steps(
    points: Floats, truth: Floats | None, trial: Trial, weights: Floats | None = None
) -> Generator[None, None, Outcome]:
    """Run a trial on one thread, pausing after each phase. Pauses do not count as its time."""
    spent, best = _Spent(trial), None
    stream = np.random.RandomState(trial.seed) if trial.restarts else None
    for starts in itertools.count(1):
        if stream:
            found = _kmeans_plus_plus(points, trial.params.k, stream, weights, spent)
            yield
        else:
            found = yield from _colony(points, trial, _seed_of(trial, starts), weights, spent)
        best = found if best is None or found.w < best.w else best
        if spent.is_used_up if trial.budget else starts >= trial.restarts:
            break
    assert best
    index = math.nan if truth is None else centroid_index(best.centroids, truth)
    curve = tuple(spent.curve) if trial.keeps_curve else ()
    return Outcome(best.w, best.iterations, spent.seconds, index, spent.tours, starts, curve)


def _seed_of(trial: Trial, start: int) -> int:
    """Later starts must not be another trial's first."""
    if start == 1:
        return trial.seed
    return int(np.random.SeedSequence([trial.seed, start]).generate_state(1)[0])


def run_trials(
    points: Floats,
    truth: Floats | None,
    trials: list[Trial],
    weights: Floats | None = None,
    seconds: float = math.inf,
) -> list[Outcome]:
    """The outcomes of the first trials, as many as end within `seconds`."""
    outcomes: list[Outcome] = []

    def all_steps() -> Generator[None, None, None]:
        for trial in trials:
            outcomes.append((yield from trial_steps(points, truth, trial, weights)))

    deadline = None
    for _ in all_steps():
        deadline = deadline or time.monotonic() + seconds  # from when the kernels are loaded
        if time.monotonic() > deadline:
            break
    return outcomes


def _colony(
    points: Floats, trial: Trial, seed: int, weights: Floats | None, spent: _Spent
) -> Generator[None, None, _Found]:
    params = trial.params
    _rehearse(params.built_in_method, params.align, weights is not None)
    began = time.perf_counter()
    colony = Colony(
        points, params, seed, 1, changes=trial.changes, init=trial.init, sample_weight=weights
    )
    while not colony.done:
        colony.advance()
        spent.seconds += time.perf_counter() - began
        yield
        began = time.perf_counter()
        if colony.between_iterations or colony.swarm.settled:
            spent.add(1, colony.swarm.best_w)
            if spent.is_used_up:
                break
    result = colony.result()
    spent.add(0, result.w)
    spent.seconds += time.perf_counter() - began
    return _Found(result.w, result.iterations, result.centroids)


@cache
def _thread_pools() -> Any:
    """Finding them takes longer than a small K-means."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _kmeans_plus_plus(
    points: Floats, k: int, stream: np.random.RandomState, weights: Floats | None, spent: _Spent
) -> _Found:
    """One start at a time, since `n_init` would not tell how many rounds all of them took."""
    from sklearn.cluster import KMeans

    rounds = int(min(MOST_ROUNDS, spent.budget.tours - spent.tours))
    model = KMeans(k, n_init=1, max_iter=rounds, tol=0, random_state=stream)
    with _thread_pools().limit(limits=1):
        began = time.perf_counter()
        model.fit(points, sample_weight=weights)
        spent.seconds += time.perf_counter() - began
    w = model.inertia_ / (len(points) if weights is None else weights.sum())
    spent.add(model.n_iter_, w)
    return _Found(w, model.n_iter_, model.cluster_centers_)
