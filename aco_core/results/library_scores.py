"""The scores that scikit-learn computes. One that is undefined is NaN."""

from __future__ import annotations

import math

import numpy as np

from aco_core.arrays import Floats, Labels, sample_rows

SILHOUETTE_SAMPLE = 3000


def adjusted_rand(labels: Labels, known: Labels) -> float:
    from sklearn.metrics import adjusted_rand_score

    return float(adjusted_rand_score(known, labels))


def silhouette(points: Floats, labels: Labels) -> float:
    """The mean silhouette, on a fixed sample of large data. Needs 2 to n − 1 classes."""
    from sklearn.metrics import silhouette_score

    rows = sample_rows(len(points), SILHOUETTE_SAMPLE)
    if not 1 < len(np.unique(labels[rows])) < len(rows):
        return math.nan
    return float(silhouette_score(points[rows] - points[rows].mean(axis=0), labels[rows]))
