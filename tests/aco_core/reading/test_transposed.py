"""Tables with a column for each case, and wide tables that only look like them."""

import io
import json
import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, analyse, open_run, read_table
from aco_core.cli import execute
from aco_core.results import reproduce
from aco_core.results.exports import export_table
from aco_core.results.saved_run import run_bytes
from aco_core.tables.base_table import PASTED

N = 20
GROUPS = np.arange(N) % 2
CENTRES = np.array([[6, 300, 0.4, 20], [8, 900, 1.6, 45]])
VALUES = (CENTRES[GROUPS] * np.random.default_rng(0).normal(1, 0.02, (N, 4))).round(2)
NAMES = ["pH", "solids", "iron", "nitrate"]
COUNTRIES = ["Peru", "China", "Malta", "Chad"]


def across(spelling="Sample {}", corner="parameter", rows=NAMES, values=VALUES.T, first=1):
    columns = [spelling.format(n + first) for n in range(values.shape[1])]
    return pd.DataFrame(values, pd.Index(rows, name=corner), columns)


def text(frame, **how):
    return frame.to_csv(**how).encode()


def workbook(frame):
    frame.to_excel(content := io.BytesIO(), startrow=2, startcol=1)
    return content.getvalue()


def with_units(frame):
    frame.insert(0, "unit", ["", "mg/l", "mg/l", "mg/l"])
    return frame


def said(table):
    return [note for note in table.notes if "set transpose" in note]


@pytest.mark.parametrize(
    "make",
    [
        lambda: text(across()),
        lambda: text(across("Probe_{:02}", "Messgröße"), sep=";", decimal=","),
        lambda: text(across("S{}", ""), sep="\t", index_label=False),
        lambda: text(across("{}", "Variable")),
        lambda: b"Wells in May\n\n" + text(across("Patient #{}", "")) + b"Source: our lab\n",
        lambda: text(with_units(across())),
        lambda: text(across().assign(Mean=VALUES.mean(axis=0).round(2))),
        lambda: text(pd.concat([across(), across(rows=["Total"], values=VALUES.sum(1)[None])])),
        lambda: across().reset_index().to_parquet(),
        lambda: workbook(across("Respondent {}")),
    ],
)
def test_strong_evidence_transposes(make):
    table = read_table(make())
    np.testing.assert_array_equal(table.frame[NAMES], VALUES)
    assert len(table.frame.columns) == 5 and "set transpose to no" in said(table)[0]


@pytest.mark.parametrize("order", [["sex", "q1", "q2", "town"], ["q1", "town", "q2", "sex"]])
def test_rows_of_other_types(order):
    answers = {"sex": ["f", "m"] * 10, "q1": [1, 2, 4, 5] * 5, "q2": [5, 3, 2, 2, 1] * 4}
    upright = pd.DataFrame(answers | {"town": ["Ayr", "Ely", "Rye", "Ayr"] * 5})[order]
    content = text(across("Respondent {}", "", order, upright.to_numpy().T))
    assert read_table(content).frame[order].to_dict("list") == upright.to_dict("list")


def test_a_header_row_without_a_name_becomes_a_column():
    names, *rows = text(across(rows=NAMES[:3], values=VALUES.T[:3])).splitlines()
    frame = read_table(b"\n".join([names, b",(raw)" * N, *rows])).frame
    np.testing.assert_array_equal(frame[NAMES[:3]], VALUES[:, :3])


ALIKE = np.random.default_rng(1).integers(1, 6, (4, N))
PEOPLE = [first + last for first in ("Al", "Bo", "Cy", "Di") for last in "abcde"]


@pytest.mark.parametrize(
    "source",
    [
        text(across("Respondent {}", "wine", values=ALIKE)),
        text(across(values=VALUES.T[:, :6])),
        text(across().set_axis(PEOPLE, axis=1)),
        text(across("P{}", "country", COUNTRIES)),
        across().reset_index(),
    ],
    ids=["one scale", "few columns", "no series", "a letter", "a DataFrame"],
)
def test_a_plausible_case_gets_a_note_alone(source):
    table = read_table(source)
    assert len(table.frame) == 4 and "set transpose to yes" in said(table)[0]
    assert not said(read_table(source, transpose=False))
    assert len(read_table(source, transpose=True).frame) == len(table.frame.columns) - 1


@pytest.mark.parametrize(
    "frame",
    [
        across("{}", "country", COUNTRIES, first=2000),
        across("Y{}", "", COUNTRIES, first=2000),
        across("2020-{:02}", "", COUNTRIES, VALUES.T[:, :12]),
        across("Week {}", "shop", COUNTRIES),
        across("{}", "site", COUNTRIES),
        across("{}", "sample", first=400),
        across("gene{}", "sample", [f"S{n}" for n in range(4)]),
        across("Sample {}", "", [f"Patient {n}" for n in range(4)]),
        across("Q{}", "respondent", PEOPLE[:4], ALIKE),
        across("P{}", "", PEOPLE[:4], ALIKE),
    ],
)
def test_ordinary_wide_tables_stay(frame):
    table = read_table(text(frame))
    assert table.frame.shape == (4, frame.shape[1] + 1) and not said(table)


def test_a_long_table_keeps_its_spelling_and_options_count_the_files_lines():
    rows = [f"g{n},{n}.50,1.25,2.5" for n in range(400)]
    content = "\n".join(["gene,a,b,c", *rows]).encode()
    table = read_table(content, transpose=True, skip_rows="2-3", types={"g320": "text"})
    assert table.frame.shape == (3, 399) and table.frame["g320"][0] == "320.50"
    with pytest.raises(InputError, match="True or False"):
        read_table(content, transpose="no")


@pytest.fixture(scope="module")
def run():
    return open_run(run_bytes(analyse(text(with_units(across())), k=2)))


@pytest.mark.parametrize("xlsx", [False, True])
def test_the_export_has_a_row_for_each_case(run, xlsx):
    back = read_table(export_table(run, "clusters", xlsx))
    np.testing.assert_array_equal(back.frame[NAMES], VALUES)
    assert back.frame["parameter"][1] == "Sample 2" and not said(back)
    assert (back.frame["cluster"] - 1).tolist() == run.groups.tolist() == GROUPS.tolist()


def test_new_cases_are_read_either_way_up(run):
    new = across(values=VALUES.T[:, 1:4])
    for source in (text(new), text(new.T), new.reset_index()):
        assert run.assignment(source).groups.tolist() == [1, 0, 1]
    assert run.assignment(text(new.iloc[:, :1])).groups.tolist() == [1]
    with pytest.raises(InputError, match="lacks “iron”, which"):
        run.assignment(text(new.drop("iron")))


def test_a_table_that_was_kept_upright_stays_so():
    run = analyse(text(across()), k=2, transpose=False)
    assert len(read_table(export_table(run, "clusters")).frame) == 4
    assert run.assignment(text(across())).groups.tolist() == run.groups.tolist()


@pytest.mark.parametrize(("transpose", "flag"), [(True, "--transpose"), (False, "--no-transpose")])
def test_the_command_repeats_the_choice(transpose, flag, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_bytes(text(across("Week {}" if transpose else "Sample {}")))
    run = open_run(run_bytes(analyse("t.csv", k=2, transpose=transpose)))
    words = shlex.split(reproduce.command_line(run))[1:]
    assert flag in words and execute([*words, "--json"], None) == 0
    assert json.loads(capsys.readouterr().out)["groups"] == run.groups.tolist()


def test_the_snippet_of_pasted_text():
    table = read_table(text(across("Week {}")), transpose=True, skip_rows=3)
    run, scope = analyse(replace(table, reading=table.reading._replace(format=PASTED)), 2), {}
    exec(reproduce.python_snippet(run), scope)
    np.testing.assert_array_equal(scope["run"].data.points, run.data.points)
