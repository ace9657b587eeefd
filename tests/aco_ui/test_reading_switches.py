"""The Data page offers to keep hidden rows and to transpose, where that is of use."""

import io

import pytest
from xlsxwriter import Workbook

pytestmark = pytest.mark.slow

ROWS = [[f"Sample {n}", 6 + n % 2 + n / 100, 300 + 500 * (n % 2) + n, n / 50] for n in range(1, 13)]
ROWS.insert(0, ["parameter", "pH", "solids", "iron"])


def test_hidden_rows(open_dashboard):
    content = io.BytesIO()
    with Workbook(content) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(ROWS):
            sheet.write_row(line, 0, row)
        sheet.set_row(3, options={"hidden": True})
    page = open_dashboard().upload("wells.xlsx", content.getvalue()).on("data")
    assert "of 11 rows" in page.text and not page.find("selectbox", "Transpose")
    assert "of 12 rows" in page.choose("Hidden rows", "keep").on("data").text
    assert page.chosen("Hidden rows") == "keep"


def test_transposing(open_dashboard):
    content = "\n".join(",".join(map(str, row)) for row in zip(*ROWS, strict=True)).encode()
    page = open_dashboard().upload("wells.csv", content).on("data")
    assert "of 12 rows" in page.text and not page.find("selectbox", "Hidden rows")
    page.set("multiselect", "Set the type to text", ["iron"]).on("data")
    assert "of 3 rows" in page.choose("Transpose", "no").on("data").text
    assert page.chosen("Transpose") == "no"
    assert "of 12 rows" in page.choose("Transpose", "yes").on("data").text
