"""Undoing rounding, which leaves gaps between values that say nothing about groups."""

from __future__ import annotations

import zlib
from collections.abc import Sequence

import numpy as np

from aco_core.arrays import Floats

UNEVEN_STEP = 3
"""A step that is more than this many times the one beside it is a gap, not rounding."""
COARSE_VALUES = 12
MOST_COARSE = 1000
"""The sum of more such columns is no longer coarse, and their correlations would not fit."""
SHARED_SHIFT = 0.7
"""In steps: enough to join the beads, and no more, since it blurs true gaps too."""
TOGETHER = 0.7
"""The correlation from which two coarse columns count as moving together."""


def unrounded(points: Floats, categories: Sequence[slice] = ()) -> Floats:
    """Spread each repeated value evenly, halfway to the next value on either side.

    `categories` are the blocks of indicators. A row of one is moved along its own indicator only,
    which joins all the category's values through their common zero.
    """
    spread = np.column_stack([unrounded_column(column) for column in points.T])
    spread += _shared_shifts(points)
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


def _shared_shifts(points: Floats) -> Floats:
    """Coarse columns that move together are rounded together, which strings the rows up as beads.

    Shifts of each column by itself cancel along the string, so these get one in common.
    """
    shifts = np.zeros(points.shape)
    coarse = {}
    for column, cells in enumerate(points.T):
        values, ranks = np.unique(cells, return_inverse=True)
        if 2 < len(values) <= min(COARSE_VALUES, len(cells) / 4):
            coarse[column] = ranks, np.diff(values).min()
    if not 2 <= len(coarse) <= MOST_COARSE:
        return shifts
    columns = sorted(coarse, key=lambda column: _seed(coarse[column][0]))
    correlations = np.atleast_2d(np.corrcoef(points[:, columns], rowvar=False))
    linked = np.abs(correlations) >= TOGETHER
    families = np.linalg.matrix_power(linked | linked.T, len(columns))  # also by way of others
    for at, column in enumerate(columns):
        first, *others = np.flatnonzero(families[at])
        if others:
            draws = SHARED_SHIFT * (_draws(-coarse[columns[first]][0]) - 0.5)
            shifts[:, column] = np.sign(correlations[first, at]) * coarse[column][1] * draws
    return shifts


def _seed(ranks: np.ndarray) -> int:
    return zlib.crc32(ranks.astype("<i4").tobytes())


def _draws(ranks: np.ndarray) -> Floats:
    """Seeded by the ranks, so that neither a column's unit nor its place changes them."""
    return np.random.default_rng(_seed(ranks)).random(len(ranks))
