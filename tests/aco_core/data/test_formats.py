"""Each format reads like the same table in CSV, and is held to the same limits."""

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
