"""What a row is, what forms the groups, and what the outcome is."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, ShiftWarning, analyse, open_run, read_table
from aco_core.cli import execute
from aco_core.preparation.choices import Choices
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
from aco_core.preparation.pipeline import prepare
from aco_core.progress import completed
from aco_core.reading import as_table
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.exports import export_table
from aco_core.results.saved_run import run_bytes

LINES = [
    ("A1", "2024-03-01", "ann", 2, 5.0),
    ("A1", "2024-03-01", "ann", 1, 4.0),
    ("A2", "2024-03-20", "ann", 1, 10.0),
    ("C2", "2024-03-25", "ann", -1, 4.0),
    ("A3", "2024-03-31", None, 9, 9.0),
    *((f"B{n}", f"2024-03-{n + 10}", f"guest {n}", 1, n + 1.0) for n in range(9)),
]
LOG = pd.DataFrame(LINES, columns=["InvoiceNo", "InvoiceDate", "CustomerID", "Quantity", "Price"])


def prepared(frame, **choices):
    return completed(prepare(Draft(as_table(frame), Choices.from_mapping(choices))))


def shop_log(seed=0, days=90):
    """Customers below 40 come often."""
    random = np.random.default_rng(seed)
    who = np.repeat(np.arange(120), np.where(np.arange(120) < 40, random.integers(9, 14, 120), 1))
    dates = pd.Timestamp("2024-01-01") + pd.to_timedelta(random.integers(0, days, len(who)), "D")
    amounts = random.uniform(20, 40, len(who)).round(2)
    frame = pd.DataFrame({"client": 500 + who, "date": dates.astype(str), "amount": amounts})
    return frame.sample(frac=1, random_state=0, ignore_index=True)


def panel(key, time, periods, entities=45):
    random = np.random.default_rng(0)
    levels = np.repeat(random.normal(50, 9, (entities, 3)), len(periods), axis=0)
    frame = pd.DataFrame(levels + random.normal(0, 0.3, levels.shape), columns=["u", "v", "w"])
    frame.insert(0, key, np.repeat([f"no. {n:02}" for n in range(entities)], len(periods)))
    return frame.assign(**{time: list(periods) * entities}) if time else frame


@pytest.mark.parametrize(
    "log",
    [
        LOG,
        LOG.assign(InvoiceDate=pd.to_datetime(LOG["InvoiceDate"]).dt.strftime("%d/%m/%Y %H:%M")),
        LOG.assign(InvoiceDate=LOG["InvoiceDate"].str.replace("-", "").astype(int)),
        LOG.assign(total=LOG["Quantity"] * LOG["Price"])
        .drop(columns=["Quantity", "Price"])
        .set_axis(["order_id", "ordered_at", "user", "total"], axis=1),
    ],
)
def test_a_log_gives_recency_orders_and_spend(log):
    data = prepared(log)
    assert data.columns == ["days since last", "orders", "spend"]
    assert data.cases.frame[data.columns].values[[0, 1]].tolist() == [[11, 2, 20], [21, 1, 1]]
    found = data.finding(Kind.ENTITIES)
    assert (found.rows, found.values["returns"], found.overrule) == ((4,), 1, {"per": "row"})


@pytest.mark.parametrize(
    ("key", "time", "periods", "noun"),
    [
        ("Company", "year", range(2015, 2021), "company"),
        ("patient", "visit", range(1, 5), "patient"),
        ("Herd", "month", ["2024-01", "2024-02", "2024-03"], "case"),
        ("store", None, range(8), "store"),
    ],
)
def test_a_panel_gives_means(key, time, periods, noun):
    frame = panel(key, time, periods)
    data = prepared(frame)
    assert (data.noun, data.columns) == (noun, ["u", "v", "w"])
    np.testing.assert_allclose(data.unscaled, frame.groupby(key)[data.columns].mean())


def test_codes_for_missing_do_not_enter_a_mean():
    frame = panel("shop", "year", range(2015, 2021))
    frame.loc[::7, "u"] = -999
    assert prepared(frame).unscaled[:, 0].min() > 20


@pytest.mark.parametrize(
    "more",
    [
        {"country": [f"land {n % 20}" for n in range(180)]},
        {"customer_id": range(180), "store_id": np.arange(180) // 4},
        {"customer_id": [0, *range(179)]},
        {"species": [f"beast {n}" for n in range(180)], "order": np.repeat([*"abcdefghi" * 5], 4)},
        {"town": [f"town {n}" for n in range(180)], "state": [f"s{n // 4}" for n in range(180)]},
    ],
)
def test_rows_that_only_share_a_label_stay_apart(more):
    frame = panel("x", None, range(4)).drop(columns="x").assign(**more)
    assert len(prepared(frame).points) == 180


@pytest.mark.slow
def test_with_a_point_for_each_row_single_shops_are_no_groups():
    frame = panel("shop", "year", range(2001, 2021), entities=9)
    run = analyse(frame, 9, per="row")
    assert len(run.data.points) == 180 and run.evidence == "none"
    assert "lie between single values of “shop”" in words.overview(run)
    assert run.data.finding(Kind.REPEATED_KEY).overrule == {"per": "shop"}


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"per": "nobody"}, "no column “nobody”"),
        ({"per": "flag"}, "“flag” has only 2 different values"),
        ({"include": ["InvoiceNo"]}, "cannot be clustered with one point for each"),
    ],
)
def test_refusals(choices, cause):
    with pytest.raises(InputError, match=cause):
        prepared(LOG.assign(flag=[0, 1] * 7, InvoiceNo=range(14)), **choices)


@pytest.mark.slow
def test_every_line_gets_its_customers_group_here_in_the_file_and_in_the_next_log(tmp_path, capsys):
    log = shop_log()
    run = open_run(run_bytes(analyse(log.to_csv(index=False).encode(), name="log.csv")))
    assert (run.sizes, run.evidence) == ([80, 40], "separate")
    assert run.groups.tolist() == (log["client"] < 540).tolist()
    assert "The 120 clients fall" in words.overview(run) and "80 clients" in cards(run)[0].size
    exported = read_table(export_table(run, "clusters")).frame
    assert (exported["cluster"] - 1).tolist() == run.groups.tolist()
    later = shop_log(1)
    found = run.assignment(later)
    assert found.groups.tolist() == (later["client"] < 540).tolist() and found.sizes == [80, 40]
    with pytest.warns(ShiftWarning) as warned:
        run.assign(shop_log(2, days=20))
    assert "covers 20 days, and the first covered 90" in str(warned[0].message)
    log.to_csv(tmp_path / "log.csv", index=False)
    assert execute(["analyse", str(tmp_path / "log.csv"), "--per", "row", "--json"], None) == 0
    assert json.loads(capsys.readouterr().out)["n"] == len(log)


def test_a_panel_that_was_saved_row_by_row_opens_with_the_points_and_groups_that_it_had():
    run = open_run(Path(__file__).parents[1] / "results" / "format-3-analysed.acorun")
    assert run.data.fingerprint == "c63cea243a0da98052a073cb58377f31"
    assert (run.groups.tolist(), run.outcome) == ([0, 1, 2] * 40, None)


@pytest.mark.parametrize(
    ("question", "answers"),
    [
        ("q{}", range(1, 8)),
        ("item_{}", ["Disagree", "Neutral", "Agree"]),
        ("Is it rude to bring children, case {}?", ["Not at all", "It depends", "Sure"]),
    ],
)
def test_in_a_survey_the_questions_form_the_groups(question, answers):
    random = np.random.default_rng(0)
    frame = pd.DataFrame({question.format(n): random.choice(answers, 80) for n in range(6)})
    people = {"Sex": ["f", "m"], "How old are you?": range(18, 80), "minutes": range(3, 40)}
    wider = frame.assign(**{name: random.choice(values, 80) for name, values in people.items()})
    data = prepared(wider)
    assert data.columns == list(frame) and data.finding(Kind.SURVEY).columns == tuple(people)
    assert prepared(wider, categories="cluster").columns == list(wider)


@pytest.mark.parametrize(("categories", "clustered"), [(6, 9), (5, 8), (3, 3)])
def test_a_table_that_is_mostly_categories_is_clustered_on_them(categories, clustered):
    random = np.random.default_rng(0)
    values = [
        [mark + word for word in ("tea", "rye", "fig")] for mark in "abcdef"
    ]  # no shared scale
    words_ = {f"kind {n}": random.choice(values[n], 60) for n in range(categories)}
    frame = pd.DataFrame(random.normal(size=(60, 3)), columns=["u", "v", "w"]).assign(**words_)
    assert len(prepared(frame).columns) == clustered


@pytest.mark.parametrize(
    ("name", "no", "yes"),
    [("Exited", 0, 1), ("is_fraud", False, True), ("Attrition_Flag", "Existing", "Attrited")],
)
def test_an_outcome_is_kept_out_and_reported_unasked(name, no, yes):
    size = np.tile([1.0, 1.2, 9, 9.3], 10)
    frame = pd.DataFrame({"size": size, name: [no, no, no, yes] * 10})
    run = analyse(frame, 2)
    assert (run.data.columns, run.outcome) == (["size"], name)
    assert sorted(run.outcome_by_group.means[:2]) == [0, 0.5]
    assert analyse(frame, 2, outcome="size").data.columns == ["size"]
    assert prepared(frame, include=[name]).columns == ["size", name]


def test_a_measurement_with_such_a_name_is_no_outcome():
    frame = pd.DataFrame({"response time": np.arange(30) / 7, "size": np.arange(30) % 11 / 3})
    assert prepared(frame).outcome is None


def test_flags_beside_several_amounts_are_no_survey():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.integers(2, size=(200, 12))).add_prefix("flag ")
    frame[["wage", "hours", "rent", "age"]] = random.normal(40, 9, (200, 4))
    run = analyse(frame)
    assert "age" in run.data.columns and "questions" not in str(run.data.notes)
