"""Arithmetic on a partition: its centroids, its W, and matching its numbering to another's."""

from __future__ import annotations

from importlib.util import find_spec

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine import without_scipy

_HAS_SCIPY = find_spec("scipy") is not None


def barycentre(points: Floats, masses: Floats | None = None) -> Floats:
    """Measured from the first row, so that identical rows centre to zero exactly."""
    mean: Floats = points[0] + np.average(points - points[0], axis=0, weights=masses)
    return mean


def squared_distances(points: Floats, centroids: Floats) -> Floats:
    """d[i, k] = ‖xᵢ − gₖ‖²."""
    if not _HAS_SCIPY:
        return without_scipy.squared_distances(points, centroids)
    from scipy.spatial.distance import cdist

    distances: Floats = cdist(points, centroids, "sqeuclidean")
    return distances


def nearest(points: Floats, centroids: Floats) -> Labels:
    return squared_distances(points, centroids).argmin(axis=1).astype(np.int32)


def own_distances(points: Floats, centroids: Floats, labels: Labels) -> Floats:
    """The squared distance of each object to the centroid of its class. W is their mean."""
    offsets = points - centroids.take(labels, axis=0)
    distances: Floats = np.einsum("ij,ij->i", offsets, offsets)
    return distances


def within(points: Floats, centroids: Floats, labels: Labels, masses: Floats | None) -> float:
    """W. Here and below, an object of mass 3 counts as three objects in one place."""
    return float(np.average(own_distances(points, centroids, labels), weights=masses))


def class_means(
    points: Floats, labels: Labels, centroids: Floats, masses: Floats | None = None
) -> Floats:
    """The barycentre of each class. An empty class keeps its row of `centroids`."""
    k = len(centroids)
    counts = np.bincount(labels, masses, k)[:, None]
    columns = points.T if masses is None else points.T * masses
    sums = np.stack([np.bincount(labels, column, k) for column in columns], axis=1)
    return np.where(counts > 0, sums / np.where(counts > 0, counts, 1), centroids)


def exact_means(points: Floats, labels: Labels, k: int, masses: Floats | None = None) -> Floats:
    """Barycentres measured from a member, so a class of identical rows has W = 0 exactly."""
    members = np.zeros(k, np.intp)
    members[labels] = np.arange(len(labels))
    anchors = points[members]
    return anchors + class_means(points - anchors[labels], labels, np.zeros_like(anchors), masses)


def fill_empty_classes(
    points: Floats, labels: Labels, k: int, masses: Floats | None = None
) -> Labels:
    """Give each empty class the worst-fitted object of a larger class, which never raises W."""
    labels = labels.copy()
    for empty in np.flatnonzero(np.bincount(labels, minlength=k) == 0):
        misfit = own_distances(points, exact_means(points, labels, k, masses), labels)
        misfit[np.bincount(labels, minlength=k)[labels] < 2] = -1
        labels[misfit.argmax()] = empty
    return labels


def matching(centroids: Floats, reference: Floats) -> Indices:
    """For each centroid, the number of the reference centroid it pairs with, one to one."""
    costs = squared_distances(centroids, reference)
    if not _HAS_SCIPY:
        return without_scipy.assignment(costs)
    from scipy.optimize import linear_sum_assignment

    numbers: Indices = linear_sum_assignment(costs)[1]
    return numbers


def astray(points: Floats, centroids: Floats, labels: Labels) -> Indices:
    """The objects that lie nearer to another centroid than to their own, beyond rounding."""
    distances = squared_distances(points, centroids)
    own = distances[np.arange(len(points)), labels]
    return np.flatnonzero(distances.min(axis=1) < own * (1 - 1e-9))


def distinct_partitions(labels: Labels) -> int:
    """Among the rows of `labels`, however each numbers its classes.

    >>> distinct_partitions(np.array([[0, 0, 1], [1, 1, 0], [0, 1, 1]]))
    2
    """
    seen, backwards = set(), np.arange(labels.shape[1], dtype=np.int32)[::-1]
    for own in labels[labels[:, 0] >= 0]:
        firsts = np.empty(own.max() + 1, np.int32)
        firsts[own[::-1]] = backwards  # each class is named after its first object
        seen.add(firsts[own].tobytes())
    return len(seen)
