"""Whether rows thin out between two centroids, on the line that joins them.

Two things are impossible in one crowd, whatever its shape: a part that is emptier than those on
both sides of it, and two halves that are both tighter than those of an even spread. Hartigan's dip
weighs a valley against all rows, and so misses a small group beside a large one; these do not.
"""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats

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
_REACHES = np.arange(2, BEYOND + 1)[:, None]
_PLACES = np.arange(_BINS) - BEYOND + 0.5
# Which bins each interval has: the valleys that are tried, and the peaks around either centroid.
_VALLEYS = ((_STARTS[:, None] < _PLACES) & (_ENDS[:, None] > _PLACES)).astype(float)
_PEAKS = np.array([np.abs(_PLACES - at) < _REACHES for at in (0, STEPS)], float)[:, :, None]
_VALLEY_WIDTHS, _PEAK_WIDTHS = _VALLEYS.sum(axis=-1), _PEAKS.sum(axis=-1)
_WIDTHS, _TINY = _VALLEY_WIDTHS + _PEAK_WIDTHS, 1e-300
_BESIDE = np.array([_STARTS >= _REACHES, STEPS - _ENDS >= _REACHES])
_LOG_SHARES = np.where(_BESIDE, -np.log(_BESIDE.sum(axis=1, keepdims=True)), -np.inf)


def valley_strength(positions: Floats, shallowest: float = SHALLOWEST) -> float:
    """For rows on a line with the centroids at 0 and 1. From `GAP` up, it is no accident."""
    midway = np.count_nonzero(np.abs(positions - 0.5) < 0.1)
    if shallowest < SHALLOWEST and midway > shallowest / 4 * len(positions):
        # Tight halves alone say nothing of how deep the valley is.
        return _emptiness(positions, shallowest)
    return max(_emptiness(positions, shallowest), _tightness(positions))


def _emptiness(positions: Floats, shallowest: float) -> float:
    """The root of twice the log-likelihood ratio that an interval is emptier than both peaks.

    The ratio is averaged over the widths of a peak, and then over the intervals.
    """
    bins = (positions * STEPS + (BEYOND + 1)).clip(0, _BINS + 1).astype(np.intp)
    counts = np.bincount(bins, minlength=_BINS + 2)[1:-1].astype(float)
    valleys, peaks = _VALLEYS @ counts, _PEAKS @ counts
    low, high, both = valleys / _VALLEY_WIDTHS, peaks / _PEAK_WIDTHS, valleys + peaks
    if not (is_deep := low <= shallowest * high).any():
        return 0.0
    apart = peaks * np.log(high + _TINY) + valleys * np.log(low + _TINY)
    ratios = (apart - both * np.log(both / _WIDTHS + _TINY)) * is_deep + _LOG_SHARES
    top = ratios.max(axis=1)
    drops = (top + np.log(np.exp(ratios - top[:, None]).sum(axis=1))).min(axis=0)
    mean = np.logaddexp.reduce(drops) - np.log(len(drops))
    return float(np.sqrt(2 * max(mean, 0)))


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
