"""Labels, units and names: suggested, given, saved and repeated."""

import calendar
import re
import shlex

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, analyse, open_run
from aco_core.cli import execute
from aco_core.results import reproduce, words
from aco_core.results.cards import cards
from aco_core.results.describing.labels import short_labels
from aco_core.results.describing.series import find_series
from aco_core.results.headline import headline
from aco_core.results.saved_run import run_bytes


def table(key="ref"):
    random, kind = np.random.default_rng(0), np.repeat([0, 1, 2], [50, 30, 20])
    values = random.normal(np.array([[20, 20], [60, 20], [40, 70]])[kind], 2).round(1)
    return pd.DataFrame(values, columns=["a=b", "tot_amt"]).assign(
        **{key: [f"k{n}z" for n in range(100)]}
    )


@pytest.mark.parametrize(
    ("titles", "labels"),
    [
        (["How satisfied are you with the delivery?"], ["satisfied with the delivery"]),
        (["CASH_ADVANCE", "GDP", "Annual Income (k$)"], ["cash advance", "GDP", "annual income"]),
        (
            [f"Which of these films have you seen? {film}" for film in ("Alien", "Up")],
            ["Alien", "Up"],
        ),
        (
            [
                f"Is it rude to wake a passenger up if you are trying to {to}?"
                for to in ("eat", "leave")
            ],
            ["rude to wake passenger up (eat)", "rude to wake passenger up (leave)"],
        ),
        (["size_cm", "size_mm"], ["size (cm)", "size (mm)"]),
    ],
)
def test_suggested_labels_are_short_and_tell_columns_apart(titles, labels):
    assert [
        label.text for label in short_labels(dict(zip(titles, titles, strict=True))).values()
    ] == labels


@pytest.mark.parametrize(
    ("statement", "turn"),
    [
        ("I would recommend this bank to my friends only if it lowered all of its fees", "only if"),
        ("I trust advice from the staff of my local branch less than that of friends", "less than"),
        ("When I plan a long holiday with my whole family I do not compare the prices", "not"),
    ],
)
def test_a_cut_shows_and_keeps_the_word_that_turns_the_meaning(statement, turn):
    label = short_labels({"q": statement})["q"].text
    assert "…" in label and f" {turn} " in label and len(label) < len(statement)


@pytest.mark.parametrize(
    ("columns", "steps"),
    [
        (["2021", "2019", "2020", "2018", "gdp"], ["2018", "2019", "2020", "2021"]),
        (["nm400", "nm1000", "nm420", "nm440"], ["400", "420", "440", "1000"]),
        (["item1", "item2", "item3", "item4"], None),
    ],
)
def test_a_series_is_put_in_order_and_numbered_items_are_none(columns, steps):
    series = find_series(columns)
    assert (series and series.steps) == steps


@pytest.mark.parametrize(
    ("key", "name", "noun"),
    [
        ("CustomerID", "t.csv", "customer"),
        ("ref", "our_stores.csv", "store"),
        ("ref", "t.csv", "row"),
    ],
)
def test_rows_are_counted_as_what_the_table_says_they_are(key, name, noun):
    assert f"% of the {noun}s " in headline(analyse(table(key), 3, name=name))


def test_what_is_given_shows_everywhere_is_saved_and_can_be_taken_back():
    given = {"column_labels": {"tot_amt": "revenue"}, "units": {"tot_amt": "€"}}
    run = open_run(run_bytes(analyse(table(), 3, group_names={0: "Core"}, **given)))
    mean = table()["tot_amt"][80:].mean()
    assert run.titles[::2] == ["Core", "High revenue"]
    assert f"its average revenue is €{mean:.3g}," in headline(run)
    assert "revenue is at least €" in cards(run)[2].rule.text
    plain = run.labelled({"tot_amt": ""}, {"tot_amt": ""}, [""])
    assert (plain.titles, headline(plain)) == (
        (first := analyse(table(), 3)).titles,
        headline(first),
    )


def test_fractions_are_shown_as_percentages_only_by_their_own_unit():
    frame = table().assign(tot_amt=lambda frame: frame["tot_amt"] / 100)
    run = analyse(frame, 3, units={"tot_amt": "%"})
    assert "“fraction”" in words.doubtful_units(run)[0]
    run = run.labelled(units={"tot_amt": "fraction"})
    assert f" is {100 * frame['tot_amt'][80:].mean():.3g}%," in headline(run)
    assert re.search(r"is at least \d\d%", cards(run)[2].rule.text)
    assert not words.doubtful_units(run)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"column_labels": {"tot": "x"}}, "no column “tot”"),
        ({"units": {"tot_amt": "x" * 13}}, "more than 12 characters"),
        ({"units": ["£"]}, "by its column"),
        ({"group_names": {3: "x"}}, "no group 3"),
    ],
)
def test_a_wrong_label_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        analyse(table(), 3, **given)


def test_flags_refine_and_name_and_both_ways_to_repeat_it_do_too(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    table().to_csv("t.csv", index=False)
    flags = "--refine merge=1,2 --refine split=2 --group-name '1=A = B' --column-label a=b=age"
    assert (
        execute(shlex.split(f"analyse t.csv -k 3 {flags} --unit tot_amt=£ --save r.acorun"), None)
        == 0
    )
    said, run, scope = capsys.readouterr().out, open_run("r.acorun"), {}
    assert (run.sizes[0], run.titles[0], run.column_labels) == (80, "A = B", {"a=b": "age"})
    assert "By hand, group 2 (20 rows) was split" in said
    assert execute(shlex.split(reproduce.command_line(run))[1:], None) == 0
    assert capsys.readouterr().out == said
    exec(reproduce.python_snippet(run), scope)
    assert (scope["run"].groups.tolist(), scope["run"].titles) == (run.groups.tolist(), run.titles)
    for flag, cause in (("--refine split=4", "from 1 to 3"), ("--refine join", "merge=1,2")):
        assert execute(shlex.split(f"run r.acorun {flag}"), None) == 2
        assert cause in capsys.readouterr().err


def test_levels_of_a_series_are_named_as_such_and_one_wild_cell_does_not_bend_a_curve():
    levels = np.repeat([10.0, 70, 100], [90, 30, 20])[:, None]
    frame = pd.DataFrame(levels + np.random.default_rng(0).normal(size=(140, 6)))
    frame = frame.set_axis(list(map(str, range(2015, 2021))), axis=1)
    assert analyse(frame, 3).titles == ["Low throughout", "High throughout", "Very high throughout"]
    frame.loc[139, "2017"] = 9000
    assert {*analyse(frame, 3).profile().index.get_level_values("statistic")} == {"median"}


@pytest.mark.parametrize(
    ("columns", "peak"),
    [
        (calendar.month_abbr[1:], "Peak in Jul"),
        ([f"nm{1870 + 10 * n}" for n in range(12)], "Peak at 1930 nm"),
    ],
)
def test_curves_are_named_by_their_shape_and_share_a_unit(columns, peak):
    at = np.arange(12)
    curves = np.array([50 - 30 * np.cos(at * np.pi / 6), 20 + 5.5 * at, 80 - 5.5 * at])
    values = np.repeat(curves, [60, 40, 20], axis=0) + np.random.default_rng(0).normal(
        size=(120, 12)
    )
    run = analyse(pd.DataFrame(values, columns=columns), 3, units={columns[3]: "kWh"})
    assert run.titles == [peak, "Rising", "Falling"]
    assert run.profile().index.get_level_values("column").tolist() == columns
    assert {one.label.unit for one in run.description.summaries.values()} == {"kWh"}


def test_like_questions_give_one_name():
    random, is_strict = np.random.default_rng(0), np.arange(200) < 80
    says_yes = random.random((200, 5)) < np.where(is_strict, 0.9, 0.1)[:, None]
    asked = [f"Is it rude to {do} on a train?" for do in ("eat", "sing", "snore", "phone", "smoke")]
    run = analyse(pd.DataFrame(np.where(says_yes, "Yes", "No"), columns=asked), 2)
    assert run.titles == ["Find fewer things rude", "Find more things rude"]
