"""Each claim of each lesson, over many seeds."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest

from aco_core import cluster
from aco_core.engine.ant_system import AntSystem
from aco_core.engine.partition import astray
from aco_core.studies.scores import found_in
from aco_ui.lessons.content import LESSONS
from aco_ui.lessons.salesman import CITIES, SLIDERS, trips

pytestmark = pytest.mark.slow

SEEDS = range(60)


class Tally(NamedTuple):
    hits: float
    gap: float
    found_in: float
    strays: float


def colony(lesson, run, seed):
    return LESSONS[lesson].spec(run, seed).colony()


@cache
def tally(lesson, run):
    """The hit rate, and medians of the rest."""
    data = LESSONS[lesson].spec(run).data
    results = [colony(lesson, run, seed).run() for seed in SEEDS]
    gaps = np.array([result.w for result in results]) / data.reference_w - 1
    return Tally(
        (gaps <= 1e-6).mean(),
        np.median(gaps),
        np.median([found_in(result) for result in results]),
        np.median([len(astray(data.points, one.centroids, one.labels)) for one in results]),
    )


def tallies(lesson):
    return [tally(lesson, run) for run in LESSONS[lesson].runs]


def test_scent_gathers_on_a_few_roads_and_trips_shorten():
    for seed in range(15):
        system = AntSystem(CITIES, seed, **{name: one.default for name, one in SLIDERS.items()})
        first, *_, last = (system.step() for _ in range(30))
        roads = np.sort(last.pheromone[np.triu_indices(len(CITIES), 1)])[::-1]
        assert roads[: len(roads) // 6].sum() > 0.6 * roads.sum()
        assert last.lengths.mean() < first.lengths.mean()
        assert sorted(last.best_route) == list(range(14))


@pytest.mark.parametrize("corner", list(product((0, 4), (0, 6), (0, 1))), ids=str)
def test_the_salesmans_ants_make_round_trips_at_the_ends_of_the_sliders(corner):
    for frame in trips(0, *corner)["frames"][1:]:
        assert [sorted(route) for route in frame["routes"]] == [list(range(14))] * 15


def test_kmeans_stays_on_the_crowded_island_and_the_ants_get_out():
    lesson = LESSONS["stuck"]
    data, ants = lesson.spec("The ants")[:2]
    stuck = colony("stuck", "K-means", 0)
    assert (stuck.snapshot().centroids[0, :, 0] < 5).sum() == 3
    assert (stuck.run().centroids[:, 0] < 5).sum() == 3
    assert tally("stuck", "K-means").hits == 0 and tally("stuck", "The ants").hits > 0.85

    def hit_rate(**settings):
        w = np.array([cluster(data.points, seed=seed, **settings).w for seed in SEEDS])
        return (w / data.reference_w - 1 <= 1e-6).mean()

    assert hit_rate(k=6, algorithm="kmeans") < 0.2
    anywhere = np.random.default_rng(0).uniform(0, (16, 10), (4, 6, 2))
    for start in [*anywhere, np.zeros((6, 2)), data.points[:6]]:
        assert hit_rate(init=start, **ants.choices()) > 0.7


def test_visibility_against_pheromone():
    usual, noseless, all_nose, blind, sharp = tallies("weights")
    assert usual.hits > 0.9 and blind.gap > 24
    assert noseless.hits < 0.1 and noseless.gap < 1 and noseless.strays >= 3
    assert all_nose.hits < 0.1 and all_nose.gap < 2 and all_nose.strays >= 3
    assert sharp.hits > 0.9 and sharp.found_in < usual.found_in

    def slips_repeated(run, seed):
        ants = colony("weights", run, seed)
        *_, before, now = (ants.step() for _ in range(12))
        wrong = astray(ants.swarm.points + ants.swarm.centre, now.centroids[0], now.ant_labels[0])
        return (before.ant_labels[0, wrong] == now.ant_labels[0, wrong]).mean()

    assert np.mean([slips_repeated("α = 0", seed) for seed in range(10)]) < 0.3
    assert np.mean([slips_repeated("α = 1", seed) for seed in range(10)]) > 0.9


def test_evaporation_and_q():
    usual, forgetful, retentive, *other_q = tallies("evaporation")
    assert forgetful.hits < 0.1 and forgetful.strays >= 3
    assert usual.hits - retentive.hits < 0.15
    assert all(abs(found.hits - usual.hits) <= 0.05 for found in other_q)
    for seed in range(10):
        run = colony("evaporation", "ρ = 1", seed)
        unscented = run.step().pheromone == 0
        assert unscented.any() and not run.step().pheromone[unscented].any()


def test_alignment():
    def largest_share(run):
        trails = [colony("alignment", run, seed) for seed in range(20)]
        trails = [[each.step() for _ in range(5)][-1].trail for each in trails]
        return np.mean([(trail.max(axis=1) / trail.sum(axis=1)).mean() for trail in trails])

    aligned, published = tallies("alignment")
    assert largest_share("Aligned") > 0.9 and largest_share("As published") < 0.6
    assert published.found_in > 2 * aligned.found_in and aligned.hits - published.hits > 0.25


def test_local_search():
    baco, bacok = tallies("local-search")
    assert baco.hits <= 0.05 and baco.gap < 0.05 and baco.strays >= 3
    assert bacok.hits >= 0.9 and bacok.found_in < baco.found_in and not bacok.strays


def test_with_kmeans_the_trail_adds_nothing():
    for run in LESSONS["no-trail"].runs:
        assert tally("no-trail", run).hits == 1
        assert np.mean([found_in(colony("no-trail", run, s).run()) == 1 for s in SEEDS]) > 0.9


def test_the_local_update_adds_q_over_d_to_each_road_as_it_is_walked():
    triangle = np.array([[0.0, 0], [3, 0], [0, 4]])
    plain, local = (
        AntSystem(triangle, ants=2, rho=0.25, q=6, local_update=on).step().pheromone
        for on in (False, True)
    )
    roads = np.triu_indices(3, 1)  # both ants walk all three
    np.testing.assert_allclose((local - plain)[roads], 0.75 * 2 * 6 / np.array([3, 4, 5]))


def test_the_salesman_stops_once_most_ants_make_equally_long_trips():
    system = AntSystem(CITIES, alpha=2)
    *_, before, last = system.run(100)
    most = [np.unique(one.lengths.round(9), return_counts=True)[1].max() for one in (before, last)]
    assert most[0] < 12 <= most[1] and last.iteration < 40
    assert f"stops here: {most[1]} of 15" in trips(0, 2.0, 2.0, 0.3)["frames"][-1]["text"]
