"""Pages that are being built right now. All threads share one interpreter, so the rest waits."""

from __future__ import annotations

import math
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

PAGE_SECONDS = 0.15
"""A page that takes longer is slow by itself, and no longer goes first."""
CROWD, CROWD_SECONDS = 4, 0.2
"""So many arrivals within this time mean that more are queueing where we cannot see them."""
LONGEST_WAIT_SECONDS = 2.0

_began: dict[int, float] = {}
_latest: deque[float] = deque([-math.inf] * CROWD, CROWD)
"""When the last few arrivals began, or ended in a crowd: their pages have yet to be sent."""
_arriving: set[int] = set()


@contextmanager
def building_a_page(is_arrival: bool) -> Iterator[None]:
    now = _began[threading.get_ident()] = time.monotonic()
    if is_arrival:
        _arriving.add(threading.get_ident())
        _latest.append(now)
    try:
        yield
    finally:
        if is_arrival and is_crowded():
            _latest.append(time.monotonic())
        step_aside()


def step_aside() -> None:
    """For a page that is about to wait for other work."""
    _began.pop(threading.get_ident(), None)
    _arriving.discard(threading.get_ident())


def is_crowded() -> bool:
    return len(_arriving) >= CROWD or time.monotonic() - _latest[0] < CROWD_SECONDS


def is_on() -> bool:
    return (
        time.monotonic() - max(_began.copy().values(), default=-math.inf) < PAGE_SECONDS
        or is_crowded()
    )


def let_pages_go_first() -> None:
    """For redrawing and clearing up. As part of a page, it waits only for a crowd."""
    must_wait = is_crowded if threading.get_ident() in _began else is_on
    until = time.monotonic() + LONGEST_WAIT_SECONDS
    while must_wait() and time.monotonic() < until:
        time.sleep(0.01)
