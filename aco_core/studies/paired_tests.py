"""The statistics of a comparison, from the gaps of its runs."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.studies.compare import Comparison
from aco_core.studies.scores import HIT_TOLERANCE, gap

SIGNIFICANCE = 0.01
CURVE_POINTS = 60
_COLUMNS = ["data", "better", "worse", "wins", "losses", "ties", "difference", "effect", "p"]
_QUARTILES = {"low": 0.25, "median": 0.5, "high": 0.75}


def holm(chances: Floats) -> Floats:
    """Each p, corrected for their number.

    >>> holm(np.array([0.04, 0.01, 0.03])).round(2).tolist()
    [0.06, 0.03, 0.06]
    """
    order, corrected = np.argsort(chances), np.empty(len(chances))
    corrected[order] = np.maximum.accumulate(chances[order] * np.arange(len(chances), 0, -1))
    return corrected.clip(max=1)


def paired_tests(study: Comparison) -> pd.DataFrame:
    """Wilcoxon's signed-rank test for each pair on each set, with Holm's correction for all."""
    from scipy.stats import rankdata, wilcoxon

    rows, titles = [], [one.title for one in study.contenders]
    for index, name in enumerate(study.set_names()):
        gaps = study.gaps(index)
        for one, other in combinations(range(len(titles)), 2):
            leads = gaps[other] - gaps[one]
            leads = leads[~np.isnan(leads)]
            # With zeros among them, SciPy would approximate even where only a few runs differ.
            differing = leads[leads != 0]
            ranks = rankdata(np.abs(differing))
            effect = float(ranks @ np.sign(differing) / (ranks.sum() or 1))
            if effect < 0:
                one, other, leads = other, one, -leads
            chance = float(wilcoxon(differing).pvalue) if len(differing) > 1 else 1.0
            counts = [int(found.sum()) for found in (leads > 0, leads < 0, leads == 0)]
            sizes = [leads.mean() + 0.0 if len(leads) else np.nan, abs(effect)]
            rows.append([name, titles[one], titles[other], *counts, *sizes, chance])
    tests = pd.DataFrame(rows, columns=_COLUMNS)
    corrected = holm(tests["p"].to_numpy(float))
    return tests.assign(p_holm=corrected, differs=corrected < SIGNIFICANCE)


def mean_ranks(study: Comparison) -> pd.Series[float]:
    """On each set the lowest mean W has rank 1, and ties share theirs. The best comes first."""
    sets = range(len(study.sets))
    means = pd.DataFrame([pd.DataFrame(study.gaps(at)).mean(axis=1) for at in sets])
    ranks = (means.sub(means.min(axis=1), axis=0) // HIT_TOLERANCE).rank(axis=1).mean()
    titles = pd.Index([one.title for one in study.contenders], name="contender")
    return ranks.set_axis(titles).rename("mean_rank").sort_values(kind="stable")


def convergence(study: Comparison, index: int) -> pd.DataFrame:
    """The quartiles of the gap after so many tours. A run that has ended keeps its last W."""
    parts, curves = [], study.curves.copy()
    for cell, contender in zip(study.cells_of(index), study.contenders, strict=True):
        own = {slot: np.array(curve) for slot, curve in curves.items() if slot[0] == cell}
        if not own:
            continue
        first = max(curve[0, 0] for curve in own.values())
        last = max(study.efforts[slot][0] for slot in own)
        tours = np.unique(np.geomspace(first, last, CURVE_POINTS).round())
        w = [curve[np.searchsorted(curve[:, 0], tours, "right") - 1, 1] for curve in own.values()]
        gaps = gap(np.array(w), study.reference_w(index))
        about = {"data": study.set_names()[index], "contender": contender.title, "tours": tours}
        quartiles = {name: np.quantile(gaps, at, axis=0) for name, at in _QUARTILES.items()}
        parts.append(pd.DataFrame(about | quartiles))
    return pd.concat(parts, ignore_index=True)
