"""How often the profile marks a difference in a table of noise."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from aco_core import analyse
from benchmarks.common import print_table

TABLES, COLUMNS = 300, 12
NOISES: dict[str, Callable[[np.random.Generator, int], Any]] = {
    "normal": lambda random, n: random.normal(50, 5, n),
    "long tails": lambda random, n: random.lognormal(0, 2, n),
    "mostly zero": lambda random, n: random.exponential(9, n) * (random.random(n) < 0.15),
    "categories": lambda random, n: random.choice([*"abcde"], n, p=[0.6, 0.2, 0.1, 0.07, 0.03]),
}


def has_marks(kind: str, seed: int) -> bool:
    """Two columns are clustered, and the others have nothing to do with them."""
    random = np.random.default_rng(seed)
    n, k = int(random.choice([40, 150, 600])), int(random.integers(2, 7))
    columns = {"u": random.lognormal(0, 0.5, n), "v": random.normal(size=n)}
    columns |= {f"other {letter}": NOISES[kind](random, n) for letter in "abcdefghijkl"[:COLUMNS]}
    columns["people"] = random.lognormal(0, 0.7, n)
    weight = "people" if seed % 3 == 0 else None
    run = analyse(pd.DataFrame(columns), k, columns=["u", "v"], weight=weight)
    return bool(run.profile()["mark"].any(axis=None))


def main() -> None:
    rows = [
        [kind, f"{np.mean([has_marks(kind, seed) for seed in range(TABLES)]):.1%}"]
        for kind in NOISES
    ]
    print_table(["noise", f"tables with a mark, of {TABLES}"], rows)


if __name__ == "__main__":
    main()
