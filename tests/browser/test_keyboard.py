"""The dashboard without a mouse."""

import re

import pytest
from playwright.sync_api import expect


def test_all_keys_work_after_a_click_on_the_position_slider(visit):
    tab = visit("?set=iris")
    tab.finish()
    position = tab.page.get_by_label("Position")
    position.click()
    expect(tab.player).to_have_attribute("data-finished", "false")
    tab.page.get_by_label("Speed").select_option("2×")  # at which no tour is walked
    expect(position).to_be_focused()
    moves = {"Home": 0, "ArrowRight": 1, "PageDown": 2, "ArrowUp": 3, "ArrowLeft": 2, "PageUp": 1}
    for key, step in moves.items():
        tab.page.keyboard.press(key)
        expect(tab.player).to_have_attribute("data-step", str(step))
    for key, name in (("Space", "Pause"), ("End", "Replay"), ("p", "Leave"), ("Escape", "Present")):
        tab.page.keyboard.press(key)
        expect(tab.button(re.compile(f"{name}$"))).to_be_visible()
    tab.page.keyboard.press("Tab")
    expect(tab.page.get_by_label("Speed")).to_be_focused()


@pytest.mark.parametrize(("path", "name"), [("?set=iris&present=1", "α,"), ("", "α ·")])
def test_a_clicker_steps_the_player_whatever_has_the_focus(visit, path, name):
    tab = visit(path, reduced_motion="reduce")
    tab.ready()
    tab.settle()
    slider = tab.page.get_by_role("slider", name=name)
    for control in (slider, tab.page.get_by_label("Speed")):
        value = control.input_value()
        for key, step in (("PageDown", "1"), ("PageUp", "0")):
            control.press(key)
            expect(tab.player).to_have_attribute("data-step", step)
            assert control.input_value() == value
    value = slider.input_value()
    slider.press("ArrowRight")
    expect(slider).not_to_have_value(value)
    slider.press("p")
    expect(tab.button("Present" if "present" in path else "Leave")).to_be_visible()


def test_zooming_leaves_space_to_the_player_and_no_handle_out_of_sight(visit):
    tab = visit("?set=islands&algorithm=kmeans&present=1")
    tab.button(re.compile("Starting centroid 1")).wait_for()
    for _ in range(3):
        tab.button("+").click()
    expect(tab.button(re.compile("Starting centroid"))).not_to_have_count(6)
    tab.button("Fit").click()
    expect(tab.button(re.compile("Starting centroid"))).to_have_count(6)
    tab.page.keyboard.press("Space")
    expect(tab.player).not_to_have_attribute("data-step", "0")
