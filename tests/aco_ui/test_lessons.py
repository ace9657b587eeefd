"""Each claim of each lesson: on the seed that its screen shows first, and on the tally's thirty."""

import re
from functools import cache
from itertools import product

import numpy as np
import pytest

from aco_core import cluster
from aco_core.engine.ant_system import AntSystem
from aco_core.engine.partition import astray
from aco_core.progress import completed
from aco_core.studies.scores import found_in
from aco_ui.lessons import opening
from aco_ui.lessons.content import LESSONS, SALESMAN, TERMS
from aco_ui.lessons.lesson import TALLY_RUNS, Tally, tallies, tally_table
from aco_ui.lessons.salesman import CITIES, SLIDERS, trips

pytestmark = pytest.mark.slow

RACES = [name for name, lesson in LESSONS.items() if len(lesson.runs) > 1]


def colony(lesson, run, seed=0):
    return LESSONS[lesson].spec(run, seed).colony()


@cache
def on_screen(lesson):
    """Seed 0 alone, as if all thirty ended so."""
    found = []
    for run in LESSONS[lesson].runs:
        ants = colony(lesson, run)
        result = ants.run()
        above = max(result.w / LESSONS[lesson].spec(run).data.reference_w - 1, 0)
        found.append(Tally(30 * (above < 1e-6), above, found_in(result), ants.snapshot().diversity))
    return found


def on_thirty(lesson):
    return completed(tallies(LESSONS[lesson]))


both = pytest.mark.parametrize("ends", [on_screen, on_thirty])


@pytest.mark.parametrize("name", RACES)
def test_each_number_of_an_answer_is_a_cell_of_the_tally_below_it(name):
    lesson, found = LESSONS[name], on_thirty(name)
    table = tally_table(lesson, found)
    columns = {"hits": 1, "gap": 2, "answers" if lesson.shows_diversity else "found": 3}
    for run, field in re.findall(r"\{(\d)\.(\w+)\}", lesson.answer):
        assert str(getattr(found[int(run)], field)) == table[1 + int(run)][columns[field]]
    typed = re.sub(r"\{.*?\}|[αβρ] = [\d.]*\d|(cluster|lesson) \d", "", lesson.answer)
    assert set(re.findall(r"\d+", typed)) <= {str(TALLY_RUNS), "240", "11"}  # checked below


def test_a_tally_counts_the_librarys_runs():
    data = LESSONS["alignment"].spec("Aligned").data
    runs = [
        cluster(data.points, **opening.PARAMS.choices(), align=False, seed=s) for s in range(30)
    ]
    tally = on_thirty("alignment")[1]
    assert tally.hits == sum(run.w < data.reference_w * (1 + 1e-6) for run in runs)
    assert tally.found == sorted(map(found_in, runs))[14]


def test_the_recaps_terms_are_those_of_its_lessons():
    assert len(LESSONS) <= 10
    for _, term, name in TERMS:
        text = (LESSONS[name].story + LESSONS[name].answer).lower()
        assert any(word in text for word in re.findall(r"[\w–]{6,}", term.lower())), term


def test_scent_gathers_on_the_best_trip_and_trips_shorten():
    defaults = {name: one.default for name, one in SLIDERS.items()}
    for seed in range(30):
        _, first, *_, last = AntSystem(CITIES, seed, **defaults).run(40)
        roads = last.pheromone[np.triu_indices(len(CITIES), 1)]
        share = last.pheromone[last.best_route, np.roll(last.best_route, 1)].sum() / roads.sum()
        assert len(roads) == 91 and share > 0.55 and last.lengths.mean() < first.lengths.mean()
        assert first.lengths.max() < 2.5 * first.lengths.min()  # marks of similar size
        if seed == 0:
            shown = trips(seed, **defaults)
            answer = SALESMAN.answer.format(**shown["facts"])
            ends = [re.search(r"is ([\d.]+) long", shown["frames"][at]["text"]) for at in (1, -1)]
            assert f"{share:.0%} of the scent" in answer
            assert f"from {ends[0][1]} to {ends[1][1]}." in answer
            assert shown["lengths"]["best"][-1] == last.best_length


def test_one_mark_of_the_clustering_ants_can_be_a_thousand_times_another():
    for seed in range(30):
        ants = colony("weights", "α = 1", seed)
        ants.advance()
        assert ants.swarm.visibility.max() > 1000 * ants.swarm.visibility.min()


@pytest.mark.parametrize("corner", list(product((0, 4), (0, 6), (0, 1))), ids=str)
def test_the_salesmans_ants_make_round_trips_at_the_ends_of_the_sliders(corner):
    for frame in trips(0, *corner)["frames"][1:]:
        assert [sorted(route) for route in frame["routes"]] == [list(range(14))] * 15


@both
def test_kmeans_is_stuck_and_restarts_do_nearly_as_well_as_the_ants(ends):
    stuck, ants, once, restarted = ends("stuck")
    assert stuck.hits == 0 and once.hits <= 5 and ants.hits >= 26
    assert restarted.hits - once.hits > 0.75 * (ants.hits - once.hits)
    kmeans = colony("stuck", "K-means")
    assert (kmeans.snapshot().centroids[0, :, 0] < 5).sum() == 3
    assert (kmeans.run().centroids[:, 0] < 5).sum() == 3


def test_a_dragged_start_has_its_own_tally():
    lesson, usual = LESSONS["stuck"], on_thirty("stuck")
    start = tuple(map(tuple, lesson.spec("K-means").data.true_centroids.tolist()))
    dragged = completed(tallies(lesson, start))
    assert dragged[0].hits == 30 and dragged[2:] == usual[2:] and on_thirty("stuck") == usual


@both
def test_sight_against_smell(ends):
    usual, noseless, keen, blind, sharp = ends("weights")
    assert usual.hits >= 27 and noseless.hits == keen.hits == 0
    assert blind.above > 10 * max(noseless.above, keen.above)
    assert sharp.hits >= usual.hits and sharp.found < usual.found


def test_without_a_nose_mistakes_are_new_and_with_a_keen_one_they_are_repeated():
    def repeated(run, seed):
        ants = colony("weights", run, seed)
        *_, before, now = (ants.step() for _ in range(12))
        wrong = astray(ants.swarm.points + ants.swarm.centre, now.centroids[0], now.ant_labels[0])
        return (before.ant_labels[0, wrong] == now.ant_labels[0, wrong]).mean()

    new, old = ([repeated(run, seed) for seed in range(30)] for run in ("α = 0", "α = 1"))
    assert max(new[0], np.mean(new)) < 0.3 and min(old[0], np.mean(old)) > 0.9


@both
def test_some_forgetting_is_best_and_q_hardly_matters(ends):
    half, never, always, *other_q = ends("evaporation")
    assert half.hits >= 27 and never.hits == always.hits == 0
    assert all(abs(one.hits - half.hits) <= 4 for one in other_q)


def test_a_forgotten_choice_is_not_made_and_ants_that_see_better_need_not_forget():
    data, hits = LESSONS["evaporation"].spec("ρ = 0").data, []
    for seed in range(30):
        run = colony("evaporation", "ρ = 1", seed)
        unscented = run.step().pheromone == 0
        assert unscented.any() and not unscented[range(240), run.step_phase().ant_labels].any()
        w = cluster(data.points, **opening.PARAMS.choices(), rho=0, seed=seed).w
        hits.append(w < data.reference_w * (1 + 1e-6))
    assert hits[0] and sum(hits) >= 27


@both
def test_only_a_low_floor_cures_the_frozen_colony(ends):
    frozen, longer, more, low, high = ends("stagnation")
    assert frozen.answers == 1 and frozen.hits == 0 and longer[:2] == frozen[:2]
    assert low.hits >= 27 and low.answers > 2 and high.hits <= 8
    assert more.above < frozen.above and more.hits < 20


@both
def test_unaligned_ants_smear_the_trail_and_are_slower(ends):
    def largest_share(run):
        colonies = [colony("alignment", run, s) for s in range(1 if ends is on_screen else 30)]
        trails = [[each.step() for _ in range(5)][-1].trail for each in colonies]
        return np.mean([(trail.max(axis=1) / trail.sum(axis=1)).mean() for trail in trails])

    aligned, unaligned = ends("alignment")
    assert largest_share("Aligned") > 0.9 and largest_share("Not aligned") < 0.6
    assert unaligned.found > aligned.found and aligned.hits > unaligned.hits


@both
def test_sight_gains_more_than_local_search(ends):
    alone, sight, search = ends("family")
    assert alone.above - sight.above > 10 > sight.above - search.above
    assert sight.hits >= 22 and search.hits == 30 and search.found < sight.found
    result = colony("family", "Trail alone").run()
    assert len(result.labels) == 240 and result.iterations == 30


@both
def test_baco_comes_close_and_bacok_hits(ends):
    baco, bacok = ends("local-search")
    assert baco.hits <= 1 and baco.above < 0.05 and bacok.hits >= 27 and bacok.found < baco.found


@both
def test_with_kmeans_the_trail_adds_nothing(ends):
    assert [(one.hits, one.found) for one in ends("no-trail")] == [(30, 1)] * 2
    assert colony("no-trail", "BACOK").run().iterations == 1 + 11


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
