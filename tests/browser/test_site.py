"""The static site on a plain server. Each load starts Python, so each test does a lot."""

import re
from urllib.parse import parse_qsl

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from aco_core.cli import execute
from aco_core.datasets.catalogue import shared_dataset
from aco_core.phrases import rounded
from aco_core.progress import completed
from aco_core.results.run_spec import on_table
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN
from aco_ui.lessons.lesson import tallies
from aco_ui.lessons.opening import opening_run
from aco_ui.teaching.learn import numbered_title
from aco_ui.visit.links import spec_of
from benchmarks.serving import serve_files
from benchmarks.static_site import HEAR_FRAMES, last_frame

LINKS = [
    "set=twelve&algorithm=baco&beta=1.5&ants=10&alpha=1&seed=4",
    "set=twelve&algorithm=baco&beta=1.5&ants=10&changes=5:alpha=1",
    "set=twelve&algorithm=baco&ants=6&align=false&seed=2",
    "set=twelve&algorithm=baco&ants=8&rule=max-min",
    "set=twelve&algorithm=shelokar&ants=10&max_iterations=10",
    "set=twelve&algorithm=kmeans&seed=9",
    "set=islands&ants=5&k=9&seed=4294967295",
    "set=islands&algorithm=bacok+&k=11",
    "set=islands&algorithm=kmeans&k=2&init=1,1:9,9",
    "set=islands&algorithm=kao-cheng&ants=5&max_iterations=12",
    "set=clouds&algorithm=trejos&ants=4&max_iterations=6",
    "set=clouds&algorithm=baco&rule=rank-based&beta=1&seed=3",
    "set=clouds&k=7&effort=thorough&ants=3&max_iterations=4",
    "set=overlap&algorithm=baco&ants=5&seed=1",
    "set=overlap&ants=5&rho=0.9&q=10&k=8",
    "set=overlap&algorithm=baco&ants=5&rule=ant-colony-system",
    "set=moons&ants=4&k=5&seed=17",
    "set=moons&algorithm=baco&ants=5&deposit=all&floor=0.02&greed=0.5",
    "set=tiny&algorithm=baco&beta=0&alpha=2&seed=5",
    "set=tiny&k=1",
    "set=tiny&k=14&ants=3",
    "set=iris",
    "set=iris&algorithm=baco&ants=5&seed=7",
    "set=iris&algorithm=bacok+&k=6&seed=1",
    "set=wine&algorithm=baco&ants=5&k=4",
    "set=wine&ants=5&k=6&initial_pheromone=5",
    "set=glass&ants=5&seed=3",
    "set=glass&algorithm=bacok+",
    "set=t105&algorithm=baco&ants=8&seed=11",
    "set=t525&ants=4&patience=3",
]
ENDLESS = "def after_update(trail):\n    while True:\n        pass"


@pytest.fixture
def files(site_folder):
    with serve_files(site_folder.parents[1]) as server:
        yield server._replace(url=f"{server.url}my%20course/ants/")


@pytest.fixture
def open_site(visit, files):
    """Each tab is a browser of its own, with no service worker yet."""
    return lambda path="", **more: visit(path, files.url, **{"service_workers": "allow"} | more)


def await_engine(tab):
    tab.page.locator("[data-engine=ready]").wait_for(timeout=120_000)


def follow(tab, name):
    tab.page.get_by_role("link", name=name, exact=True).click()
    tab.page.locator("a[aria-current]", has_text=name).first.wait_for()


def type_in(tab, label, text):
    tab.page.get_by_label(label, exact=True).fill(text)
    tab.page.keyboard.press("Enter")


def play_out(tab):
    """`Tab.finish` waits for Streamlit too."""
    tab.ready()
    tab.button("Jump to the end (End)").click()
    tab.page.locator(".aco-player[data-finished=true]").wait_for()


def assert_accessible(tab):
    found = Axe().run(tab.page).response["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    assert not [(one["id"], [node["html"][:150] for node in one["nodes"]]) for one in serious]


def test_thirty_links_give_the_librarys_w_and_labels(open_site):
    tab = open_site("licences.txt", reduced_motion="reduce")
    tab.page.add_init_script(HEAR_FRAMES)
    tab.page.goto(tab.page.url.replace("licences.txt", "?set=tiny"))
    await_engine(tab)
    play_out(tab)
    for link in LINKS:
        spec, problems = spec_of(dict(parse_qsl(link)), on_table(opening_run()), shared_dataset)
        expected, last = spec.colony().run(), last_frame(tab.page, link)
        assert not problems and last["w"] == pytest.approx(expected.w, rel=1e-9), link
        assert last["labels"] == expected.labels.tolist(), link
        assert last["iteration"] == expected.iterations, link
    assert f"W = {rounded(expected.w)}" in tab.finish()


def test_every_lesson_plays_with_the_dashboards_answer(open_site):
    tab = open_site("learn?lesson=salesman", color_scheme="dark")
    tab.sees(SALESMAN.question)
    await_engine(tab)
    for name, lesson in LESSONS.items():
        follow(tab, numbered_title(name))
        tab.page.get_by_label(lesson.choices[lesson.right], exact=True).check()
        tab.page.get_by_label("Show the answer").check()
        tab.sees("You predicted it.")
        if lesson is not RECAP:
            play_out(tab)
        if lesson not in (RECAP, SALESMAN):
            tab.sees(lesson.answer.format(*completed(tallies(lesson))))
        if name == "stagnation":
            assert_accessible(tab)
            assert tab.page.locator(".aco-scatter").first.bounding_box()["height"] >= 150
    tab.page.go_back()
    tab.page.get_by_role("link", name=re.compile("on the Watch page")).click()
    tab.page.wait_for_url(re.compile(r"ants/\?set=twelve.*alpha=0"))
    follow(tab, "One ant")
    tab.sees("The ant picks point")


def test_homework_is_solved_offline_and_its_link_is_marked(open_site, files, visit, tmp_path):
    tab = open_site("homework")
    type_in(tab, "Student number", "1234567")  # before the engine is there
    tab.sees("for which α does the ant choose B")
    type_in(tab, "Your α", "2.17")
    tab.sees("Hand in: 1 of 5 passed")
    tab.sees("now works offline")
    files.stop()
    tab.page.reload()
    tab.sees("Hand in: 1 of 5 passed")
    for number, label, answer in (("3", "Your floor", "0.16"), ("5", "Your Q", "2,150,000")):
        tab.page.get_by_label(re.compile(f"^{number} ·")).check()
        # The field of the exercise before goes at once, though its check holds the worker up.
        assert tab.page.locator(".reply .field:visible span").all_inner_texts() in ([], [label])
        type_in(tab, label, answer)
    tab.page.get_by_text("Hand in: 3 of 5 passed").click()
    assert_accessible(tab)
    (tmp_path / "links.txt").write_text(tab.page.locator(".address code").inner_text())
    assert (
        execute(["mark", str(tmp_path / "links.txt"), "-o", str(tmp_path / "marks.csv")], None) == 0
    )
    assert pd.read_csv(tmp_path / "marks.csv")[["marks", "status"]].values.tolist() == [
        [3, "marked"]
    ]
    later = visit.adopt(tab.page.context.new_page())
    later.page.goto(f"{files.url}homework")
    type_in(later, "Student number", "1234567")
    later.page.wait_for_url(re.compile(r"a1=2\.17&a3=0\.16&a5=2150000&end=1"))


def test_the_opening_plays_without_the_engine_and_a_move_waits_for_it(open_site, files):
    tab, held = open_site("licences.txt", service_workers="block"), []
    tab.page.route("**/engine-*/*", lambda route: held.append(route))
    tab.page.goto(files.url)
    tab.button("❚❚ Pause").wait_for()
    assert "the best known" in tab.finish()
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    tab.nudge("α")
    for route in held:
        route.continue_()
    tab.sees("α 0.25 → 0.3: W stays")
    assert "alpha=0.3" in tab.page.url


def test_a_rule_shows_its_faulty_line_and_an_endless_loop_is_stopped(open_site):
    tab = open_site("?set=tiny&alpha=2")
    tab.page.get_by_text("Your own rule").press("Enter")
    box = tab.page.get_by_label("Your rule, in Python")

    def run(code):
        box.fill(code)
        box.press("Control+Enter")

    run("def after_update(trail):\n    print('<b>seen</b>')\n    return trail + nothing")
    tab.sees("Line 3: NameError")
    tab.sees("<b>seen</b>")
    expect(tab.page.locator(".numbers mark")).to_have_text("3")
    run(ENDLESS)
    tab.button("Stop it").click()
    tab.sees("Your rule was stopped")
    expect(box).to_have_value(ENDLESS)
    run("while True: pass")
    run("def after_update(trail):\n    return trail")  # which needs no Stop first
    tab.sees("steers these ants")
    assert "Finished" in tab.finish() and "alpha=2" in tab.page.url
    assert_accessible(tab)


def test_by_touch_in_a_course_pages_frame(open_site, files, site_folder):
    frame = '<iframe src="ants/index.html" style="width: 100%; height: 100vh; border: 0"></iframe>'
    head = '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
    (site_folder.parent / "week.html").write_text(f'{head}<body style="margin: 0">{frame}')
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
    tab = open_site("../week.html", **phone)
    inside = tab.page.frames[1]
    inside.get_by_role("button", name="No trail").tap()
    inside.wait_for_url(re.compile(r"index\.html\?.*alpha=0&"), timeout=120_000)
    inside.get_by_role("slider", name="β, visibility weight").tap()
    inside.wait_for_url(re.compile("beta=3"))
    inside.get_by_role("button", name="Settings").tap()
    inside.get_by_label("Alignment (our addition)").tap()
    inside.wait_for_url(re.compile("align=false"))
    assert inside.evaluate("document.documentElement.scrollWidth") <= 390
    inside.get_by_role("link", name="Draw").tap()
    for x in (60, 300) * 6:
        inside.locator(".aco-board").tap(position={"x": x, "y": 80})
    inside.get_by_role("button", name="Cluster these points").tap()
    inside.get_by_text("Your drawing suggests K = 2").wait_for()


def test_every_page_works_by_keyboard_alone(open_site):
    tab = open_site(reduced_motion="reduce")
    page, keys = tab.page, tab.page.keyboard

    def reach(role, name):
        target = page.get_by_role(role, name=name).first
        target.wait_for()
        for _ in range(120):
            if target.evaluate("one => one === document.activeElement"):
                assert target.evaluate("one => getComputedStyle(one).outlineStyle") != "none"
                return
            keys.press("Tab")
        pytest.fail(f"Tab never came to {name}")

    def use(role, name, *presses):
        reach(role, name)
        for key in presses:
            keys.press(key)

    await_engine(tab)
    use("slider", "α ·", "ArrowRight")
    page.wait_for_url(re.compile(r"alpha=0\.3&"))
    use("button", "Too much trail", "Enter")
    page.wait_for_url(re.compile("alpha=1&"))
    keys.press("End")
    tab.sees("The ants repeat their early mistakes")
    use("combobox", "Data set", "ArrowDown")
    page.wait_for_url(re.compile("set=islands"))

    use("link", "Learn", "Enter")
    use("link", "Next lesson", "Enter")
    use("radio", "Moves both", "ArrowDown", "ArrowDown")
    use("checkbox", "Show the answer", "Space")
    tab.sees("You predicted it.")

    use("link", "One ant", "Enter")
    tab.sees("The ant picks point")
    keys.press("ArrowRight")
    tab.button("Next: Spin ›").wait_for()

    use("link", "Draw", "Enter")
    use("application", "Drawing board", *["Space"] * 3, *["ArrowRight"] * 12, *["Space"] * 3)
    use("button", "Cluster these points", "Enter")
    tab.sees("Your drawing suggests K =")

    use("link", "Homework", "Enter")
    use("textbox", "Student number", *"1234567", "Enter")
    use("textbox", "Your α", *"2.17", "Enter")
    tab.sees("Hand in: 1 of 5 passed")
    use("radio", "1 ·", "ArrowRight")
    tab.sees("Only your best ant leaves scent")
    page.locator(".hand-in summary").press("Enter")
    use("button", "Copy the link", "Enter")
    tab.sees("Copied")
