"""Selecting, naming and following groups, and sorting new rows into them."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from pptx import Presentation

COLOUR = "card => card.style.getPropertyValue('--group')"


def slide_titles(content):
    return [slide.shapes.title.text for slide in Presentation(io.BytesIO(content)).slides]


def shop():
    random, kind = np.random.default_rng(0), np.repeat([0, 1, 2], [60, 40, 20])
    values = random.normal(np.array([[20, 20], [60, 20], [40, 70]])[kind], [4, 2]).round(1)
    frame = pd.DataFrame(values, columns=["age", "spend"])
    return frame.assign(who=[f"client-{row}x" for row in range(120)])


def test_one_selection_an_outcome_one_more_group_and_new_rows(visit):
    frame, tab = shop(), visit("data")
    tab.upload("shop.csv", frame.to_csv(index=False).encode())
    tab.sees("120 rows and 2 columns")
    tab.go("Results")
    cards = tab.page.locator(".aco-card")
    expect(tab.page.get_by_role("heading", level=1)).to_contain_text("17% of the rows form")
    tab.sees("3 clear groups")

    ring = tab.page.locator(".aco-groups .scatterlayer .trace").last.locator(".point").last
    ring.scroll_into_view_if_needed()
    ring.hover(force=True)
    tab.page.locator(".aco-groups .hovertext").wait_for()
    ring.click(force=True)
    expect(tab.button("Select group 3")).to_have_attribute("aria-pressed", "true")
    tab.open_tab("Rows")
    tab.sees("20 rows, the most typical first")
    expect(cards.nth(1).get_by_text("Most typical")).to_be_hidden()
    cards.nth(1).get_by_text("More", exact=True).click()
    tab.settle()
    expect(tab.button("Select group 3")).to_have_attribute("aria-pressed", "true")
    cards.nth(1).get_by_text("Most typical").click()
    tab.sees("40 rows, the most typical first")

    tab.open_tab("Outcome")
    tab.choose("Compare the groups", "spend")
    part = frame["spend"][100:].sum() / frame["spend"].sum()
    expect(cards.last).to_contain_text(f"Share of the spend: {part:.0%}")

    name = tab.page.get_by_label("Name of group 3")
    name.fill("=Big spenders")
    name.press("Enter")
    colour = cards.last.evaluate(COLOUR)
    tab.open_tab("Refine")
    tab.page.get_by_text("with one more group").click()
    tab.sees("2 of the 3 groups stay much as they are")
    expect(tab.page.locator(".aco-flow .node-label", has_text="=Big spenders")).to_have_count(2)
    tab.button("Use these 4 groups").click()
    expect(tab.page.get_by_label("Name of group 4")).to_have_value("=Big spenders")
    assert cards.last.evaluate(COLOUR) == colour

    tab.open_tab("New rows")
    tab.upload("new.csv", b"years,spend\n40,70")
    tab.sees("new.csv: The table lacks “age”")
    tab.upload("new.csv", b"SPEND,Age\n70,41\n69,39\n71,40\n70,42\n900,40")
    tab.sees("Sorted 5 rows into the groups. Unlike any group")
    found = pd.read_csv(io.BytesIO(tab.download("New rows with groups (CSV)")))
    assert set(found["cluster name"]) == {"'=Big spenders"} and found["outlier"].count() == 1
    said = slide_titles(tab.download("Slides"))
    assert f"“=Big spenders” has 17% of the rows and {part:.0%} of the spend" in said
    assert "The share of “=Big spenders” rose from 17% to 100% of the rows" in said


@pytest.mark.slow
def test_from_a_shops_raw_lines_to_a_deck_with_both_waves(visit, tables):
    first, second = (tables / f"retail-{one}.csv.gz" for one in ("january-february", "march-april"))
    tab = visit("data")
    tab.upload(first.name, first.read_bytes())
    tab.sees("1,282 customers")
    tab.go("Results")
    title, cards = tab.page.get_by_role("heading", level=1), tab.page.locator(".aco-card")
    expect(title).to_contain_text("10% of the customers account for 43% of the spend")
    for part in (cards.last, tab.page.locator(".aco-groups")):
        expect(part).to_be_in_viewport(ratio=1)

    tab.open_tab("Labels")
    for label, text in (("Label for spend", "revenue"), ("Unit for spend", "£")):
        tab.page.get_by_label(label).fill(text)
        tab.page.get_by_label(label).press("Enter")
        tab.settle()
    expect(cards.last).to_contain_text("Much higher revenue (average £3,262 against £716 overall)")
    tab.page.get_by_label("Label for spend").fill("takings")  # and a click at once, without Enter
    assert "of the takings" in slide_titles(tab.download("Slides"))[0]
    tab.page.get_by_label("Label for spend").fill("revenue")
    tab.open_tab("New rows")
    tab.upload(second.name, second.read_bytes())
    tab.sees("332 stayed in their group and 351 moved; 890 are new and 599 are gone")
    expect(tab.page.locator(".aco-moves .node-label", has_text="Gone (599")).to_have_count(1)

    assert "<td>72</td>" in tab.download("Report (HTML)").decode().partition("Who moved where")[2]

    tab.open_tab("Refine")
    tab.button("Merge").click()
    expect(cards).to_have_count(2)
    tab.name_group("Occasional")
    said = slide_titles(tab.download("Slides"))
    assert said[0].startswith("10% of the customers account for 43% of the revenue")
    assert any(title.startswith("“Occasional” has 90%") for title in said)
    assert any(title.endswith("890 are new and 599 are gone") for title in said)
    tab.button(re.compile("Undo the merge")).first.click()
    expect(cards).to_have_count(3)
