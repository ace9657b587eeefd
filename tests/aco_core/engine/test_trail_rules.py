"""Each rule against its formula, in both forms of the loops."""

import numpy as np
import pytest

from aco_core import AntColonyClustering, Colony, InputError, Params, cluster, load_dataset
from aco_core.engine import kernels, plain
from aco_core.engine.settings import RULE_PRESETS

TWELVE = load_dataset("twelve")
FROZEN = {"alpha": 1, "beta": 1.5, "ants": 10}
both = pytest.mark.parametrize("backend", ["numpy", "numba"])


@both
@pytest.mark.parametrize(
    ("deposit", "first_row", "second_row"),
    [
        ("all", [1 + 12 / 4 + 12 / 2, 1 + 12 / 3], [1 + 12 / 2, 1 + 12 / 4 + 12 / 3]),
        ("rank", [1 + 3 * 3 + 5 * 6 + 6 * 12, 1 + 4 * 4], [1 + 5 * 6, 1 + 3 * 3 + 4 * 4 + 6 * 12]),
        ("best", [1 + 12, 1], [1, 1 + 12]),
    ],
)
def test_deposits_by_hand(backend, deposit, first_row, second_row):
    """Γ₀ = 4, ρ = ¾ and Q = 12. Three ants have W = 4, 2 and 3, and h* has 1."""
    params = Params(
        2, "baco", rho=0.75, q=12, ants=3, initial_pheromone=4, align=False, deposit=deposit
    )
    colony = Colony([[0], [1], [9]], params, backend=backend)
    colony.step_phase()
    swarm = colony.swarm
    swarm.labels[:], swarm.w[:] = [[0, 1, 1], [0, 0, 1], [1, 1, 0]], [4, 2, 3]
    swarm.best_labels[:], swarm.best_w, swarm.settled = [0, 1, 1], 1, False
    np.testing.assert_allclose(colony.step().pheromone[:2], [first_row, second_row])


def test_only_five_ants_deposit_by_rank():
    colony = Colony(TWELVE.points, Params(12, "baco", deposit="rank", q=1))
    w = np.sort(colony.step_phase().ant_w)
    np.testing.assert_allclose(colony.step_phase().trail.sum(axis=1), (1 / w[:5]) @ [5, 4, 3, 2, 1])


@both
def test_the_floor_raises_exactly_the_trails_below_it(backend):
    free, floored = (
        Colony(TWELVE.points, Params(12, "baco", floor=floor), backend=backend).step().pheromone
        for floor in (0, 0.2)
    )
    assert (free < floored).any()
    np.testing.assert_allclose(floored, np.maximum(free, 0.2 * free.max(axis=1, keepdims=True)))


@pytest.mark.parametrize("loops", [plain, kernels], ids=["numpy", "numba"])
@pytest.mark.parametrize(("greed", "shares"), [(0.6, [0.1, 0.8, 0.1]), (1.0, [0, 1, 0])])
def test_greed_gives_its_share_to_the_best_class_and_the_rest_to_the_roulette(loops, greed, shares):
    ants, weights = 1000, np.array([[1.0, 2, 1]])
    draws = np.repeat((np.arange(ants) + 0.5) / ants, 2).reshape(ants, 1, 2)
    labels, rest = np.zeros((ants, 1), np.int32), (np.zeros((ants, 1)), np.zeros(ants))
    centroids = np.ones((ants, 3, 1))
    loops.tour(np.zeros((1, 1)), weights, 2.0, 1.0, draws, centroids, labels, *rest, None, greed)
    np.testing.assert_allclose(np.bincount(labels[:, 0], minlength=3) / ants, shares)


@pytest.mark.parametrize("algorithm", ["baco", "bacok"])
@pytest.mark.parametrize("rule", RULE_PRESETS)
def test_both_forms_make_the_same_run(algorithm, rule):
    params = Params.from_mapping(
        {"k": 12, "algorithm": algorithm, "rule": rule, "max_iterations": 4}
    )
    fast, slow = (Colony(TWELVE.points, params, 1, backend=name) for name in ("numba", "numpy"))
    while not fast.done:
        ours, theirs = fast.step_phase(), slow.step_phase()
        np.testing.assert_array_equal(ours.ant_labels, theirs.ant_labels)
        np.testing.assert_allclose(ours.pheromone, theirs.pheromone, rtol=1e-6)


def hits(**settings):
    runs = (cluster(TWELVE.points, 12, "baco", seed, **FROZEN | settings) for seed in range(10))
    return sum(run.w <= TWELVE.reference_w * (1 + 1e-6) for run in runs)


def test_a_floor_or_a_deposit_by_quality_cures_the_freeze():
    assert hits() <= 1 and hits(floor=0.05) >= 8 and hits(deposit="all") >= 7


def test_a_preset_sets_the_rules_together_and_yields_to_what_is_given():
    params = cluster(TWELVE.points, 12, "baco", rule="ant-colony-system", greed=0.5, steps=0).params
    assert (params.deposit, params.floor, params.greed, params.alpha) == ("best", 0.1, 0.5, 1)


def test_rules_are_steered_and_the_run_repeats():
    colony = Colony(TWELVE.points, Params(12, "baco", **FROZEN))
    colony.run(12)
    colony.update(deposit="best", floor=0.1, greed=0.2)
    result = colony.run()
    again = cluster(TWELVE.points, 12, "baco", changes=result.changes, **FROZEN)
    assert again.w == result.w < cluster(TWELVE.points, 12, "baco", **FROZEN).w
    assert result.changes[0].describe() == "deposit rule → best after step 12"


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"deposit": "elite"}, "deposit must be one of paper, all, rank, best"),
        ({"floor": 1.5}, "floor must be a number from 0 to 1"),
        ({"rule": "ants"}, "rule must be one of paper, ant-system"),
        ({"algorithm": "bacok+", "floor": 0.1}, r"floor is a setting of bacok.*not of BACOK\+"),
        ({"algorithm": "kmeans", "changes": [(900, "greed", 0.5)]}, "not of K-means"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        cluster(TWELVE.points, 12, **given)


def test_rules_stay_behind_when_the_next_algorithm_has_none():
    params = Params(3, "baco", deposit="rank", floor=0.1)
    assert params.with_algorithm("bacok").rules() == {"deposit": "rank", "floor": 0.1}
    assert params.with_algorithm("bacok+") == Params(3, "bacok+")


def test_the_estimator_takes_them():
    rules = {"deposit": "rank", "floor": 0.05, "greed": 0.5}
    model = AntColonyClustering(12, algorithm="baco", random_state=3, **rules).fit(TWELVE.points)
    assert model.labels_.tolist() == cluster(TWELVE.points, 12, "baco", 3, **rules).labels.tolist()
