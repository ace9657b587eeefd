"""What runs a study's batches, and the processes of this machine as that."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from typing import Any, NamedTuple

from aco_core.studies.study import Batch
from aco_core.studies.trials import Outcome, run_trials

IDLE_SECONDS = 30
"""Idle processes exit after this, also those left behind when their parent is killed."""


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
        initializer=getattr(os, "nice", None),
        initargs=(niceness,),
    )


def core_count() -> int:
    import loky

    return int(loky.cpu_count())


@contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    """A pool for each process, as one death would break a shared pool for all."""
    pools = [process_pool(1) for _ in range(count)]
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
