"""Which cells of a sweep can be told from the best. Gaps are cells × seeds; NaN is not run."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Mask
from aco_core.studies.scores import HIT_TOLERANCE, SIGNIFICANCE

FEWEST_SEEDS = 5
"""On fewer, no sign test can tell two cells apart."""
STRICT_SIGNIFICANCE = 0.01


def leader(gaps: Floats) -> int:
    """Of the cells with the most runs, the one with the lowest mean gap."""
    runs = (~np.isnan(gaps)).sum(axis=1)
    return int(np.where(runs == runs.max(), np.nansum(gaps, axis=1), np.inf).argmin())


def contenders(gaps: Floats) -> Mask:
    """The cells that lose to the leader, seed by seed, no more often than chance would have it."""
    from scipy.special import bdtr

    behind = gaps - gaps[leader(gaps)]
    wins, losses = (behind < -HIT_TOLERANCE).sum(axis=1), (behind > HIT_TOLERANCE).sum(axis=1)
    found: Mask = (losses == 0) | (bdtr(wins, np.maximum(wins + losses, 1), 0.5) > SIGNIFICANCE)
    return found


def settings_matter(gaps: Floats) -> bool:
    """Friedman's test, on the seeds that all cells have. The best of many alike is only lucky."""
    from scipy.special import chdtrc  # scipy.stats is slow to import

    shared = gaps[:, ~np.isnan(gaps).any(axis=0)]
    ranks = pd.DataFrame((shared / HIT_TOLERANCE).round()).rank().to_numpy()
    offsets = ranks - (len(ranks) + 1) / 2
    if not offsets.any():
        return False
    statistic = (len(ranks) - 1) * (offsets.sum(axis=1) ** 2).sum() / (offsets**2).sum()
    return bool(chdtrc(len(ranks) - 1, statistic) < STRICT_SIGNIFICANCE)
