"""New rows that are unlike any group, and columns that have shifted as a whole."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Labels, Mask
from aco_core.data.transform import Encoding
from aco_core.engine.partition import own_distances, squared_distances
from aco_core.results.grouping import Grouping

REACH, NEARLY_ALL = 1.4, 0.99
"""A group reaches so many times as far from its centroid as this share of its rows."""
FEW_ROWS = 30
"""A smaller group says too little of its own width, and reaches as far as groups usually do."""
FAR_BEYOND, JUST_BEYOND = 0.5, 0.02
"""Beyond a column's lowest or highest value, as a share of the way between them."""
MANY = 0.25
CHANCE = 1e-4
SHIFT = 0.6
"""Of the new rows from their centroids, in the deviations that a column has within the groups."""


def unlike_any_group(grouping: Grouping, points: Floats) -> Mask:
    """Beyond the reach of every group, or far out in one column, which many others would hide."""
    known, result = grouping.data.points, grouping.result
    distances = pd.Series(own_distances(known, result.centroids, result.labels) ** 0.5)
    by_group = distances.groupby(result.labels)
    least = np.where(by_group.size() < FEW_ROWS, distances.quantile(NEARLY_ALL), distances.median())
    reach = REACH * np.maximum(by_group.quantile(NEARLY_ALL).to_numpy(), least)
    rounding = 1e-9 * np.abs(known).max()
    far = (squared_distances(points, result.centroids) ** 0.5 > reach + rounding).all(axis=1)
    unlike: Mask = far | _beyond(known, points, FAR_BEYOND)[:, np.ptp(known, axis=0) > 0].any(
        axis=1
    )
    return unlike


def _beyond(known: Floats, points: Floats, margin: float) -> Mask:
    low, high = known.min(axis=0), known.max(axis=0)
    return (points < low - margin * (high - low)) | (points > high + margin * (high - low))


def shifted_columns(grouping: Grouping, points: Floats, labels: Labels) -> list[Encoding]:
    """`points` has NaN for a filled cell. Rows that all belong to one group are no shift."""
    from scipy.special import bdtrc

    data, result = grouping.data, grouping.result
    counts = (~np.isnan(points)).sum(axis=0)
    testable = np.array([not feature.encoding.levels for feature in data.features]) & (counts > 0)
    testable &= np.ptp(data.points, axis=0) > 0
    outside = _beyond(data.points, points, JUST_BEYOND).sum(axis=0)
    expected = min((2 + len(grouping.placed) - len(data.points)) / (len(data.points) + 1), 1)
    shifted = (outside >= MANY * counts) & (bdtrc(outside - 1, counts, expected) < CHANCE)
    # A column far out of range sends rows to the wrong groups, and all others would seem shifted.
    if not (shifted & testable).any():
        offsets = data.points - result.centroids[result.labels]
        widths = np.maximum(offsets.std(axis=0), 0.1 * data.points.std(axis=0))
        moves = ((points - result.centroids[labels]) / np.where(testable, widths, 1)).clip(-3, 3)
        counts = np.maximum(counts, 1)
        doubt = 3 * np.sqrt(1 / counts + grouping.k / len(data.points))
        shifted = np.abs(np.nansum(moves, axis=0)) / counts > SHIFT + doubt
    return [data.features[at].encoding for at in np.flatnonzero(shifted & testable)]
