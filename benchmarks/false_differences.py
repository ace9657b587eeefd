"""How often identical contenders are called different: python -m benchmarks.false_differences"""

from __future__ import annotations

from typing import Any

from aco_core import compare
from benchmarks.common import print_table, print_target

COMPARISONS, RUNS = 200, 30
CASES: list[tuple[str, dict[str, Any], int]] = [
    ("glass", {"algorithm": "kmeans"}, 2),
    ("iris", {"algorithm": "kmeans"}, 4),
    ("t105", {"algorithm": "baco", "ants": 4, "alpha": 0, "beta": 4}, 2),
]
"""Each with its number of contenders. Their W is seldom, often and nearly always the best."""


def are_called_different(name: str, settings: dict[str, Any], count: int, number: int) -> bool:
    seeds = [(number * count + at) * RUNS for at in range(count)]
    contenders = {f"from {seed}": settings | {"seed": seed} for seed in seeds}
    return bool(compare(name, contenders, runs=RUNS, workers=1).tests["differs"].any())


if __name__ == "__main__":
    counts = [sum(are_called_different(*case, n) for n in range(COMPARISONS)) for case in CASES]
    rows = [[*case, count] for case, count in zip(CASES, counts, strict=True)]
    print_table(["set", "settings", "contenders", f"of {COMPARISONS} comparisons"], rows)
    print_target("at most 5% are called different", max(counts) <= 0.05 * COMPARISONS)
