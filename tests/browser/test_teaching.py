import re

from playwright.sync_api import expect

from aco_ui.lessons.content import LESSONS, SALESMAN


def test_each_lesson_through_to_its_end(visit):
    tab = visit("learn")
    for lesson in LESSONS.values():
        expect(tab.page.get_by_role("heading", name=lesson.title)).to_be_visible()
        tab.settle()
        tab.page.get_by_test_id("stMain").get_by_text(
            lesson.choices[lesson.right], exact=True
        ).click()
        if lesson is SALESMAN:
            tab.button("Ten more").click()
            tab.sees("Iteration 10: the average trip")
        else:
            assert "Finished" in tab.finish()
        tab.page.get_by_text("Show the answer").click()
        tab.sees("You predicted it.")
        if lesson is not SALESMAN:
            tab.sees("Hit rate (95% interval)")
        if lesson is not LESSONS["alignment"]:
            tab.button("Next lesson").click()
    tab.page.get_by_role("link", name="on the Watch page").click()
    expect(tab.page).to_have_url(re.compile("set=iris&k=3&algorithm=baco&align=false"))
    expect(tab.page.get_by_role("combobox", name="Data set")).to_have_value("UCI: Iris")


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
    tab.sees("Tabu list (3 of 15)")
    own = chances.all_inner_texts()
    tab.page.get_by_label("α", exact=True).fill("0")
    tab.page.get_by_label("β", exact=True).fill("0")
    expect(chances).to_have_text(["33.3%"] * 3)
    tab.button("Back to the run's").click()
    expect(chances).to_have_text(own)
    tab.button("Step back (←)").click()
    expect(lit).to_contain_text("for each cluster")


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
