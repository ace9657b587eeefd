"""The table reader's speed, and its refusals under a 2 GB cap: python -m benchmarks.reading"""

from __future__ import annotations

import gzip
import io
import resource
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

from aco_core import InputError, Params, limits, read_table
from benchmarks.common import print_machine, print_table, print_target, timed

CAP = 2 * 2**30


def _workbook(cells: list[tuple[int, int]], sheets: int = 1) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as book:
        for sheet in [book.add_worksheet() for _ in range(sheets)][:1]:
            for row, column in cells:
                sheet.write_number(row, column, 1.5)
    return content.getvalue()


def _workbook_bomb(name: str = "xl/worksheets/sheet1.xml") -> bytes:
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(name, "w") as member,
    ):
        for _ in range(1000):
            member.write(b" " * limits.MB)
    return content.getvalue()


def _written(write: Callable[[Path], object]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, "table.npy"))
        return path.read_bytes()


def _clean_tables() -> Iterator[tuple[str, pd.DataFrame]]:
    random, shape = np.random.default_rng(0), (limits.ROWS, 20)
    yield "decimals", pd.DataFrame(random.normal(size=shape).round(5))
    yield "whole numbers", pd.DataFrame(random.integers(0, 1000, shape))
    mixed = pd.DataFrame(random.normal(50, 10, shape).round(2))
    mixed[0] = [f"Customer {row}" for row in range(limits.ROWS)]
    mixed[19] = random.choice(["Ayr", "Ely", "New York"], limits.ROWS)
    yield "decimals, names and towns", mixed


def _past_the_limits(clean: bytes) -> Iterator[tuple[str, bytes]]:
    one_too_many = limits.ROWS + 1
    yield "51 MB", b"1,2\n" * (51 * limits.MB // 4)
    yield "200,001 rows × 20", clean + b"1" + b",1" * 19 + b"\n"
    yield "200,001 rows × 20, spaces", (clean + b"1" + b",1" * 19 + b"\n").replace(b",", b" ")
    yield "200,001 rows of JSON", b"[" + b",".join([b'{"x":1,"y":2}'] * one_too_many) + b"]"
    yield "200,001 rows of Parquet", pd.DataFrame({"x": np.ones(one_too_many)}).to_parquet()
    yield "workbook of 250,000 rows", _workbook([(r, c) for r in range(250_000) for c in range(3)])
    yield "501 columns × 10,000", (b",".join([b"1.5"] * 501) + b"\n") * 10_000
    yield "gzip of 1 GB", gzip.compress(b"1,2\n" * 2**20) * 256
    yield "gzip of 190 MB of short rows", gzip.compress(b"1,2\n" * 2**18) * 190
    yield "gzip of one 190 MB row", gzip.compress(b"1," * 2**19) * 190
    yield "the same with spaces", gzip.compress(b"1 " * 2**19) * 190
    yield "workbook of 1 GB", _workbook_bomb()
    yield "zip of 1 GB", _workbook_bomb("table.csv")
    yield "200,001 rows of .npy", _written(lambda path: np.save(path, np.ones((one_too_many, 20))))
    ones = pd.DataFrame(np.ones((one_too_many, 20))).add_prefix("x")
    yield "200,001 rows of SPSS", _written(partial(pyreadstat.write_sav, ones))
    yield "200,001 rows of Stata", _written(partial(pyreadstat.write_dta, ones))
    yield "200,001 nodes of TSPLIB", b"NODE_COORD_SECTION\n" + b"1 2 3\n" * one_too_many
    yield "200,001 rows of pandas' JSON", ones[["x0", "x1"]].to_json().encode()
    yield "workbook with one far cell", _workbook([(0, 0), (150_000, 16_000)], sheets=2)


def _refusal(path: Path | None, k: int = 2, ants: int = 1) -> tuple[str, float]:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))

    def attempt() -> str:
        try:
            rows = len(read_table(path).to_dataset().points) if path else limits.ROWS
            limits.check_run(rows, Params(k=k, ants=ants).k)
        except InputError as error:
            return str(error)
        return "ACCEPTED"

    return timed(attempt)


def main() -> None:
    print_machine()
    tables = {
        kind: frame.add_prefix("x").to_csv(index=False).encode() for kind, frame in _clean_tables()
    }
    clean = tables["decimals"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        for kind, content in tables.items():
            path.write_bytes(content)
            reads = [partial(read, path) for read in (read_table, pd.read_csv)]
            ours, theirs = np.median(
                [[timed(read)[1] for read in reads] for _ in range(15)], axis=0
            )
            claim = f"{ours:.2f} s, {ours / theirs:.1f} times pandas.read_csv's time"
            print_target(f"200,000 × 20 {kind} in {claim}", ours <= 2 * theirs)

        found = {}
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
            for name, content in _past_the_limits(clean):
                path.write_bytes(content)
                found[name] = fresh.submit(_refusal, path).result()
            for name, settings in (
                ("K = 201", (201, 1)),
                ("M = 201", (2, 201)),
                ("n × K", (101, 1)),
            ):
                found[name] = fresh.submit(_refusal, None, *settings).result()
    print_table(
        ["input", "seconds", "message"], [[n, f"{s:.2f}", m[:80]] for n, (m, s) in found.items()]
    )
    slowest = max(seconds for _, seconds in found.values())
    refused = all(message != "ACCEPTED" for message, _ in found.values())
    print_target(
        f"each is refused within two seconds (slowest {slowest:.1f} s)", refused and slowest <= 2
    )


if __name__ == "__main__":
    main()
