"""The opening scene: its experiments, the answer to a change, and a tour that can be watched."""

import re

import numpy as np
from playwright.sync_api import expect

from aco_core import Colony, cluster, load_dataset
from aco_core.engine.trace import trace_tour
from aco_core.phrases import rounded
from aco_core.studies.scores import is_hit
from aco_ui.lessons import opening

DATA = load_dataset("twelve")
CURVES = "document.querySelector('.aco-convergence .aco-plot').data"
NOTE_THE_WALK = """async () => {
  const own = performance.getEntriesByType("resource").find((file) => /walk.js$/.test(file.name));
  const { Walk } = await import(own.name), { paint } = Walk.prototype;
  window.painted = [];
  Walk.prototype.paint = function (step, way, centroids) {
    paint.call(this, step, way, centroids);
    window.walk = this;
    if (way < 1) painted.push([step, [...centroids]]);
  };
}"""
VISITS = """() => Array.from({ length: walk.tour.ants }, (_, ant) =>
  Array.from({ length: walk.tour.n }, (_, step) => walk.tour.visit(ant, step)))"""


def run(seed=0, **changed):
    return cluster(DATA.points, **opening.PARAMS.choices() | changed, seed=seed)


def test_an_experiment_leaves_a_ghost_and_twenty_seeds_settle_it(visit):
    tab = visit()
    tab.sees("the ants weed out their slips")
    tab.button("No trail").click()
    expect(tab.page).to_have_url(re.compile("alpha=0&"))
    tab.sees("Ignoring the trail, the ants make new slips")
    before, now = run(), run(alpha=0)
    tab.sees(f"α 0.25 → 0: W rose from {rounded(before.w, 4)} to {rounded(now.w, 4)}")
    tab.finish()
    ghost = tab.page.evaluate(f"{CURVES}.find(curve => curve.name === 'before').y")
    np.testing.assert_allclose(np.unique(ghost), np.unique(before.history[:, 0]))

    tab.button("Try 20 seeds").click()
    hits = sum(is_hit(run(seed).w, DATA.reference_w) for seed in range(20))
    tab.sees(re.compile(f"0 of 20 seeds hit the best known W now .* and {hits} of 20 before"))
    tab.choose("Data set", "UCI: Iris")
    tab.sees("Solved in iteration 1, before any trail exists")
    expect(tab.button("No trail")).to_be_hidden()


def test_the_ants_on_screen_make_the_engines_choices(visit):
    tab = visit()
    tab.finish()
    tab.page.evaluate(NOTE_THE_WALK)
    tab.page.get_by_label("Position").fill("4")
    tab.button(re.compile("Next: Tour")).click()
    tab.sees(re.compile(r"visit \d+ of 240: row \d+ goes to cluster"))
    expect(tab.player).to_have_attribute("data-step", "5")

    colony = Colony(DATA.points, opening.PARAMS, 0)
    colony.step()
    traces = [trace_tour(colony, ant) for ant in range(opening.PARAMS.ants)]
    for trace, visits in zip(traces, tab.page.evaluate(VISITS), strict=True):
        assert [one["object"] for one in visits] == trace.objects.tolist()
        assert [one["chosen"] for one in visits] == trace.classes.tolist()
    painted, origin = tab.page.evaluate("[painted, walk.lane.origin]")
    assert painted
    for step, centroids in painted:
        expected = [trace.centroids[step] for trace in traces]
        np.testing.assert_allclose(np.reshape(centroids, (10, 12, 2)) + origin, expected, atol=1e-4)
    assert f"{run().iterations} iterations: W = {rounded(run().w)}," in tab.finish()
