"""The data as the thorough search walks it: each distinct row once, near ones side by side."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.arrays import LANES, Floats, Indices

BLOCK = 2 * LANES
"""Objects that share a bounding box, and are visited or skipped together."""


class Terrain(NamedTuple):
    """Equal rows are one object, of their joint mass: the best partition never parts them."""

    points: Floats
    masses: Floats
    """Padded to whole blocks."""
    tiles: Floats
    """Blocks × p × BLOCK: the points again, column by column."""
    low: Floats
    high: Floats
    """p × blocks: the bounding boxes. Like `heaviest`, padded to whole vectors."""
    heaviest: Floats
    rows: Indices
    """For each object, a row of the data."""
    objects: Indices
    """For each row of the data, its object."""


def terrain_of(points: Floats, masses: Floats | None) -> Terrain:
    """It is the same in whatever order the rows come."""
    distinct, rows, objects = np.unique(points, return_index=True, return_inverse=True, axis=0)
    objects = objects.ravel()
    order = _near_ones_together(distinct)
    n, p = distinct.shape
    padded = np.pad(order, (0, -n % BLOCK), mode="edge")
    tiles = _aligned(distinct[padded].reshape(-1, BLOCK, p).transpose(0, 2, 1))
    joint = np.bincount(objects, masses).astype(np.float64)[padded]
    spare = (0, -len(tiles) % LANES)
    return Terrain(
        points=distinct[order],
        masses=_aligned(joint),
        tiles=tiles,
        low=_aligned(np.pad(tiles.min(axis=2).T, ((0, 0), spare))),
        high=_aligned(np.pad(tiles.max(axis=2).T, ((0, 0), spare))),
        heaviest=_aligned(np.pad(joint.reshape(-1, BLOCK).max(axis=1), spare)),
        rows=rows[order],
        objects=order.argsort()[objects],
    )


def _near_ones_together(points: Floats) -> Indices:
    """The leaves of a k-d tree, each a whole block but the last."""
    leaves, waiting = [], [np.arange(len(points))]
    while waiting:
        rows = waiting.pop()
        if len(rows) <= BLOCK:
            leaves.append(rows)
            continue
        widest = points[rows].var(axis=0).argmax()
        rows = rows[points[rows, widest].argsort(kind="stable")]
        half = -(-len(rows) // BLOCK) // 2 * BLOCK
        waiting += [rows[half:], rows[:half]]
    return np.concatenate(leaves)


def _aligned(values: Floats) -> Floats:
    """A copy that starts on a cache line, so that no vector straddles two."""
    room = np.empty(values.size + 8)
    start = -room.ctypes.data % 64 // 8
    copy = room[start : start + values.size].reshape(values.shape)
    copy[:] = values
    return copy
