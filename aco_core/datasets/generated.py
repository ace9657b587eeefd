"""Seeded synthetic sets.

They use RandomState, whose stream NumPy has frozen, because their reference W must hold in every
version. Values are rounded so that they are the same on every platform too.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine.partition import nearest, squared_distances

Sample = tuple[Floats, Indices]


def blobs(
    centres: Sequence[Sequence[float]] | Floats,
    sizes: Sequence[int],
    deviations: Sequence[float] | Floats,
    seed: int,
) -> Sample:
    """Round normal clouds, and the class of each point."""
    classes = np.repeat(np.arange(len(sizes)), sizes)
    means = np.asarray(centres, np.float64)[classes]
    noise = np.random.RandomState(seed).normal(size=means.shape)
    return (means + noise * np.asarray(deviations)[classes, None]).round(4), classes


def t_table(sizes: Sequence[int], variances: Sequence[float], box: float) -> Sample:
    """Seven classes in six dimensions. The paper gives no centres, so they are drawn in a box."""
    centres = np.random.RandomState(7).uniform(0, box, (7, 6))
    return blobs(centres, sizes, np.sqrt(variances), seed=sum(sizes))


def look_alike(n: int, k: int, overlap: float) -> Sample:
    """K even clouds, so wide that a share `overlap` of points lies nearer another's centre."""
    random = np.random.RandomState(k)
    centres = random.uniform(0, 100, (1, 2))
    while len(centres) < k:
        candidates = random.uniform(0, 100, (12, 2))
        loneliest = squared_distances(candidates, centres).min(axis=1).argmax()
        centres = np.vstack([centres, candidates[loneliest]])
    sizes = [n // k + (index < n % k) for index in range(k)]
    low, high = 0.0, 50.0
    for _ in range(16):
        deviation = (low + high) / 2
        points, classes = blobs(centres, sizes, [deviation] * k, seed=n)
        if (nearest(points, centres) != classes).mean() < overlap:
            low = deviation
        else:
            high = deviation
    return points, classes


def islands() -> Sample:
    """One crowded island draws most random starts; K-means then leaves far ones merged."""
    centres = [(2, 5), (7.5, 8.6), (11.5, 8.2), (8, 1.4), (12, 2), (14.5, 5.2)]
    return blobs(centres, [80, 20, 20, 20, 20, 20], [0.75] + [0.5] * 5, seed=1)


def twelve_clouds() -> Sample:
    """So many that a short-sighted ant always missorts some points, unless a trail guides it."""
    # fmt: off
    centres = [(8.8, 7.1), (4.7, 5.1), (14.3, 9), (2, 2.1), (0.5, 4.6), (10.4, 2.8), (7, 1.6),
               (6.2, 9.4), (15.5, 2.3), (3, 9.5), (13.6, 5.4), (11.1, 9)]
    # fmt: on
    return blobs(centres, [20] * 12, [0.5] * 12, seed=3)


def scattered_clouds(k: int, random: np.random.RandomState) -> Sample:
    """Small ones at random places, so far apart that the best partition is theirs."""
    centres = np.empty((0, 2))
    while len(centres) < k:
        place = random.uniform(0, (16, 10), (1, 2))
        if (squared_distances(place, centres) > 3**2).all():
            centres = np.vstack([centres, place])
    while True:
        points, classes = blobs(centres, [15] * k, [0.4] * k, random.randint(2**31 - 1))
        distances = squared_distances(points, centres)
        own = distances[np.arange(len(points)), classes]
        if (1.5 * own < np.sort(distances)[:, 1]).all():  # no point lies near a border
            return points, classes


def three_clouds() -> Sample:
    return blobs([(2, 2), (8, 3), (5, 7.5)], [40] * 3, [0.9] * 3, seed=2)


def overlapping() -> Sample:
    return blobs([(2, 2), (5.5, 2.5), (3, 5.5), (6.5, 6), (9.5, 4)], [48] * 5, [1.05] * 5, seed=3)


def tiny() -> Sample:
    return blobs([(2, 2), (7, 2.5), (4.5, 6)], [5] * 3, [0.8] * 3, seed=8)


def moons() -> Sample:
    """Two crescents, which no method that minimises W can separate."""
    angles = np.linspace(0, np.pi, 100)
    arc = np.column_stack([np.cos(angles), np.sin(angles)])
    noise = np.random.RandomState(5).normal(0, 0.07, (200, 2))
    return (np.vstack([arc, (1, 0.45) - arc]) + noise).round(4), np.repeat([0, 1], 100)
