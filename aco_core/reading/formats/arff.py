"""Weka's ARFF."""

from __future__ import annotations

import csv
import re
from dataclasses import replace

from aco_core import limits
from aco_core.errors import InputError
from aco_core.tables.grid import Grid, columns_of

_ATTRIBUTE = re.compile(r"""^[ \t]*@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))""", re.I | re.M)


def is_arff(text: bytes) -> bool:
    return bool(re.search(rb"^[ \t]*@attribute\s", text[:200_000], re.I | re.M))


def read_arff(text: bytes) -> Grid:
    parts = re.split(rb"(?im)^[ \t]*@data[ \t\r]*$", text, maxsplit=1)
    if len(parts) < 2:
        raise InputError("The ARFF file has no @data line.")
    names = ["".join(match) for match in _ATTRIBUTE.findall(parts[0].decode())]
    limits.check_shape(parts[1].count(b"\n") - parts[1].count(b"\n\n") - 1, len(names))
    lines = [line.strip() for line in parts[1].decode().split("\n")]
    lines = [line for line in lines if line and not line.startswith("%")]
    limits.check_shape(len(lines), len(names))
    rows = []
    for number, line in enumerate(lines, 1):
        if line.startswith("{"):
            raise InputError("Sparse ARFF is not supported. Save it as plain ARFF or CSV.")
        quote = '"' if re.search(r'(^|,)\s*"', line) else "'"
        mark = "," if "," in line or "\t" not in line else "\t"
        reader = csv.reader(
            [line], delimiter=mark, quotechar=quote, escapechar="\\", skipinitialspace=True
        )
        try:
            row = next(reader)
        except csv.Error as error:
            raise InputError(f"Data row {number} of the ARFF file is broken: {error}.") from error
        if len(row) != len(names):
            raise InputError(
                f"Data row {number} has {len(row)} cells, but there are {len(names)} attributes."
            )
        rows.append(row)
    return replace(Grid.with_names(names, columns_of(rows, len(names))), decimal=".")
