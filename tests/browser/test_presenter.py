"""The presenter view, and a player that keeps its place."""

import re

import pytest
from playwright.sync_api import expect

PRESENT = re.compile("present=1")
SHUT_OUT = ":is(header, h1):is([inert], [inert] *)"


def expect_the_view(tab, on):
    tab.ready()
    expect(tab.button("Leave" if on else "Present")).to_be_visible()
    tab.settle()
    assert (tab.player.bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}) == on
    assert tab.page.url.count("present=1") == on
    assert bool(tab.page.locator(SHUT_OUT).count()) == on


def move_to(tab, position):
    tab.ready()
    slider = tab.page.get_by_label("Position")
    tab.page.wait_for_function(f"slider => slider.max > {position}", arg=slider.element_handle())
    slider.fill(str(position))
    expect(tab.player).not_to_have_attribute("data-step", "0")
    return tab.step()


def expect_paused_at(tab, step):
    tab.ready()
    assert tab.step() == step
    expect(tab.button("▶ Play")).to_be_visible()


@pytest.mark.parametrize("path", ["?set=iris&", "learn?", "ant?"])
def test_the_view_and_the_position_survive_a_reload(visit, path):
    tab = visit(f"{path}present=1")
    expect_the_view(tab, True)
    step = move_to(tab, 3)
    tab.page.reload()
    expect_the_view(tab, True)
    expect_paused_at(tab, step)


def test_the_address_follows_the_view_and_adds_nothing_to_the_history(visit):
    tab = visit("learn?present=1")
    expect_the_view(tab, True)
    entries = tab.page.evaluate("history.length")
    for key, on, rho in (("Escape", False, "0.6"), ("p", True, "0.7")):
        tab.page.keyboard.press(key)
        expect_the_view(tab, on)
        tab.player.get_by_role("slider", name="ρ,").fill(rho)  # the server writes the address
        expect_the_view(tab, on)
    assert tab.page.evaluate("history.length") == entries


def test_what_the_page_adds_is_inert_too_until_the_page_is_left(visit):
    tab = visit("draw")
    tab.go("Watch")
    tab.ready()
    tab.button("Present").click()
    tab.button("No trail").click()
    expect(tab.page).to_have_url(re.compile("alpha=0&.*present=1"))
    tab.page.evaluate("document.body.append(document.createElement('button'))")
    expect(tab.page.locator("button:not(.aco-player *, [inert], [inert] *)")).to_have_count(0)
    tab.page.go_back()
    tab.button("Erase").click()
    expect(tab.page.locator(SHUT_OUT)).to_have_count(0)
    expect(tab.page).not_to_have_url(PRESENT)
    tab.page.go_forward()
    expect_the_view(tab, True)


def test_another_page_keeps_the_position_but_a_link_or_another_run_does_not(visit):
    tab = visit("?set=iris")
    step = move_to(tab, 3)
    tab.go("One ant")
    move_to(tab, 7)
    tab.go("Watch")
    expect_paused_at(tab, step)

    link = tab.page.url
    tab.page.goto(link.replace("?", "_stcore/health?"))
    tab.page.goto(link)
    expect_paused_at(tab, 0)

    move_to(tab, 3)
    tab.go("Data")
    tab.choose("Data set", "UCI: Wine")
    tab.go("Watch")
    tab.ready()
    expect(tab.page).to_have_url(re.compile("set=wine"))
    assert tab.step() == 0
