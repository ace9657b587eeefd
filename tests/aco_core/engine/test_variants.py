import pickle

import numpy as np
import pytest
from sklearn.base import clone

from aco_core import (
    AntColonyClustering,
    Colony,
    InputError,
    Params,
    Variant,
    analyse,
    cluster,
    load_dataset,
    open_run,
)
from aco_core.engine.algorithms import Recipe, baco, recipe_for
from aco_core.engine.trace import trace_tour
from aco_core.results.run_spec import spec_of_run
from aco_core.results.saved_run import run_bytes
from aco_core.studies.compare import Comparison
from aco_core.studies.contenders import Contender
from aco_core.studies.runners import run_study

TWELVE = load_dataset("twelve")
FROZEN = {"alpha": 1, "beta": 1.5, "ants": 10}


def floored(trail):
    return np.maximum(trail, 0.05 * trail.max(axis=1, keepdims=True))


def ant_system(trail, labels, w, rho, q):
    trail *= 1 - rho
    for own, own_w in zip(labels, w, strict=True):
        trail[np.arange(len(trail)), own] += q / own_w
    return trail


def as_in_the_paper(trail, labels, distances, best_labels, best_w, rho, q):
    trail, rows = (1 - rho) * trail, np.arange(len(trail))
    for own, own_distances in zip(labels, distances, strict=True):
        trail[rows, own] += rho * q / own_distances
    trail[rows, best_labels] += q / best_w
    return trail


def roulette(trail, distances, alpha, beta):
    return trail**alpha / distances**beta


@pytest.mark.parametrize("base", ["baco", "bacok"])
@pytest.mark.parametrize(
    ("functions", "shared", "built_in"),
    [
        ({"after_update": floored}, {}, {"floor": 0.05}),
        ({"after_update": lambda anything: anything}, {"deposit": "rank"}, {}),
        ({"update": ant_system}, {"floor": 0.1}, {"deposit": "all"}),
        ({"update": as_in_the_paper}, {"align": False}, {}),
        ({"choose": roulette}, {"greed": 0.3}, {}),
    ],
)
def test_a_rule_written_by_hand_makes_the_engines_run(base, functions, shared, built_in):
    settings = FROZEN | shared | {"max_iterations": 4}
    ours = Colony(TWELVE.points, Params(12, Variant("mine", base=base, **functions), **settings))
    theirs = Colony(TWELVE.points, Params(12, base, **settings, **built_in))
    while not theirs.done:
        one, other = ours.step(), theirs.step()
        np.testing.assert_array_equal(one.ant_labels, other.ant_labels)
        np.testing.assert_allclose(one.pheromone, other.pheromone, rtol=1e-6)
    assert ours.done and ours.result().params.algorithm == "mine"


def test_what_it_does_not_replace_stays_compiled(monkeypatch):
    for name in ("tour", "deposit", "descend"):
        monkeypatch.setattr(f"aco_core.engine.plain.{name}", None)
    mine = Variant("floored", after_update=floored, base="bacok")
    assert cluster(TWELVE.points, 12, mine).w == pytest.approx(TWELVE.reference_w)


@pytest.mark.parametrize("base", ["bacok+", "shelokar", "kao-cheng", "trejos"])
def test_other_bases(base):
    seen = []
    mine = Variant("spy", after_update=lambda trail: seen.append(trail.shape) or trail, base=base)
    ours, theirs = (cluster(TWELVE.points, 12, one, max_iterations=3) for one in (mine, base))
    assert ours.labels.tolist() == theirs.labels.tolist()
    assert seen == [(240, 240 if base == "trejos" else 12)] * 3


def in_third(wrong):
    return lambda trail, iteration: wrong(trail) if iteration == 3 else trail


@pytest.mark.parametrize("role", ["choose", "update", "after_update"])
@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (lambda trail: trail.sum(axis=0), r"returned the shape \(12,\)"),
        (lambda trail: trail * np.nan, "returned NaN"),
        (lambda trail: trail + np.inf, "returned infinity"),
        (lambda trail: -1 - trail, "returned the negative"),
        (lambda trail: None, "returned nothing"),
        (lambda trail: "trail", "returned 'trail'"),
        (lambda trail: 1 / 0, "failed"),
    ],
)
def test_a_wrong_answer_names_the_function_and_the_iteration(role, wrong, cause):
    with pytest.raises(InputError, match=f"{role} of the variant “odd” {cause}.* in iteration 3"):
        cluster(TWELVE.points, 12, Variant("odd", **{role: in_third(wrong)}), ants=2)


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        ("BACO", {}, "built-in"),
        ("<b>", {}, "name has up to 40"),
        ("mine", {"base": "kmeans"}, "cannot be the base"),
        ("mine", {"base": "ants"}, "base must be one of"),
        ("mine", {"base": "trejos", "choose": roulette}, "makes no tours"),
        ("mine", {"update": 3}, "must be a function"),
        ("mine", {"after_update": lambda trail, floor: trail}, "asks for 'floor'"),
        ("mine", {"afterupdate": floored}, "no argument 'afterupdate'"),
        ("mine", {"alpha": 99}, "from 0 to 10"),
        ("mine", {"update": ant_system, "deposit": "rank"}, "not of mine"),
    ],
)
def test_a_wrong_variant_is_refused_at_once(name, given, cause):
    with pytest.raises(InputError, match=cause):
        Variant(name, **given)


def test_its_random_numbers_follow_the_seed_and_a_trace_shows_the_tour_that_comes():
    mine = Variant("noisy", choose=lambda distances, rng: rng.random(distances.shape) / distances)
    colony = Colony(TWELVE.points, Params(12, mine, ants=3))
    colony.step()
    trace = trace_tour(colony, 2)
    assert colony.step_phase().ant_labels[2, trace.objects].tolist() == trace.classes.tolist()
    ws = [cluster(TWELVE.points, 12, mine, seed, max_iterations=1).w for seed in (0, 0, 1)]
    assert ws[0] == ws[1] != ws[2]


def test_the_estimator_is_cloned_and_pickled_with_it():
    mine = Variant("floored", after_update=lambda trail: floored(trail), **FROZEN)
    model = pickle.loads(
        pickle.dumps(clone(AntColonyClustering(12, algorithm=mine, random_state=0)))
    )
    assert model.fit(TWELVE.points).inertia_ == pytest.approx(240 * TWELVE.reference_w)


@pytest.mark.slow
def test_it_is_compared_on_other_processes():
    both = (
        Params(algorithm=Variant("mine", after_update=floored), **FROZEN),
        Params(algorithm="baco", floor=0.05, **FROZEN),
    )
    study = Comparison([(TWELVE, 12)], [Contender(one.title, one) for one in both], 4)
    list(run_study(study, workers=2))
    np.testing.assert_allclose(study.outcomes[0, :, :2], study.outcomes[1, :, :2])


def test_a_saved_run_opens_whole_without_it_and_refuses_to_replay():
    run = analyse(TWELVE.table.frame, 12, algorithm=Variant("mine", after_update=floored))
    opened = open_run(run_bytes(run))
    assert opened.groups.tolist() == run.groups.tolist() and opened.result.params.title == "mine"
    assert open_run(run_bytes(opened)).result.params.variant.base == "baco"
    assert spec_of_run(opened) == spec_of_run(opened)
    with pytest.raises(InputError, match="variant “mine”, and cannot be repeated"):
        spec_of_run(opened).colony()
    with pytest.raises(InputError, match="got 'mine'"):
        cluster(TWELVE.points, 12, run.result.params.algorithm)
    assert spec_of_run(run).colony().run().w == run.result.w


def test_the_result_of_a_recipe_does_not_pass_for_its_algorithms():
    params, recipe = Params(12, "baco"), Recipe(baco.start_in_box, {"tour": baco.tour})
    result = Colony(TWELVE.points, params, recipe=recipe).run()
    with pytest.raises(InputError, match="own recipe"):
        Colony(TWELVE.points, result.params)
    assert Colony(TWELVE.points, result.params, recipe=recipe).run().w == result.w
    assert Colony(TWELVE.points, params, recipe=recipe_for(params)).run(0).params == params
