"""Cells and rows as survey platforms and laboratories write them."""

import pandas as pd
import pytest

from aco_core import read_table


def column(cells):
    return read_table(pd.DataFrame({"q": cells, "x": 1.25}).to_csv(index=False).encode())


@pytest.mark.parametrize(
    "cells",
    [
        ["4", "3,4", "1,2", "2,10"] * 3,
        ["1,2", "2,3", "1,4", "3"] * 3,
        ["1,2,3", "2", "1,5", "2,3,5", *"12345" * 3],
    ],
)
def test_lists_of_codes_are_no_decimals(cells):
    table = column(cells)
    assert table.frame["q"].tolist() == cells and "lists of codes" in table.notes[0]


@pytest.mark.parametrize(
    "cells",
    [
        ["1,5", "2,5", "3,5", "4,5", "5", "1"] * 3,
        ["1,3", "1,7", "2,3", "2,7", "3,7", "1"] * 3,
        ["1,2", "1,4", "1,9", "2,3", "2,8", "2"] * 3,
        ["1,2", "3,4", "2,3", "4,1", "1,3"] * 3,
        ["1,2", "2,3", "3,4", "4,5"],
    ],
    ids=["halves", "marks", "tenths", "falling", "few"],
)
def test_decimals_that_resemble_such_lists_stay(cells):
    assert column(cells).frame["q"].tolist() == [float(cell.replace(",", ".")) for cell in cells]


@pytest.mark.parametrize("cells", [["0.5 U"] * 3 + ["88.4 J", "7"], ["0.5 U", "88.4 J", "7 UJ"]])
def test_a_laboratorys_qualifiers_are_flags(cells):
    table = column(cells)
    assert table.frame["q"].tolist() == [float(cell.split()[0]) for cell in cells]
    assert "flags" in table.notes[0]


@pytest.mark.parametrize(("label", "at"), [("LOD", 0), ("Detection limit", 0), ("LOQ", 5)])
def test_a_row_of_detection_limits_is_no_sample(label, at):
    rows = [f"Well {n},{10 + n * n},{3 + n / 7:.2f}" for n in range(5)]
    rows.insert(at, f"{label},1,0.1")
    table = read_table("\n".join(["Sample,Pb,Cd", *rows]).encode())
    assert len(table.frame) == 5 and "gives limits" in table.notes[0]


@pytest.mark.parametrize("key", [lambda n: 11450220 + 37 * n, "R{}x".format])
def test_options_under_their_question_are_part_of_the_header(key):
    rows = [
        f"{key(n)},{'Gym' * (n % 2)},{'Pool' * (n % 3 > 0)},{'Good' if n % 4 else 'Poor'},Fair"
        for n in range(30)
    ]
    header = ["Respondent ID,What do you use?,,Please rate,", ",Gym,Pool,Value,Hours"]
    frame = read_table("\n".join([*header, *rows]).encode()).frame
    assert len(frame) == 30
    assert list(frame)[1:3] == ["What do you use? Gym", "What do you use? Pool"]


def test_a_row_for_each_gene_brings_the_hint_to_transpose():
    frame = pd.DataFrame([range(n, n + 8) for n in range(0, 900, 7)]).add_prefix("GSM44")
    table = read_table(frame.rename("ENSG{:011}".format).to_csv(index_label="id").encode())
    assert any("transpose" in note for note in table.notes)
