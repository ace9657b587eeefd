"""Refusals just past each limit, under a 2 GB cap: python -m benchmarks.limits [library]"""

from __future__ import annotations

import gzip
import io
import resource
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
from xlsxwriter import Workbook

from aco_core import InputError, limits, read_table
from aco_core.limits import MB, Limits
from benchmarks.common import print_machine, print_table, print_target, timed

CAP = 2 * 2**30


def _far_cell() -> bytes:
    content = io.BytesIO()
    with Workbook(content) as book:
        sheet, _ = book.add_worksheet(), book.add_worksheet()
        sheet.write_number(0, 0, 1.5)
        sheet.write_number(150_000, 16_000, 1.5)
    return content.getvalue()


def _zip(name: str, size: int) -> bytes:
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(name, "w", force_zip64=True) as member,
    ):
        for _ in range(size // MB + 1):
            member.write(b" " * MB)
    return content.getvalue()


def _written(write: Callable[[Path], object]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, "table.npy"))
        return path.read_bytes()


def _past(most: Limits) -> Iterator[tuple[str, bytes]]:
    rows, row = most.rows + 1, b",".join([b"1.25"] * 10) + b"\n"
    unpacked = most.unpacked_bytes // MB
    yield "file size", b"1,2\n" * (most.file_bytes // 4 + 1)
    yield "rows of CSV", row * rows
    yield "rows with spaces", row.replace(b",", b" ") * rows
    yield "rows with quoted text", (b'"a, b",' + row) * rows
    yield "rows of JSON", b"[" + b",".join([b'{"x":1,"y":2}'] * rows) + b"]"
    yield "rows of JSON lines", b'{"x":1,"y":2}\n' * rows
    ones = pd.DataFrame(np.ones((rows + 1, 2)), columns=["x", "y"])
    for orient in ("columns", "index", "split"):
        yield f"rows of pandas' JSON by {orient}", ones.to_json(orient=orient).encode()
    yield "rows of Parquet", ones.to_parquet()
    yield "rows of .npy", _written(lambda path: np.save(path, ones.to_numpy()))
    yield "rows of SPSS", _written(partial(pyreadstat.write_sav, ones))
    yield "rows of Stata", _written(partial(pyreadstat.write_dta, ones))
    yield "nodes of TSPLIB", b"NODE_COORD_SECTION\n" + b"1 2 3\n" * rows
    yield "columns", (b",".join([b"1.5"] * (most.columns + 1)) + b"\n") * 100
    yield "cells", (b",".join([b"1"] * 1000) + b"\n") * (most.cells // 1000 + 1)
    yield "size of JSON", b'[{"x":1}' + b" " * most.json_bytes + b"]"
    yield "size of gzip", gzip.compress(b"1,2\n" * (MB // 4)) * (unpacked + 1)
    yield "gzip of short rows", gzip.compress(b"1,2\n" * (MB // 4)) * (unpacked - 1)
    yield "gzip of one row", gzip.compress(b"1," * (MB // 2)) * (unpacked - 1)
    yield "the same with spaces", gzip.compress(b"1 " * (MB // 2)) * (unpacked - 1)
    yield "size of zip", _zip("table.csv", most.unpacked_bytes)
    yield "size of workbook", _zip("xl/worksheets/sheet1.xml", most.workbook_bytes)
    yield "workbook with one far cell", _far_cell()


def _runs_past(most: Limits) -> dict[str, Callable[[], object]]:
    n = most.rows
    return {
        "K": partial(limits.check_run, (1000, 2), limits.CLUSTERS + 1),
        "rows × K": partial(limits.check_run, (n, 2), most.pheromone_cells // n + 1),
        "rows × M": partial(limits.check_run, (n, 2), 2, most.ant_cells // n + 1),
    }


def _refusal(most: Limits, work: Callable[[], object]) -> tuple[str, float]:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))

    def attempt() -> str:
        try:
            with limits.applying(most):
                work()
        except InputError as error:
            return str(error)
        except MemoryError:
            return "FAILED: out of memory"
        return "FAILED: accepted"

    return timed(attempt)


def main() -> None:
    print_machine()
    most = limits.LIBRARY if "library" in sys.argv else limits.DASHBOARD
    found = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        path = Path(folder, "table")
        for name, content in _past(most):
            path.write_bytes(content)
            del content
            found[name] = fresh.submit(_refusal, most, partial(read_table, path)).result()
        for name, work in _runs_past(most).items():
            found[name] = fresh.submit(_refusal, most, work).result()
    print_table(
        ["past the limit", "seconds", "message"],
        [[name, f"{seconds:.2f}", message[:90]] for name, (message, seconds) in found.items()],
    )
    slowest = max(seconds for _, seconds in found.values())
    refused = not any(message.startswith("FAILED") for message, _ in found.values())
    print_target(
        f"each is refused within two seconds (slowest {slowest:.1f} s)", refused and slowest <= 2
    )


if __name__ == "__main__":
    main()
