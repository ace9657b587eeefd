"""Selecting, naming and following groups, and sorting new rows into them."""

import io

import numpy as np
import pandas as pd
from playwright.sync_api import expect
from pptx import Presentation

COLOUR = "card => card.style.getPropertyValue('--group')"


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
    expect(tab.page.get_by_role("heading", level=1)).to_contain_text("3 clear groups")

    ring = tab.page.locator(".aco-groups .scatterlayer .trace").last.locator(".point").last
    ring.scroll_into_view_if_needed()
    ring.hover(force=True)
    tab.page.locator(".aco-groups .hovertext").wait_for()
    ring.click(force=True)
    expect(tab.button("Select group 3")).to_have_attribute("aria-pressed", "true")
    tab.open_tab("Rows")
    tab.sees("20 rows, the most typical first")
    cards.nth(1).get_by_text("Most typical").click()
    tab.sees("40 rows, the most typical first")

    tab.open_tab("Outcome")
    tab.choose("Compare the groups", "spend")
    part = frame["spend"][100:].sum() / frame["spend"].sum()
    expect(cards.last).to_contain_text(f"The group has {part:.0%} of the total")

    name = tab.page.get_by_label("Name of group 3")
    name.fill("=Big spenders")
    name.press("Enter")
    colour = cards.last.evaluate(COLOUR)
    tab.open_tab("One more group")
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
    titles = [s.shapes.title.text for s in Presentation(io.BytesIO(tab.download("Slides"))).slides]
    assert {"Group 4: =Big spenders", "The groups by spend"} <= set(titles)
