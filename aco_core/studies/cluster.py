"""A Dask cluster as the workers of a study."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from aco_core.arrays import Floats
from aco_core.errors import InputError
from aco_core.studies.identity import engine_version
from aco_core.studies.trials import Outcome, run_trials
from aco_core.studies.workers import Workers

CONNECT_SECONDS = 5
WORKER_WAIT_SECONDS = 30
_SAME = "Install the same aco-cluster on the scheduler and on every worker."


def _as_given(points: Floats) -> Floats:
    return points


def _run_on_this_engine(version: str, *task: Any) -> list[Outcome]:
    """Workers can join at any time, so each batch checks."""
    if version != engine_version():
        raise InputError(f"A worker has engine {engine_version()}, not {version}. {_SAME}")
    return run_trials(*task)


def _check_versions(client: Any) -> None:
    def version_there() -> str:  # nested, so that it travels whole to where the package is missing
        try:
            from aco_core.studies.identity import engine_version as there
        except ImportError:
            return "no aco-cluster, or an older one"
        return f"engine {there()}"

    found = {"The scheduler": client.run_on_scheduler(version_there)}
    found |= {f"The worker at {at}": version for at, version in client.run(version_there).items()}
    for who, version in found.items():
        if version != (own := f"engine {engine_version()}"):
            raise InputError(f"{who} has {version}; this machine has {own}. {_SAME}")


@contextmanager
def cluster_at(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client, KilledWorker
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
        try:
            _check_versions(client)
        except (OSError, TypeError, SystemError) as error:  # as from another version of Python
            raise InputError(
                f"The cluster cannot run our code ({error!s:.120}). {_SAME}"
            ) from error
        executor = client.get_executor(pure=False)
        # As a task's result, unlike scattered data, the points outlive the worker that held them.
        shared = cache(lambda data: client.submit(_as_given, data.points))
        yield Workers(
            lambda batch: executor.submit(
                _run_on_this_engine, engine_version(), *batch.task(shared(batch.data))
            ),
            count,
            KilledWorker,
        )
