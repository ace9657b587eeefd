"""Rows that a sheet hides or filters out."""

import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from xlsxwriter import Workbook

from aco_core import InputError, analyse, open_run, read_table
from aco_core.results import reproduce
from aco_core.results.exports import export_table
from aco_core.results.saved_run import run_bytes

ROWS = [["shop", "sales", "area"], *([f"s{n}", n * n + 0.5, 40 - n] for n in range(1, 9))]
HIDDEN, SHOWN = (2, 3, 8), ["s1", "s4", "s5", "s6", "s7"]


def xlsx(rows=ROWS, hidden=HIDDEN):
    """The first sheet hides other rows, and the table hides a column."""
    content = io.BytesIO()
    with Workbook(content) as book:
        cover, sheet = book.add_worksheet("About"), book.add_worksheet("R&D")
        cover.set_row(5, options={"hidden": True})
        sheet.set_column(2, 2, options={"hidden": True})
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
            sheet.set_row(line, 20, options={"hidden": line in hidden})
    return content.getvalue()


def rewritten(content, member, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(
                name, change(old.read(name).decode()) if name == member else old.read(name)
            )
    return packed.getvalue()


def terse_xlsx():
    """Rows need no numbers, tags may have a prefix, and true may be spelled out."""

    def change(xml):
        xml = re.sub(r' r="\w+"', "", xml).replace('hidden="1"', "hidden='true'")
        xml = re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
        return re.sub(r'(ht="20") (?=custom)', r'\1 hidden="false" ', xml)

    return rewritten(xlsx(), "xl/worksheets/sheet2.xml", change)


def xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("About").row(5).hidden = True
    sheet = book.add_sheet("Shops")
    for line, row in enumerate(ROWS):
        for at, cell in enumerate(row):
            sheet.write(line, at, cell)
        sheet.row(line).hidden = line in HIDDEN
    book.save(content)
    return content.getvalue()


def ods():
    content = io.BytesIO()
    with pd.ExcelWriter(content, engine="odf") as book:
        pd.DataFrame([["About"]]).to_excel(book, sheet_name="About", header=False, index=False)
        pd.DataFrame(ROWS).to_excel(book, sheet_name="Shops", header=False, index=False)
    marks = iter(["collapse", *["visible"] * 2, "filter", "collapse", *["visible"] * 4, "filter"])

    def change(xml):
        xml = re.sub("<table:table-row", lambda m: f'{m[0]} table:visibility="{next(marks)}"', xml)
        blank = (
            '<table:table-row table:number-rows-repeated="3"><table:table-cell/></table:table-row>'
        )
        return re.sub('(table:name="Shops".*?>)', rf"\1{blank}", xml)

    return rewritten(content.getvalue(), "content.xml", change)


@pytest.mark.parametrize("make", [xlsx, terse_xlsx, xls, ods])
def test_hidden_rows_are_left_out_with_a_note(make):
    table = read_table(make())
    assert table.frame["shop"].tolist() == SHOWN
    assert any("3 rows" in note and "set hidden rows to keep" in note for note in table.notes)


def test_a_hidden_header_names_the_columns_and_a_row_can_be_kept():
    table = read_table(xlsx(hidden=(0, *HIDDEN, 30)), keep_rows=9)
    assert table.frame["shop"].tolist() == [*SHOWN, "s8"]


@pytest.mark.parametrize(("choice", "rows"), [("skip", 5), ("keep", 8)])
def test_totals_of_all_rows_and_of_the_shown_ones_are_no_data(choice, rows):
    frame = pd.DataFrame(ROWS[1:]).set_index(0)
    shown = frame.loc[SHOWN].mean().tolist()
    content = xlsx([*ROWS, ["Total", *frame.sum().tolist()], ["Average", *shown]])
    assert len(read_table(content, hidden_rows=choice).frame) == rows


def test_a_table_whose_rows_are_all_hidden():
    content = xlsx(hidden=range(1, 9))
    table = read_table(content)
    assert len(table.frame) == 8 and any("hidden" in note for note in table.notes)
    with pytest.raises(InputError, match="hidden rows to keep"):
        read_table(content, hidden_rows="skip")


def test_exports_keep_them_in_place_without_a_group():
    run = open_run(run_bytes(analyse(xlsx(), k=2)))
    export = export_table(run, "clusters", xlsx=True)
    sheet = openpyxl.load_workbook(io.BytesIO(export)).worksheets[0]
    assert [list(row[:3]) for row in sheet.values] == ROWS
    assert tuple(line for line, row in enumerate(sheet.values) if row[3] is None) == HIDDEN
    assert read_table(export).frame["shop"].tolist() == SHOWN
    assert export_table(run, "clusters").splitlines()[2] == b"s2,4.5,38,,,"


def test_the_choice_lasts():
    run = open_run(run_bytes(analyse(xlsx(), k=2, hidden_rows="keep")))
    assert "--hidden-rows keep" in reproduce.command_line(run)
    assert "hidden_rows='keep'" in reproduce.python_snippet(run)
    assert run.assignment(xlsx()).groups.tolist() == run.groups.tolist()
    with pytest.raises(InputError, match="skip"):
        read_table(b"a\n1\n2", hidden_rows="show")
