"""A visitor's share of the pool that all visitors have in common."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

from aco_core.errors import InputError
from aco_core.limits import STUDY_RUNS
from aco_core.progress import Steps
from aco_core.studies.study import Study
from aco_core.studies.workers import core_count
from aco_core.work.errand import Errand
from aco_core.work.job import Job
from aco_core.work.pool import Pool
from aco_core.work.study_jobs import StudyJobs

MOST_WORKERS = 4
"""Each may have a helper process of about 200 MB."""
AnyStudy = TypeVar("AnyStudy", bound=Study)
_Outcome = TypeVar("_Outcome")

_starting = threading.Lock()
_pools: list[Pool] = []


def _pool() -> Pool:
    with _starting:
        if not _pools:
            _pools.append(Pool(min(core_count(), MOST_WORKERS)))
    return _pools[0]


class Work:
    def __init__(self) -> None:
        self._owner = uuid.uuid4().hex
        self._paused = self._ended = False

    def want(self, purpose: str, jobs: Iterable[Job]) -> None:
        """Replace the jobs for this purpose."""
        _pool().want(self._owner, purpose, jobs)
        if self._ended:  # a script may outlive its visit
            self.end()

    def finish(self, purpose: str, steps: Iterator[None]) -> None:
        if self._ended:
            raise InputError("The visit has ended.")
        _pool().finish(self._owner, purpose, steps)

    def set_paused(self, paused: bool) -> None:
        if paused != self._paused:
            self._paused = paused
            _pool().set_away(self._owner, paused)

    def end(self) -> None:
        self._ended = True
        _pool().forget(self._owner)


class Task(Generic[AnyStudy]):
    """A study that goes on, and is kept, while its visitor uses other pages."""

    def __init__(self) -> None:
        self.id = uuid.uuid4().hex
        self.study: AnyStudy | None = None
        self.jobs: StudyJobs | None = None

    def busy(self) -> bool:
        return self.jobs is not None and not self.jobs.done

    def hold(self, work: Work, study: AnyStudy | None) -> None:
        """Have this study, and compute nothing."""
        work.want(self.id, [])
        self.study, self.jobs = study, None

    def start(self, work: Work, study: AnyStudy) -> None:
        study.most_runs = min(study.most_runs, STUDY_RUNS)
        self.study, self.jobs = study, StudyJobs(study, _pool().size)
        work.want(self.id, self.jobs.jobs)


class LatestErrand(Generic[_Outcome]):
    """An errand that is begun anew only when its subject changes."""

    def __init__(self) -> None:
        self._id = uuid.uuid4().hex
        self._latest: tuple[object, Errand[_Outcome]] | None = None

    def about(
        self, work: Work, subject: object, steps: Callable[[], Steps[_Outcome]]
    ) -> Errand[_Outcome]:
        if self._latest is None or self._latest[0] != subject:
            self._latest = subject, Errand(steps())
        work.want(self._id, [self._latest[1].job])
        return self._latest[1]
