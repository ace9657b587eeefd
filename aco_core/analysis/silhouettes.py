"""The silhouettes of many partitions of the same rows, and those that one crowd would get."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Labels, principal_axes, sample_rows
from aco_core.trust.quick_fit import QuickFitter

SCORED_ROWS = 1500
CROWD_ROWS = (60, 1000)
MOST_DRAWS = 4


class Silhouettes:
    """Keeps one matrix of distances; scikit-learn's score would compute it anew each time."""

    def __init__(self, points: Floats) -> None:
        self._rows = sample_rows(len(points), SCORED_ROWS)
        points = points[self._rows] - points[self._rows].mean(axis=0)
        points /= np.abs(points).max() or 1
        norms, ones = (points**2).sum(axis=1), np.ones(len(points))
        squared = np.column_stack([-2 * points, norms, ones]) @ np.vstack([points.T, ones, norms])
        self._distances = squared.astype(np.float32)  # half the memory to read for each partition
        np.sqrt(self._distances.clip(0, out=self._distances), out=self._distances)

    def of(self, labels: Labels) -> float:
        labels = labels[self._rows]
        rows, sizes = np.arange(len(labels)), np.bincount(labels)
        if np.count_nonzero(sizes) < 2:
            return 0.0
        sums = self._distances @ np.eye(len(sizes), dtype=np.float32)[labels]
        own = sums[rows, labels] / np.maximum(sizes[labels] - 1, 1)
        means = np.where(sizes > 0, sums / np.maximum(sizes, 1), np.inf)
        means[rows, labels] = np.inf
        other = means.min(axis=1)
        widths = (other - own) / np.maximum(np.maximum(own, other), 1e-30)
        return float(np.where(sizes[labels] > 1, widths, 0).mean())


def null_silhouettes(points: Floats, largest: int) -> dict[int, float]:
    """For each K, the silhouette of a normal cloud as long and as flat as these points.

    Any long cloud gets a high silhouette for being cut in two. Only the lead over this counts.
    """
    variances = principal_axes(points)[0]
    # Few rows raise the silhouette of many groups, so the crowd has as few, several times.
    rows, random = int(np.clip(len(points), *CROWD_ROWS)), np.random.default_rng(0)
    draws = min(CROWD_ROWS[1] // rows, MOST_DRAWS)
    found = dict.fromkeys(range(2, largest + 1), 0.0)
    for seed in range(draws):
        crowd = random.standard_normal((len(variances), rows)).T * np.sqrt(variances)
        fitter, silhouettes, start = QuickFitter(crowd, seed), Silhouettes(crowd), None
        for k in found:
            start, labels, _ = fitter.fit(k, start)
            found[k] += silhouettes.of(labels) / draws
    return found
