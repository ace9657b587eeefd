"""A click that comes straight after typing acts on what was typed."""

import pytest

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
