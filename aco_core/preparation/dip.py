"""Hartigan's dip test. `diptest` has no wheel for ARM Linux, where the NumPy form stands in."""

from __future__ import annotations

import math

import numpy as np

from aco_core.arrays import Floats, Indices


def dips(sample: Floats, level: float) -> bool:
    """Whether the sample has several modes, at this level of significance."""
    try:
        from diptest import diptest
    except ImportError:
        return plain_dip(sample) > critical_dip(len(sample), level)
    return bool(diptest(sample)[1] < level)


def critical_dip(n: int, level: float) -> float:
    """A fit to the dips of even spreads, within 4% for levels from 0.1 to 0.001."""
    return math.sqrt((0.107 - 0.0637 * math.log(level)) / n) * (1 - 0.65 / math.sqrt(n))


def plain_dip(sample: Floats) -> float:
    """The distance to the nearest unimodal distribution, by narrowing the modal interval."""
    x, counts = np.unique(sample, return_counts=True)
    after = counts.cumsum()
    before, widest = after - counts, 1.0
    while len(x) > 1:
        floor, lower_knots = _hull(x, before, convex=True)
        ceiling, upper_knots = _hull(x, after, convex=False)
        at = int((ceiling - floor).argmax())
        low, high = lower_knots[lower_knots <= at][-1], upper_knots[upper_knots >= at][0]
        if (ceiling - floor)[at] <= widest or high - low == len(x) - 1:
            break
        widest = max(widest, (after - floor)[: low + 1].max(), (ceiling - before)[high:].max())
        x, before, after = x[low : high + 1], before[low : high + 1], after[low : high + 1]
    return float(widest / (2 * len(sample)))


def _hull(x: Floats, y: Indices, convex: bool) -> tuple[Floats, Indices]:
    from scipy.optimize import isotonic_regression  # slow to import

    steps = np.diff(x)
    knots = isotonic_regression(np.diff(y) / steps, weights=steps, increasing=convex).blocks
    return np.interp(x, x[knots], y[knots]), knots
