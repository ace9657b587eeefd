"""The rows as places, where the table has two coordinates."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Labels, sample_rows
from aco_core.preparation.cycles import cycle_of
from aco_core.results.describing.column_cells import Column
from aco_core.results.describing.series import find_coordinates
from aco_core.results.describing.summary import Summary
from aco_core.results.grouping import Grouping

FURTHEST_LATITUDE = 75


class Places(NamedTuple):
    across: Summary
    upwards: Summary
    east: Floats
    """Longitudes go on beyond 180 where that keeps neighbours together."""
    north: Floats
    rows: Indices
    groups: Labels
    in_degrees: bool

    @property
    def stretch(self) -> float:
        """How many times as long a unit to the north is as one to the east."""
        middle = min(abs(self.north.min() + self.north.max()) / 2, FURTHEST_LATITUDE)
        return float(1 / np.cos(np.radians(middle))) if self.in_degrees else 1.0

    def centre(self, group: int) -> tuple[float, float] | None:
        own = self.groups == group
        if not own.any():
            return None
        return float(np.median(self.east[own])), float(np.median(self.north[own]))


def coordinates(summaries: Mapping[str, Summary]) -> tuple[Summary, Summary] | None:
    found = find_coordinates(name for name, one in summaries.items() if not one.encoding.levels)
    return found and (summaries[found[0]], summaries[found[1]])


def places_of(grouping: Grouping, summaries: Mapping[str, Summary], most: int) -> Places | None:
    """Of a sample of at most so many rows."""
    if (pair := coordinates(summaries)) is None:
        return None
    east, north = (Column.of(grouping, one.encoding).values for one in pair)
    rows = np.flatnonzero(np.isfinite(east + north))
    if not len(rows):
        return None
    rows = rows[sample_rows(len(rows), most)]
    east, north, cases = pair[0].encoding.as_written(east[rows]), north[rows], grouping.placed[rows]
    is_grid = "northing" in pair[1].name.lower()
    in_degrees = not is_grid and np.abs(north).max() <= 90 and np.abs(east).max() <= 360
    if in_degrees and np.ptp(east) > 180:
        unrolled = cycle_of(east, 360).unrolled(east)
        east = unrolled if np.ptp(unrolled) < np.ptp(east) / 2 else east
    return Places(*pair, east, north, cases, grouping.case_groups[cases], bool(in_degrees))
