"""The thorough search: its answers, its lines, and its two forms."""

import itertools

import numpy as np
import pytest

from aco_core import Colony, InputError, Params, cluster, load_dataset
from aco_core.engine.lines import ENOUGH_AGREEING, MOST_LINES
from aco_core.engine.partition import astray
from aco_core.studies.scores import inertias


def thorough(points, k, seed=0, threads=None, **more):
    return cluster(points, k, "bacok+", seed, threads, effort="thorough", **more)


def colony_on(points, k, seed=0, backend="auto", sample_weight=None, **settings):
    params = Params(k, "bacok+", effort="thorough", **settings)
    return Colony(points, params, seed, backend=backend, sample_weight=sample_weight)


def rugged(n=400, p=6):
    return np.random.default_rng(p).normal(size=(n, p))


@pytest.mark.parametrize(("k", "optimum"), [(5, 46.4462), (8, 29.9889), (10, 25.834)])
def test_reaches_the_proven_optima_of_iris(k, optimum):
    for seed in range(3):
        result = thorough(load_dataset("iris").points, k, seed)
        assert 150 * result.w == pytest.approx(optimum, rel=1e-5)


def test_beats_the_default_effort_where_that_is_stuck():
    points = rugged()
    assert thorough(points, 30).w < 0.999 * min(
        cluster(points, 30, "bacok+", s).w for s in range(3)
    )


@pytest.mark.parametrize("seed", range(6))
def test_finds_what_trying_every_partition_finds(seed):
    random = np.random.default_rng(seed)
    points, weights = random.normal(size=(7, 1 + seed % 3)), random.integers(1, 30, 7)
    rows = points.repeat(weights, axis=0)
    every = (np.array((0, *rest)) for rest in itertools.product(range(3), repeat=6))
    best = min(inertias(rows, labels.repeat(weights))[0] for labels in every)
    assert thorough(points, 3, sample_weight=weights).w == pytest.approx(best)


@pytest.mark.parametrize(
    ("n", "p", "k", "beta", "weighted"),
    [(90, 1, 3, 2, False), (700, 2, 19, 2, True), (150, 21, 5, 3.5, False)],
)
def test_every_phase_agrees_with_the_plain_form(n, p, k, beta, weighted):
    weights = np.random.default_rng(0).lognormal(size=n) if weighted else None
    fast, slow = (
        colony_on(
            rugged(n, p), k, 1, name, weights, ants=3, patience=0, max_iterations=4, beta=beta
        )
        for name in ("numba", "numpy")
    )
    while not fast.done:
        ours, theirs = fast.step_phase(), slow.step_phase()
        np.testing.assert_array_equal(ours.ant_labels, theirs.ant_labels)
        np.testing.assert_allclose(ours.ant_w, theirs.ant_w, rtol=1e-10)
        np.testing.assert_allclose(ours.pheromone, theirs.pheromone, rtol=1e-6)
        assert ours.moves == theirs.moves
    assert slow.done


def test_threads_and_stepping_change_nothing():
    points = rugged(300)
    one, three = (thorough(points, 14, 5, threads) for threads in (1, 3))
    stepped = colony_on(points, 14, 5)
    while not stepped.done:
        stepped.step_phase()
    for other in (three, stepped.result()):
        assert (other.labels.tolist(), other.lines) == (one.labels.tolist(), one.lines)
        np.testing.assert_array_equal(other.history, one.history)


def test_a_stopped_search_gives_its_best_so_far():
    points = rugged()
    colony, lowest = colony_on(points, 20), np.inf
    for _ in range(45):
        lowest = min(lowest, colony.step_phase().ant_w.min())
    result = colony.result()
    assert not result.finished
    assert result.w == pytest.approx(lowest) == inertias(points, result.labels)[0]
    assert not len(astray(points, result.centroids, result.labels))


def test_lines_that_agree_end_the_search():
    result = thorough(load_dataset("iris").points, 3)
    assert result.agreeing_lines == len(result.lines) == ENOUGH_AGREEING
    assert cluster(load_dataset("iris").points, 3, "bacok+").lines == ()


def test_lines_that_disagree_meet_in_a_last_one():
    colony = colony_on(rugged(), 40, ants=3, patience=0)
    while not colony.step().lines.is_final:
        pass
    met = colony.snapshot()
    assert met.ant_w.tolist() == pytest.approx(sorted(met.lines.ended)[:3])
    result = colony.run()
    assert len(result.lines) == MOST_LINES
    assert (result.w < min(result.lines), result.agreeing_lines) == (True, 0)


def test_a_new_line_inherits_neither_centroids_nor_trail():
    colony = colony_on(rugged(), 12)
    while not (now := colony.step()).lines.ended:
        assert now.trail.any()
    assert not now.trail.any()
    assert now.ant_w.min() > 1.001 * now.best_w


def test_the_trail_steers_the_search():
    runs = [thorough(rugged(), 20, alpha=alpha, max_iterations=2) for alpha in (0, 1)]
    np.testing.assert_allclose(runs[0].history[0], runs[1].history[0])
    assert runs[0].history[1, 2] != runs[1].history[1, 2]


@pytest.mark.parametrize("backend", ["numba", "numpy"])
@pytest.mark.parametrize(
    ("points", "k", "w"),
    [
        ([[5.0]] * 3, 1, 0),
        ([[0.0], [2.0]], 1, 1),
        ([[0.0], [0.0], [1.0], [7.0]], 3, 0),
        ([[0.0], [1e100], [10e100], [11e100]], 2, 0.25e200),
        ([[0.0], [1e-100], [10e-100], [11e-100]], 2, 0.25e-200),
        ([[0.0], [1.0], [10.0], [11.0], [1e10]], 3, 0.2),
    ],
)
def test_odd_data(points, k, w, backend):
    result = thorough(points, k, backend=backend, ants=2, patience=1)
    assert result.w == pytest.approx(w, rel=1e-5, abs=0)
    assert len(set(result.labels)) == k


def test_given_centroids_start_the_first_line():
    points = load_dataset("islands").points
    params = Params(6, "bacok+", effort="thorough")
    colony = Colony(points, params, init=points[:6])
    np.testing.assert_allclose(colony.snapshot().centroids[-1], points[:6])
    assert colony.run().w == pytest.approx(load_dataset("islands").reference_w)


def test_only_bacok_plus_has_a_thorough_effort():
    with pytest.raises(InputError, match=r"needs the algorithm bacok\+; got baco"):
        cluster(rugged(), 3, "baco", effort="thorough")
    with pytest.raises(InputError, match="effort must be default or thorough; got 'hard'"):
        cluster(rugged(), 3, "bacok+", effort="hard")
    assert cluster(rugged(30), 2, effort="thorough").params.algorithm == "bacok+"
    assert Params(3, "bacok+", effort="thorough").with_algorithm("baco") == Params(3, "baco")
