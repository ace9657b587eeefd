"""Places within a long step at which a thread gives way, if a pool runs it and asks for that."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Turn(NamedTuple):
    is_over: Callable[[], bool]
    await_next: Callable[[], None]


class _OfThisThread(threading.local):
    turn = Turn(lambda: False, lambda: None)
    locks: tuple[threading.Lock, ...] = ()


_own = _OfThisThread()


@contextmanager
def taking_turns(is_over: Callable[[], bool], await_next: Callable[[], None]) -> Iterator[None]:
    _own.turn = Turn(is_over, await_next)
    try:
        yield
    finally:
        del _own.turn


def present_turn() -> Turn:
    return _own.turn


def give_way() -> None:
    """It returns when the work may go on, or raises GeneratorExit if that was dropped meanwhile."""
    if not _own.turn.is_over():
        return
    for lock in _own.locks:
        lock.release()
    try:
        _own.turn.await_next()
    finally:
        for lock in _own.locks:
            lock.acquire()


@contextmanager
def while_running(lock: threading.Lock) -> Iterator[None]:
    """Hold the lock, except while giving way."""
    with lock:
        _own.locks = (*_own.locks, lock)
        try:
            yield
        finally:
            _own.locks = _own.locks[:-1]
