"""Merging and splitting by hand, and all that has to follow."""

import io

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, analyse, open_run
from aco_core.results.cards import cards
from aco_core.results.exports import export_table
from aco_core.results.method import method_lines
from aco_core.results.saved_run import run_bytes

SIZES = [120, 90, 60, 40]


def in_a_row(seed=0, centres=(0, 20, 40, 48), sizes=SIZES):
    """The first and third have the second between them. The last two are near each other."""
    random, kinds = np.random.default_rng(seed), np.repeat(np.arange(len(sizes)), sizes)
    u = np.take(centres, kinds) + random.normal(size=len(kinds))
    return pd.DataFrame({"u": u, "v": random.normal(size=len(kinds))}), kinds


@pytest.fixture(scope="module")
def three():
    run = analyse(in_a_row()[0], 3, scale="none")
    assert run.sizes == [120, 100, 90]
    return run


def test_a_merge_of_distant_groups_leaves_the_one_between_them_alone(three):
    merged = three.merge([1, 0])
    assert merged.sizes == [220, 90] and three.sizes == [120, 100, 90]
    assert (merged.evidence, merged.stability) == ("separate", [1, 1])
    new, kinds = in_a_row(1)
    found = merged.assignment(new)
    assert found.groups.tolist() == (kinds == 1).tolist() and found.unlike.sum() < 5
    assert not found.warnings and not found.notes
    assert merged.clarities[0].min() > 0.2  # no row is borderline
    points = merged.data.points
    w = sum(((points[merged.groups == g] - merged.means[g]) ** 2).sum() for g in (0, 1))
    assert merged.result.w == pytest.approx(w / len(points))


def test_a_split_finds_the_two_inside_and_sorts_new_rows_into_them(three):
    split = three.split(1)
    assert split.sizes == [120, 60, 90, 40] and split.evidence == "separate"
    assert split.stability == [1] * 4 and len(set(split.colours)) == 4
    new, kinds = in_a_row(1)
    assert split.assign(new).tolist() == np.array([0, 2, 1, 3])[kinds].tolist()
    assert cards(split)[3].rule.text.startswith("u is at least 4")


def test_a_split_of_one_crowd_is_not_passed_off_as_two_groups(three):
    split = three.split(0)
    assert split.evidence == "partly" and (0, 3) in split.trust.islands
    assert split.stability[1:3] == three.stability[1:] and split.stability[0] < 1
    assert split.merge([0, 3]).evidence == "separate"


def test_undo_restores_names_and_keeps_those_given_since(three):
    named = analyse(in_a_row()[0], 3, scale="none")
    named.given_names.update({0: "Left", 2: "Middle"})
    merged = named.merge([0, 1])
    assert merged.given_names == {1: "Middle"}
    merged.given_names.update({0: "Ends", 1: "Centre"})
    back = merged.undo()
    assert back.given_names == {0: "Left", 2: "Centre"}
    assert back.groups.tolist() == three.groups.tolist()
    with pytest.raises(InputError, match="no merge or split"):
        back.undo()


def test_the_card_of_a_merged_group_warns_of_its_averages(three):
    warned = [card.merged is not None for card in cards(three.merge([0, 1]).split(1))]
    assert warned == [True, False, False]


def test_a_given_name_stays_with_a_group_that_a_merge_hardly_changes(three):
    named = three.split(1).labelled(group_names={0: "Large", 3: "Small"})
    assert named.merge([0, 3]).given_names == {0: "Large"}  # 120 of its 160 rows


def test_the_saved_run_has_the_edits_and_can_still_undo_them(three):
    run = three.split(1).merge([0, 3])
    run.given_names[2] = "Middle"
    opened, new = open_run(run_bytes(run)), in_a_row(2)[0]
    assert (opened.titles, opened.colours.tolist()) == (run.titles, run.colours.tolist())
    assert opened.assign(new).tolist() == run.assign(new).tolist()
    assert export_table(opened, "clusters") == export_table(run, "clusters")
    assert opened.undo().undo().groups.tolist() == three.groups.tolist()
    assert [line for line in method_lines(opened) if "By hand" in line] == [
        "By hand, group 2 (100 rows) was split into 60 and 40.",
        "By hand, groups 1 (120 rows) and 4 (40 rows) were merged into one.",
    ]
    assert pd.read_csv(io.BytesIO(export_table(opened.undo(), "pheromone"))).shape[1] == 4


def test_outliers_and_rows_beyond_a_sample_follow(monkeypatch):
    monkeypatch.setattr("aco_core.preparation.sampling.WHOLE_ROWS", 200)
    monkeypatch.setattr("aco_core.preparation.sampling.SAMPLE_ROWS", 200)
    frame, kinds = in_a_row()
    frame.loc[305, "v"] = 1e4
    run = analyse(frame, 3, scale="none")
    assert run.data.rest
    edited = run.split(run.groups[-1]).merge([run.groups[0], run.groups[130]])
    rows = np.arange(len(kinds)) != 305
    crossed = pd.crosstab(kinds[rows], edited.groups[rows]).to_numpy()
    assert sorted(crossed.sum(axis=0)) == [39, 60, 210] and np.count_nonzero(crossed) == 4
    assert not np.isnan(edited.clarities[0]).any()


@pytest.mark.parametrize("groups", [[0], [1, 1], [0, 3], [-1, 0], ["a", 0], [0.5, 1], 2])
def test_a_merge_names_two_groups_that_exist(three, groups):
    with pytest.raises(InputError, match=r"no group|two different"):
        three.merge(groups)


def test_copies_cannot_be_split_and_all_can_be_merged(three):
    with pytest.raises(InputError, match="do not differ"):
        analyse(b"a\n1\n1\n1\n7\n9", 2).split(0)
    assert cards(three.merge(range(3)))[0].size == "310 rows, 100%"
