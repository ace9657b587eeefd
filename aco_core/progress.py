"""Long work as a generator: its caller can show how far it is, pause it, or drop it."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeAlias, TypeVar

from aco_core.pausing import give_way

_Outcome = TypeVar("_Outcome")


class Progress(NamedTuple):
    share: float
    text: str


Steps: TypeAlias = Generator[Progress, None, _Outcome]


_listener = ContextVar[Callable[[Progress], object]]("listener", default=lambda _: None)


def report(share: float, text: str) -> None:
    """From deep within one step, where there is no generator to yield from."""
    _listener.get()(Progress(share, text))
    give_way()


@contextmanager
def listening(show: Callable[[Progress], object]) -> Iterator[None]:
    token = _listener.set(show)
    try:
        yield
    finally:
        _listener.reset(token)


def stage(low: float, high: float, steps: Steps[_Outcome]) -> Steps[_Outcome]:
    """These steps as the part from `low` to `high` of a longer piece of work."""
    while True:
        try:
            share, text = next(steps)
        except StopIteration as end:
            outcome: _Outcome = end.value
            return outcome
        yield Progress(low + share * (high - low), text)


def completed(steps: Steps[_Outcome], show: Callable[[Progress], object] | None = None) -> _Outcome:
    while True:
        try:
            progress = next(steps)
        except StopIteration as end:
            outcome: _Outcome = end.value
            return outcome
        if show:
            show(progress)


def reporting(progress: Progress, pauses: Generator[None, None, _Outcome]) -> Steps[_Outcome]:
    """Work that only pauses, with the same report at each pause."""
    try:
        while True:
            next(pauses)
            yield progress
    except StopIteration as end:
        outcome: _Outcome = end.value
        return outcome
