"""A teacher's link, and the phones that open it."""

import re

import segno
from playwright.sync_api import expect

from aco_ui.teaching.titles import PAGES

PHONE = {
    "viewport": {"width": 390, "height": 844},
    "has_touch": True,
    "is_mobile": True,
    "user_agent": "Mozilla/5.0 (Linux; Android 14) Chrome/130.0 Mobile",  # Streamlit's menu asks
}
SIDEWAYS = """Math.max(...[...document.querySelectorAll('html, [data-testid=stMain]')]
  .map(node => node.scrollWidth - node.clientWidth))"""


def test_a_shared_link_shows_the_chosen_controls_and_its_code_fills_the_screen(visit):
    tab = visit("?set=iris&seed=4&controls=alpha,rho")
    tab.ready()
    expect(tab.page.get_by_test_id("stSidebar").get_by_role("slider")).to_have_count(2)
    expect(tab.page.get_by_role("combobox", name="Data set")).to_be_hidden()

    tab.button(re.compile("Share")).click()
    tab.page.get_by_test_id("stPopoverBody").get_by_text("ρ", exact=True).click()
    code = tab.page.locator("code")
    expect(code).to_have_text(
        re.compile(r"^https://ants\.example\.org/\?set=iris&.*seed=4&controls=alpha$")
    )
    tab.button("Fill the screen").click()
    image = tab.page.locator("dialog img")
    expected = segno.make(code.inner_text(), error="l", micro=False).png_data_uri(scale=4)
    expect(image).to_have_attribute("src", expected)
    assert image.bounding_box()["height"] > 700
    tab.button("Close").click()
    tab.page.keyboard.press("Escape")
    tab.button("Show all controls").click()
    expect(tab.page.get_by_test_id("stSidebar").get_by_role("slider")).to_have_count(6)


def swipe_up(tab, over):
    box = over.bounding_box()
    finger = tab.page.context.new_cdp_session(tab.page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for step, kind in enumerate(["Start", *["Move"] * 6, "End"]):
        touches = [] if kind == "End" else [{"x": x, "y": y - 30 * step}]
        if kind == "End":  # a finger that lifts in motion flings, and the next tap only stops that
            tab.page.wait_for_timeout(300)
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})


LEARNING = ("Learn", "One ant", "Draw", "Homework")
"""The first leads to the others."""


def open_by_touch(tab, title):
    tab.page.get_by_test_id("stExpandSidebarButton").tap()
    tab.page.get_by_role("link", name=title, exact=True).tap()
    expect(tab.page).to_have_title(f"{title} · aco-cluster")
    tab.settle()


def test_every_page_works_on_a_phone(visit):
    tab = visit(**PHONE)
    tab.ready()
    tab.button("Too much trail").tap()
    tab.sees("What will they do")
    tab.button("❚❚ Pause").tap()
    swipe_up(tab, tab.page.locator(".aco-scatter .aco-plot"))
    tab.page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 50")
    tab.player.get_by_role("slider", name="β,").tap()
    expect(tab.page).not_to_have_url(re.compile("beta=1.5&"))

    for title in sorted(PAGES.values(), key=lambda title: title not in LEARNING):
        open_by_touch(tab, title)
        if title in ("Watch", "One ant", "Learn", "Compare"):
            tab.ready()
            expect(tab.button(re.compile("Play|Pause"))).to_be_in_viewport(ratio=1)
            plots = [plot.bounding_box() for plot in tab.page.locator(".aco-plot:visible").all()]
            assert plots and all(box["width"] >= 280 and box["height"] >= 140 for box in plots)
        if title == "Tune":
            expect(tab.button("Find the best settings")).to_be_in_viewport(ratio=1)
        assert tab.page.evaluate(SIDEWAYS) == 0, title
