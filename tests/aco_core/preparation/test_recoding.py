"""Ticks, lists of options, blanks, non-detects and NA, and the columns that only resemble them."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from aco_core import InputError, analyse, open_run, read_table
from aco_core.preparation.choices import Choices
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
from aco_core.preparation.recoding_step import recode_cells
from aco_core.results.saved_run import run_bytes
from tests.aco_core.preparation.test_automatic import ROW, N, beside_two, draw, only, prepared

GROUPS = ROW % 3
OPTIONS = ["Tea", "Juice", "Cola", "Beer", "Wine", "Milk", "Water", "Cider", "Cocoa"]
TICKED = draw().random((N, 9)) < np.where(np.arange(9) // 3 == GROUPS[:, None], 0.93, 0.03)
AGE = {"age": draw().integers(18, 80, N)}


def as_csv(columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


def recodings(table, **choices):
    return recode_cells(Draft(read_table(as_csv(table)), Choices.from_mapping(choices))).recodings


def ticks(mark):
    return {name: np.where(TICKED[:, at], mark or name, None) for at, name in enumerate(OPTIONS)}


def lists(join, options=OPTIONS):
    return [
        join([name for name, is_on in zip(options, row, strict=True) if is_on]) for row in TICKED
    ]


def pivot(names=tuple("ABCDEF")):
    bought = np.arange(6) // 2 == GROUPS[:, None]
    cells = np.where(bought, draw().normal(80, 9, (N, 6)).round(2), np.nan)
    return pd.DataFrame(cells, columns=names)


def laboratory(mark, name="Lead (µg/l)"):
    lead = np.where(GROUPS, draw().normal(30 * GROUPS, 2).round(1).astype(str), mark)
    return beside_two(**{name: lead})


@pytest.mark.parametrize("mark", [None, "x", "✓", "1", "Yes", "TRUE", "Chosen"])
def test_a_tick_is_yes_and_a_blank_no(mark):
    data = prepared(as_csv(AGE | ticks(mark)))
    assert data.columns == OPTIONS
    np.testing.assert_array_equal(data.unscaled, TICKED)
    assert only(data, Kind.RECODED).sure == (mark != "Chosen")
    assert prepared(data.table, **only(data, Kind.RECODED).overrule).columns == ["age"]


@pytest.mark.parametrize("join", [", ".join, ";".join, "|".join, "\n".join, str])
def test_each_listed_option_becomes_a_yes_or_no(join):
    data = prepared(as_csv(AGE | {"Drinks": lists(join)}))
    names = [f"Drinks: {option}" for option in OPTIONS]
    np.testing.assert_array_equal(pd.DataFrame(data.unscaled, columns=data.columns)[names], TICKED)
    assert prepared(data.table, **only(data, Kind.RECODED).overrule).columns == ["age"]
    assert prepared(data.table, exclude=["Drinks"]).columns == ["age"]
    assert len(prepared(data.table, exclude=["Drinks: Tea"]).columns) == 8


def test_an_option_keeps_its_own_commas_and_rare_answers_are_no_options():
    options = ["Tea, hot or iced", "Juice (apple, pear)", *OPTIONS[2:]]
    cells = lists(", ".join, options)
    cells[0] += ", my own brew"
    (recoding,) = prepared(as_csv(AGE | {"Drinks": cells})).recodings
    assert sorted(recoding.options) == sorted(options)


def test_lists_of_codes_are_options_however_few_their_combinations():
    (recoding,) = recodings({"Q1": np.take(["1,2", "3,4", "2,10"], GROUPS), **AGE})
    assert sorted(recoding.options) == ["1", "10", "2", "3", "4"]


def test_many_options_do_not_outvote_the_measurements():
    table = beside_two(tags=lists(";".join), mass=draw().normal(5, 1, N))
    assert prepared(table).columns == ["mass", "width", "depth"]


@pytest.mark.parametrize(
    "table",
    [
        pivot(),
        pivot(["Sum of a", "b", "c", "d", "e", "f"]) * [1, 1000, 1, 1, 1, 1],
        pd.DataFrame(draw().poisson(0.6, (N, 6)), columns=[*"abcdef"]).replace(0, np.nan),
    ],
    ids=["orderly", "named", "counts"],
)
def test_the_blanks_of_a_pivot_table_are_zero_until_overruled(table):
    table = table.dropna(how="all")
    data = prepared(as_csv(table), outliers="keep")
    np.testing.assert_allclose(data.unscaled, table.fillna(0))
    assert not (found := only(data, Kind.RECODED)).sure
    assert not recodings(table, **found.overrule)
    assert not recodings(table, missing="median")


def test_blanks_are_zero_on_request_but_a_stray_word_is_not():
    table = read_table(b"id,a,b\n,1.5,\n7,,2.5\n8,oops,3.5\n9,4.5,4.5\n12,5.5,6")
    data = prepared(table, missing="zero")
    assert data.unscaled[:2].tolist() == [[1.5, 0], [0, 2.5]] and data.unscaled[2, 0] > 0
    assert data.cases.frame["id"].hasnans
    assert table.to_dataset(["a", "b"], missing="zero").unscaled[1].tolist() == [0, 2.5]


@pytest.mark.parametrize("mark", ["<LOD", "< LOQ", "BDL", "n.d.", "ND", "Not detected", "<NWG"])
def test_a_non_detect_lies_below_every_measured_value(mark):
    for table in (laboratory(mark), laboratory(mark).query("index % 3 == 0 or index < 15")):
        data = prepared(as_csv(table), outliers="keep")
        lead, is_detected = data.unscaled[:, 0], GROUPS[table.index] > 0
        assert 0 < lead[~is_detected].max() < lead[is_detected].min()
        assert (found := only(data, Kind.RECODED)).sure == (mark not in ("n.d.", "ND"))
    assert not prepared(data.table, **found.overrule).recodings


@pytest.mark.parametrize(
    "values", [["NA", "EMEA", "APAC"], ["NA", "ZA", "BW"], ["Na", "K", "Mg"]], ids=str
)
def test_na_is_a_value_among_others_of_its_form(values):
    data = prepared(as_csv({"z": np.take(values, GROUPS)}))
    assert sorted(data.roles["z"].levels) == sorted(values) and len(data.points) == N


def gaps(cells, share=0.3):
    return pd.DataFrame(cells).add_prefix("v").mask(draw().random(np.shape(cells)) < share)


@pytest.mark.parametrize(
    "table",
    [
        beside_two(unit=np.where(ROW % 9, "kg", None), site=np.where(ROW % 9, "Ely", None)),
        beside_two(town=draw().choice(["Austin, TX", "Waco, TX", "Reno, NV", "Elko, NV"], N)),
        beside_two(rude=draw().choice(["No, not at all", "Yes, a bit", "Yes, very", "No"], N)),
        beside_two(who=[f"{a}son, {b}" for a, b in draw().choice(OPTIONS, (N, 2))]),
        beside_two(day=[f"{1 + row % 12}/{1 + row % 11}/2024" for row in ROW]),
        gaps(draw().normal(50, 9, (N, 6)), 0.45),
        gaps(draw().lognormal(3, 1, (N, 6))),
        (pivot() / 25).round().clip(1, 5),
        pivot([f"{subject} score" for subject in "ABCDEF"]),
        pivot([str(year) for year in range(2001, 2007)]),
        laboratory("n.d.", "income"),
        beside_two(
            sex=np.take(["M", "F", "NA"], GROUPS), pet=np.take(["CAT", "DOG", "NA"], GROUPS)
        ),
        beside_two(ok=np.take(["YES", "NO", "NA"], GROUPS)),
    ],
    ids=[
        "constants",
        "places",
        "answers",
        "people",
        "dates",
        "unknown",
        "skewed",
        "ratings",
        "exams",
        "years",
        "no-data",
        "R",
        "no",
    ],
)
def test_cells_that_only_resemble_these_stay(table):
    assert not recodings(table)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(AGE | ticks(None)),
        pd.DataFrame(AGE | {"Drinks": lists(", ".join)}),
        pivot(),
        laboratory("<LOD").iloc[:, :1],
        pd.DataFrame({"z": np.take(["NA", "EU", "AF"], GROUPS), "y": np.take([*"abc"], GROUPS)}),
    ],
    ids=["ticks", "options", "zero", "low", "na"],
)
def test_the_groups_are_found_saved_and_given_to_single_new_rows(table):
    run = analyse(as_csv(table), k=3)
    assert adjusted_rand_score(GROUPS, run.groups) > 0.9
    again = open_run(run_bytes(run))
    assert again.data.fingerprint == run.data.fingerprint and again.titles == run.titles
    for row in range(3):
        assert again.assign(as_csv(table[row : row + 1])).tolist() == [run.groups[row]]


def test_a_recoding_can_be_asked_for_or_is_refused_with_its_cause():
    table = as_csv(beside_two(tags=lists(" ".join)))
    assert len(prepared(table, recode={"tags": "options"}).recodings[0].options) == 9
    with pytest.raises(InputError, match="holds text"):
        prepared(table, recode={"tags": "zero"})
    with pytest.raises(InputError, match="must be one of none, ticks"):
        prepared(table, recode={"tags": "split"})
    with pytest.raises(InputError, match="Set its type to text"):
        prepared(table, recode={"width": "options"})


def test_ticks_may_be_written_in_several_ways():
    table = pd.DataFrame(ticks("x"))
    table.iloc[::5] = table.iloc[::5].replace("x", "✓")
    np.testing.assert_array_equal(prepared(as_csv(table)).unscaled, TICKED)


def test_counts_have_their_zeros_beside_readings_that_have_gaps():
    table = pivot().join(gaps(draw().normal(7, 1, (N, 1)), 0.2).set_axis(["pH"], axis=1) * 1000)
    assert [one.column for one in recodings(table)] == [*"ABCDEF"]


def test_the_total_of_a_pivot_table_is_not_clustered():
    table = pivot().assign(**{"Grand Total": pivot().sum(axis=1)})
    assert prepared(as_csv(table)).columns == [*"ABCDEF"]


def test_any_word_can_be_declared_low():
    table = read_table(as_csv(laboratory("T", "rain")), types={"rain": "number"})
    run = open_run(run_bytes(analyse(table, k=3, recode={"rain": "low"}, outliers="keep")))
    rain = run.data.unscaled[:, 0]
    assert rain[GROUPS == 0].max() < rain[GROUPS > 0].min()


@pytest.mark.parametrize(
    ("first", "new", "said"),
    [
        (ticks("x"), pd.DataFrame(ticks("x")).fillna("nie"), "“nie” in “Tea”"),
        (
            {"Drinks": lists(", ".join)},
            {"Drinks": lists(", ".join, ["Chai", *OPTIONS[1:]])},
            "“Chai”",
        ),
    ],
)
def test_new_rows_with_other_ticks_or_options_are_warned_of(first, new, said):
    run = analyse(as_csv(first), k=3)
    assert not run.assignment(as_csv(first)).warnings
    assert said in run.assignment(as_csv(new)).warnings[0]


def test_columns_without_names_are_not_matched_in_silence_across_widths():
    rows = np.column_stack([GROUPS * 9.5 + draw().random(N), draw().normal(5, 1, (N, 2))])
    first, wider = (
        pd.DataFrame(rows[:, :width]).to_csv(header=False, index=False) for width in (2, 3)
    )
    run = analyse(first.encode(), k=3)
    assert not run.assignment(first.encode()).warnings
    assert "by their place" in run.assignment(wider.encode()).warnings[0]
