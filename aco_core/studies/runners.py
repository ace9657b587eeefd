"""Running a study to its end: in this process, on local cores, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice

from aco_core.errors import InputError
from aco_core.studies.cluster import cluster_at
from aco_core.studies.study import Batch, Slot, Study
from aco_core.studies.trials import Outcome, run_trials
from aco_core.studies.workers import Workers, core_count, local_workers

ATTEMPTS = 3
"""A batch that costs this many workers their lives is the cause, not the victim."""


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
    if scheduler or (count := workers or core_count()) > 1:
        with cluster_at(scheduler) if scheduler else local_workers(count) as team:
            yield from _spread(study, team)
        return
    while True:
        for batch in study.batches():
            study.record(batch.slots, run_trials(*batch.task()))
            yield batch.slots
        if not study.next_round():
            return


def _spread(study: Study, workers: Workers) -> Iterator[list[Slot]]:
    batches = study.batches()
    running: dict[Future[list[Outcome]], tuple[Batch, int]] = {}
    try:
        while True:
            # Two batches each, so that no worker idles while its result travels.
            for batch in islice(batches, max(2 * workers.capacity() - len(running), 0)):
                running[workers.submit(batch)] = batch, 1
            if not running:
                if not study.next_round():
                    return
                batches = study.batches()
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                batch, attempt = running.pop(future)
                if isinstance(future.exception(), workers.death) and attempt < ATTEMPTS:
                    running[workers.submit(batch)] = batch, attempt + 1
                    continue
                study.record(batch.slots, future.result())
                yield batch.slots
    except InputError:
        raise
    except Exception as error:  # another machine can send any kind
        raise InputError(
            f"The workers failed or were lost ({type(error).__name__}: {error!s:.120}). "
            "Check that they run, have this aco-cluster and enough memory, then run this again."
        ) from error
