"""How often chance alone would set a group as far from the other rows."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats

_TERMS = 5000
"""Of a tail. Even with millions of rows, further ones add nothing."""


def chance(part: float, own: float, overall: float, everyone: float) -> float:
    """Fisher's exact test: how often `own` rows drawn at random have `part` or more of the kind.

    It is 1 unless that is more than their share.
    """
    from scipy.special import gammaln  # scipy.stats is slow to import, and to sum this tail

    def ways(n: float, chosen: Floats | float) -> Floats:
        return np.asarray(gammaln(n + 1) - gammaln(chosen + 1) - gammaln(n - chosen + 1))

    if part * everyone <= own * overall:
        return 1.0
    parts = np.arange(part, min(own, overall, part + _TERMS) + 1)
    logs = ways(overall, parts) + ways(everyone - overall, own - parts) - ways(everyone, own)
    return float(np.exp(logs).sum())


def chances_of_means(values: Floats, weights: Floats, groups: np.ndarray, k: int) -> Floats:
    """For each group against the rest, one-sided.

    It is the larger of Welch's test and one with the spread of all rows. In a column with a long
    tail, the first is too easily impressed by a low mean, and the second by a high one.
    """
    from scipy.special import stdtr

    def sums(terms: Floats) -> Floats:
        """Two rows: within each group, and outside it."""
        own = np.bincount(groups, terms, k)
        return np.array([own, own.sum() - own])

    values = values - np.average(values, weights=weights)
    values, squares = values / (np.abs(values).max() or 1), weights**2
    with np.errstate(divide="ignore", invalid="ignore"):
        totals, of_squares = sums(weights), sums(squares)
        means, rows = sums(weights * values) / totals, totals**2 / of_squares
        spreads = sums(squares * values**2) - 2 * means * sums(squares * values)
        errors = (spreads + means**2 * of_squares).clip(0) / totals**2 * rows / (rows - 1)
        freedom = errors.sum(axis=0) ** 2 / (errors**2 / (rows - 1)).sum(axis=0)
        pooled = np.average(values**2, weights=weights) * (1 / rows).sum(axis=0)
        distance = np.abs(means[0] - means[1])
        welch = np.where(errors.any(axis=0), stdtr(freedom, -distance / errors.sum(0) ** 0.5), 0)
        found = np.maximum(welch, stdtr(np.inf, -distance / np.sqrt(pooled)))
    return np.where((rows > 1.5).all(axis=0), np.nan_to_num(found, nan=1), 1.0)
