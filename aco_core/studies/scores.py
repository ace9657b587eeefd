"""How good a partition is."""

from __future__ import annotations

import math
from typing import Any, TypeVar

import numpy as np

from aco_core.arrays import Floats, Labels
from aco_core.engine.partition import barycentre, exact_means, nearest, own_distances
from aco_core.engine.snapshot import Result

HIT_TOLERANCE = 1e-6
SIGNIFICANCE = 0.05
RARE_HITS = 0.5
"""Below this rate, the gap says more than the hits."""

_W = TypeVar("_W", float, Floats)


def inertias(points: Floats, labels: Labels) -> tuple[float, float, float]:
    """W, B and I of any labelling, each from its own definition."""
    _, codes, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    classes = codes.astype(np.int32)
    centred = points - barycentre(points)
    centroids = exact_means(centred, classes, len(sizes))
    within = own_distances(centred, centroids, classes).mean()
    between = sizes @ (centroids**2).sum(axis=1) / len(points)
    return float(within), float(between), float((centred**2).sum() / len(points))


def gap(w: _W, reference: float | Floats) -> _W:
    """How far W lies above the reference, as a share of it."""
    share: Any = (w - reference) / (reference + (reference == 0))  # a reference of 0 has no shares
    return share


def is_hit(w: float, reference: float) -> bool:
    return gap(w, reference) <= HIT_TOLERANCE


def steps_above_best(w: Floats) -> Floats:
    """In whole tolerances of a hit, so that what differs by rounding compares as equal."""
    return np.floor(gap(w, float(w.min())) / HIT_TOLERANCE)


def ranks_of(w: Floats) -> Floats:
    """From 0 to 1, among all of them. Those within a hit's tolerance of the lowest share a rank.

    >>> ranks_of(np.array([2, 1 + 1e-9, 1, 3])).tolist()
    [0.625, 0.25, 0.25, 0.875]
    """
    _, places, counts = np.unique(steps_above_best(w), return_inverse=True, return_counts=True)
    ranks: Floats = (counts.cumsum() - counts / 2)[places].reshape(w.shape) / w.size
    return ranks


def found_in(result: Result) -> int:
    """The iteration in which the run first reached its final W."""
    best = result.history[:, 0]
    return int(np.argmax(best <= best[-1] * (1 + HIT_TOLERANCE))) + 1


def centroid_index(centroids: Floats, others: Floats) -> int:
    """How many clusters are misplaced (Fränti, Rezaei and Zhao). 0 means the same structure."""

    def orphans(source: Floats, target: Floats) -> int:
        return len(target) - len(np.unique(nearest(source, target)))

    return max(orphans(centroids, others), orphans(others, centroids))


def rate_interval(hits: Floats, runs: Floats) -> tuple[Floats, Floats]:
    """Wilson's 95% interval of each rate. (SciPy's takes one rate a call: too slow for a map.)"""
    z = 1.959964
    centre = (hits + z**2 / 2) / (runs + z**2)
    spread = z * np.sqrt(hits * (runs - hits) / np.maximum(runs, 1) + z**2 / 4) / (runs + z**2)
    return (centre - spread).clip(0, 1), (centre + spread).clip(0, 1)


def wins_and_losses(gaps: Floats) -> tuple[int, int]:
    """On how many seeds the first of two settings has the lower W, and on how many the higher."""
    lead = gaps[1] - gaps[0]
    return int((lead > HIT_TOLERANCE).sum()), int((lead < -HIT_TOLERANCE).sum())


def could_be_chance(wins: int, losses: int) -> bool:
    """A two-sided sign test. (Importing SciPy's would stall a server for half a second.)

    >>> could_be_chance(5, 0), could_be_chance(6, 0), could_be_chance(0, 0)
    (True, False, True)
    """
    tail = sum(math.comb(wins + losses, count) for count in range(min(wins, losses) + 1))
    return bool(2 * tail / 2 ** (wins + losses) > SIGNIFICANCE)
