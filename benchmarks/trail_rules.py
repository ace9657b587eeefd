"""The trail rules and the forerunners: python -m benchmarks.trail_rules [section ...]

Sections: freeze, family, pheromone, cost, released. `family` and `pheromone` need the A and S sets
in ACO_DATA_DIR, and `released` needs the git history.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean, median
from typing import Any

import numpy as np

from aco_core import Params, Variant, cluster, load_dataset
from aco_core.arrays import Floats
from aco_core.datasets.entries import PAPER_SETS
from aco_core.engine.settings import RULE_PRESETS
from aco_core.phrases import rounded
from aco_core.studies.compare import Comparison
from aco_core.studies.contenders import Contender
from aco_core.studies.runners import run_study
from aco_core.studies.scores import HIT_TOLERANCE, could_be_chance, gap, wins_and_losses
from benchmarks.common import print_machine, print_table, print_target, timed

FIRST_SEED = 300_000
"""The presets were chosen on seeds below 100."""
TOURS = 500
RELEASED = "47ab52e"
FROZEN: dict[str, Any] = {"alpha": 1, "beta": 1.5, "ants": 10}
FORERUNNERS = ("shelokar", "kao-cheng", "trejos")


def _gaps(name: str, settings: list[Params], runs: int) -> Floats:
    data = load_dataset(name)
    assert data.k and data.reference_w
    study = Comparison([(data, data.k)], [Contender("", one) for one in settings], runs, FIRST_SEED)
    list(run_study(study))
    return gap(study.outcomes[:, :, 0], data.reference_w)


def _cell(gaps: Floats) -> str:
    usual = float(np.median(gaps))
    hits = f"**{hit}**" if (hit := (gaps <= HIT_TOLERANCE).sum()) == len(gaps) else f"{hit}"
    return hits + (f" ({rounded(100 * usual, 2)}%)" if usual > HIT_TOLERANCE else "")


def _with_equal_tours(**settings: Any) -> Params:
    iterations = TOURS // Params.from_mapping(settings).ants
    return Params.from_mapping(settings | {"patience": iterations, "max_iterations": iterations})


def freeze() -> None:
    def floored(trail: Floats) -> Any:
        return np.maximum(trail, 0.05 * trail.max(axis=1, keepdims=True))

    rows: dict[str, dict[str, Any]] = {
        "the paper's rule": {},
        "floor=0.05": {"floor": 0.05},
        "that floor as a variant": {"algorithm": Variant("floored", after_update=floored)},
    }
    rows |= {one.title: one.settings for name, one in RULE_PRESETS.items() if name != "paper"}
    alphas = (0.25, 1, 2)
    settings = [
        Params.from_mapping({"algorithm": "baco"} | FROZEN | own | {"alpha": alpha})
        for own in rows.values()
        for alpha in alphas
    ]
    hits = (_gaps("twelve", settings, 30) <= HIT_TOLERANCE).sum(axis=1).reshape(len(rows), -1)
    header = ["hits in 30 seeds", *(f"α = {alpha}" for alpha in alphas)]
    print_table(header, ([title, *own] for title, own in zip(rows, hits, strict=True)))
    print_target(f"{hits[0, 1]} hits without a floor", hits[0, 1] <= 3)
    print_target(f"{hits[1, 1]} with one, {hits[2, 1]} as a variant", hits[1:3, 1].min() >= 26)


def family() -> None:
    """Each cell has the hits in ten seeds, and the median gap."""
    columns = {
        f"{algorithm.upper()} {rule}": _with_equal_tours(algorithm=algorithm, rule=rule)
        for algorithm in ("baco", "bacok")
        for rule in RULE_PRESETS
    }
    columns |= {name: _with_equal_tours(algorithm=name) for name in FORERUNNERS}
    cells: dict[str, list[str]] = {title: [] for title in columns}
    for name in PAPER_SETS:
        n = len(load_dataset(name).points)
        able = {title: one for title, one in columns.items() if one.description.takes(n)}
        found = dict(zip(able, map(_cell, _gaps(name, list(able.values()), 10)), strict=True))
        for title, own in cells.items():
            own.append(found.get(title, "–"))
    print_table([f"{TOURS} tours", *PAPER_SETS], ([title, *own] for title, own in cells.items()))


def pheromone() -> None:
    """BACOK with each rule, against the same with α = 0. A star marks more than chance."""

    def rows() -> Iterator[list[str]]:
        greeds = sorted({preset.greed for preset in RULE_PRESETS.values()})
        settings = [_with_equal_tours(rule=rule) for rule in RULE_PRESETS]
        settings += [_with_equal_tours(alpha=0, greed=greed) for greed in greeds]
        for name in ("glass", "a3", "s3", "s4"):
            gaps, cells = _gaps(name, settings, 30), [name]
            for own, preset in zip(gaps, RULE_PRESETS.values(), strict=False):
                pair = np.array([own, gaps[len(RULE_PRESETS) + greeds.index(preset.greed)]])
                wins, losses = wins_and_losses(pair)
                hits = " : ".join(map(str, (pair <= HIT_TOLERANCE).sum(axis=1)))
                cells.append(hits + ("" if could_be_chance(wins, losses) else " *"))
            yield cells

    print_table(["hits in 30 seeds, with : without", *RULE_PRESETS], rows())


def cost() -> None:
    """The time of an iteration as a multiple of BACO's: the best of seven, taking turns."""
    rules: dict[str, dict[str, Any]] = {rule: {"rule": rule} for rule in RULE_PRESETS}
    rules["all three at once"] = {"deposit": "rank", "floor": 0.05, "greed": 0.5}
    rows, worst = [], 0.0
    for name in ("iris", "twelve", "t2100", "s1-like"):
        data = load_dataset(name)
        assert data.k
        run = partial(cluster, data.points, data.k, "baco", 0, 1, patience=30, max_iterations=30)
        times = np.min(
            [[timed(partial(run, **one))[1] for one in rules.values()] for _ in range(7)], 0
        )
        rows.append([name, *(f"{ratio:.2f}" for ratio in times[1:] / times[0])])
        worst = max(worst, times.max() / times[0])
    print_table(["set", *list(rules)[1:]], rows)
    print_target(f"a rule costs at most {worst:.2f} times BACO", worst <= 1.3)


_TIMER = """
import json, sys, time
from aco_core import cluster, load_dataset
for line in sys.stdin:
    name, algorithm, seeds = json.loads(line)
    data, began = load_dataset(name), time.perf_counter()
    ws = [cluster(data.points, data.k, algorithm, seed, 1).w for seed in range(seeds)]
    print(json.dumps([time.perf_counter() - began, ws]), flush=True)
"""


def released() -> None:
    """Default runs as a multiple of the released code's time: the median of 60 pairs."""
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", RELEASED, "aco_core", "sample_data"])
        subprocess.run(["tar", "-x", "-C", old], input=archive, check=True)
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        both = [
            subprocess.Popen([sys.executable, "-c", _TIMER], cwd=folder, bufsize=1, **pipes)
            for folder in (os.getcwd(), old)
        ]

        def ask(process: Any, *question: Any) -> Any:
            print(json.dumps(question), file=process.stdin)
            return json.loads(process.stdout.readline())

        algorithms, rows, ratios = ("baco", "bacok", "bacok+"), [], []
        for name, seeds in (("iris", 5), ("glass", 3), ("t2100", 1), ("s1-like", 1)):
            for algorithm in algorithms:
                answers = [[ask(one, name, algorithm, seeds) for one in both] for _ in range(60)]
                assert answers[0][0][1] == answers[0][1][1], "a released seed has changed"
                ratios.append(median(ours[0] / theirs[0] for ours, theirs in answers))
            rows.append([name, *(f"{ratio:.2f}" for ratio in ratios[-3:])])
        for process in both:
            process.communicate()
    print_table(["set", *algorithms], rows)
    mean = geometric_mean(ratios)
    print_target(f"{mean:.2f} times on average, and at most {max(ratios):.2f}", max(ratios) <= 1.05)


SECTIONS = {section.__name__: section for section in (freeze, family, pheromone, cost, released)}

if __name__ == "__main__":
    print_machine()
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()
