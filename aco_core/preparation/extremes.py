"""Long tails, which get a log scale, and outliers, which are set aside."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, Indices, sample_rows
from aco_core.preparation.dip import dips
from aco_core.preparation.transform import Tail
from aco_core.trust.unrounding import unrounded_column

FEWEST_VALUES = 12
"""With fewer different values a column has no tail to speak of, and with fewer rows no outlier."""
FENCE = 1.5
"""In widths of the middle four fifths, beyond their ends: five deviations of a normal column."""
LEAST_COMPANY, SMALLEST_GROUP = 4, 0.005
"""Far rows that keep this many company, and this share of the table, may be a group."""
MOST_OUTLIERS = 0.05
_DIP_ROWS = 5000


def has_humps(values: Floats, level: float = 0.01) -> bool:
    sample = unrounded_column(values[sample_rows(len(values), _DIP_ROWS)])
    return len(sample) >= FEWEST_VALUES and dips(sample, level)


def log_scale(values: Floats) -> Tail:
    """Logarithmic for all but the smallest values; with both signs, for all but the middle."""
    low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
    if values.min() < 0 < values.max() and high > low:
        return Tail(float(middle), float(high - low))
    sizes = np.abs(values[values != 0])
    # A wider straight part keeps many zeros near the smallest other values.
    share = 0.25 if (values == 0).mean() > 0.05 else 0.05
    return Tail(0.0, float(np.quantile(sizes, share)) if len(sizes) else 1.0)


def has_long_tail(values: Floats) -> bool:
    """Judged by quantiles, so that neither a few outliers nor a far group pass for a tail."""
    if values.min() < 0 < values.max():
        return _has_wide_wings(values)
    sizes = np.abs(values[values != 0])
    if len(np.unique(sizes)) < FEWEST_VALUES or len(sizes) < 2 * FEWEST_VALUES:
        return False
    low, middle, upper, high, top = np.quantile(sizes, [0.1, 0.5, 0.75, 0.9, 0.975])
    lopsided = high - middle > 2.5 * (middle - low) and upper - middle > 0.5 * (middle - low)
    thins_out = top - high > 0.5 * (high - middle)
    return bool(
        lopsided and thins_out and high > 4 * low and (high > 30 * low or not has_humps(sizes))
    )


def _has_wide_wings(values: Floats) -> bool:
    """On one side, each further stretch of rows is much wider than in a normal column."""
    if len(np.unique(values)) < 5 * FEWEST_VALUES:
        return False
    for side in (values, -values):
        middle, near, far, farther, last = np.quantile(side, [0.5, 0.75, 0.9, 0.96, 0.99])
        steps = np.diff([middle, near, far, farther, last])
        if (
            steps[0] > 0
            and steps[1] > 1.1 * steps[0]
            and (steps[2:] > steps[1:-1] * [1, 1.5]).all()
        ):
            return bool(last - middle > 7 * steps[0]) and not has_humps(values)
    return False


def far_out(values: Floats) -> Floats:
    """For each value that is far from the crowd and has little company, how far; otherwise 0."""
    distances = np.zeros(len(values))
    present = np.flatnonzero(~np.isnan(values))
    ordered, n = np.sort(values[present]), len(present)
    if n < FEWEST_VALUES:
        return distances
    low, high = ordered[n // 10], ordered[-1 - n // 10]
    width = high - low or _usual_departure(ordered, low)
    if not width or max(low - ordered[0], ordered[-1] - high) / width <= FENCE:
        return distances
    run = np.concatenate([[0], (np.diff(ordered) > width / 2).cumsum()])
    in_company = np.bincount(run)[run] >= max(LEAST_COMPANY, SMALLEST_GROUP * n)
    company = np.concatenate([[-np.inf], ordered[in_company], [np.inf]])
    beyond = np.maximum(low - values, values - high) / width
    rows = np.flatnonzero(beyond > FENCE)
    far = values[rows]
    above = company.searchsorted(far)
    rows = rows[np.minimum(company[above] - far, far - company[above - 1]) > 0.75 * width]
    distances[rows] = beyond[rows]
    return distances


def _usual_departure(values: Floats, commonest: float) -> float:
    """Stands in for the width of a column in which nearly all values are one."""
    departures = np.abs(values[values != commonest] - commonest)
    return 2 * float(np.quantile(departures, 0.75, method="lower")) if len(departures) else 0.0


def outlying_rows(distances: Floats) -> Indices:
    """The rows with the largest `far_out`, but few enough to be exceptions."""
    most = max(1, int(MOST_OUTLIERS * len(distances)))
    far = np.flatnonzero(distances)
    return np.sort(far[np.argsort(-distances[far], kind="stable")[:most]])
