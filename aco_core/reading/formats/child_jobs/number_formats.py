"""A sheet's number formats and errors, which the quick parser does not give."""

import io
import zipfile
from collections.abc import Iterator
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import Element, fromstring

Cell = tuple[str, str]
"""Its number format, and its text if it is an error such as #N/A."""
_WITH_LOCAL_CURRENCY = (5, 6, 7, 8, 42, 44)
_FIRST_CUSTOM = 164
_DATE_PARTS = {"year": "yy", "month": "m", "day": "d", "hours": "h", "minutes": "m", "seconds": "s"}


def run(file: io.BytesIO, name: str, height: int, width: int) -> Iterator[Any]:
    """Yields each run of equal rows, with its length."""
    read = _xls
    if zipfile.is_zipfile(file):
        read = _ods if "content.xml" in zipfile.ZipFile(file).namelist() else _xlsx
    for row, copies in groupby(read(file, name, height, width)):
        yield [sum(1 for _ in copies), row]


def _xlsx(file: io.BytesIO, name: str, height: int, width: int) -> Iterator[list[Cell]]:
    from openpyxl import load_workbook
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    archive = zipfile.ZipFile(file)
    parts = [archive.read(part) for part in archive.namelist() if part == "xl/styles.xml"]
    styles = [node for part in parts for node in fromstring(part).iter()]
    used = {node.get("numFmtId", "0") for node in styles}
    if used == {"0"} and not _may_have_errors(archive):  # openpyxl takes minutes for a full sheet
        return
    spelled = {node.get("formatCode") for node in styles}
    # A spelling would not give these back, unless it is the file's own.
    by_number = {n for n in _WITH_LOCAL_CURRENCY if BUILTIN_FORMATS[n] not in spelled}
    by_number |= {*range(_FIRST_CUSTOM)} - BUILTIN_FORMATS.keys()

    def spelling(cell: Any) -> str:
        if not (own := cell.number_format):
            return ""
        return f"built-in {n}" if (n := cell.style_array.numFmtId) in by_number else own

    sheet = load_workbook(file, read_only=True, data_only=True, keep_links=False)[name]
    for row in sheet.iter_rows(1, height, 1, width):
        yield [(spelling(c), c.value if c.data_type == "e" else "") for c in row]


def _may_have_errors(archive: zipfile.ZipFile) -> bool:
    for name in archive.namelist():
        with archive.open(name) as member:
            text = b""
            while more := member.read(2**20):
                text = text[-2:] + more
                if b'"e"' in text or b"'e'" in text:
                    return True
    return False


def _xls(file: io.BytesIO, name: str, height: int, width: int) -> Iterator[list[Cell]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=file.getvalue(), formatting_info=True, logfile=io.StringIO()
    )
    sheet = book.sheet_by_name(name)
    keys = (style.format_key for style in book.xf_list)
    spellings = [
        book.format_map[key].format_str or f"built-in {key}" * (key < _FIRST_CUSTOM) for key in keys
    ]
    for line in range(min(height, sheet.nrows)):
        yield [
            (
                spellings[cell.xf_index],
                xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else "",
            )
            for cell in sheet.row(line)[:width]
        ]


def _ods(file: io.BytesIO, name: str, height: int, width: int) -> Iterator[list[Cell]]:
    archive = zipfile.ZipFile(file)
    parts = [part for part in ("styles.xml", "content.xml") if part in archive.namelist()]
    nodes = [node for part in parts for node in fromstring(archive.read(part)).iter()]
    codes = {_get(node, "name"): _code(node) for node in nodes if _tag(node).endswith("-style")}
    styles = {
        _get(node, "name"): codes.get(_get(node, "data-style-name"), "")
        for node in nodes
        if _tag(node) == "style"
    }
    table = next(node for node in nodes if _tag(node) == "table" and _get(node, "name") == name)

    def repeated(parent: Element, kind: str, axis: str, most: int) -> list[Element]:
        found: list[Element] = []
        for node in parent.iter():
            if _tag(node).endswith(f"table-{kind}"):
                found += [node] * min(
                    int(_get(node, f"number-{axis}-repeated") or 1), most - len(found)
                )
        return found

    usual = [
        _get(node, "default-cell-style-name")
        for node in repeated(table, "column", "columns", width)
    ]
    usual += [""] * width
    for row in repeated(table, "row", "rows", height):
        cells = enumerate(repeated(row, "cell", "columns", width))
        yield [(styles.get(_get(cell, "style-name") or usual[at], ""), "") for at, cell in cells]


def _tag(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def _get(node: Element, name: str) -> str:
    return next((value for key, value in node.items() if key.endswith(f"}}{name}")), "")


def _code(style: Element) -> str:
    """One of OpenDocument's data styles as Excel spells it."""
    code = ""
    for part in style:
        tag, long = _tag(part), _get(part, "style") == "long"
        if tag in ("number", "scientific-number") and _get(part, "decimal-places"):
            digits = "0" * int(_get(part, "min-integer-digits") or 1)
            places = int(_get(part, "decimal-places"))
            code += "#,##0" if _get(part, "grouping") == "true" else digits
            code += f".{'0' * places}" * bool(places) + "E+00" * (tag != "number")
        elif tag in _DATE_PARTS:
            letters = _DATE_PARTS[tag] * (1 + long) + "mm" * (_get(part, "textual") == "true")
            endless = tag == "hours" and _get(style, "truncate-on-overflow") == "false"
            code += f"[{letters}]" if endless else letters
        elif tag in ("text", "currency-symbol") and (text := (part.text or "").replace('"', "")):
            # A style with a condition is the one for negative numbers; Excel adds its own sign.
            text = text.strip("-") if any(_tag(other) == "map" for other in style) else text
            code += text if not text.strip(" %-/:.") else f'"{text}"'
        elif tag == "am-pm":
            code += "AM/PM"
    return code
