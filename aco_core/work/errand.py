"""A job that tells how far it is, and leaves an outcome."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from aco_core.progress import Progress, Steps, listening
from aco_core.work.job import Job

_Outcome = TypeVar("_Outcome")


@dataclass
class _Report(Generic[_Outcome]):
    progress: Progress
    outcome: _Outcome | None = None


class Errand(Generic[_Outcome]):
    def __init__(self, steps: Steps[_Outcome]) -> None:
        self._report: _Report[_Outcome] = _Report(Progress(0, "Waiting for a free core"))
        # The job must not refer to this object, or a dropped one would wait for the collector.
        self.job = Job(_reported(steps, self._report))

    @property
    def progress(self) -> Progress:
        return self._report.progress

    @property
    def outcome(self) -> _Outcome | None:
        return self._report.outcome


def _reported(steps: Steps[_Outcome], report: _Report[_Outcome]) -> Iterator[None]:
    try:
        while True:
            with listening(partial(setattr, report, "progress")):
                report.progress = next(steps)
            yield
    except StopIteration as end:
        report.outcome = end.value
