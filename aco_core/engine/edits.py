"""Merges and splits that a user makes after the search. New points go through them too."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import nearest
from aco_core.engine.starts import Centroids

Nearest = Callable[[Indices, Floats], Labels]
"""For these rows, the nearest of these centroids."""


class Merge(NamedTuple):
    """The merged group takes the lowest of their numbers, and later groups move up."""

    groups: tuple[int, ...]
    """In rising order."""

    def successors(self, k: int) -> Indices:
        """For each of the K groups before it, its number afterwards."""
        numbers = np.arange(k)
        numbers[list(self.groups)] = self.groups[0]
        return np.unique(numbers, return_inverse=True)[1]

    def k_after(self, k: int) -> int:
        return k - len(self.groups) + 1

    def apply(self, labels: Labels, k: int, _: Nearest) -> Labels:
        return self.successors(k).astype(np.int32)[labels]


class Split(NamedTuple):
    """Rows nearer to the second centroid leave the group, and form a new last one."""

    group: int
    centroids: Centroids

    def successors(self, k: int) -> Indices:
        return np.arange(k)

    def k_after(self, k: int) -> int:
        return k + 1

    def apply(self, labels: Labels, k: int, nearest_of: Nearest) -> Labels:
        rows, labels = np.flatnonzero(labels == self.group), labels.copy()
        if len(rows):
            labels[rows[nearest_of(rows, np.array(self.centroids)) == 1]] = k
        return labels


Edit = Merge | Split


def among(points: Floats) -> Nearest:
    return lambda rows, centroids: nearest(points[rows], centroids)


def stages(labels: Labels, k: int, edits: Sequence[Edit], nearest_of: Nearest) -> list[Labels]:
    """The labels as they were found, and after each edit.

    >>> points = np.array([[0.0], [1], [5], [9]])
    >>> edits = Merge((0, 1)), Split(0, ((0,), (4,)))
    >>> [one.tolist() for one in stages(np.array([0, 1, 1, 2]), 3, edits, among(points))]
    [[0, 1, 1, 2], [0, 0, 0, 1], [0, 0, 2, 1]]
    """
    found = [labels]
    for edit in edits:
        found.append(edit.apply(found[-1], k, nearest_of))
        k = edit.k_after(k)
    return found


def parts_of(history: Sequence[Labels]) -> tuple[Labels, Indices]:
    """Each row's part, and each part's group. A part's rows were together at every stage.

    A merged group may have no row near its own centroid, so distances are measured to its parts.
    """
    parts = history[-1]
    for earlier in history[:-1]:
        pairs = parts.astype(np.intp) * (int(earlier.max()) + 1) + earlier
        parts = np.unique(pairs, return_inverse=True)[1].astype(np.int32)
    groups = np.zeros(int(parts.max()) + 1, np.intp)
    groups[parts] = history[-1]
    return parts, groups
