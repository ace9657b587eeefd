"""Each limit, made small. `benchmarks.limits` tries them at their real size."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, limits, read_table

ROWS = b"1,2\n" * 1001


def npy_of(array):
    np.save(content := io.BytesIO(), array)
    return content.getvalue()


def within(**changes):
    return limits.applying(limits.DASHBOARD._replace(**changes))


@pytest.mark.parametrize(
    ("limit", "most", "content", "cause"),
    [
        ("rows", 1000, ROWS, "1,000 rows. Split it"),
        ("rows", 1000, ROWS.replace(b",", b" "), "1,000 rows"),
        ("rows", 1000, ROWS.replace(b"1", b'"a\nb"'), "1,000 rows"),
        ("rows", 1000, b'{"x":1}\n' * 1001, "1,000 rows"),
        ("rows", 1000, pd.DataFrame({"x": range(1001)}).to_parquet(), "1,000 rows"),
        ("rows", 1000, npy_of(np.ones(1001)), "1,000 rows"),
        ("rows", 1000, b"NODE_COORD_SECTION\n" + b"1 2 3\n" * 1001, "1,000 rows"),
        ("columns", 9, b",".join([b"1.5"] * 10), "9 columns. Keep"),
        ("cells", 2000, ROWS, "2,000 cells. Save fewer"),
        ("file_bytes", 4000, ROWS, "larger than the limit"),
        ("unpacked_bytes", 4000, gzip.compress(ROWS), "unpacks to more"),
        ("json_bytes", 10, b'[{"x":1},{"x":2}]', "Save the table as CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_past_a_limit_the_refusal_names_a_way_on(limit, most, content, cause):
    with within(**{limit: most}), pytest.raises(InputError, match=f"{cause}.*The command"):
        read_table(io.BufferedReader(io.BytesIO(content)))
    assert len(read_table(content).frame)


@pytest.mark.parametrize("row", [b"1,2\n\n", b"1,2\r\n\r\n", b'"a\nb",2\n'])
def test_blank_lines_and_breaks_within_cells_are_no_rows(row):
    with within(rows=1000):
        assert len(read_table(b"x,y\n" + row * 999).frame) == 999


@pytest.mark.parametrize("orient", ["columns", "index", "split", "values", "records"])
def test_json_is_counted_before_it_is_parsed(orient):
    content = pd.DataFrame({"x": range(1005), "y": 1.5}).to_json(orient=orient).encode()
    with within(rows=1010):
        assert len(read_table(content).frame) == 1005
    with within(rows=1000), pytest.raises(InputError, match="1,000 rows"):
        read_table(content.replace(b"1.5", b"oops"))


def test_a_workbook_is_held_to_its_unpacked_size(workbook):
    with within(workbook_bytes=1000), pytest.raises(InputError, match="unpacks to more"):
        read_table(workbook([["x"], [1]]))


def test_a_server_that_is_short_of_memory_refuses_before_it_reads(monkeypatch):
    assert limits.free_memory() > 0
    monkeypatch.setattr(limits, "free_memory", lambda: 50 * limits.MB)
    content = (b"1," * 9 + b"1\n") * 300_000
    with within(), pytest.raises(InputError, match="needs about 128 MB, and the server has 50"):
        read_table(content)


def test_a_run_is_held_to_what_its_trail_and_its_ants_take():
    with within():
        limits.check_run((200_000, 500), 100, 200)
        with pytest.raises(InputError, match="choose K up to 100"):
            limits.check_run((200_000, 2), 101)
        with pytest.raises(InputError, match="choose M up to 59"):
            limits.check_run((1_000_000, 10), 5, 60)
    limits.check_run((5_000_000, 10), 20, 10)
