"""The rows that a sheet hides or filters out, which the quick parser does not tell.

They are found by searching bytes: to parse a large sheet in Python would take minutes.
"""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import fromstring

_BLOCK_BYTES = 2**22
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_ROW = re.compile(rb"(<(?:\w+:)?row)\b[^>]*")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d{1,9})""")
_ODS_HIDDEN = re.compile(rb"""visibility=["'](?:collapse|filter)""")
_ODS_TAG = re.compile(rb"<table:table(-row)?(?=[\s/>])[^>]*")
_ODS_COPIES = re.compile(rb"""rows-repeated=["'](\d{1,9})""")
# A ROW record: its type and length, its row, and after unused bytes its flags.
_XLS_ROW = re.compile(rb"\x08\x02\x10\x00(..).{6}\x00\x00..(.)", re.S)
_XLS_HIDDEN, _XLS_SHEET, _XLS_END = 0x20, 0x85, 0x0A


def hidden_rows(file: io.BytesIO, sheet: int, height: int) -> list[int]:
    """Sheets and rows are counted from 0."""
    if not file.getvalue().startswith(b"PK"):
        rows = _xls(file.getvalue(), sheet)
    elif "content.xml" in (archive := zipfile.ZipFile(file)).namelist():
        rows = _ods(archive, sheet, height)
    else:
        rows = _xlsx(archive, sheet)
    return sorted({row for row in rows if 0 <= row < height})


def _blocks(xml: IO[bytes]) -> Iterator[bytes]:
    """Cut between tags."""
    rest = b""
    while more := xml.read(_BLOCK_BYTES):
        block, mark, rest = (rest + more).rpartition(b"<")
        rest = mark + rest
        yield block


def _xlsx(archive: zipfile.ZipFile, sheet: int) -> Iterator[int]:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    if "xl/workbook.xml" not in members:  # xlsb
        return
    book, links = (
        fromstring(archive.read(members[f"xl/{name}"]))
        for name in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    about = book.findall("{*}sheets/{*}sheet")[sheet]
    key = next(value for name, value in about.items() if name.endswith("}id"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    path = posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/")))
    tag, passed = b"", 0  # a row need not state its number
    for block in _blocks(archive.open(members[path[1:].lower()])):
        if not tag:
            if not (first := _ROW.search(block)):
                continue
            tag = first[1]
        counted = 0
        for found in _HIDDEN.finditer(block):
            if row := _ROW.match(block, max(block.rfind(b"<", 0, found.start()), 0)):
                passed, counted = passed + block.count(tag, counted, row.start()), row.start()
                number = _ROW_NUMBER.search(row[0])
                yield int(number[1]) - 1 if number else passed
        passed += block.count(tag, counted)


def _ods(archive: zipfile.ZipFile, sheet: int, height: int) -> Iterator[int]:
    if not any(map(_ODS_HIDDEN.search, _blocks(archive.open("content.xml")))):
        return
    table, line = -1, 0
    for block in _blocks(archive.open("content.xml")):
        for tag in _ODS_TAG.finditer(block):
            if not tag[1]:
                table += 1
            elif table == sheet:
                copies = _ODS_COPIES.search(tag[0])
                first, line = line, line + (int(copies[1]) if copies else 1)
                if _ODS_HIDDEN.search(tag[0]):
                    yield from range(first, min(line, height))


def _xls(content: bytes, sheet: int) -> Iterator[int]:
    from xlrd.compdoc import CompDoc

    document = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    starts, at, kind = list[int](), 0, 0
    while kind != _XLS_END:
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _XLS_SHEET:
            starts += struct.unpack_from("<I", stream, at + 4)
        at += 4 + length
    end = min((start for start in starts if start > starts[sheet]), default=len(stream))
    for row, flags in _XLS_ROW.findall(stream, starts[sheet], end):
        if flags[0] & _XLS_HIDDEN:
            yield int.from_bytes(row, "little")
