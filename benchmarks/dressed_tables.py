"""Tables written as offices write them, with what each must read as. Tests draw on these too."""

from __future__ import annotations

import csv
import gzip
import io
import json
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import pandas as pd
import pyreadstat
from xlsxwriter import Workbook

from aco_core.arrays import Floats

FORMATS = ("csv", "xlsx", "ods", "json", "parquet", "sav", "dta", "npy", "tsp", "tab", "frame")
_NAMES = ["Größe", "price", "spend, net", "visits", "weight", "Q3 score", "% let", "# of rooms"]
_LABELS = ["Ayr", "São Paulo", "Lee, A", "Total Wine", "# of beds", 'The "Inn"', "Max", "=1+1"]
_UNITS = ["{} kg", "{}%", "${}", "{} EUR", "{} €", "{}cm", "CHF {}"]
_TITLES = ["Annual figures", "Survey of May 2024", "Sales, by shop", "# exported by our system"]
_FOOTNOTES = ["Source: own survey, 2024", "* provisional", "All figures were checked twice."]
Rows = list[list[Any]]


@dataclass
class Dressed:
    source: bytes | pd.DataFrame
    points: Floats
    cells: Rows
    """What an export must give back, row by row."""
    separator: str = ","


def dressed_table(seed: int, kind: str) -> Dressed:
    random = Random(seed)
    height = random.choice([5, 8, 20, 60, 450 if kind == "csv" else 12])
    width = 2 if kind == "tsp" else random.randint(2, 5)
    draw = np.random.default_rng(seed)
    sizes = 10.0 ** draw.integers(1, 6, width)
    points = (draw.uniform(-0.1, 1, (height, width)) * sizes).round(2)
    whole = draw.random(width) < 0.3
    points[:, whole] = points[:, whole].round()
    points += 0.0
    labels = [random.choice(_LABELS) + f" {row}" * (row > 2) for row in range(height)]
    names = ["who", *random.sample(_NAMES, width)]
    if kind in ("csv", "xlsx", "ods"):
        return _as_sheet(random, kind, names, labels, points)
    frame = pd.DataFrame(points, columns=[f"v{at}" for at in range(width)])
    frame.insert(0, "who", labels)
    return _as_records(random, kind, frame, points)


def _as_sheet(
    random: Random, kind: str, names: list[str], labels: list[str], points: Floats
) -> Dressed:
    decimal, grouped = random.choice(".,"), random.random() < 0.5
    units = [random.choice(_UNITS) if random.random() < 0.3 else "{}" for _ in points.T]

    def spelled(value: float, unit: str) -> Any:
        if kind != "csv" and unit == "{}":
            return value
        digits = format(abs(value), ",.2f" if grouped else ".2f")
        digits = digits.translate(str.maketrans(".,", ",.")) if decimal == "," else digits
        return "-" * (value < 0) + unit.format(digits)

    def row(label: str, values: Floats) -> list[Any]:
        return [label, *map(spelled, values.round(2).tolist(), units)]

    header = _header(random, names)
    body = list(map(row, labels, points))
    half, summaries = len(body) // 2, random.choice(["", "last", "first", "mean", "parts", "pages"])
    if summaries == "parts":
        body.insert(half, row("Subtotal", points[:half].sum(axis=0)))
        body.append(row("Subtotal", points[half:].sum(axis=0)))
    if summaries == "pages":
        body[half:half] = header
    elif summaries:
        label = random.choice(["Total", "Grand total", "Summe", "TOTAL:"])
        body.insert(0 if summaries == "first" else len(body), row(label, points.sum(axis=0)))
    if summaries == "mean":
        body.append(row("Average", points.mean(axis=0)))
    above = [[random.choice(_TITLES)], *[[]] * random.randint(0, 2)] * (random.random() < 0.5)
    below = [*[[]] * random.randint(0, 1), [random.choice(_FOOTNOTES)]] * (random.random() < 0.4)
    rows = [*above, *header, *body, *below]
    if kind != "csv":
        return Dressed(_workbook(random, kind, rows), points, rows)
    if random.random() < 0.5:  # as Excel pads them
        rows = [cells + [""] * (len(names) - len(cells)) for cells in rows]
    separator, text = random.choice(",;\t|"), io.StringIO()
    quoting: Any = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = random.choice(["\n", "\r\n", "\r"])
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    content = text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return Dressed(_packed(random, content), points, rows, separator)


def _header(random: Random, names: list[str]) -> Rows:
    width = len(names) - 1
    return random.choice(
        [
            [names],
            [names],
            [["who", *map(str, range(2015, 2015 + width)[:: random.choice([1, -1])])]],
            [names, ["", *(random.choice(["kg", "(EUR)", "[m/s]", "%"]) for _ in range(width))]],
            [names, ["Who answered?", *(f"How much of part {at}?" for at in range(width))]],
            [
                ["who", *("" if at % 2 else str(2020 + at) for at in range(width))],
                ["", *(("Sales", "Visits")[at % 2] for at in range(width))],
            ],
        ]
    )


def _workbook(random: Random, kind: str, rows: Rows) -> bytes:
    content = io.BytesIO()
    if kind == "ods":
        rows[:] = [[c.replace("=", "") if isinstance(c, str) else c for c in row] for row in rows]
        pd.DataFrame(rows, dtype=object).to_excel(content, engine="odf", header=False, index=False)
        return content.getvalue()
    with Workbook(content, {"strings_to_formulas": False}) as book:
        if random.random() < 0.5:
            book.add_worksheet("About").write_row(0, 0, ["Written in", 2024])
        sheet = book.add_worksheet("Figures")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    return _packed(random, content.getvalue())


def _packed(random: Random, content: bytes) -> bytes:
    packing, packed = random.choice(["", "", "gzip", "zip"]), io.BytesIO()
    if packing != "zip":
        return gzip.compress(content, mtime=0) if packing else content
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("table.dat"), content)
    return packed.getvalue()


def _as_records(random: Random, kind: str, frame: pd.DataFrame, points: Floats) -> Dressed:
    cells = [list(frame), *frame.to_numpy(object).tolist()]
    if kind == "frame":
        return Dressed(frame, points, cells)
    content, separator = io.BytesIO(), ","
    if kind == "json":
        orient = random.choice(["columns", "index", "records", "split", "table"])
        text = frame.to_json(orient=orient, index=orient != "table" and None)
        text = json.dumps(json.loads(text), indent=random.choice([None, 2]), ensure_ascii=False)
        content.write(text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16"])))
    elif kind == "parquet":
        frame.astype({"who": random.choice(["category", "str"])}).to_parquet(content)
    elif kind == "npy":
        values = points.astype(random.choice(["<f8", ">f8"]))
        np.save(content, np.asfortranarray(values) if random.random() < 0.5 else values)
        cells = [[f"column {at + 1}" for at in range(points.shape[1])], *points.tolist()]
    elif kind == "tsp":
        cells = [["node id", "x", "y"], *([n, x, y] for n, (x, y) in enumerate(points.tolist(), 1))]
        nodes = "".join(f"{n} {x} {y}\n" for n, x, y in cells[1:])
        content.write(
            f"NAME: made up\nDIMENSION: {len(points)}\nNODE_COORD_SECTION\n{nodes}EOF".encode()
        )
    elif kind == "tab":
        cells[1:1] = [["s", *"c" * points.shape[1]], ["meta", *[""] * points.shape[1]]]
        text, separator = io.StringIO(), "\t"
        csv.writer(text, delimiter=separator).writerows(cells)
        content.write(text.getvalue().encode())
    else:
        content.write(_by_readstat(kind, frame))
    return Dressed(_packed(random, content.getvalue()), points, cells, separator)


def _by_readstat(kind: str, frame: pd.DataFrame) -> bytes:
    codes, labels = pd.factorize(frame["who"])
    write: Any = pyreadstat.write_sav if kind == "sav" else pyreadstat.write_dta
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        about = {"variable_value_labels": {"who": dict(enumerate(labels))}}
        write(frame.assign(who=codes.astype(np.int32)), path, **about)
        return path.read_bytes()
