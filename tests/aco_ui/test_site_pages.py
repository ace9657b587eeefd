"""The site's Python end, as its worker calls it."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

from aco_core import Params, cluster, load_dataset
from aco_core.datasets.entries import CATALOGUE, DOWNLOADED_SETS
from aco_core.datasets.generated import three_clouds
from aco_core.datasets.plain_sets import plain_set
from aco_core.phrases import rounded
from aco_core.studies.rematch import Rematch
from aco_core.studies.study import Cell
from aco_core.studies.trials import run_trials
from aco_ui.figures.projection import project
from aco_ui.player.scene import scene
from aco_ui.static_site import bundles
from aco_ui.static_site.pages.app import App
from aco_ui.static_site.pages.own_rule import EXAMPLE

TINY = "set=tiny&algorithm=baco&ants=4"


class Browser:
    def __init__(self, page="watch", query="", **saved):
        self.app = App(**saved)
        self.open(page, query)

    def do(self, name=None, value=None):
        actions = [{"name": name, "value": value}] if name else []
        self.view = json.loads(self.app.answer(json.dumps(actions)))
        return self

    def open(self, page, query="", past=False):
        return self.do("open", {"page": page, "query": dict(parse_qsl(query)), "past": past})

    def move(self, **move):
        return self.do("want", {"moves": [move | {"id": str(id(move)) + str(self.view["query"])}]})

    def wait(self):
        while self.app.work():
            while self.app.work():
                pass
            self.do()
        return self

    @property
    def data(self):
        return self.view["component"]["data"]

    @property
    def verdict(self):
        return self.wait().data["lanes"][-1]["verdict"]

    @property
    def text(self):
        parts = [self.view[name] for name in ("messages", "above", "side")]
        return json.dumps(parts, ensure_ascii=False)


@pytest.mark.parametrize(
    "name", [n for n in CATALOGUE if n not in DOWNLOADED_SETS and "-like" not in n]
)
def test_a_set_without_its_table_has_the_same_points_and_scene(name):
    plain, full = plain_set(name), load_dataset(name)
    assert (plain.fingerprint, plain.k, plain.reference_w) == (
        full.fingerprint,
        full.k,
        full.reference_w,
    )
    own, expected = scene(plain, project(plain)), scene(full, project(full))
    np.testing.assert_allclose(sorted(own.pop("truth")), sorted(expected.pop("truth")))
    assert own == expected


def test_a_newer_move_leaves_the_older_run_unfinished():
    browser = Browser(query=f"{TINY}&patience=100000&max_iterations=1000000")
    assert browser.app.work() and not browser.do().data["lanes"][0]["verdict"]
    expected = cluster(plain_set("tiny").points, 3, "baco", ants=4, patience=2)
    assert f"after {expected.iterations} iterations" in browser.do("patience", "2").verdict


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [("k", 16, "15"), ("seed", "x", "seed must be a whole number"), ("ants", "1e9", "1 to 200")],
)
def test_a_refused_value_is_named_and_changes_nothing(name, value, cause):
    browser = Browser(query=TINY)
    before = browser.view["query"]
    assert cause in browser.do(name, value).view["messages"][0]["text"]
    assert browser.view["query"] == before and browser.verdict


def test_a_link_to_an_a_or_s_set_runs_no_other_data_in_its_name():
    browser = Browser(query="set=S1&k=15&alpha=2")
    warning, way = browser.view["messages"]
    assert "only the dashboard" in warning["text"] and browser.view["query"]["set"] == "twelve"
    assert way["query"] == {"set": "s1-like", "k": "15", "alpha": "2"}


def test_each_set_and_each_page_is_as_it_was_left_even_in_a_new_worker():
    browser = Browser(query=f"{TINY}&controls=alpha,data").do("alpha", 2).do("data", "clouds")
    browser.open("learn", "lesson=stuck").do("guess", "Moves one").move(centroid=0, place=[9, 9])
    browser.open("ant").do("iteration", "3").open("draw").do("points", [[1, 2]])
    again = Browser(kept=browser.view["kept"])
    assert again.view["query"]["set"] == "clouds"
    query = again.do("data", "tiny").view["query"]
    assert (query["alpha"], query["controls"]) == ("2", "alpha,data")
    assert again.open("learn").view["below"][0]["query"]["init"].startswith("9,9")
    assert '"value": "Moves one"' in again.text
    assert again.open("ant").data["id"].endswith("/3/4")
    assert again.open("draw").data["points"] == [[1, 2]]


def test_many_seeds_end_as_in_the_dashboard():
    browser = Browser(query="set=islands&algorithm=kmeans").wait().move(seeds=True).wait()
    rematch = Rematch([Cell(load_dataset("islands"), Params(6, "kmeans"))])
    for batch in rematch.batches():
        rematch.record(batch.slots, run_trials(batch.data.points, None, batch.trials))
    assert browser.data["bench"]["answer"]["tally"] == rematch.sentence()


def test_a_drawing_gets_its_k_and_stays_after_a_reload():
    points = (10 * three_clouds()[0]).tolist()
    browser = Browser("draw").do("finished", points).wait()
    assert (browser.view["page"], browser.view["query"]["k"]) == ("watch", "3")
    assert "Your drawing suggests K = 3" in browser.text
    again = Browser(query="set=own&k=2&algorithm=kmeans", kept=browser.view["kept"])
    assert f"W = {rounded(cluster(points, 2, 'kmeans').w)}" in again.verdict
    assert Browser("draw").do("finished", [[1, 1]]).wait().view["query"]["k"] == "1"


def test_the_example_rule_does_what_its_comment_says():
    browser = Browser().move(choice="Too much trail")
    frozen = browser.verdict
    assert "above the best" in frozen and browser.do("code", EXAMPLE).verdict == frozen
    assert ", the best known" in browser.do("code", EXAMPLE.replace("= 0\n", "= 0.05\n")).verdict
    assert browser.view["runsOwnCode"] and browser.view["query"]["algorithm"] == "baco"
    assert browser.do("drop rule").verdict == frozen


@pytest.mark.parametrize(
    ("code", "line", "words"),
    [
        ("def choose(trail)\n    return trail", 1, "SyntaxError"),
        ("x = 1\nimport pandaz", 2, "No module named 'pandaz'"),
        ("def f():\n    1 / 0\ndef after_update(trail):\n    f()", 2, "ZeroDivisionError"),
        ("def after_update(trail):\n    raise SystemExit", 2, "SystemExit"),
        ("def after_update(trail):\n    return -trail", None, "the negative"),
        ("def choose(trail, distances, gamma): pass", None, "asks for 'gamma'"),
        ("def chose(trail): pass", None, "Define at least one"),
    ],
)
def test_a_faulty_rule_is_told_with_its_line(code, line, words):
    browser = Browser(query=TINY).do("code", code).wait()
    (box,) = (part for part in browser.view["side"] if part.get("name") == "own-rule")
    editor, fault = box["children"][:2]
    assert editor["line"] == line and words in fault["text"]
    assert not browser.view["runsOwnCode"] and browser.verdict


def test_no_link_and_no_reload_runs_code():
    code = "def choose(trail, distances): return trail"
    browser = Browser(query=f"{TINY}&code={code}&variant={code}")
    assert (
        not browser.view["runsOwnCode"]
        and "def choose(trail, distances):" not in browser.view["kept"]
    )
    assert browser.do("code", code).view["runsOwnCode"]
    assert not Browser(kept=browser.view["kept"]).view["runsOwnCode"]


@pytest.mark.slow
def test_a_passed_answer_stays_in_the_link_through_a_failure_and_back():
    browser = Browser("homework").do("student", "1234567").do("a1", "2,17")
    assert '"address"' not in browser.text  # until the answer is in it
    assert "Passed." in browser.wait().text
    assert "Your link keeps **α = 2.17**" in browser.do("a1", "5").wait().text
    assert "is none" in browser.do("a1", "abc").text
    browser.open("homework", "student=1234567&a1=9&end=1", past=True).wait()
    assert browser.view["query"] == {"student": "1234567", "a1": "2.17", "end": "1"}


@pytest.mark.slow
def test_the_bundle_runs_every_page_with_numpy_alone(tmp_path):
    for name, content in bundles.own_files().items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for part in Path(np.__file__).parents[1].glob("numpy*"):
        (tmp_path / part.name).symlink_to(part)
    script = """if True:
        import importlib.util, json
        assert not any(map(importlib.util.find_spec, ["scipy", "pandas", "numba"]))
        from aco_ui.static_site.pages.app import App
        app = App()
        def play(*actions):
            app.view([dict(zip(["name", "value"], action)) for action in actions])
            while app.work():
                pass
            view = app.view([])
            assert view["component"] and not view["messages"], view["messages"]
        play(("open", {"page": "watch", "query": {"set": "iris", "effort": "thorough"}}))
        play(("open", {"page": "learn", "query": {"lesson": "stuck"}}))
        play(("open", {"page": "ant", "query": {}}))
        play(("open", {"page": "homework", "query": {"student": "7", "a1": "1"}}))
        grid = [[x % 5, x // 5 % 5 + x % 5] for x in range(100)]
        play(("open", {"page": "draw", "query": {}}), ("finished", grid))
    """
    subprocess.run([sys.executable, "-ES", "-c", script], cwd=tmp_path, check=True)


def test_a_rule_waits_while_the_algorithm_has_no_use_for_it():
    browser = Browser(query=TINY).do("code", EXAMPLE + "def updat(trail): pass")
    assert "Did you mean update?" in browser.text
    assert "Your rule 1** waits" in browser.do("algorithm", "kmeans").text and browser.verdict
    assert "Your rule 1** steers" in browser.do("algorithm", "baco").text
    assert (
        "without your own rule"
        in browser.open("ant").do("run", "From Watch: Fifteen points, BACO").text
    )


def test_an_experiment_stays_chosen_under_a_rule_but_claims_no_ending():
    bench = Browser().do("code", EXAMPLE).move(choice="No trail").wait().data["bench"]
    assert bench["choices"]["chosen"] == "No trail" and "your rule" in bench["ending"]["text"]


def test_seeds_that_are_asked_for_early_are_tried_once_the_run_has_ended():
    browser = Browser(query=TINY).move(seeds=True).wait()
    assert "of 20 seeds hit" in browser.data["bench"]["answer"]["tally"]


def test_a_new_tab_has_the_drawing_and_a_students_answers_but_not_the_number():
    browser = Browser("draw").do("points", [[1, 2]])
    browser.open("homework", "student=1234567&a1=2.17&end=1")
    again = Browser("homework", lasting=json.dumps(browser.view["lasting"] | {"student 1": "?"}))
    assert (
        again.view["query"] == {} and again.do("student", "1234567").view["query"]["a1"] == "2.17"
    )
    assert again.open("draw").data["points"] == [[1, 2]]


def test_the_plain_address_opens_the_first_screen_whatever_the_tab_had():
    browser = Browser(query="set=iris&controls=alpha")
    assert browser.open("watch").view["query"]["set"] == "iris"  # by the menu
    assert browser.do("first screen").view["query"] == Browser().view["query"]


def test_an_older_link_does_not_undo_a_pass_that_this_browser_has():
    browser = Browser("homework", "student=1234567&a1=2.17&end=1").wait()
    assert (
        browser.open("homework", "student=1234567&a1=9&end=1").wait().view["query"]["a1"] == "2.17"
    )


def test_coming_back_to_draw_does_not_lead_away_again():
    browser = Browser("draw").do("finished", three_clouds()[0].tolist()).open("ant")
    assert browser.open("draw").wait().view["page"] == "draw"
