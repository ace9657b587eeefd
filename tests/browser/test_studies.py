import io
import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from aco_core.cli import execute


def test_stop_extend_and_click_a_cell(visit):
    tab = visit("tune")
    tab.sees(re.compile(r"left: [\d,]{3,} of 1,352"))
    tab.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    tab.sees("Stopped:")
    kept = tab.runs_done()
    tab.go("Draw")
    tab.go("Tune")
    assert kept <= tab.runs_done() < 1352
    tab.button("Add 8 runs").click()
    tab.sees(re.compile("left: .* of 2,704 runs"))
    assert tab.runs_done() >= kept
    tab.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    tab.sees("Stopped:")
    assert len(pd.read_csv(io.BytesIO(tab.download("Map as CSV")))) == 169

    plot = tab.page.locator(".aco-map .nsewdrag")
    box = plot.bounding_box()
    spot = {"x": box["width"] / 6, "y": box["height"] / 3}
    plot.hover(position=spot)
    tab.sees("95% interval")
    plot.click(position=spot)
    expect(tab.page).to_have_url(
        re.compile("set=t105&k=7&algorithm=baco&alpha=1&beta=4&ants=10&align=false")
    )
    tab.sees("Pause")


def test_a_result_file_opens_and_gives_a_recommendation(visit, tmp_path):
    line = (
        "sweep t105 -a baco --no-align --ants 10 --vary alpha=0,3 --vary "
        "beta=1,5,6 --vary rho=0.1,0.5"
    )
    assert (
        execute([*line.split(), "--runs", "4", "--workers", "1", "-o", str(tmp_path / "s")], None)
        == 0
    )
    tab = visit("tune")
    tab.sees("runs")
    tab.page.locator("input[type=file]").set_input_files(tmp_path / "s")
    tab.sees("Done: 48 of 48 runs")
    tab.sees("ρ = 0.1")
    tab.button("Recommend settings").click()
    tab.sees("That is more than chance")
    tab.button(re.compile("Apply and watch|Watch BACO, tuned")).click()
    expect(tab.page).to_have_url(re.compile("alpha=0&beta=[56]"))


def test_an_own_table_gets_a_weight_a_thorough_search_and_a_map_for_the_keyboard(visit):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(40, 2)).round(2), columns=["height", "width"])
    frame["people"] = random.integers(50, 900, 40)
    tab = visit("data")
    tab.upload("mine.csv", frame.to_csv(index=False).encode())
    tab.choose("Role of people", "Weight")
    tab.sees("Weighted the rows by “people”")
    tab.go("Results")
    tab.sees("by weight")
    tab.open_tab("Method")
    tab.button("Search thoroughly").click()
    tab.sees("4 of 4 independent lines of search ended at this W")
    tab.go("Tune")
    tab.sees("the W that a thorough search found")
    tab.sees("cannot be told from the best")
    tab.page.get_by_role("application").focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        tab.page.keyboard.press(key)
    expect(tab.page.locator(".aco-readout")).to_contain_text("α = 0.5, β = 2.5. Hit rate")
    tab.page.keyboard.press("Enter")
    expect(tab.page).to_have_url(re.compile("set=own.*algorithm=baco&alpha=0.5&"))


def test_a_sweep_of_large_data_waits_to_be_asked(visit):
    tab = visit("?set=wine-white")
    tab.ready()
    tab.go("Tune")
    tab.button("Find out").click()
    tab.sees(re.compile("Looking for the algorithm|on White wine"))


def test_a_race_and_a_comparison(visit):
    tab = visit("compare")
    assert ", the best known." in tab.finish()
    left, right = (panel.bounding_box() for panel in tab.page.locator(".aco-scatter").all())
    assert left["y"] == right["y"] and min(left["width"], right["width"]) > 400
    expect(tab.verdict.first).to_contain_text("above the best known")
    expect(tab.player).to_contain_text("This race goes to “Your settings")
    tab.page.keyboard.press("ArrowLeft")
    expect(tab.verdict).to_have_count(1)
    assert "race goes" not in tab.player.inner_text()
    tab.choose("Second run", "K-means")
    expect(tab.player).to_contain_text("K-means again")
    tab.finish()
    expect(tab.player).to_contain_text("A tie")

    tab.page.get_by_text("Many runs", exact=True).click()
    tab.button("Compare them").click()
    tab.sees("Done: 100 of 100 runs")
    tab.sees("Quality against time")
    ticks = tab.page.locator(".aco-time-0 .xtick text")
    ticks.first.wait_for()
    labels = ticks.evaluate_all("all => all.map(tick => [tick.textContent, 10 ** tick.__data__.x])")
    texts, times = zip(*labels, strict=True)
    assert len(times) > 1
    np.testing.assert_allclose([float(text.replace(",", "")) for text in texts], times)
    table = pd.read_csv(io.BytesIO(tab.download("Table as CSV")), index_col="algorithm")
    assert table["hit_rate"]["K-means"] < 0.3 and table["hit_rate"]["BACOK+"] == 1
