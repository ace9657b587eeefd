"""What runs a study's batches, and the processes of this machine as that."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from aco_core.studies.trials import Outcome, run_trials
from aco_core.studies.worker_start import prepare_worker

if TYPE_CHECKING:
    from aco_core.studies.study import Batch

IDLE_SECONDS = 30
"""Idle processes exit after this, also those left behind when their parent is killed."""
_started_early: list[Any] = []


class Workers(NamedTuple):
    submit: Callable[[Batch], Future[list[Outcome]]]
    capacity: Callable[[], int]
    """Returns how many batches can run at once; a cluster may grow meanwhile."""
    death: type[Exception]
    """What a batch ends with if its worker was killed."""


def process_pool(workers: int, idle_seconds: int = IDLE_SECONDS, niceness: int = 0) -> Any:
    """Processes rather than threads, because a small run spends half its time in Python."""
    import loky

    return loky.ProcessPoolExecutor(
        workers,
        timeout=idle_seconds,
        env=dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
        initializer=prepare_worker,
        initargs=(niceness,),
    )


def core_count() -> int:
    import loky

    return int(loky.cpu_count())


@contextmanager
def head_start() -> Iterator[None]:
    """Start a worker for `local_workers` on the core that would idle while a command loads."""
    if core_count() > 1:
        _started_early.append(process_pool(1))
        _started_early[-1].submit(int)  # its process starts with the first task
    try:
        yield
    finally:
        while _started_early:
            _started_early.pop().shutdown(kill_workers=True)


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    """A pool for each process, as one death would break a shared pool for all."""
    pools = [_started_early.pop() if _started_early else process_pool(1) for _ in range(count)]
    loads: list[list[Future[list[Outcome]]]] = [[] for _ in pools]

    def submit(batch: Batch) -> Future[list[Outcome]]:
        loads[:] = [[future for future in load if not future.done()] for load in loads]
        at = min(range(count), key=lambda at: len(loads[at]))
        try:
            loads[at].append(pools[at].submit(run_trials, *batch.task()))
        except BrokenExecutor:
            pools[at] = process_pool(1)
            loads[at].append(pools[at].submit(run_trials, *batch.task()))
        return loads[at][-1]

    try:
        yield Workers(submit, lambda: count, BrokenExecutor)
    finally:  # they hold nothing of value, and would take a second to exit by themselves
        for pool in pools:
            pool.shutdown(kill_workers=True)
