"""Whether a row's numbers are the sums, the means or another statistic of other rows."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats
from aco_core.reading.locating.summary_labels import BARE_LABEL, MEAN

_SMALL_CHANCE = 1e-4
"""That a firm's numbers match some sums by luck."""


def tallies(values: Floats) -> Floats:
    """For each row, 2×p: what it adds to each column's sum, and to its count."""
    return np.stack([np.nan_to_num(values), ~np.isnan(values)], axis=1)


def _last_digit(values: Floats) -> Floats:
    """0.01 for 12.34, and 1 for 1200."""
    units = np.logspace(0, -7, 8, dtype=np.float64)
    steps = values[:, None] / units
    whole = np.abs(steps - steps.round()) <= 1e-12 * np.abs(steps)
    return units[np.where(whole.any(axis=1), whole.argmax(axis=1), -1)]


def fits(label: str, own: Floats, tally: Floats) -> bool:
    """`tally` is that of the rows which `own` may sum up or average."""
    sums, counts = tally
    telling = ~np.isnan(own) & (counts > 0) & ((sums != 0) | (own != 0))
    if not telling.any():
        return False
    own, sums, counts = own[telling], sums[telling], counts[telling]
    unit, noise = _last_digit(own), 1e-9 * np.abs(sums)
    if counts.max() == 1:
        return bool((np.abs(own - sums) <= noise).all())
    # Each part may have been rounded on its own.
    summed = np.abs(own - sums) <= np.minimum(unit * np.sqrt(counts), 0.01 * np.abs(sums)) + noise
    averaged = np.abs(own - sums / counts) <= unit / 2 + noise
    if MEAN.search(label):
        return bool(averaged.mean() > 0.5 or (averaged | summed).all())
    if summed.all() or (averaged.all() and (unit < 1).any()):
        return True
    # A row of totals gives rates as some average, and sums up the rest.
    rates = ~summed & (np.abs(own) < np.abs(sums)) & (unit < 1)
    if BARE_LABEL.fullmatch(label):
        return bool(summed.any() and 2 * (summed | rates).sum() >= len(own))
    chance = np.prod(((np.abs(own - sums) + unit) / np.maximum(np.abs(own), unit))[summed])
    return bool(chance < _SMALL_CHANCE and 2 * (summed | rates).sum() > len(own))


def is_statistic(own: Floats, rest: Floats) -> bool:
    telling = ~np.isnan(own) & ((~np.isnan(rest)).sum(axis=0) >= 2)
    if not telling.any():
        return False
    own, rest = own[telling], rest[:, telling]
    known = [f(rest, axis=0) for f in (np.nanmin, np.nanmax, np.nanmedian, np.nanstd)]
    known += [np.nanstd(rest, axis=0, ddof=1), (~np.isnan(rest)).sum(axis=0)]
    near = np.abs(np.array(known) - own) <= _last_digit(own) / 2 + 1e-9
    return bool(near.mean(axis=1).max() > 0.5)
