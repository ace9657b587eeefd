"""Scaling by the spread within groups, where standardising hides them.

A column that holds many groups has a large deviation, so standardising squeezes those groups
together until K-means prefers to cut through noise.
"""

from __future__ import annotations

import numpy as np

from aco_core.analysis.k_search import CLEAR_GAP, KSearch
from aco_core.arrays import Floats, Labels, sample_rows
from aco_core.engine.partition import exact_means
from aco_core.preparation.extremes import has_humps
from aco_core.progress import Progress, Steps, stage

ROUNDS = 4
WORTH_TRYING = 1.25
"""The least ratio between two columns' stretches."""
DECISIVE, SQUEEZED = 2.0, 3.0
"""Smaller ratios could tip a borderline gap: the first to add one, the second to drop a group."""
SHARPER, WIDE_GAP = 1.5, 6.0
"""With the same groups, a stretch has to sharpen their weakest gap, unless that is wide anyway."""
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
    commonest = [np.unique(column, return_counts=True)[1].max() for column in plain.points.T]
    measured = measured & (np.array(commonest) <= SPIKE * len(plain.points))
    by_humps = yield from _by_own_humps(plain.spread, measured)

    search, factors = best
    for round_ in range(ROUNDS):
        found = search.most_islands()
        groups = found.island_of_rows if found.islands > 1 else search.slices()
        wanted = np.where(measured, np.maximum(_narrowing(plain.spread, groups), by_humps), 1)
        if _ratio(wanted / factors) < WORTH_TRYING:
            break
        search, factors = plain.stretched(wanted, 2 * found.islands), wanted
        yield from stage(round_ / (ROUNDS + 1), (round_ + 1) / (ROUNDS + 1), search.run())
        if _is_clearer(search, best[0], _ratio(factors)):
            best = search, factors
        if search.most_islands().clear_islands <= found.clear_islands:
            break

    factors = np.where(measured, _by_other_columns(plain.spread), 1)
    if min(_ratio(factors), _ratio(factors / best[1])) >= DECISIVE:
        search = plain.stretched(factors, 2 * best[0].most_islands().islands)
        yield from stage(ROUNDS / (ROUNDS + 1), 1, search.run())
        if _is_clearer(search, best[0], _ratio(factors)):
            best = search, factors
    return best


def _ratio(factors: Floats) -> float:
    return float(factors.max() / factors.min())


def _is_clearer(search: KSearch, rival: KSearch, ratio: float) -> bool:
    """Stretching a column favours any split along it, so its groups must then stand apart."""
    ours, theirs = search.ranked()[0], rival.ranked()[0]
    if ours.clear_islands >= theirs.islands + 3 and ours.k == ours.islands + 1:
        return True  # several more gaps outweigh one pair that touches
    if ours.islands < ours.k or ours.clear_islands < max(theirs.clear_islands, 2):
        return False
    if theirs.islands == 1:
        # The best of many columns shows a wider gap by chance than any one of them.
        least = np.sqrt(CLEAR_GAP**2 + 1.5 * np.log(search.points.shape[1]))
        if ours.gaps.count(least) == 1:
            return False
    if ours.clear_islands > theirs.islands:
        return ratio >= DECISIVE or ours.clear_islands > 3
    # From here on both show the same gaps, and the stretch has to show them better.
    if theirs.islands == theirs.k == ours.k and rival.is_tightest(theirs):
        return ours.gaps.weakest >= SHARPER * theirs.gaps.weakest and theirs.gaps.weakest < WIDE_GAP
    if theirs.islands == theirs.k and not search.is_tightest(ours):
        return False
    return ratio >= SQUEEZED or ours.k > 2


def _by_other_columns(points: Floats) -> Floats:
    """Each column's deviation, as a multiple of the part that the others cannot predict.

    Where many groups lie along a line, that part is the spread within them.
    """
    n, p = points.shape
    if n < 5 * p:
        return np.ones(p)
    standard = (points - points.mean(axis=0)) / np.maximum(points.std(axis=0), 1e-300)
    correlations = standard.T @ standard / n + np.eye(p) / LONGEST**2
    ratios: Floats = np.sqrt(np.linalg.inv(correlations).diagonal())
    return np.where(np.ptp(points, axis=0) > 0, ratios, 1)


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
