"""Scaling by the spread within groups, where standardising hides them.

A column that holds many groups has a large deviation, so standardising squeezes those groups
together until K-means prefers to cut through noise.
"""

from __future__ import annotations

import numpy as np

from aco_core.analysis.k_search import KSearch
from aco_core.arrays import Floats, Labels, sample_rows
from aco_core.data.judging.extremes import has_humps
from aco_core.engine.partition import exact_means
from aco_core.progress import Progress, Steps, stage

ROUNDS = 4
WORTH_TRYING = 1.25
"""The least ratio between two columns' stretches."""
DECISIVE = 2.0
"""A smaller stretch could tip a borderline gap, so it has to show more than a few groups."""
SPIKE = 0.25
"""A column with a larger share of one value has no spread of its own to scale by."""
LONGEST = 100
HUMP_ROWS = 1500
HUMP_LEVEL = 0.1
"""Lenient, as it only picks the columns that get a closer look."""
MOST_HUMPED_COLUMNS = 6
"""Where more columns show groups by themselves, standardising does not hide them."""


def stretched_search(plain: KSearch, measured: np.ndarray) -> Steps[tuple[KSearch, Floats]]:
    """The search that shows the most gaps, and its stretch for each feature. Ties go to `plain`."""
    best = plain, np.ones(len(measured))
    search, factors = best
    commonest = [np.unique(column, return_counts=True)[1].max() for column in plain.points.T]
    measured = measured & (np.array(commonest) <= SPIKE * len(plain.points))
    for round_ in range(ROUNDS):
        found = search.most_islands()
        groups = found.island_of_rows if found.islands > 1 else search.slices()
        wanted = np.where(measured, _narrowing(plain.spread, groups), 1)
        if round_ == 0:
            wanted = np.maximum(wanted, (yield from _by_own_humps(plain.spread, measured)))
        change = wanted / factors
        if change.max() < WORTH_TRYING * change.min():
            break
        search, factors = plain.stretched(wanted, 2 * found.islands), wanted
        yield from stage(round_ / ROUNDS, (round_ + 1) / ROUNDS, search.run())
        if _is_clearer(search, best[0], factors.max() >= DECISIVE * factors.min()):
            best = search, factors
        if search.most_islands().clear_islands <= found.clear_islands:
            break
    return best


def _is_clearer(search: KSearch, rival: KSearch, decisive: bool) -> bool:
    """Stretching a column favours any split along it, so all the groups must then stand apart."""
    ours, theirs = search.ranked()[0], rival.ranked()[0]
    if ours.islands < ours.k or ours.clear_islands < max(theirs.clear_islands, 2):
        return False
    if ours.clear_islands > theirs.clear_islands:
        return decisive or ours.clear_islands > 3
    rival_has_flaw = theirs.islands < theirs.k or not rival.is_tightest(theirs)
    return decisive and rival_has_flaw and search.is_tightest(ours)


def _narrowing(points: Floats, groups: Labels) -> Floats:
    """For each column, its deviation as a multiple of that within the groups."""
    means = exact_means(points, groups, int(groups.max()) + 1)
    whole, within = points.std(axis=0), (points - means[groups]).std(axis=0)
    ratios: Floats = np.where(whole > 0, whole / np.maximum(within, whole / LONGEST + 1e-300), 1)
    return ratios


def _by_own_humps(points: Floats, measured: np.ndarray) -> Steps[Floats]:
    factors = np.ones(len(measured))
    sample = points[sample_rows(len(points), HUMP_ROWS)]
    humped = [
        column for column in np.flatnonzero(measured) if has_humps(points[:, column], HUMP_LEVEL)
    ]
    for column in humped if len(humped) <= MOST_HUMPED_COLUMNS else ():
        yield Progress(0, "Looking for groups in single columns")
        alone = KSearch(sample[:, [column]], up_to=12)
        yield from stage(0, 0, alone.run())
        factors[column] = _narrowing(alone.spread, alone.most_islands().island_of_rows)[0]
    return factors
