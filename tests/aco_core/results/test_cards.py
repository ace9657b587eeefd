"""What the cards say is recomputed from the exported table, with pandas alone."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from aco_core import Colony, InputError, analyse, load_dataset, open_run
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.describing.distribution import distribution
from aco_core.results.describing.succession import Succession
from aco_core.results.exports import export_table
from aco_core.results.row_list import RowList
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes
from aco_ui.lessons import opening

N = r"(-?[\d,]*\.?\d+)"
OFTEN = ["Never", "Rarely", "Sometimes", "Often", "Always"]


def customers(n=300):
    random, kind = np.random.default_rng(0), np.arange(n) * 3 // n
    frame = pd.DataFrame(
        {
            "name": [f"{chr(65 + row % 26)}{chr(97 + row // 26)}son" for row in range(n)],
            "age": random.normal(np.array([25, 45, 65])[kind], 3).round(),
            "income": np.exp(random.normal(np.array([9, 12, 10])[kind], 0.6)).round(),
            "visits": np.array(OFTEN)[(2 * kind + random.integers(-1, 2, n)).clip(0, 4)],
            "town": np.where(
                (kind == 0) & (random.random(n) < 0.8), "Ayr", random.choice(["Ely", "Rye"], n)
            ),
            "returned": np.where(random.random(n) < 0.25 * (kind == 1), "Yes", "No"),
            "spend": random.gamma(2, 10 + 40 * kind).round(2),
            "sign": random.choice(list("abc"), n),
        }
    )
    frame.loc[[4, 150], "income"] = frame.loc[[9, 290], "spend"] = np.nan
    frame.loc[20, "age"], frame.loc[31, "town"] = 900, None
    return frame


def analysed(k=3, **more):
    return analyse(customers(), k, columns=["age", "income", "visits"], **more)


def is_shown_as(value, text):
    """Rounded to the digits that the text has."""
    step = 10.0 ** -len(text.partition(".")[2])
    return abs(value - float(text.replace(",", ""))) <= step / 2 + 1e-9


def meets(cells, asked, order):
    """For each filled cell, whether it is as a trait or a condition asks."""
    values = re.findall("“(.*?)”", asked)
    if not values:
        numbers = [float(text.replace(",", "")) for text in re.findall(N, asked)]
        low, high = (-np.inf if "at most" in asked else numbers[0]), numbers[-1]
        return cells.between(low, np.inf if "at least" in asked else high)
    if asked.endswith(("or above", "or below")) or asked.startswith("from"):
        first, last = (order.index(value) for value in (values[0], values[-1]))
        values = order[0 if "below" in asked else first : None if "above" in asked else last + 1]
    texts = cells.map(lambda cell: f"{cell:g}" if isinstance(cell, float) else str(cell))
    return cells.notna() & (texts.isin(values) != asked.startswith("not"))


def check_trait(trait, own, table):
    """The column is taken from the trait, and all else from its words."""
    column, levels = trait.summary.name, trait.measure.levels
    named = re.sub(r"^age$| (length|depth)$", "", trait.summary.label.text.lower())
    assert named in trait.claim.lower() or levels
    if found := re.fullmatch(rf"{N}% against {N}% overall", trait.figures):
        asked = " ".join(f"“{level}”" for level in levels)
        for rows, text in zip((own, table), found.groups(), strict=True):
            assert is_shown_as(100 * meets(rows[column].dropna(), asked, None).mean(), text)
        return
    pattern = rf"(average|median) {N}(?: \w+)? against {N}(?: \w+)? overall"
    kind, ours, overall = re.fullmatch(pattern, trait.figures).groups()
    values = [rows[column].agg(kind.replace("average", "mean")) for rows in (own, table)]
    assert is_shown_as(values[0], ours) and is_shown_as(values[1], overall)
    way = "higher|more|older|longer|deeper"
    way = way if values[0] > values[1] else "lower|fewer|younger|shorter|shallower"
    assert re.search(way, trait.claim.lower())


def check_rule(rule, number, table, orders, columns):
    test = table[table.groupby("cluster").cumcount() % 3 == 2]
    conditions = re.split(", | and ", rule.text.removesuffix("."))
    picked = pd.Series(True, test.index)
    for column, asked in (condition.split(" is ") for condition in conditions):
        picked &= meets(test[columns[column]], asked, orders.get(columns[column]))
    own = test["cluster"] == number
    right = (picked & own).sum()
    often, hits, count, finds = re.findall(N, rule.detail)
    assert len(conditions) <= 3 and (hits, count) == (f"{right:,}", f"{picked.sum():,}")
    assert is_shown_as(100 * right / picked.sum(), often)
    assert is_shown_as(100 * right / own.sum(), finds)


def check_outcome(card, own, table, outcome):
    column = outcome.measure.summary.name
    ours, all_rows = (
        100 * rows[column].dropna().isin(["Yes", 1]) if outcome.is_rate else rows[column]
        for rows in (own, table)
    )
    is_a_trait = any(trait.summary.name == column for trait in card.traits)
    expected = [] if is_a_trait else [ours.mean(), all_rows.mean()]
    expected += [100 * ours.sum() / all_rows.sum()] * outcome.has_a_total
    shown = re.findall(N, card.outcome.text) if card.outcome else []
    assert all(is_shown_as(*pair) for pair in zip(expected, shown, strict=True))


def check_all(run, separator=","):
    whole = pd.read_csv(io.BytesIO(export_table(run, "clusters")), sep=separator)
    table, overview = whole.dropna(subset="cluster"), words.overview(run)
    orders = {column: list(role.levels) for column, role in run.data.roles.items()}
    columns = {one.label.text: name for name, one in run.description.summaries.items()}
    assert f" {len(table):,} {run.data.nouns}" in words.caveat(run)
    assert (f"values: {len(whole) - len(table)} of " in overview) == (len(whole) > len(table))
    for card in cards(run):
        own = table[table["cluster"] == card.number]
        count, part = re.findall(N, card.size)
        assert count == f"{len(own):,}" and is_shown_as(100 * len(own) / len(table), part)
        assert set(own["cluster name"]) == {card.name}
        for trait in card.traits + card.other_traits:
            check_trait(trait, own, table)
        check_rule(card.rule, card.number, table, orders, columns)
        check_outcome(card, own, table, run.outcome_by_group)


@pytest.mark.parametrize(("k", "outcome"), [(3, "spend"), (5, "returned")])
def test_every_number_is_that_of_the_export(k, outcome):
    check_all(analysed(k, outcome=outcome))


@pytest.mark.slow
def test_and_so_on_public_tables(user_files, tables):
    check_all(analyse(user_files / "penguins.csv", 3, outcome="body_mass_g"))
    check_all(analyse(tables / "mcdonalds.csv", outcome="Age"))
    check_all(analyse(tables / "marketing_campaign.csv", 4, outcome="Response"), ";")


@pytest.fixture(scope="module")
def run():
    return analysed()


def test_a_card_tells_who_they_are(run):
    young = cards(run)[run.groups[0]]
    text, frame = " ".join(young.as_text()), customers()
    assert "younger" in young.name.lower() and "Ayr town" in text
    assert "sign" not in " ".join(line for card in cards(run) for line in card.as_text())
    assert re.fullmatch(r"age is at most (30|35)\.", young.rule.text)
    assert young.firmness.lead == "Firm" and words.caveat(run).endswith("3 clear groups.")
    distances = ((run.data.points - run.result.centroids[run.groups[0]]) ** 2).sum(axis=1)
    assert young.typical.text.startswith(frame["name"][run.data.rows[distances.argmin()]])


def test_noise_has_no_natural_groups_and_describes_nobody():
    random = np.random.default_rng(1)
    frame = pd.DataFrame(random.normal(size=(400, 13))).add_prefix("m")
    frame = frame.assign(**{f"kind {c}": random.choice(list("abcd"), 400) for c in "xyz"})
    run = analyse(frame, 6, columns=["m0", "m1", "m2"], outcome="m5")
    assert "cut into 6 groups; no natural groups were found" in words.caveat(run)
    assert not any(card.other_traits or card.firmness.lead == "Firm" for card in cards(run))
    assert "no more than chance" in run.outcome_by_group.remarks[0]
    assert run.outcome_by_group.shares is None  # it has negative values


def test_a_run_that_missed_says_so_before_its_groups():
    data = load_dataset("twelve")
    colony = Colony(data.points, opening.EXPERIMENTS["No trail"].params, 0)
    overview = words.overview(Run.of(data, colony.run(), colony.snapshot().pheromone))
    assert "this run missed it. The ants left 7 rows outside the nearest group." in overview


def test_no_two_names_are_alike_whoever_gave_them():
    run = analyse(pd.DataFrame({"width": np.random.default_rng(0).random(400)}), 20)
    assert len(set(run.titles)) == 20
    suggested = run.titles[0]
    run.given_names.update({3: "Ours", 5: "ours", 7: suggested})
    assert [run.titles[group] for group in (3, 5, 7)] == ["Ours", "ours (2)", suggested]
    assert len({title.lower() for title in run.titles}) == 20


@pytest.mark.parametrize("k", [1, 2, 4])
@pytest.mark.parametrize("table", [b"a\n1\n2\n7\n9", b"a,b,c\n1,5,x\n2,5,x\n7,5,y\n9,5,\n9,5,y"])
def test_tiny_tables_get_cards_that_claim_little(table, k):
    run = analyse(table, k, outcome="a")
    assert ("too few rows" if k > 1 else "one group") in words.caveat(run)
    assert all(k == 1 or "too few rows" in card.rule.text for card in cards(run))


def test_an_outcome_must_be_an_amount(run):
    for column in ("town", "name", "nowhere"):
        with pytest.raises(InputError, match=column):
            run.with_outcome(column)


@pytest.mark.parametrize("column", ["age", "income", "visits", "town", "spend"])
def test_a_distribution_counts_each_row_in_its_bin(run, column):
    spread, cells = distribution(run, run.description.summaries[column]), customers()[column]
    assert spread.counts.sum(axis=1).tolist() == cells.groupby(run.groups).count().tolist()
    for title, count in zip(spread.bins, spread.counts.sum(axis=0), strict=True):
        if found := re.fullmatch(f"{N} to under {N}", title):
            low, high = (float(text.replace(",", "")) for text in found.groups())
            assert count == cells.between(low, high, inclusive="left").sum()


def test_rows_are_found_by_any_cell_and_marked():
    run = analysed(4)
    rows = RowList(run)
    assert rows.found(None, "BASON").tolist() == [1]
    assert set(rows.found(1)) == set(np.flatnonzero(run.groups == 1))
    marks = rows.shown(rows.found(None, marked=True), run.titles)["mark"]
    assert marks[21] == "outlier" and marks.drop(21).str.startswith("borderline, near ").all()
    distances = np.sort(((run.data.points[:, None] - run.result.centroids) ** 2).sum(axis=2))
    margins = pd.Series(distances[:, 1] - distances[:, 0], run.data.rows + 1)
    assert margins[marks.index.drop(21)].mean() < margins.mean() / 5


def test_names_and_colours_follow_their_groups_and_are_saved():
    three, four = analysed(3, outcome="spend"), analysed(4)
    succession = Succession(three, four)
    assert succession.flows.tolist() == pd.crosstab(three.groups, four.groups).values.tolist()
    (new, old), _ = succession.persisting.items()
    three.given_names[old] = "Loyal"
    four = four.following(three)
    assert (four.titles[new], four.colours[new]) == ("Loyal", three.colours[old])
    assert len(set(four.colours)) == 4
    lead, split = succession.sentences(three.titles, four.titles)
    (parted,) = {0, 1, 2} - set(succession.persisting.values())
    assert lead == "2 of the 3 groups stay much as they are."
    assert sum(map(int, re.findall(r"(\d+) rows", split))) == three.sizes[parted]

    four.colours[new] = 7  # as after coming down from eight groups
    back = three.following(four)
    opened = open_run(run_bytes(back))
    assert (opened.titles, opened.colours[old], opened.outcome) == (back.titles, 7, "spend")
