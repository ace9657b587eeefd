"""Each kind of fault that real files have, on a small file of our own."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, read_table

NAN = np.nan


def read(text, **options):
    return read_table(text.replace(" / ", "\n").encode(), **options)


def notes(table):
    return " ".join(table.notes)


@pytest.mark.parametrize(
    ("text", "columns", "values"),
    [
        ("a;b / 1,5;2,5", "a b", [[1.5, 2.5]]),
        ("a;b / 1.5;2.5", "a b", [[1.5, 2.5]]),
        ("1,5;2,5 / 3,5;4,5", None, [[1.5, 2.5], [3.5, 4.5]]),
        ("a\tb / 1,5\t2", "a b", [[1.5, 2]]),
        ("a|b / 1|2", "a b", [[1, 2]]),
        ("a b / 1,5 2,5", "a b", [[1.5, 2.5]]),
        ("sep=; / a;b / 1;2", "a b", [[1, 2]]),
        ('v,w / "1,250.5",2', "v w", [[1250.5, 2]]),
        ("v;w / 2.450,75;2", "v w", [[2450.75, 2]]),
        ("v;w / 2 450,75;1'000", "v w", [[2450.75, 1000]]),
        ("v;w / 1.250;2,5", "v w", [[1250, 2.5]]),
        ("v,w / $5.5,12% / (3),−2e1", "v w", [[5.5, 12], [-3, -20]]),
        ("v,w / 1.5-,１２．５", "v w", [[-1.5, 12.5]]),
        ("1,2 / 3,4", None, [[1, 2], [3, 4]]),
        ("1, 2 / 3, 4", None, [[1, 2], [3, 4]]),
        ('"a", "b" / "1", "2"', "a b", [[1, 2]]),
        ("   1   2 / 3\t\t4 /  5 \t6", None, [[1, 2], [3, 4], [5, 6]]),
        ("x / 1,5 / 2,5", "x", [[1.5], [2.5]]),
        ("My data / # remark /  / a,b,, / 1,2,, /  / 3,4,,", "a b", [[1, 2], [3, 4]]),
        ("Sales, by shop;; / Year;2024; / a;b;c / 1;2;3 / 4;5;6", "a b c", [[1, 2, 3], [4, 5, 6]]),
        ("Measured on the first of May / a b / 1 2 / 3 4", "a b", [[1, 2], [3, 4]]),
        ("# a b / 1 2 / # remark / 3 4", "a b", [[1, 2], [3, 4]]),
        ("a,b / 1,2, / 3,4,", "a b", [[1, 2], [3, 4]]),
        ("a,b,c / 1,2 / 3,4 / 5,6,7", "a b c", [[1, 2, NAN], [3, 4, NAN], [5, 6, 7]]),
        ("a,b / NA,NA / 1,2", "a b", [[NAN, NAN], [1, 2]]),
        ("?,2 / 3,4 / 5,6", None, [[NAN, 2], [3, 4], [5, 6]]),
        ("2019,2020 / 1.5,2 / 3,4", "2019 2020", [[1.5, 2], [3, 4]]),
        ("a,b / 1,2 / 3,4 / Total,6", "a b", [[1, 2], [3, 4]]),
        ('[{"a": 1, "b": {"c": 2.5}}, {"a": null, "b": {"c": 3}}]', "a b.c", [[1, 2.5], [NAN, 3]]),
        ('{"a": 1} / {"a": 2.125}', "a", [[1], [2.125]]),
        ('{"rows": [{"a": 1}, {"a": 2}]}', "a", [[1], [2]]),
        (
            "% c / @relation r / @attribute 'a' real / @ATTRIBUTE b {1,2} / @data / 1.5,2 / ?,1",
            "a b",
            [[1.5, 2], [NAN, 1]],
        ),
    ],
)
def test_reads_like_its_clean_twin(text, columns, values):
    for content in (
        text.replace(" / ", "\n").encode(),
        gzip.compress(text.replace(" / ", "\r\n").encode()),
    ):
        frame = read_table(content).frame
        assert list(frame) == (columns.split() if columns else ["column 1", "column 2"])
        np.testing.assert_array_equal(frame.to_numpy(float), values)


@pytest.mark.parametrize(
    "encoding", ["cp1252", "utf-16", "utf-16-be", "utf-8-sig", "utf-8", "mac_roman"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    table = read_table(f"Größe;b{line_end}1,5;2{line_end}".encode(encoding))
    assert table.frame.values.tolist() == [[1.5, 2]]
    assert list(table.frame) == ["Größe", "b"] or (
        encoding == "mac_roman" and "encoding" in notes(table)
    )


@pytest.mark.parametrize("stray", [b"\xff", b"\x00"])
def test_one_damaged_byte_spoils_one_cell_only(stray):
    table = read_table("Größe,name\n1,a".encode() + stray + b"b\n" + b"2,c\n" * 20)
    assert (table.frame.columns[0], table.frame["name"][0]) == ("Größe", "a\ufffdb")
    assert "A few bytes" in notes(table)


def test_a_code_page_beyond_western_europe():
    table = read_table("температура;давление;город\n1,5;2;Москва\n3;4;Казань\n".encode("cp1251"))
    assert list(table.frame) == ["температура", "давление", "город"]


def test_every_guess_is_reported_and_can_be_overridden():
    both_ways = read('v,w / "1,250",2')
    assert both_ways.frame["v"][0] == 1250 and "both ways" in notes(both_ways)
    assert read('v,w / "1,250",2', decimal="comma").frame["v"][0] == 1.25
    assert "both ways" in notes(read("v;w / 1.250;2"))
    bare = read("1,2 / 3,4")
    assert "no header" in notes(bare)
    assert bare.reading == ("text", "utf-8", "comma", ".", 0, None)
    assert list(read("1,2 / 3,4", header=True).frame) == ["1", "2"]
    assert read("1,2 / 3,4", separator="none").frame.values.tolist() == [[1.2], [3.4]]
    assert len(read("a,b / 1,2 / 3,4", header=0).frame) == 3
    assert list(read("a,b / c,d / 1,2", header=1).frame) == ["a", "b"]
    assert list(read_table("é,b\n1,2".encode("cp850"), encoding="cp850").frame) == ["é", "b"]


def test_skipped_lines_are_noted():
    said = notes(read("Title / a,b, / 1,2, /  / 3,4,"))
    assert all(part in said for part in ("1 line above", "1 blank line", "1 empty column"))


@pytest.mark.parametrize("cell", ["?", "NA", "n/a", "-", "inf", "", "#N/A"])
def test_missing_cells(cell):
    np.testing.assert_array_equal(read(f"x / 1.5 / {cell} / 3").frame["x"], [1.5, NAN, 3])


def test_a_stray_word_is_named_with_its_row():
    table = read("x,y / 1,2 / broken,3 / 4,5")
    assert table.numeric_columns == ["x", "y"]
    assert "“broken” in row 2" in notes(table)


def test_names_become_unique():
    table = read("x,x,,x (2) / 1,2,3,4")
    assert list(table.frame) == ["x", "x (3)", "column 3", "x (2)"]
    assert "Renamed" in notes(table)


def test_text_and_dates_stay_text():
    table = read('day,who,x / 2024-01-31,"Lee, A ""B""\nC",1 / 01.02.2024,NA,2')
    assert table.frame.values.tolist() == [
        ["2024-01-31", 'Lee, A "B"\nC', 1],
        ["01.02.2024", "NA", 2],
    ]
    assert table.to_dataset().columns == ["x"]


def test_row_names_as_r_writes_them():
    table = read('"a b" "c" / "New York" 1 2 / "Ohio" 3 4')
    assert table.frame.values.tolist() == [["New York", 1, 2], ["Ohio", 3, 4]]
    assert list(table.frame) == ["column 1", "a b", "c"]


FRAME = pd.DataFrame({"who": ["=1+1", "b"], "x": [1.125, NAN], "y": [3, 4]})


@pytest.mark.parametrize("engine", ["xlsxwriter", "odf"])
def test_workbooks_and_their_sheets(engine):
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine=engine) as writer:
        pd.DataFrame({"About": ["words only"]}).to_excel(writer, sheet_name="Cover", index=False)
        FRAME.iloc[:, 1:].to_excel(writer, sheet_name="Data", index=False, startrow=2, startcol=1)
        pd.DataFrame({"z": [7, 8]}).to_excel(writer, sheet_name="More", index=False)
    table = read_table(content)
    pd.testing.assert_frame_equal(table.frame, FRAME.iloc[:, 1:])
    assert (table.sheets, table.reading.sheet, table.reading.header) == (
        ["Cover", "Data", "More"],
        "Data",
        3,
    )
    assert read_table(content, sheet="More").frame["z"].tolist() == [7, 8]
    with pytest.raises(InputError, match=r"no sheet “Less”.*“More”"):
        read_table(content, sheet="Less")


def test_old_excel():
    import xlwt

    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s")
    for row, cell in enumerate(["x", 1.5, 2]):
        sheet.write(row, 0, cell)
    book.save(content)
    assert read_table(content).frame["x"].tolist() == [1.5, 2]


def test_parquet_paths_and_open_files(tmp_path):
    pd.testing.assert_frame_equal(read_table(FRAME.to_parquet()).frame, FRAME)
    path = tmp_path / "mine.csv"
    FRAME.to_csv(path, index=False)
    with open(path) as text, open(path, "rb") as binary:
        for source in (path, str(path), text, binary):
            table = read_table(source)
            assert table.name == "mine.csv"
            pd.testing.assert_frame_equal(table.frame, FRAME)


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr(name, content)
    return archive.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"a,b\n", "no rows"),
        (b"a,b\nx,y\n", "no numeric column"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "picture"),
        (b"\x01\x02\x00\x03\x04" * 50, "binary"),
        (b"PK\x03\x04 cut off", "workbook is broken"),
        (zipped("xl/workbook.xml", "<nonsense"), "workbook is broken"),
        (zipped("photo.png", "1,2"), "zip archive holds no table"),
        (zipped("a.zip", zipped("a.csv", "1,2")), "holds another one"),
        (gzip.compress(b"1,2\n" * 100)[:-9], "gzip file is broken"),
        (b"a,b\n1,2\n3,4,5\n6,7\n", "Line 3 has 3 cells"),
        (b'a,b\n1,2\n3,"x\n4,y\n5,z\n', "Line 3 opens a quote"),
        (b'[{"a": 1}, {"a"', "JSON is broken"),
        (b"PAR1\x00\x00 nonsense", "Parquet file is broken"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(content)


def test_a_workbook_with_one_far_cell_is_refused():
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content) as book:
        book.add_worksheet()
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(1_000_000, 16_000, 2)
    with pytest.raises(InputError, match=r"limit|broken"):
        read_table(content)


def test_real_files(user_files):
    expected = pd.read_csv(user_files / "expected.tsv", sep="\t")
    assert len(expected)
    for name, rows, columns, numeric, missing, total in expected.itertuples(index=False):
        table = read_table(user_files / name)
        numbers = table.frame[table.numeric_columns]
        assert (*table.frame.shape, numbers.shape[1], numbers.isna().sum().sum()) == (
            rows,
            columns,
            numeric,
            missing,
        ), name
        assert numbers.sum().sum() == pytest.approx(total, rel=1e-9), name
    assert len(read_table(user_files / "penguins.csv").to_dataset().points) == 342
    assert "column 1" not in read_table(user_files / "glass.data").to_dataset().columns
    assert "CustomerID" not in read_table(user_files / "Mall_Customers.csv").to_dataset().columns
    assert read_table(user_files / "wine.data").roles.class_codes == ["column 1"]
