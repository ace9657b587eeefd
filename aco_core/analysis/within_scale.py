"""Scaling by the spread within groups, where standardising hides them.

A column that holds many groups has a large deviation, so standardising squeezes those groups
together until K-means prefers to cut through noise.
"""

from __future__ import annotations

import numpy as np

from aco_core.analysis.k_search import FEW_GROUPS, JudgedFit, KSearch
from aco_core.arrays import Floats, Labels, Mask, sample_rows
from aco_core.engine.partition import class_means, exact_means, nearest
from aco_core.preparation.extremes import has_humps
from aco_core.progress import Progress, Steps, stage
from aco_core.trust.assessment import BUSY_BORDER, near_border
from aco_core.trust.gaps import find_gaps
from aco_core.trust.quick_fit import QuickFitter
from aco_core.trust.sample import Sample
from aco_core.trust.valley import GAP

WORTH_TRYING = 1.25, 2.0
"""For each proposal, the least ratio between two columns' factors. It only saves time."""
SHARPER, WIDE_GAP = 1.5, 6.0
REFITS = 4
LONGEST = 100
HUMP_ROWS = 1500
HUMP_LEVEL = 0.1
"""Lenient, as it only picks the columns that get a closer look."""
MOST_HUMPED_COLUMNS = 6
"""Where more columns show groups by themselves, standardising does not hide them."""
GAP_IN_HALF = GAP / 2**0.5
"""The same valley is that much weaker in half of the rows."""
MOST_GAPS = 0.6


def scaled_search(plain: KSearch, measured: Mask) -> Steps[tuple[KSearch, Floats]]:
    """The search that shows the most gaps, and its factor for each feature. Ties go to `plain`."""
    best = unscaled = plain, np.ones(len(measured))
    spread, found = plain.sample.spread, plain.most_islands()
    groups = found.island_of_rows if found.islands > 1 else plain.slices()
    by_humps = yield from _by_own_humps(plain.sample, measured)
    proposals = np.maximum(_narrowing(spread, groups), by_humps), _by_other_columns(spread)
    for done, proposal in enumerate(proposals):
        factors = np.where(measured, proposal, 1)
        if min(_ratio(factors), _ratio(factors / best[1])) >= WORTH_TRYING[done]:
            search = plain.scaled(factors, 2 * best[0].most_islands().islands)
            yield from stage(done / 2, (done + 1) / 2, search.seek_gaps())
            if (yield from _is_clearer(search, best[0])):
                best = search, factors
    if best is unscaled:
        return best
    holds = yield from _shows_on_other_rows(plain.sample, measured, best[0].ranked()[0])
    return best if holds else unscaled


def _ratio(factors: Floats) -> float:
    return float(factors.max() / factors.min())


def _is_clearer(search: KSearch, rival: KSearch) -> Steps[bool]:
    """Widening a column favours any split along it, so its groups must then stand well apart."""
    theirs = rival.ranked()[0]
    if search.most_islands().clear_islands < max(theirs.clear_islands, 2):
        return False
    yield from stage(1, 1, search.refine())
    ours = search.ranked()[0]
    if ours.islands < ours.k or ours.clear_islands < max(theirs.clear_islands, 2):
        return False
    # Among many groups, many rows lie near some border, however real the groups are.
    if (
        ours.k <= FEW_GROUPS
        and near_border(search.points, ours.fit.labels, np.arange(ours.k)) >= BUSY_BORDER
    ):
        return False
    # With the same gaps, it must spare us groups that touch or a stand-in, or sharpen a weak gap.
    is_fine = theirs.islands == theirs.k and rival.is_tightest(theirs)
    is_sharper = SHARPER * theirs.gaps.weakest <= min(ours.gaps.weakest, SHARPER * WIDE_GAP)
    return ours.clear_islands > theirs.islands or not is_fine or is_sharper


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


def _by_own_humps(sample: Sample, measured: Mask) -> Steps[Floats]:
    factors = np.ones(len(measured))
    humped = [at for at in np.flatnonzero(measured) if has_humps(sample.spread[:, at], HUMP_LEVEL)]
    for column in humped if len(humped) <= MOST_HUMPED_COLUMNS else ():
        yield Progress(0, "Looking for groups in single columns")
        alone = KSearch(
            sample.column(int(column)).only(sample_rows(len(sample), HUMP_ROWS)), up_to=12
        )
        yield from stage(0, 0, alone.seek_gaps())
        factors[column] = _narrowing(alone.sample.spread, alone.most_islands().island_of_rows)[0]
    return factors


def _shows_on_other_rows(sample: Sample, measured: Mask, found: JudgedFit) -> Steps[bool]:
    """Whether a scaling that is sought afresh on half of the rows shows the gaps in the others."""
    halves = [sample.only(np.arange(first, len(sample), 2)) for first in (0, 1)]
    for learnt_on, others in (halves, halves[::-1]):
        by_humps = yield from _by_own_humps(learnt_on, measured)
        tried = []
        for start in (by_humps, np.where(measured, _by_other_columns(learnt_on.spread), 1)):
            yield Progress(1, "Checking the scaling on other rows")
            tried.append(_learnt_scale(learnt_on, measured, start, found.k))
        _, factors, centroids = max(tried, key=lambda one: one[0])
        others = others.scaled(factors)
        gaps = find_gaps(others, nearest(others.points, centroids), found.k)
        if gaps.count(GAP_IN_HALF) >= max(2, MOST_GAPS * found.islands):
            return True
    return False


def _learnt_scale(
    sample: Sample, measured: Mask, factors: Floats, k: int
) -> tuple[tuple[int, float], Floats, Floats]:
    """How clear its gaps are, the factors, and the centroids."""
    for _ in range(REFITS):
        labels = QuickFitter(sample.points * factors).fit(k).labels
        factors = np.where(measured, _narrowing(sample.spread, labels), 1)
    scaled = sample.scaled(factors)
    gaps = find_gaps(scaled, labels, k)
    centroids = class_means(scaled.points, labels, np.zeros((k, len(factors))))
    return (gaps.count(GAP_IN_HALF), gaps.weakest), factors, centroids
