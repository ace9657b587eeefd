"""Words, exports, the saved run and the way to repeat it, after an automatic preparation."""

import io
import json
import shlex
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from aco_core import Colony, InputError, analyse, open_run, read_table
from aco_core.cli import execute
from aco_core.preparation.column_roles import RoleGuesser
from aco_core.results import reproduce, words
from aco_core.results.cards import cards
from aco_core.results.exports import TABLES, centroid_table, export_table
from aco_core.results.saved_run import run_bytes
from aco_core.studies.scores import inertias

CHOICES = {
    "roles": {"a=b, c": "measurement"},
    "include": ["town"],
    "orders": {"size": ["wee, tiny", "big"]},
    "log": {"spend": True},
    "missing_codes": {"age": [-5], "spend": []},
}


def sentences(run):
    return [" ".join(card.as_text()) for card in cards(run)]


def shop():
    random, rich = np.random.default_rng(0), np.arange(100) < 40
    frame = pd.DataFrame(
        {
            "id": np.arange(100),
            "spend": np.exp(random.normal(2 + 4 * rich, 0.3)).round(2),
            "age": random.normal(25 + 30 * rich, 2).round(),
            "a=b, c": rich * 1,
            "size": np.where(rich, "big", "wee, tiny"),
            "town": np.where(rich, "Ayr", random.choice(["Ely", "Rye"], 100)),
            "plan": np.where(rich, "gold", "free"),
        }
    )
    frame.loc[[3, 50], "age"] = -5, 4000
    frame.loc[7, "spend":] = np.nan
    return frame.to_csv(index=False).encode()


def small_beside_large():
    centres = np.repeat([(0, 0), (9, 0), (0, 9), (-5, -5)], [1200, 1200, 1200, 14], axis=0)
    noise = np.random.default_rng(0).normal(size=centres.shape) * np.where(centres < 0, 0.3, 1)
    return pd.DataFrame(centres + noise, columns=["u", "w"]).round(3).to_csv(index=False).encode()


@pytest.fixture(scope="module")
def run():
    return analyse(shop(), 2, name="shop.csv", **CHOICES)


def test_groups_are_told_in_the_tables_own_units_and_words(run):
    assert run.sizes == [59, 40]  # the outlier joins the older group
    assert "Gold plan (98% against".lower() in sentences(run)[1].lower()
    text = " ".join(sentences(analyse(shop(), 2, columns=["spend", "size", "town"], **{
        name: CHOICES[name] for name in ("orders", "log")
    })))  # fmt: skip
    assert f"(average {run.data.table.frame['spend'][:40].mean():.0f} against" in text
    assert "Size: “big” (100% against" in text and "Ayr town (100% against 39% overall)" in text


def test_an_outlier_is_exported_with_its_nearest_group_and_a_mark(run):
    table = pd.read_csv(io.BytesIO(export_table(run, "clusters")))
    assert table.index[table["outlier"].notna()].tolist() == [50]
    assert table.index[table["cluster"].isna()].tolist() == [7]
    assert table["cluster"][50] == run.groups[50] + 1
    assert "town: Ayr" in centroid_table(run)


@pytest.mark.parametrize("kind", ["file", "pasted", "started", "stopped"])
@pytest.mark.slow
def test_snippet_and_command_repeat_the_run(kind, run, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    content = small_beside_large() if kind == "started" else shop()
    (tmp_path / "shop.csv").write_bytes(content)
    if kind == "pasted":
        rows = read_table(content).frame.iloc[:, [1, 2, 3]].to_csv(index=False, header=False)
        run = analyse(replace(read_table(rows.encode(), name="pasted"), overrides=None))
        (tmp_path / "pasted-clusters.csv").write_bytes(export_table(run, "clusters"))
    elif kind == "started":
        run = open_run(run_bytes(analyse("shop.csv", scale="none")))
        assert run.result.init is not None
    elif kind == "stopped":
        run = analyse("shop.csv", 4, 5, algorithm="baco", steps=6, changes=[(2, "beta", 1.5)])
    scope = {}
    exec(reproduce.python_snippet(run), scope)
    assert scope["run"].data.fingerprint == run.data.fingerprint
    np.testing.assert_array_equal(scope["result"].history, run.result.history)
    capsys.readouterr()
    assert execute([*shlex.split(reproduce.command_line(run))[1:], "--json"], None) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["w"], printed["groups"]) == (run.result.w, run.groups.tolist())


def test_a_saved_run_opens_whole_without_the_rules_or_the_engine(run, monkeypatch):
    monkeypatch.setattr(Colony, "advance", None)
    monkeypatch.setattr(RoleGuesser, "role_of", None)
    opened = open_run(run_bytes(run))
    for part in ("fingerprint", "findings", "roles", "choices", "k_choice", "preparation", "k"):
        assert getattr(opened.data, part) == getattr(run.data, part)
    assert words.overview(opened) == words.overview(run)
    assert opened.assign(shop()).tolist() == run.groups.tolist()
    for what in TABLES:
        assert export_table(opened, what) == export_table(run, what)


def test_format_2_still_opens():
    opened = open_run(Path(__file__).with_name("format-2.acorun"))
    assert opened.data.choices.given() == CHOICES
    assert (opened.sizes, opened.data.outliers.rows.tolist()) == ([59, 40], [50])
    assert inertias(opened.data.points, opened.result.labels)[0] == pytest.approx(opened.result.w)
    assert opened.assign(shop()).tolist() == opened.groups.tolist()


@pytest.mark.parametrize(
    "damage",
    [
        lambda record: record.update(candidates=[]),
        lambda record: record.update(encodings=[]),
        lambda record: record.update(outliers=[]),
        lambda record: record.update(donors=10**9),
        lambda record: record["choices"].update({"print(1)": 1}),
        lambda record: record["encodings"][0].update(column="gone"),
        lambda record: record["encodings"][0].update(spread="wide"),
        lambda record: record["findings"][0].update(kind="novel"),
    ],
)
def test_a_damaged_preparation_is_refused(run, damage):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(run_bytes(run))) as old, zipfile.ZipFile(changed, "w") as new:
        manifest = json.loads(old.read("run.json"))
        damage(manifest["analysis"])
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "run.json" else old.read(name))
    with pytest.raises(InputError):
        open_run(changed.getvalue())


def test_new_rows_are_read_as_the_first_ones_were():
    rows = "".join(
        f"{n},{size} kg,{hour}:{n}0\n" for n in range(5) for size, hour in ((1, 1), (5, 9))
    )
    run = analyse(
        f"n,pack,t\n{rows}".encode(),
        2,
        types={"pack": "text", "t": "number"},
        columns=["pack", "t"],
    )
    assert run.assign(b"n,pack,t\n1,5 kg,9:15\n2,5 kg,9:30").tolist() == [run.groups[1]] * 2


def test_a_year_is_not_grouped_whatever_its_column_is_called():
    rows = "".join(f"{year + n},{n % 3}.5\n" for year in (1950, 2006) for n in range(5))
    run = analyse(f"opened,x\n{rows}".encode(), 2, columns=["opened"])
    assert "(average 2008 against 1980 overall)" in " ".join(sentences(run))
