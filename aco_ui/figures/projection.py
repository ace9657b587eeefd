"""Flattening a data set onto the screen: its own columns, or principal components."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from aco_core.arrays import WIDE, Floats, Indices, principal_axes, sample_rows
from aco_core.point_set import PointSet

MOST_POINTS = 10_000
PRINCIPAL = -1
"""In place of a column number: the first principal component across, the second upwards."""
_components: WeakKeyDictionary[PointSet, tuple[Floats, Floats]] = WeakKeyDictionary()


def shown_rows(data: PointSet) -> Indices:
    return sample_rows(len(data.points), MOST_POINTS)


@dataclass(frozen=True)
class Projection:
    """An affine map from the clustered space to the plane. Columns appear in the file's units."""

    columns: tuple[int, int]
    titles: list[str]
    centre: Floats
    matrix: Floats
    origin: Floats
    points: Floats
    """The shown rows."""
    same_units: bool
    ticks: list[dict[str, float]]
    """For each axis, texts and their places, where its numbers are not the table's."""

    def __call__(self, points: Floats) -> Floats:
        return (points - self.centre) @ self.matrix + self.origin


def _principal(data: PointSet) -> tuple[Floats, Floats]:
    """Two directions, and the share of the variance along each."""
    if data not in _components:
        # Importing scikit-learn's PCA would delay the first frame by a second.
        n, p = data.points.shape
        rows = sample_rows(n, n if p <= 2 * WIDE else WIDE)
        variances, directions = principal_axes(data.points[np.resize(rows, max(len(rows), 2))])
        top = directions[:, :2]
        signs = np.sign(top[np.abs(top).argmax(axis=0), [0, 1]])
        _components[data] = top * signs, variances[:2] / (variances.sum() or 1)
    return _components[data]


def project(data: PointSet, columns: tuple[int, int] | None = None) -> Projection:
    p = data.points.shape[1]
    lowest = PRINCIPAL if p > 2 else 0
    if columns is None or not all(lowest <= column < p for column in columns):
        columns = (PRINCIPAL, PRINCIPAL) if p > 2 else (0, p - 1)
    rows = shown_rows(data)
    points = data.points[rows]
    ticks: list[dict[str, float]] = [{}, {}]
    matrix, origin, titles = np.zeros((p, 2)), np.zeros(2), []
    for side, column in enumerate(columns):
        if column == PRINCIPAL:
            directions, shares = _principal(data)
            matrix[:, side] = directions[:, side]
            titles.append(f"PCA {side + 1} ({shares[side]:.0%} of the variance)")
        else:
            title, places, ticks[side] = data.axis(column, rows)
            matrix[column, side] = np.ptp(places) / (np.ptp(points[:, column]) or 1)
            origin[side] = places.mean()
            titles.append(title)
    centre = points.mean(axis=0)
    if p == 1:
        matrix[:, 1], origin[1], titles[1] = 0, 0, "(spread out so that points can be seen)"
    flat = (points - centre) @ matrix + origin
    if p == 1:
        ticks[1] = {}
        flat[:, 1] = np.random.default_rng(0).uniform(-1, 1, len(flat))
    spans = np.ptp(flat, axis=0)
    comparable = columns == (PRINCIPAL, PRINCIPAL) or not data.is_scaled
    same_units = bool(p > 1 and comparable and 0 < spans.max() <= 4 * spans.min())
    return Projection(columns, titles, centre, matrix, origin, flat, same_units, ticks)
