"""The Data page and New rows let a visitor say how a file is read, and what its cells mean."""

import io
import threading

import pytest
from xlsxwriter import Workbook

from aco_core.progress import report
from aco_ui.visit.upload import Upload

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


def test_what_a_blank_means_and_where_a_column_starts_again(open_dashboard):
    rows = [
        f"{n % 2 * 9 + n / 99},{n * 7 % 40 + 0.5},{'' if n == 5 else 50.5 + n}" for n in range(40)
    ]
    page = open_dashboard().upload("t.csv", "\n".join(["size,x,fee", *rows]).encode()).on("data")
    page.choose("Column$", "fee").choose("How its cells", "A blank is zero").on("data")
    assert page.chosen("How its cells") == "A blank is zero" and "zero" in page.text
    page.choose("Column$", "x").widget("number_input", "It starts again").set_value(40)
    page.click("Apply").on("data")
    assert page.widget("number_input", "It starts again").value == 40
    assert page.choose("Column$", "fee").chosen("How its cells") == "A blank is zero"


def test_new_rows_can_be_read_another_way(open_dashboard):
    first = "\n".join(",".join(map(str, row)) for row in ROWS)
    page = open_dashboard().upload("wells.csv", first.encode()).open_tab("New rows")
    page.upload("new.csv", b"pH,solids,iron\n6.1,300,0.1\n7,800,0.1\n7,9,0", "A table with")
    page.open_tab("New rows").until("Sorted 3 rows")
    for label, text, said in (("Rows to leave", "4", "Sorted 2 rows"), ("Header", "2", "lacks")):
        page.widget("text_input", label).set_value(text)
        page.open_tab("New rows").open_tab("New rows").until(said)
    assert page.widget("text_input", "Header").value == "2"


def test_a_slow_reading_shows_progress_and_can_be_stopped(open_dashboard, monkeypatch):
    read, go_on = Upload.read, threading.Event()

    def slowly(upload):
        while not go_on.wait(0.01):
            report(0.5, "Half way")
        return read(upload)

    monkeypatch.setattr(Upload, "read", slowly)
    page = open_dashboard()
    page.widget("file_uploader", "A table of").set_value(("t.csv", b"x\n1\n2\n9", "text/csv"))
    page.app.run()
    assert "Reading t.csv" in page.text and "Half way" in page.text
    assert "t.csv: Stopped." in page.click("Stop").text
    go_on.set()
    assert "3 rows and 1 column" in page.click("Start again").on("data").text
