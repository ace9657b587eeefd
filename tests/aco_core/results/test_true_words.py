"""What is said of a group agrees with the figures that stand beside it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, analyse
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.headline import headline
from aco_core.results.trust_words import firmness


def table(sizes, **centres):
    random, kinds = np.random.default_rng(0), np.repeat(np.arange(len(sizes)), sizes)
    columns = {
        name: np.take(at, kinds) + random.normal(size=len(kinds)) for name, at in centres.items()
    }
    return pd.DataFrame(columns)


@pytest.mark.parametrize(
    ("spend", "names"),
    [
        ([100, 300, 400], ["Low spend", "High spend", "Highest spend"]),
        ([400, 200, 100], ["High spend", "Low spend", "Lowest spend"]),
        ([0, 200, 300, 400], ["Low spend", "High spend", "Very high spend", "Highest spend"]),
    ],
)
def test_groups_on_one_side_are_graded_on_that_side_and_by_no_trifle(spend, names):
    sizes = [200, 30, 25, 20][: len(spend)]
    frame = table(sizes, spend=spend, age=[41] * len(spend))
    assert analyse(frame, len(spend), scale="none").titles == names


@pytest.mark.parametrize(("north", "east"), [("lat", "lon"), ("pickup_latitude", "Longitude")])
def test_places_are_described_as_places(north, east):
    run = analyse(table([40, 30], **{north: [50, 30], east: [-70, -110]}), 2)
    assert run.titles == ["North-east", "South-west"]
    assert headline(run).endswith("by place: “North-east” (57%) and “South-west” (43%)")
    assert "Further north" in [trait.claim for trait in run.description.traits[0]]


@pytest.mark.parametrize("rest", [600.0, 3000.0])
def test_the_test_of_an_outcome_is_of_its_averages(rest):
    frame = table([200, 200], u=[0, 20])
    frame["spend"] = np.tile([90.0, 100, 100, 110, 120], 80)
    same = analyse(frame, 2, columns=["u"], outcome="spend")
    assert "no more than chance" in same.outcome_by_group.remarks[0]
    frame.loc[(frame.index >= 200) & (frame["spend"] == 120), "spend"] = rest
    assert analyse(frame, 2, columns=["u"], outcome="spend").outcome_by_group.remarks == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [("blank", "it is empty"), ("flat", "the same in every row"), ("people", "it is the weight")],
)
def test_the_refusal_of_an_outcome_gives_its_cause(name, cause):
    frame = table([20, 20], u=[0, 20], people=[50, 50]).assign(blank=np.nan, flat=3)
    with pytest.raises(InputError, match=cause):
        analyse(frame.to_csv(index=False).encode(), 2, weight="people", outcome=name)


def test_standing_apart_and_being_shaky_are_reconciled():
    run = analyse(table([40, 30], u=[0, 20]), 2)
    run._known["trust"] = replace(run.trust, stability=(1.0, 0.5))
    assert "group 2 came back only 10 times: the gaps are there, but" in words.overview(run)
    assert "a gap around it, but a new search often misses that" in firmness(run, 1)[1]


def test_a_statement_in_a_survey_is_named_with_its_answer():
    answers = ["Disagree"] * 30 + ["Neutral"] * 25 + ["Agree"] * 20
    run = analyse(pd.DataFrame({"I never use coupons": answers}), 3)
    assert run.titles[::2] == ["I never use coupons: Disagree", "I never use coupons: Agree"]


def test_a_card_states_its_outcome_once_and_says_what_the_share_is_of():
    frame = table([100, 100], spend=[0, 20], visits=[0, 20])
    frame["Churn"] = ["Yes"] * 60 + ["No"] * 120 + ["Yes"] * 20
    lines = [line for line in cards(analyse(frame))[0].as_text() if "Churn" in line]
    assert len(lines) == 1 and "60% (against 40% overall)" in lines[0]
    assert lines[0].endswith("The group has 75% of all churn cases.")


def test_a_long_name_loses_its_second_part_rather_than_ending_in_mid_word():
    first, second = "minutes_waiting_at_the_till", "complaints_about_the_staff"
    run = analyse(table([60, 40], **{first: [0, 30], second: [9, 0]}), 2)
    assert run.titles == ["Low minutes waiting at the till", "High minutes waiting at the till"]


def test_a_last_letter_is_no_unit_where_it_tells_columns_apart():
    run = analyse(table([60, 40], item_f=[0, 0], item_g=[0, 30]), 2, scale="none")
    assert run.titles == ["Low item g", "High item g"]


def test_a_name_does_not_say_the_same_of_two_columns():
    frame = table([60, 40], spend=[0, 1])
    frame["internet"] = ["Cable"] * 30 + ["Fibre"] * 30 + ["None at all"] * 40
    frame["backup"] = ["Cloud", "Disk"] * 30 + ["No internet"] * 40
    name = analyse(frame, 2, categories="cluster").titles[1].lower()
    assert ("internet:" in name) + ("backup:" in name) == 1


def test_an_average_of_zero_is_not_shown_as_rounding_noise():
    frame = table([60, 40], score=[0, 9])
    (trait,) = analyse(frame - frame.mean(), 2).description.traits[0]
    assert trait.figures.endswith("against 0 overall")
