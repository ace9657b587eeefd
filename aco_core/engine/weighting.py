"""Weights for the rows: their check, and rows of weight zero, which sit the search out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from aco_core.arrays import Floats, Labels, Mask
from aco_core.engine.partition import nearest
from aco_core.errors import InputError

WIDEST_RATIO = 1e12
"""Between the largest weight and the smallest. Beyond it, sums lose the light rows to rounding."""


def as_weights(values: ArrayLike, n: int) -> Floats:
    try:
        weights = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"sample_weight must be numbers ({error}).") from error
    weights = np.full(n, weights) if weights.ndim == 0 else weights
    if weights.shape != (n,):
        raise InputError(
            f"sample_weight needs one number for each of the {n:,} rows; got shape {weights.shape}."
        )
    if len(wrong := np.flatnonzero(~np.isfinite(weights) | (weights < 0))):
        raise InputError(
            f"The weight of row {wrong[0] + 1} is {weights[wrong[0]]:g}. "
            "Weights must be finite, and zero or more."
        )
    if not weights.any():
        raise InputError("Every weight is zero, so there is nothing to cluster.")
    return weights


class Weighting(NamedTuple):
    masses: Floats | None = None
    """Of the rows that count, with a mean of 1; None if they are all equal."""
    counts: Mask | None = None
    """Which rows count; None if all do."""
    idle: Floats | None = None
    """The other rows."""

    @classmethod
    def of(cls, points: Floats, sample_weight: ArrayLike | None) -> Weighting:
        if sample_weight is None:
            return cls()
        weights = as_weights(sample_weight, len(points))
        weights /= weights.max()
        counts = weights >= 1 / WIDEST_RATIO
        masses = None if weights[counts].min() == 1 else weights[counts] / weights[counts].mean()
        return cls(masses) if counts.all() else cls(masses, counts, points[~counts])

    def counted(self, points: Floats) -> Floats:
        return points if self.counts is None else points[self.counts]

    def all_labels(self, labels: Labels, centroids: Floats) -> Labels:
        """A copy, in which each idle row has joined its nearest centroid."""
        if self.counts is None or self.idle is None:
            return labels.copy()
        full = np.empty(len(self.counts), np.int32)
        full[self.counts] = labels
        full[~self.counts] = -1 if labels[0] < 0 else nearest(self.idle, centroids)
        return full

    def all_rows(self, trail: Floats, is_square: bool = False) -> Floats:
        """A copy, in which idle rows have no trail."""
        if self.counts is None:
            return trail.copy()
        full = np.zeros((len(self.counts), trail.shape[1]))
        full[self.counts] = trail
        return self.all_rows(full.T).T if is_square else full
