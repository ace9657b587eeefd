"""Small files with what dressed tables lack: hidden rows, odd times, dashes, cases as columns."""

from __future__ import annotations

import io
import re
import tempfile
import zipfile
from pathlib import Path
from random import Random
from typing import Any

import pandas as pd
import pyreadstat
import xlwt
from xlsxwriter import Workbook

_NUMBERS = [0, 0.25, 1, 1.25, 59, 60, 720, -12, 108_000, 1.3e10, 1.9e12, 1e300, -1e300]
_SPSS = ["TIME8", "DTIME11", "MTIME8", "MOYR8", "QYR8", "WKYR10", "DATE11", "DATETIME20"]
_STATA = ["%tm", "%tq", "%th", "%tw", "%td", "%tc", "%tCHH:MM", "%ty"]


def hiding_workbook(random: Random) -> bytes:
    rows: list[list[Any]] = [
        ["a", "b", "c"],
        *(random.choices(_NUMBERS[:9], k=3) for _ in range(8)),
    ]
    rows.append(["Total", 1, 2])
    hidden = [random.random() < 0.4 for _ in rows]
    content, kind = io.BytesIO(), random.choice(["xlsx", "xlsx", "xls", "ods"])
    if kind == "ods":
        pd.DataFrame(rows).to_excel(content, engine="odf", header=False, index=False)
        return _with_filter(content, hidden)
    if kind == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Figures")
        for line, row in enumerate(rows):
            sheet.row(line).hidden = hidden[line]
            for at, cell in enumerate(row):
                sheet.write(line, at, cell)
        book.save(content)
        return content.getvalue()
    with Workbook(content) as book:
        sheet = book.add_worksheet()
        look = book.add_format({"num_format": random.choice(["h:mm", 7, 14, 31, 44, 47])})
        for line, row in enumerate(rows):
            sheet.set_row(line, options={"hidden": hidden[line]})
            sheet.write_row(line, 0, row, look)
    return content.getvalue()


def _with_filter(ods: io.BytesIO, hidden: list[bool]) -> bytes:
    packed, marks = io.BytesIO(), (b' table:visibility="filter"' * one for one in hidden)
    with zipfile.ZipFile(ods) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            xml = re.sub(rb"<table:table-row", lambda tag: tag[0] + next(marks), old.read(name))
            new.writestr(name, xml)
    return packed.getvalue()


def timed_variables(random: Random) -> bytes:
    writer, spellings = random.choice([("write_sav", _SPSS), ("write_dta", _STATA)])
    formats = {f"v{at}": spelling for at, spelling in enumerate(spellings)}
    columns: dict[str, Any] = {name: random.choices(_NUMBERS, k=6) for name in formats}
    columns["town"] = ["Köln", "Łódź", "Ayr"] * 2
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        getattr(pyreadstat, writer)(pd.DataFrame(columns), path, variable_format=formats)
        return path.read_bytes().replace(b"Ayr", random.choice([b"Ayr", b"A\xffr"]))


def dashed_units(random: Random) -> bytes:
    rows = [["a", "b", "c"], random.choices(["-", "-", "–", ""], k=3)]
    rows += [random.choices([*"123456789-"], k=3) for _ in range(random.randint(0, 4))]
    return "\n".join(map(random.choice(",;\t ").join, rows)).encode()


def cases_across(random: Random) -> bytes:
    width, stem = random.choice([6, 9, 30]), random.choice(["Sample ", "S", ""])
    rows = [["parameter", *(f"{stem}{n + 1}" for n in range(width))]]
    for power in range(random.randint(1, 4)):
        odd = random.choice([["f", "m"], ["-"], ["", "0", "1e308"], *[[]] * 4])
        numbers = [f"{random.uniform(1, 2) * 10**power:.2f}" for _ in range(width)]
        rows.append([f"amount {'abcd'[power]}", *random.choices(odd or numbers, k=width)])
    return "\n".join(map(random.choice(",;\t").join, rows)).encode()
