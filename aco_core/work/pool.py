"""A bounded pool of threads that takes turns between owners, and lets small work go first.

There are two lanes of the same size: one for jobs that have used little time so far, and one, at
a low priority, for the others. So not even a step that never gives way holds small work up.
The large lane stands still while a page is built, and both do while a crowd arrives.
"""

from __future__ import annotations

import contextlib
import math
import os
import queue
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from functools import partial

from aco_core import pausing
from aco_core.errors import InputError
from aco_core.work import rush
from aco_core.work.job import Course, Job

TURN_SECONDS = 0.02
SMALL_SECONDS = 0.25
"""A job is small until it has had this much time."""
NICENESS = 10
_in_turn: dict[Course, float] = {}
"""Of all pools, with the start of each turn."""


def free_cores() -> int:
    """For a job in its turn: its own core, and those that no other job is using."""
    return max((os.cpu_count() or 1) - len(_in_turn) + 1, 1)


class Pool:
    """Runs the jobs that owners want now. A job that nobody wants gets no further turn."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._wanted: dict[str, dict[str, list[Job]]] = {}
        self._last_turn: dict[str, float] = {}
        self._away: set[str] = set()
        self._running: set[Course] = set()
        self._idle: list[queue.SimpleQueue[Course]] = []
        self._lowered: set[int] = set()
        self._is_held = {True: False, False: False}
        """By whether the lane is the small one."""
        self._was_on, self._last_free = False, 0.0
        self._changed = threading.Condition()
        threading.Thread(target=self._keep_order, name="aco-turns", daemon=True).start()

    def want(self, owner: str, purpose: str, jobs: Iterable[Job]) -> None:
        """Replace the owner's jobs for this purpose. Several owners may want the same job."""
        with self._changed:
            self._wanted.setdefault(owner, {})[purpose] = list(jobs)
            self._changed.notify()

    def finish(self, owner: str, purpose: str, steps: Iterator[None]) -> None:
        """Wait for one job, which takes its turns like any other."""
        job = Job(steps)
        rush.step_aside()
        self.want(owner, purpose, [job])
        while not job.done and job in self._wanted.get(owner, {}).get(purpose, []):
            time.sleep(TURN_SECONDS)
        if job.error or not job.done:
            raise InputError(job.error or "The work was cancelled.")

    def set_away(self, owner: str, away: bool) -> None:
        """An owner who is away gets no turns, but keeps their place."""
        with self._changed:
            (self._away.add if away else self._away.discard)(owner)
            self._changed.notify()

    def forget(self, owner: str) -> None:
        with self._changed:
            self._wanted.pop(owner, None)
            self._last_turn.pop(owner, None)
            self._away.discard(owner)
            self._changed.notify()

    def _keep_order(self) -> None:
        """Only this thread starts others, as a new thread inherits its parent's priority."""
        with self._changed:
            while True:
                self._hold_lanes()
                while self._start_next():
                    pass
                self._end_turns()
                is_busy = self._running or self._was_on
                self._changed.wait(TURN_SECONDS / 2 if is_busy else None)

    def _hold_lanes(self) -> None:
        now, is_on = time.monotonic(), rush.is_on()
        if not (is_on and self._was_on):
            self._last_free = now
        self._was_on = is_on
        longest = rush.LONGEST_WAIT_SECONDS  # then the lanes get a fifth of that, come what may
        holds = is_on and (now - self._last_free) % (1.2 * longest) < longest
        self._is_held = {True: holds and rush.is_crowded(), False: holds}

    def _queue(self) -> Iterator[tuple[str, str, Course]]:
        """All that is wanted and not done, from the owner who has waited longest."""
        present = self._wanted.keys() - self._away
        for owner in sorted(present, key=lambda owner: self._last_turn.get(owner, 0.0)):
            for purpose, jobs in self._wanted[owner].items():
                yield from ((owner, purpose, job.course) for job in jobs if not job.done)

    def _is_small(self, course: Course) -> bool:
        turn = time.monotonic() - _in_turn[course] if course in self._running else 0
        return course.spent + turn < SMALL_SECONDS

    def _start_next(self) -> bool:
        lanes = list(map(self._is_small, self._running))
        if len(lanes) >= 4 * self.size:  # steps that never give way can overfill a lane
            return False
        for owner, purpose, course in self._queue():
            is_small = self._is_small(course)
            has_room = lanes.count(is_small) < self.size and not self._is_held[is_small]
            if has_room and course not in self._running:
                self._last_turn[owner] = time.monotonic()
                self._wanted[owner][purpose] = self._wanted[owner].pop(purpose)  # to the back
                self._start(course)
                return True
        return False

    def _start(self, course: Course) -> None:
        self._running.add(course)
        _in_turn[course], course.turn_ends = time.monotonic(), math.inf
        if course.thread is not None:
            course.resumed.release()
            return
        if not self._idle:
            self._idle.append(queue.SimpleQueue())
            threading.Thread(
                target=self._work, args=self._idle[:], name="aco-pool", daemon=True
            ).start()
        self._idle.pop().put(course)

    def _end_turns(self) -> None:
        wanted = {course for _, _, course in self._queue()}
        contested = set(map(self._is_small, wanted - self._running))
        large = [course for course in self._running if not self._is_small(course)]
        for course in self._running:
            is_small = course not in large
            is_crowded = is_small in contested or (not is_small and len(large) > self.size)
            if course not in wanted or self._is_held[is_small]:
                course.turn_ends = -math.inf
            elif is_crowded:
                course.turn_ends = min(course.turn_ends, _in_turn[course] + TURN_SECONDS)
            if not is_small and course.thread is not None and course.thread not in self._lowered:
                self._lowered.add(course.thread)
                _lower_priority(course.thread)

    def _leave(self, course: Course) -> None:
        self._running.discard(course)
        _in_turn.pop(course, None)
        self._changed.notify()

    def _await_turn(self, course: Course) -> None:
        course.count_time()
        with self._changed:
            self._leave(course)
        if not course.is_dropped:
            course.resumed.acquire()
        if course.is_dropped:
            raise GeneratorExit

    def _work(self, inbox: queue.SimpleQueue[Course]) -> None:
        while self._take_turn(inbox):
            pass

    def _take_turn(self, inbox: queue.SimpleQueue[Course]) -> bool:
        """Returns whether this thread stays. Its priority could not be raised again."""
        course = inbox.get()
        thread = course.thread = threading.get_native_id()
        with pausing.taking_turns(course.must_give_way, partial(self._await_turn, course)):
            course.run()
        with self._changed:
            course.thread = None
            self._leave(course)
            stays = thread not in self._lowered and len(self._idle) < 2 * self.size
            self._lowered.discard(thread)
            self._idle += [inbox] * stays
        return stays


def _lower_priority(thread: int) -> None:
    if sys.platform == "linux":  # elsewhere this is for whole processes
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, thread, NICENESS)
