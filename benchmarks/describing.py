"""Rules, false traits, and warnings about new rows: python -m benchmarks.describing

It reads the public tables in ACO_USER_FILES and ACO_TABLES.
"""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.metrics import f1_score
from sklearn.tree import DecisionTreeClassifier

from aco_core import analyse, read_table
from aco_core.results.describing.rules import KEPT_BACK, MOST_CONDITIONS
from aco_core.results.run import Run
from benchmarks.common import print_table, print_target

FILES = {
    "ACO_USER_FILES": "penguins.csv Mall_Customers.csv winequality-red.csv seeds_dataset.txt",
    "ACO_TABLES": "marketing_campaign.csv mcdonalds.csv cc_customer.csv EastWestAirlines.xlsx",
}
UNITS: dict[str, Callable[[pd.Series], pd.Series]] = {
    "× 1000": lambda cells: cells * 1000,
    "÷ 1000": lambda cells: cells / 1000,
    "× 12": lambda cells: cells * 12,
    "÷ 2.54": lambda cells: cells / 2.54,
    "× 1.8 + 32": lambda cells: cells * 1.8 + 32,
}
NOISE_TABLES = 300


def _best_tree_path(run: Run, group: int) -> float:
    """The F1 on test rows of the best node of a tree, with its thresholds unrounded."""
    values, own = run.data.unscaled, run.result.labels == group
    counts = pd.Series(run.groups).groupby(run.groups).cumcount().to_numpy()[run.data.rows]
    test = counts % KEPT_BACK == KEPT_BACK - 1
    tree = DecisionTreeClassifier(max_depth=MOST_CONDITIONS, random_state=0)
    nodes = tree.fit(values[~test], own[~test]).decision_path(values).toarray().T.astype(bool)
    best = max(nodes, key=lambda node: f1_score(own[~test], node[~test]))
    return float(f1_score(own[test], best[test]))


def rules(tables: list[Path]) -> None:
    ours, trees = [], []
    for run in (analyse(path, k) for path in tables for k in (3, 6)):
        for group, rule in enumerate(run.rules):
            if rule:
                ours.append(2 * rule.right / (rule.picked + rule.members))
                trees.append(_best_tree_path(run, group))
    rows = [
        ["ours, in round numbers", f"{np.mean(ours):.3f}"],
        ["a tree's", f"{np.mean(trees):.3f}"],
    ]
    print_table([f"rules for {len(ours)} groups", "mean F1 on test rows"], rows)


def false_traits() -> None:
    random, alarms = np.random.default_rng(0), 0
    for _ in range(NOISE_TABLES):
        n = int(random.choice([40, 150, 600]))
        frame = pd.DataFrame(random.normal(size=(n, 2)), columns=["u", "w"])
        for at in range(4):
            frame[f"kind {at}"] = random.choice(list("abcdefgh")[: 2 + 2 * at], n)
            frame[f"amount {at}"] = (
                random.lognormal(0, 1 + at, n) * (random.random(n) > at / 4)
            ).round(2)
        run = analyse(frame, 4, columns=["u", "w"])
        alarms += any(not t.summary.is_clustered for own in run.description.traits for t in own)
    claim = f"{alarms} of {NOISE_TABLES} tables got a trait from their eight columns of noise"
    print_target(claim, alarms <= 0.02 * NOISE_TABLES)


def new_rows(tables: list[Path]) -> None:
    warned: dict[str, list[bool]] = defaultdict(list)
    unlike = []
    for path in tables:
        frame = read_table(path).frame.sample(frac=1, random_state=0)
        run, new = analyse(frame.iloc[::2]), frame.iloc[1::2].reset_index(drop=True)

        found = run.assignment(new)
        unlike.append(found.unlike.mean())
        for size in (10, 30, 100):
            parts = [new.iloc[start : start + size] for start in range(0, len(new), size)]
            warned["none"] += [bool(run.assignment(part).warnings) for part in parts[:10]]
        warned["none, all of one group"] += [
            bool(run.assignment(new[found.groups == g]).warnings) for g in range(run.k)
        ]
        for encoding in (f.encoding for f in run.data.features if not f.encoding.levels):
            cells = pd.to_numeric(new[encoding.column], errors="coerce")
            for name, convert in UNITS.items():
                changed = new.head(100).assign(**{encoding.column: convert(cells)})
                warned[name].append(
                    any(encoding.column in text for text in run.assignment(changed).warnings)
                )
    rows = [[name, f"{sum(found)} of {len(found)}"] for name, found in warned.items()]
    print_table(["change to one column", "files warned of"], rows)
    print(f"Ordinary new rows marked as unlike any group: {np.mean(unlike):.1%}")


if __name__ == "__main__":
    paths = [Path(os.environ[key], name) for key, names in FILES.items() for name in names.split()]
    rules(paths)
    false_traits()
    new_rows(paths)
