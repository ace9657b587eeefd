"""Merges, splits and labels on the Results page outlast the next thing that a visitor does."""

import numpy as np
import pandas as pd
import pytest

from aco_core import analyse
from aco_core.results.saved_run import run_bytes

pytestmark = pytest.mark.slow


def clients():
    random, kind = np.random.default_rng(0), np.repeat([0, 1, 2], [60, 40, 20])
    values = random.normal(np.array([[20, 20], [60, 20], [40, 70]])[kind], 2).round(1)
    return pd.DataFrame(values, columns=["age", "amt"]).to_csv(index=False).encode()


def test_they_outlast_another_k_another_page_and_a_reload(open_dashboard):
    page = open_dashboard().upload("t.csv", clients())
    first = page.name(2, "Big").names
    page.open_tab("Refine").choose("with the group", "2").click("Merge")
    page.choose("Split the group", "2").click("Split in two").until("merged and split by hand")
    page.open_tab("Labels").set("text_input", "Label for amt", "basket")
    refined = page.name(0, "Everyday").names
    assert len(refined) == 3 and "basket" in " ".join(refined) and "Big" not in refined

    page.click("4 groups")
    assert len(page.names) == 4 and "It comes back with those" in page.text
    assert page.click("3 groups").go("data").go("results").reload().names == refined
    assert page.click("Undo the split").names == ["Everyday", "Big"]
    assert page.click("Undo the merge").names == [n.replace("amt", "basket") for n in first]
    assert "by hand" not in page.text


def test_a_saved_run_opens_refined_and_can_be_undone(open_dashboard):
    run = analyse(clients(), 3, column_labels={"amt": "basket"}).merge([0, 1])
    run = run.labelled(group_names=["Everyday"])
    page = open_dashboard().upload("r.acorun", run_bytes(run))
    assert page.names == run.titles and "You chose" not in page.text
    assert page.click("Undo the merge").names == run.undo().titles


def test_a_refused_file_does_not_displace_the_new_rows(open_dashboard):
    page = open_dashboard().upload("t.csv", clients()).open_tab("New rows")
    page.upload("next.csv", clients(), "A table with").until("Sorted 120")
    page.open_tab("New rows").upload("bad.csv", b"age\n1", "A table with").until("lacks “amt”")
    assert page.find("download_button", r"Save the run \(without new rows")
    page.open_tab("New rows").click("Go back to next").open_tab("New rows").until("Sorted 120")


def test_two_slices_come_with_the_offer_of_the_finest_stable_ones(open_dashboard):
    frame = pd.DataFrame({"x": np.random.default_rng(1).normal(size=1500).round(3)})
    run = analyse(frame)
    assert (run.k, run.evidence) == (2, "none")
    k = run.finest_stable().k
    page = open_dashboard().upload("t.csv", frame.to_csv(index=False).encode()).go("results")
    page.until_there("button", rf"{k} groups \(finest stable\)")
    assert len(page.click(f"{k} groups").names) == k
