"""New rows that are unlike any group, and columns that have shifted as a whole."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Labels, Mask
from aco_core.engine.partition import own_distances, squared_distances
from aco_core.preparation.transform import Encoding
from aco_core.results.grouping import Grouping

REACH, NEARLY_ALL = 1.4, 0.99
"""A group reaches so many times as far from its centroid as this share of its rows."""
FEW_ROWS = 30
"""A smaller group says too little of its own width, and reaches as far as groups usually do."""
FAR_BEYOND, JUST_BEYOND = 0.5, 0.02
"""Beyond a column's lowest or highest value, as a share of the way between them."""
MANY = 0.25
CHANCE = 1e-4
SHIFT = 0.15
"""Kolmogorov's distance, beyond what chance would give."""


def misfit_test(grouping: Grouping) -> Callable[[Floats], Mask]:
    """Tells the points beyond the reach of every group, or far out in one column."""
    known, parts = grouping.data.points, grouping.parts
    distances = pd.Series(own_distances(known, parts.centroids, parts.labels) ** 0.5)
    by_group = distances.groupby(parts.labels)
    least = np.where(by_group.size() < FEW_ROWS, distances.quantile(NEARLY_ALL), distances.median())
    ends = np.array([known.min(axis=0), known.max(axis=0)])
    reach = REACH * np.maximum(by_group.quantile(NEARLY_ALL).to_numpy(), least)
    reach += 1e-9 * np.abs(ends).max()  # for rounding

    def is_unlike_any_group(points: Floats) -> Mask:
        far = (squared_distances(points, parts.centroids) ** 0.5 > reach).all(axis=1)
        unlike: Mask = far | _beyond(ends, points, FAR_BEYOND)[:, ends[0] < ends[1]].any(axis=1)
        return unlike

    return is_unlike_any_group


def _beyond(known: Floats, points: Floats, margin: float) -> Mask:
    low, high = known.min(axis=0), known.max(axis=0)
    return (points < low - margin * (high - low)) | (points > high + margin * (high - low))


def shifted_columns(grouping: Grouping, points: Floats, labels: Labels) -> list[Encoding]:
    """`points` has NaN for a filled cell. Rows that all belong to one group are no shift."""
    known = grouping.data.points
    columns = {
        at: filled
        for at, feature in enumerate(grouping.data.features)
        if not feature.encoding.levels
        and np.ptp(known[:, at]) > 0
        and (filled := ~np.isnan(points[:, at])).any()
    }
    shifted = [
        at for at, rows in columns.items() if _is_out_of_range(grouping, at, points[rows, at])
    ]
    # A column far out of range sends rows to the wrong groups, and all others would seem shifted.
    shifted = shifted or [
        at
        for at, rows in columns.items()
        if _has_moved(grouping, at, points[rows, at], labels[rows])
    ]
    return [grouping.data.features[at].encoding for at in shifted]


def _is_out_of_range(grouping: Grouping, at: int, new: Floats) -> bool:
    """The lowest value does not count: 0 is the same in any unit, and may fill most of a column."""
    from scipy.special import bdtrc

    known = grouping.data.points[:, at]
    new, ordinary = new[new != known.min()], np.count_nonzero(known != known.min())
    outside = int(_beyond(known, new, JUST_BEYOND).sum())
    outliers = len(grouping.data.outliers.rows) if grouping.data.outliers else 0
    expected = min((2 + outliers) / (ordinary + 1), 1)
    return bool(outside >= MANY * len(new) > 0 and bdtrc(outside - 1, len(new), expected) < CHANCE)


def _has_moved(grouping: Grouping, at: int, new: Floats, labels: Labels) -> bool:
    """Against the first rows, weighted so that each group has the share that it has of the new."""
    known, own = grouping.data.points[:, at], grouping.result.labels
    weights = (np.bincount(labels, minlength=grouping.k) / len(new) / np.bincount(own))[own]
    _, places = np.unique(np.append(known, new), return_inverse=True)
    excess = np.bincount(places, np.append(weights, np.full(len(new), -1 / len(new)))).cumsum()
    doubt = 1.5 * np.sqrt(1 / len(new) + weights @ weights)
    return bool(np.abs(excess).max() > SHIFT + doubt)
