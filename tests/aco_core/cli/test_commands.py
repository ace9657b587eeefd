import csv
import json
import os
from itertools import count

import numpy as np
import pandas as pd
import pytest

from aco_core.cli import execute
from aco_core.engine.algorithm import METHODS


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text("x;y\n1,5;2\n1,6;2\n8;9\n")

    def call(line):
        code = execute(line.split(), lambda run: b"report")
        return code, *capsys.readouterr()

    return call


def test_run_prints_json(command):
    code, out, _ = command("run iris -k 3 --json")
    assert (code, sorted(json.loads(out)["sizes"])) == (0, [38, 50, 62])
    assert json.loads(out)["w"] == pytest.approx(0.525676276)


def test_run_reports_its_guesses_and_writes_every_export(command, tmp_path):
    outputs = (
        "-o o.xlsx --centroids c.csv --pheromone p.csv --history h.csv "
        "--snippet s.py --save r.acorun --report r.html"
    )
    code, out, _ = command(f"run t.csv -k 2 {outputs}")
    assert code == 0 and "separator semicolon, decimal comma, header in row 1" in out
    assert set(os.listdir(tmp_path)) == {"t.csv", *outputs.split()[1::2]}
    assert pd.read_excel("o.xlsx", engine="openpyxl")["cluster"].nunique() == 2
    assert command("run r.acorun")[1] == out


def test_run_leads_with_how_far_to_trust_it(command):
    assert "run into each other. In 20 tries" in command("run iris")[1].splitlines()[1]
    printed = json.loads(command("run islands --json")[1])
    assert (printed["evidence"], printed["stability"]) == ("separate", [1] * 6)


def test_analyse_chooses_explains_and_exports(command, tmp_path):
    values = np.random.default_rng(0).normal(size=(60, 2)) + 9 * (np.arange(60) % 3 == 0)[:, None]
    rows = "".join(f"{row};{u};{w}\n" for row, (u, w) in enumerate(values))
    (tmp_path / "u.csv").write_text(f"id;u;w\n{rows}")
    code, out, _ = command("analyse u.csv -o o.csv --save r.acorun --report r.html")
    assert (
        code == 0
        and "The 60 rows fall into 2 clear groups. They stand apart" in out.splitlines()[1]
    )
    assert "Left out “id”: an identifier (named like a key). [otherwise: --include id]" in out
    assert pd.read_csv("o.csv", sep=";")["cluster"].tolist() == [2, 1, 1] * 20
    assert command("run r.acorun")[1] == out

    printed = json.loads(command("analyse u.csv -k 3 --role id=measurement --exclude w --json")[1])
    assert (printed["k"], printed["columns"]) == (3, ["id", "u"])
    assert printed["findings"][0]["overrule"] == {"include": ["w"]}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("analyse iris", "aco-cluster run iris"),
        ("analyse t.csv -o t.csv", "also the input"),
        ("analyse t.csv --role z=date", "no column “z”"),
        ("analyse t.csv --role x", "written like x=VALUE"),
        ("analyse t.csv --log x=perhaps", "yes or no"),
        ("analyse t.csv --missing-code x=many", "numbers or none"),
        ("analyse t.csv --outliers burn", "must be one of"),
        ("analyse t.csv --exclude x,y", "nothing to cluster"),
        ("run iris --rho 2", "rho (ρ) must be a number from 0 to 1"),
        ("run iris --beta nan", "beta (β) must be"),
        ("run iris --ants 0", "from 1 to 200"),
        ("run t2100 -k 201", "limit of 200"),
        ("run nowhere", "neither a file nor a set"),
        ("run nowhere.csv -k 2", "Cannot open"),
        ("run t.csv", "-k 3"),
        ("run t.csv -k 4", "only 3 distinct rows"),
        ("run t.csv -k 2 -o t.csv", "also the input"),
        ("run t.csv -k 2 -o no/where.csv", "folder does not exist"),
        ("run t.csv -k 2 --encoding klingon", "no encoding"),
        ("run iris --change soon", "10:alpha=1.5"),
        ("run iris --bogus", "--bogus"),
        ("compare iris --algorithms bees", "must be from"),
        ("sweep iris -o s.csv --vary k=1,2", "--vary is written like"),
        ("sweep iris -o s.csv --vary rho=0:2:3", "from 0 to 1"),
        ("sweep iris -o t.csv", "not a result file"),
        ("run nowhere -o x.xls", "end in .csv, .tsv, .txt or .xlsx"),
        ("run tiny --centroids x.ODS", "not written as .ods"),
        ("run tiny --pheromone x.parquet", ".xlsx"),
        ("run tiny --history x.csv.gz", ".xlsx"),
        ("run tiny --snippet x.ipynb", "end in .py"),
        ("run tiny --save x.csv", "end in .acorun"),
        ("run tiny --report x.pdf", "end in .html"),
        ("run tiny --slides x.ppt", "end in .pptx"),
        ("analyse t.csv -o x.sav", ".xlsx"),
        ("assign nowhere.acorun t.csv -o x.json", ".xlsx"),
        ("mark t.csv -o x.xls", ".xlsx"),
        ("compare tiny --runs 1 --workers 1 -o x.html", ".xlsx"),
        ("sweep tiny --vary beta=1 --runs 1 --workers 1 -o x.xlsx", "end in .csv or .txt"),
        ("sweep tiny --vary beta=1 --runs 1 --workers 1 -o s.csv --summary x.pdf", ".xlsx"),
    ],
)
def test_bad_input_costs_one_line_and_exit_code_2(command, tmp_path, line, cause):
    code, out, err = command(line)
    assert (code, out, err.count("\n")) == (2, "", 1) and cause in err
    assert os.listdir(tmp_path) == ["t.csv"]


@pytest.mark.parametrize("separator", [";", " ", "\t"])
def test_a_table_is_written_as_its_ending_says(command, tmp_path, separator):
    names = ["a;b", "c\td", 'e "f"', "g h" if separator == " " else "g\nh"]
    frame = pd.DataFrame({"who": names, "x": [1, 2, 8, 9], "y": [1, 2, 8, 9]})
    frame.to_csv("u.txt", sep=separator, index=False, quoting=csv.QUOTE_NONNUMERIC)
    assert command("run u.txt -k 2 -o o.tsv --centroids c.TAB --save r.acorun")[0] == 0
    assert command("assign r.acorun u.txt -o a.tsv")[0] == 0
    assert sorted(pd.read_csv("c.TAB", sep="\t")["x"]) == [1.5, 8.5]
    for name in ("o.tsv", "a.tsv"):
        assert pd.read_csv(name, sep="\t")[list(frame)].equals(frame)


def test_studies_write_their_tables_as_the_ending_says(command, tmp_path):
    for ending in ("xlsx", "tsv"):
        few = "tiny --runs 1 --workers 1"
        assert command(f"compare {few} --algorithms kmeans -o c.{ending}")[0] == 0
        assert command(f"sweep {few} --vary beta=1,2 -o s --summary s.{ending}")[0] == 0
    for name in "cs":
        pd.testing.assert_frame_equal(
            pd.read_excel(f"{name}.xlsx", engine="openpyxl").filter(regex="^(?!.*second)"),
            pd.read_csv(f"{name}.tsv", sep="\t").filter(regex="^(?!.*second)"),
            check_dtype=False,
        )
    (tmp_path / "s").rename("begun.json")
    assert "2 from before" in command(f"sweep {few} --vary beta=1,2 -o begun.json")[1]


def test_endings_that_name_no_other_format_are_free(command, tmp_path):
    flags = "--centroids c.dat --history v1.2 --snippet s.txt --save r.zip --report r.htm"
    assert command(f"run t.csv -k 2 -o plain {flags} --pheromone {os.devnull}")[0] == 0
    assert (tmp_path / "plain").read_text("utf-8-sig").startswith("x;y;cluster")


def test_a_failed_write_leaves_the_old_file(command, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "o.csv").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full_disk)
    assert command("run iris -o o.csv")[0] == 2
    assert (tmp_path / "o.csv").read_text() == "earlier"
    assert sorted(os.listdir(tmp_path)) == ["o.csv", "t.csv"]


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_when_one_output_fails_all_stay_old(command, tmp_path, monkeypatch, step):
    real, calls = getattr(os, step), count(1)

    def third_fails(*given):
        if next(calls) == 3:
            raise OSError(28, "No space left on device")
        real(*given)

    for name in ("o.csv", "h.csv"):
        (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, step, third_fails)
    code, out, err = command("run t.csv -k 2 -o o.csv --centroids c.csv --history h.csv")
    assert (code, out) == (2, "") and "Cannot write h.csv: No space" in err
    assert (tmp_path / "o.csv").read_text() == (tmp_path / "h.csv").read_text() == "earlier"
    assert sorted(os.listdir(tmp_path)) == ["h.csv", "o.csv", "t.csv"]


def test_compare_adds_your_settings_and_the_papers_rates(command):
    code, out, _ = command(
        "compare iris --algorithms kmeans,kmeans++ --beta 3 --runs 3 --workers 1 --json"
    )
    rows = [(row["algorithm"], row["runs"], row["paper_hit_rate"]) for row in json.loads(out)]
    assert (code, rows) == (
        0,
        [("K-means", 3, 0.05), ("k-means++ × 10", 3, None), ("Your settings", 3, None)],
    )


def test_datasets_lists_the_sets(command):
    assert "islands" in command("datasets")[1]


def test_flags_correct_the_reading_and_travel_with_the_command(command, tmp_path):
    (tmp_path / "r.csv").write_text(
        "who,a,a,at\nx,p,q,\nA,1,2,9:00\nB,7,7,9:30\nC,2,5,10:00\nSum,10,14,9:10\n"
    )
    flags = "--header 1-2 --skip-rows 4 --keep-rows 6 --type at=number"
    printed = json.loads(command(f"run r.csv -k 1 {flags} --json")[1])
    assert (printed["columns"], printed["n"]) == (["a p", "a q", "at"], 3)
    assert "--header 1,2 --skip-rows 4 --keep-rows 6 --type at=number" in printed["command"]
    assert "written like at=number" in command("run r.csv -k 1 --type at")[2]


def test_our_own_files_are_known_by_their_content(command, tmp_path):
    out = command("run t.csv -k 2 --save r.acorun")[1]
    (tmp_path / "r.acorun").rename("download")
    assert command("run download") == (0, out, "")
    assert command("sweep tiny --vary beta=1,2 --runs 1 --workers 1 -o s.csv")[0] == 0
    for line, cause in {
        "analyse download": "Use: aco-cluster run download",
        "assign t.csv download": "Name the saved run first",
        "compare download -k 2": "is a saved run, not a table",
        "analyse s.csv": "is a sweep's result file, not a table",
        "run s.csv -k 2": "is a sweep's result file, not a table",
        "assign download s.csv": "is a sweep's result file, not a table",
    }.items():
        code, _, error = command(line)
        assert code == 2 and cause in error, line


FLOORED = """import numpy as np
from aco_core import Variant
FLOOR = 0.05
mine = Variant("floored", after_update=lambda t: np.maximum(t, FLOOR * t.max(1, keepdims=True)))
"""
FROZEN = "twelve --alpha 1 --beta 1.5 --ants 10"


def test_a_variant_runs_from_its_file_and_its_run_says_how_to_repeat_it(command, tmp_path, capsys):
    (tmp_path / "mine.py").write_text(FLOORED)
    run = json.loads(command(f"run {FROZEN} --variant mine.py --json --snippet again.py")[1])
    same = json.loads(command(f"run {FROZEN} -a baco --floor 0.05 --json")[1])
    assert (run["algorithm"], run["labels"]) == ("floored", same["labels"])
    assert "--variant mine.py --algorithm floored" in run["command"]
    del METHODS["floored"]
    exec((tmp_path / "again.py").read_text(), {})
    assert float(capsys.readouterr().out.split()[0]) == run["w"]


def test_a_variant_is_compared_and_swept_and_a_changed_one_does_not_resume(command, tmp_path):
    (tmp_path / "mine.py").write_text(FLOORED)
    rows = json.loads(command("compare tiny --variant mine.py --runs 2 --workers 1 --json")[1])
    assert rows[-1]["algorithm"] == "floored"
    sweep = "sweep twelve --beta 1.5 --variant mine.py --vary alpha=1,2 -o s.csv --workers 1 --runs"
    assert command(f"{sweep} 2")[0] == 0 and "4 from before" in command(f"{sweep} 3")[1]
    (tmp_path / "mine.py").write_text(FLOORED.replace("0.05", "0.5"))
    assert "“floored” does not repeat" in command(f"{sweep} 4")[2]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (None, "no file mine.py"),
        ("x = 1", "defines no variant"),
        ("x = 1\ny = z", "mine.py, line 2: NameError"),
        ("def f(:", "SyntaxError"),
        (FLOORED + "other = Variant('other')", "which variant to run: floored, other"),
    ],
)
def test_a_faulty_variant_file_costs_one_line(command, tmp_path, code, cause):
    if code:
        (tmp_path / "mine.py").write_text(code)
    status, _, error = command("run tiny --variant mine.py")
    assert status == 2 and cause in error and error.count("\n") == 1


def test_trail_rules_are_swept_and_resumed_and_saved(command):
    sweep = "sweep tiny -a baco --vary deposit=best,paper --vary floor=0,0.1 -o s.csv --workers 1"
    command(f"{sweep} --runs 1")
    rows = json.loads(command(f"{sweep} --runs 2 --json")[1])
    assert [(row["deposit"], row["floor"], row["runs"]) for row in rows][::3] == [
        ("paper", 0, 2),
        ("best", 0.1, 2),
    ]
    command("run tiny -a baco --rule max-min --change 4:deposit=rank --save r.acorun")
    run = json.loads(command("run r.acorun --json")[1])
    assert (run["settings"]["deposit"], run["settings"]["floor"]) == ("best", 0.05)
    assert json.loads(command(run["command"].split(" ", 1)[1] + " --json")[1])["w"] == run["w"]


@pytest.mark.parametrize("name", ["run t.csv", "analyse t.csv", "run iris"])
def test_starting_centroids_say_how_many_groups(command, tmp_path, name):
    (tmp_path / "t.csv").write_text("x,y\n1.5,2.1\n1.6,2.4\n8.2,9.5\n5.5,4.5\n")
    init = "5,3,1,0:6,3,5,2" if "iris" in name else "0,0:1,1:2,2"
    code, out, _ = command(f"{name} --init {init} --json")
    assert (code, json.loads(out)["k"]) == (0, init.count(":") + 1)
    assert "init must be K × p = 1 ×" in command(f"{name} --init {init} -k 1")[2]


@pytest.mark.parametrize(("most", "noun"), [("_MOST_ROWS", "rows"), ("_MOST_COLUMNS", "columns")])
def test_a_workbook_is_never_cut_short(command, monkeypatch, tmp_path, most, noun):
    monkeypatch.setattr(f"aco_core.results.writing.as_xlsx.{most}", 3)
    code, _, error = command("run t.csv -k 2 -o o.xlsx --save r.acorun")
    assert code and f"holds 3 {noun}" in error and os.listdir(tmp_path) == ["t.csv"]
