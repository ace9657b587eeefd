"""How often each group comes back when the rows are drawn again (Hennig's bootstrap, 2007)."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Labels, is_wide
from aco_core.engine.partition import exact_means, nearest
from aco_core.progress import Progress, Steps
from aco_core.trust.quick_fit import QuickFitter

RESAMPLES = 20
SAME_GROUP = 0.75
"""Two groups are the same if they share this part of the rows that are in either (Jaccard)."""
ROWS, ROWS_A_GROUP = 2000, 50


def bootstrap_stability(
    points: Floats, labels: Labels, k: int, afresh: bool = True, weights: Floats | None = None
) -> Steps[Floats]:
    """For each group, the share of resamples whose own clustering has it too.

    Each resample is clustered from the run's centroids and, if `afresh`, from scratch; the tighter
    counts. The first alone would flatter the run, and the second would blame it for a bad start.
    """
    centroids, random = exact_means(points, labels, k, weights), np.random.default_rng(0)
    size = min(len(points), max(ROWS, ROWS_A_GROUP * k))
    returns = np.zeros(k)
    for resample in range(RESAMPLES):
        yield Progress(resample / RESAMPLES, "Checking the groups on resampled rows")
        drawn = random.integers(len(points), size=size)
        if is_wide(*points.shape):  # where all rows are far apart, copies would pass for groups
            drawn = np.unique(drawn)
        if weights is not None:  # the rows were the sample, so they are drawn evenly, then weighed
            drawn = random.choice(drawn, 4 * size, p=weights[drawn] / weights[drawn].sum())
        fitter = QuickFitter(points[drawn], resample)
        fits = [fitter.descend(centroids), *([fitter.fit(k)] if afresh else [])]
        again = nearest(points, min(fits, key=lambda fit: fit.w).centroids)
        shared = np.bincount(labels.astype(np.intp) * k + again, weights, k * k).reshape(k, k)
        either = shared.sum(axis=1, keepdims=True) + shared.sum(axis=0) - shared
        returns += (shared / np.where(either > 0, either, 1)).max(axis=1) >= SAME_GROUP
    return returns / RESAMPLES
