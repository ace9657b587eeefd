"""What a search for the number of groups found. `aco_core.analysis` does the searching."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from aco_core.engine.starts import Centroids

RUNNERS_UP = 3


class Candidate(NamedTuple):
    k: int
    w: float
    silhouette: float
    crowd: float | None
    """The silhouette that one crowd of the same shape would get; known for small K."""
    islands: int
    """How many parts its gaps divide the rows into: K if all groups stand apart, 1 if none do."""
    start: Centroids | None = None
    """Set where the tightest K groups would cut through a large one and miss a gap."""


@dataclass(frozen=True)
class KChoice:
    ranked: tuple[Candidate, ...]
    """Every K that was tried, the best first."""
    rows: int
    """How many rows the search looked at."""

    @property
    def best(self) -> Candidate:
        return self.ranked[0]

    def runners_up(self, k: int) -> list[Candidate]:
        """The best candidates other than `k`."""
        return [candidate for candidate in self.ranked if candidate.k != k][:RUNNERS_UP]

    def start_for(self, k: int) -> Centroids | None:
        return next((candidate.start for candidate in self.ranked if candidate.k == k), None)
