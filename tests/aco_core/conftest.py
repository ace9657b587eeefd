import io

import pytest
from xlsxwriter import Workbook


@pytest.fixture(scope="session")
def workbook():
    """Writes rows as xlsx. A cell may be (value, number format). Keywords are further sheets."""

    def write(rows=None, hidden=(), merged=(), **sheets):
        content = io.BytesIO()
        options = {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
        with Workbook(content, options) as book:
            for name, cells in (sheets | ({"Main": rows} if rows else {})).items():
                sheet = book.add_worksheet(name)
                for area in merged:
                    sheet.merge_range(area, "")
                for row, values in enumerate(cells):
                    for column, value in enumerate(values):
                        value, spelling = value if isinstance(value, tuple) else (value, None)
                        look = spelling and book.add_format({"num_format": spelling})
                        sheet.write(row, column, value, look)
                sheet.hide() if name in hidden else sheet.activate()
        return content.getvalue()

    return write
