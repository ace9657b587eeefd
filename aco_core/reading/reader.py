"""`read_table`: open the file, find the table in it, and parse its columns."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from aco_core import limits
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.preparation.choices import check_columns
from aco_core.progress import report
from aco_core.reading.formats.frames import read_frame
from aco_core.reading.formats.opening import Opened, open_file
from aco_core.reading.locating.finder import RowTooLongError, find_layout
from aco_core.reading.locating.upright import Upright, upright
from aco_core.reading.options import OPTION_NAMES, Lines, Options, plainly
from aco_core.reading.parsing.columns import parse_columns
from aco_core.reading.parsing.remarks import notes_of
from aco_core.reading.refusal import ReadingError
from aco_core.reading.table import Table
from aco_core.tables.base_table import Reading
from aco_core.tables.glimpse import glimpse_of
from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout, Part

READING_OPTIONS = ("name", *OPTION_NAMES)


def read_table(
    source: Source | pd.DataFrame,
    *,
    name: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: Lines | bool | None = None,
    sheet: str | int | None = None,
    skip_rows: Lines | None = None,
    keep_rows: Lines | None = None,
    types: Mapping[str, str] | None = None,
    orient: str | None = None,
    hidden_rows: str | None = None,
    transpose: bool | None = None,
) -> Table:
    """Read a table, guessing whatever is left None. `Table.reading` reports what was used.

    Rows are those of the file, counted from 1: a number, several, or text such as "2-4,9".

    Parameters
    ----------
    source : path, bytes, file object or DataFrame
        Text, Excel, SPSS, Stata, JSON, Parquet and more. The format is known by its content.
    name : str, optional
        What to call the table. By default, the file's name.
    encoding : str, optional
        Such as "utf-8" or "cp1252".
    separator : str, optional
        One character, or "tab", "semicolon", "pipe", "comma", "space" or "none".
    decimal : str, optional
        "point" or "comma".
    header : rows or bool, optional
        Its row or rows, 0 or False for none, or True for the first row of the table.
    sheet : str or int, optional
        A workbook's sheet or a zip's file: a name, or a number from 1.
    skip_rows, keep_rows : rows, optional
        Those to leave out, and those that are data whatever they look like.
    types : dict, optional
        "number" or "text" for some columns.
    orient : str, optional
        Whether the outer keys of JSON are the "columns" or the "index".
    hidden_rows : str, optional
        "skip" or "keep" the rows that a sheet hides or filters out. By default they are skipped.
    transpose : bool, optional
        Whether the file has a column for each case, and a row for each variable.

    Returns
    -------
    Table

    Examples
    --------
    >>> read_table(b"a;b\\n1,5;2,5").frame.values.tolist()
    [[1.5, 2.5]]
    """
    arguments = locals()
    given = {option: arguments[option] for option in OPTION_NAMES}
    return read_with(source, name, given)


def read_with(
    source: Source | pd.DataFrame,
    name: str | None,
    given: Mapping[str, Any],
    to_cluster: bool = True,
) -> Table:
    """`given` are the options of `read_table`. Only a table to cluster must have something to."""
    overrides = plainly({option: value for option, value in given.items() if value is not None})
    options = Options.of(overrides)
    if isinstance(source, pd.DataFrame):
        limits.check_shape(*source.shape)
        grid = read_frame(source)
        layout = find_layout(grid, options, True)
        found = upright(grid, layout, options, partial(copy, grid), guess=False)
        return _table(found, Reading("a DataFrame"), options, to_cluster, name=name or "table")
    content = read_bytes(source, limits.in_force().file_bytes)
    opened, layout = _locate(content, options)
    # The bytes are far smaller than the cells, so an export reads those again.
    same = replace(options, separator=opened.reading.separator)
    load_grid = partial(_whole_grid, content, same)
    about = {
        "name": name or name_of_source(source),
        "overrides": overrides,
        "sheets": [*opened.sheets],
    }
    glimpse = glimpse_of(opened.grid, layout)
    try:
        found = upright(opened.grid, layout, options, load_grid)
        if found.layout.transposed:
            glimpse = glimpse_of(opened.grid, found.of_the_file)
        return _table(found, opened.reading, options, to_cluster, glimpse=glimpse, **about)
    except InputError as error:
        raise ReadingError(str(error), opened.sheets, glimpse) from error


def _locate(content: bytes, options: Options) -> tuple[Opened, Layout]:
    opened = open_file(content, options)
    report(0.6, "Looking for the table's header and totals")
    try:
        return opened, find_layout(opened.grid, options)
    except InputError as error:
        guessed_tab = not options.separator and opened.grid.separator == "\t"
        if guessed_tab and isinstance(error, RowTooLongError):
            with suppress(InputError):  # runs of tabs that begin only below the sampled lines
                return _locate(content, replace(options, separator="space"))
        raise ReadingError(str(error), opened.sheets, glimpse_of(opened.grid, None)) from error


def _whole_grid(content: bytes, options: Options) -> Grid:
    return open_file(content, options, whole=True).grid


def _table(
    found: Upright, reading: Reading, options: Options, to_cluster: bool, **about: Any
) -> Table:
    grid, layout = found.grid, found.layout
    check_columns(options.types, list(layout.places))
    named = {name: grid.columns[at].take(layout.body) for name, at in layout.places.items()}
    parsed = parse_columns(named, grid, options.decimal, options.types, in_place=grid.parsed_early)
    if not (grid.named or grid.transposed):
        reading = reading._replace(header=int([*layout.lines(Part.HEADER), -1][0]) + 1)
    table = Table(
        frame=parsed.frame,
        reading=reading._replace(decimal=parsed.decimal),
        spelled=parsed.original_text,
        layout=layout,
        load_grid=found.load_grid,
        **about,
    )
    said = notes_of(parsed.remarks, table.where)
    table.notes.extend([*grid.notes, *layout.notes, *said])
    if to_cluster and not table.numeric_columns and not _has_categories(table.frame):
        advice = "If it should have, set the separator, the decimal mark or the header row."
        raise InputError(
            f"The table has no numeric column to cluster ({table.reading.describe()}). "
            + (" ".join(said) or advice)
        )
    return table


def as_table(source: Source | Table | pd.DataFrame, **options: Any) -> Table:
    """`options` are those of `read_table`, so they do not go with a Table."""
    if not isinstance(source, Table):
        return read_table(source, **options)
    if options:
        raise InputError(f"{next(iter(options))} says how to read a file, but this is a table.")
    return source


def _has_categories(frame: pd.DataFrame) -> bool:
    """Text can be clustered if it repeats, as a survey's answers do."""
    return any(frame[name].dropna().duplicated().any() for name in frame)


def name_of_source(source: Source) -> str:
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return Path(path).name if isinstance(path, str | os.PathLike) else "table"
