"""A study as jobs for the shared pool."""

from __future__ import annotations

import threading
import time
from collections.abc import Generator, Iterator
from concurrent.futures import Executor, Future, wait

from aco_core.engine.colony import warm_up
from aco_core.studies.experiment import Experiment
from aco_core.studies.study import Batch, Study
from aco_core.studies.trials import Outcome, run_trials, trial_steps
from aco_core.studies.workers import process_pool
from aco_core.work.compilation import Kernels, until_compiled
from aco_core.work.job import Job
from aco_core.work.pool import TURN_SECONDS, free_cores

SMALL_RUN = 100_000
"""Up to this n × K × M a run is short and mostly Python, which would hold the server's GIL."""
HELPER_SECONDS = 1
"""A helper cannot be called back, so it leaves what takes longer to the pool, which can stop."""
IDLE_SECONDS = 60
NICENESS = 15
"""A sweep can wait a moment; someone who has just moved a slider should not."""


class _Processes:
    """Helper processes, used only once they have started, so that no first map waits for them."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._executor: Executor | None = None
        self._starting: list[Future[None]] = []
        self._last_use = -float("inf")

    def if_ready(self, count: int) -> Executor | None:
        with self._lock:
            executor = self._executor = self._executor or process_pool(
                count, IDLE_SECONDS, NICENESS
            )
            if time.monotonic() - self._last_use > IDLE_SECONDS / 2:
                self._starting = [executor.submit(warm_up) for _ in range(count)]
            self._last_use = time.monotonic()
            return executor if all(future.done() for future in self._starting) else None

    def replace(self) -> None:
        with self._lock:
            self._executor, self._last_use = None, -float("inf")


_processes = _Processes()


class _Queue:
    """A study's batches, round after round."""

    def __init__(self, study: Study) -> None:
        self._study, self._batches = study, study.batches()
        self._lock = threading.Lock()
        self.is_open = True

    def take(self) -> Batch | None:
        """None also while the last batches of a round are out."""
        study = self._study
        with self._lock:
            if (batch := next(self._batches, None)) is None and study.completed == study.total:
                self.is_open = self.is_open and study.next_round()
                self._batches = study.batches()
            return batch


class StudyJobs:
    """`width` jobs that draw on one queue of batches. Make new ones after extending the study."""

    def __init__(self, study: Study, width: int) -> None:
        queue = _Queue(study)
        self.study = study
        self.jobs = [Job(_work(study, queue, width)) for _ in range(width)]
        if isinstance(study, Experiment) and study.lacks_reference:
            self.jobs.insert(0, Job(_search(study)))
        self._completed_before = study.completed
        self._first_result: tuple[float, int] | None = None

    @property
    def done(self) -> bool:
        return all(job.done for job in self.jobs)

    @property
    def error(self) -> str | None:
        return next((job.error for job in self.jobs if job.error), None)

    def seconds_left(self) -> float | None:
        """From the pace since the first result, as what comes before is mostly waiting."""
        now, completed = time.monotonic(), self.study.completed
        if self._first_result is None and completed > self._completed_before:
            self._first_result = now, completed
        if self._first_result is None or completed <= self._first_result[1]:
            return None
        then, earlier = self._first_result
        return (now - then) * (self.study.planned - completed) / (completed - earlier)


def _search(study: Study) -> Iterator[None]:
    yield from until_compiled(Kernels(thorough=True))
    yield from study.searching(free_cores)


def _work(study: Study, queue: _Queue, width: int) -> Iterator[None]:
    try:
        if isinstance(study, Experiment):
            yield from until_compiled()
            study.check_engine()
        while queue.is_open:
            if batch := queue.take():
                for kernels in {Kernels.of(batch.data, trial.params) for trial in batch.trials}:
                    yield from until_compiled(kernels)
                study.record(batch.slots, (yield from _outcomes(batch, width)))
            else:
                time.sleep(TURN_SECONDS)
            yield
    finally:
        queue.is_open = False  # after a failure, the others would wait for its batch for ever


def _outcomes(batch: Batch, width: int) -> Generator[None, None, list[Outcome]]:
    points, truth = batch.data.points, batch.truth
    outcomes: list[Outcome] = []
    if all(len(points) * t.params.k * t.params.ants <= SMALL_RUN for t in batch.trials):
        try:
            if executor := _processes.if_ready(width):
                future = executor.submit(run_trials, *batch.task(), HELPER_SECONDS)
                while not wait([future], TURN_SECONDS).done:
                    yield  # others get the pool's thread meanwhile
                outcomes = future.result()
        except (RuntimeError, OSError):
            _processes.replace()  # one died or cannot start: compute this batch here instead
    for trial in batch.trials[len(outcomes) :]:
        outcomes.append((yield from trial_steps(points, truth, trial, batch.data.weights)))
    return outcomes
