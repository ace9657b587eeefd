"""Each format reads like the same table in CSV, and is held to the same limits."""

import gzip
import io
import json
import uuid
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

from aco_core import InputError, analyse, limits, read_table
from tests.aco_core.test_limits import within

TABLE = [["h", "w"], [150, 50.5], [160, 60.5], [170, 70.5]]
LOOKUP = [["code", "rate"], *([n, n / 8] for n in range(20))]


@pytest.mark.parametrize(
    ("others", "hidden"),
    [
        ({"Lookup": LOOKUP}, ["Lookup"]),
        ({"About": [["field", "length"], ["h", 3], ["w", 4]]}, []),
        ({"Empty": [], "Cover": [["Our survey of", 2024], ["page", 1]]}, []),
    ],
)
def test_the_visible_sheet_with_the_most_numbers(workbook, others, hidden):
    table = read_table(workbook(TABLE, hidden=hidden, **others))
    assert (table.reading.sheet, table.frame.values.tolist()) == ("Main", TABLE[1:])
    assert all(name in table.notes[0] for name in others)


def test_numbers_stored_as_text_count_and_a_hidden_sheet_can_be_chosen(workbook):
    content = workbook(
        [list(map(str, row)) for row in LOOKUP], Small=TABLE, hidden=["Old"], Old=TABLE
    )
    assert read_table(content).reading.sheet == "Main"
    assert len(read_table(content, sheet="Old").frame) == 3


FRAME = pd.DataFrame({"who": ["a", "b", "c", "d"], "x": [1.125, 2, 9, 8], "y": [1, 2, 9, 7]})


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "values"])
@pytest.mark.parametrize("index", [range(4), [3, 9, 20, 21], list("pqrs")])
def test_json_as_pandas_writes_it(orient, index):
    content = FRAME.set_axis(index).to_json(orient=orient, index=orient != "table" and None)
    table = read_table(content.encode())
    assert table.to_dataset().points.tolist() == FRAME[["x", "y"]].values.tolist()
    assert table.frame.iloc[:, -3].tolist() == list("abcd")


def test_json_that_can_be_read_across_or_down_says_so():
    content = b'{"h": {"Ann": 1, "Bob": 2, "Eve": 3}, "w": {"Ann": 4, "Bob": 5, "Eve": 7}}'
    assert list(read_table(content).frame) == ["row id", "h", "w"]
    assert "Set the orient to index" in read_table(content).notes[0]
    assert list(read_table(content, orient="index").frame) == ["row id", "Ann", "Bob", "Eve"]


@pytest.mark.parametrize(
    "item",
    [
        TABLE,
        {"range": "A1:B4", "values": TABLE},
        {"result": {"records": [dict(zip("hw", row, strict=True)) for row in TABLE[1:]]}},
    ],
)
def test_json_as_services_wrap_it(item):
    frame = read_table(json.dumps(item).encode()).frame
    assert [list(frame), *frame.values.tolist()] == TABLE


def parquet_of(table, **options):
    content = io.BytesIO()
    parquet.write_table(table, content, **options)
    return content.getvalue()


def test_parquet_with_many_categories():
    names = pd.Categorical([f"customer number {n}" for n in range(50_000)])
    frame = pd.DataFrame({"who": names, "x": np.arange(50_000) / 2})
    assert read_table(frame.to_parquet()).frame["who"].tolist() == list(names)


def test_parquet_with_periods_keys_dates_and_lists():
    keys = [uuid.UUID(int=n) for n in (1, 2)]
    frame = pd.DataFrame({"month": pd.PeriodIndex(["2024-03", None], freq="M"), "x": [1.5, 2]})
    table = pa.Table.from_pandas(frame)
    for name, column in {
        "key": pa.array([key.bytes for key in keys], pa.uuid()),
        "day": pa.array(pd.to_datetime(["2024-03-01", None])),
        "wait": pa.array(pd.to_timedelta(["90s", "2h"])),
        "tags": pa.array([["a"], []]),
        "big": pa.array([2**60 + 1, None]),
    }.items():
        table = table.append_column(name, column)
    first = read_table(parquet_of(table)).frame.iloc[0].tolist()
    assert first == ["2024-03", 1.5, str(keys[0]), "2024-03-01", 90, "['a']", 2.0**60]


@pytest.mark.parametrize("nested", [False, True])
def test_parquet_that_repeats_one_long_text_is_refused(nested):
    long = pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["x" * 100_000])
    column = pa.ListArray.from_arrays([0, 100_000], long) if nested else long
    with pytest.raises(InputError, match="unpacks to more"):
        read_table(parquet_of(pa.table({"a": column}), store_schema=False))


def npy_of(array):
    content = io.BytesIO()
    np.save(content, array, allow_pickle=True)
    return content.getvalue()


@pytest.mark.parametrize("kind", ["<f8", ">f4", "<i2", "<U5", "S5"])
def test_numpy_arrays(kind):
    values = np.array([[2019, 2020], [3, 4], [2022, 2024]])
    for array in (values, np.asfortranarray(values), values[:, 0]):
        frame = read_table(npy_of(array.astype(kind))).frame
        assert frame.values.tolist() == array.reshape(3, -1).tolist()


def test_a_structured_array_and_a_dataframe_name_their_columns():
    records = FRAME.to_records(index=False, column_dtypes={"who": "U1"})
    for source in (npy_of(records), FRAME):
        pd.testing.assert_frame_equal(read_table(source).frame, FRAME)


def test_a_dataframe_keeps_every_row_and_is_not_changed():
    frame = pd.DataFrame({"who": ["a", None, "b", "Total"], "x": [1.0, None, 2, 3]})
    table = read_table(frame)
    table.frame.loc[0, "x"] = 9
    assert len(table.frame) == 4 and frame["x"][0] == 1


NODES = "1 1.250 2.500\n2 3.0e+02 4\n3 5 6\n"
TSP = "NAME : three\nCOMMENT : 3 towns, made up\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n"


@pytest.mark.parametrize(
    "text",
    [
        f"{TSP}NODE_COORD_SECTION\n{NODES}EOF\n",
        f"{TSP.replace(' :', ':')}NODE_COORD_SECTION \n {NODES}".replace("\n", "\r\n"),
        f"{TSP}NODE_COORD_SECTION\n{NODES}DEMAND_SECTION\n1 0\n2 7\n3 9\n",
        f"{TSP}EDGE_WEIGHT_SECTION\n1 2 3\nDISPLAY_DATA_SECTION\n{NODES}EOF",
    ],
)
def test_tsplib(text):
    table = read_table(text.encode())
    assert table.to_dataset().points.tolist() == [[1.25, 2.5], [300, 4], [5, 6]]
    assert analyse(table, k=2).data.columns == ["x", "y"] and not table.notes


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (npy_of(np.array([{"a": 1}])), "pickled"),
        (npy_of(np.ones((2, 2, 2))), "shape"),
        (npy_of(np.ones(3, complex)), "complex128"),
        (npy_of(np.ones(100))[:-8], "cut off"),
        (npy_of(np.ones(2)).replace(b"(2,), }", b"(2,  {{"), "broken"),
        (f"{TSP}EDGE_WEIGHT_SECTION\n1 2 3".encode(), "no coordinates"),
        (f"{TSP}NODE_COORD_SECTION\n1 2 3\n2 4".encode(), "Node 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(content)


def zip_of(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def test_a_zip_with_one_table(workbook):
    clutter = {"data/": "", "__MACOSX/data/._t.csv": "x", "README.txt": "1,2", "t.names": "h, w"}
    text = pd.DataFrame(TABLE[1:], columns=TABLE[0]).to_csv(index=False).encode()
    for name, member in {
        "t.csv": text,
        "t.csv.gz": gzip.compress(text),
        "t.xlsx": workbook(TABLE),
    }.items():
        table = read_table(zip_of(clutter | {f"data/{name}": member}))
        assert table.frame.values.tolist() == TABLE[1:] and name in table.notes[0]


def test_a_zip_with_several_tables_asks_which():
    content = zip_of({"a.csv": "x\n1\n2", "b.csv": "y\n3\n4"})
    with pytest.raises(InputError, match=r"one of “a.csv” and “b.csv”") as refusal:
        read_table(content)
    assert refusal.value.sheets == ["a.csv", "b.csv"]
    assert [list(read_table(content, sheet=sheet).frame) for sheet in ("b.csv", 1)] == [
        ["y"],
        ["x"],
    ]


def test_a_zip_is_held_to_the_limit_whatever_it_claims():
    honest = zip_of({"a.csv": b"1\n" * limits.MB})
    with within(unpacked_bytes=limits.MB), pytest.raises(InputError, match="unpacks to more"):
        read_table(honest)
    with pytest.raises(InputError, match="broken"):
        read_table(honest.replace((2 * limits.MB).to_bytes(4, "little"), bytes([8, 0, 0, 0])))


@pytest.fixture
def survey(tmp_path):
    def write(writer, frame, **about):
        writer(frame, tmp_path / "survey", **about)
        return (tmp_path / "survey").read_bytes()

    return write


@pytest.mark.parametrize("packing", [{}, {"compress": True}, {"row_compress": True}])
def test_spss_with_labels_and_missing_codes(survey, packing):
    frame = pd.DataFrame(
        {
            "pay": [1.125, 999, 2.5, 9, -1, 8],
            "mood": [1, 2, 3, 9, 3, 1],
            "trust": [1, 4, 7, 7, 2, 3],
            "town": ["a", "b", "zz", "a", "b", "a"],
        }
    )
    labels = {
        "mood": {1: "Glum", 2: "Calm", 3: "Merry", 9: "Refused"},
        "trust": {1: "No", 7: "Yes"},
    }
    missing = {"pay": [999, {"lo": -5, "hi": -1}], "mood": [9], "town": ["zz"]}
    about = {"variable_value_labels": labels, "variable_measure": {"mood": "ordinal"}}
    content = survey(pyreadstat.write_sav, frame, missing_ranges=missing, **about, **packing)
    table = read_table(content)
    np.testing.assert_array_equal(table.frame["pay"], [1.125, np.nan, 2.5, 9, np.nan, 8])
    assert table.frame["mood"].fillna("").tolist() == ["Glum", "Calm", "Merry", "", "Merry", "Glum"]
    assert table.frame["trust"].tolist() == [1, 4, 7, 7, 2, 3]
    assert table.frame["town"].isna().tolist() == [False, False, True, False, False, False]
    assert "Counted 4 cells of “pay”, “mood” and “town” as missing" in table.notes[1]
    assert analyse(table, k=2).data.roles["mood"].levels == ("Glum", "Calm", "Merry")


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata_as_pandas_writes_it(version):
    frame = FRAME.assign(
        who=pd.Categorical(FRAME["who"]),
        x=np.float32([5.1, 2, np.nan, 8]),
        day=pd.to_datetime("2024-03-01"),
    )
    content = io.BytesIO()
    frame.to_stata(content, write_index=False, version=version, convert_dates={"day": "td"})
    table = read_table(content)
    assert table.frame.iloc[0].tolist() == ["a", 5.1, 1, "2024-03-01"]
    assert table.frame["x"].isna().sum() == 1


def test_statas_lettered_missing_values(survey):
    frame = pd.DataFrame({"pay": pd.Series([1.5, "a", 3, "b"], dtype=object), "y": [1, 2, 3, 5]})
    table = read_table(survey(pyreadstat.write_dta, frame, missing_user_values={"pay": ["a", "b"]}))
    np.testing.assert_array_equal(table.frame["pay"], [1.5, np.nan, 3, np.nan])


@pytest.mark.parametrize("writer", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_spss_and_stata_past_the_limit_or_cut_off(survey, writer):
    content = survey(writer, FRAME)
    with pytest.raises(InputError, match="broken or cut off"):
        read_table(content[:250])
    with within(rows=3), pytest.raises(InputError, match="limit of 3 rows"):
        read_table(content)


@pytest.mark.parametrize(
    "header",
    [
        "x\tarea\tbatch\tkind\nc\td\tcontinuous\t1 2\n\t\tmeta\tclass",
        "x\tarea\tbatch\tkind\ncontinuous\t1 2 3\tc\tdiscrete\n\t\ti\tc",
        "C#x\tD#area\tmC#batch\tcD#kind",
    ],
)
def test_orange_declares_its_roles(header):
    rows = [f"{row**2 / 4}\t{1 + row % 3}\t{row * 7 % 5}.5\t{1 + row % 2}" for row in range(12)]
    data = analyse("\n".join([header, *rows]).encode(), k=2).data
    roles = {column: role.role for column, role in data.roles.items()}
    assert roles == {"x": "measurement", "area": "category", "batch": "ignored", "kind": "class"}
    assert len(data.points) == 12


def test_public_tables(tables):
    for name, rows, numeric in [
        ("sdg_08_10.tsv", 80, 23),
        ("heart_disease.tab", 303, 9),
        ("EastWestAirlines.xlsx", 3999, 12),
        ("wb_tariffs.csv", 266, 33),
        ("iris.sav", 150, 4),
        ("iris.dta", 150, 4),
    ]:
        table = read_table(tables / name)
        assert (len(table.frame), len(table.numeric_columns)) == (rows, numeric), name
        assert not any("counted as missing" in note for note in table.notes), name
        if name.startswith("iris"):
            assert table.frame.iloc[0].tolist() == [5.1, 3.5, 1.4, 0.2, "setosa"]


@pytest.mark.parametrize(
    "text",
    [
        '```json\n[{"a": 1}, {"a": 2}]\n```\n',
        '// exported today\n[\n  // first\n  {"a": 1}, /* last */ {"a": 2},\n]',
        "| a |\n|---|\n| 1 |\n| 2 |",
    ],
)
def test_json_and_markdown_as_they_are_pasted(text):
    assert read_table(text.encode()).frame.to_dict("list") == {"a": [1, 2]}
