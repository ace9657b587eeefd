"""How often each group comes back when the rows are drawn again (Hennig's bootstrap, 2007)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aco_core.arrays import Floats, Indices, Labels, is_wide
from aco_core.engine.edits import Edit, Split, among
from aco_core.engine.partition import exact_means, nearest
from aco_core.engine.starts import hashable
from aco_core.progress import Progress, Steps
from aco_core.trust.quick_fit import QuickFitter

RESAMPLES = 20
STABLE = 0.8
"""A group that comes back in a smaller share of the resamples is shaky."""
SAME_GROUP = 0.75
"""Two groups are the same if they share this part of the rows that are in either (Jaccard)."""
ROWS, ROWS_A_GROUP = 2000, 50


def bootstrap_stability(
    points: Floats,
    labels: Labels,
    k: int,
    afresh: bool = True,
    weights: Floats | None = None,
    edits: Sequence[tuple[Edit, Labels]] = (),
    least: float = 0,
) -> Steps[Floats]:
    """For each group, the share of resamples whose own clustering has it too.

    Each resample is clustered from the run's centroids and, if `afresh`, from scratch; the tighter
    counts. The first alone would flatter the run, and the second would blame it for a bad start.
    `edits`, each with the labels after it, are then made again. It gives up as soon as a group
    cannot reach the share `least`.
    """
    centroids, random = exact_means(points, labels, k, weights), np.random.default_rng(0)
    size = min(len(points), max(ROWS, ROWS_A_GROUP * k))
    last, last_k = (edits[-1][1] if edits else labels), k
    for edit, _ in edits:
        last_k = edit.k_after(last_k)
    returns = np.zeros(last_k)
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
        again = _edited_again(points, drawn, again, labels, k, edits)
        shared = _shared(last, again, last_k, weights)
        either = shared.sum(axis=1, keepdims=True) + shared.sum(axis=0) - shared
        returns += (shared / np.where(either > 0, either, 1)).max(axis=1) >= SAME_GROUP
        if returns.min() + RESAMPLES - resample - 1 < least * RESAMPLES:
            break
    return returns / RESAMPLES


def _shared(labels: Labels, others: Labels, k: int, weights: Floats | None = None) -> Floats:
    pairs = labels.astype(np.intp) * k + others
    return np.bincount(pairs, weights, k * k).reshape(k, k).astype(np.float64)


def _edited_again(
    points: Floats,
    drawn: Indices,
    again: Labels,
    labels: Labels,
    k: int,
    edits: Sequence[tuple[Edit, Labels]],
) -> Labels:
    """The resample's groups that match the user's are merged, or split where that resample says."""
    for edit, after in edits:
        from scipy.optimize import linear_sum_assignment

        numbers = linear_sum_assignment(_shared(again, labels, k), maximize=True)[1]
        again = numbers.astype(np.int32)[again]
        if isinstance(edit, Split) and len(own := drawn[again[drawn] == edit.group]):
            fitter = QuickFitter(points[own])
            fits = fitter.descend(np.array(edit.centroids)), fitter.fit(2)
            edit = edit._replace(centroids=hashable(min(fits, key=lambda fit: fit.w).centroids))
        again, labels, k = edit.apply(again, k, among(points)), after, edit.k_after(k)
    return again
