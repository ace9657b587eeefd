"""Dashes below the header: units, or missing cells."""

import pytest

from aco_core import read_table
from aco_core.results.exports import own_sheet
from aco_core.results.writing.as_text import text_bytes

BODY = "1.5,2,oak\n2.5,7,elm\n4.5,3,oak\n"


@pytest.mark.parametrize(
    "text",
    [
        f"a,b,tree\n-,-,\n{BODY}",
        f"a,b,tree\n-,-,-\n{BODY}".replace(",", ";"),
        f"Trees\n\na,b,tree\n – , — ,\n{BODY}".replace(",", "\t"),
        f"a,b,tree\n--,--,--\n{BODY}".replace(",", " "),
        f"a,b,tree\nkg,-,\n{BODY}",
        f"a,b,tree\n-,-,\n{BODY}".replace("2.5", "-2.5").replace("7", "NA"),
        f"a,b,tree\n-,-,\n{BODY}".replace("4.5", "a,b,tree\n-,-,\n4.5"),
    ],
)
def test_units_of_dashes_belong_to_the_header(text):
    table = read_table(text.encode())
    assert list(table.frame) == ["a", "b", "tree"]
    assert table.frame["a"].abs().tolist() == [1.5, 2.5, 4.5]
    assert any("together for the header" in note for note in table.notes)
    assert read_table(text_bytes(own_sheet(table), ",")).frame.equals(table.frame)


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        (f"a,b,tree\n-,-,\n{BODY}3.5,-,elm\n", {}, 5),
        (f"a,b,tree\n-,-,\n{BODY * 200}3.5, –,elm\n{BODY * 50}", {}, 752),
        (f"a,b,tree\n-,-,ash\n{BODY}", {}, 4),
        (f"a,b,tree\nNA,NA,\n{BODY}", {}, 4),
        (f"a,b,tree\nkg,cm,\n-,-,\n{BODY}", {}, 4),
        (f"a,b,tree\n-,-,\n{BODY}", {"header": 1}, 4),
        (f"a,b,tree\n-,-,\n{BODY}", {"keep_rows": 2}, 4),
        ("a\n-\n1.5\n2.5\n", {}, 3),
    ],
    ids=range(8),
)
def test_a_first_row_of_missing_cells_stays_data(text, options, rows):
    frame = read_table(text.encode(), **options).frame
    assert len(frame) == rows and frame["a"].isna()[0]
