import contextlib
import csv
import gzip
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from aco_core import InputError, read_table
from benchmarks.fuzzing import damaged_files, outcome

pytestmark = pytest.mark.slow

NAMES = ["a", "Größe", "price (€)", "x y", "b;c", "d,e"]
WORDS = ["red", "São Paulo", "Lee, A", "x;y"]
NUMBER = st.builds(
    lambda digits, places: digits / 10**places, st.integers(-(10**7), 10**7), st.integers(0, 4)
)
DOUBTS = ("both ways", "If they are decimal marks", "If its commas separate")


@settings(max_examples=200)
@given(
    data=st.data(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    separator=st.sampled_from(",;\t| "),
    decimal=st.sampled_from(".,"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    grouped=st.booleans(),
    header=st.booleans(),
    with_text=st.booleans(),
)
def test_a_table_reads_back_or_is_flagged(
    data, encoding, separator, decimal, line_end, grouped, header, with_text
):
    width = data.draw(st.integers(1, 4))
    values = data.draw(
        st.lists(st.lists(NUMBER, min_size=width, max_size=width), min_size=1, max_size=6)
    )
    marks = str.maketrans(".,", ",.") if decimal == "," else {}
    rows = [
        [format(v, "," if grouped else "").removesuffix(".0").translate(marks) for v in row]
        for row in values
    ]
    words = [data.draw(st.sampled_from(WORDS)) for _ in rows] if with_text else []
    for row, word in zip(rows, words, strict=False):
        row.append(word)
    names = data.draw(st.permutations(NAMES))[: len(rows[0])]
    assume(names != ["d,e"])  # over 1,5 that is, byte for byte, an ordinary file of two columns
    assume(header or len(rows) > 1 or not words)  # one line with a word in it may be a header
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(
        [names] * header + rows
    )

    table = read_table(text.getvalue().encode(encoding))
    if any(doubt in note for note in table.notes for doubt in DOUBTS):
        return
    np.testing.assert_array_equal(table.frame[table.numeric_columns].to_numpy(float), values)
    assert not header or list(table.frame) == names
    assert not words or table.frame.iloc[:, -1].tolist() == words


def survives(content):
    with contextlib.suppress(InputError):
        points = read_table(content).to_dataset().points
        assert points.size and np.isfinite(points).all()


@settings(max_examples=200)
@given(st.binary(max_size=200) | st.text('01.,;\t\n\r "#-e[]{}:@a%', max_size=60).map(str.encode))
def test_random_bytes_give_a_table_or_an_input_error(content):
    survives(content)


FRAME = pd.DataFrame({"a": [1.5, 2, 3], "who": ["x", "y z", "é"], "b": [4, 5, 6]})
SAMPLES = [
    FRAME.to_csv(index=False).encode(),
    FRAME.to_csv(sep=";", decimal=",").encode("utf-16"),
    FRAME.to_string().encode("cp1252"),
    FRAME.to_json(orient="records").encode(),
    FRAME.to_json(orient="split").encode(),
    FRAME.to_parquet(),
    gzip.compress(FRAME.to_csv().encode(), mtime=0),
    b"@relation r\n@attribute a real\n@attribute b {x,y}\n@data\n1,x\n2,'y'\n",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 3), st.binary(max_size=3)), min_size=1, max_size=4
)


def mutated(content, edits):
    for place, removed, inserted in edits:
        at = int(place * len(content))
        content = content[:at] + inserted + content[at + removed :]
    return content


@settings(max_examples=300)
@given(st.sampled_from(SAMPLES), EDITS)
def test_mutated_files_give_a_table_or_an_input_error(content, edits):
    survives(mutated(content, edits))


@settings(max_examples=40)
@given(EDITS)
def test_mutated_workbooks_give_a_table_or_an_input_error(edits):
    content = io.BytesIO()
    FRAME.to_excel(content, engine="xlsxwriter")
    survives(mutated(content.getvalue(), edits))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kind", ["jumble", "csv", "json", "parquet", "npy", "tsp", "tab"])
def test_a_few_of_the_fuzzers_files_are_read_or_refused(kind):
    outcomes = {
        outcome(content) for content in damaged_files(kind, 120 if kind == "jumble" else 60)
    }
    assert outcomes == {"read", "refused"}
