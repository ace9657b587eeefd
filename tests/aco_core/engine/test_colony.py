import dataclasses

import numpy as np
import pytest

from aco_core import Colony, InputError, Params, cluster, load_dataset
from aco_core.engine.algorithm import METHODS, algorithm_names
from aco_core.engine.partition import matching
from aco_core.engine.trace import trace_tour

IRIS = load_dataset("iris").points


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_result_depends_on_neither_threads_nor_stepping(algorithm):
    points = load_dataset("t2100").points[: METHODS[algorithm].most_rows]
    params = Params(7, algorithm, ants=5, max_iterations=3)
    by_iteration, by_phase = (
        Colony(points, params, 4, threads=2),
        Colony(points, params, 4, threads=3),
    )
    by_iteration.step_phase()
    while not by_iteration.done:
        by_iteration.step()
    while not by_phase.done:
        by_phase.step_phase()
    alone = Colony(points, params, 4, threads=1).run()
    for other in (by_iteration.result(), by_phase.result()):
        assert other.w == alone.w
        np.testing.assert_array_equal(other.labels, alone.labels)
        np.testing.assert_array_equal(other.history, alone.history)
    assert not np.array_equal(Colony(points, params, 5).run().history, alone.history)


@pytest.mark.parametrize(
    ("settings", "phases"),
    [
        ({}, "tour evaporate intensify kmeans align"),
        ({"algorithm": "baco", "align": False}, "tour evaporate intensify"),
        ({"algorithm": "bacok+"}, "tour kmeans relocate polish fade intensify"),
        ({"algorithm": "kmeans"}, "assign recentre"),
    ],
)
def test_phases(settings, phases):
    colony = Colony(IRIS, Params(k=3, **settings))
    for phase in phases.split() * 2:
        assert colony.next_phase == phase == colony.step_phase().phase
    assert colony.iteration == 2


def test_snapshots_never_change():
    colony = Colony(IRIS, Params(k=3))
    snapshot = colony.step()
    assert (snapshot.pheromone.shape, snapshot.centroids.shape) == ((150, 3), (20, 3, 4))
    arrays = {name: a.copy() for name, a in vars(snapshot).items() if isinstance(a, np.ndarray)}
    colony.run()
    for name, array in arrays.items():
        np.testing.assert_array_equal(getattr(snapshot, name), array)
        with pytest.raises(ValueError, match="read-only"):
            getattr(snapshot, name)[0] = 0
    with pytest.raises(dataclasses.FrozenInstanceError):
        snapshot.best_w = 0


def test_stops_once_more_than_patience_iterations_bring_nothing():
    best = cluster(IRIS, 3, "baco", patience=4).history[:, 0]
    assert best[-7] > best[-6] == best[-1]
    assert cluster(IRIS, 3, max_iterations=2).iterations == 2


def test_changes_in_mid_run_take_effect_and_replay():
    colony = Colony(IRIS, Params(3, "baco"), seed=2)
    colony.step()
    colony.update(beta=0.5, rho=0.9)
    with pytest.raises(InputError, match="Only alpha"):
        colony.update(alpha=3, ants=5)
    steered = colony.run()
    assert steered.changes == ((4, "beta", 0.5), (4, "rho", 0.9))
    plain, replayed = (cluster(IRIS, 3, "baco", 2, changes=c) for c in ((), steered.changes))
    np.testing.assert_array_equal(replayed.history, steered.history)
    assert steered.history[0, 2] == plain.history[0, 2]
    assert steered.history[1, 2] > 2 * plain.history[1, 2]


def test_alignment_renumbers_without_changing_any_partition():
    colony = Colony(IRIS, Params(k=3))
    *_, before, after = (colony.step_phase() for _ in range(5))
    assert after.moves > 0
    for ant in range(20):
        assert matching(after.centroids[ant], after.best_centroids).tolist() == [0, 1, 2]
        np.testing.assert_array_equal(
            after.centroids[ant][after.ant_labels[ant]],
            before.centroids[ant][before.ant_labels[ant]],
        )


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_extremes_of_k(algorithm):
    points = [[0.1], [0.1], [0.1], [2.0], [5.0]]
    assert cluster(points, 3, algorithm).w == 0
    assert cluster(points, 1, algorithm).w == pytest.approx(np.var(points))
    assert np.isnan(cluster(points[:3], 1, algorithm).explained)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([1, 2, 3], "rows and columns"),
        ([[1, 2], [3]], "rectangular"),
        ([["a"], ["b"]], "real numbers"),
        ([[1j], [2j]], "real numbers"),
        (np.empty((0, 2)), "nothing to cluster"),
        ([[1, 2], [3, np.nan]], "Row 2, column 2"),
        ([[np.inf], [1]], "Row 1, column 1"),
        ([[1e200], [0]], "Rescale"),
        ([[1e-200], [0]], "Rescale"),
        ([[1, 1], [1, 1], [2, 2]], "only 2 distinct rows"),
    ],
)
def test_bad_arrays(points, message):
    with pytest.raises(InputError, match=message):
        cluster(points, 3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rho": 2}, "rho .* from 0 to 1"),
        ({"beta": np.nan}, "beta .* from 0 to 10"),
        ({"ants": 0}, "ants .* from 1 to 200"),
        ({"k": 2.5}, "whole number"),
        ({"k": True}, "whole number"),
        ({"q": "much"}, "q .* must be a number"),
        ({"algorithm": "bees"}, "one of bacok"),
        ({"align": "no"}, "true or false"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"gamma": 1}, "no setting 'gamma'"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        cluster(IRIS, **{"k": 3} | settings)


@pytest.mark.parametrize(("iteration", "ant"), [(0, 0), (1, 7), (4, 19)])
def test_traced_tour_is_the_tour_the_run_makes(iteration, ant):
    points = load_dataset("overlap").points
    colony = Colony(points, Params(5, "baco"), seed=3, backend="numba")
    for _ in range(iteration):
        colony.step()
    before, trace = colony.snapshot(), trace_tour(colony, ant)
    after = colony.step_phase()
    assert sorted(trace.objects) == list(range(len(points)))
    np.testing.assert_array_equal(trace.classes, after.ant_labels[ant, trace.objects])
    np.testing.assert_allclose(
        trace.centroids[[0, -1]], [before.centroids[ant], after.centroids[ant]]
    )
    np.testing.assert_allclose(trace.deposits, 250 * colony.swarm.visibility[ant, trace.objects])
    weights = before.pheromone[trace.objects] ** 0.25 * (1 / trace.distances) ** 2.5
    np.testing.assert_allclose(trace.probabilities, weights / weights.sum(axis=1, keepdims=True))
    np.testing.assert_array_equal(colony.run().history, cluster(points, 5, "baco", 3).history)


def test_given_centroids_are_where_every_ant_starts():
    points, start = [[0.0], [1.0], [10.0], [11.0], [20.0], [21.0]], [[0.0], [1.0], [15.0]]
    assert cluster(points, 3, "kmeans", init=start).labels.tolist() == [0, 1, 2, 2, 2, 2]
    colony = Colony(points, Params(k=3, algorithm="bacok+"), init=start)
    assert colony.snapshot().centroids.tolist() == [start] * 6
    assert (colony.run().w, colony.result().init.tolist()) == (0.25, start)
    with pytest.raises(InputError, match="K × p = 2 × 1"):
        cluster(points, 2, init=start)


@pytest.mark.parametrize(("alpha", "fewest", "most"), [(0, 10, 10), (0.25, 3, 9), (1, 1, 1)])
def test_diversity_tells_a_frozen_colony_from_one_that_still_searches(alpha, fewest, most):
    colony = Colony(load_dataset("twelve").points, Params(12, "baco", alpha, 1.5, ants=10))
    assert colony.snapshot().diversity == 0
    colony.run()
    assert fewest <= colony.snapshot().diversity <= most


def test_diversity_ignores_the_numbering():
    now = Colony(load_dataset("tiny").points, Params(3, align=False)).step()
    partitions = {
        frozenset(frozenset(np.flatnonzero(own == k)) for k in own) for own in now.ant_labels
    }
    assert now.diversity == len(partitions) < len(np.unique(now.ant_labels, axis=0))
