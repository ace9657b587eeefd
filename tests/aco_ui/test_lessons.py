"""Each claim of each lesson, over many seeds."""

from functools import cache

import numpy as np
import pytest

from aco_core import Colony
from aco_core.engine.ant_system import AntSystem
from aco_ui.lessons.content import CITIES, LESSONS

pytestmark = pytest.mark.slow

SEEDS = range(60)


def colony(lesson, run, seed):
    spec = LESSONS[lesson].spec(run, seed)
    return Colony(spec.data.points, spec.params, seed)


@cache
def tally(lesson, run):
    """The hit rate, the median gap and the mean number of iterations."""
    results = [colony(lesson, run, seed).run() for seed in SEEDS]
    gaps = (
        np.array([result.w for result in results]) / LESSONS[lesson].spec(run).data.reference_w - 1
    )
    return (
        (gaps <= 1e-6).mean(),
        np.median(gaps),
        np.mean([result.iterations for result in results]),
    )


def test_scent_gathers_on_a_few_roads_and_trips_shorten():
    for seed in range(15):
        system = AntSystem(CITIES, seed)
        first, *_, last = (system.step() for _ in range(30))
        roads = np.sort(last.pheromone[np.triu_indices(len(CITIES), 1)])[::-1]
        assert roads[: len(roads) // 6].sum() > 0.6 * roads.sum()
        assert last.lengths.mean() < first.lengths.mean()
        assert sorted(last.best_route) == list(range(14))


def test_kmeans_gets_stuck_on_the_crowded_island():
    assert tally("stuck", "K-means")[0] < 0.2 and tally("stuck", "BACOK")[0] > 0.95
    starts = [colony("stuck", "K-means", seed).snapshot().centroids[0] for seed in SEEDS]
    assert np.mean([(start[:, 0] < 5).sum() > 1 for start in starts]) > 0.7


def test_visibility_against_pheromone():
    usual, blind, greedy, noseless, all_nose = (
        tally("weights", run) for run in LESSONS["weights"].runs
    )
    assert blind[1] > 3 and blind[1] > max(greedy[1], noseless[1], all_nose[1])
    assert noseless[0] < 0.3 and noseless[1] < 0.02 and usual[0] > 0.6
    assert all_nose[0] < 0.2 and all_nose[2] < 0.7 * usual[2]
    assert greedy[0] >= usual[0]


def test_evaporation_and_q():
    usual, forgetful, retentive, *other_q = (
        tally("evaporation", run) for run in LESSONS["evaporation"].runs
    )
    assert forgetful[0] < usual[0] / 2 and forgetful[2] < usual[2]
    assert abs(retentive[0] - usual[0]) < 0.15
    assert all(abs(found[0] - usual[0]) <= 0.05 for found in other_q)
    for seed in range(10):
        run = colony("evaporation", "ρ = 1", seed)
        unscented = run.step().pheromone == 0
        assert unscented.any() and not run.step().pheromone[unscented].any()


def test_local_search():
    baco, bacok = tally("local-search", "BACO"), tally("local-search", "BACOK")
    assert baco[0] <= 0.05 and baco[1] < 0.03
    assert bacok[0] >= 0.95 and bacok[2] < baco[2]


def test_alignment():
    def largest_share(run):
        trails = [colony("alignment", run, seed) for seed in range(20)]
        trails = [[each.step() for _ in range(8)][-1].trail for each in trails]
        return np.mean([(trail.max(axis=1) / trail.sum(axis=1)).mean() for trail in trails])

    assert largest_share("Aligned") > 0.9 and largest_share("As published") < 0.6
    assert tally("alignment", "Aligned")[0] > 3 * tally("alignment", "As published")[0]
