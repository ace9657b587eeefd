"""A bounded pool of threads that takes turns between owners."""

from __future__ import annotations

import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator

from aco_core.errors import InputError

TURN_SECONDS = 0.02
_in_turn: set[Job] = set()


def free_cores() -> int:
    """For a job in its turn: its own core, and those that no other job is using."""
    return max((os.cpu_count() or 1) - len(_in_turn) + 1, 1)


class Job:
    """Work as an iterator: it can be set aside, or dropped for good, between any two items."""

    def __init__(self, steps: Iterator[object]) -> None:
        self._steps = steps
        self.busy = False
        self.done = False
        self.error: str | None = None

    def take_turn(self) -> None:
        until = time.monotonic() + TURN_SECONDS
        _in_turn.add(self)
        try:
            for _ in self._steps:
                if time.monotonic() > until:
                    return
        except InputError as error:
            self.error = str(error)
        except MemoryError:
            self.error = "The machine ran out of memory. Use fewer rows, clusters or ants."
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed")
            self.error = f"The computation failed ({type(error).__name__}); see the server's log."
        finally:
            _in_turn.discard(self)
        self.done = True


class Pool:
    """Runs the jobs that owners want now. A job that nobody wants gets no further turn."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._wanted: dict[str, dict[str, list[Job]]] = {}
        self._last_turn: dict[str, float] = {}
        self._away: set[str] = set()
        self._changed = threading.Condition()
        for _ in range(size):
            threading.Thread(target=self._work, name="aco-pool", daemon=True).start()

    def want(self, owner: str, purpose: str, jobs: Iterable[Job]) -> None:
        """Replace the owner's jobs for this purpose. Several owners may want the same job."""
        with self._changed:
            self._wanted.setdefault(owner, {})[purpose] = list(jobs)
            self._changed.notify_all()

    def finish(self, owner: str, purpose: str, steps: Iterator[None]) -> None:
        """Wait for one job, which takes its turns like any other."""
        job = Job(steps)
        self.want(owner, purpose, [job])
        while not job.done and job in self._wanted.get(owner, {}).get(purpose, []):
            time.sleep(TURN_SECONDS)
        if job.error or not job.done:
            raise InputError(job.error or "The work was cancelled.")

    def set_away(self, owner: str, away: bool) -> None:
        """An owner who is away gets no turns, but keeps their place."""
        with self._changed:
            (self._away.add if away else self._away.discard)(owner)
            self._changed.notify_all()

    def forget(self, owner: str) -> None:
        with self._changed:
            self._wanted.pop(owner, None)
            self._last_turn.pop(owner, None)
            self._away.discard(owner)

    def _claim(self) -> Job | None:
        """A job of the owner who has waited longest; each owner's purposes take turns too."""
        present = self._wanted.keys() - self._away
        for owner in sorted(present, key=lambda owner: self._last_turn.get(owner, 0.0)):
            purposes = self._wanted[owner]
            for purpose, jobs in purposes.items():
                if job := next((job for job in jobs if not (job.busy or job.done)), None):
                    job.busy = True
                    self._last_turn[owner] = time.monotonic()
                    purposes[purpose] = purposes.pop(purpose)
                    return job
        return None

    def _work(self) -> None:
        while True:
            self._take_one_turn()

    def _take_one_turn(self) -> None:
        with self._changed:
            while (job := self._claim()) is None:
                self._changed.wait()
        job.take_turn()
        with self._changed:
            job.busy = False
            self._changed.notify()
