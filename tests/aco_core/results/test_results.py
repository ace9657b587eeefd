import io
import json
import shlex
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from aco_core import Colony, InputError, Params, cluster, load_dataset, open_run, read_table
from aco_core.cli import execute
from aco_core.datasets.catalogue import prepared_again
from aco_core.results import method, reproduce, words
from aco_core.results.cards import cards
from aco_core.results.exports import TABLES, export_table
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes

MESSY = (
    "ID;=note;Größe;it's, b\n001;=1+1;1,5;100\n002;<img src=x>;1,7;110\n003;**a**;oops;120\n"
    "004;@x;9,5;900\n005;;9,7;910\n006;plain;5;500\n"
).encode("cp1252")


def run_of(data, k, changes=(), steps=None, **settings):
    colony = Colony(data.points, Params(k, **settings), seed=7, changes=changes)
    return Run(data, colony.run(steps), colony.snapshot().pheromone, np.arange(k)[::-1])


@pytest.fixture
def run():
    data = read_table(MESSY, name="my file.csv", encoding="cp1252").to_dataset(scale="standard")
    found = run_of(data, 3, [(4, "alpha", 2.0)], algorithm="baco", align=False, ants=4)
    found.given_names[int(found.result.labels[0])] = "=small"
    return found


def test_words_use_the_files_own_units(run):
    small = run.result.labels[0]
    assert run.means[small].tolist() == pytest.approx([1.6, 105])
    assert "Much lower Größe (average 1.6 against 5.48 overall)." in cards(run)[small].as_text()
    assert words.overview(run).startswith("With 5 rows in 3 groups, there are too few")
    assert "Left out for missing values: 1 of " in words.overview(run)


@pytest.mark.parametrize("k", [1, 3])
def test_an_undefined_score_says_so(k):
    found = run_of(read_table(b"x\n1\n2\n4").to_dataset(), k)
    assert found.scores["silhouette"] is None
    assert ("nothing to tell apart" if k == 1 else "undefined") in words.overview(found)


def test_against_known_labels():
    found = run_of(load_dataset("iris"), 3)
    assert found.scores["adjusted_rand"] == pytest.approx(0.7302, abs=1e-4)
    assert found.scores["silhouette"] == pytest.approx(0.5528, abs=1e-4)
    assert sorted(method.cross_table(found)["virginica"]) == [0, 14, 36]
    assert "the best known (gap 0%). Centroid index 0" in method.verdict(found.data, found.result)


def test_a_run_far_from_the_best_is_not_praised_for_its_centroids():
    data = load_dataset("twelve")
    frozen = cluster(data.points, 12, "baco", alpha=1, beta=1.5, ants=10)
    assert method.verdict(data, frozen).endswith("125% above the best known.")
    assert method.verdict(data, frozen, for_learners=True).endswith("W last fell in iteration 8.")


def test_no_cluster_is_called_misplaced_when_k_is_not_the_number_of_classes():
    found = run_of(load_dataset("iris"), 5)
    assert "Centroid index" not in method.verdict(found.data, found.result)


def test_csv_keeps_every_row_and_runs_no_formula(run):
    content = export_table(run, "clusters")
    lines = content.decode("utf-8-sig").split("\r\n")
    small = run.result.labels[0] + 1
    assert content.startswith(b"\xef\xbb\xbf") and len(lines) == 8
    assert lines[0] == "ID;'=note;Größe;it's, b;cluster;cluster name"
    assert lines[1] == f"001;'=1+1;1,5;100;{small};'=small"
    assert lines[3] == "003;**a**;oops;120;;"


def test_xlsx_keeps_text_as_text(run):
    sheet = openpyxl.load_workbook(io.BytesIO(export_table(run, "clusters", xlsx=True))).active
    assert [cell.value for cell in sheet[2]] == [
        "001",
        "=1+1",
        1.5,
        100,
        run.result.labels[0] + 1,
        "=small",
    ]
    assert [cell.value for cell in sheet[4]] == ["003", "**a**", "oops", 120, None, None]
    assert all(cell.data_type != "f" for row in sheet for cell in row)


def test_a_column_named_cluster_is_not_overwritten():
    found = run_of(read_table(b"x,cluster\n1,a\n2,b\n").to_dataset(), 1)
    lines = export_table(found, "clusters").decode("utf-8-sig").splitlines()
    assert lines == ["x,cluster,cluster (new)", "1,a,1", "2,b,1"]


def test_the_other_tables(run):
    frames = {
        what: pd.read_csv(io.BytesIO(export_table(run, what)), sep=";", decimal=",")
        for what in TABLES
    }
    np.testing.assert_allclose(frames["centroids"].iloc[:, 3:], run.means)
    np.testing.assert_allclose(frames["pheromone"].iloc[:, 1:], run.pheromone)
    assert frames["pheromone"]["row"].tolist() == [1, 2, 4, 5, 6]
    np.testing.assert_allclose(frames["history"].iloc[:, 1:], run.result.history)


@pytest.mark.parametrize("kind", ["file", "set", "scaled set", "stopped"])
def test_snippet_and_command_repeat_the_run(kind, run, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my file.csv").write_bytes(MESSY)
    glass = load_dataset("glass")
    if kind != "file":
        data = (
            prepared_again(glass, glass.columns[1:], "minmax", "drop", None)
            if "scaled" in kind
            else glass
        )
        run = run_of(
            data, 5, [(2, "beta", 1.5)], 6 if kind == "stopped" else None, algorithm="baco", rho=0.3
        )
    scope = {}
    exec(reproduce.python_snippet(run), scope)
    np.testing.assert_array_equal(scope["result"].history, run.result.history)
    capsys.readouterr()
    assert execute([*shlex.split(reproduce.command_line(run))[1:], "--json"], None) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["w"], printed["labels"]) == (run.result.w, run.result.labels.tolist())


def test_a_saved_run_opens_whole_without_the_engine(run, monkeypatch):
    monkeypatch.setattr(Colony, "advance", None)
    opened = open_run(run_bytes(run))
    assert (opened.names, opened.scores) == (run.names, run.scores)
    assert opened.colours.tolist() == run.colours.tolist()
    assert reproduce.command_line(opened) == reproduce.command_line(run)
    for what in TABLES:
        assert export_table(opened, what) == export_table(run, what)


def test_format_1_still_opens():
    opened = open_run(Path(__file__).with_name("format-1.acorun"))
    assert (opened.data.rows.tolist(), opened.data.preparation.scale) == (
        [0, 1, 3, 4, 5],
        "standard",
    )
    assert (opened.result.seed, opened.result.changes) == (7, ((4, "alpha", 2.0),))
    assert opened.names[opened.result.labels[0]] == "=small"
    assert opened.result.w == 0.000778033915929657
    assert b"003;**a**;oops;120;;" in export_table(opened, "clusters")
    assert opened.assign(MESSY).tolist() == opened.groups.tolist()
    assert reproduce.command_line(opened).startswith("aco-cluster run ")


def rewritten(content, name, change):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(changed, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return changed.getvalue()


def npy(array):
    content = io.BytesIO()
    np.save(content, array, allow_pickle=True)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("run.json", lambda text: text.replace(b'"version": 4', b'"version": 5'), "newer"),
        ("run.json", lambda text: text.replace(b'"rho": 0.5', b'"rho": 2'), "rho .* from 0 to 1"),
        ("run.json", lambda text: b"[]", "damaged"),
        ("labels.npy", lambda _: npy(np.array([{}] * 5)), "damaged"),
        ("labels.npy", lambda _: npy(np.array([0, 1, 2, 9, 0])), "do not fit K"),
        ("labels.npy", lambda _: npy(np.array([0, 1, 2])), "does not fit"),
        ("run.json", lambda text: text.replace(b'"width": 4', b'"width": 3'), "do not fit"),
        ("run.json", lambda text: text.replace(b'"ID": 0', b'"ID": 9'), "does not fit"),
        ("cells.parquet", lambda content: content[:50], "damaged"),
        ("table.parquet", lambda content: content[:50], "damaged"),
    ],
)
def test_bad_saved_runs(run, name, change, cause):
    with pytest.raises(InputError, match=cause):
        open_run(rewritten(run_bytes(run), name, change))
