"""Time and memory of large tables: python -m benchmarks.size [section]

Sections: targets, growth, exports, log. Each analysis has a fresh process. Linux only.
"""

from __future__ import annotations

import io
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score
from xlsxwriter import Workbook

from aco_core import analyse
from aco_core.cli import execute
from aco_core.results.exports import export_table
from benchmarks.common import peak_megabytes, print_machine, print_table, print_target, timed

K, CAP_MEGABYTES = 5, 2048
_T = TypeVar("_T")


def numbers(rows: int, columns: int) -> pd.DataFrame:
    """Row i is of group i mod K, here and in `survey`."""
    random = np.random.default_rng(0)
    points = random.normal(50, 3, (K, columns))[np.arange(rows) % K]
    return pd.DataFrame((points + random.normal(size=points.shape)).round(4)).add_prefix("x")


def survey(rows: int, questions: int, answers: int = 20) -> pd.DataFrame:
    random = np.random.default_rng(0)
    words = [f"{chr(97 + at % 26)}{'aeiou'[at // 26]}" for at in range(answers)]

    def question() -> pd.Categorical:
        usual = random.integers(answers, size=K)[np.arange(rows) % K]
        codes = np.where(random.random(rows) < 0.7, usual, random.integers(answers, size=rows))
        return pd.Categorical.from_codes(codes, words)

    return pd.DataFrame({f"q{at}": question() for at in range(questions)})


def invoices(lines: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    customers = random.integers(lines // 50, size=lines)
    days = pd.Timestamp("2025-01-01") + pd.to_timedelta(random.integers(365, size=lines), "D")
    amounts = random.lognormal(2 + 1.5 * (customers % 3), 0.3).round(2)
    return pd.DataFrame({"CustomerID": customers + 10_000, "Date": days.date, "Amount": amounts})


def write(frame: pd.DataFrame, path: Path) -> Path:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    csv.write_csv(table, path, csv.WriteOptions(quoting_style="none"))
    return path


class Cost(NamedTuple):
    seconds: float
    peak: float
    added: float
    """The megabytes of the peak that an idle process does not have."""


def _cost(work: Callable[[], _T]) -> tuple[_T, Cost]:
    analyse(numbers(300, 3))  # loads the kernels
    idle = peak_megabytes()
    outcome, seconds = timed(work)
    return outcome, Cost(seconds, peak_megabytes(), peak_megabytes() - idle)


def cost_of(work: Callable[[], _T]) -> tuple[_T, Cost]:
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        return fresh.submit(_cost, work).result()


def _groups(path: Path) -> np.ndarray:
    return analyse(path).groups


def _kmeans(path: Path) -> np.ndarray:
    return np.asarray(KMeans(K, n_init=10, random_state=0).fit(pd.read_csv(path)).labels_)


def _agreement(groups: np.ndarray) -> float:
    return float(adjusted_rand_score(np.arange(len(groups)) % K, groups))


def targets(folder: Path) -> None:
    tables = {
        "1,000,000 × 10": partial(numbers, 1_000_000, 10),
        "200,000 × 50 categories of 20 answers": partial(survey, 200_000, 50),
        "60 × 20,000": partial(numbers, 60, 20_000),
    }
    for name, make in tables.items():
        path = write(make(), folder / "table.csv")
        groups, ours = cost_of(partial(_groups, path))
        claim = (
            f"{ours.seconds:.1f} s and {ours.peak:,.0f} MB, adjusted Rand {_agreement(groups):.3f}"
        )
        print_target(f"{name} in {claim}", ours.peak < CAP_MEGABYTES)
        if name.startswith("1,000,000"):
            ratio = ours.seconds / cost_of(partial(_kmeans, path))[1].seconds
            print_target(f"that is {ratio:.1f} times read_csv and KMeans(n_init=10)", ratio <= 3)


def growth(folder: Path) -> None:
    kinds: list[tuple[str, int, Callable[[int], pd.DataFrame]]] = [
        ("rows of 10 numbers", 20_000, lambda n: numbers(n, 10)),
        ("rows of 10 numbers", 500_000, lambda n: numbers(n, 10)),
        ("columns of 20,000 rows", 10, lambda n: numbers(20_000, n)),
        ("columns of 2,000 rows", 100, lambda n: numbers(2_000, n)),
        ("columns of 60 rows", 2_000, lambda n: numbers(60, n)),
        ("categories of 20,000 rows", 5, lambda n: survey(20_000, n)),
        ("answers to 20 categories", 2, lambda n: survey(20_000, 20, n)),
    ]
    rows, worst = [], 0.0
    for name, size, make in kinds:
        small, large = (
            cost_of(partial(_groups, write(make(n), folder / "table.csv")))[1]
            for n in (size, 10 * size)
        )
        ratios = large.seconds / small.seconds, large.peak / small.peak
        worst = max(worst, *ratios)
        costs = [f"{c.seconds:.1f} s, {c.peak:,.0f} MB ({c.added:,.0f})" for c in (small, large)]
        rows.append([f"{size:,} {name}", *costs, *(f"{ratio:.1f}" for ratio in ratios)])
    print_table(["table", "peak (beyond idle)", "at ten times", "time ×", "memory ×"], rows)
    print_target(f"ten times the size costs at most {worst:.1f} times as much", worst <= 12)


def _bare_workbook(rows: list[list[float]]) -> None:
    with Workbook(io.BytesIO(), {"constant_memory": True}) as book:
        write_number = book.add_worksheet().write_number
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                write_number(line, column, value)


def exports(folder: Path) -> None:
    frame = numbers(100_000, 20)
    run = analyse(write(frame, folder / "table.csv"), K)
    text, excel = (timed(partial(export_table, run, "clusters", xlsx))[1] for xlsx in (False, True))
    bare = timed(partial(_bare_workbook, frame.to_numpy().tolist()))[1]
    print_target(
        f"100,000 × 20 as CSV in {text:.1f} s; Excel takes {excel / text:.1f} times that, and "
        f"XlsxWriter alone, given the bare numbers, {bare / text:.1f} times",
        excel <= 3 * text,
    )


def _command(*words: object) -> None:
    assert execute([*map(str, words)], lambda run: b"") == 0


def log(folder: Path) -> None:
    saved, out = folder / "run.acorun", folder / "out.csv"
    tables = {"a log of 500,000 lines": invoices(500_000), "5,000,000 × 10": numbers(5_000_000, 10)}
    rows = []
    for name, frame in tables.items():
        path = write(frame, folder / "table.csv")
        for words in (("analyse", path, "--save", saved), ("assign", saved, path, "-o", out)):
            cost = cost_of(partial(_command, *words))[1]
            rows.append([name, words[0], f"{cost.seconds:.0f}", f"{cost.peak:,.0f}"])
        assert pd.read_csv(out, usecols=["cluster"])["cluster"].count() == len(frame)
    print_table(["table", "command", "seconds", "MB"], rows)


if __name__ == "__main__":
    print_machine()
    for section in (targets, growth, exports, log):
        if section.__name__ in sys.argv or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                section(Path(scratch))
