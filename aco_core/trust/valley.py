"""Whether rows thin out between two centroids, on the line that joins them.

Two things are impossible in one crowd, whatever its shape: a stretch that is emptier than those on
both sides of it, and two halves that are both tighter than those of an even spread. Hartigan's dip
weighs a valley against all rows, and so misses a small group beside a large one; these do not.
"""

from __future__ import annotations

import numpy as np
from scipy.special import xlogy

from aco_core.arrays import Floats, Indices

GAP = 2.0
"""The strength that an even spread of rows, the hardest case, reaches about once in a hundred."""
STEPS = 20
"""Bins from one centroid to the other."""
BEYOND = 5
"""Bins on the far side of each centroid."""
SHALLOWEST = 0.75
"""A valley holds at most this share of the density beside it; rounding leaves shallower ones."""
EVEN_SEPARATION = 12**0.5
"""The halves of an even spread lie this many of their own deviations apart."""

_BINS = STEPS + 2 * BEYOND
_STARTS, _ENDS = np.array(
    [(start, start + width) for width in (6, 8, 10, 12, 16) for start in range(2, 19 - width)]
).T
_REACHES = np.arange(2, BEYOND + 1)


def valley_strength(positions: Floats, shallowest: float = SHALLOWEST) -> float:
    """For rows on a line with the centroids at 0 and 1. From `GAP` up, it is no accident."""
    midway = np.count_nonzero(np.abs(positions - 0.5) < 0.1)
    if shallowest < SHALLOWEST and midway > shallowest / 4 * len(positions):
        # Tight halves alone say nothing of how deep the valley is.
        return _emptiness(positions, shallowest)
    return max(_emptiness(positions, shallowest), _tightness(positions))


def _emptiness(positions: Floats, shallowest: float) -> float:
    """The root of twice the log-likelihood ratio, with the ratio averaged over all stretches."""
    bins = np.floor(positions * STEPS + BEYOND)
    counts = np.bincount(bins[(bins >= 0) & (bins < _BINS)].astype(np.intp), minlength=_BINS)
    left, right = (
        _drops(counts, _STARTS, _ENDS, shallowest),
        _drops(counts[::-1], STEPS - _ENDS, STEPS - _STARTS, shallowest),
    )
    mean = np.logaddexp.reduce(np.minimum(left, right)) - np.log(len(left))
    return float(np.sqrt(2 * max(mean, 0)))


def _drops(counts: Indices, starts: Indices, ends: Indices, shallowest: float) -> Floats:
    """For each stretch, the log-likelihood ratio that it is emptier than the rows around 0."""
    running = np.concatenate([[0], counts.cumsum()])
    peak, peak_width = running[BEYOND + _REACHES] - running[BEYOND - _REACHES], 2 * _REACHES
    valley = (running[BEYOND + ends] - running[BEYOND + starts])[:, None]
    valley_width = (ends - starts)[:, None]
    even = np.maximum(peak + valley, 1) / (peak_width + valley_width)
    ratios = xlogy(peak, peak / (even * peak_width)) + xlogy(valley, valley / (even * valley_width))
    ratios[valley / valley_width > shallowest * peak / peak_width] = 0
    beside = starts[:, None] >= _REACHES
    total = np.logaddexp.reduce(np.where(beside, ratios, -np.inf), axis=1)
    means: Floats = total - np.log(beside.sum(axis=1))
    return means


def _tightness(positions: Floats) -> float:
    """How far the halves' separation exceeds an even spread's, scaled by simulation to `GAP`."""
    halves = positions[positions < 0.5], positions[positions >= 0.5]
    fewest = min(map(len, halves))
    if fewest < 4:
        return 0.0
    reach = min(map(_reach, halves))
    return float((2 * reach - EVEN_SEPARATION) * np.sqrt(fewest - 3) * GAP / 5.5)


def _reach(half: Floats) -> float:
    """From its mean to the border, in its own deviations."""
    mean = half.sum() / len(half)
    offsets = half - mean
    return float(abs(mean - 0.5) / max((offsets @ offsets / (len(half) - 1)) ** 0.5, 1e-9))
