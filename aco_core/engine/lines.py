"""Lines of search: each starts from nothing, so their agreement says how hard the data is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

AGREEMENT = 1e-6
"""Two lines within this share of W have found the same; a smaller gain prolongs no line."""
ENOUGH_AGREEING = 4
MOST_LINES = 8


class Lines(NamedTuple):
    ended: tuple[float, ...] = ()
    """The W at which each independent line ended."""
    stagnation: int = 0
    """Iterations in which the present line has not improved."""
    w: float = float("inf")
    """The lowest W of the present line."""
    is_final: bool = False
    """Whether the present line began with the winners of all the others."""


def agreeing(ended: Sequence[float], w: float) -> int:
    """How many lines ended at this W."""
    return sum(line <= w * (1 + AGREEMENT) for line in ended)
