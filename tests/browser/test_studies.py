import io
import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from aco_core.cli import execute


def test_stop_extend_and_click_a_cell(visit):
    tab = visit("tune")
    tab.choose("Experiment", "Quick")
    tab.button("Run the sweep").click()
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
    tab.sees("stored")
    tab.page.locator("input[type=file]").set_input_files(tmp_path / "s")
    tab.sees("Done: 48 of 48 runs")
    tab.sees("ρ = 0.1")
    tab.button("Recommend settings").click()
    tab.sees("The gain is more than chance")
    tab.button(re.compile("Apply and watch|Watch BACO, tuned")).click()
    expect(tab.page).to_have_url(re.compile("alpha=0&beta=[56]"))


def test_an_own_table_gets_a_weight_a_thorough_search_and_a_search_for_the_keyboard(visit):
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
    tab.page.get_by_label("Runs in all").fill("200")
    tab.choose("Algorithm", "BACO")
    tab.button("Find the best settings").click()
    tab.sees("The best setting found")
    tab.sees("the W that a thorough search found")
    tab.page.get_by_role("application").first.focus()
    tab.page.keyboard.press("ArrowRight")
    readout = tab.page.locator(".aco-readout").first
    expect(readout).to_contain_text("Hit rate")
    rho = re.search("ρ = ([\\d.]+),", readout.inner_text())[1]
    tab.page.keyboard.press("Enter")
    expect(tab.page).to_have_url(re.compile("set=own.*algorithm=baco"))
    assert (f"rho={rho}&" in tab.page.url) == (rho != "0.5")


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
    tab.button("Contenders").click()
    tab.choose("Second run", "K-means")
    expect(tab.player).to_contain_text("K-means again")
    tab.page.keyboard.press("Escape")
    tab.finish()
    expect(tab.player).to_contain_text("A tie")

    tab.page.get_by_text("Many runs", exact=True).click()
    tab.button("Compare them").click()
    tab.sees("K-means does worse")
    tab.button(re.compile("Download$")).click()
    table = pd.read_csv(io.BytesIO(tab.download("Table as CSV")), index_col="algorithm")
    assert table["hit_rate"]["K-means"] < 0.3 and table["hit_rate"]["Your settings"] > 0.9
    assert len(pd.read_csv(io.BytesIO(tab.download("Every run as CSV")))) == 180
    tab.page.keyboard.press("Escape")
    figure = tab.download(tab.page.locator(".aco-curves").get_by_role("button", name="SVG"))
    assert b"Your settings" in figure and b"<svg" in figure

    # A reload is no link, so it does not start anew; Back leaves the page in one step.
    tab.button("Add 30 runs").click()
    tab.sees("60 runs each")
    tab.page.reload()
    tab.sees("60 runs each")
    link = tab.page.url
    tab.go("Data")
    tab.choose("Data set", "Iris")
    tab.page.go_back()
    tab.sees("In use: Iris")
    visit(link.rpartition("/")[2].replace("runs=60", "runs=3")).sees("3 runs each")
