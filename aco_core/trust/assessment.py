"""The two answers that come with every result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from aco_core.arrays import Floats, Indices, Labels, sample_by_content
from aco_core.engine.edits import Edit, parts_of
from aco_core.engine.partition import exact_means, squared_distances
from aco_core.progress import Progress, Steps
from aco_core.trust.explanations import Explanation
from aco_core.trust.gaps import find_gaps
from aco_core.trust.sample import Origin, Sample
from aco_core.trust.stability import bootstrap_stability

SAMPLE_ROWS = (4000, 30_000)
SAMPLE_CELLS = 1_000_000
BORDER_WIDTH = 0.2
"""The middle part of the way between two centroids that counts as their border."""
BUSY_BORDER = 0.04
"""With this share of the rows near a border, the gaps are narrow."""


@dataclass(frozen=True)
class Trust:
    islands: tuple[tuple[int, ...], ...]
    """The groups, sorted into sets with a gap between any two sets and none that splits a set."""
    stability: tuple[float, ...]
    """For each group, the share of resamples in which it came back."""
    near_border: float = 0.0
    """The share of rows in the middle fifth of the way between their two nearest centroids."""
    explained: tuple[Explanation, ...] = ()
    """The dull causes of the gaps that were not counted."""

    @property
    def evidence(self) -> str:
        """ "separate" if every group stands apart, "partly" if there is some gap, else "none"."""
        if len(self.islands) == 1:
            return "none"
        return "separate" if len(self.islands) == len(self.stability) else "partly"

    @property
    def apart(self) -> list[int]:
        """The groups that stand apart from all others."""
        alone = [island[0] for island in self.islands if len(island) == 1]
        return alone if len(self.islands) > 1 else []


def assess(
    points: Floats,
    labels: Labels,
    k: int,
    origin: Origin | None = None,
    afresh: bool = True,
    weights: Floats | None = None,
    edits: Sequence[tuple[Edit, Labels]] = (),
) -> Steps[Trust]:
    """`labels` and `k` are the search's. `edits` each come with the labels after it."""
    history = [labels, *(after for _, after in edits)]
    parts, groups = parts_of(history) if edits else (labels, np.arange(k))
    if not groups.any():
        return Trust(((0,),), (1.0,))
    yield Progress(0, "Looking for gaps between the groups")
    rows = sample_of(points, parts, len(groups))
    points, parts = points[rows], parts[rows]
    weights = None if weights is None else weights[rows]
    gaps = find_gaps(Sample.of(points, origin and origin.only(rows)), parts, len(groups))
    gaps = gaps.without_those_within(groups)
    numbers = gaps.islands()
    islands = (tuple(np.unique(groups[numbers == n]).tolist()) for n in range(numbers.max() + 1))
    sampled = [(edit, after[rows]) for edit, after in edits]
    stability = yield from bootstrap_stability(points, labels[rows], k, afresh, weights, sampled)
    busy = near_border(points, parts, groups, weights)
    return Trust(tuple(islands), tuple(stability.tolist()), busy, tuple(gaps.explanations()))


def sample_of(points: Floats, labels: Labels, k: int) -> Indices:
    """The rows that are checked, with at least one of each group."""
    rows = sample_by_content(points, int(np.clip(SAMPLE_CELLS // points.shape[1], *SAMPLE_ROWS)))
    first_of_each = np.unique(labels, return_index=True)[1]
    return np.append(rows, first_of_each[np.bincount(labels[rows], minlength=k) == 0])


def near_border(
    points: Floats, parts: Labels, groups: Indices, weights: Floats | None = None
) -> float:
    """The share of the points that are. `groups` has the group of each part."""
    centroids = exact_means(points, parts, len(groups), weights)
    distances = squared_distances(points, centroids)
    clarities = clarity(distances, groups[distances.argmin(axis=1)], centroids, groups)[0]
    return float((clarities < BORDER_WIDTH).mean())


def clarity(
    distances: Floats, labels: np.ndarray, centroids: Floats, groups: Indices
) -> tuple[Floats, Indices]:
    """How clearly each row belongs to its group, and the nearest other group.

    It is 0 on their border and 1 level with the row's own centroid, and goes no further either way.
    `distances` are squared and lead to `centroids`, each of which stands for one of `groups`.

    >>> centroids = np.array([[0.0], [10]])
    >>> distances = squared_distances(np.array([[-3.0], [1], [4], [7]]), centroids)
    >>> clarity(distances, np.array([0, 0, 0, 0]), centroids, np.arange(2))[0].tolist()
    [1.0, 0.8, 0.2, 0.0]
    """
    is_own, rows = groups == labels[:, None], np.arange(len(labels))
    own = np.where(is_own, distances, np.inf).argmin(axis=1)
    other = np.where(is_own, np.inf, distances).argmin(axis=1)
    apart = squared_distances(centroids, centroids)[own, other]
    lead = distances[rows, other] - distances[rows, own]
    return (lead / np.where(apart > 0, apart, np.inf)).clip(0, 1), groups[other]
