"""The search's advice against that of other tuners: python -m benchmarks.tuning [REPEATS]

Each tunes BACO with the same number of runs, once for each of so many seeds. Its advice is then run
on 200 seeds that none has used. Nothing here is timed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import loky
import numpy as np

from aco_core import Dataset, Params, load_dataset, tune
from aco_core.arrays import Floats
from aco_core.engine.settings import SETTINGS
from aco_core.studies.recommend import Recommendation
from aco_core.studies.runners import run_study
from aco_core.studies.scores import HIT_TOLERANCE, could_be_chance, gap, wins_and_losses
from aco_core.studies.space import LOGARITHMIC, Space, ranges_for
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_core.studies.trials import Trial, run_trials
from benchmarks.common import print_table, print_target

SETS = ("t105", "twelve", "glass")
RUNS, RUNS_A_SETTING = 1500, 10
FRESH = range(900_000_000, 900_000_200)
Tuner = Callable[[Dataset, Params, int], Params]


def _outcomes(data: Dataset, params: Params, seeds: range) -> Floats:
    """Two rows: W and the tours."""
    found = run_trials(data.points, None, [Trial(params, seed) for seed in seeds])
    return np.array([(one.w, one.tours) for one in found]).T


def _mean_w(data: Dataset, params: Params, seed: int) -> float:
    first = 1000 * seed
    return float(_outcomes(data, params, range(first, first + RUNS_A_SETTING))[0].mean())


def search(data: Dataset, base: Params, seed: int) -> Params:
    return tune(data, base.k, base.algorithm, runs=RUNS, seed=seed, workers=1).params


def grid(data: Dataset, base: Params, seed: int) -> Params:
    """The sweep's own pick, on 300 settings."""
    axes: Axes = {"alpha": [0, 0.25, 0.5, 1.5, 4], "beta": steps_between("beta", 2, 10, 5)}
    axes = {**axes, "rho": [0.25, 0.75], "q": [50, 500], "ants": [6, 20, 50]}
    sweep = Sweep(data, base, axes, RUNS // 300, 1000 * seed)
    list(run_study(sweep, workers=1))
    return Recommendation(sweep).cells[0].params


def random_search(data: Dataset, base: Params, seed: int) -> Params:
    space = Space(ranges_for(base))
    places = np.random.default_rng(seed).random((RUNS // RUNS_A_SETTING, len(space.names)))
    tried = [replace(base, **space.settings(place)) for place in places]
    return min(tried, key=lambda params: _mean_w(data, params, seed))


def tpe(data: Dataset, base: Params, seed: int) -> Params:
    import optuna

    def objective(trial: Any) -> float:
        values = {}
        for name, span in ranges_for(base).items():
            suggest = trial.suggest_int if SETTINGS[name].whole else trial.suggest_float
            values[name] = suggest(name, *span, log=name in LOGARITHMIC)
        return _mean_w(data, replace(base, **values), seed)

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    study.optimize(objective, RUNS // RUNS_A_SETTING)
    return replace(base, **study.best_params)


TUNERS: dict[str, Tuner] = {"search": search, "grid": grid, "random": random_search, "TPE": tpe}


def _advice_on_fresh_seeds(name: str, tuner: str, seed: int) -> Floats:
    """Two rows: the gaps and the tours."""
    data = load_dataset(name)
    assert data.reference_w
    w, tours = _outcomes(data, TUNERS[tuner](data, Params(data.k or 0, "baco"), seed), FRESH)
    return np.array([gap(w, data.reference_w).clip(0), tours])


def _rows(repeats: int, losses: list[str]) -> Iterator[list[object]]:
    pool = loky.get_reusable_executor()
    for name in SETS:
        jobs = {
            tuner: [pool.submit(_advice_on_fresh_seeds, name, tuner, at) for at in range(repeats)]
            for tuner in TUNERS
        }
        found = {tuner: np.array([job.result() for job in own]) for tuner, own in jobs.items()}
        for tuner, own in found.items():
            gaps, verdicts = own[:, 0], []
            for seed, pair in enumerate(zip(found["search"][:, 0], gaps, strict=True)):
                won, lost = wins_and_losses(np.array(pair))
                verdicts.append(
                    "tie" if could_be_chance(won, lost) else ("won", "lost")[won < lost]
                )
                losses += [f"{name}, seed {seed}, to {tuner}"] * (verdicts[-1] == "lost")
            scores = f"{(gaps <= HIT_TOLERANCE).mean():.1%}", f"{gaps.mean():.3%}"
            yield [name, tuner, *scores, f"{own[:, 1].mean():.0f}", " ".join(verdicts)]


if __name__ == "__main__":
    lost: list[str] = []
    header = ["set", "tuner", "hit rate", "mean gap", "tours", "the search against it, by seed"]
    print_table(header, _rows(int(sys.argv[1]) if sys.argv[1:] else 3, lost))
    print_target(f"the advice never loses a sign test on {len(FRESH)} seeds {lost}", not lost)
