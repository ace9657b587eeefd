"""Picking a sweep's best region, and checking on fresh seeds that it beats the defaults."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aco_core.engine.params import SETTINGS, Params, default_of
from aco_core.errors import InputError
from aco_core.studies.scores import HIT_TOLERANCE, could_be_chance, gap, wins_and_losses
from aco_core.studies.study import RUNS, Cell, Study
from aco_core.studies.sweep import Sweep

CONFIRMING_RUNS = 40


class Finding(NamedTuple):
    outcome: str
    """One of "better", "worse" and "noise"."""
    sentence: str


class Recommendation(Study):
    """Two cells, the sweep's pick and the defaults, on seeds that the sweep can never have used."""

    def __init__(self, sweep: Sweep, runs: int = CONFIRMING_RUNS) -> None:
        from scipy.ndimage import label, uniform_filter

        summary = sweep.summary()
        if sweep.data is None or not summary["runs"].all():
            raise InputError("A recommendation needs the sweep's data and a run in every cell.")

        def smoothed(column: str) -> Any:
            # Half a cell's own score, half its neighbours': a lone high cell is mostly luck.
            grid = summary[column].to_numpy().reshape(sweep.shape)
            return (grid + uniform_filter(grid, 3, mode="nearest")).round(9) / 2

        rates, gaps = smoothed("hit_rate"), smoothed("median_gap")
        cell = int(np.lexsort((smoothed("iterations").ravel(), gaps.ravel(), -rates.ravel()))[0])
        near = rates >= 0.9 * rates.max() if rates.max() > 0 else gaps <= 1.1 * gaps.min()
        regions = label(near)[0]
        region = summary[regions.ravel() == regions.ravel()[cell]]
        self.swept = [name for name, values in sweep.axes.items() if len(values) > 1]
        self.region = {name: (region[name].min(), region[name].max()) for name in self.swept}
        self.params: Params = sweep.cells[cell].params
        usual: dict[str, Any] = {
            name: default_of(name, sweep.base.algorithm) for name in self.swept
        }
        self._reference_w = sweep.reference_w
        cells = [Cell(sweep.data, self.params), Cell(sweep.data, replace(self.params, **usual))]
        fresh = (sweep.first_seed + int(RUNS.high)) % 2**31
        super().__init__(cells, runs, fresh)

    def describe(self) -> str:
        spans = [
            f"{SETTINGS[name].symbol} "
            + (f"= {low:g}" if low == high else f"from {low:g} to {high:g}")
            for name, (low, high) in self.region.items()
        ]
        pick = [f"{SETTINGS[name].symbol} = {getattr(self.params, name):g}" for name in self.swept]
        return f"The best region is {', '.join(spans)}. Its best setting is {', '.join(pick)}."

    def finding(self) -> Finding:
        """A sign test on the seeds where the two settings end with different W."""
        gaps = gap(self.outcomes[:, :, 0], min(self._reference_w, self.best_w()))
        wins, losses = wins_and_losses(gaps)
        ours, theirs = (gaps <= HIT_TOLERANCE).mean(axis=1)
        facts = (
            f"On {self.runs} fresh seeds it hits in {ours:.0%} of runs, the defaults in "
            f"{theirs:.0%}. Its W is lower on {wins} seeds and higher on {losses}."
        )
        if could_be_chance(wins, losses):
            return Finding("noise", f"{facts} That difference is only noise: the defaults will do.")
        if wins > losses:
            return Finding("better", f"{facts} That is more than chance.")
        return Finding("worse", f"{facts} The defaults are better.")
