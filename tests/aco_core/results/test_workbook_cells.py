"""An exported workbook has the serial numbers and the built-in formats of the one that was read."""

import io
import re
import zipfile

import pytest
from xlsxwriter import Workbook

from aco_core import read_table
from aco_core.results.exports import own_sheet
from aco_core.results.writing.as_xlsx import xlsx_bytes

DOLLARS = '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_);_(@_)'
COLUMNS = {
    "first days": ("yyyy-mm-dd", [1, 2, 59, 61]),
    "first hours": ("yyyy-mm-dd hh:mm", [1.5, 1.75, 1.25, 44_000.5]),
    "worked": ("h:mm", [0.25, 1.25, 1, 2.5]),
    "end": ("h:mm", [0.5, 0.75, 1, 0.625]),
    "lap": (47, [0.001, 0.03, 0.05, 0.002]),
    "dollars": (DOLLARS, [1, 2, 3, 5]),
    **{f"built-in {n}": (n, [44_000, 44_100, 44_200, 44_300]) for n in (5, 7, 14, 22, 31, 44, 57)},
}


def stored_cells(content):
    """Below the header: each number with its format's spelling, or else that format's number."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    styles, sheet = (archive.read(f"xl/{n}.xml").decode() for n in ("styles", "worksheets/sheet1"))
    spelled = dict(re.findall(r'<numFmt numFmtId="(\d+)" formatCode="(.*?)"', styles))
    numbers = re.findall(r'<xf numFmtId="(\d+)"', styles.partition("<cellXfs")[2])
    return {
        place: (pytest.approx(float(value), abs=1e-12), spelled.get(n := numbers[int(style)], n))
        for place, style, value in re.findall(r'<c r="(\w+)" s="(\d+)"><v>(.*?)<', sheet)
    }


@pytest.fixture(scope="module")
def workbook():
    content = io.BytesIO()
    with Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, COLUMNS)
        for at, (spelling, values) in enumerate(COLUMNS.values()):
            sheet.write_column(1, at, values, book.add_format({"num_format": spelling}))
    return content.getvalue(), read_table(content.getvalue())


def test_serials_and_formats_come_back(workbook):
    content, table = workbook
    given = {
        place: (value.expected, form) for place, (value, form) in stored_cells(content).items()
    }
    assert len(given) == 4 * len(COLUMNS)
    assert stored_cells(xlsx_bytes({"table": own_sheet(table)})) == given


def test_hours_past_a_day_are_durations_but_midnight_is_not(workbook):
    table = workbook[1]
    assert table.frame["worked"].tolist() == [21_600, 108_000, 86_400, 216_000]
    assert not {"end", "first days", "first hours"} & {*table.numeric_columns}
