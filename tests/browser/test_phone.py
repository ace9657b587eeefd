"""Every page on a narrow screen, and the forms that charts take there."""

import itertools
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from aco_core import Params, load_dataset, tune
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import sweep_bytes
from aco_core.studies.trials import Outcome
from aco_ui.lessons.content import LESSONS
from aco_ui.teaching.titles import PAGES, UNDER_LEARN

PHONE, LAPTOP = {"width": 390, "height": 844}, {"width": 1366, "height": 768}
NAME = "Loyal <b>big</b> spenders who come on weekends"
SIDES = re.compile(r"\b([Oo]n the (left|right)|(Left|Right):)|\((left|middle|right)\)")
DRAWN = """() => [...document.querySelectorAll('.aco-plot')].every(plot =>
  !plot.checkVisibility() || plot._fullLayout?.width === plot.parentNode.clientWidth)"""
TEXTS = """() => [...document.querySelectorAll('.aco-plot')].filter(plot => plot.checkVisibility())
  .map(plot => [...plot.querySelectorAll('text')]
    .filter(node => node.textContent.trim() && node.getBoundingClientRect().width)
    .map(node => {
      const { a, b } = node.getScreenCTM(), frame = plot.getBoundingClientRect();
      const { left, right, top, bottom } = node.getBoundingClientRect();
      const out = [frame.left - left, right - frame.right, frame.top - top, bottom - frame.bottom];
      return {
        text: node.textContent, box: [left, right, top, bottom], beyond: Math.max(...out),
        size: parseFloat(getComputedStyle(node).fontSize) * Math.hypot(a, b),
        isLevel: Math.abs(b) < 0.01, isOnPoint: Boolean(node.closest('.scatterlayer')),
      };
    }))"""
SIDEWAYS = """Math.max(...[...document.querySelectorAll('html, [data-testid=stMain]')]
  .map(node => node.scrollWidth - node.clientWidth))"""


def overlap(one, other):
    """Beyond the blank edges of a line of text."""
    boxes = np.array([one["box"], other["box"]])
    across, down = boxes[:, 1::2].min(axis=0) - boxes[:, ::2].max(axis=0)
    return across > 1 and down > 4


def assert_readable(tab, *charts):
    """`charts` must be among those on the page."""
    for name in charts:
        tab.page.locator(f".aco-{name} .main-svg").first.wait_for()
    tab.page.wait_for_function(DRAWN)
    for texts in tab.page.evaluate(TEXTS):
        assert not [(one["text"], one["size"]) for one in texts if one["size"] < 9]
        labels = [one for one in texts if not one["isOnPoint"]]
        assert not [one["text"] for one in labels if one["beyond"] > 3]
        pairs = itertools.combinations([one for one in labels if one["isLevel"]], 2)
        assert not [(one["text"], other["text"]) for one, other in pairs if overlap(one, other)]
    assert tab.page.evaluate(SIDEWAYS) == 0
    assert not SIDES.search(tab.page.locator("body").inner_text())


def boxes(tab, chart):
    return [panel.bounding_box() for panel in tab.page.locator(f".aco-{chart} .nsewdrag").all()]


def assert_stacked(tab, chart, count):
    panels = boxes(tab, chart)
    assert len(panels) == count and all(box["width"] > 240 for box in panels)
    assert all(a["y"] + a["height"] < b["y"] for a, b in itertools.pairwise(panels))


def go(tab, title):
    tab.settle()
    tab.page.get_by_test_id("stExpandSidebarButton").click()
    tab.go(title)
    expect(tab.page.get_by_role("link", name=title, exact=True)).not_to_be_in_viewport()


@pytest.fixture
def phone(visit):
    """A narrow window that Streamlit does not take for a phone's."""
    tab = visit("_stcore/health")
    home = tab.page.url.removesuffix("_stcore/health")

    def open_page(path, size=PHONE):
        tab.page.set_viewport_size(size)
        tab.page.goto(home + path)
        return tab

    yield open_page
    tab.page.set_viewport_size(LAPTOP)


def survey():
    """Six kinds of people, in fourteen columns with long names, some of them answered in words."""
    random, kind = np.random.default_rng(0), np.arange(180) % 6
    answers = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])
    table = {}
    for number in range(10):
        places = random.integers(0, 5, 6)[kind] + random.choice([-1, 0, 0, 0, 1], len(kind))
        table[f"How far do you agree with statement {number}?"] = answers[places.clip(0, 4)]
    for number in range(3):
        middles = random.uniform(1e4, 9e4, 6)[kind]
        table[f"Yearly purchases in department {number}"] = random.normal(middles, 900).round()
    table["spend"] = random.normal(100 + 50 * kind, 5).round(2)
    return pd.DataFrame(table).to_csv(index=False).encode()


def test_a_wide_survey_can_be_read_on_data_and_every_tab_of_results(phone):
    tab = phone("data", LAPTOP)  # wherever the page has its uploader
    tab.page.get_by_role("heading", level=1).wait_for()
    tab.upload("survey.csv", survey())
    tab.sees("180 respondents")
    tab.settle()
    tab.page.set_viewport_size(PHONE)
    assert_readable(tab, "rows")
    phone("results")
    tab.name_group(NAME)
    tab.page.get_by_text("Why this number?").click()
    assert_readable(tab, "why-k-chart", "groups")
    assert_stacked(tab, "why-k-chart", 3)
    expect(tab.page.locator(".aco-profile")).to_contain_text("gree")

    named = {"Profile": "profile", "Columns": "distribution", "Refine": "flow"}
    for title in tab.page.get_by_role("tab").all_inner_texts():
        tab.open_tab(title)
        if title == "Outcome":
            tab.choose("Compare the groups", "spend")
            named[title] = "outcome-shares"
        if title == "Refine":
            tab.page.get_by_text("with one more group").click()
        if title in named:
            expect(tab.page.locator(f".aco-{named[title]}")).to_contain_text(
                re.compile("1 · Loyal ?<b>big")
            )
        assert_readable(tab)

    tab.open_tab("Profile")
    tab.button("Select group 1").click()
    expect(tab.page.locator(".aco-profile .aco-selected")).to_contain_text("1 · Loyal")
    for width in (320, 700, 1366):
        tab.page.set_viewport_size({"width": width, "height": 844})
        assert_readable(tab)
    assert len({box["y"] for box in boxes(tab, "why-k-chart")}) == 1


def sweep_file(**axes):
    """Made-up runs, in which only the lowest α hits."""
    data = load_dataset("t105")
    sweep = Sweep(data, Params(7, "baco"), axes, 8)
    for cell, run in list(sweep.order()):
        w = data.reference_w * (1 + sweep.cells[cell].params.alpha)
        sweep.record([(cell, run)], [Outcome(w, 9, 0.01, np.nan)])
    return sweep_bytes(sweep), f"Done: {sweep.total} of {sweep.total} runs"


def open_sweep(tab, **axes):
    content, done = sweep_file(**axes)
    tab.page.locator("input[type=file]").wait_for(state="attached")
    tab.upload("sweep.csv", content)
    tab.sees(done)
    tab.settle()


def test_sweeps_of_one_two_and_three_settings_can_be_read(phone):
    axes = {}
    for name, values in {"alpha": [0, 1, 2], "beta": [1, 2, 3], "rho": [0.1, 0.5, 0.9]}.items():
        axes[name], tab = values, phone("tune")
        open_sweep(tab, **axes)
        assert_readable(tab, "map")
    assert_stacked(tab, "map", 3)
    tab.page.locator(".aco-map .nsewdrag").last.click()
    expect(tab.page).to_have_url(re.compile("alpha=1&beta=2&rho=0.9"))


@pytest.mark.parametrize(
    ("axes", "side", "setting"),
    [({"beta": [1, 2, 3]}, (-3, 0), "α = 0, β = 1"), ({}, (0, 3), "α = 0")],
    ids=["map", "curve"],
)
def test_the_outer_half_of_a_dot_on_the_edge_answers(visit, axes, side, setting):
    tab = visit("tune")
    open_sweep(tab, alpha=np.linspace(0, 6, 13), **axes)  # hits are rare, so the gap is shown
    dot = tab.page.locator(".aco-map .scatterlayer .trace").last.locator(".point").first
    dot.scroll_into_view_if_needed()
    box = dot.bounding_box()
    spot = box["x"] + box["width"] / 2 + side[0], box["y"] + box["height"] / 2 + side[1]
    tab.page.mouse.move(*spot)
    expect(tab.page.locator(".aco-map .hovertext")).to_contain_text(setting)
    tab.page.mouse.click(*spot)
    expect(tab.page).to_have_url(re.compile("set=t105.*alpha=0&"))


def test_the_other_pages_can_be_read_and_the_menu_closes_behind_each(phone):
    tab = phone("")
    tab.finish()
    assert_readable(tab, "convergence")
    for name in ("learn", *UNDER_LEARN):
        go(tab, PAGES[name])
        assert_readable(tab, *{"ant": ["tour"]}.get(name, []))
    go(tab, "Compare")
    tab.finish()
    assert_readable(tab, "convergence")
    expect(tab.page.locator(".aco-convergence .legendtext").first).to_have_text("K-means")
    tab.page.get_by_text("Many runs", exact=True).click()
    tab.button("Compare them").click()
    tab.sees("Paired tests")
    assert_readable(tab, "spread", "curves")
    go(tab, "Tune")
    assert_readable(tab, "map")


def test_a_search_can_be_read(phone, tmp_path):
    tune("t105", algorithm="baco", runs=200, rules=True, file=tmp_path / "s.csv", workers=1)
    tab = phone("tune")
    tab.page.locator("input[type=file]").set_input_files(tmp_path / "s.csv")
    tab.sees("The best setting found")
    tab.settle()
    assert_readable(tab, "importance", "trade-offs", "map")


def test_every_lesson_can_be_read_and_names_its_runs(phone):
    tab = phone("learn")
    for number, lesson in enumerate(LESSONS.values()):
        if number:
            tab.button("Next lesson").click()
        tab.page.get_by_role("heading", name=lesson.title).wait_for()
        tab.settle()
        if lesson.runs:
            tab.ready()
            tab.button("Jump to the end (End)").click()
        if len(lesson.runs) > 1:
            legend = tab.page.locator(".aco-convergence .legendtext")
            expect(legend).to_have_text(
                [*list(lesson.runs)[:2], *["best known"] * (not lesson.shows_diversity)]
            )
        assert_readable(tab)
    tab.page.get_by_test_id("stExpandSidebarButton").click()
    choice = tab.page.get_by_text("2 · Why K-means")
    choice.click()
    tab.page.get_by_role("heading", name="Why K-means").wait_for()
    expect(choice).not_to_be_in_viewport()
