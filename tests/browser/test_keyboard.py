"""The dashboard without a mouse."""

import re

import pytest
from playwright.sync_api import expect

MOST_STOPS = 300
WATCH_THE_FOCUS = """() => {
  const CONTROL = "a[href], button, input, select, textarea, summary, [tabindex='0']";
  const GROUP = "[role=radiogroup], [role=tablist], [role=toolbar]";
  // Such as the + of a number: Streamlit has the keys do the same from the field beside it.
  const FOR_THE_MOUSE = "[tabindex='-1']:not(.aco *)";
  const view = document.querySelector(".aco-presenting");
  const stopOf = (node) => node.closest(GROUP) ?? node;
  // Streamlit draws its own check boxes, radio buttons and sliders around a hidden input.
  const faceOf = (node) =>
    node.matches("input:not(.aco *)") ? node.parentElement.parentElement : node;
  const nameOf = (node) => `${node.ariaLabel ?? node.innerText} ${node.outerHTML.slice(0, 160)}`;
  const isShown = (node) => {
    const { width, height, right } = faceOf(node).getBoundingClientRect();
    const looks = { opacityProperty: true, visibilityProperty: true };
    return width > 1 && height > 1 && right > 0 && node.checkVisibility()
      && faceOf(node).checkVisibility(looks);
  };
  const isOnTop = (node) => {
    const { left, top, right, bottom } = faceOf(node).getClientRects()[0];
    const x = (Math.max(left, 0) + Math.min(right, innerWidth)) / 2;
    const y = (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2;
    const above = document.elementFromPoint(x, y);
    return view ? view.contains(node) && view.contains(above) : Boolean(above);
  };
  const wanted = [...(view ?? document).querySelectorAll(CONTROL)]
    .filter((node) => isShown(node) && !node.matches(":disabled, [aria-disabled=true]"))
    .filter((node) => !node.matches(FOR_THE_MOUSE));
  const [visited, unseen] = [[], []];
  window.noteTheFocus = () => {
    const node = document.activeElement;
    if (node === document.body) return false;
    if (node === visited[0]) return visited.at(-1) !== node;
    visited.push(node);
    if (!isShown(node) || !isOnTop(node)) unseen.push(`Out of sight: ${nameOf(node)}`);
    return false;
  };
  window.faultsOfFocus = () => {
    const reached = new Set(visited.map(stopOf));
    const missed = wanted.filter((node) => node.isConnected && !reached.has(stopOf(node)));
    return [...unseen, ...missed.map((node) => `Not reached: ${nameOf(node)}`)];
  };
}"""
TABLE = "name,height,weight\n" + "".join(
    f"n{row},{150 + 30 * (row % 2) + row % 7},{50 + 40 * (row % 2) + row % 5}\n"
    for row in range(40)
)


def tab_all_the_way_round(tab):
    tab.page.mouse.move(1000, 5)  # over the sidebar, it would show a button that is for the mouse
    tab.settle()
    tab.page.evaluate(WATCH_THE_FOCUS)
    for _ in range(MOST_STOPS):
        tab.page.keyboard.press("Tab")
        if tab.page.evaluate("noteTheFocus()"):
            break
    else:
        pytest.fail(f"Tab sticks at {tab.page.evaluate('document.activeElement.outerHTML')[:200]}")
    faults = tab.page.evaluate("faultsOfFocus()")
    assert not faults, "\n".join([tab.page.url, *faults])


@pytest.mark.parametrize("path", ["", "learn", "learn?lesson=stuck", "ant"])
def test_tab_reaches_all_around_a_player_and_in_its_presenter_view(visit, path):
    tab = visit(path)
    tab.ready()
    expect(tab.page.locator(".aco-busy")).to_have_count(0)
    for button in ("Present", "Leave"):
        tab.button(button).click()
        tab_all_the_way_round(tab)


def test_tab_reaches_all_on_the_other_pages(visit):
    tab = visit("?set=iris")
    tab.ready()
    for title in ("Results", "Compare", "Tune", "Draw", "Data"):
        tab.go(title)
        tab.page.locator(".aco button").first.wait_for()
        tab_all_the_way_round(tab)
    tab.upload("mine.csv", TABLE.encode())
    tab.sees("40 rows")
    tab_all_the_way_round(tab)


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
