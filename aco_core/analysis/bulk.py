"""An answer in which one group has nearly all rows: are the others groups, or just unusual rows?"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.analysis.k_search import JudgedFit
from aco_core.arrays import Floats, Indices, Mask, is_wide
from aco_core.engine.partition import nearest
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.wording import finding

BULK = 0.9
LOOSEST = 3
"""A tight group is at most this many times as wide as the bulk, on the line that joins them."""
FEW, ONE_COLUMN, NARROWER = 0.025, 0.9, 0.7
"""So few rows that are odd in one column are slips, unless they are that narrow in the others."""
FAR = 1.25
DRAWS = 200
NAMED_COLUMNS = 2


class Minority(NamedTuple):
    """Masks of the points."""

    outside: Mask
    unusual: Mask
    """Those of them that are in no tight group."""


def minority(points: Floats, trial: JudgedFit) -> Minority | None:
    """None unless one group, or one island of groups, has nine tenths of the points."""
    labels, islands = nearest(points, trial.fit.centroids), trial.gaps.islands()
    for parts in (labels, islands[labels]):
        sizes = np.bincount(parts)
        if BULK * len(points) <= sizes.max() < len(points):
            break
    else:
        return None
    outside = parts != sizes.argmax()
    if is_wide(*points.shape) and not _are_far(points, outside):
        return None
    bulk, unusual = points[~outside], outside.copy()
    for group in np.unique(labels[outside]):
        own = labels == group
        if islands[group] not in islands[labels[~outside]] and _is_tight(points[own], bulk):
            unusual[own] = False
    return Minority(outside, unusual)


def _are_far(points: Floats, outside: Mask) -> bool:
    """In very many columns, K-means splits single rows off a crowd in which all are alike."""
    distances = np.linalg.norm(points - points.mean(axis=0), axis=1)
    return bool(np.median(distances[outside]) > FAR * np.median(distances))


def _is_tight(group: Floats, bulk: Floats) -> bool:
    direction = group.mean(axis=0) - bulk.mean(axis=0)
    if (group @ direction).std() > LOOSEST * (bulk @ direction).std():
        return False
    leading = np.abs(direction).argmax()
    is_one_column = direction[leading] ** 2 >= ONE_COLUMN * (direction @ direction)
    if not is_one_column or len(group) >= FEW * len(bulk):
        return True
    return _is_narrower(*(np.delete(rows, leading, axis=1) for rows in (group, bulk)))


def _is_narrower(group: Floats, bulk: Floats) -> bool:
    """Clearly, and more so than as many rows of the bulk ever are by chance."""
    draws = np.random.default_rng(0).integers(len(bulk), size=(DRAWS, min(len(group), DRAWS)))
    by_chance = min(bulk[rows].var(axis=0).sum() for rows in draws)
    return bool(group.var(axis=0).sum() < min(NARROWER**2 * bulk.var(axis=0).sum(), by_chance))


def bulk_finding(data: Dataset, found: Minority) -> Finding:
    """Where the others stay groups."""
    part, tight = 1 - float(found.outside.mean()), not found.unusual.any()
    return finding(Kind.BULK, [], {"outliers": "bulk"}, noun=data.noun, part=part, tight=tight)


def unusual_finding(data: Dataset, rows: Indices) -> Finding:
    """`data` has those `rows` among its outliers."""
    assert data.outliers
    unusual = data.outliers.only(np.isin(data.outliers.rows, rows))
    farthest = np.abs(unusual.points - np.median(data.points, axis=0)).argmax(axis=1)
    counts = np.bincount(farthest)
    columns, ranges = [], []
    for at in np.argsort(-counts, kind="stable")[:NAMED_COLUMNS]:
        if counts[at] >= len(farthest) / 5 and not data.features[at].encoding.levels:
            own, bulk = unusual.unscaled[farthest == at, at], data.unscaled[:, at]
            columns.append(data.features[at].name)
            ranges.append([float(own.min()), float(own.max()), *np.quantile(bulk, [0.01, 0.99])])
    about = {"noun": data.noun, "ranges": ranges, "sampled": data.rest is not None}
    return finding(Kind.UNUSUAL_ROWS, columns, {"outliers": "keep"}, rows, False, **about)
