"""Each format reads like the same table in CSV, and is held to the same limits."""

import json

import pandas as pd
import pytest

from aco_core import read_table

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
