"""TSPLIB's .tsp and .vrp: the nodes' coordinates."""

from __future__ import annotations

import re

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import counted
from aco_core.tables.grid import Grid, columns_of

_KEY = re.compile(rb"(?m)^\s{0,9}(DIMENSION|EDGE_WEIGHT_TYPE) *: *(\w{1,20})")
_SECTION = re.compile(rb"(?m)^[ \t]*(?:NODE_COORD|DISPLAY_DATA)_SECTION[ \t:\r]*$")
_END = re.compile(rb"(?m)^[ \t]*(?:EOF|[A-Z_]{1,40}_SECTION)")
_HEAD = 10_000


def is_tsplib(text: bytes) -> bool:
    return len(dict(_KEY.findall(text[:_HEAD]))) == 2 or bool(_SECTION.search(text[:_HEAD]))


def read_tsplib(text: bytes) -> Grid:
    section = _SECTION.search(text)
    if section is None:
        raise InputError("The TSPLIB file gives distances only, and no coordinates to cluster.")
    end = _END.search(text, section.end())
    body = text[section.end() : end.start() if end else None]
    limits.check_shape(body.count(b"\n") - 1, 0)
    rows = [row for line in body.decode().split("\n") if (row := line.split(None, 4))]
    limits.check_shape(len(rows), 0)
    width = len(rows[0]) if rows else 3
    for number, row in enumerate(rows, 1):
        if len(row) != width or width not in (3, 4):
            raise InputError(
                f"Node {number} of the TSPLIB file needs a number and 2 or 3 coordinates."
            )
    grid = Grid.with_names(["node id", "x", "y", "z"][:width], columns_of(rows, width))
    grid.decimal = "."
    stated = dict(_KEY.findall(text[:_HEAD])).get(b"DIMENSION", b"")
    if stated.isdigit() and int(stated) != len(rows):
        grid.notes.append(
            f"The file announces {counted(int(stated), 'node')}, but has {len(rows):,}."
        )
    return grid
