"""A starting centroid that was dragged across the scatter."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aco_core.engine.starts import Centroids, hashable
from aco_core.spec import AnySpec
from aco_ui.figures.projection import project

MOST_HANDLES = 50
DIGITS = 3
"""Of a column's range. A hand is no more exact, and a link stays short."""


def can_place(spec: AnySpec) -> bool:
    """Only where the screen shows the whole space, and all searchers have one start."""
    has_one_start = spec.init is not None or not spec.params.description.has_ants
    return has_one_start and spec.data.points.shape[1] == 2 and spec.params.k <= MOST_HANDLES


def placed(spec: AnySpec, centroid: int, place: Sequence[float]) -> Centroids:
    """The run's start, with one centroid at this place of the scatter."""
    view = project(spec.data)
    start = spec.colony(threads=1, backend="numpy").snapshot().best_centroids.copy()
    scales = np.diag(view.matrix)
    offset = np.divide(np.array(place) - view.origin, scales, out=np.zeros(2), where=scales != 0)
    start[centroid] = view.centre + offset
    for column, span in zip(start.T, np.ptp(spec.data.points, axis=0), strict=True):
        decimals = DIGITS - int(np.floor(np.log10(span or 1)))
        column[:] = [round(value, decimals) for value in column.tolist()]
    return hashable(start)
