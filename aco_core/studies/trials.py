"""One run of a study, reduced to a few numbers. This is all that a worker process executes."""

from __future__ import annotations

import math
import time
from collections.abc import Generator
from functools import cache
from typing import NamedTuple

from aco_core.arrays import Floats
from aco_core.engine.changes import Change
from aco_core.engine.colony import Colony, warm_up
from aco_core.engine.params import Params
from aco_core.engine.starts import Centroids
from aco_core.studies.scores import centroid_index


class Trial(NamedTuple):
    params: Params
    seed: int
    restarts: int = 0
    """Above zero, run scikit-learn's k-means++ this many times instead of a colony."""
    changes: tuple[Change, ...] = ()
    init: Centroids | None = None


class Outcome(NamedTuple):
    w: float
    iterations: float
    seconds: float
    centroid_index: float


@cache
def _rehearse(method: str, align: bool, weighted: bool) -> None:
    """Load what this algorithm needs, and no more, before any run of it is timed."""
    warm_up([method], align, weighted)


def trial_steps(
    points: Floats, truth: Floats | None, trial: Trial, weights: Floats | None = None
) -> Generator[None, None, Outcome]:
    """Run a trial on one thread, pausing after each phase. Pauses do not count as its time."""
    if trial.restarts:
        w, iterations, centroids, seconds = _restarted_kmeans(points, trial, weights)
    else:
        _rehearse(trial.params.built_in_method, trial.params.align, weights is not None)
        seconds, began = 0.0, time.perf_counter()
        colony = Colony(
            points,
            trial.params,
            trial.seed,
            threads=1,
            changes=trial.changes,
            init=trial.init,
            sample_weight=weights,
        )
        while not colony.done:
            colony.advance()
            seconds += time.perf_counter() - began
            yield
            began = time.perf_counter()
        result = colony.result()
        w, iterations, centroids = result.w, result.iterations, result.centroids
        seconds += time.perf_counter() - began
    index = math.nan if truth is None else centroid_index(centroids, truth)
    return Outcome(w, iterations, seconds, index)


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


def _restarted_kmeans(
    points: Floats, trial: Trial, weights: Floats | None
) -> tuple[float, int, Floats, float]:
    from sklearn.cluster import KMeans
    from threadpoolctl import threadpool_limits

    model = KMeans(trial.params.k, n_init=trial.restarts, tol=0, random_state=trial.seed)
    with threadpool_limits(1):
        began = time.perf_counter()
        model.fit(points, sample_weight=weights)
        seconds = time.perf_counter() - began
    total = len(points) if weights is None else weights.sum()
    return model.inertia_ / total, model.n_iter_, model.cluster_centers_, seconds
