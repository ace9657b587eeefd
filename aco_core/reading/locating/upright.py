"""The table with a row for each case, whichever way up its file has it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from aco_core.reading.locating import notes
from aco_core.reading.locating.finder import find_layout
from aco_core.reading.locating.orientation import FEWEST_COLUMNS, Evidence, Orientation
from aco_core.reading.locating.transposing import Transposition
from aco_core.reading.options import Options
from aco_core.tables.grid import Grid
from aco_core.tables.layout import Layout


class Upright(NamedTuple):
    grid: Grid
    layout: Layout
    of_the_file: Layout
    load_grid: Callable[[], Grid]


def upright(
    grid: Grid, layout: Layout, options: Options, load_grid: Callable[[], Grid], guess: bool = True
) -> Upright:
    """`load_grid` gives all that the file has. Without `guess`, only the user's word transposes."""
    wanted = options.transpose
    is_our_export = "cluster" in layout.places
    if not wanted and (wanted is False or is_our_export or len(layout.places) < FEWEST_COLUMNS):
        return Upright(grid, layout, layout, load_grid)
    how = Transposition.of(grid, layout)
    orientation = Orientation(grid, how, options.decimal)
    evidence = Evidence.NONE if wanted else orientation.evidence()
    if not (wanted or (guess and evidence is Evidence.STRONG)):
        if evidence is not Evidence.NONE:
            layout = replace(layout, notes=[*layout.notes, notes.MAY_BE_TRANSPOSED])
        return Upright(grid, layout, layout, load_grid)
    turned = how.apply(load_grid() if grid.parsed_early else grid)
    header = True if orientation.has_row_names else None
    found = find_layout(turned, Options(decimal=options.decimal, header=header))
    of_the_file = how.of_the_file(layout)
    said = [*notes.on_transposing(of_the_file.parts, len(found.body), guessed=not wanted)]
    found = replace(found, notes=said + found.notes)
    return Upright(turned, found, of_the_file, partial(_loaded, how, load_grid))


def _loaded(how: Transposition, load_grid: Callable[[], Grid]) -> Grid:
    return how.apply(load_grid())
