"""Size limits of the readers, the dashboard and the command line. `cluster` itself has none."""

from __future__ import annotations

from aco_core.errors import InputError

MB = 2**20
FILE_BYTES = 50 * MB
UNPACKED_BYTES = 200 * MB
ROWS = 200_000
LINES = 5 * ROWS
"""Blank lines and line breaks inside cells are no rows, but this many can only be too many."""
SELECTED_COLUMNS = 500
TABLE_COLUMNS = 5_000
TABLE_CELLS = 50_000_000
CLUSTERS = 200
PHEROMONE_CELLS = 20_000_000
SAVED_RUN_BYTES = 500 * MB
STUDY_RUNS = 4_000_000
"""Of a sweep or comparison in the dashboard: 128 MB, which holds the paper's full study."""


def check_unpacked(size: int, most: int | None = None) -> None:
    if size > (most := most or UNPACKED_BYTES):
        raise InputError(
            f"The file unpacks to more than the limit of {most // MB} MB. "
            "Save fewer rows or columns."
        )


def check_shape(rows: int, columns: int) -> None:
    if rows > ROWS:
        raise InputError(f"The table has more than the limit of {ROWS:,} rows. Use a sample.")
    if columns > TABLE_COLUMNS:
        raise InputError(
            f"The table has more than the limit of {TABLE_COLUMNS:,} columns, of which "
            f"{SELECTED_COLUMNS} can be clustered. Remove some."
        )
    check_cells(rows * columns)


def check_lines(lines: int) -> None:
    check_shape(lines * ROWS // LINES, 0)


def check_cells(cells: int) -> None:
    if cells > TABLE_CELLS:
        raise InputError(f"The table has more than the limit of {TABLE_CELLS:,} cells.")


def check_selected(columns: int) -> None:
    if columns > SELECTED_COLUMNS:
        raise InputError(f"{columns:,} columns are selected; the limit is {SELECTED_COLUMNS}.")


def check_run(n: int, k: int) -> None:
    if k > CLUSTERS:
        raise InputError(f"k (K) must be from 1 to the limit of {CLUSTERS}; got {k}.")
    if n * k > PHEROMONE_CELLS:
        raise InputError(
            f"Rows × K is {n * k:,}, above the limit of {PHEROMONE_CELLS:,}. "
            f"With {n:,} rows, choose K up to {PHEROMONE_CELLS // n}."
        )
