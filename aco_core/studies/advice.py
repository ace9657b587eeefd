"""Whether a tuned setting is worth taking, judged on fresh seeds. Effort is counted in tours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, stated
from aco_core.phrases import duration, listed, rounded
from aco_core.studies.scores import HIT_TOLERANCE, RARE_HITS, could_be_chance, wins_and_losses

NOTABLE_EFFORT = 1.3
"""A smaller ratio between two efforts is no reason to choose."""


class Advice(NamedTuple):
    outcome: str
    """"better" or "cheaper" recommends the pick; "dearer", "worse" and "noise" the defaults."""
    sentence: str

    @property
    def recommends(self) -> bool:
        return self.outcome in ("better", "cheaper")


def best_of(gaps: Floats, tries: float) -> float:
    """The expected lowest gap in so many runs, which need not be a whole number.

    >>> best_of(np.array([0.0, 1.0]), 1), best_of(np.array([0.0, 1.0]), 2)
    (0.5, 0.25)
    """
    ranked = np.sort(gaps[~np.isnan(gaps)])
    all_above = np.linspace(1, 0, len(ranked) + 1) ** tries
    return float(ranked @ -np.diff(all_above))


def rivals_of(params: Params, tuned: Sequence[str]) -> list[Params]:
    """The defaults. For a weaker algorithm also BACOK+, which may make the tuning moot."""
    usual: dict[str, Any] = {name: params.description.setting(name).default for name in tuned}
    return [
        replace(params, **usual),
        *[Params(params.k, "bacok+")] * (params.algorithm != "bacok+"),
    ]


class Check(NamedTuple):
    """The pick and then its rivals. Each array has a row of the same seeds for each."""

    settings: list[Params]
    tuned: list[str]
    gaps: Floats
    iterations: Floats
    seconds: Floats

    @property
    def advised(self) -> Params:
        return self.settings[0 if self.finding().recommends else 1]

    def sentences(self, remark: str = "") -> list[str]:
        lead = f"The best setting found is {stated(vars(self.settings[0]), self.tuned)}."
        idle = [SETTINGS[name].symbol for name in ("rho", "q") if name in self.tuned]
        if idle and self.settings[0].alpha == 0 and not self.settings[0].variant:
            effect = f"{listed(idle)} {'have' if idle[1:] else 'has'} no effect"
            lead += f" With α = 0 the ants ignore the trail, so {effect}."
        return [lead, self.finding().sentence, *filter(None, [remark, self.against_bacok_plus()])]

    def _tours(self, at: int) -> float:
        return float(self.iterations[at].mean() * self.settings[at].ants)

    def _effort(self, at: int) -> str:
        return f"{self._tours(at):,.0f} tours ({duration(self.seconds[at].mean())})"

    def finding(self) -> Advice:
        if self.settings[0] == self.settings[1]:
            return Advice("noise", "Those are the defaults: keep them.")
        gaps, ratio = self.gaps, self._tours(0) / self._tours(1)
        wins, losses = wins_and_losses(gaps)
        ours, theirs = (gaps[:2] <= HIT_TOLERANCE).mean(axis=1)
        score = f"hits in {ours:.0%} of runs, the defaults in {theirs:.0%}"
        if max(ours, theirs) < RARE_HITS:
            own, usual = (rounded(100 * mean, 2) for mean in gaps[:2].mean(axis=1))
            score = f"ends {own}% above the best W on average, the defaults {usual}%"
        duel = f"Its W is lower on {wins} and higher on {losses}. " * bool(wins or losses)
        facts = (
            f"On {gaps.shape[1]} fresh seeds it {score}. {duel}"
            f"A run takes {self._effort(0)}, against {self._effort(1)}."
        )
        if could_be_chance(wins, losses):
            is_as_good = losses <= wins and gaps[0].mean() <= gaps[1].mean() + HIT_TOLERANCE
            if is_as_good and ratio < 1 / NOTABLE_EFFORT:
                return Advice("cheaper", f"{facts} It is as good, for less effort.")
            return Advice("noise", f"{facts} That is no gain beyond noise: keep the defaults.")
        if wins < losses:
            return Advice("worse", f"{facts} The defaults are better: keep them.")
        if ratio > NOTABLE_EFFORT and best_of(gaps[1], ratio) <= gaps[0].mean():
            reason = "Running the defaults on more seeds does as well for that effort: keep them."
            return Advice("dearer", f"{facts} {reason}")
        return Advice("better", f"{facts} The gain is more than chance.")

    def against_bacok_plus(self) -> str | None:
        """Says so if BACOK+, untuned, is at least as good in as many tours."""
        if len(self.settings) < 3:
            return None
        gaps = self.gaps
        if best_of(gaps[2], self._tours(0) / self._tours(2)) > gaps[0].mean() + HIT_TOLERANCE:
            return None
        rate = (gaps[2] <= HIT_TOLERANCE).mean()
        return (
            f"For real work use BACOK+: untuned, it hits in {rate:.0%} of runs, "
            f"with {self._effort(2)}."
        )
