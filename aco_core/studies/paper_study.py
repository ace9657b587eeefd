"""The paper's study on our T105, as stored counts. benchmarks/paper_study.py makes them."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import pandas as pd

from aco_core.studies.effects import Effects, effects
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.scores import rate_interval

SET, PLAN = "t105", SWEEP_PRESETS["full"]
COUNTS = Path(__file__).with_name("paper_study.csv")
"""A line for each ρ, Q and α, with the hits at each β."""


@cache
def cells() -> pd.DataFrame:
    """A row for each setting. Callers must leave it as it is."""
    rows = pd.read_csv(COUNTS).melt(["rho", "q", "alpha"], var_name="beta", value_name="hits")
    rows = rows.astype({"beta": float}).assign(runs=PLAN.runs, hit_rate=rows["hits"] / PLAN.runs)
    low, high = rate_interval(rows["hits"].to_numpy(float), rows["runs"].to_numpy(float))
    return rows.assign(hit_low=low, hit_high=high, contender=False)


@cache
def effects_on_hits() -> Effects:
    return effects(cells()[list(PLAN.axes)], -cells()[["hit_rate"]].to_numpy())


class PaperMap:
    """One of its 90 maps, in the shape of a sweep."""

    def __init__(self, rho: float, q: float) -> None:
        self.axes = {name: list(PLAN.axes[name]) for name in self.varied()}
        self.rows = cells()[(cells()["rho"] == rho) & (cells()["q"] == q)]

    def varied(self) -> list[str]:
        return ["alpha", "beta"]

    def settings_matter(self) -> bool:
        """Counts cannot say seed by seed which cells tie with the best, so none gets a dot."""
        return False
