"""Going back, changing something and coming again loses nothing, and shows nothing stale."""

import re

import numpy as np
import pandas as pd
import pytest

from aco_core import Params, analyse, load_dataset
from aco_core.datasets.generated import blobs
from aco_core.results.saved_run import run_bytes
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import sweep_bytes

pytestmark = pytest.mark.slow

PICTURE = b"\x89PNG\r\n\x1a\n\x00"
POINTS = [[x + n % 3, y + n // 3] for x, y in ((9, 9), (50, 9), (30, 60)) for n in range(6)]
OUTCOME = "Compare the groups"


def shop(seed=0, sizes=(24, 16, 10)):
    random, kind = np.random.default_rng(seed), np.repeat([0, 1, 2], sizes)
    values = random.normal(np.array([[20, 200], [60, 200], [40, 700]])[kind], [2, 20]).round(1)
    frame = pd.DataFrame(values, columns=["age", "spend"])
    return frame.assign(people=random.integers(50, 99, len(kind)))


def csv(frame):
    return frame.to_csv(index=False).encode()


def sweep_file(data, k, betas):
    return sweep_bytes(Sweep(data, Params(k, "baco"), {"beta": betas}, 2))


@pytest.fixture
def worked_on(open_dashboard):
    """Four groups, of which two are named, and an outcome."""
    page = open_dashboard().upload("shop.csv", csv(shop()))
    page.set("number_input", "K", 4).name(0, "Regulars").name(3, "Few")
    return page.open_tab("Outcome").choose(OUTCOME, "spend")


def answer(page):
    return page.names, page.open_tab("Outcome").chosen(OUTCOME)


def paste_nothing(page):
    assert "It is empty" in page.click("Use the pasted text").text
    assert not page.find("button", "Forget that file")
    return page


@pytest.mark.parametrize(
    "steps",
    [
        lambda page: page.choose("Decimal mark", "point"),
        lambda page: page.choose("Data set", "UCI: Iris").go("results"),
        lambda page: page.choose("Scaling", "None").go("results").go("data").choose("Scal", "Auto"),
        lambda page: page.upload("next.csv", csv(shop(1))).go("results"),
        lambda page: page.upload("next.csv", csv(shop(1))).upload("copy.csv", csv(shop())),
        lambda page: page.draw(POINTS).go("results"),
        lambda page: page.upload("photo.csv", PICTURE).click("Forget that file"),
        paste_nothing,
    ],
    ids=["decimal", "iris", "scaling", "upload", "copy", "drawing", "refusal", "empty paste"],
)
def test_k_names_outcome_and_reading_controls_outlast(worked_on, steps):
    before = answer(worked_on)
    assert (before[0][0], before[0][3], before[1]) == ("Regulars", "Few", "spend")
    steps(worked_on.go("data")).on("data").choose("Data set", "Yours: shop.csv")
    assert worked_on.find("selectbox", "Decimal mark")
    assert answer(worked_on) == before


def test_each_sheet_keeps_its_own_choices(open_dashboard, workbook):
    sheets = {n: [[*f], *f.values.tolist()] for n, f in (("A", shop()), ("B", shop(1, (9, 9, 9))))}
    page = open_dashboard().upload("book.xlsx", workbook(**sheets)).choose("Sheet", "A")
    page.choose("Role of people", "Weight").choose("Scaling", "0 to 1").choose("Sheet", "B")
    assert "27 rows and 3 columns" in page.text and page.chosen("Scaling") == "Automatic"
    page.choose("Sheet", "A")
    assert (page.chosen("Role of people"), page.chosen("Scaling")) == ("Weight", "0 to 1")


def test_a_clicked_k_is_kept_even_if_it_was_our_choice(open_dashboard):
    page = open_dashboard().upload("shop.csv", csv(shop()[["age", "spend"]]))
    page.click(r"3 groups \(our choice\)").set("checkbox", "age", False)
    assert page.find("button", r"2 groups \(our choice\)") and len(page.names) == 3
    assert len(page.go("data").click("Choose for me again").names) == 2


def test_what_cannot_apply_is_named_and_comes_back(worked_on):
    before = answer(worked_on)
    worked_on.go("data").choose("Role of people", "Ignored").set("text_input", "Header", "2")
    assert "What you chose for “people” does not apply" in worked_on.text
    worked_on.set("number_input", "K", 1).go("results")
    assert "you named “Regulars” and “Few”" in worked_on.text
    assert "“spend” cannot be the outcome" in worked_on.text
    worked_on.go("data").set("text_input", "Header", "").set("number_input", "K", 4)
    assert worked_on.chosen("Role of people") == "Ignored"
    assert answer(worked_on.choose("Role of people", "Measurement")) == before


def test_a_name_follows_its_rows_when_others_are_left_out(open_dashboard):
    page = open_dashboard().upload("shop.csv", csv(shop()[["age", "spend"]])).name(1, "Old")
    assert page.go("data").set("text_input", "Rows to leave", "2-13").names.index("Old") == 0


def test_the_header_field_asks_for_a_row(worked_on):
    assert worked_on.go("data").widget("text_input", "Header").label.startswith("Header is in row")


def test_two_files_of_one_name_are_told_apart_and_one_can_be_removed(worked_on):
    page = worked_on.go("data").upload("shop.csv", csv(shop(1)))
    assert page.app.title[0].value.replace("\\", "") == "shop.csv (2)"
    page.choose("Data set", "Yours: shop.csv")
    assert "shop.csv goes, with 50 rows, your choices and 2 names" in page.text
    options = page.click("Remove it").widget("selectbox", "Data set").options
    assert [option for option in options if "Yours" in option] == ["Yours: shop.csv (2)"]


def test_beyond_the_memory_budget_the_visitor_says_which_table_goes(open_dashboard, monkeypatch):
    monkeypatch.setenv("ACO_ABSENT_MB", "1")
    heavy = shop().assign(note=[f"{row} {'w' * 4000}" for row in range(50)])
    page = open_dashboard().upload("first.csv", csv(heavy)).name(0, "Regulars")
    page.go("data").upload("second.csv", csv(heavy[1:]))
    assert re.search(r"first.csv\*\* \(.* MB\): 50 rows and 1 name", page.go("results").text)
    page.app.button[1].click()
    assert page.run().names[0] == "Regulars"


def test_nothing_of_the_table_in_use_stands_under_a_refused_name(worked_on):
    page = worked_on.go("data").upload("keys.csv", b"id,site\n1,4\n2,4\n3,4\n")
    assert "nothing to cluster" in page.text
    assert set(page.mounted) == {"tab"} and "How many groups" not in page.text
    page.set("multiselect", "Columns to cluster", ["id"])
    assert "3 rows and 1 column are clustered" in page.text


def test_a_saved_run_opens_as_it_was_saved_beside_what_was_made_of_it(open_dashboard):
    run = analyse(csv(shop()), 2, name="shop.csv")
    run.given_names[0] = "Saved"
    page = open_dashboard().upload("no suffix", run_bytes(run))
    assert page.page == "results" and page.names[0] == "Saved"
    page.name(0, "Changed").go("tune").upload("x.csv", run_bytes(run), "Open a result")
    assert page.page == "results" and page.names[0] == "Saved"
    assert page.go("data").choose("Data set", "Yours: shop.csv").names[0] == "Changed"


def test_every_uploader_knows_a_sweep_file_and_tune_opens_each(worked_on):
    iris = load_dataset("iris")
    worked_on.open_tab("New rows").upload("s.csv", sweep_file(iris, 3, [1, 2]), "A table with")
    assert "is a sweep's result file, not a table" in worked_on.text
    page = worked_on.go("data").upload("s.csv", sweep_file(iris, 3, [1, 2]))
    assert page.page == "tune" and "0 of 4 runs" in page.text
    assert "switches from shop.csv to Iris" in page.text
    for betas in ([1, 2, 3], [1, 2, 3, 4]):
        page.upload("s.csv", sweep_file(iris, 3, betas), "Open a result")
        assert f"0 of {2 * len(betas)} runs" in page.text


def test_a_sweep_file_finds_its_table_when_that_comes(open_dashboard):
    data = analyse(csv(shop()), name="shop.csv").data
    page = open_dashboard().upload("s.csv", sweep_file(data, data.k, [1, 2]))
    assert "load its data" in page.text and not page.find("button", "Continue")
    page.go("data").upload("shop.csv", csv(shop())).go("tune").click("Continue")
    page.until("Done: 4 of 4 runs")


def small_sweep(page):
    page.on("tune").choose("Experiment", "Your own").choose("Algorithm", "BACO")
    page.choose("Upwards", "Nothing").set("number_input", "Values", 3)
    page.set("number_input", "Runs a cell", 5).click("Start a new sweep").until("Done: 15 of 15")
    return page


def test_the_first_map_is_still_there_after_a_click_on_it(open_dashboard):
    page = open_dashboard("tune").choose("Experiment", "Quick").click("Run the sweep")
    page.click("Add 8 runs").click("Stop")
    (total,) = re.findall(r"of [\d,]+ runs", page.text)
    assert page.send(clicked={"x": 1, "y": 4}).page == "watch"
    assert total != "of 1,352 runs" and total in page.go("tune").text


def test_a_map_follows_k_and_the_table_and_a_click_on_an_old_one_keeps_both(worked_on):
    page = small_sweep(worked_on).go("data").set("number_input", "K", 2).go("tune")
    assert "on shop.csv with K = 2" in page.text
    page.choose("On show", "shop.csv, K = 4: α of BACO")
    assert "This map is for K = 4, but shop.csv now has K = 2" in page.text
    assert len(page.send(clicked={"x": 0, "y": None}).names) == 2
    assert "on next.csv" in page.go("data").upload("next.csv", csv(shop(1))).go("tune").text
    page.go("data").choose("Data set", "Yours: shop.csv").set("number_input", "K", 4)
    assert "Done: 15 of 15" in page.go("tune").text


def test_advice_is_made_again_after_more_runs_and_has_a_button_for_what_it_says(
    open_dashboard, monkeypatch
):
    from aco_core.studies.recommend import Recommendation

    runs, start = [], Recommendation.__init__

    def noting(self, sweep):
        runs.append(sweep.completed)
        start(self, sweep)

    monkeypatch.setattr(Recommendation, "__init__", noting)
    page = small_sweep(open_dashboard().choose("Data set", "Teaching: Six islands"))
    page.click("Recommend settings").until("The best setting found")
    page.click("Add 5 runs").until("Done")
    assert len(runs) == 2 and f"Done: {runs[1]} of" in page.text and runs[1] > runs[0] == 15
    assert "use BACOK+" in page.text
    assert page.click(r"Watch BACOK\+").chosen("Algorithm").startswith("BACOK+")


def test_each_table_keeps_its_comparison_which_says_what_has_changed(worked_on):
    page = worked_on.go("compare").set("button_group", "View", "Many runs")
    page.set("number_input", "Runs each", 2).click("Compare them").until("A tie|No verdict")
    assert "was made" not in page.text
    page.go("data").choose("Scaling", "None").go("compare")
    assert "was made before shop.csv was read or prepared as it is now" in page.text
    page.go("data").choose("Scaling", "Automatic").go("compare")
    assert "was made" not in page.text
    page.go("data").choose("Data set", "UCI: Iris").go("compare")
    assert "shop.csv" not in page.text
    page.click("Compare them").until("Iris, K = 3")
    assert "shop.csv, K = 4" in page.go("data").choose("Data set", "Yours").go("compare").text


def test_several_tables_are_named_before_they_are_forgotten(worked_on):
    page = worked_on.go("data").upload("next.csv", csv(shop(1)))
    assert not page.find("button", "Forget my data") and page.find("button", "Forget them all")
    assert "shop.csv (50 rows, your choices and 2 names)" in page.text


def test_a_sweep_from_a_file_has_its_tables_present_name_and_says_where_it_is_from(open_dashboard):
    data = analyse(csv(shop()), name="shop.csv").data
    page = small_sweep(open_dashboard().upload("shop.csv", csv(shop(1))))
    page.upload("s.csv", sweep_file(data, data.k, [1, 2]), "Open a result")
    page.go("data").upload("shop.csv", csv(shop())).go("tune")
    assert "on shop.csv (2), with K" in page.text
    assert page.chosen("On show") == f"shop.csv (2), K = {data.k}: β of BACO, from a file"


def test_the_three_questions_are_changed_in_one_click_and_changed_back(open_dashboard):
    frame = pd.concat([shop(seed).assign(year=2020 + seed) for seed in range(3)])
    frame = frame.assign(store=[f"S{n}" for n in frame.index], churned=frame.index % 2)
    page = open_dashboard().upload("stores.csv", csv(frame))
    assert "150 rows make 50 stores" in page.text
    assert page.chosen(r"\*\*What is the outcome") == "churned"
    before = page.name(0, "Regulars").names
    assert "The 50 stores fall" in page.text
    assert (
        "The 150 stores"
        in page.go("data").choose(r"\*\*What is a row", "A point").go("results").text
    )
    assert page.go("data").choose(r"\*\*What is a row", "Part of one store").names == before
    page.go("data").choose(r"\*\*What is the outcome", "spend")
    assert "3 columns are clustered" in page.text
    assert "2 columns are clustered" in page.click("Form the groups without it").text
    assert page.open_tab("Outcome").chosen(OUTCOME) == "spend"
    assert page.choose(OUTCOME, "churned").names == before


@pytest.mark.parametrize("clouds", [2, 5])
def test_a_drawing_gets_the_k_that_it_shows(open_dashboard, clouds):
    centres = [(20, 20), (80, 15), (140, 25), (50, 60), (115, 65)][:clouds]
    points = blobs(centres, [30] * clouds, [4] * clouds, seed=0)[0]
    page = open_dashboard("draw").draw(points.tolist()).go("watch")
    assert f"into {clouds} tight groups" in page.text and f"suggests K = {clouds}." in page.text
    assert "no clear gap" in page.draw(points[:30].tolist()).go("watch").text
    stripes = np.random.RandomState(0).uniform((10, 20), (150, 28), (300, 2))
    stripes[150:, 1] += 30
    assert "suggests K = 2." in page.draw(stripes.tolist()).go("watch").text
    for few in ([[1, 1]], [[1, 1], [1, 1], [2, 2]]):
        assert "tight group" in page.draw(few).go("watch").text and not page.app.error
