"""Size limits of the readers, the dashboard and the command line. `cluster` itself has none."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from aco_core.errors import InputError

MB = 2**20
CLUSTERS = 200
STUDY_RUNS = 4_000_000
"""Of a sweep or comparison in the dashboard: 128 to 192 MB, which holds the paper's full study."""
LINES_A_ROW = 3
"""Blank lines and line breaks inside cells are no rows, but this many can only be too many."""
BYTES_A_CELL = 45
"""What reading and analysing a table takes at its peak."""
_NOT_WORTH_ASKING = 100 * MB


class Limits(NamedTuple):
    file_bytes: int
    unpacked_bytes: int
    workbook_bytes: int
    """Unpacked. A workbook spends about 40 bytes on a cell."""
    json_bytes: int
    """Parsed JSON takes twenty times its size."""
    saved_run_bytes: int
    rows: int
    """Headers and totals count too."""
    columns: int
    cells: int
    pheromone_cells: int
    ant_cells: int
    """Each ant has a class for every row, and K centroids."""
    is_shared: bool
    """On a server, one table must not take the memory that others need."""


LIBRARY = Limits(
    file_bytes=1000 * MB,
    unpacked_bytes=1000 * MB,
    workbook_bytes=2000 * MB,
    json_bytes=250 * MB,
    saved_run_bytes=4000 * MB,
    rows=5_500_000,
    columns=65_000,
    cells=120_000_000,
    pheromone_cells=200_000_000,
    ant_cells=500_000_000,
    is_shared=False,
)
DASHBOARD = Limits(
    file_bytes=200 * MB,
    unpacked_bytes=400 * MB,
    workbook_bytes=800 * MB,
    json_bytes=50 * MB,
    saved_run_bytes=500 * MB,
    rows=1_100_000,
    columns=25_000,
    cells=50_000_000,
    pheromone_cells=20_000_000,
    ant_cells=60_000_000,
    is_shared=True,
)
_in_force = ContextVar("limits", default=LIBRARY)
in_force = _in_force.get


@contextmanager
def applying(limits: Limits) -> Iterator[None]:
    """For this thread. A generator must not yield within it, as it may go on in another."""
    token = _in_force.set(limits)
    try:
        yield
    finally:
        _in_force.reset(token)


def refusal(cause: str, way_on: str) -> InputError:
    beyond = " The command, aco-cluster, takes larger ones." * in_force().is_shared
    return InputError(f"{cause}. {way_on}.{beyond}")


def check_file(size: int, most: int) -> None:
    if size > most:
        cause = f"The file is larger than the limit of {most // MB:,} MB"
        raise refusal(cause, "Save fewer rows or columns, or save it as Parquet")


def check_unpacked(size: int, most: int | None = None) -> None:
    if size > (most := most or in_force().unpacked_bytes):
        cause = f"The file unpacks to more than the limit of {most // MB:,} MB"
        raise refusal(cause, "Save fewer rows or columns")


def check_shape(rows: int, columns: int) -> None:
    limits = in_force()
    if rows > limits.rows:
        raise refusal(
            f"The table has more than the limit of {limits.rows:,} rows",
            "Split it: find the groups in one part, and sort the others into them as new rows",
        )
    if columns > limits.columns:
        raise refusal(
            f"The table has more than the limit of {limits.columns:,} columns",
            "Keep those that vary most",
        )
    check_cells(rows * columns)


def check_lines(lines: int) -> None:
    check_shape(lines // LINES_A_ROW, 0)


def check_cells(cells: int) -> None:
    if cells > (most := in_force().cells):
        cause = f"The table has more than the limit of {most:,} cells"
        raise refusal(cause, "Save fewer rows or columns")


def check_memory(cells: int) -> None:
    """Before a table is built."""
    needed = BYTES_A_CELL * cells
    if in_force().is_shared and needed > _NOT_WORTH_ASKING and needed > (free := free_memory()):
        raise refusal(
            f"The table needs about {needed // MB:,} MB, and the server has {free // MB:,} MB free",
            "Try again later, or save fewer rows or columns",
        )


def free_memory() -> int:
    """A container may have less than its machine."""
    import psutil

    free, group = int(psutil.virtual_memory().available), Path("/sys/fs/cgroup")
    with suppress(OSError, ValueError, IndexError):
        used = (group / "memory.stat").read_text().split("anon ")[1].split()[0]
        return max(min(free, int((group / "memory.max").read_text()) - int(used)), 0)
    return free


def check_run(shape: tuple[int, ...], k: int, ants: int = 1) -> None:
    """`shape` is that of the points."""
    (n, p), limits = shape, in_force()
    if k > CLUSTERS:
        raise InputError(f"k (K) must be from 1 to the limit of {CLUSTERS}; got {k}.")
    if n * k > limits.pheromone_cells:
        raise InputError(
            f"Rows × K is {n * k:,}, above the limit of {limits.pheromone_cells:,}. "
            f"With {n:,} rows, choose K up to {limits.pheromone_cells // n}."
        )
    if ants > (most := limits.ant_cells // (n + k * p)):
        raise InputError(
            f"{ants} ants would hold more than the limit of {limits.ant_cells:,} numbers. "
            f"With this table and K = {k}, choose M up to {most}."
        )
