"""The headline, the profile and the clarity, recomputed from the exports with pandas alone."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

from aco_core import analyse, read_table
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.exports import export_table
from aco_core.results.headline import headline
from aco_core.results.profile_markup import profile_table
from benchmarks.profile_marks import NOISES, has_marks


def clients(n=400):
    random, kind = np.random.default_rng(0), np.repeat([0, 1, 2], [n // 2, 3 * n // 10, n // 5])
    frame = pd.DataFrame(
        {
            "customer_id": random.permutation(9000)[:n] + 1000,
            "age": random.normal(np.array([25, 45, 65])[kind], 3).round(),
            "visits": random.normal(np.array([40, 10, 25])[kind], 2).round(),
            "spend": random.gamma(4, np.array([10, 12, 90])[kind]).round(2),
            "balance": random.normal(np.array([-50, 0, 80])[kind], 30).round(),
            "town": np.where(
                (kind == 1) & (random.random(n) < 0.6), "Ayr", random.choice(["Ely", "Rye"], n)
            ),
            "churn": np.where(random.random(n) < np.array([0.1, 0.7, 0.1])[kind], "Yes", "No"),
            "shoe": random.normal(40, 2, n).round(1),
            "people": random.integers(1, 9, n),
        }
    )
    frame.loc[[3, 250], "spend"] = frame.loc[7, "town"] = None
    return frame


def analysed(**more):
    return analyse(clients(), 3, columns=["age", "visits"], **more)


def exported(run):
    return pd.read_csv(io.BytesIO(export_table(run, "clusters")))


@pytest.mark.parametrize("weight", [None, "people"])
@pytest.mark.parametrize(
    ("outcome", "whole"), [("spend", "the spend"), ("churn", "all churn cases")]
)
def test_the_headline_says_where_the_outcome_is_concentrated(outcome, whole, weight):
    run = analysed(outcome=outcome, weight=weight)
    table = exported(run)
    weights = table[weight] if weight else pd.Series(1, table.index)
    amounts = weights * (table["spend"] if outcome == "spend" else table["churn"] == "Yes")
    rows, total = (
        one.groupby(table["cluster name"]).sum() / one.sum() for one in (weights, amounts)
    )
    name = (total - rows).idxmax()
    assert headline(run) == (
        f"{rows[name]:.0%} of the customers account for {total[name]:.0%} of {whole}: "
        f"the group “{name}”"
    )


@pytest.mark.parametrize("outcome", [None, "people"])
def test_without_a_telling_outcome_it_gives_the_sharpest_contrast(outcome):
    run = analysed().with_outcome(outcome)
    groups = exported(run).groupby("cluster name")
    pattern = (
        r"(\d+)% of the customers form the group “(.*)”: "
        r"its average (age|visits) is (.*), against (.*) in “(.*)”"
    )
    part, name, column, own, others, other = re.fullmatch(pattern, headline(run)).groups()
    means = groups[column].mean()
    assert int(part) == round(groups.size()[name] / 4)
    assert [own, others] == [f"{means[one]:.3g}" for one in (name, other)]
    assert {name, other} == {means.idxmin(), means.idxmax()}


@pytest.mark.parametrize("weight", [None, "people"])
def test_the_profile_is_that_of_the_export_in_python_the_workbook_and_html(weight):
    run = analysed(outcome="spend", weight=weight)
    table, profile = exported(run), run.profile()
    book = openpyxl.load_workbook(io.BytesIO(export_table(run, "clusters", xlsx=True)))
    sheet = {(row[-1].value, row[1].value): row for row in book["profile"].iter_rows()}
    html = profile_table(run, ["red"] * 3, range(3))
    shown = [re.findall("<td.*?>(.*?)</td>", row) for row in html.split("<tr>") if "<td" in row]
    described = {*clients()} - {"customer_id", weight}
    assert {*profile.index.get_level_values("column")} == described
    for ((column, statistic), line), cells in zip(profile.iterrows(), shown, strict=True):
        known = table.dropna(subset=column)
        level = statistic.removeprefix("share of ")
        values = known[column] if statistic == "average" else known[column] == level
        weights = known[weight] if weight else pd.Series(1, known.index)
        overall = np.average(values, weights=weights)
        means = (values * weights).groupby(known["cluster"]).sum()
        means = (means / weights.groupby(known["cluster"]).sum()).to_numpy()
        indices = np.full(3, np.nan) if column == "balance" else 100 * means / overall
        np.testing.assert_allclose(line["value"], [*means, overall])
        np.testing.assert_allclose(line["index"], indices)
        row = sheet[column, statistic]
        in_sheet = np.array([cell.value for cell in row[3:10]], float)
        np.testing.assert_allclose(in_sheet, [overall, *means, *indices])
        marks = [{1: "▲", -1: "▼", 0: ""}[mark] for mark in line["mark"]]
        for texts in ([cell.number_format for cell in row[4:7]], cells[1:]):
            assert ["".join(re.findall("[▲▼]", text)) for text in texts] == marks
        scale = 1 if statistic == "average" else 100
        expected = [overall * scale, *np.column_stack([means * scale, indices]).ravel()]
        numbers = re.findall(r"-?[\d.]+", " ".join(cells).replace(",", ""))
        for text, value in zip(numbers, (v for v in expected if v == v), strict=True):
            assert abs(float(text) - value) <= 0.5001 * 10.0 ** -len(text.partition(".")[2])


def test_marks_show_real_differences_but_none_in_clustered_columns_or_noise():
    marks = analysed().profile()["mark"]
    assert marks.loc["spend", "average"].tolist() == [-1, -1, 1]
    assert marks.loc["town", "share of Ayr"].tolist() == [-1, 1, -1]
    assert marks.loc["churn", "share of Yes"].tolist()[1] == 1
    assert not marks.loc[["age", "visits", "shoe", "people"]].any(axis=None)


@pytest.mark.slow
def test_noise_gets_marks_in_at_most_one_table_of_twenty():
    found = [has_marks(kind, seed) for kind in NOISES for seed in range(15)]
    assert np.mean(found) <= 0.05


@pytest.mark.parametrize("seed", range(4))
def test_on_noise_the_headline_claims_no_groups_and_the_caveat_follows(seed):
    run = analyse(pd.DataFrame(np.random.default_rng(seed).normal(size=(300, 3))).add_prefix("m"))
    assert not re.search("natural|clear|apart|distinct", headline(run))
    assert "no natural groups were found" in words.opening(run)[0]


def test_a_column_has_one_kind_of_average_wherever_it_stands():
    frame = clients()
    frame.loc[0, "spend"] = 1e6
    for outcome, kind in ((None, "median"), ("spend", "average")):
        run = analyse(frame, 3, columns=["age", "visits", "spend"]).with_outcome(outcome)
        assert run.profile().loc["spend"].index.tolist() == [kind]
        traits = [t for own in run.description.traits for t in own if t.summary.name == "spend"]
        assert traits and all(trait.figures.startswith(kind) for trait in traits)
    assert "One customer alone has" in " ".join(words.opening(run))


def test_clarity_runs_from_the_border_to_the_centroid_and_is_never_clustered_again():
    run = analyse(pd.DataFrame({"x": [-4, 0, 0, 4, 6, 10, 10, 14]}), 2)
    assert exported(run)["cluster clarity"].tolist() == [1, 1, 1, 0.2, 0.2, 1, 1, 1]
    for xlsx in (False, True):
        again = read_table(export_table(run, "clusters", xlsx))
        assert analyse(again, 2).data.columns == again.to_dataset().columns == ["x"]


@pytest.mark.slow
def test_the_finest_stable_slicing_is_stable_and_none_is_offered_where_none_is():
    random = np.random.default_rng(0)
    long = analyse(
        pd.DataFrame({"x": random.random(2000), "y": random.random(2000) / 99}), 2, scale="none"
    )
    finer = long.finest_stable()
    assert finer.k > 2 and min(finer.stability) >= 0.8
    again = analyse(long.data.table, finer.k, scale="none")
    assert again.groups.tolist() == finer.groups.tolist()
    ball = analyse(pd.DataFrame(random.normal(size=(300, 8))).add_prefix("m"), 2)
    assert ball.finest_stable() is None


def test_what_several_columns_say_alike_is_said_once_in_the_short_profile():
    random, is_offline = np.random.default_rng(0), np.arange(200) < 80
    frame = pd.DataFrame({"bill": random.normal(np.where(is_offline, 20, 80), 3)})
    for column in ("backup", "support", "films"):
        frame[column] = np.where(
            is_offline, "No internet service", random.choice(["Yes", "No"], 200)
        )
    said = [line.measure.words for line in analyse(frame, 2).description.telling_lines(9)]
    assert said.count("no internet service") == 1 and len(said) == 4


def test_the_opening_says_how_much_of_the_takings_has_no_customer():
    random = np.random.default_rng(0)
    log = pd.DataFrame(
        {
            "customer_id": (1000 + random.integers(60, size=600)).astype(str),
            "date": pd.Timestamp("2020-01-01")
            + pd.to_timedelta(random.integers(90, size=600), "D"),
            "amount": random.gamma(3, 20, 600).round(2),
        }
    )
    log.loc[:99, "customer_id"] = None
    part = log["amount"][:100].sum() / log["amount"].sum()
    assert words.opening(analyse(log, 2))[-1] == (
        f"Records without “customer_id” are not counted; they hold {part:.0%} of all spend."
    )


@pytest.mark.parametrize(("name", "units"), [("spend", {"spend": "%"}), ("spend_pct", {})])
def test_percentages_have_no_total_to_share_out(name, units):
    frame = clients().rename(columns={"spend": name})
    run = analyse(frame.to_csv(index=False).encode(), outcome=name).labelled(units=units)
    said = [headline(run), *(line for card in cards(run) for line in card.as_text())]
    assert not [line for line in said if re.search("account for|The group has|Share of", line)]
