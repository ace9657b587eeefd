"""Choosing K: keep every clear gap that any K shows, then go by the silhouette's lead."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aco_core import limits
from aco_core.analysis.silhouettes import Silhouettes, null_silhouettes
from aco_core.arrays import Floats, Labels, sample_by_content
from aco_core.engine.checks import distinct_rows
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.partition import exact_means, nearest
from aco_core.preparation.k_choice import RUNNERS_UP, Candidate, KChoice
from aco_core.progress import Progress, Steps
from aco_core.trust.gaps import Gaps, find_gaps
from aco_core.trust.quick_fit import Fit, QuickFitter
from aco_core.trust.sample import Origin, Sample

SAMPLE_ROWS = 8000
SAMPLE_CELLS = 400_000
LADDER = (*range(2, 11), 12, 15, 19, 24, 31, 40, 52, 66, 84, 106, 134, 168, limits.CLUSTERS)
ALWAYS_UP_TO = 66
FEW_GROUPS = 10
MOST_PARTS = 4
CLEAR_GAP = 2.7
"""Stricter than `GAP`, since the search looks at hundreds of valleys."""
GROUP_COST, GROUP_COST_IN_ROWS = 0.008, 0.7
"""What a further group has to add to the lead. In few rows, chance alone adds about the second."""
SMALLEST_SLICE = 0.02
"""A group with a smaller share of the rows has to stand apart."""


@dataclass(frozen=True, eq=False)
class JudgedFit:
    fit: Fit
    gaps: Gaps
    islands: int
    clear_islands: int
    has_splinter: bool
    """Whether some group is tiny without standing apart."""

    @property
    def k(self) -> int:
        return len(self.fit.centroids)

    @property
    def island_of_rows(self) -> Labels:
        return self.gaps.islands()[self.fit.labels]


class KSearch:
    """Tries ever more groups on a sample. Groups with no gap between them are also tried merged."""

    def __init__(self, sample: Sample, up_to: int, most: int = limits.CLUSTERS) -> None:
        """Beyond `up_to` groups it goes on, to `most`, only while most of them stand apart."""
        self.sample, self.points, self._up_to = sample, sample.points, up_to
        self.tightest: dict[int, JudgedFit] = {}
        self.merged: dict[int, JudgedFit] = {}
        self._fitter = QuickFitter(self.points)
        rows = len(self.points)
        self._most = distinct_rows(self.points, min(max(rows // 8, min(rows // 2, 6), 2), most))
        self._known_silhouettes: dict[JudgedFit, float] = {}
        self._known_null: dict[int, float] = {}
        self._of_the_ants: dict[int, JudgedFit] = {}
        self._settled: dict[bytes, JudgedFit] = {}

    @classmethod
    def of(cls, points: Floats, origin: Origin) -> KSearch:
        most = int(np.clip(SAMPLE_CELLS // points.shape[1], 2000, SAMPLE_ROWS))
        rows = sample_by_content(points, most)
        sample = Sample.of(points[rows], origin.only(rows))
        # Categories combine in so many ways that dozens of groups would only list those.
        up_to = FEW_GROUPS if sample.is_categorical else ALWAYS_UP_TO
        return cls(
            sample, up_to, min(limits.CLUSTERS, limits.DASHBOARD.pheromone_cells // len(points))
        )

    @cached_property
    def _scored(self) -> Floats:
        # Where most rows have copies, every further group of copies would raise the silhouette.
        rows = len(self.points)
        return self.sample.spread if 2 * distinct_rows(self.points, rows) < rows else self.points

    @property
    def _null(self) -> dict[int, float]:
        # Not a cached_property, whose lock would stop all searches while one of them is paused.
        if not self._known_null:
            self._known_null = null_silhouettes(self._scored, min(self._most, FEW_GROUPS))
        return self._known_null

    @cached_property
    def _silhouettes(self) -> Silhouettes:
        return Silhouettes(self._scored)

    def silhouette(self, trial: JudgedFit) -> float:
        if trial not in self._known_silhouettes:
            self._known_silhouettes[trial] = self._silhouettes.of(trial.fit.labels)
        return self._known_silhouettes[trial]

    def run(self) -> Steps[None]:
        yield from self.seek_gaps()
        yield from self.refine()

    def seek_gaps(self) -> Steps[None]:
        """Enough for `most_islands`."""
        start = None
        for rung, k in enumerate(dict.fromkeys(min(k, self._most) for k in LADDER)):
            if k > self._up_to and self.most_islands().islands < 0.6 * max(self.tightest):
                break
            yield Progress(min(rung / 20, 0.9), f"Trying {k} groups")
            start = self._try(k, start)
        while (yield from self._split_islands()):
            pass

    def refine(self) -> Steps[None]:
        """Enough for `ranked`."""
        while (k := self._untried_neighbour()) is not None:
            yield Progress(0.9, f"Trying {k} groups")
            self._try(k, self.ranked()[0].fit.centroids)

    def _split_islands(self) -> Steps[bool]:
        """Look for gaps inside each island, where a fit of all rows may have spent no centroid."""
        found = self.most_islands()
        if found.islands == 1:
            return False
        centres = []
        for island in range(found.islands):
            yield Progress(0.9, "Looking inside the groups")
            centres.append(_parts(self.sample.only(np.flatnonzero(found.island_of_rows == island))))
        if found.islands < sum(map(len, centres)) <= self._most:
            self._merge(self._settle(np.vstack(centres)))
        return self.most_islands().clear_islands > found.clear_islands

    def _untried_neighbour(self) -> int | None:
        best = self.ranked()[0].k
        near = (k for k in (best, best + 1, best - 1) if 2 <= k <= self._most)
        return next((k for k in near if k not in self.tightest), None)

    def _try(self, k: int, start: Floats | None) -> Floats:
        trial = self.tightest[k] = self._judge(self._fitter.fit(k, start))
        self._merge(trial)
        return trial.fit.centroids

    def _merge(self, trial: JudgedFit) -> None:
        while 1 < trial.islands < trial.k:
            trial = self._settle(exact_means(self.points, trial.island_of_rows, trial.islands))

    def _settle(self, centres: Floats) -> JudgedFit:
        """To the last round, since a run may set out from here and has to stay."""
        # Many K merge into the same few islands.
        if (key := centres[np.lexsort(centres.T)].tobytes()) not in self._settled:
            self._settled[key] = self._judge(self._fitter.descend(centres, least_gain=0))
        trial = self._settled[key]
        self.merged[trial.k] = max(self.merged.get(trial.k, trial), trial, key=_merit)
        return trial

    def _judge(self, fit: Fit) -> JudgedFit:
        k = len(fit.centroids)
        sizes = np.bincount(fit.labels, minlength=k)
        gaps = find_gaps(self.sample, fit.labels, k)
        islands = gaps.islands()
        island_sizes = np.bincount(islands, sizes)[islands]
        small = sizes < max(2, SMALLEST_SLICE * island_sizes.max())
        splinter = bool((small & (np.bincount(islands)[islands] > 1)).any())
        return JudgedFit(fit, gaps, int(islands.max()) + 1, gaps.count(CLEAR_GAP), splinter)

    def most_islands(self) -> JudgedFit:
        return max(self.trials(), key=lambda trial: (trial.clear_islands, trial.islands, -trial.k))

    def slices(self) -> Labels:
        """A few groups, whether or not they stand apart."""
        return self.tightest[min(self._most, 4)].fit.labels

    def scaled(self, factors: Floats, up_to: int) -> KSearch:
        return KSearch(self.sample.scaled(factors), max(up_to, FEW_GROUPS), self._most)

    def is_tightest(self, trial: JudgedFit) -> bool:
        return trial.k in self.tightest and trial.fit.w <= self.tightest[trial.k].fit.w

    def trials(self) -> list[JudgedFit]:
        """One for each K: the tightest, unless the merged one shows more gaps."""
        chosen = []
        for k in sorted(self.tightest.keys() | self.merged.keys()):
            found = [trials[k] for trials in (self.tightest, self.merged) if k in trials]
            chosen.append(max(found, key=_merit))
        return chosen

    def ranked(self) -> list[JudgedFit]:
        trials = self.trials()
        # A gap that shows only once the rows are cut into many slices is not worth them.
        compact = [
            t for t in trials if t.k - t.clear_islands <= 1 + t.k // 10 and not t.has_splinter
        ]
        to_keep = max((trial.clear_islands for trial in compact), default=1)

        # Where all groups clearly stand apart, cutting them further has to raise the silhouette.
        # Not so with categories, whose first gap is often one answer that several columns repeat.
        to_beat = max(
            (self.silhouette(t) for t in trials if t.clear_islands == t.k >= to_keep), default=-1
        )

        cost = GROUP_COST + GROUP_COST_IN_ROWS / len(self.points)

        def rank(trial: JudgedFit) -> tuple[bool, int, bool, bool, float]:
            few = min(trial.k, FEW_GROUPS)
            return (
                not trial.has_splinter,
                min(trial.islands, to_keep),
                trial.k <= max(FEW_GROUPS, 2 * trial.clear_islands),
                trial.islands == trial.k
                or self.silhouette(trial) > to_beat
                or self.sample.is_categorical,
                self.silhouette(trial) - self._null[few] - cost * few,
            )

        return sorted(trials, key=rank, reverse=True)

    def choice(self, points: Floats) -> Steps[KChoice]:
        """`points` are all the rows, in the order in which the ants will get them."""
        candidates = []
        for place, trial in enumerate(self.ranked()):
            offered = place == 0 or (place <= RUNNERS_UP and trial.islands == trial.k)
            needs_start = not self.is_tightest(trial)
            if offered and trial.islands > 1 and not needs_start:
                needs_start = (yield from self.of_the_ants(points, trial.k)).islands < trial.islands
            start = tuple(map(tuple, trial.fit.centroids.tolist())) if needs_start else None
            scores = trial.fit.w, self.silhouette(trial), self._null.get(trial.k), trial.islands
            candidates.append(Candidate(trial.k, *scores, start))
        return KChoice(tuple(candidates), len(self.points))

    def of_the_ants(self, points: Floats, k: int) -> Steps[JudgedFit]:
        """Their partition may be tighter than ours, and miss a gap or split odd rows off."""
        if k not in self._of_the_ants:
            points = points if len(points) == len(self.points) else self.points
            colony = Colony(points, Params(k=k, algorithm="bacok+"), threads=1)
            while not colony.done:
                yield Progress(1, f"Checking {k} groups")
                colony.advance()
            found = colony.result()
            fit = Fit(found.centroids, nearest(self.points, found.centroids), found.w)
            self._of_the_ants[k] = self._judge(fit)
        return self._of_the_ants[k]


def _parts(sample: Sample) -> Floats:
    """The centres of the most parts, of a few, that clear gaps divide these rows into."""
    points = sample.points
    best, fitter, start = np.zeros(len(points), np.int32), QuickFitter(points), None
    for k in range(2, min(MOST_PARTS, len(points) // 8) + 1):
        start, labels, _ = fitter.fit(k, start)
        parts = find_gaps(sample, labels, k).islands(CLEAR_GAP)[labels]
        best = max(best, parts, key=np.max)
    return exact_means(points, best, int(best.max()) + 1)


def _merit(trial: JudgedFit) -> tuple[int, float]:
    return trial.islands, -trial.fit.w


def choose_k(points: Floats, origin: Origin) -> Steps[KChoice]:
    """For points that stay as they are. At least two of them must differ."""
    search = KSearch.of(points, origin)
    yield from search.run()
    return (yield from search.choice(points))
