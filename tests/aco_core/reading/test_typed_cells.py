"""A typed number is never reinterpreted, and text reads the same in every format."""

import json
from datetime import time, timedelta
from decimal import Decimal

import pandas as pd
import pytest

from aco_core import read_table
from aco_core.reading import as_table


@pytest.fixture(params=["xlsx", "json", "frame"])
def typed(request, workbook):
    def read(columns, **options):
        frame = pd.DataFrame(columns, dtype=object)
        if request.param == "frame":
            return as_table(frame)
        if request.param == "json":
            return read_table(json.dumps(frame.to_dict("records")).encode(), **options)
        return read_table(workbook([list(frame), *frame.values.tolist()]), **options)

    return read


@pytest.mark.parametrize("options", [{}, {"decimal": "comma"}])
def test_typed_numbers_beside_text_with_a_decimal_comma(typed, options):
    table = typed({"a": [1.125, 2.375, "3,5"], "b": [10.125, 20.5, 3]}, **options)
    assert table.frame.to_dict("list") == {"a": [1.125, 2.375, 3.5], "b": [10.125, 20.5, 3]}
    assert not table.notes


@pytest.mark.parametrize(
    ("columns", "values"),
    [
        ({"a": ["2.250,5", "7,25"], "b": ["1.500", "3"]}, [[2250.5, 1500], [7.25, 3]]),
        ({"a": ["2,250.5", "7.25"], "b": ["1,500", "3"]}, [[2250.5, 1500], [7.25, 3]]),
        ({"a": ["1.500", "800"], "b": ["1", "2"]}, [[1500, 1], [800, 2]]),
        ({"a": ["1.125", "800"], "b": ["1", "2"]}, [[1.125, 1], [800, 2]]),
        ({"a": ["1.500", "2"], "b": ["1", "2"]}, [[1.5, 1], [2, 2]]),
    ],
)
def test_text_cells_read_as_they_do_in_csv(typed, columns, values):
    as_csv = read_table(pd.DataFrame(columns).to_csv(index=False).encode())
    table = typed(columns)
    assert table.frame.values.tolist() == as_csv.frame.values.tolist() == values
    assert len(table.notes) == len(as_csv.notes)


def test_parquet_keeps_its_numbers_whatever_its_text_says():
    frame = pd.DataFrame({"exact": [Decimal("1.250"), Decimal("2.500")], "text": ["1,5", "2,5"]})
    assert read_table(frame.to_parquet()).frame.values.tolist() == [[1.25, 1.5], [2.5, 2.5]]


def test_one_remark_on_sixty_columns_is_one_note():
    rows = [[f"c{i}" for i in range(60)], ["1,250"] * 60, ["oops"] * 60, ["2,500"] * 60]
    rows.insert(1, rows[1])
    both_ways, strays = read_table("\n".join(map("\t".join, rows)).encode()).notes
    assert "“c4” and 55 more can be read both ways: took 1,250 as 1250." in both_ways
    assert "“oops” in row 3" in strays and "of “c1”" in strays and "57 more." in strays


def test_typed_truths(typed):
    table = typed({"a": [True, False, None], "b": [1, 2, 3]})
    assert table.to_dataset().points.tolist() == [[1, 1], [0, 2]]


def test_typed_durations_are_seconds_and_typed_times_are_not(workbook):
    hours = [[(timedelta(hours=h), "[h]:mm"), (time(h), "h:mm")] for h in (8, 9)]
    table = read_table(workbook([["a", "b"], *hours]))
    assert table.frame.values.tolist() == [[28_800, "08:00:00"], [32_400, "09:00:00"]]
