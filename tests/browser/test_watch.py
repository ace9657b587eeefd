import re

from playwright.sync_api import expect

from aco_core import cluster, load_dataset, open_run
from aco_core.phrases import rounded

RANGE = "document.querySelector('.aco-scatter .aco-plot').layout.xaxis.range"


def test_the_first_screen_fits_and_answers_to_keys(visit):
    tab = visit()
    tab.ready()
    expect(tab.page).to_have_url(re.compile("set=twelve&k=12&algorithm=baco&.*beta=1.5"))
    for part in ("choices", "transport", "scatter", "heatmap", "convergence", "answer"):
        expect(tab.page.locator(f".aco-{part}")).to_be_in_viewport(ratio=1)
    tab.page.get_by_label("Speed").select_option("2×")  # at which no tour is walked
    tab.page.get_by_label("Speed").blur()
    tab.sees("Next: Tour")
    tab.button("Try 20 seeds").wait_for()  # a step beyond the frames that have come is dropped
    tab.page.keyboard.press("ArrowRight")
    tab.sees("Every ant visited all points")
    tab.sees("Next: Evaporate")
    tab.page.keyboard.press("Space")
    tab.sees("Pause")
    tab.page.keyboard.press("Home")
    expect(tab.player).to_have_attribute("data-step", "0")
    for focused in (tab.page.locator("body"), tab.page.get_by_label("Position")):
        for key, finished in (("End", "true"), ("Home", "false")):
            focused.press(key)
            expect(tab.player).to_have_attribute("data-finished", finished)
            assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    tab.page.get_by_label("Position").blur()
    tab.page.keyboard.press("p")
    expect(tab.page.get_by_test_id("stSidebar")).to_be_hidden()
    assert tab.player.bounding_box()["width"] == 1366
    tab.player.get_by_role("slider", name="α,").fill("0.5")
    expect(tab.page).to_have_url(re.compile("alpha=0.5"))
    tab.page.keyboard.press("Escape")
    expect(tab.page.get_by_test_id("stSidebar")).to_be_visible()


def test_s1_plays_to_the_end_and_keeps_its_zoom(visit, data_dir):
    tab = visit()
    tab.choose("Data set", "A and S: S1")
    tab.sees("5,000 points")
    assert "W = 1,783,523,123, the best known (gap 0%). Centroid index 0" in tab.finish()
    last, whole = tab.step(), tab.page.evaluate(RANGE)
    tab.button("Step back (←)").click()
    expect(tab.player).to_have_attribute("data-step", str(last - 1))

    box = tab.page.locator(".aco-scatter .aco-plot").bounding_box()
    tab.page.mouse.move(box["x"] + 150, box["y"] + 100)
    tab.page.mouse.down()
    tab.page.mouse.move(box["x"] + 350, box["y"] + 260, steps=4)
    tab.page.mouse.up()
    tab.page.wait_for_function(f"{RANGE}[0] > {whole[0]}")
    zoomed = tab.page.evaluate(RANGE)
    tab.page.get_by_label("Speed").select_option("Fastest")
    tab.button("Restart (Home)").click()
    tab.button("▶ Play").click()
    expect(tab.player).to_have_attribute("data-finished", "true")
    assert tab.page.evaluate(RANGE) == zoomed
    tab.nudge("α")
    expect(tab.page).to_have_url(re.compile("alpha=0.3"))
    tab.finish()
    assert tab.page.evaluate(RANGE) == zoomed


def test_hovering_links_points_and_rows_and_figures_save(visit):
    tab = visit("?set=iris")
    tab.finish()
    tab.sees("PCA 1 (92% of the variance)")
    tab.page.get_by_label("Across").select_option("x: petal length (cm)")
    expect(tab.page.locator(".aco-scatter .xtitle")).to_have_text("petal length (cm)")
    tab.page.get_by_label("Follow one ant").select_option("Follow ant 3")
    tab.button("Step back (←)").click()
    tab.sees("Ant 3 has W")
    tab.settle()

    rings = "document.querySelectorAll('.aco-scatter canvas')[1].toDataURL()"
    tab.page.wait_for_timeout(700)
    before = tab.page.evaluate(rings)
    tab.page.locator(".aco-heatmap .aco-body").hover()
    expect(tab.page.locator(".aco-heatmap .aco-tip")).to_contain_text("Γ =")
    assert tab.page.evaluate(rings) != before
    tab.page.locator(".aco-scatter .point").first.hover(force=True)
    expect(tab.page.locator(".aco-scatter .aco-tip")).to_contain_text("species:")
    expect(tab.page.locator(".aco-row-mark")).to_be_visible()

    scatter = tab.page.locator(".aco-scatter")
    assert tab.download(scatter.get_by_text("SVG")).count(b"<path") > 150
    assert tab.download(scatter.get_by_text("PNG")).startswith(b"\x89PNG")


def test_twenty_quick_moves_in_mid_run_end_with_the_last_values(visit):
    tab = visit("?set=t2100&algorithm=baco")
    tab.ready()
    tab.button("▶ Play").click()
    for move in range(20):
        tab.nudge("α" if move % 2 else "ρ", "ArrowRight" if move % 2 else "ArrowLeft")
        tab.page.wait_for_timeout(260 if move % 3 == 0 else 30)
    expect(tab.page).to_have_url(re.compile(r"alpha=0\.75&rho=0&"))
    tab.finish()
    expected = cluster(load_dataset("t2100").points, 7, "baco", alpha=0.75, rho=0)
    expect(tab.verdict).to_contain_text(
        f"{expected.iterations} iterations: W = {rounded(expected.w)},"
    )


def test_steering_changes_the_run_from_the_step_on_screen(visit):
    tab = visit("?set=iris&algorithm=baco")
    tab.ready()
    tab.page.get_by_label("Speed").select_option("2×")
    tab.page.get_by_text("Steer in mid-run").click()
    tab.settle()
    for step in range(1, 5):
        tab.button(re.compile("Next:")).click()
        expect(tab.player).to_have_attribute("data-step", str(step))
    tab.settle()
    tab.nudge("β", "ArrowLeft")
    tab.sees("β → 2.25 after step 4")
    assert tab.step() == 4
    tab.go("Results")
    assert open_run(tab.download("Save the run")).result.changes == ((4, "beta", 2.25),)


def test_a_long_run_shows_frames_early_and_can_be_stopped_or_left(visit):
    tab = visit("?set=t2100&patience=100000&max_iterations=100000")
    tab.ready()
    tab.sees("Computing iteration")
    tab.go("Draw")
    tab.go("Watch")
    tab.ready()
    tab.player.get_by_role("button", name="Stop").click()
    assert tab.finish().startswith("Stopped after")
    tab.go("Results")
    tab.open_tab("Method")
    tab.sees("--steps")


def test_a_run_of_minutes_says_so_beside_a_way_to_stop_it(visit):
    tab = visit("?set=t2100&k=100&ants=200&patience=100000&max_iterations=100000")
    tab.sees("This will take a while")
    tab.sees(re.compile("Computing iteration [1-9]"))
    expect(stop := tab.button("Stop and use the best so far")).to_be_in_viewport(ratio=1)
    expect(tab.page.locator(".aco-busy")).to_be_in_viewport(ratio=1)
    stop.click()
    expect(stop).to_be_hidden()
    assert tab.finish().startswith("Stopped after")


def test_a_link_to_a_run_seen_earlier_is_followed(visit):
    tab = visit()
    tab.choose("Data set", "UCI: Iris")
    tab.go("Learn")
    tab.page.get_by_role("link", name="on the Watch page").click()
    tab.sees("into 12 tight groups")


def test_a_bad_link_falls_back_and_says_so(visit):
    tab = visit("?set=iris&rho=2&algorithm=bacok+")
    tab.sees("rho (ρ) must be a number from 0 to 1")
    assert "W = 0.525676" in tab.finish()
    tab.button("Try 20 seeds").evaluate(  # the player makes a request at the moment of the click
        "button => addEventListener('click', () => button.click(), {capture: true, once: true})"
    )
    tab.settle()
    tab.page.get_by_text("Compare with the paper").click()
    tab.button("Exactly as published").click()
    expect(tab.page).to_have_url(re.compile("algorithm=bacok&align=false"), timeout=10_000)
