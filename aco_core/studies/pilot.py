"""Choosing the algorithm to tune: one whose settings make a difference on this data."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from aco_core.engine.params import Params
from aco_core.preparation.dataset import Dataset
from aco_core.progress import Progress, Steps, reporting
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.trials import Trial, trial_steps

STRONGER, WEAKEST = ("bacok+", "bacok"), "baco"
PILOT_RUNS, PILOT_MISSES = 8, 2


class Pilot(NamedTuple):
    algorithm: str
    reason: str


def pilot(data: Dataset, k: int, settings: Collection[str] = ()) -> Steps[Pilot]:
    """The strongest algorithm whose defaults leave room: in a pilot, they miss the best W.

    It has to have the `settings` that are named.
    """
    best = data.reference_for(k) or np.inf
    sure: list[str] = []
    for algorithm in STRONGER:
        params, found = Params(k, algorithm), []
        if not all(map(params.description.uses, settings)):
            continue
        for seed in range(PILOT_RUNS):
            progress = Progress((len(sure) + seed / PILOT_RUNS) / 2, f"Trying {params.title}")
            steps = trial_steps(data.points, None, Trial(params, seed), data.weights)
            found.append((yield from reporting(progress, steps)).w)
        best = min(best, *found)
        if (gap(np.array(found), best) > HIT_TOLERANCE).sum() >= PILOT_MISSES:
            break
        sure.append(params.title)
    else:
        algorithm = WEAKEST
    title = Params(k, algorithm).title
    if not sure:
        return Pilot(algorithm, f"At its defaults, {title} does not always end at the best W here.")
    return Pilot(
        algorithm,
        f"{' and '.join(sure)} needed no tuning here in a pilot of {PILOT_RUNS} runs, so this "
        f"tunes the weaker {title}.",
    )
