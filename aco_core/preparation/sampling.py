"""Of a large table, the groups are found on a sample. Every other row then joins the nearest."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels, frozen
from aco_core.engine.partition import squared_distances
from aco_core.pausing import give_way
from aco_core.preparation.transform import Transform

WHOLE_ROWS, WHOLE_CELLS = 200_000, 20_000_000
"""Up to here all rows are clustered. A category has a cell for each of its values."""
SAMPLE_ROWS, SAMPLE_CELLS, FEWEST_SAMPLED = 100_000, 8_000_000, 200
PIECE_CELLS = 2_000_000
_REMEMBERED = 2


def sample_size(rows: int, features: int) -> int:
    if rows <= WHOLE_ROWS and rows * features <= WHOLE_CELLS:
        return rows
    return min(rows, SAMPLE_ROWS, max(SAMPLE_CELLS // features, FEWEST_SAMPLED))


def pieces(rows: int, features: int) -> Iterator[slice]:
    size = max(PIECE_CELLS // features, FEWEST_SAMPLED)
    for start in range(0, rows, size):
        give_way()
        yield slice(start, min(start + size, rows))


class Rest:
    """The rows beyond the sample. Their points exist only a piece at a time."""

    def __init__(self, rows: Indices) -> None:
        self.rows = frozen(rows)
        self._known: dict[bytes, Labels] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def nearest(
        self, frame: pd.DataFrame, transform: Transform, places: Indices, centroids: Floats
    ) -> Labels:
        """For those at these places among `rows`.

        The answer for all is kept, since each renumbering or renaming of the groups asks again.
        """
        order = np.lexsort(centroids.T[:50])
        key, is_all = centroids[order].tobytes(), len(places) == len(self)
        if (found := self._known.get(key)) is None:
            parts = distances_in_pieces(frame, self.rows[places], transform, centroids[order])
            found = np.concatenate([part.argmin(axis=1).astype(np.int32) for part in parts])
            if is_all:
                self._known = dict([*self._known.items(), (key, found)][-_REMEMBERED:])
        elif not is_all:
            found = found[places]
        return order.astype(np.int32)[found]


def distances_in_pieces(
    frame: pd.DataFrame, rows: Indices, transform: Transform, centroids: Floats
) -> Iterator[Floats]:
    """Squared, by the cells that a row has: a search for similar rows would take far longer."""
    for piece in pieces(len(rows), centroids.shape[1]):
        values = transform.read(frame.iloc[rows[piece]])
        points = transform.points_of(
            transform.filled(values) if transform.missing == "median" else values
        )
        known = ~np.isnan(points)
        is_gappy = ~known.all(axis=1)
        distances, gappy = squared_distances(points, centroids), np.nan_to_num(points[is_gappy])
        costs = known[is_gappy] @ centroids.T**2 - 2 * gappy @ centroids.T
        distances[is_gappy] = costs + (gappy**2).sum(axis=1, keepdims=True)
        yield distances
