"""The thorough search on hard instances: python -m benchmarks.hard_sets [section ...]

Sections: proven, best_known, pheromone, threads, scaling. ACO_HARD_SETS names a folder with
proven.tsv, best-known.tsv and the sets as NAME.data.gz. HG-means' times are multiples of default
BACOK+ at the commit RELEASED, which git unpacks and a second process times, turn by turn.
"""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from aco_core import Colony, Params, cluster
from aco_core.arrays import Floats
from aco_core.engine.snapshot import Result
from aco_core.studies.scores import could_be_chance, gap, wins_and_losses
from benchmarks.common import print_machine, print_table, print_target, timed
from benchmarks.serving import ROOT

RELEASED = "5b09c2c"
FIRST_SEED = 100_000
TUNED_ON = ("liver", "breast", "congress", "tsplib1060", "image")
"""With gr666, and seeds below 100. The other sets were not run until the settings were fixed."""
TOLERANCE = 1e-5
"""The published values have their digits cut off."""
_TIMER = """
import sys, time, numpy
from aco_core import cluster
cluster(numpy.arange(24.0).reshape(12, 2) ** 2, 3, "bacok+")
for line in sys.stdin:
    k, seed, path = line.rstrip("\\n").split(" ", 2)
    points = numpy.loadtxt(path)
    began = time.process_time()
    cluster(points, int(k), "bacok+", int(seed), 1)
    print(time.process_time() - began, flush=True)
"""


def _path(name: str) -> Path:
    return Path(os.environ["ACO_HARD_SETS"], name).resolve()


@cache
def _points(name: str) -> Floats:
    return np.loadtxt(_path(f"{name}.data.gz"))


def _instances(file: str) -> list[Any]:
    return list(pd.read_csv(_path(file), sep="\t").itertuples())


def _thorough(name: str, k: int, seed: int, **settings: Any) -> tuple[float, float, Result]:
    """The sum of squares, and the processor time."""
    points, began = _points(name), time.process_time()
    result = cluster(points, k, "bacok+", FIRST_SEED + seed, 1, effort="thorough", **settings)
    return result.w * len(points), time.process_time() - began, result


@contextmanager
def _released_timer() -> Iterator[Callable[[str, int, int], float]]:
    archive = subprocess.check_output(["git", "archive", RELEASED, "aco_core"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder)
        with subprocess.Popen(
            [sys.executable, "-c", _TIMER],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": folder, "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as timer:

            def seconds(name: str, k: int, seed: int) -> float:
                assert timer.stdin and timer.stdout
                print(k, FIRST_SEED + seed, _path(f"{name}.data.gz"), file=timer.stdin, flush=True)
                return float(timer.stdout.readline())

            yield seconds


def proven() -> None:
    """Hits in 20 seeds on the proven optima."""
    hits = {
        f"{row.set}, K = {row.k}": sum(
            gap(_thorough(row.set, row.k, seed)[0], row.optimum) <= TOLERANCE for seed in range(20)
        )
        for row in _instances("proven.tsv")
    }
    print_table(["missed", "hits"], [item for item in hits.items() if item[1] < 20])
    fewest, total = min(hits.values()), sum(hits.values())
    print_target(f"{total} of {20 * len(hits)} hits; the fewest are {fewest} of 20", fewest >= 19)


def best_known() -> None:
    """The median of five seeds, against the best known value and against HG-means."""
    rows = []
    with _released_timer() as released:
        for row in _instances("best-known.tsv"):
            runs = [(*_thorough(row.set, row.k, s), released(row.set, row.k, s)) for s in range(5)]
            sums, seconds, results, before = zip(*runs, strict=True)
            rows.append(
                {
                    "set": row.set,
                    "K": row.k,
                    "gap": gap(median(sums), row.best_known),
                    "to HG-means": gap(median(sums), row.hg_means),
                    "time": sum(seconds) / (row.hg_time * sum(before)),
                    "seconds": median(seconds),
                    "lines agreeing": median(result.agreeing_lines for result in results),
                    "record": min(sums) if gap(min(sums), row.best_known) < -1e-7 else None,
                }
            )
    found = pd.DataFrame(rows)
    formats = ("{}", "{}", "{:.4%}", "{:.4%}", "{:.2f}", "{:.2f}", "{}", "{:.9g}")
    cells = (
        [f.format(v) if v is not None else "" for f, v in zip(formats, row.values(), strict=True)]
        for row in rows
    )
    print_table(list(found), cells)
    is_seen = found["set"].isin(TUNED_ON)
    for half, part in {
        "tuned on": found[is_seen],
        "held out": found[~is_seen],
        "all": found,
    }.items():
        behind, mean = part["to HG-means"], geometric_mean(part["time"])
        print_target(
            f"{half}: better than HG-means on {(behind < -TOLERANCE).sum()} of {len(part)}, worse "
            f"on {(behind > TOLERANCE).sum()}; mean gap {part['gap'].mean():.4%}; "
            f"{mean:.2f} of its time, at most {part['time'].max():.2f}",
            behind.max() <= TOLERANCE
            and part["gap"].mean() <= 3e-4
            and mean <= 0.5
            and part["time"].max() <= 1,
        )


def pheromone() -> None:
    """With the trail and without, at equal time: short searches, as whole ones end alike."""
    rows, pairs = [], []
    for row in _instances("best-known.tsv"):
        if row.k < 50:
            continue
        seconds = _thorough(row.set, row.k, 0, max_iterations=8)[1]
        w = np.array([[_after(row.set, row.k, s, a, seconds) for a in (1, 0)] for s in range(20)])
        pairs.append(gaps := gap(w.T * len(_points(row.set)), row.best_known))
        rows.append(
            [row.set, row.k, *(f"{g:.4%}" for g in gaps.mean(axis=1)), wins_and_losses(gaps)]
        )
    print_table(["set", "K", "mean gap at α = 1", "at α = 0", "wins and losses"], rows)
    gaps = np.concatenate(pairs, axis=1)
    wins, losses = wins_and_losses(gaps)
    means = " against ".join(f"{mean:.4%}" for mean in gaps.mean(axis=1))
    claim = f"the trail helps beyond chance: {wins} wins, {losses} losses, mean gap {means}"
    print_target(claim, wins > losses and not could_be_chance(wins, losses))


def _after(name: str, k: int, seed: int, alpha: float, seconds: float) -> float:
    """W of the last phase to end within the time."""
    params = Params(k, "bacok+", alpha=alpha, effort="thorough")
    deadline, w = time.process_time() + seconds, np.inf
    colony = Colony(_points(name), params, FIRST_SEED + seed, 1)
    while not colony.done and time.process_time() < deadline:
        w = colony.swarm.best_w
        colony.advance()
    return w


def threads() -> None:
    """Whole searches on one thread and on two, in turns."""
    for name, k in (("tsplib3038", 100), ("image", 50)):
        search = partial(cluster, _points(name), k, "bacok+", effort="thorough")
        one, two = np.sum(
            [[timed(partial(search, seed, count))[1] for count in (1, 2)] for seed in range(3)],
            axis=0,
        )
        print_target(f"{name}: two threads are {one / two:.2f} times as fast", one / two >= 1.7)


def scaling() -> None:
    """The first eight iterations on a tenth of the rows and on all. ACO_DATA_DIR holds Birch1."""
    birch = np.loadtxt(Path(os.environ["ACO_DATA_DIR"], "birch1.data.gz"))
    for name, points, k in (("birch1", birch, 100), ("pendigit", _points("pendigit"), 30)):
        search = partial(cluster, k=k, effort="thorough", threads=1, max_iterations=8)
        tenth, whole = np.sum(
            [
                [timed(partial(search, points[::step], seed=seed))[1] for step in (10, 1)]
                for seed in range(2)
            ],
            axis=0,
        )
        ratio = whole / tenth
        print_target(f"{name}: ten times the rows take {ratio:.1f} times as long", ratio <= 12)


SECTIONS = {f.__name__: f for f in (proven, best_known, pheromone, threads, scaling)}

if __name__ == "__main__":
    print_machine()
    with threadpool_limits(1):
        _thorough("iris", 3, 0)
        for section in sys.argv[1:] or SECTIONS:
            print(f"## {SECTIONS[section].__doc__}\n")
            SECTIONS[section]()
