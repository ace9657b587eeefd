"""A weight column, and thorough effort, from the table to the words and back from a saved run."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, analyse, open_run
from aco_core.cli import execute
from aco_core.results import method, reproduce, words
from aco_core.results.cards import cards
from aco_core.results.saved_run import run_bytes
from aco_core.studies.runners import run_study
from aco_core.studies.sweep import Sweep


def survey(n=120):
    random, kind = np.random.default_rng(0), np.arange(n) * 3 // n
    return pd.DataFrame(
        {
            "age": random.normal(np.array([25, 45, 65])[kind], 3).round(1),
            "hours": random.normal(np.array([10, 40, 20])[kind], 3).round(1),
            "town": np.where(random.random(n) < 0.1 + 0.8 * (kind == 2), "Ayr", "Ely"),
            "spend": random.uniform(10, 50, n).round(2),
            "people": random.integers(0, 4, n) * (1 + 3 * (kind == 2)),
        }
    )


CHOICES = {"k": 3, "columns": ["age", "hours"], "scale": "standard", "outcome": "spend"}


def test_whole_weights_say_what_repeated_rows_say():
    frame = survey()
    weighted = analyse(frame, weight="people", **CHOICES)
    repeated = analyse(frame.loc[frame.index.repeat(frame["people"])].iloc[:, :4], **CHOICES)
    assert weighted.result.w == pytest.approx(repeated.result.w)
    assert weighted.shares == pytest.approx(repeated.shares)
    np.testing.assert_allclose(weighted.means, repeated.means)
    assert weighted.evidence == "separate" and (weighted.groups >= 0).all()
    for ours, theirs in zip(cards(weighted), cards(repeated), strict=True):
        assert ours.size == f"40 rows, {theirs.size.split(', ')[1]} by weight"
        assert [t.sentence for t in ours.traits] == [t.sentence for t in theirs.traits]
        assert ours.outcome == theirs.outcome
    assert (
        cards(weighted)[0].other_traits[0].sentence == cards(repeated)[0].other_traits[0].sentence
    )
    assert "weighted by “people”" in words.overview(weighted)


def test_the_weight_is_not_clustered_and_empty_cells_count_as_zero():
    frame = survey().astype({"people": float})
    frame.loc[frame["people"] == 0, "people"] = np.nan
    run = analyse(frame, 3, roles={"people": "weight"})
    assert "people" not in run.data.columns and "people" not in run.description.summaries
    assert run.result.w == analyse(survey(), 3, weight="people").result.w
    assert f"zero or empty in {frame['people'].isna().sum()} rows" in " ".join(run.data.notes)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"weight": "town"}, "Weights must be numbers"),
        ({}, {"weight": "nobody"}, "There is no column “nobody”"),
        ({}, {"weight": "age", "include": ["age"]}, "both the weight and clustered"),
        ({}, {"roles": {"age": "weight", "spend": "weight"}}, "Only one column"),
        ({"people": [1, -2] * 60}, {"weight": "people"}, "“people” is -2 in row 2"),
        ({"people": 0}, {"weight": "people"}, "zero or empty in every row"),
        ({"people": [1, 1] + [0] * 118}, {"weight": "people"}, "gives weight to only 2 rows"),
    ],
)
def test_wrong_weights_are_refused(change, options, message):
    with pytest.raises(InputError, match=message):
        analyse(survey().assign(**change), 2, **options)


def test_weights_and_effort_survive_saving_and_repeating(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    survey().to_csv("survey.csv", index=False)
    run = analyse("survey.csv", 7, weight="people", effort="thorough")
    opened = open_run(run_bytes(run))
    assert (opened.shares, opened.result.lines) == (run.shares, run.result.lines)
    assert "independent lines of search ended at this W" in method.method_lines(opened)[3]
    assert execute([*shlex.split(reproduce.command_line(opened))[1:], "--json"], None) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["groups"], record["lines"]) == (run.groups.tolist(), list(run.result.lines))
    np.testing.assert_array_equal(opened.assign(survey().iloc[:, :4]), run.groups)


def test_a_sweep_weighs_its_rows():
    run = analyse(survey(), 3, weight="people")
    sweep = Sweep(run.data, run.result.params, {"beta": [2]}, 1)
    list(run_study(sweep, workers=1))
    assert sweep.best_w() == run.result.w == pytest.approx(sweep.searched_w)
