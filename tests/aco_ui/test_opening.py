"""The first screen, and what Watch says of a change."""

from dataclasses import replace

import numpy as np
import pytest

from aco_core import Colony, Params, cluster, load_dataset, read_table
from aco_core.engine.changes import Change
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_core.studies.scores import found_in, is_hit
from aco_ui.lessons import opening
from aco_ui.lessons.contrast import before_any_change, what_changed
from aco_ui.visit.visitor import Visitor

DATA = load_dataset("twelve")


def experiment(name, seed):
    colony = Colony(DATA.points, opening.EXPERIMENTS[name].params, seed)
    return Run.of(DATA, colony.run(), colony.snapshot().pheromone)


def result(name="twelve", **more):
    data = load_dataset(name)
    settings = opening.PARAMS.choices() if name == "twelve" else {"k": data.k}
    return cluster(data.points, **settings | more)


def test_the_trail_decides_on_seeds_that_the_scene_was_not_chosen_on():
    def hits(name):
        results = [experiment(name, seed).result for seed in range(1000, 1030)]
        return [found_in(one) for one in results if is_hit(one.w, DATA.reference_w)]

    with_trail = hits("The trail")
    assert len(with_trail) >= 27 and np.median(with_trail) >= 5
    assert len(hits("No trail")) <= 3 and len(hits("Too much trail")) <= 3
    assert len(hits("Rescue it")) >= 26


def test_the_floor_of_the_rescue_does_not_follow_to_the_other_experiments():
    rescued = replace(opening.params_for("Rescue it", opening.PARAMS), rho=0.6)
    assert rescued.floor == 0.05 and opening.params_for("Too much trail", rescued).floor == 0


@pytest.mark.parametrize("name", opening.EXPERIMENTS)
@pytest.mark.parametrize("seed", [0, 1])
def test_an_outcome_is_that_of_the_run(name, seed):
    run = experiment(name, seed)
    sentence, labels = opening.outcome(name, run.data, run.result), run.result.labels
    last_gain = np.flatnonzero(np.diff(run.result.history[:, 0]))[-1] + 2
    distances = ((DATA.points[:, None] - run.result.centroids) ** 2).sum(axis=2)
    astray = (distances.argmin(axis=1) != labels).sum()
    if name in ("The trail", "Rescue it"):
        assert f"hit the best known W in iteration {last_gain}." in sentence
    else:
        above = run.result.w / DATA.reference_w - 1
        assert f"{above:.0%} above the best known, with {astray} points in the wrong" in sentence


def test_an_unusual_outcome_is_not_told_as_the_usual_one():
    hit, miss = experiment("The trail", 0), experiment("No trail", 0)
    assert "lucky seed" in opening.outcome("No trail", hit.data, hit.result)
    assert "unlucky seed" in opening.outcome("The trail", miss.data, miss.result)


def test_the_weak_ants_of_the_opening_reach_no_other_data():
    own = read_table(b"x\n1\n2\n8\n9").to_dataset()
    for data, expected in ((load_dataset("iris"), Params(3)), (own, Params(3, "bacok+"))):
        visitor = Visitor()
        visitor.set_spec(visitor.spec.restarted(alpha=0))
        assert visitor.first_spec(data).params == expected
    visitor.switch_to("iris")
    assert visitor.first_spec(DATA).params == opening.PARAMS


def test_the_differences_from_the_paper_follow_the_settings():
    assert opening.against_the_paper(Params(12, align=False)) == "These are the paper's settings."
    assert "α = 1 (not 0.25)" in opening.against_the_paper(replace(opening.PARAMS, alpha=1))


def test_a_change_is_told_in_w_and_in_iterations():
    before, now = result(), result(alpha=0)
    assert what_changed(before, now) == (
        f"α 0.25 → 0: W rose from {before.w:.4g} to {now.w:.4g} (+{now.w / before.w - 1:.0%}), "
        f"in {now.iterations} iterations instead of {before.iterations}."
    )
    sharper = result(beta=6)
    assert what_changed(before, sharper) == (
        f"β 1.5 → 6: W stays 0.4957, reached in iteration {found_in(sharper)} instead of "
        f"{found_in(before)}."
    )


@pytest.mark.parametrize(
    ("name", "before", "now", "said"),
    [
        ("twelve", {}, {"q": 500}, "Q scales all trails alike"),
        ("twelve", {"alpha": 0}, {"alpha": 0, "rho": 0.9}, "ignore the trail, so ρ cannot matter"),
        ("twelve", {}, {"k": 13}, "W cannot choose K"),
        ("twelve", {}, {"seed": 4}, "Seed 0 → 4:"),
        ("twelve", {}, {"algorithm": "kmeans", "ants": None}, "BACO → K-means: W rose"),
        ("twelve", {}, {"changes": [(4, "alpha", 2)]}, "α → 2 after step 4: W rose"),
        ("twelve", {"changes": [(4, "alpha", 2)]}, {"alpha": 2}, "α = 2 from the start: W"),
        ("twelve", {}, {"init": DATA.true_centroids}, "Another start:"),
        ("iris", {}, {"alpha": 3}, "before any ant can follow a trail, so α played no part"),
    ],
)
def test_the_cause_is_named_and_so_is_why_a_setting_could_not_matter(name, before, now, said):
    assert said in what_changed(result(name, **before), result(name, **now))


def test_a_change_in_mid_run_stays_at_its_step_until_that_setting_is_moved_again():
    steered = RunSpec(DATA, opening.PARAMS, changes=(Change(6, "alpha", 1.0),))
    for moved in ({"q": 300.0}, {"ants": 5}, {"k": 11}):
        assert steered.restarted(**moved) == steered._replace(
            params=replace(opening.PARAMS, **moved)
        )
    assert steered.restarted(alpha=2.0) == RunSpec(DATA, replace(opening.PARAMS, alpha=2.0))
    assert steered.steered(3, q=300.0).changes == ((3, "q", 300), (6, "alpha", 1))
    assert steered.steered(3, alpha=2.0).changes == ((3, "alpha", 2),)
    assert steered.steered(8, alpha=2.0).changes == ((6, "alpha", 1), (8, "alpha", 2))


def test_only_a_run_that_is_solved_at_once_is_said_to_be():
    iris = load_dataset("iris").reference_w
    assert "α, ρ and Q cannot matter" in before_any_change(result("iris"), iris)
    assert "cannot matter" not in before_any_change(result("iris"), None)
    assert "iteration 1" not in before_any_change(result(), DATA.reference_w)
    assert "trail" not in what_changed(result("iris"), result("iris", beta=3))
