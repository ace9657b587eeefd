"""Work that can be set aside between its steps, and wherever a step gives way."""

from __future__ import annotations

import logging
import math
import threading
import time
import weakref
from collections.abc import Iterator

from aco_core.errors import InputError


class Course:
    """The part of a job that its thread holds. So a job that waits within a step can be dropped."""

    def __init__(self, steps: Iterator[object]) -> None:
        self.steps = steps
        self.done = self.is_dropped = False
        self.turn_ends = math.inf
        """It goes on for as long as nothing else needs its place."""
        self.error: str | None = None
        self.spent = 0.0
        """Processor seconds in its past turns."""
        self.thread: int | None = None
        """The system's number for the thread that it is in a step on."""
        self.resumed = threading.Semaphore(0)
        self._counted = 0.0

    def run(self) -> None:
        """Until it is done, or must give way between two steps."""
        self._counted = time.thread_time()
        try:
            for _ in self.steps:
                if self.must_give_way():
                    return
        except GeneratorExit:
            pass
        except InputError as error:
            self.error = str(error)
        except MemoryError:
            self.error = "The machine ran out of memory. Use fewer rows, clusters or ants."
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed")
            self.error = f"The computation failed ({type(error).__name__}); see the server's log."
        finally:
            self.count_time()
        self.done = True

    def must_give_way(self) -> bool:
        return self.is_dropped or time.monotonic() > self.turn_ends

    def count_time(self) -> None:
        before, self._counted = self._counted, time.thread_time()
        self.spent += self._counted - before

    def drop(self) -> None:
        self.is_dropped = True
        self.resumed.release()


class Job:
    """An iterator. It ends for good once nothing refers to this object."""

    def __init__(self, steps: Iterator[object]) -> None:
        self.course = Course(steps)
        dropping = weakref.finalize(self, _drop, weakref.ref(self.course))
        dropping.atexit = False

    @property
    def done(self) -> bool:
        return self.course.done

    @property
    def error(self) -> str | None:
        return self.course.error


def _drop(course: weakref.ref[Course]) -> None:
    if waiting := course():
        waiting.drop()
