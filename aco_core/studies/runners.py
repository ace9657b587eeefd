"""Running a study to its end: in this process, on local cores, or on a Dask cluster."""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from aco_core.arrays import Floats
from aco_core.data.dataset import Dataset
from aco_core.errors import InputError
from aco_core.studies.study import Batch, Slot, Study
from aco_core.studies.trials import Outcome, run_trials

CONNECT_SECONDS = 5
WORKER_WAIT_SECONDS = 30
IDLE_SECONDS = 30
"""Idle processes exit after this, also those left behind when their parent is killed."""


class Workers(NamedTuple):
    executor: Executor
    capacity: Callable[[], int]
    """Returns how many batches can run at once; a cluster may grow meanwhile."""
    share: Callable[[Dataset], Any]
    """Turns a set's points into what each task carries in their place."""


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


def search_now(study: Study, threads: int | None) -> None:
    count = min(threads or core_count(), core_count())
    for _ in study.searching(lambda: count):
        pass


def run_study(
    study: Study, workers: int | None = None, scheduler: str | None = None
) -> Iterator[list[Slot]]:
    """Compute the missing runs, yielding each batch's slots once they are recorded."""
    search_now(study, workers)
    if study.completed == study.total and not study.next_round():
        return
    if scheduler:
        with _cluster(scheduler) as cluster:
            yield from _spread(study, cluster)
    elif (count := workers or core_count()) > 1:
        processes = process_pool(count)
        try:
            yield from _spread(study, Workers(processes, lambda: count, lambda data: data.points))
        finally:  # they hold nothing of value, and would take a second to exit by themselves
            processes.shutdown(kill_workers=True)
    else:
        while True:
            for batch in study.batches():
                study.record(batch.slots, run_trials(*batch.task()))
                yield batch.slots
            if not study.next_round():
                return


def _spread(study: Study, workers: Workers) -> Iterator[list[Slot]]:
    batches = study.batches()
    running: dict[Future[list[Outcome]], Batch] = {}
    share = cache(workers.share)
    try:
        while True:
            # Two batches each, so that no worker idles while its result travels.
            for batch in islice(batches, max(2 * workers.capacity() - len(running), 0)):
                task = batch.task(share(batch.data))
                running[workers.executor.submit(run_trials, *task)] = batch
            if not running:
                if not study.next_round():
                    return
                batches = study.batches()
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                slots = running.pop(future).slots
                study.record(slots, future.result())
                yield slots
    except (CancelledError, RuntimeError, OSError, ImportError) as error:
        raise InputError(
            f"The workers failed or were lost ({type(error).__name__}: {error!s:.120}). "
            "Check that they run and have aco-cluster installed, then run this again."
        ) from error


def _as_given(points: Floats) -> Floats:
    return points


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]".') from error

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # we report failures in one line
    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or leave --scheduler out to use this machine's cores."
        ) from error

    def count() -> int:
        if client.status != "running":
            raise OSError(f"the scheduler at {address} is gone")
        if not client.nthreads():
            try:
                client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
            except TimeoutError as error:
                raise OSError("the scheduler has no workers") from error
        return max(sum(client.nthreads().values()), 1)

    with client:
        # As a task's result, unlike scattered data, the points outlive the worker that held them.
        yield Workers(
            client.get_executor(pure=False), count, lambda d: client.submit(_as_given, d.points)
        )
