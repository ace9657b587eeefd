"""Gaps that mean nothing, each kind in several forms, and the real ones that resemble them."""

import numpy as np
import pandas as pd
import pytest

from aco_core import analyse
from aco_core.preparation.findings import Kind
from aco_core.results import words
from aco_core.results.cards import cards
from benchmarks.generated_tables import FALSE_GAPS, as_frame, one_crowd

pytestmark = pytest.mark.slow


def noise(n, p=2, seed=0):
    return as_frame(np.random.default_rng(seed).normal(size=(n, p)))


def months_of_twelve(random, n):
    months = np.where(random.random(n) < 0.9, 12, random.integers(6, 12, n))
    return random.binomial(months, random.beta(0.6, 0.6, n)) / months


def heaped(random, n):
    hours = random.normal(40, 6, n)
    return np.where(random.random(n) < 0.9, 10 * (hours / 10).round(), hours.round())


@pytest.mark.parametrize("make", [months_of_twelve, heaped])
def test_steps_and_round_numbers_are_no_evidence_and_are_named(make):
    frame = pd.DataFrame({"told": make(np.random.default_rng(1), 2500)})
    assert analyse(frame.join(noise(2500))).evidence == "none"
    assert "steps or round numbers of “told”" in words.overview(analyse(frame, 2))


def test_rounded_groups_and_a_group_of_zeros_are_still_groups():
    random, kind = np.random.default_rng(0), np.arange(300) % 2
    for cells in (
        (10 * kind + random.normal(0, 0.6, 300)).round(),
        kind * random.normal(90, 8, 300),
    ):
        run = analyse(noise(300, 1).assign(spend=cells), 2)
        assert (run.sizes, run.evidence) == ([150, 150], "separate")


@pytest.mark.parametrize("kind", FALSE_GAPS)
def test_one_crowd_with_false_gaps_has_none(kind):
    assert {analyse(one_crowd(kind, seed, 600)).evidence for seed in (1, 2)} == {"none"}


def test_alike_rows_are_not_all_filled_from_one_row():
    random = np.random.default_rng(0)
    frame = as_frame(random.poisson(0.6, (600, 3))).assign(age=random.normal(17, 1, 600))
    frame.iloc[:120] = [0, 0, 0, np.nan]
    run = analyse(frame)
    assert run.evidence == "none" and run.data.unscaled[:120, 3].std() > 0.7
    assert run.k <= 10  # though each further combination of counts raises the silhouette
    assert run.assign(frame).tolist() == run.groups.tolist()


def test_a_gap_that_only_filled_cells_make_is_named_and_so_is_the_group():
    frame = noise(400, 2).assign(income=np.random.default_rng(1).uniform(0, 1, 400))
    frame["income"] += 4 * (frame.index % 2)
    frame.loc[frame.index % 4 < 2, "income"] = np.nan  # their median lies in the gap
    run = analyse(
        frame[["income"]].assign(m0=frame["m0"] / 100),
        3,
        missing="median",
        scale="none",
        algorithm="bacok+",
    )
    assert run.groups[0] not in run.trust.apart
    assert "in “income” were empty" in str(cards(run)[run.groups[0]].filled)


@pytest.mark.parametrize("levels", [["a", "b"], ["north", "south", "west"]])
def test_groups_that_only_repeat_a_category_are_sought_again_without_it(levels):
    random, kind = np.random.default_rng(0), np.arange(900) % len(levels)
    frame = as_frame(random.choice(["low", "medium", "high"], (900, 4), p=[0.2, 0.6, 0.2]))
    frame = frame.assign(batch=np.take(levels, kind), size=2.5 * kind + random.normal(size=900))
    run = analyse(frame)
    assert run.evidence == "none" and "batch" not in run.data.columns
    asked = analyse(frame, len(levels), **run.data.finding(Kind.REPEATED_CATEGORY).overrule)
    assert asked.evidence == "none" and "only repeat “batch”" in words.overview(asked)


@pytest.mark.parametrize("jokes", [np.linspace(98, 106, 20), np.full(20, 100.0)])
def test_a_few_absurd_values_are_named_and_the_bulk_is_divided(jokes):
    frame = noise(1000).assign(age=np.random.default_rng(1).normal(17, 1, 1000))
    frame.loc[:19, "age"] = jokes
    run = analyse(frame)
    found = run.data.finding(Kind.UNUSUAL_ROWS)
    assert found.columns == ("age",) and {*range(20)} <= {*run.data.outliers.rows}
    assert run.evidence == "none" and max(run.shares) < 0.7
    kept = analyse(frame, **found.overrule)
    assert max(kept.shares) > 0.9 and kept.data.finding(Kind.BULK)


def test_a_tight_group_beside_the_bulk_stays_and_the_other_question_is_offered():
    frame = noise(600, 3)
    frame.iloc[:24] = 12 + frame.iloc[:24] / 3
    run = analyse(frame)
    assert (run.sizes, run.evidence) == ([576, 24], "separate")
    bulk = analyse(frame, **run.data.finding(Kind.BULK).overrule)
    assert bulk.data.outliers.rows.tolist() == [*range(24)] and bulk.evidence == "none"


@pytest.mark.parametrize("rows", [[[1.5, 20, 7], [9, 3.25, 8]], [[0, 1, 5], [3, 9, 2], [7, 4, 8]]])
def test_copies_of_a_few_rows_are_groups_but_the_corners_of_a_grid_are_not(rows):
    run = analyse(as_frame(np.tile(rows, (30, 1))))
    assert words.caveat(run).endswith(f"fall into {len(rows)} groups of identical rows.")
    corners = as_frame(np.tile([[0, 0], [0, 1], [1, 0], [1, 1]], (50, 1)))
    assert analyse(corners, 4).evidence == "none"


@pytest.mark.parametrize(("rows", "columns"), [(90, 12), (120, 16)])
def test_few_rows_of_yes_and_no_are_never_said_to_have_no_groups(rows, columns):
    random = np.random.default_rng(rows)
    types = random.random((6, columns)) < 0.5
    answers = types[np.arange(rows) % 6] ^ (random.random((rows, columns)) < 0.1)
    run = analyse(as_frame(answers.astype(int)))
    assert run.evidence != "none" or "too few rows to tell" in words.caveat(run)


@pytest.mark.parametrize(("joke", "columns"), [(123, 2), (-500, 3), (4000, 6)])
def test_a_few_absurd_values_are_no_group_where_their_rows_are_alike_by_chance(joke, columns):
    random = np.random.default_rng(columns)
    values = random.normal(size=(600, 1)) + 0.3 * random.normal(size=(600, columns))
    values[:10, 0] = joke + random.normal(size=10) / 10
    values[:10, 1:] = np.linspace(-1, 1, 10)[:, None]  # a variance of 0.4, as one time in ten
    run = analyse(pd.DataFrame(values, columns=[*"abcdef"][:columns]), missing_codes={"a": []})
    assert run.evidence == "none" and set(range(10)) <= set(run.data.outliers.rows)


@pytest.mark.parametrize(("seed", "slips", "wrong"), [(0, 6, 1.72), (2, 6, 1.72), (3, 5, 5.6)])
def test_rows_that_only_the_ants_would_split_off_are_set_aside(seed, slips, wrong):
    values = np.random.default_rng(seed).normal([[42], [75], [172]], [[9], [9], [8]], (3, 600)).T
    values[:slips, 2] = wrong
    run = analyse(pd.DataFrame(values, columns=["age", "weight", "height"]))
    assert run.evidence == "none" and run.data.outliers.rows.tolist() == [*range(slips)]


@pytest.mark.parametrize(
    ("name", "values"),
    [("member", ["Yes", "No"]), ("student", [0, 1]), ("customer", ["New", "Regular", "VIP"])],
)
def test_a_category_that_is_named_like_a_person_hides_no_groups(name, values):
    random, kinds = np.random.default_rng(0), np.arange(600) % 3
    frame = pd.DataFrame({"spend": 10 * kinds, "visits": 10 * (kinds == 1)})
    frame = (frame + random.normal(20, 1, frame.shape)).assign(**{name: random.choice(values, 600)})
    run = analyse(frame)
    assert (run.k, run.evidence) == (3, "separate") and "count once" not in str(run.data.notes)
