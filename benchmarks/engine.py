"""The engine beside its rivals: python -m benchmarks.engine [section ...]

Sections: twelve, outside, birch, threads, scaling, paper, ingredients. ACO_DATA_DIR must hold the
A and S sets and birch1.data.gz. Everything runs on one thread unless it says otherwise.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np
from bkmeans import BKMeans
from sklearn import datasets
from sklearn.cluster import KMeans
from sklearn.preprocessing import scale
from threadpoolctl import threadpool_limits

from aco_core import Colony, Params, cluster, load_dataset
from aco_core.arrays import Floats
from aco_core.datasets.entries import PAPER_SETS
from aco_core.engine.algorithms import baco, recipe_for
from aco_core.engine.colony import warm_up
from aco_core.studies.compare import Comparison
from aco_core.studies.contenders import known_contenders
from aco_core.studies.runners import run_study
from aco_core.studies.scores import HIT_TOLERANCE, gap
from benchmarks.common import peak_megabytes, print_machine, print_table, print_target, timed

FIRST_SEED = 100_000
"""BACOK+ was tuned on seeds below 10,000."""

Method = Callable[[Floats, int, int], float]


def _ours(points: Floats, k: int, seed: int, **settings: Any) -> float:
    return cluster(points, k, seed=seed, threads=1, **settings).w


def _rival(model: Any, points: Floats, k: int, seed: int) -> float:
    return float(model(n_clusters=k, random_state=seed).fit(points).inertia_) / len(points)


PLUS, BREATHING, PUBLISHED, RESTARTS = "BACOK+", "bkmeans", "BACOK as published", "KMeans × 100"
METHODS: dict[str, Method] = {
    PLUS: partial(_ours, algorithm="bacok+"),
    BREATHING: partial(_rival, BKMeans),
    PUBLISHED: partial(_ours, align=False),
    RESTARTS: partial(_rival, partial(KMeans, n_init=100, tol=0)),
}


class Runs(NamedTuple):
    w: Floats
    seconds: float

    def describe(self, reference: float) -> str:
        gaps = gap(self.w, reference)
        median = float(np.median(gaps))
        hits = f"{(gaps <= HIT_TOLERANCE).sum()}/{len(gaps)}"
        return f"{hits}, {f'{median:.0e}' if median > 1e-8 else 0}, {1000 * self.seconds:,.0f} ms"


def side_by_side(
    methods: dict[str, Method], points: Floats, k: int, seeds: dict[str, int]
) -> dict[str, Runs]:
    """The methods take turns, so that a slow minute of the machine costs them all alike."""
    most = max(seeds.values())
    found: dict[str, list[tuple[float, float]]] = {name: [] for name in seeds}
    for run in range(most):
        for name, count in seeds.items():
            if run % (most // count) == 0:
                found[name].append(timed(partial(methods[name], points, k, FIRST_SEED + run)))
    arrays = {name: np.array(runs) for name, runs in found.items()}
    return {name: Runs(runs[:, 0], float(runs[:, 1].mean())) for name, runs in arrays.items()}


def _paper_set(name: str) -> tuple[Floats, int, float]:
    data = load_dataset(name)
    assert data.k and data.reference_w
    return data.points, data.k, data.reference_w


def twelve() -> None:
    """Hits, median gap and mean time on the paper's sets."""
    seeds = {PLUS: 100, BREATHING: 100, PUBLISHED: 10, RESTARTS: 10}
    rows, fewest, plus_ratios, published_ratios = [], 100, [], []
    for name in PAPER_SETS:
        points, k, reference = _paper_set(name)
        runs = side_by_side(METHODS, points, k, seeds)
        rows.append([name, *(runs[method].describe(reference) for method in seeds)])
        fewest = min(fewest, int((gap(runs[PLUS].w, reference) <= HIT_TOLERANCE).sum()))
        plus_ratios.append(runs[PLUS].seconds / runs[BREATHING].seconds)
        published_ratios.append(runs[PUBLISHED].seconds / runs[RESTARTS].seconds)
    print_table(["set", *seeds], rows)
    print_target(f"BACOK+ hits in at least 99 of 100 on each set (fewest: {fewest})", fewest >= 99)
    for claim, ratios in (
        (f"{PLUS} / {BREATHING}", plus_ratios),
        (f"{PUBLISHED} / {RESTARTS}", published_ratios),
    ):
        mean = geometric_mean(ratios)
        print_target(
            f"time of {claim} is {mean:.2f} (worst set {max(ratios):.2f})", max(ratios) <= 1
        )


def _other_sets() -> dict[str, tuple[Floats, int]]:
    random = np.random.RandomState(0)
    colours = datasets.load_sample_image("china.jpg").reshape(-1, 3)[::14].astype(np.float64)
    blobs = datasets.make_blobs(10_000, 20, centers=25, cluster_std=5, random_state=0)[0]
    return {
        "digits †": (datasets.load_digits().data, 10),
        "red wine †": (load_dataset("wine-red").points, 15),
        "uniform square †": (random.rand(1500, 2), 30),
        "breast cancer, standardised": (scale(datasets.load_breast_cancer().data), 8),
        "diabetes": (datasets.load_diabetes().data, 12),
        "photo colours": (colours, 16),
        "overlapping blobs": (blobs, 25),
        "log-normal": (random.lognormal(size=(3000, 5)), 20),
        "noise in 100 columns": (random.normal(size=(1000, 100)), 5),
    }


def outside() -> None:
    """Data outside the paper. † marks sets like those looked at while tuning."""
    rows, met = [], True
    for name, (points, k) in _other_sets().items():
        runs = side_by_side(METHODS, points, k, dict.fromkeys((PLUS, RESTARTS, BREATHING), 5))
        w = {method: float(np.median(found.w)) for method, found in runs.items()}
        cells = [f"{w[method]:.8g}, {found.seconds:.2f} s" for method, found in runs.items()]
        rows.append([name, "{:,} × {}".format(*points.shape), k, *cells])
        met &= w[PLUS] <= w[RESTARTS] * (1 + 1e-12) and runs[PLUS].seconds < runs[RESTARTS].seconds
    print_table(["data", "n × p", "K", PLUS, RESTARTS, BREATHING], rows)
    print_target(f"median W no higher than {RESTARTS}, in less time, on each", met)


def _birch_points() -> Floats:
    return np.loadtxt(Path(os.environ["ACO_DATA_DIR"], "birch1.data.gz"))


def _footprint(n: int, algorithm: str, iterations: int) -> tuple[float, float, float]:
    points = _birch_points()[:: 100_000 // n].copy()
    warm_up()
    before = peak_megabytes()
    result, seconds = timed(
        lambda: cluster(points, 100, algorithm, 0, 1, max_iterations=iterations)
    )
    return seconds / result.iterations, peak_megabytes() - before, peak_megabytes()


def _in_a_fresh_process(n: int, algorithm: str, iterations: int) -> tuple[float, float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_footprint, n, algorithm, iterations).result()


def birch() -> None:
    """Birch1: 100,000 rows, K = 100."""
    runs = side_by_side(METHODS, _birch_points(), 100, {PLUS: 5, BREATHING: 5})
    w = {name: float(np.median(found.w)) for name, found in runs.items()}
    print_table(
        ["method", "median W", "time"],
        [[m, f"{w[m]:,.0f}", f"{runs[m].seconds:.1f} s"] for m in runs],
    )
    ratio = runs[PLUS].seconds / runs[BREATHING].seconds
    peak = _in_a_fresh_process(100_000, "bacok+", 500)[2]
    met = w[PLUS] <= w[BREATHING] and ratio <= 2 and peak < 1000
    print_target(f"W no higher, in {ratio:.2f} of the time, with a peak of {peak:.0f} MB", met)


def threads() -> None:
    """BACOK as published on A3, on one thread and on two."""
    points, k, _ = _paper_set("a3")
    methods: dict[str, Method] = {
        "one": METHODS[PUBLISHED],
        "two": lambda points, k, seed: cluster(points, k, seed=seed, threads=2, align=False).w,
    }
    runs = side_by_side(methods, points, k, dict.fromkeys(methods, 6))
    ratio = runs["one"].seconds / runs["two"].seconds
    print_target(f"two threads are {ratio:.2f} times as fast as one", ratio >= 1.6)


def scaling() -> None:
    """Three iterations on even samples of Birch1, with K = 100."""
    for algorithm in ("bacok", "bacok+"):
        found = {n: _in_a_fresh_process(n, algorithm, 3) for n in (10_000, 25_000, 50_000, 100_000)}
        rows = [[f"{n:,}", f"{1000 * s:.0f} ms", f"{mb:.0f} MB"] for n, (s, mb, _) in found.items()]
        print_table([f"{algorithm}: rows", "an iteration", "memory added"], rows)
        time, memory = (found[100_000][part] / found[10_000][part] for part in (0, 1))
        claim = (
            f"10 times the rows take {time:.1f} times the time and {memory:.1f} times the memory"
        )
        print_target(f"{claim} (in proportion: within a quarter of 10)", max(time, memory) <= 12.5)


def paper() -> None:
    """The paper's comparison table, with 100 seeds a cell, on all cores: ours (the paper's)."""
    contenders = [
        known_contenders()[name] for name in ("baco-published", "kmeans", "bacok-published")
    ]

    def rows() -> Iterator[Sequence[str]]:
        for name in PAPER_SETS:
            data = load_dataset(name)
            study = Comparison([(data, data.k or 1)], contenders, 100, FIRST_SEED)
            list(run_study(study))
            found = study.summary()
            cells = [f"{row.hit_rate:.0%} ({row.paper_hit_rate:.0%})" for row in found.itertuples()]
            yield [name, *cells, f"{found['median_gap'][0]:.1%}"]

    print_table(
        ["set", *(contender.title for contender in contenders), "BACO's median gap"], rows()
    )


def _variant(changed: dict[str, Any], points: Floats, k: int, seed: int) -> float:
    """`changed` holds settings, and phases to replace or (with None) to leave out."""
    settings = {name: value for name, value in changed.items() if name in vars(Params())}
    params = Params(k, "bacok+", **settings)
    recipe = recipe_for(params)
    phases = {
        name: step for name, usual in recipe.phases.items() if (step := changed.get(name, usual))
    }
    recipe = replace(recipe, phases=phases, start=changed.get("start", recipe.start))
    return Colony(points, params, seed, 1, recipe=recipe).run().w


def ingredients() -> None:
    """BACOK+ less one ingredient. Without a reference, a hit is the best W of any variant."""
    variants: dict[str, dict[str, Any]] = {
        "all of it": {},
        "no pheromone (α = 0)": {"alpha": 0},
        "no relocation": {"relocate": None},
        "no Hartigan moves": {"polish": None},
        "tours from own centroids": {"tour": baco.tour},
        "start in the bounding box": {"start": baco.start_in_box},
        "one ant": {"ants": 1},
    }
    methods: dict[str, Method] = {
        name: partial(_variant, changed) for name, changed in variants.items()
    }
    others = _other_sets()
    sets = {name: _paper_set(name) for name in ("glass", "a3", "s3", "s4")}
    sets |= {name: (*others[name], 0.0) for name in ("digits †", "diabetes", "log-normal")}
    columns = []
    for points, k, reference in sets.values():
        runs = side_by_side(methods, points, k, dict.fromkeys(methods, 40))
        best = reference or min(found.w.min() for found in runs.values())
        columns.append([found.describe(best) for found in runs.values()])
    print_table(["variant", *sets], zip(variants, *columns, strict=True))


SECTIONS = {f.__name__: f for f in (twelve, outside, birch, threads, scaling, paper, ingredients)}

if __name__ == "__main__":
    print_machine()
    with threadpool_limits(1):
        warm_up()
        for method in METHODS.values():
            method(load_dataset("iris").points, 6, 0)
        for section in sys.argv[1:] or SECTIONS:
            print(f"## {SECTIONS[section].__doc__}\n")
            SECTIONS[section]()
