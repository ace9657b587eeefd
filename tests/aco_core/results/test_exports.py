"""An export is the user's file plus our columns, and reads back to the same points."""

import csv
import datetime
import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from aco_core import Colony, Params, analyse, open_run, read_table
from aco_core.results.exports import export_table, text_ending
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes


def run_of(source, **options):
    data = read_table(source, **options).to_dataset()
    colony = Colony(data.points, Params(1, algorithm="kmeans"))
    return Run.of(data, colony.run(), colony.snapshot().pheromone)


def exported(source, xlsx=False, **options):
    """Also checks that it reads back, and is the same after saving and opening."""
    run = run_of(source, **options)
    content = export_table(run, "clusters", xlsx)
    again = export_table(open_run(run_bytes(run)), "clusters", xlsx)
    np.testing.assert_array_equal(
        read_table(content).to_dataset(run.data.columns).points, run.data.points
    )
    if not xlsx:
        assert again == content
        return content.decode("utf-8-sig")
    assert cells_of(again) == cells_of(content)
    return cells_of(content)


def cells_of(workbook):
    sheet = openpyxl.load_workbook(io.BytesIO(workbook)).worksheets[0]
    assert all(cell.data_type != "f" for row in sheet for cell in row)
    return [[(cell.value, cell.number_format) for cell in row] for row in sheet]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "cells",
    [
        ["+4915112345678", "+49 151 1234 5679", "+1 (202) 555 0100"],
        ["10E2", "1e3", "2.50E-03"],
        ["2.10", "2.1", "007"],
        ["-4%", "+3%", "-0.50 %"],
        ["-$5", "$(3.00)", " $-   "],
        ["NA", "-", "-inf"],
        ["123456789012345678901", "1.", "0.1000000000000000055"],
        [" padded ", 'two\r\nlines, "quoted"', "'tis"],
    ],
)
def test_text_comes_back_as_it_was_typed(cells, separator):
    rows = [["v", "x"], *zip(cells, ["1", "2", "4"], strict=True)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    lines = io.StringIO(exported(text.getvalue().encode()), newline="")
    assert [row[:-1] for row in csv.reader(lines, delimiter=separator)] == list(map(list, rows))


@pytest.mark.parametrize(
    "formula", ["=1+1", "@SUM(A1)", "+A1", "-2+3", "-2*cmd|x!A0", " =1", "-1(2)+3", "+1-2"]
)
def test_only_what_a_spreadsheet_would_run_is_defused(formula):
    content = f"{formula.strip()},x\n{formula},1\nb,2\nc,4\nd,5".encode()
    text = exported(content, header=1)
    assert text.splitlines()[:2] == [f"'{formula.strip()},x,cluster", f"'{formula},1,1"]
    assert read_table(text.encode()).frame[formula.strip()][0] == formula.strip()
    assert exported(content, xlsx=True, header=1)[1][0][0] == formula


@pytest.mark.parametrize(
    ("given", "back"),
    [
        (
            "Sales / who;a;a / ;in;out / A;1,5;2 / B;;3 / C;2,50;4 /  / Total;4;9 / Source: us",
            "Sales / who;a;a;cluster / ;in;out; / A;1,5;2;1 / B;;3; / C;2,50;4;1 /  / Total;4;9; / "
            "Source: us",
        ),
        ("# made up / 1,2 / 3,5", "# made up / column 1,column 2,cluster / 1,2,1 / 3,5,1"),
        (
            "a,b,,, / 1,2,,, / a,b,,, / 3,5,,, / 4,4,,,",
            "a,b,cluster / 1,2,1 / a,b,cluster / 3,5,1 / 4,4,1",
        ),
        ("a,b,empty / 1,2, / 3,5,", "a,b,empty,cluster / 1,2,,1 / 3,5,,1"),
        ('a b / "New York" 1 2 / Ohio NA 4', '"" a b cluster / "New York" 1 2 1 / Ohio NA 4 ""'),
        ("# x y / 1.50 2 / 3 4", "x y cluster / 1.50 2 1 / 3 4 1"),
        ("sep=; / a;b / 1;2 / 3;5", '"sep=;" / a;b;cluster / 1;2;1 / 3;5;1'),
        ("x / 1,5 /  / 2,5", "x;cluster / 1,5;1 / ; / 2,5;1"),
        ("x,Cluster / 1,a / 2,b", "x,Cluster,cluster (new) / 1,a,1 / 2,b,1"),
    ],
)
def test_every_line_of_the_file_comes_back(given, back):
    assert exported(given.replace(" / ", "\n").encode()).splitlines() == back.split(" / ")


def test_a_long_file_keeps_its_spelling_too():
    lines = ["a,b", *(f"{n % 7}.10,{n % 5}" for n in range(1000))]
    assert [line[:-2] for line in exported("\n".join(lines).encode()).splitlines()[1:]] == lines[1:]


@pytest.mark.parametrize(
    ("cells", "written"),
    [
        ("19,90|5|1.250,50|2e3", [(19.9, "0.00"), 5, (1250.5, "#,##0.00"), 2000]),
        ("007|12|+5|NA", ["007", 12, "+5", "NA"]),
        ("1.10|1.1|2.50", ["1.10", "1.1", (2.5, "0.00")]),
        ("1.200 €|2,5|40 €", [(1200, '#,##0" €"'), 2.5, "40 €"]),
    ],
)
def test_text_as_a_workbook_has_numbers_that_look_the_same(cells, written):
    text = "\n".join(["who;v", *(f"a;{cell}" for cell in cells.split("|"))])
    expected = [cell if isinstance(cell, tuple) else (cell, "General") for cell in written]
    assert [row[1] for row in exported(text.encode(), xlsx=True)[1:]] == expected


def test_json_and_a_dataframe_keep_their_types():
    records = [
        {"n": 0.1 + 0.2, "code": "12", "ok": True},
        {"n": 2**60 + 1, "code": "7", "ok": False},
    ]
    values = [[cell for cell, _ in row[:3]] for row in exported(json.dumps(records).encode(), True)]
    assert values[1:] == [[0.1 + 0.2, "12", True], [str(2**60 + 1), "7", False]]
    frame = pd.DataFrame(
        {"day": pd.to_datetime(["2024-03-01"] * 2), "t": pd.to_timedelta(["9h", "8h"])}
    )
    assert exported(frame, xlsx=True)[1][0] == (datetime.datetime(2024, 3, 1), "yyyy-mm-dd")
    assert exported(frame).splitlines()[1] == "2024-03-01,0 days 9:00:00,1"


def test_a_declared_missing_code_comes_back_and_stays_missing(tmp_path):
    frame, path = pd.DataFrame({"pay": [1.5, 99, 3]}), tmp_path / "s.sav"
    about = {"missing_ranges": {"pay": [99]}, "variable_value_labels": {"pay": {99: "Refused"}}}
    pyreadstat.write_sav(frame, path, **about)
    assert exported(path).splitlines()[2] == "missing (99: Refused),"


@pytest.mark.parametrize(
    ("name", "separator", "ending"),
    [
        ("a.csv", ";", ".csv"),
        ("a.csv", "\t", ".csv"),
        ("a.gz", "\t", ".tsv"),
        ("a.data", " ", ".txt"),
    ],
)
def test_the_ending_fits_the_separator(name, separator, ending):
    assert text_ending(read_table(f"a{separator}b\n1{separator}2".encode(), name=name)) == ending


DAY = datetime.datetime(2024, 3, 1)
FORMATTED = [
    [(0.125, "0.0%"), (1200.5, '"$"#,##0.00'), (DAY, "d mmm yy"), (42, "00000"), "007", True],
    [(0.5, "0%"), (-3, "0.00;[Red]0.00"), (DAY, "mm-dd-yy"), (7, "00000"), ("12", "@"), False],
    [1 / 3, 5, (datetime.time(9, 5), "h:mm"), 8, "1,5", True],
]


def test_a_workbook_keeps_its_types_formats_and_merged_cells(workbook):
    rows = [["Title"], [], ["", "g", "", "h"], ["", *"ababcd"], *(["", *row] for row in FORMATTED)]
    content = workbook(rows, merged=["B3:C3", "D3:E3"])
    assert [row[:7] for row in exported(content, xlsx=True)] == cells_of(content)
    sheet = openpyxl.load_workbook(
        io.BytesIO(export_table(run_of(content), "clusters", True))
    ).active
    assert sorted(map(str, sheet.merged_cells)) == ["B3:C3", "D3:E3"]
    assert ";0,125;1200,5;2024-03-01;00042;007;True;1" in exported(content)


def test_durations_in_a_workbook_stay_durations(workbook):
    content = workbook([["t"], *([(datetime.timedelta(hours=h), "[h]:mm")] for h in (9, 26))])
    assert [row[:1] for row in exported(content, xlsx=True)] == cells_of(content)
    assert exported(content).splitlines()[2] == "26:00:00,1"


def test_an_error_in_a_workbook_comes_back():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["a", "b"], [1, 2], ["#DIV/0!", 3], [4, 5]):
        book.active.append(row)
    book.save(content)
    assert exported(content.getvalue()).splitlines()[2] == "#DIV/0!,3,"


def test_old_excel_keeps_its_formats():
    import xlwt

    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s")
    for row, (value, spelling) in enumerate([("x", "General"), (0.25, "0.0%"), (2, "#,##0.00")]):
        sheet.write(row, 0, value, xlwt.easyxf(num_format_str=spelling))
    book.save(content)
    assert [row[0] for row in exported(content, xlsx=True)[1:]] == [(0.25, "0.0%"), (2, "#,##0.00")]


def test_opendocument_keeps_its_formats():
    from odf import number, opendocument, style, table

    book, sheet, content = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="s"),
        io.BytesIO(),
    )
    share, day = number.PercentageStyle(name="share"), number.DateStyle(name="day")
    for part in (number.Number(decimalplaces=1, minintegerdigits=1), number.Text(text="%")):
        share.addElement(part)
    for part in (number.Day(style="long"), number.Text(text="."), number.Month(textual="true")):
        day.addElement(part)
    for node in (share, day):
        name = node.getAttribute("name")
        book.automaticstyles.addElement(node)
        book.automaticstyles.addElement(
            style.Style(name=f"{name}s", family="table-cell", datastylename=name)
        )
    for value in (0.25, 0.5):
        row = table.TableRow()
        row.addElement(table.TableCell(valuetype="percentage", value=value, stylename="shares"))
        row.addElement(table.TableCell(valuetype="date", datevalue="2024-03-01", stylename="days"))
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(content)
    assert exported(content, xlsx=True)[1][:2] == [(0.25, "0.0%"), (DAY, "dd.mmm")]


def test_format_3_still_opens():
    opened = open_run(Path(__file__).with_name("format-3.acorun"))
    assert (opened.groups.tolist(), opened.data.table.overrides) == (
        [0, 0, 1, 1, 0],
        {"skip_rows": "9"},
    )
    rows = cells_of(export_table(opened, "clusters", xlsx=True))
    assert [rows[0][0][0], rows[-1][0][0], rows[4][2]] == ["Shops in May", "Total", (0.125, "0.0%")]


def test_a_workbook_is_written_without_a_temporary_file(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "no such folder"))
    run = analyse(b"x,y\n1,2\n2,3\n8,9\n9,9", k=2)
    assert read_table(export_table(run, "clusters", xlsx=True)).frame["x"].tolist() == [1, 2, 8, 9]
