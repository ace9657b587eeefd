"""Dates, durations and faulty text in SPSS and Stata files."""

import pandas as pd
import pyreadstat
import pytest

from aco_core import InputError, read_table
from aco_core.preparation.choices import Choices
from aco_core.preparation.column_roles import RoleGuesser


def written(path, columns, **about):
    write = pyreadstat.write_sav if path.suffix == ".sav" else pyreadstat.write_dta
    write(pd.DataFrame(columns), path, **about)
    return path.read_bytes()


def read_formats(path, cases, **about):
    """`cases` gives each variable its format and its values."""
    columns = {name: values for name, (_, values) in cases.items()}
    formats = {name: spelling for name, (spelling, _) in cases.items()}
    return read_table(written(path, columns, variable_format=formats, **about))


def roles(table, columns):
    return {RoleGuesser(table, Choices()).role_of(column).role for column in columns}


def test_spss_times_and_dates(tmp_path):
    days = ["2020-01-01", "2020-04-01", "2021-07-01"]
    seconds = ((pd.to_datetime(days) - pd.Timestamp(0)).days + 141_428) * 86_400.0
    long, short = [108_000, -90.5, 7200], [30_000, 40_000, 50_000]
    spans = {"a": ("TIME8", long), "b": ("DTIME11", short), "c": ("MTIME8", short)}
    dates = {name: (f"{name}10", seconds) for name in ("MOYR", "QYR", "WKYR", "EDATE", "JDATE")}
    others = {
        "start": ("TIME5", short),
        "stamp": ("DATETIME20", seconds + 3600),
        "month": ("MONTH9", [1, 4, 7]),
        "left": ("ADATE10", [*seconds[:2], 9]),
    }
    table = read_formats(tmp_path / "t.sav", spans | dates | others, missing_ranges={"left": [9]})
    found = table.frame.to_dict("list")
    assert [found[name] for name in spans] == [long, short, short]
    assert [found[name] for name in dates] == [days] * 5 and roles(table, dates) == {"date"}
    assert (found["start"][0], found["stamp"][0]) == ("08:20:00", "2020-01-01 01:00:00")
    assert found["month"] == [1, 4, 7]
    assert table.frame["left"].dropna().tolist() == days[:2]


def test_stata_periods(tmp_path):
    periods = {
        "m": ("%tm", [720, 726, -12]),
        "spelled": ("%tmMon_CCYY", [720, 726, -12]),
        "q": ("%-tq", [240, 242, -4]),
        "h": ("%th", [120, 121, -2]),
        "w": ("%tw", [3120, 3146, -52]),
        "d": ("%tdDD/NN/CCYY", [21_915, 22_097, -365]),
    }
    others = {
        "stamp": ("%tc", [0, 3.6e6, 8.64e7]),
        "took": ("%tcHH:MM:SS", [1.08e8, 6e4, 500]),
        "year": ("%ty", [2019, 2020, 2021]),
        "plain": ("%9.0g", [720, 726, -12]),
    }
    table = read_formats(tmp_path / "t.dta", periods | others)
    found = table.frame.to_dict("list")
    assert [found[name] for name in periods] == [["2020-01-01", "2020-07-01", "1959-01-01"]] * 6
    assert roles(table, periods) == {"date"}
    assert found["stamp"][1] == "1960-01-01 01:00:00" and found["took"] == [108_000, 60, 0.5]
    assert (found["year"], found["plain"]) == ([2019, 2020, 2021], [720, 726, -12])


@pytest.mark.parametrize(
    ("ending", "faulty"), [("sav", b"cafX"), ("sav", b"thX"), ("dta", b"cafX")]
)
def test_a_bad_byte_spoils_no_other_text(ending, faulty, tmp_path):
    columns = {"größe": [1.5, 2.5], "place": ["cafX Köln", "Łódź"], "drink": [1, 2]}
    labels = {"drink": {1: "thX vert", 2: "Café"}}
    content = written(tmp_path / f"t.{ending}", columns, variable_value_labels=labels)
    table = read_table(content.replace(faulty, faulty[:-1] + b"\xe9"))
    expected = ["cafX Köln", "Łódź", "thX vert", "Café"]
    mended = [text.replace(faulty.decode(), faulty[:-1].decode() + "é") for text in expected]
    assert [*table.frame["place"], *table.frame["drink"]] == mended
    assert table.numeric_columns == ["größe"]
    assert any("set the encoding" in note and "é" in note for note in table.notes)


def test_the_encoding_can_be_set(tmp_path):
    content = written(tmp_path / "t.sav", {"x": [1.5, 2.5], "town": ["XXXX", "Ayr"]})
    content = content.replace(b"XXXX", "Омск".encode("cp1251"))
    table = read_table(content, encoding="cp1251")
    assert table.frame["town"].tolist() == ["Омск", "Ayr"] and not table.notes
    with pytest.raises(InputError, match="encoding"):
        read_table(content, encoding="klingon")
