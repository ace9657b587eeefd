"""W and the silhouette for a range of K, to help choose one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from aco_core.arrays import Floats, sample_rows
from aco_core.engine.checks import distinct_rows
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.studies.scores import silhouette

SAMPLE_ROWS = 3000


class KScore(NamedTuple):
    k: int
    w: float
    silhouette: float


def score_each_k(points: Floats, largest: int, scores: list[KScore]) -> Iterator[None]:
    """Append to `scores` from K = 1 up, with BACOK+ on a sample, pausing after each phase."""
    sample = points[sample_rows(len(points), SAMPLE_ROWS)]
    for k in range(1, distinct_rows(sample, largest) + 1):
        colony = Colony(sample, Params(k=k, algorithm="bacok+", patience=1), threads=1)
        while not colony.done:
            colony.advance()
            yield
        result = colony.result()
        scores.append(KScore(k, result.w, silhouette(sample, result.labels)))
