"""Then and now, recomputed from the two exports with pandas alone."""

import io

import numpy as np
import pandas as pd
import pytest

from aco_core import analyse
from aco_core.results.exports import export_assignment, export_table


def wave(keys, kinds, seed=0, key="customer_id"):
    values = np.random.default_rng(seed).normal(np.array([[10, 10], [50, 10], [30, 60]])[kinds], 2)
    return pd.DataFrame({key: keys, "u": values[:, 0], "v": values[:, 1]})


def two_waves():
    random = np.random.default_rng(0)
    keys, kinds = random.permutation(9000)[:400] + 1000, random.choice(3, 400, p=[0.5, 0.3, 0.2])
    later = np.where(random.random(400) < 0.3, 2, kinds)
    return wave(keys[:300], kinds[:300]), wave(keys[60:], later[60:], 1).sample(
        frac=1, random_state=0
    )


def check_against_the_exports(run, found, key):
    then, now = (
        pd.read_csv(io.BytesIO(content)).dropna(subset="cluster").groupby(key)["cluster"].first()
        for content in (export_table(run, "clusters"), export_assignment(run, found))
    )
    waves, k = run.waves(found), run.k
    sizes = np.array([one.value_counts().sort_index() for one in (then, now)])
    shares = sizes / sizes.sum(axis=1, keepdims=True)
    both = pd.concat([then, now], axis=1, keys=["then", "now"]).fillna(k + 1)
    flows = pd.crosstab(both["then"], both["now"]).to_numpy()
    assert waves.sizes.tolist() == sizes.tolist() and waves.moves.flows.tolist() == flows.tolist()
    group = np.abs(np.diff(np.arcsin(shares**0.5), axis=0)).argmax()
    assert f"“{run.titles[group]}” " in waves.headline
    assert " from {:.0%} to {:.0%} of the customers".format(*shares[:, group]) in waves.headline
    kept, stayed = flows[:k, :k].sum(), np.trace(flows)
    assert waves.headline_of_moves == (
        f"Of the {kept} customers in both tables, {stayed} stayed in their group and "
        f"{kept - stayed} moved; {flows[k].sum()} are new and {flows[:, k].sum()} are gone"
    )
    lost, (largest, gone, _) = flows[:k, k] / sizes[0], waves.sentences_of_moves
    assert f": {(flows[:k, :k] * (1 - np.eye(k, dtype=int))).max()} customers from" in largest
    assert gone == (
        f"The part that is gone runs from {lost.min():.0%} of “{run.titles[lost.argmin()]}” "
        f"to {lost.max():.0%} of “{run.titles[lost.argmax()]}”."
    )
    return both, np.vstack([sizes, shares]).T, flows


def test_shares_and_moves_are_those_of_the_exports_and_stand_in_the_workbook():
    first, second = two_waves()
    run = analyse(first, 3)
    found = run.assignment(second)
    both, figures, flows = check_against_the_exports(run, found, "customer_id")
    book = pd.read_excel(io.BytesIO(export_assignment(run, found, xlsx=True)), None)
    np.testing.assert_allclose(book["then and now"].iloc[:3, 1:5].astype(float), figures)
    assert book["then and now"].iloc[5:9, 1:5].to_numpy().tolist() == flows.tolist()
    moves = book["moves"].set_index("customer_id").loc[both.index]
    assert moves[["cluster then", "cluster now"]].fillna(4).values.tolist() == both.values.tolist()
    assert (moves["move"] == "new").sum() == 100 and (moves["move"] == "gone").sum() == 60
    assert "chance" not in run.waves(second).headline


@pytest.mark.slow
def test_and_so_for_a_shops_log(tables):
    run = analyse(tables / "retail-january-february.csv.gz")
    found = run.assignment(tables / "retail-march-april.csv.gz")
    check_against_the_exports(run, found, "CustomerID")


def test_a_key_is_matched_however_it_is_spelled():
    first, second = two_waves()
    run = analyse(first, 3)
    other = second.assign(customer_id=second["customer_id"].map("{:06}".format))
    other = other.rename(columns={"customer_id": "Customer ID"})
    assert run.waves(other).moves.flows.tolist() == run.waves(second).moves.flows.tolist()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda frame: frame.drop(columns="customer_id"), "the new table has no “customer_id”"),
        (lambda frame: frame.assign(customer_id=frame["customer_id"] + 10**5), "no value of"),
        (lambda frame: pd.concat([frame, frame[:40]]), "values of “customer_id” repeat"),
    ],
)
def test_without_a_usable_key_there_are_shares_and_the_reason(change, reason):
    first, second = two_waves()
    waves = analyse(first, 3).waves(change(second))
    assert waves.moves is None and reason in waves.notes[-1] and "rose from" in waves.headline


def test_one_repeated_key_is_named_and_the_others_are_followed():
    first, _ = two_waves()
    waves = analyse(first, 3).waves(pd.concat([first, first[:1]]))
    assert (waves.moves.stayed, waves.moves.new, waves.moves.gone) == (299, 0, 0)
    assert f"stand twice: “{first['customer_id'][0]}”" in waves.notes[-1]


def test_numbers_that_start_again_in_each_table_follow_nobody():
    random, numbers = np.random.default_rng(0), np.arange(1, 301)
    kinds, others = random.integers(3, size=(2, 300))
    run = analyse(wave(numbers, kinds, key="id"), 3)
    waves = run.waves(wave(numbers, others, 1, "id"))
    assert waves.moves is None and "only to number the rows" in waves.notes[-1]
    assert waves.headline.endswith("which chance alone could give")
    assert run.waves(wave(numbers, kinds, 1, "id")).moves.stayed == 300


def test_one_who_has_no_group_now_is_not_called_gone():
    first, _ = two_waves()
    second = first.copy()
    second.loc[:4, ["u", "v"]] = np.nan
    waves = analyse(first, 3).waves(second)
    assert (waves.moves.gone, waves.moves.stayed) == (0, 295) and waves.notes[-1].endswith(": 5.")


def test_shares_are_weighted_in_both_tables_or_in_neither():
    first, second = (one.assign(people=np.where(one["v"] > 30, 9, 1)) for one in two_waves())
    run = analyse(first, 3, weight="people")
    now = second["people"].groupby(run.assign(second)).sum() / second["people"].sum()
    np.testing.assert_allclose(run.waves(second).shares, [run.shares, now])
    plain = run.waves(second.drop(columns="people"))
    np.testing.assert_allclose(plain.shares[0], np.array(run.sizes) / 300)
    assert "No share here is weighted" in plain.notes[0]


def test_a_few_new_rows_can_be_more_than_chance():
    run = analyse(two_waves()[0].drop(columns="customer_id"), 3)
    said = [run.waves(wave(range(n), [2] * n)).headline for n in (1, 5)]
    assert ["chance" in text for text in said] == [True, False]
