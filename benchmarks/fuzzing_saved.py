"""Damaged saved runs and sweep files: python -m benchmarks.fuzzing_saved [files of each]

Under a cap on memory, each must give an InputError, or open in time and then be of use.
"""

from __future__ import annotations

import io
import json
import sys
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from random import Random
from typing import Any

import numpy as np
import pandas as pd

from aco_core import Colony, InputError, Params, analyse, load_dataset, open_run
from aco_core.cli.outputs import as_record, as_text
from aco_core.results import method, reproduce
from aco_core.results.exports import export_table
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes
from aco_core.studies.findings import Findings
from aco_core.studies.runners import run_study
from aco_core.studies.search import Search
from aco_core.studies.search_file import open_search, search_bytes
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import open_sweep, sweep_bytes
from aco_ui.figures.maps import sweep_figure, telling_measure
from benchmarks.common import print_machine, print_target, timed
from benchmarks.fuzzing import Case, damaged, fuzz_all
from benchmarks.serving import ROOT

OPENING_SECONDS = 2
_ODD = [
    None,
    True,
    0,
    -1,
    1,
    2,
    0.5,
    250,
    10**4,
    10**9,
    10**30,
    1e308,
    float("nan"),
    "",
    "x",
    "iris",
]
_ODD_VALUES: list[Any] = [*_ODD, "=1+1\0\ud800", [], [0], [[]], [10**9, -1], ["x"], {}, {"x": None}]


@cache
def _saved_runs() -> list[bytes]:
    random, iris = np.random.default_rng(0), load_dataset("iris")
    frame = pd.DataFrame({"id": [f"{row:04}" for row in range(30)], "kind": list("abc") * 10})
    frame = frame.assign(x=random.normal(size=30), y=random.lognormal(0, 3, 30), w=range(30))
    frame.loc[3, "x"], frame.loc[5, "x"] = np.nan, 900
    table = b"A title\n\n" + frame.to_csv(index=False).encode()
    colony = Colony(iris.points, Params(3), init=iris.points[:3], changes=[(2, "beta", 3)])
    runs = [
        analyse(table, 2, include=["kind"], weight="w", outcome="y"),
        Run.of(iris, colony.run(6), colony.snapshot().pheromone),
    ]
    kept = sorted(ROOT.glob("tests/aco_core/results/*.acorun"))
    return [*map(run_bytes, runs), *(path.read_bytes() for path in kept)]


@cache
def _sweep_files() -> list[bytes]:
    sweep = Sweep(load_dataset("tiny"), Params(3, "baco", ants=2), {"beta": [0, 1, 4]}, 5)
    list(run_study(sweep, workers=1))
    return [sweep_bytes(sweep), (ROOT / "tests/aco_core/studies/format-1.sweep").read_bytes()]


@cache
def _search_files() -> list[bytes]:
    search = Search(load_dataset("tiny"), Params(3, "baco"), {"beta": (0, 4), "ants": (1, 3)}, 100)
    list(run_study(search, workers=1))
    return [whole := search_bytes(search), whole[: len(whole) * 2 // 3]]


def _with_an_odd_value(text: bytes, random: Random) -> bytes:
    """One value of the JSON is replaced or removed, as damaged bytes would seldom do it."""
    whole = parent = json.loads(text)
    while True:
        key = random.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not (parent[key] and isinstance(parent[key], dict | list)) or random.random() < 0.15:
            break
        parent = parent[key]
    parent[key] = random.choice(_ODD_VALUES)
    if random.random() < 0.1:
        del parent[key]
    return json.dumps(whole).encode()


def _with_an_odd_table(content: bytes, random: Random) -> bytes:
    frame = pd.read_parquet(io.BytesIO(content))
    column = random.choice([*frame, "other"])
    odd: list[Any] = [*_ODD[:10], np.inf, 1e200, "x", b"x", pd.Timestamp(0)]
    if random.random() < 0.7:
        return bytes(frame.assign(**{column: random.choice(odd)}).to_parquet())
    shorter = frame.drop(columns=column, errors="ignore") if random.random() < 0.5 else frame[1:]
    return bytes(shorter.to_parquet(index=False))


def _with_an_odd_array(content: bytes, random: Random) -> bytes:
    array, packed = np.load(io.BytesIO(content)), io.BytesIO()
    array = np.nan_to_num(array).astype(random.choice([array.dtype, array.dtype, "f8", "i8", "?"]))
    if array.size:
        large = [1e200, 1e100, np.nan] if array.dtype.kind == "f" else [2**30]
        array.flat[random.randrange(array.size)] = random.choice([-1, 0, 7, *large])
    np.save(packed, array)
    return packed.getvalue()


def damaged_run(random: Random) -> bytes:
    content, packed = random.choice(_saved_runs()), io.BytesIO()
    if random.random() < 0.3:
        return damaged(content, random)
    ways = {"json": _with_an_odd_value, "parquet": _with_an_odd_table, "npy": _with_an_odd_array}
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        victim = random.choice([*old.namelist(), *["run.json"] * 15])
        for name in old.namelist():
            member = old.read(name)
            new.writestr(
                name, ways[name.split(".")[1]](member, random) if name == victim else member
            )
    return packed.getvalue()


def damaged_study(files: list[bytes], random: Random) -> bytes:
    content = random.choice(files)
    if random.random() < 0.5:
        return damaged(content, random)
    heading, _, rows = content.partition(b"\n")
    return b"# " + _with_an_odd_value(heading[2:], random) + b"\n" + rows


def _use_run(run: Run) -> None:
    as_text(run), json.dumps(as_record(run)), reproduce.python_snippet(run).encode()
    method.method_lines(run), method.score_rows(run), run_bytes(run)
    for what in ("clusters", "centroids", "pheromone", "history"):
        export_table(run, what, xlsx=False)
    export_table(run, "clusters", xlsx=True)
    run.assignment(run.data.table.frame)


def _use_sweep(sweep: Sweep) -> None:
    sweep.verdict(), sweep_bytes(sweep)
    sweep_figure(sweep, sweep.summary(), telling_measure(sweep), True).to_json()


def _use_search(search: Search) -> None:
    found = Findings(search)
    found.readable(), found.sentence, found.trade_offs, search_bytes(search), found.advice


def _outcome(opener: Callable[[bytes], Any], use: Callable[[Any], None], content: bytes) -> str:
    try:
        opened, seconds = timed(partial(opener, content))
    except InputError:
        return "refused"
    assert seconds < OPENING_SECONDS, f"opening took {seconds:.1f} s"
    try:
        use(opened)
    except InputError:
        return "refused"
    return "read"


def cases(kind: str, count: int) -> Iterator[Case]:
    for random in map(Random, range(count)):
        if kind == "saved run":
            yield partial(_outcome, open_run, _use_run, damaged_run(random))
        elif kind == "sweep file":
            yield partial(_outcome, open_sweep, _use_sweep, damaged_study(_sweep_files(), random))
        else:
            content = damaged_study(_search_files(), random)
            yield partial(_outcome, open_search, _use_search, content)


if __name__ == "__main__":
    print_machine()
    files = int(sys.argv[1]) if sys.argv[1:] else 5000
    failed = fuzz_all(cases, {"saved run": files, "sweep file": files, "search file": files})
    print_target(f"each opens or gives an InputError ({failed} others)", not failed)
