"""Undoing rounding, which leaves gaps between values that say nothing about groups."""

from __future__ import annotations

import zlib
from collections.abc import Sequence

import numpy as np

from aco_core.arrays import Floats

UNEVEN_STEP = 3
"""A step that is more than this many times the one beside it is a gap, not rounding."""


def unrounded(points: Floats, categories: Sequence[slice] = ()) -> Floats:
    """Spread each repeated value evenly, halfway to the next value on either side.

    `categories` are the blocks of indicators. A row of one is moved along its own indicator only,
    which joins all the category's values through their common zero.
    """
    spread = np.column_stack([unrounded_column(column) for column in points.T])
    for block in categories:
        levels = points[:, block].argmax(axis=1)
        spread[:, block] = points[:, block] * 2 * _draws(levels)[:, None]
    return spread


def unrounded_column(column: Floats) -> Floats:
    values, ranks, counts = np.unique(column, return_inverse=True, return_counts=True)
    if not 1 < len(values) < len(column):
        return column
    steps = np.diff(values)
    below, above = np.append(steps[0], steps), np.append(steps, steps[-1])
    below, above = np.minimum([below, above], UNEVEN_STEP * np.minimum(below, above)) / 2
    shifts = _draws(ranks) * (below + above)[ranks] - below[ranks]
    moved: Floats = column + np.where(counts[ranks] > 1, shifts, 0)
    return moved


def _draws(ranks: np.ndarray) -> Floats:
    """Seeded by the ranks, so that neither a column's unit nor its place changes them."""
    return np.random.default_rng(zlib.crc32(ranks.astype("<i4").tobytes())).random(len(ranks))
