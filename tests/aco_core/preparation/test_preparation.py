import numpy as np
import pytest

from aco_core import InputError, read_table

GAPPY = read_table(b"a,b,c,kind\n1,10,,x\n2,,5,y\n4,30,6,x\n9,40,7,\n")


def test_missing_cells_are_judged_on_the_selected_columns_only():
    assert GAPPY.to_dataset().rows.tolist() == [2, 3]
    assert GAPPY.to_dataset(columns=["a", "b"]).rows.tolist() == [0, 2, 3]
    assert GAPPY.to_dataset(missing="median").points[:2].tolist() == [[1, 10, 6], [2, 30, 5]]


def test_a_label_gives_classes_and_k():
    data = GAPPY.to_dataset(columns=["a"], label="kind")
    assert (data.labels.tolist(), data.label_names, data.k) == (
        [0, 1, 0, 2],
        ["x", "y", "(missing)"],
        3,
    )


@pytest.mark.parametrize(
    ("scale", "expected"), [("standard", [-(1.5**0.5), 0, 1.5**0.5]), ("minmax", [0, 0.5, 1])]
)
def test_scaling_names_a_constant_column_and_makes_no_nan(scale, expected):
    data = read_table(b"c,x\n0.1,1\n0.1,3\n0.1,5\n").to_dataset(scale=scale)
    np.testing.assert_allclose(data.points, np.column_stack([[0, 0, 0], expected]))
    assert "“c” is constant" in data.notes[0]


def test_uneven_scales_get_a_hint_and_nothing_more():
    data = read_table(b"a,b\n0.1,1000\n0.2,5000\n").to_dataset()
    assert data.points.tolist() == [[0.1, 1000], [0.2, 5000]]
    assert "Standardise" in data.notes[0]


def test_identifiers_are_left_out_and_class_codes_pointed_out():
    rows = "".join(f"{i + 1},{1000 + 7 * i},{i * 0.37},{i % 3}\n" for i in range(12))
    table = read_table(f"first,CustomerID,width,last\n{rows}".encode())
    data = table.to_dataset()
    assert data.columns == ["width", "last"]
    assert "“first” and “CustomerID”: identifiers" in data.notes[0]
    assert "“last” may be a class code" in data.notes[1]
    assert table.to_dataset(label="last").columns == ["width"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"columns": ["z"]}, "no column “z”"),
        ({"columns": ["kind"]}, "holds text"),
        ({"columns": []}, "at least one"),
        ({"label": "z"}, "no column “z”"),
        ({"scale": "log"}, "scale must be one of"),
        ({"missing": "guess"}, "missing must be one of"),
    ],
)
def test_bad_choices(choices, cause):
    with pytest.raises(InputError, match=cause):
        GAPPY.to_dataset(**choices)
