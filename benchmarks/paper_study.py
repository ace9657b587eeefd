"""The paper's whole study on T105: python -m benchmarks.paper_study [FILE]

With FILE, it runs the 3,042,000 runs into that result file, or resumes it, and rewrites the stored
counts. It then prints the figures of docs/tuning.md from the counts.
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from aco_core.studies.paper_study import COUNTS, PLAN, SET, cells, effects_on_hits
from aco_core.studies.sweep_file import open_sweep
from benchmarks.common import print_table


def count(path: Path) -> None:
    words = f"-m aco_ui sweep {SET} --preset full -o".split()
    subprocess.check_call([sys.executable, *words, path])
    rows = open_sweep(path).summary()
    assert (rows["runs"] == PLAN.runs).all()
    hits = rows.assign(hits=(rows["hit_rate"] * PLAN.runs).round().astype(int))
    table = hits.pivot(index=["rho", "q", "alpha"], columns="beta", values="hits")
    table.to_csv(COUNTS, float_format="%g", lineterminator="\n")


def _by_value(rows: pd.DataFrame, name: str) -> Iterator[list[object]]:
    for value, rates in rows.groupby(name)["hit_rate"]:
        shares = rates.mean(), rates.max(), (rates >= 0.9).mean()
        yield [f"{value:g}", *(f"{one:.1%}" for one in shares)]


def main() -> None:
    rows = cells()
    print(effects_on_hits().sentence(), "\n")
    whole = rows["hit_rate"].var(ddof=0)
    for name, part in effects_on_hits().shares.items():
        alone = rows.groupby(name)["hit_rate"].mean().var(ddof=0) / whole
        print(f"{name}: {alone:.3%} of the variance alone, and {part:.3%} with its pairs.")
        print_table([name, "mean hit rate", "best cell", "cells at 90%"], _by_value(rows, name))
    usual = rows[(rows["rho"] == 0.5) & (rows["q"] == 250)]
    print(usual.pivot(index="alpha", columns="beta", values="hit_rate").to_string())


if __name__ == "__main__":
    if sys.argv[1:]:
        count(Path(sys.argv[1]))
    main()
