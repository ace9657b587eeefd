"""A sweep for someone's own data, on which there is something to see."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.engine.params import Params
from aco_core.preparation.dataset import Dataset
from aco_core.progress import Progress, Steps, reporting
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_core.studies.trials import Trial, trial_steps

AXES: dict[str, Axes] = {
    "bacok+": {"beta": steps_between("beta", 1, 4, 7), "ants": [2, 4, 6, 8, 10, 12]},
    "bacok": {"alpha": steps_between("alpha", 0, 1.5, 7), "beta": steps_between("beta", 1, 4, 7)},
    "baco": {"alpha": steps_between("alpha", 0, 1.5, 7), "beta": steps_between("beta", 1, 10, 7)},
}
"""From the strongest algorithm down. Each map holds its defaults."""
FIRST_RUNS, ROUNDS = 6, 3
PILOT_RUNS, PILOT_MISSES = 8, 2


class OwnPlan(NamedTuple):
    algorithm: str
    reason: str

    def sweep(self, data: Dataset, k: int, runs: int = FIRST_RUNS) -> Sweep:
        return Sweep(data, Params(k, self.algorithm), AXES[self.algorithm], runs, rounds=ROUNDS)


def own_plan(data: Dataset, k: int) -> Steps[OwnPlan]:
    """The strongest algorithm whose defaults leave room: in a pilot, they miss the best W."""
    best = data.reference_for(k) or np.inf
    sure: list[str] = []
    for algorithm in list(AXES)[:-1]:
        params, found = Params(k, algorithm), []
        for seed in range(PILOT_RUNS):
            progress = Progress((len(sure) + seed / PILOT_RUNS) / 2, f"Trying {params.title}")
            steps = trial_steps(data.points, None, Trial(params, seed), data.weights)
            found.append((yield from reporting(progress, steps)).w)
        best = min(best, *found)
        if (gap(np.array(found), best) > HIT_TOLERANCE).sum() >= PILOT_MISSES:
            break
        sure.append(params.title)
    else:
        algorithm = "baco"
    if not sure:
        return OwnPlan(algorithm, "At its defaults, BACOK+ does not always end at the same W here.")
    return OwnPlan(
        algorithm,
        f"{' and '.join(sure)} needed no tuning here in a pilot of {PILOT_RUNS} runs, so this map "
        f"shows the weaker {Params(k, algorithm).title}.",
    )
