"""What a colony hands out. Nothing here changes once it has been returned."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from html import escape

import numpy as np

from aco_core.arrays import Floats, Indices, Labels, frozen
from aco_core.engine.changes import Change
from aco_core.engine.lines import Lines, agreeing
from aco_core.engine.params import Params
from aco_core.engine.partition import distinct_partitions
from aco_core.phrases import counted, listed, rounded


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The colony after a phase, in the data's units. Before the first, labels are -1 and W is inf.

    Attributes
    ----------
    iteration, step : int
        The iterations begun and the phases completed since the start.
    phase, next_phase : str
        The last one, and the coming one or None.
    done : bool
        Whether the run has ended.
    params : Params
        The settings in force.
    centroids : array M×K×p
    ant_labels : array M×n
    ant_w : array of M
        Each ant's centroids, classes and W.
    diversity : int
        How many different partitions the ants hold, whatever their numbering.
    best_ant : int
        The ant that found the best partition so far, h*. It may have wandered on since.
    best_w : float
    best_labels : array of n
    best_centroids : array K×p
        Those of h*.
    pheromone : array n×K
        Γ. It is n×n for a trail between pairs.
    trail : array like `pheromone`
    start_left : float
        The two parts of Γ: what ants have deposited, and what remains of the start value.
    stagnation : int
        Iterations in a row without a better W.
    moves : int
        Objects reassigned, centroids relocated or ants renumbered, in the phases that do so.
    lines : Lines or None
        How far a thorough search has come.

    Examples
    --------
    >>> from aco_core import Colony
    >>> snapshot = Colony([[0], [1], [10], [11]], Params(k=2)).step()
    >>> snapshot.pheromone.shape, snapshot.diversity, snapshot.best_w
    ((4, 2), 1, 0.25)
    """

    iteration: int
    step: int
    phase: str
    next_phase: str | None
    params: Params
    centroids: Floats
    ant_labels: Labels
    ant_w: Floats
    best_ant: int
    best_w: float
    best_labels: Labels
    best_centroids: Floats
    trail: Floats
    start_left: float
    stagnation: int
    moves: int
    lines: Lines | None = None

    @cached_property
    def pheromone(self) -> Floats:
        """Γ: n×K, or n×n for a trail between pairs."""
        return frozen(self.trail + self.start_left)

    @cached_property
    def diversity(self) -> int:
        """How many different partitions the ants hold, whatever their numbering."""
        return distinct_partitions(self.ant_labels)

    @property
    def done(self) -> bool:
        return self.next_phase is None

    def renumbered(self, order: Indices) -> Snapshot:
        """With class `order`[k] as class k, for every ant."""
        return replace(
            self,
            centroids=frozen(self.centroids[:, order]),
            ant_labels=_renumbered(self.ant_labels, order),
            best_labels=_renumbered(self.best_labels, order),
            best_centroids=frozen(self.best_centroids[order]),
            trail=renumbered_trail(self.trail, order, self.params),
        )


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The best partition found, with K non-empty classes, and what it takes to repeat the run.

    Attributes
    ----------
    labels : array of n
        Each object's class, from 0.
    centroids : array K×p
    w, b, inertia : float
        The mean squared distance within the classes, that between them, and their sum I.
    explained : float
        B/I, or NaN when all rows are the same.
    iterations, steps : int
        The iterations and phases that were run.
    finished : bool
        False if the run was stopped before it would have ended.
    history : array of iterations × 4
        W of the best partition so far, then the lowest, median and highest W among the ants.
    params : Params
        The settings at the start. Their `algorithm` is a variant's name, if one ran.
    seed : int
    changes : tuple of (step, name, value)
        The settings that were changed in mid-run.
    init : array K×p or None
        The starting centroids, if they were given.
    lines : tuple of float
    agreeing_lines : int
        The W at which each line of a thorough search ended, and how many reached this W.

    Examples
    --------
    >>> from aco_core import cluster
    >>> result = cluster([[0], [1], [10], [11]], 2)
    >>> result.w, result.b, sorted(result.centroids.tolist())
    (0.25, 25.0, [[0.5], [10.5]])
    """

    labels: Labels
    centroids: Floats
    w: float
    inertia: float
    iterations: int
    history: Floats
    params: Params
    seed: int
    changes: tuple[Change, ...] = ()
    steps: int = 0
    finished: bool = True
    init: Floats | None = None
    lines: tuple[float, ...] = ()

    def summary(self) -> str:
        """Two sentences, which a notebook and the prompt show."""
        sizes = listed([f"{size:,}" for size in np.bincount(self.labels)], 12)
        ending = "Finished" if self.finished else "Stopped"
        share = f", which explains {self.explained:.1%} of the spread" * bool(self.inertia)
        found = f"{counted(self.params.k, 'cluster')} of {sizes} points"
        end = f"{ending} after {counted(self.iterations, 'iteration')} at W = {rounded(self.w)}"
        return f"{self.params.title}, seed {self.seed}: {found}. {end}{share}."

    def __repr__(self) -> str:
        return f"<Result of {self.summary()}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self.summary())}</p>"

    def renumbered(self, order: Indices) -> Result:
        """With class `order`[k] as class k."""
        labels = _renumbered(self.labels, order)
        return replace(self, labels=labels, centroids=frozen(self.centroids[order]))

    @property
    def agreeing_lines(self) -> int:
        """How many of `lines` reached this W. With one or none, more effort may pay."""
        return agreeing(self.lines, self.w)

    @property
    def b(self) -> float:
        return max(self.inertia - self.w, 0.0)

    @property
    def explained(self) -> float:
        """B/I, or NaN when all rows are the same."""
        return self.b / self.inertia if self.inertia else np.nan


def renumbered_trail(trail: Floats, order: Indices, params: Params) -> Floats:
    return frozen(trail if params.description.has_pair_trail else trail[:, order])


def _renumbered(labels: Labels, order: Indices) -> Labels:
    numbers = np.append(order.argsort(), -1).astype(np.int32)  # -1, no class yet, stays
    return frozen(numbers[labels])
