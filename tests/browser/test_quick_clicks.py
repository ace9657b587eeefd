"""A click that comes straight after typing acts on what was typed."""

import re

import pytest
from playwright.sync_api import expect

SLOW_LINE = """() => {
  const send = line.send.bind(line);
  line.send = (message) => setTimeout(send, 400, message);
}"""


@pytest.fixture
def typing(visit):
    """Types a name and leaves the cursor in it. The server is as far off as a real one."""
    tab = visit("results")
    box = tab.page.get_by_label("Name of group 1", exact=True)
    box.wait_for()
    tab.settle()
    tab.page.evaluate(SLOW_LINE)
    return tab, box


def test_a_download_holds_the_name_that_was_being_typed(typing):
    tab, box = typing
    for number in range(4):
        box.fill(f"Typed {number}")
        assert f"Typed {number}" in tab.download("Table with clusters (CSV)").decode()


def test_a_link_leaves_the_page_and_the_name_stays(typing):
    tab, box = typing
    box.fill("Typed last")
    tab.page.get_by_role("link", name="Data", exact=True).click()
    tab.sees("Straight to the results")
    tab.go("Results")
    assert box.input_value() == "Typed last"


def test_a_name_that_is_left_standing_outlasts_a_reload(typing):
    tab, box = typing
    box.fill("Never entered")
    tab.sees(re.compile("1 · Never entered|“Never entered”"))
    tab.page.reload()
    expect(box).to_have_value("Never entered")


def test_one_ants_what_if_outlasts_a_reload(visit):
    tab = visit("ant")
    tab.ready()
    beta = tab.page.get_by_role("slider", name="β", exact=True)
    beta.fill("0")
    tab.sees("β = 0")
    tab.page.reload()
    expect(beta).to_have_value("0")
    tab.button("Reset α and β").click()
    tab.sees("β = 2.5")
    tab.page.reload()
    expect(beta).to_have_value("2.5")
