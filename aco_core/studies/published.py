"""The hit rates in the paper's comparison table. A set that is absent had no hit in 100 runs."""

from __future__ import annotations

from dataclasses import replace

from aco_core.datasets.entries import PAPER_SETS
from aco_core.engine.params import Params
from aco_core.preparation.dataset import Dataset

_PERCENT = {
    "baco": {"iris": 34, "wine": 8},
    "kmeans": {"iris": 5, "wine": 100, "wine-red": 1, "wine-white": 83},
    "bacok": dict.fromkeys(PAPER_SETS, 100)
    | {"glass": 93, "a1": 80, "a2": 90, "a3": 50, "s3": 87, "s4": 10},
}


def published_rate(data: Dataset, params: Params) -> float | None:
    """The paper's rate, if it ran this algorithm with these values on this very data."""
    applies = (
        data.name in PAPER_SETS
        and data.reference_for(params.k) is not None
        and params.algorithm in _PERCENT
        and replace(params, align=True) == Params(k=params.k, algorithm=params.algorithm)
    )
    return _PERCENT[params.algorithm].get(data.name or "", 0) / 100 if applies else None
