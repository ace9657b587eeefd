"""The table reader's speed: python -m benchmarks.reading"""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from aco_core import read_table
from benchmarks.common import print_machine, print_target, timed

ROWS = 200_000


def _clean_tables() -> Iterator[tuple[str, pd.DataFrame]]:
    random, shape = np.random.default_rng(0), (ROWS, 20)
    yield "decimals", pd.DataFrame(random.normal(size=shape).round(5))
    yield "whole numbers", pd.DataFrame(random.integers(0, 1000, shape))
    mixed = pd.DataFrame(random.normal(50, 10, shape).round(2))
    mixed[0] = [f"Customer {row}" for row in range(ROWS)]
    mixed[19] = random.choice(["Ayr", "Ely", "New York"], ROWS)
    yield "decimals, names and towns", mixed


def main() -> None:
    print_machine()
    tables = {
        kind: frame.add_prefix("x").to_csv(index=False).encode() for kind, frame in _clean_tables()
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        for kind, content in tables.items():
            path.write_bytes(content)
            reads = [partial(read, path) for read in (read_table, pd.read_csv)]
            ours, theirs = np.median(
                [[timed(read)[1] for read in reads] for _ in range(15)], axis=0
            )
            claim = f"{ours:.2f} s, {ours / theirs:.1f} times pandas.read_csv's time"
            print_target(f"200,000 × 20 {kind} in {claim}", ours <= 2 * theirs)


if __name__ == "__main__":
    main()
