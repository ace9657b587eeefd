"""Tuning on public tables: python -m benchmarks.tuning

ACO_USER_FILES and ACO_TABLES hold the tables. Each is tuned as the Tune page would. The advice is
then tried against the defaults on seeds that neither the sweep nor its own check has used.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from aco_core import analyse
from aco_core.progress import completed
from aco_core.studies.own_plan import own_plan
from aco_core.studies.recommend import Recommendation
from aco_core.studies.runners import run_study
from aco_core.studies.scores import could_be_chance, gap, wins_and_losses
from aco_core.studies.study import Study
from benchmarks.common import print_machine, print_table, print_target

FIRST_SEED, SEEDS = 500_000, 100
TABLES = (
    ("ACO_USER_FILES", "winequality-red.csv", None),
    ("ACO_USER_FILES", "penguins.csv", None),
    ("ACO_USER_FILES", "Mall_Customers.csv", 10),
    ("ACO_USER_FILES", "dermatology.arff", 12),
    ("ACO_TABLES", "mcdonalds.csv", 8),
    ("ACO_TABLES", "marketing_campaign.csv", 6),
)
"""With K, unless it is left to `analyse`."""


def _rows(failures: list[str]) -> Iterator[list[object]]:
    for folder, name, k in TABLES:
        run = analyse(Path(os.environ[folder], name), k)
        sweep = completed(own_plan(run.data, run.k)).sweep(run.data, run.k)
        list(run_study(sweep))
        check = Recommendation(sweep)
        list(run_study(check))
        finding, trial = check.finding(), Study(check.cells[:2], SEEDS, FIRST_SEED)
        list(run_study(trial))
        gaps = gap(trial.outcomes[:, :, 0], sweep.reference_w)
        wins, losses = wins_and_losses(gaps)
        if finding.recommends and losses > wins and not could_be_chance(wins, losses):
            failures.append(name)
        ours, theirs = trial.outcomes[:, :, 2].mean(axis=1)
        yield [
            f"{name}, K = {run.k}",
            sweep.base.title,
            ", ".join(f"{n} {getattr(check.params, n):g}" for n in check.swept),
            finding.outcome if finding.recommends else "keep the defaults",
            f"{wins} : {losses}",
            " and ".join(f"{mean:.4%}" for mean in gaps.mean(axis=1).clip(min=0)),
            f"{ours / theirs:.2f}",
        ]


if __name__ == "__main__":
    print_machine()
    worse: list[str] = []
    header = ["table", "map", "pick", "advice", "wins : losses", "mean gaps", "time"]
    print_table(header, _rows(worse))
    print_target(f"no advice is worse than the defaults on {SEEDS} new seeds {worse}", not worse)
