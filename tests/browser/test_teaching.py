import re
from urllib.parse import parse_qs, urlsplit

import numpy as np
from playwright.sync_api import expect

from aco_core import load_dataset, open_run
from aco_core.cli import execute
from aco_core.engine.starts import parse_start
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN

CURVES = "plot => plot.data.map(trace => trace.y)"
ON_SCREEN = """([x, y]) => {
  const plot = document.querySelector('.aco-scatter .aco-plot');
  const { xaxis, yaxis } = plot._fullLayout, { left, top } = plot.getBoundingClientRect();
  return [left + xaxis._offset + xaxis.l2p(x), top + yaxis._offset + yaxis.l2p(y)];
}"""


def test_the_fullest_lessons_fit_the_screen_with_their_answers(visit):
    """test_lessons.py has the claims of all."""
    tab, races = visit("learn"), [lesson for lesson in LESSONS.values() if len(lesson.runs) > 1]
    wordiest = max(races, key=lambda one: len(one.story + one.question + one.answer))
    most_rows = max(races, key=lambda one: (len(one.runs), len(one.story + one.answer)))
    for lesson in dict.fromkeys((SALESMAN, wordiest, most_rows, RECAP)):
        tab.page.locator(".st-key-lessons").get_by_text(lesson.title).click()
        tab.page.get_by_role("heading", name=lesson.title).wait_for()
        tab.page.locator(".st-key-question").get_by_text(lesson.choices[1], exact=True).click()
        tab.page.get_by_text("Show the answer").click()
        tab.sees(
            "You predicted it." if lesson.right == 1 else f"You predicted “{lesson.choices[1]}”"
        )
        if lesson is SALESMAN:
            tab.player.get_by_role("slider", name="ρ,").fill("0.6")
            tab.sees("Iteration 1.")
            tab.button("Jump to the end (End)").click()
            tab.sees("Iteration 40.")
            best, _ = tab.page.locator(".aco-lengths .aco-plot").evaluate(CURVES)
            tab.sees(f"(dashed) {best[39]:.1f}.")
        elif lesson is not RECAP:
            tab.page.locator(".aco-tally table").wait_for()
            cells = tab.page.locator(".aco-tally td").all_inner_texts()
            said = re.findall(r"[\d,.]+%", tab.page.locator(".aco-solution span").inner_text())
            assert set(said) <= set(cells) and len(cells) == 3 * len(lesson.runs)
        whole = tab.page.locator(".st-key-terms") if lesson is RECAP else tab.player
        expect(whole).to_be_in_viewport(ratio=1)
        assert tab.page.evaluate("document.querySelector('[data-testid=stMain]').scrollTop") == 0
    tab.go("One ant")
    tab.page.get_by_text("9 · Does BACOK").click()
    tab.page.get_by_role("link", name="on the Watch page").click()
    expect(tab.page).to_have_url(re.compile("set=twelve&k=12&algorithm=bacok&alpha=0&"))
    expect(tab.page.get_by_role("combobox", name="Data set")).to_have_value(re.compile("Twelve"))


def test_homework_is_solved_kept_in_its_address_and_marked(visit, tmp_path):
    def type_in(label, text):
        tab.settle()
        tab.page.get_by_label(label).fill(text)
        tab.page.get_by_label(label).press("Enter")

    tab = visit("homework")
    type_in("Student number", "1234567")
    type_in("Your α", "2,17")
    tab.sees("Passed. The exact value is")
    tab.page.get_by_text("4 · Forget in time").click()
    type_in("Your ρ", "0.6")
    tab.sees("too early for 16.4 to 18.4")
    type_in("Your ρ", "0.3")
    agreed = int(tab.button(re.compile("Run 1: hit, agree at [12]\\d")).inner_text().split()[-1])
    tab.sees("Hand in: 2 of 5 passed")
    assert "the best known." in tab.finish()
    assert (
        tab.page.locator(".aco-convergence .aco-plot").evaluate(CURVES)[-1].index(1) + 1 == agreed
    )
    type_in("Your ρ", "90%")
    tab.sees("Your link keeps ρ = 0.3, which passed.")
    type_in("Student number", "123456")
    tab.sees("Hand in: 0 of 5 passed")
    type_in("Student number", "1234567")
    tab.button(re.compile("Hand in: 2 of 5")).click()
    link = tab.page.get_by_test_id("stCode").inner_text()
    expect(tab.page).to_have_url(link)
    (tmp_path / "links.txt").write_text(link)
    assert execute(["mark", str(tmp_path / "links.txt")], None) == 0
    assert (
        ",2,marked,1234567,pass,fail,fail,pass,fail," in (tmp_path / "links-marks.csv").read_text()
    )


def test_back_and_forward_move_between_lessons_however_they_were_chosen(visit):
    tab, titles = visit("draw"), [lesson.title for lesson in LESSONS.values()]

    def shows(number):
        expect(tab.page.get_by_role("heading", level=1)).to_have_text(titles[number])
        expect(tab.page.get_by_role("radio", name=titles[number])).to_be_checked()
        expect(tab.page).to_have_url(re.compile(f"lesson={list(LESSONS)[number]}$"))
        tab.settle()

    tab.go("Learn")
    tab.button("Next lesson").click()
    shows(1)
    tab.page.get_by_text(titles[4]).click()
    shows(4)
    tab.go("Draw")
    back, forward = tab.page.go_back, tab.page.go_forward
    for move, number in ((back, 4), (back, 1), (forward, 4), (back, 1), (back, 0)):
        move()
        shows(number)
    back()
    expect(tab.page).to_have_title("Draw · aco-cluster")
    tab.page.evaluate("history.pushState({}, '', '?lesson=stuck')")  # as Streamlit may, too early
    assert tab.page.evaluate("location.pathname + location.search") == "/draw"


def test_k_means_and_the_ants_set_out_from_dragged_centroids(visit):
    tab = visit("learn?lesson=stuck")
    tab.finish()
    expect(tab.verdict.first).to_contain_text("above the best known")
    tab.button("Restart (Home)").click()
    data = load_dataset("islands")
    for number, centre in enumerate(data.true_centroids, 1):
        handle = tab.button(re.compile(f"Starting centroid {number}"))
        handle.hover()
        tab.page.mouse.down()
        tab.page.mouse.move(*tab.page.evaluate(ON_SCREEN, centre.tolist()), steps=2)
        tab.page.mouse.up()
        tab.settle()
    tab.finish()
    expect(tab.verdict.first).to_contain_text(", the best known.")

    tab.page.get_by_role("link", name="on the Watch page").click()
    expect(tab.page).to_have_url(re.compile("set=islands.*init="))
    start = parse_start(parse_qs(urlsplit(tab.page.url).query)["init"][0])
    np.testing.assert_allclose(start, data.true_centroids, atol=0.1)
    tab.go("Results")
    np.testing.assert_array_equal(open_run(tab.download("Save the run")).result.init, start)


def test_inside_one_ants_head(visit):
    tab = visit("ant")
    tab.ready()
    lit, chances = (
        tab.page.locator("[aria-current=step]"),
        tab.page.locator(".aco-thoughts td:last-child"),
    )
    for _ in range(12):
        tab.page.keyboard.press("ArrowRight")
    expect(lit).to_contain_text("spin the roulette")
    tab.sees("tabu list (3 of 15)")
    own = chances.all_inner_texts()
    tab.page.get_by_label("α", exact=True).fill("0")
    tab.page.get_by_label("β", exact=True).fill("0")
    expect(chances).to_have_text(["33.3%"] * 3)
    tab.button("Reset α and β").click()
    expect(chances).to_have_text(own)
    tab.button("Step back (←)").click()
    expect(lit).to_contain_text("for each cluster")

    tab.choose("Run", "Ant Colony System")
    tab.sees("90% of the time take the best k")
    tab.button("Next: Weigh ›").click()
    tab.sees("rest on the floor, at 10% of the strongest")
    assert max(float(chance[:-1]) for chance in chances.all_inner_texts()) >= 90


def test_drawn_points_are_clustered(visit):
    tab = visit("draw", has_touch=True)
    board, count = tab.page.locator(".aco-board"), tab.page.locator(".aco-status")
    for x in (150, 500, 850):
        board.click(position={"x": x, "y": 250}, delay=400)
    drawn = count.inner_text()
    board.tap(position={"x": 500, "y": 80})
    expect(count).not_to_have_text(drawn)
    tab.button("Undo").click()
    tab.button("Erase").click()
    board.click(position={"x": 150, "y": 250})
    expect(count).not_to_have_text(drawn)
    tab.button("Undo").click()
    expect(count).to_have_text(drawn)
    tab.button("Cluster these points").click()
    tab.sees(f"{drawn.split()[0]} rows, 2 columns")
    assert float(re.search(r"explains ([\d.]+)%", tab.finish())[1]) > 95
