"""The two answers that come with every result."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from aco_core.arrays import Floats, Labels, sample_by_content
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
) -> Steps[Trust]:
    if k == 1:
        return Trust(((0,),), (1.0,))
    yield Progress(0, "Looking for gaps between the groups")
    rows = sample_by_content(points, int(np.clip(SAMPLE_CELLS // points.shape[1], *SAMPLE_ROWS)))
    first_of_each = np.unique(labels, return_index=True)[1]
    rows = np.append(rows, first_of_each[np.bincount(labels[rows], minlength=k) == 0])
    points, labels = points[rows], labels[rows]
    weights = None if weights is None else weights[rows]
    gaps = find_gaps(Sample.of(points, origin and origin.only(rows)), labels, k)
    numbers = gaps.islands()
    islands = (tuple(np.flatnonzero(numbers == n).tolist()) for n in range(numbers.max() + 1))
    stability = yield from bootstrap_stability(points, labels, k, afresh, weights)
    busy = near_border(points, labels, k, weights)
    return Trust(tuple(islands), tuple(stability.tolist()), busy, tuple(gaps.explanations()))


def near_border(points: Floats, labels: Labels, k: int, weights: Floats | None = None) -> float:
    centroids = exact_means(points, labels, k, weights)
    distances = squared_distances(points, centroids)
    pairs = np.argpartition(distances, 1, axis=1)[:, :2]
    first, second = np.take_along_axis(distances, pairs, axis=1).T
    apart = squared_distances(centroids, centroids)[pairs[:, 0], pairs[:, 1]]
    return float((second - first < BORDER_WIDTH * apart).mean())
