import csv
from urllib.parse import quote

import pandas as pd
import pytest
from xlsxwriter import Workbook

from aco_core.cli import execute

SITE = "http://192.0.2.7:8501/homework"
FIRST = f"{SITE}?student=1234567&a1=2.17&a2=2.7&a3=0.16&a4=0.3&a5=2150000&end=1"
SECOND = f"{SITE}?student=7654321&a1=1.31&a2=1.2&end=1"


@pytest.fixture
def mark(tmp_path, capsys):
    def call(content, *flags, name="class.csv"):
        source = tmp_path / name
        if isinstance(content, list):
            with source.open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(content)
        else:
            source.write_bytes(content)
        code = execute(["mark", str(source), *flags], None)
        call.out, call.error = capsys.readouterr()
        if code == 0 and "-o" not in flags:
            table = call.out.partition("The marks are in ")[2].partition(".csv")[0] + ".csv"
            return pd.read_csv(table, dtype=str, keep_default_na=False)
        return code

    return call


def outcomes(table):
    return list(zip(table["status"], table["marks"], strict=True))


def test_a_course_systems_export(mark):
    html = '<p>Hi, <a href="{0}">{0}</a>.</p>'.format(FIRST.replace("&", "&amp;"))
    table = mark(
        [
            ["Identifier", "Full name", "ID number", "Online text"],
            ["Participant 1", "A", "01234567", html],
            ["Participant 2", "B", "s7654321", f"{SITE}?student=7654321&a1=1.31&end=1"],
            [
                "Participant 2",
                "B",
                "s7654321",
                f"Again: {SECOND.replace('&end', '&a3=2&a4=0.5&end')}.",
            ],
            ["Participant 3", "=1+1", "555", FIRST],
            ["Participant 4", "D", "666", f"{SITE}?student=667&a1=1&end=1"],
            ["Participant 5", "E", "777", "http://localhost:8501/?set=iris&alpha=1"],
            ["Participant 6", "F", "888", ""],
            ["Participant 7", "G", "999", f"{SITE}?student=%3Cb%3E&a1=1"],
        ]
    )
    assert outcomes(table) == [
        *[("marked", "5"), ("duplicate", ""), ("marked", "2"), ("borrowed", "0")],
        *[("wrong number", ""), ("broken link", "0"), ("no link", "0"), ("broken link", "0")],
    ]
    assert list(table["line"]) == list("23456789") and "Online text" not in table
    assert table["ID number"][0] == "01234567" and table["Full name"][3] == "'=1+1"
    reasons = list(table["reason"])
    assert not reasons[0] and all(reasons[1:]) and "line 4 counts" in reasons[1]
    for said in ("3: floor must be a number from 0 to 1", "4: ρ = 0.5.", "5: No answer."):
        assert f"Exercise {said}" in reasons[2]
    assert "made for 1234567, not for 555" in reasons[3] and "student of line 2" in reasons[3]
    assert "taken from “ID number”" in mark.out


@pytest.mark.parametrize(
    "content",
    [
        f"{FIRST}\n\n{SECOND}\n".encode(),
        f"{FIRST}\n{SECOND}".replace("&", "&amp;").encode(),
        f"Name;Link\r\nZoë;{FIRST}\r\nB;{SECOND}\r\n".encode("cp1252"),
        f"mail\tlink\n1234567@example.org\t{FIRST}\n7654321@example.org\t{SECOND}".encode("utf-16"),
        f"Ann 1234567\n{FIRST[:60]}\n{FIRST[60:]}\n\nBo: “{SECOND}”, thanks\n".encode(),
        f"Ann,{FIRST[:60]}<br>{FIRST[60:]}#top\nBo,{SECOND.upper()}Thanks\n".encode(),
        f"ID,Text,Feedback\n1234567.0,{FIRST},\n7654321.0,{SECOND},{SECOND[:-6]}&a4=0.18&end=1".encode(),
        f"A B {FIRST}\nC {SECOND}\n".encode(),
        f"A,https://example.org/?url={quote(FIRST, safe='')}&x=1\nB,{SECOND}\n".encode(),
        f"A,{SITE}?student=1234567&a1=2.17,{FIRST.replace('2.17', '0')}\nB,{SECOND},\n".encode(),
    ],
    ids=[
        "bare",
        "escaped",
        "semicolons",
        "utf-16",
        "pasted",
        "glued",
        "feedback",
        "spaces",
        "mail filter",
        "two links",
    ],
)
def test_other_shapes_of_a_list(mark, content):
    assert outcomes(mark(content)) == [("marked", "5"), ("marked", "2")]


def test_a_workbook_with_a_title_gives_a_workbook(mark, workbook, tmp_path):
    rows = [["Homework 1"], [], ["Name", "No.", "Link"], ["A", 1234567, FIRST], ["B", 5, FIRST]]
    assert mark(workbook(rows), "-o", str(tmp_path / "m.xlsx"), name="class.xlsx") == 0
    table = pd.read_excel(tmp_path / "m.xlsx", engine="openpyxl")
    assert outcomes(table) == [("marked", 5), ("borrowed", 0)] and list(table["line"]) == [4, 5]


def test_without_numbers_one_link_under_two_names_is_left_to_the_teacher(mark):
    table = mark([["Name", "Link"], ["A", FIRST], ["B", SECOND], ["C", FIRST], ["B", SECOND]])
    shared = ("owner unclear", "")
    assert outcomes(table) == [shared, ("marked", "2"), shared, ("duplicate", "")]
    assert "No column has the students' numbers" in mark.error


@pytest.mark.parametrize(
    "content",
    [
        f"Your name,Student number,Link\nEd,1234567,{FIRST}\nAnn,1234567,{FIRST}\n",
        f"Time,Email,Who?,Link\n9:00 AM,anonymous,Ed,{FIRST}\n9:05 AM,anonymous,Ann,{FIRST}\n",
        f"Ed Evans {FIRST}\nAnn Ames {FIRST}\n",
        f"Name,Link\nEd,{FIRST}\nEd,{SECOND}\nAnn,\n",
    ],
)
def test_no_marks_go_to_whoever_came_first_with_a_number(mark, content):
    assert outcomes(mark(content.encode()))[:2] == [("owner unclear", "")] * 2


def test_a_column_that_is_headed_as_the_number_beats_one_that_agrees_more(mark):
    rows = [["Student ID", "Worked with", "Link"], ["1234567", "", FIRST]]
    table = mark(rows + [[own, "1234567", FIRST] for own in ("5", "6")])
    assert outcomes(table) == [("marked", "5"), *[("borrowed", "0")] * 2]


def test_a_link_that_is_cut_anywhere_gets_no_low_mark(mark):
    cuts = range(FIRST.index("?") + 10, len(FIRST) - 7, 5)
    for table in (mark([["1234567", FIRST[:cut]], ["7654321", SECOND]]) for cut in cuts):
        assert outcomes(table)[0] in (("cut link", ""), ("marked", "5"))


def test_links_behind_a_cells_text_are_read_on_every_sheet(mark, tmp_path):
    with Workbook(tmp_path / "made.xlsx") as book:
        one, _, two = map(book.add_worksheet, ("Monday", "Empty", "Friday"))
        one.write_url("B1", FIRST, string="Homework")
        two.write_formula("B1", f'=HYPERLINK("{SECOND}","my work")')
        two.write("B2", FIRST)
        one.write("A1", 1234567), two.write_column("A1", [7654321, 555])
    table = mark((tmp_path / "made.xlsx").read_bytes(), name="class.xlsx")
    assert outcomes(table) == [("marked", "5"), ("marked", "2"), ("borrowed", "0")]
    assert "line 1 of “Monday”" in table["reason"][2]


@pytest.mark.slow
def test_copied_answers_under_ones_own_number_fail_and_are_noted(mark):
    table = mark([["1234567", FIRST], ["7654321", FIRST.replace("1234567", "7654321")]])
    assert outcomes(table) == [("marked", "5"), ("marked", "0")]
    assert "also those of line 1" in table["reason"][1]


def test_a_hand_in_has_a_time_limit(mark):
    assert outcomes(mark([[FIRST]], "--seconds", "0")) == [("out of time", "")]


def test_no_earlier_table_is_overwritten_and_a_wrong_file_is_named(mark, tmp_path):
    for _ in range(2):
        mark([[SECOND]])
    assert len(list(tmp_path.glob("class-marks*.csv"))) == 2
    assert mark([["a", "b"], ["1", "2"]]) == 2 and "has no link" in mark.error
    assert mark([[SECOND]], "--student-column", "id") == 2 and "no column “id”" in mark.error
