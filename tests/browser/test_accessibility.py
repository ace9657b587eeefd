import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_our_markup(visit, scheme):
    tab, serious = visit(color_scheme=scheme), []
    more = ("Learn", "Data", "Draw") if scheme == "light" else ()  # they have no other colours
    for title in ("Watch", "Results", "One ant", *more):
        tab.go(title)
        expect(tab.page.locator(".aco button").first).to_be_visible()
        for _ in range(7 if title in ("Watch", "One ant") else 0):
            tab.page.keyboard.press("ArrowRight")
        found = Axe().run(tab.page, context=".aco").response["violations"]
        serious += [
            (title, fault["id"], [node["html"][:150] for node in fault["nodes"]])
            for fault in found
            if fault["impact"] in ("serious", "critical")
        ]
    assert not serious


def test_with_reduced_motion_nothing_plays_unasked(visit):
    tab = visit(reduced_motion="reduce")
    tab.finish()
    tab.nudge("α")
    expect(tab.player).to_have_attribute("data-step", "0")
    expect(tab.button("▶ Play")).to_be_visible()
