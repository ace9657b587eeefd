"""Long work in a browser's one thread: a step at a time, between two requests of the page."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

from aco_core.errors import InputError
from aco_core.progress import Progress

_Outcome = TypeVar("_Outcome")


class Job(Generic[_Outcome]):
    """It goes on only while a page wants it, so there is nothing to cancel."""

    def __init__(self, steps: Iterator[Any]) -> None:
        self._steps = steps
        self.progress = Progress(0, "Starting…")
        self.is_done = False
        self.outcome: _Outcome | None = None
        self.error: InputError | None = None

    def advance(self) -> None:
        try:
            self.progress = next(self._steps) or self.progress
        except StopIteration as end:
            self.outcome, self.is_done = end.value, True
        except InputError as error:
            self.error, self.is_done = error, True
        except (MemoryError, SystemExit, KeyboardInterrupt) as error:  # a rule can raise these
            self.error = InputError(f"The run ended with {type(error).__name__}.")
            self.error.__cause__, self.is_done = error, True


class LatestJob(Generic[_Outcome]):
    """A job that is begun anew only when its subject changes."""

    def __init__(self) -> None:
        self._latest: tuple[object, Job[_Outcome]] | None = None

    def about(self, subject: object, steps: Callable[[], Iterator[Any]]) -> Job[_Outcome]:
        if self._latest is None or self._latest[0] != subject:
            self._latest = subject, Job(steps())
        return self._latest[1]
