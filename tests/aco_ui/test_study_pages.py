"""Tune and Compare, with the second steps that their visitors take."""

import re

import pytest

from aco_core import tune
from aco_core.studies import paper_study


def address(page):
    return {
        key: [*value] if isinstance(value, list) else [value]
        for key, value in page.app.query_params.items()
    }


def following(open_dashboard, link):
    page = open_dashboard("draw")
    page.app.switch_page("pages/compare.py")
    page.app.query_params.update(link)
    return page.run()


def test_tune_opens_on_the_stored_maps_whose_sliders_last(open_dashboard):
    page = open_dashboard("tune").set("select_slider", "ρ", 0.9).set("select_slider", "Q", 50.0)
    assert "These maps are stored" in page.text
    rows = paper_study.cells().query("rho == 0.9 and q == 50 and alpha == 0.5 and beta == 4")
    (cell,) = (c for c in page.mounted["map"]["cells"] if (c["x"], c["y"]) == (0.5, 4))
    assert f"Hit rate {rows['hit_rate'].item():.0%} of 200 runs" in cell["text"]
    link = address(page.send(clicked=cell))
    assert [link[key][0] for key in ("set", "rho", "q", "align")] == ["t105", "0.9", "50", "false"]
    assert page.go("tune").widget("select_slider", "ρ").value == 0.9


def test_a_search_answers_in_order_and_a_dot_is_watched_with_its_seed(open_dashboard):
    page = open_dashboard().choose("Data set", "Teaching: Six islands").go("tune")
    page.set("selectbox", "Algorithm", "baco").set("number_input", "Runs in all", 200)
    page.click("Find the best settings").until("The best setting found")
    found = tune("islands", algorithm="baco", runs=200, workers=1)
    assert found.sentence in page.text and found.advice.partition(" On ")[0] in page.text
    assert [*page.mounted][1:] == ["importance", "trade-offs", "map"]
    shown = {page.widget("selectbox", side).value for side in ("Across", "Upwards")}
    assert shown == {*list(found.importance)[:2]}

    cell = page.choose("Across", "ρ").mounted["map"]["cells"][9]
    mount = page.mount
    page.mount = lambda name, key, data, events=(): (
        page.events.update({"clicked": cell} if key == "map" else {}),
        mount(name, key, data, events),
    )[1]
    link, page.mount = address(page.run()), mount
    assert f"Seed {link['seed'][0]}:" in cell["text"]
    assert page.go("tune").widget("selectbox", "Across").value == "rho"
    assert "These maps are stored" in page.choose("On show", "The paper's").text
    assert found.sentence in page.choose("On show", "Six islands").text


def test_a_search_file_opens_and_where_nothing_matters_the_page_says_so(open_dashboard, tmp_path):
    tune("tiny", algorithm="bacok+", runs=100, file=tmp_path / "s.csv", workers=1)
    content = (tmp_path / "s.csv").read_bytes()
    page = open_dashboard().upload("s.csv", content[:-300]).click("Continue")
    page.until("The best setting found")
    assert "None of these settings matters here" in page.text and "importance" not in page.mounted


def test_contours_need_a_fine_grid(open_dashboard):
    page = open_dashboard("tune").choose("Experiment", "Your own").set("number_input", "Runs a", 1)
    for values, has_contours in ((4, False), (7, True)):
        page.set("number_input", "Values", values).click("Start a new sweep")
        kinds = {trace["type"] for trace in page.mounted["map"]["figure"]["data"]}
        assert ("contour" in kinds) == bool(page.find("toggle", "Contours")) == has_contours


def test_the_address_repeats_a_comparison_with_own_settings_and_a_named_contender(open_dashboard):
    page = open_dashboard("compare").choose("Data set", "UCI: Glass")
    page.set("button_group", "View", "Many runs").set("multiselect", "Contenders", ["own"])
    page.set("selectbox", "Algorithm", "baco").set("number_input", "β", 6.0).set(
        "number_input", "M", 2
    )
    page.set("text_input", "Name", "<b>keen</b>: 1").click("Add it")
    page.set("multiselect", "Sets", ["current", "tiny"]).set("number_input", "Runs each", 3)
    page.set("radio", "Effort", "tours").click("Compare them").until("By mean rank")
    link, table = address(page), page.app.dataframe[0].value.drop(columns="Time")
    assert table["Contender"].tolist() == ["Your settings", "<b>keen</b>: 1"]
    assert address(page.set("number_input", "Runs each", 9)) == link  # still the one on show

    other = following(open_dashboard, link)
    other.until("By mean rank")
    assert other.app.dataframe[0].value.drop(columns="Time").equals(table)
    assert address(other) == link


def test_a_link_from_an_own_table_keeps_the_settings_and_names_no_other_table(open_dashboard):
    rows = b"a,b\n" + b"\n".join(b"%d,%d" % (n % 3 * 20 + n % 4, n % 5) for n in range(30))
    page = open_dashboard().upload("t.csv", rows).go("compare")
    link = address(page.set("button_group", "View", "Many runs"))
    assert link["contender"][0] == "Settings of the link:algorithm=bacok+"
    assert "set" not in address(page.set("multiselect", "Sets", ["tiny"]))
    other = following(open_dashboard, link)
    assert other.widget("multiselect", "Contenders").value[0] == link["contender"][0]


def test_the_address_repeats_a_race(open_dashboard):
    page = open_dashboard("compare").choose("Data set", "UCI: Iris").choose("First run", "BACOK+")
    other = following(open_dashboard, address(page))
    assert (other.chosen("Data set"), other.chosen("First run")) == ("UCI: Iris", "BACOK+")


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ({"sets": "iris,mars"}, "no set “mars”"),
        ({"sets": "iris", "contender": "x:beta=99"}, "from 0 to 10"),
        ({"set": "own", "sets": "current"}, "someone's own data"),
        ({"contender": ["kmeans++", "baco"]}, "A race takes two"),
    ],
)
def test_a_wrong_link_names_its_cause_and_starts_nothing(open_dashboard, link, cause):
    page = following(open_dashboard, link)
    assert cause in page.text and not re.search("runs each|of \\d+ runs", page.text)
