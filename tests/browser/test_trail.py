"""The opening scene: its experiments, the answer to a change, and a tour that can be watched."""

import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from aco_core import Colony, cluster, load_dataset
from aco_core.engine.trace import trace_tour
from aco_core.phrases import rounded
from aco_core.studies.scores import found_in, is_hit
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
    tab.button("Try 20 seeds").wait_for()  # so the ending is known, but not told
    hit_at = 4 * (found_in(run()) - 1) + 1
    for step, said in ((hit_at - 1, "Will the trail help?"), (hit_at, "weed out their mistakes")):
        tab.page.get_by_label("Position").fill(str(step))
        tab.sees(said)
    tab.button("No trail").click()
    expect(tab.page).to_have_url(re.compile("alpha=0&"))
    tab.sees("by sight alone?")
    expect(tab.page.get_by_text("W rose")).to_have_count(0)
    tab.finish()
    tab.sees("Ignoring the trail, the ants make new mistakes")
    before, now = run(), run(alpha=0)
    tab.sees(f"α 0.25 → 0: W rose from {rounded(before.w, 4)} to {rounded(now.w, 4)}")
    ghost = tab.page.evaluate(f"{CURVES}.find(curve => curve.name === 'before').y")
    np.testing.assert_allclose(np.unique(ghost), np.unique(before.history[:, 0]))

    tab.button("Try 20 seeds").click()
    hits = sum(is_hit(run(seed).w, DATA.reference_w) for seed in range(20))
    tab.sees(re.compile(f"0 of 20 seeds hit the best known W now .* and {hits} of 20 before"))
    tab.button("Rescue it").click()
    expect(tab.page.get_by_label("diversity")).to_be_checked()
    tab.choose("Data set", "UCI: Iris")
    tab.finish()
    tab.sees("Solved in iteration 1, before any trail exists")
    expect(tab.button("No trail")).to_be_hidden()


def test_the_ants_on_screen_make_the_engines_choices(visit):
    tab = visit()
    tab.finish()
    tab.page.evaluate(NOTE_THE_WALK)
    tab.page.get_by_label("Position").fill("4")
    tab.button(re.compile("Next: Tour")).click()
    tab.sees(re.compile(r"visit \d+ of 240: point \d+ goes to cluster"))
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
    tab.page.get_by_label("Position").fill("8")
    tab.button("▶ Play").click()
    expect(tab.page.get_by_label("Speed")).to_have_value("4")  # from iteration 3 on
    assert f"{run().iterations} iterations: W = {rounded(run().w)}," in tab.finish()


def test_a_small_window_shows_the_points_and_shares_them_for_slides(visit, tmp_path):
    def assert_readable(tab):
        tab.finish()
        width = tab.page.locator(".aco-scatter .aco-plot").evaluate(
            "({_fullLayout: {xaxis}}) => xaxis.l2p(16) - xaxis.l2p(0)"
        )
        assert width > 220
        for panel in (".aco-scatter", ".aco-heatmap", ".aco-convergence"):
            expect(tab.page.locator(panel)).to_be_in_viewport(ratio=1)

    tab = visit(viewport={"width": 960, "height": 600})
    assert_readable(tab)
    tab.button(re.compile("Share")).click()
    animation = Image.open(io.BytesIO(tab.download("Animation (GIF)")))
    assert (animation.size, animation.n_frames) == ((960, 540), 1 + run().iterations)
    animation.seek(run().iterations)
    trail = np.asarray(animation.convert("L"))[92:478, 690:936]
    np.testing.assert_array_equal(trail[16::32, 10::20][:12].argmin(axis=1), range(12))
    page = tmp_path / "ants.html"
    page.write_bytes(tab.download("Offline player (HTML)"))
    assert page.stat().st_size < 3_000_000
    tab.page.goto(page.as_uri())
    assert_readable(tab)
