"""What is done within a player: a choice, a slider, a dragged centroid. See web/bench.js."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from aco_core.errors import InputError
from aco_ui.player.table_recording import TableRecording
from aco_ui.teaching.knobs import Move
from aco_ui.visit.visitor import Visitor

MOST_AT_ONCE = 100


class Bench(NamedTuple):
    """A page's part in its player. Streamlit keeps these functions, so they may hold no visitor."""

    describe: Callable[[Visitor, list[TableRecording]], dict[str, Any]]
    on_move: Callable[[Visitor, Move], None]


@dataclass
class _Handled:
    ids: deque[str] = field(default_factory=lambda: deque(maxlen=MOST_AT_ONCE))


def take_moves(visitor: Visitor, bench: Bench, sent: Iterable[Move]) -> bool:
    """Whether any was new. The browser repeats a move until it hears that it was taken."""
    handled = visitor.state(_Handled).ids
    new = [move for move in list(sent)[-MOST_AT_ONCE:] if move["id"] not in handled]
    for move in new:
        handled.append(move["id"])
        try:
            bench.on_move(visitor, move)
        except InputError as error:
            visitor.refusal = str(error)
    return bool(new)


def last_handled(visitor: Visitor) -> str | None:
    return next(reversed(visitor.state(_Handled).ids), None)
