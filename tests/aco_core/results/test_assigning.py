"""New rows are sorted as the first ones were."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, ShiftWarning, analyse, open_run
from aco_core.cli import execute
from aco_core.results.exports import export_assignment, export_table
from aco_core.results.saved_run import run_bytes

pytestmark = pytest.mark.filterwarnings("error::aco_core.ShiftWarning")


def parcels(seed=0, n=240):
    random, heavy = np.random.default_rng(seed), np.arange(n) % 3 == 0
    return pd.DataFrame(
        {
            "id": np.arange(n),
            "Weight g": random.normal(1200 + 2500 * heavy, 150).round(),
            "length": random.normal(30 + 25 * heavy, 3).round(1),
            "value": np.exp(random.normal(3 + heavy, 1)).round(2),
            "Carrier": np.where(heavy, "Van", random.choice(["Bike", "Post"], n)),
        }
    )


def csv(frame, **options):
    return frame.to_csv(index=False, **options).encode()


@pytest.fixture(scope="module")
def run():
    frame = parcels()
    frame.loc[5, "length"], frame.loc[6, "length"], frame.loc[7, "Weight g":] = np.nan, 9000, np.nan
    return analyse(csv(frame), 2, include=["Carrier"])


def gives_its_own_rows_again(run):
    frame = run.data.table.frame
    order = np.random.default_rng(0).permutation(len(frame))
    shuffled = csv(
        frame.iloc[order, ::-1].rename(columns=lambda name: f" {name.upper().replace('_', ' ')}")
    )
    for one in (run, open_run(run_bytes(run))):
        assert one.assign(shuffled).tolist() == run.groups[order].tolist()
        assert one.assign(export_table(run, "clusters")).tolist() == run.groups.tolist()


def test_its_own_rows_shuffled_and_after_saving(run):
    assert run.data.outliers and -1 in run.groups
    gives_its_own_rows_again(run)


@pytest.mark.slow
def test_and_so_on_public_tables(user_files, tables):
    for path in (user_files / "penguins.csv", user_files / "wine.data", tables / "mcdonalds.csv"):
        gives_its_own_rows_again(analyse(path))


def test_a_saved_run_of_version_one_drops_a_row_with_a_gap_as_it_did():
    run = open_run(Path(__file__).with_name("format-1.acorun"))
    gives_its_own_rows_again(run)
    assert "were not filled" in " ".join(run.assignment(run.data.table).notes)


def test_a_missing_column_is_refused_by_name_but_an_empty_one_is_filled(run):
    new = parcels(1).head(3)
    with pytest.raises(InputError, match="lacks “length” and “Carrier”"):
        run.assign(csv(new.drop(columns=["length", "Carrier"])))
    with pytest.raises(InputError, match="“LENGTH” and “Length” could each be “length”"):
        run.assign(new.rename(columns={"length": "LENGTH"}).assign(Length=1))
    with pytest.raises(InputError, match="“length” holds text"):
        run.assign(csv(new.assign(length="long")))
    with pytest.warns(ShiftWarning, match="no value at all in “length”"):
        assert run.assign(csv(new.assign(length=None))).tolist() == [1, 0, 0]
    assert run.assign(csv(new.head(1).assign(length=None))).tolist() == [1]


def test_unseen_values_empty_cells_and_misfits_are_stated_and_marked(run):
    new = parcels(1).head(30)
    new.loc[0, "Carrier"], new.loc[1, "Carrier"] = "=Drone", " POST"
    new.loc[2, "value"], new.loc[3, "length"], new.loc[4, "Weight g":] = np.nan, 400, np.nan
    found = run.assignment(csv(new))
    assert found.groups[:5].tolist() == [1, 0, 0, 1, -1] and not found.warnings
    assert "“=Drone” in “Carrier”" in found.notes[-2] and "(1, in “value”)" in found.notes[-3]
    exported = pd.read_csv(io.BytesIO(export_assignment(run, found)))
    assert exported["cluster note"][:4].fillna("").tolist() == [
        "unseen value: Carrier",
        "",
        "empty: value",
        "unlike any group",
    ]
    assert exported.index[exported["outlier"] == "yes"].tolist() == [3]
    assert exported["cluster name"][0] == run.titles[1] and exported["Carrier"][0] == "'=Drone"


@pytest.mark.parametrize(
    ("column", "factor"), [("Weight g", 0.001), ("length", 1 / 2.54), ("length", 10), ("value", 12)]
)
def test_other_units_get_a_warning_that_names_the_column(run, column, factor):
    new = parcels(2, 60)
    with pytest.warns(ShiftWarning) as caught:
        run.assign(new.assign(**{column: new[column] * factor}))
    assert [str(warning.message).split(" has shifted")[0] for warning in caught] == [f"“{column}”"]


def test_ordinary_rows_get_none_even_if_all_are_of_one_group(run):
    new = parcels(3, 600)
    assert run.assignment(new).unlike.mean() < 0.01
    assert set(run.assign(new[::3])) == {1} and set(run.assign(new[1::3])) == {0}


def test_what_a_few_rows_leave_open_is_read_as_in_the_first_file(workbook):
    run = analyse(b"kg;n\n1,25;1\n1,5;2\n1,75;1\n900,5;8\n950,25;9\n990,5;8", 2)
    light, heavy = run.groups[[0, 3]]
    assert run.assign(b"kg;n\n1,250;1\n1,500;2").tolist() == [light] * 2
    assert run.assign(b"kg;n\n950.5;8").tolist() == [heavy]
    assert run.assign(workbook([["a", "b"], [1, 2]], New=[["N", "KG"], [8, 950]])).tolist() == [
        heavy
    ]
    survey = analyse(b"likes,owns\n" + b"Agree,Yes\nDisagree,No\n" * 10, 2)
    assert survey.assign(b"owns,likes\nNo,Disagree").tolist() == [survey.groups[1]]


def test_the_command(run, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("r.acorun").write_bytes(run_bytes(run))
    new = parcels(1, 30)
    Path("new.csv").write_bytes(csv(new, sep=";", decimal=","))
    Path("kg.csv").write_bytes(csv(new.assign(**{"Weight g": new["Weight g"] / 1000})))
    Path("few.csv").write_bytes(csv(new.drop(columns="value")))

    def command(line):
        return execute(["assign", *line.split()], None), *capsys.readouterr()

    code, said, _ = command("r.acorun new.csv -o out.xlsx")
    assert code == 0 and f"Group 2: {run.titles[1]} (10 rows)" in said
    assert pd.read_excel("out.xlsx", engine="openpyxl")["cluster"].tolist() == [2, 1, 1] * 10
    code, said, warned = command("r.acorun kg.csv --json")
    assert code == 0 and json.loads(said)["warnings"][0] in warned and "“Weight g”" in warned
    for line, cause in {
        "r.acorun few.csv -o o.csv": "lacks “value”",
        "new.csv r.acorun": "saved run first",
        "r.acorun new.csv -o new.csv": "also the input",
    }.items():
        code, _, error = command(line)
        assert code == 2 and cause in error and not Path("o.csv").exists()


@pytest.mark.parametrize(
    ("scale", "lowest", "between"),
    [
        (["Disagree", "Agree", "Strongly agree"], "Strongly disagree", "Neutral"),
        (["Selten", "Oft", "Immer"], "Nie", "Manchmal"),
        (["18-24", "35-44", "65+"], "Under 18", "25-34"),
    ],
)
def test_an_answer_that_the_first_rows_lacked_has_its_place_on_the_scale(scale, lowest, between):
    answers = np.repeat(scale, [30, 3, 30])
    run = analyse(pd.DataFrame({"a": answers, "b": answers}), k=2)
    new = pd.DataFrame(dict.fromkeys("ab", (lowest, between, "Pass")))
    found = run.assignment(new)
    assert found.groups.tolist() == [run.groups[0], run.groups[0], -1]
    assert "place on the scale" in " ".join(found.notes) and not found.unlike.any()
    ends = {column: [scale[0], scale[2]] for column in "ab"}
    run = analyse(run.data.table, k=2, orders=ends)
    assert run.assignment(new.replace(lowest, scale[1])).groups[0] == -1
