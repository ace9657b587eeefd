"""Finding the table in a file: header rows, summaries, footnotes, and the user's corrections."""

import csv
import io

import numpy as np
import pytest

from aco_core import InputError, read_table
from aco_core.tables.layout import Part

BODY = "A,10,4 / B,12,5 / C,31,9 / D,35,8"
VALUES = [[10, 4], [12, 5], [31, 9], [35, 8]]


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


@pytest.fixture(params=["csv", "xlsx"])
def read(request, workbook):
    def read(text, **options):
        text = text.replace(" / ", "\n")
        if request.param == "csv":
            return read_table(text.encode(), **options)
        rows = [list(map(number_or_text, row)) for row in csv.reader(io.StringIO(text))]
        return read_table(workbook(rows), **options)

    return read


def read_csv(text, **options):
    return read_table(text.replace(" / ", "\n").encode(), **options)


def numbers(table):
    return table.frame[table.numeric_columns].to_numpy(float).tolist()


def notes(table):
    return " ".join(table.notes)


@pytest.mark.parametrize(
    "text",
    [
        "land,2021,2022,2023 / A,1990,2300,2500 / B,640,700,810 / C,4100,4000,4400",
        "land,2023,2022,2021 / A,12,13,11 / B,64,70,81",
        ",1990,2000 / A,1.5,2 / B,6,7",
        "2019,2020,2021 / 5,3,8 / 1,9,4",
        "town,2024 / Ayr,46 / Ely,20",
        "shop,1,2,3,4,5,6,7,8,9,10,11,12 / A,3,1,4,1,5,9,2,6,5,3,5,8 / B,9,7,9,3,2,3,8,4,6,2,6,4",
        "7,8,9,10,11,12,1,2 / 3,1,4,1,5,9,2,6 / 9,7,9,3,2,3,8,4",
        "meter,0,6,12,18 / M1,4,9,7,3 / M2,5,2,8,8",
        "probe,412,443,490 / P1,0.2,0.3,0.1 / P2,0.4,0.6,0.5 / P3,0.3,0.1,0.2",
        "400.5,401,401.5 / 0.2,0.3,0.1 / 0.4,0.6,0.5 / 0.3,0.1,0.2",
        "Store,1,2,3 / North,100,120,130 / South,200,220,210 / East,50,55,52",
        "400,450,500 / 0.1,0.25,0.3 / 0.2,0.22,0.4",
        "Land,2019,2020,2021 / Peru,1995,2010,2050 / Chile,1900,1950,2001 / Mali,2000,2010,2031",
        "land,2021,2022,change / A,5,6,1 / B,7,9,2",
    ],
)
def test_a_header_of_numbers(text):
    table, lines = read_csv(text), text.split(" / ")
    assert list(table.frame)[1:] == lines[0].split(",")[1:]
    assert len(table.frame) == len(lines) - 1 and "although it holds numbers" in notes(table)
    assert len(read_csv(text, header=0).frame) == len(lines)


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3 / 4,5,6 / 7,8,9 / 10,11,12",
        "1,2,3,4 / 4,1,2,5 / 3,3,1,2 / 5,2,4,1",
        "Ann,1990,2010 / Bob,1985,2020 / Eve,1970,1999",
        "Ann,10,20,30 / Bob,12,31,25 / Eve,14,18,33 / Joe,9,22,28",
        "ND,1.5 / 0.7,2.5 / 8.5,9.5",
    ],
)
def test_a_first_row_of_data_is_no_header(read, text):
    table = read(text)
    assert table.reading.header == 0 and len(table.frame) == text.count(" / ") + 1


@pytest.mark.parametrize(
    "row", ["<0.2,1.5", "<0.2,<0.1", "ND,1.5", "n.d.,ND", "spilt,7", "lost,lost", "2000,2010"]
)
def test_an_odd_first_row_leaves_the_header_as_it_is(read, row):
    table = read(f"tin,iron / {row} / 0.7,2.5 / 8.5,9.5 / 9.5,8.5")
    assert list(table.frame) == table.numeric_columns == ["tin", "iron"] and len(table.frame) == 4


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("who,h,w / ,cm,kg", "who|h|w"),
        ("who,h,w / ,(cm),", "who|h|w"),
        ("who,h,w / string,float,int", "who|h|w"),
        ("who,h,w / d,c,c / meta,,class", "who|h|w"),
        ("ID,Q1,Q2 / Respondent,How tall?,How heavy?", "ID|Q1|Q2"),
        ('ID,Q1,Q2 / ID,Tall?,Heavy? / "{""ImportId"":1}","{""ImportId"":2}",{}', "ID|Q1|Q2"),
        ("who,2023, / ,Sales,Visits", "who|2023 Sales|2023 Visits"),
        ("who,Sales, / ,2023,2024", "who|Sales 2023|Sales 2024"),
        (",Spring,Autumn / who,mean,mean", "who|Spring|Autumn"),
        (",size,size / ,min,max / who,,", "who|size min|size max"),
        ("Survey of May,, / ,, / who,h,w / ,cm,kg", "who|h|w"),
    ],
)
def test_several_header_rows_are_one_header_and_one_note(read, header, names):
    table = read(f"{header} / {BODY}")
    assert (list(table.frame), numbers(table)) == (names.split("|"), VALUES)
    assert sum("header" in note for note in table.notes) == 1
    assert len(table.notes) == 1 + header.startswith("Survey")


def test_merged_cells_say_how_far_a_group_reaches(workbook):
    rows = [["who", "2023", "", ""], ["", "in", "out", "age"], ["A", 1, 2, 3], ["B", 4, 5, 7]]
    table = read_table(workbook(rows, merged=["A1:A2", "B1:C1"]))
    assert list(table.frame) == ["who", "2023 in", "2023 out", "age"]


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("A,10,4 / B,12,5 / who,a,b / C,31,9 / D,35,8", Part.REPEATED_HEADER),
        (f"Total,88,26 / {BODY}", Part.SUMMARY),
        (f"{BODY} / TOTAL:,88,26", Part.SUMMARY),
        (f"{BODY} / Insgesamt,88,26", Part.SUMMARY),
        (f"{BODY} / ,88,26", Part.SUMMARY),
        (f"World,88,26 / {BODY}", Part.SUMMARY),
        (f"{BODY} / Total,88,6.5", Part.SUMMARY),
        (f"{BODY} / Total,88,", Part.SUMMARY),
        (f"{BODY} / Average,22,6.5", Part.SUMMARY),
        (f"{BODY} / Sum,88,26 / Mean,22,6.5 / Min,10,4 / Max,35,9 / Count,4,4", Part.SUMMARY),
        ("A,10,4 / B,12,5 / Subtotal,22,9 / C,31,9 / D,35,8 / Subtotal,66,17", Part.SUMMARY),
        ("North total,22,9 / A,10,4 / B,12,5 / South total,66,17 / C,31,9 / D,35,8", Part.SUMMARY),
        (
            "North,, / A,10,4 / B,12,5 / Total North,22,9 / South,, / C,31,9 / D,35,8 / "
            "Total South,66,17 / All regions,88,26",
            Part.HEADING,
        ),
        (f"{BODY} / Total,88,26 / Source: our own survey,,", Part.FOOTNOTE),
        (f"{BODY} /  / Source: Office of Counting, 2024 / * provisional", Part.FOOTNOTE),
        (f"{BODY} / All figures are in thousands of units,,", Part.FOOTNOTE),
        (f"{BODY} / (4 rows affected)", Part.FOOTNOTE),
        ("A,10,4 / B,12,5 / # checked up to here / C,31,9 / D,35,8", Part.COMMENT),
        (f"-----,---,--- / {BODY}", Part.COMMENT),
    ],
)
def test_rows_that_are_no_data_are_left_out_with_a_note(read, text, part):
    table = read(f"who,a,b / {text}")
    assert (list(table.frame), numbers(table)) == (["who", "a", "b"], VALUES)
    assert f"{table.layout.lines(part)[0] + 1}" in notes(table)


def test_a_total_whose_label_is_not_in_the_first_column(read):
    table = read("no,who,a / 1,A,10.5 / 2,B,12.25 / 3,C,31 / ,Total,53.8")
    assert table.frame["who"].tolist() == ["A", "B", "C"]


@pytest.mark.parametrize(
    "text",
    [
        f"{BODY} / Total,40,11",
        f"Total,40,11 / {BODY}",
        f"{BODY} / Total Wine,88,3 / Mean Machine,7,7",
        f"{BODY} / Max,35,9",
        "A,1,7 / B,3,7 / Mean Machine,2,7 / " + "C,2,7 / " * 9 + "D,5,7",
        f"{BODY} / E,,",
        "Average,2,2 / Good,1,1 / Poor,3,3 / Average,2,2 / Average,9,1 / Good,5,4 / Average,7,7",
    ],
)
def test_a_name_alone_removes_no_row(read, text):
    assert len(read(f"who,a,b / {text}").frame) == text.count(" / ") + 1


def test_a_firm_named_total_beside_a_real_total(read):
    table = read(f"who,a,b / Total,40,11 / {BODY} / Total,128,37")
    assert table.frame["who"].tolist() == ["Total", "A", "B", "C", "D"]
    assert "Left out line 7 (“Total”)" in notes(table) and "Kept line 2 (“Total”)" in notes(table)


@pytest.mark.parametrize("label", ["# of beds", "% urban", "#1 seed", "#ff0000", "// path"])
def test_a_full_row_is_data_whatever_it_starts_with(read, label):
    for place in (1, 3, 5):
        lines = f"who,a,b / {BODY}".split(" / ")
        lines.insert(place, f"{label},7,7")
        assert read(" / ".join(lines)).frame["who"][place - 1] == label


def test_every_row_may_start_with_a_hash():
    table = read_csv("colour;a;b / #ff0000;1;2 / #00ff00;3;5 / #0000ff;4;4")
    assert table.frame.shape == (3, 3)


@pytest.mark.parametrize(
    ("header", "name"),
    [("# of rooms", None), ("# rooms", None), ("#rooms", None), ("% let", None), ("# x", "x")],
)
def test_a_name_keeps_its_sign(header, name):
    assert list(read_csv(f"{header},rent / 1,400 / 3,900").frame) == [name or header, "rent"]


def test_the_user_corrects_the_header_and_the_rows(read):
    text = f"who,a,a / x,p,q / {BODY} / Total,88,26"
    table = read(text, header="1-2", skip_rows=[3, 5], keep_rows=7)
    assert list(table.frame) == ["who", "a p", "a q"]
    assert table.frame["who"].tolist() == ["B", "D", "Total"]
    assert table.overrides == {"header": "1,2", "skip_rows": "3,5", "keep_rows": "7"}
    assert [Part(part).label for part in table.layout.parts[1:4]] == ["header", "left out", "data"]
    assert "Left out lines 3 and 5, as you chose." in table.notes


def test_a_line_that_is_too_long_can_be_left_out():
    assert numbers(read_csv("a,b / 1,2 / 3,4,5 / 6,7", skip_rows=3)) == [[1, 2], [6, 7]]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"skip_rows": "2-x"}, "rows to leave out must be row numbers"),
        ({"skip_rows": 0}, "rows to leave out must be row numbers"),
        ({"skip_rows": 9}, "no line 9: the file has 5"),
        ({"skip_rows": "2-5"}, "no rows of data"),
        ({"skip_rows": 2, "keep_rows": "2,3"}, "Line 2 cannot be both"),
        ({"header": -1}, "header"),
        ({"header": 6}, "Row 6 cannot be the header"),
        ({"types": {"c": "text"}}, "no column “c”"),
        ({"types": {"a": "date"}}, "number, text"),
        ({"types": {"who": "number"}}, "“who” holds text .* row 1 has “A”"),
    ],
)
def test_wrong_options_are_refused_by_name(options, cause):
    with pytest.raises(InputError, match=cause):
        read_csv(f"who,a,b / {BODY}", **options)


def test_a_long_file_is_laid_out_like_a_short_one():
    values = np.random.default_rng(0).integers(1, 4000, (1000, 2)) / 4
    rows = [f"r{n},{a},{b}" for n, (a, b) in enumerate(values)]
    sums = [",".join(map(str, part.sum(axis=0))) for part in (values[:500], values)]
    middles = ([], [f"Subtotal,{sums[0]}", ""], ["who,a,b"], ["# half way"])
    for middle in middles:
        lines = ["Title", "who,a,b", *rows[:500], *middle, *rows[500:], f"Sum,{sums[1]}", "Note: x"]
        table = read_table("\r\n".join(lines).encode())
        assert numbers(table) == values.tolist()
        assert table.where(999) == f"row 1000 (line {1002 + len(middle)})"


def test_one_column_of_sentences():
    table = read_csv("answer / " + "Did not try / Tried / Do not know at all / " * 5)
    assert table.frame.shape == (15, 1)


def test_answers_that_look_like_types_are_data():
    assert len(read_csv("q1,q2,q3 / c,d,c / a,b,c / d,d,a / b,c,a / a,a,d").frame) == 5


def test_an_early_row_of_words_does_not_become_the_header():
    assert len(read_csv("1,2 / spilt,lost / " + "3,5 / 4,1 / 2,2 / " * 4 + "9,9").frame) == 15


def test_of_several_tables_the_longest_is_read(read):
    small = "kind,count / x,1 / y,3"
    for text, line in [
        (f"{small} /  / who,a,b / {BODY}", 1),
        (f"who,a,b / {BODY} /  / Also / {small}", 8),
    ]:
        assert numbers(read(text)) == VALUES and "another table" in notes(read(text))
        assert numbers(read(text, header=line)) == [[1], [3]]
    assert numbers(read("who,a,b / A,10,4 / B,12,5 /  / who,a,b / C,31,9 / D,35,8")) == VALUES
