"""Picking a sweep's best setting, and running it against the defaults on fresh seeds."""

from __future__ import annotations

import numpy as np

from aco_core.errors import InputError
from aco_core.studies.advice import Check, best_of, rivals_of
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.study import RUNS, Cell, Study
from aco_core.studies.sweep import Sweep

CONFIRMING_RUNS = 40


def _pick(sweep: Sweep) -> int:
    """The contender that gets furthest in the tours of the dearest; among equals, the cheapest."""
    from scipy.ndimage import uniform_filter

    summary, gaps = sweep.summary(), sweep.gaps()
    tours = summary["tours"].to_numpy().clip(min=1)
    is_open = (summary["contender"] & (summary["runs"] >= summary["runs"].max() / 2)).to_numpy()
    if not sweep.can_be_judged:
        is_open = (summary["mean_gap"] <= summary["mean_gap"].median()).to_numpy()
    tries = tours[is_open].max() / tours
    scores = np.array([best_of(own, count) for own, count in zip(gaps, tries, strict=True)])
    # Of cells that never missed, one amid others like it is less likely to have been lucky.
    safety = uniform_filter(summary["hit_rate"].to_numpy().reshape(sweep.shape), 3, mode="nearest")
    order = (tours / (0.5 + safety.ravel()), (scores / HIT_TOLERANCE).round(), ~is_open)
    return int(np.lexsort(order)[0])


class Recommendation(Study):
    """The sweep's pick and its rivals, on seeds that the sweep can never have used."""

    def __init__(self, sweep: Sweep, runs: int = CONFIRMING_RUNS) -> None:
        if sweep.data is None or np.isnan(sweep.outcomes[:, :, 0]).all(axis=1).any():
            raise InputError("A recommendation needs the sweep's data and a run in every cell.")
        self._swept = [name for name, values in sweep.axes.items() if len(values) > 1]
        pick, self._reference_w = sweep.cells[_pick(sweep)].params, sweep.reference_w
        cells = [Cell(sweep.data, params) for params in (pick, *rivals_of(pick, self._swept))]
        super().__init__(cells, runs, (sweep.first_seed + int(RUNS.high)) % 2**31)

    def check(self) -> Check:
        w, iterations, seconds, _ = np.moveaxis(self.outcomes, 2, 0)
        gaps = gap(w, min(self._reference_w, self.best_w()))
        return Check([cell.params for cell in self.cells], self._swept, gaps, iterations, seconds)
