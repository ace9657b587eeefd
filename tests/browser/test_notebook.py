"""The player without a server."""

from playwright.sync_api import expect

from aco_ui import watch
from tests.browser.conftest import Tab, new_page

CURVES = "plot => plot.data.filter(trace => trace.yaxis === 'y2').map(trace => trace.y)"


def test_two_players_in_one_notebook_play_apart_and_offline(browser, tmp_path):
    frozen = watch("twelve", algorithm="baco", alpha=1, beta=1.5, ants=10, diversity=True)
    pairs = watch("tiny", algorithm="trejos")
    (tmp_path / "cells.html").write_text(
        f"<meta charset=utf-8>{frozen._repr_html_()}{pairs._repr_html_()}"
    )
    pairs.save(tmp_path / "alone.html")
    page, faults = new_page(browser, offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto((tmp_path / "cells.html").as_uri())
    first, second = (page.frame_locator("iframe").nth(at) for at in (0, 1))
    first.get_by_role("button", name="Jump to the end").click()
    expect(first.locator(".aco-verdict")).to_contain_text(f"after {frozen.result.iterations} iter")
    (curve,) = first.locator(".aco-convergence .aco-plot").evaluate(CURVES)
    assert (curve[0], curve[-1], len(curve)) == (10, 1, frozen.result.iterations)
    expect(second.locator(".aco-player")).to_have_attribute("data-step", "0")

    page.goto((tmp_path / "alone.html").as_uri())
    Tab(page).finish()
    trail = page.locator(".aco-heatmap .aco-plot").evaluate("plot => plot.data[0].z")
    assert len(trail) == len(trail[0]) == len(pairs.result.labels) and not faults
    page.context.close()
