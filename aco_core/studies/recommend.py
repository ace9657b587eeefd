"""Picking a sweep's best setting, and checking on fresh seeds that it beats the defaults."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS
from aco_core.errors import InputError
from aco_core.phrases import rounded
from aco_core.studies.scores import HIT_TOLERANCE, RARE_HITS, could_be_chance, gap, wins_and_losses
from aco_core.studies.study import RUNS, Cell, Study
from aco_core.studies.sweep import Sweep

CONFIRMING_RUNS = 40
NOTABLE_TIME = 1.3
"""A smaller ratio between two times is no reason to choose."""


class Advice(NamedTuple):
    outcome: str
    """"better" or "faster" recommends the pick; "slower", "worse" and "noise" the defaults."""
    sentence: str

    @property
    def recommends(self) -> bool:
        return self.outcome in ("better", "faster")


def best_of(gaps: Floats, tries: float) -> float:
    """The expected lowest gap in so many runs, which need not be a whole number.

    >>> best_of(np.array([0.0, 1.0]), 1), best_of(np.array([0.0, 1.0]), 2)
    (0.5, 0.25)
    """
    ranked = np.sort(gaps[~np.isnan(gaps)])
    all_above = np.linspace(1, 0, len(ranked) + 1) ** tries
    return float(ranked @ -np.diff(all_above))


def _times(ratio: float) -> str:
    """Never a bare 1, as in "1 times the time".

    >>> _times(1.02), _times(0.61)
    ('1.0', '0.61')
    """
    text = rounded(ratio, 2)
    return "1.0" if text == "1" else text


def _pick(sweep: Sweep) -> int:
    """The contender that gets furthest in the time of the slowest; among equals, the fastest."""
    from scipy.ndimage import uniform_filter

    summary, gaps = sweep.summary(), sweep.gaps()
    seconds = summary["seconds"].to_numpy().clip(min=1e-6)
    is_open = (summary["contender"] & (summary["runs"] >= summary["runs"].max() / 2)).to_numpy()
    if not sweep.can_be_judged:
        is_open = (summary["mean_gap"] <= summary["mean_gap"].median()).to_numpy()
    tries = seconds[is_open].max() / seconds
    scores = np.array([best_of(own, count) for own, count in zip(gaps, tries, strict=True)])
    # Of cells that never missed, one amid others like it is less likely to have been lucky.
    safety = uniform_filter(summary["hit_rate"].to_numpy().reshape(sweep.shape), 3, mode="nearest")
    order = (seconds / (0.5 + safety.ravel()), (scores / HIT_TOLERANCE).round(), ~is_open)
    return int(np.lexsort(order)[0])


class Recommendation(Study):
    """The sweep's pick and the defaults, on seeds that the sweep can never have used.

    For a weaker algorithm, a third cell holds BACOK+, which may make the tuning moot.
    """

    def __init__(self, sweep: Sweep, runs: int = CONFIRMING_RUNS) -> None:
        if sweep.data is None or np.isnan(sweep.outcomes[:, :, 0]).all(axis=1).any():
            raise InputError("A recommendation needs the sweep's data and a run in every cell.")
        self.swept = [name for name, values in sweep.axes.items() if len(values) > 1]
        self.params: Params = sweep.cells[_pick(sweep)].params
        usual: dict[str, Any] = {
            name: sweep.base.description.setting(name).default for name in self.swept
        }
        self._reference_w = sweep.reference_w
        settings = [self.params, replace(self.params, **usual)]
        settings += [] if self.params.algorithm == "bacok+" else [Params(self.params.k, "bacok+")]
        fresh = (sweep.first_seed + int(RUNS.high)) % 2**31
        super().__init__([Cell(sweep.data, params) for params in settings], runs, fresh)

    def describe(self) -> str:
        pick = [SETTINGS[name].stated(getattr(self.params, name)) for name in self.swept]
        return f"For its W and its time, the map's best setting is {', '.join(pick)}."

    def _gaps(self) -> Floats:
        return gap(self.outcomes[:, :, 0], min(self._reference_w, self.best_w()))

    def _seconds(self) -> Floats:
        seconds: Floats = self.outcomes[:, :, 2].mean(axis=1)
        return seconds

    def finding(self) -> Advice:
        if self.params == self.cells[1].params:
            return Advice("noise", "Those are the defaults: keep them.")
        gaps, ratio = self._gaps(), float(self._seconds()[0] / self._seconds()[1])
        wins, losses = wins_and_losses(gaps)
        ours, theirs = (gaps[:2] <= HIT_TOLERANCE).mean(axis=1)
        score = f"hits in {ours:.0%} of runs, the defaults in {theirs:.0%}"
        if max(ours, theirs) < RARE_HITS:
            own, usual = (rounded(100 * mean, 2) for mean in gaps[:2].mean(axis=1))
            score = f"ends {own}% above the best W on average, the defaults {usual}%"
        facts = (
            f"On {self.runs} fresh seeds it {score}. Its W is lower on {wins} seeds and higher "
            f"on {losses}, in {_times(ratio)} times the time."
        )
        if could_be_chance(wins, losses):
            is_as_good = losses <= wins and gaps[0].mean() <= gaps[1].mean() + HIT_TOLERANCE
            if is_as_good and ratio < 1 / NOTABLE_TIME:
                return Advice("faster", f"{facts} It is as good, and faster.")
            return Advice("noise", f"{facts} That is no gain beyond noise: keep the defaults.")
        if wins < losses:
            return Advice("worse", f"{facts} The defaults are better: keep them.")
        if ratio > NOTABLE_TIME and best_of(gaps[1], ratio) <= gaps[0].mean():
            reason = "Running the defaults on more seeds does as well in that time: keep them."
            return Advice("slower", f"{facts} {reason}")
        return Advice("better", f"{facts} That is more than chance.")

    def against_bacok_plus(self) -> str | None:
        """Says so if BACOK+, untuned, is at least as good in the same time."""
        gaps, seconds = self._gaps(), self._seconds()
        if (
            len(gaps) < 3
            or best_of(gaps[2], seconds[0] / seconds[2]) > gaps[0].mean() + HIT_TOLERANCE
        ):
            return None
        rate = (gaps[2] <= HIT_TOLERANCE).mean()
        return (
            f"For real work use BACOK+: untuned, it hits in {rate:.0%} "
            f"of runs, in {_times(seconds[2] / seconds[0])} times this setting's time."
        )
