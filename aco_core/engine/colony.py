"""The step-able colony: the caller owns the loop."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aco_core.arrays import frozen
from aco_core.engine import partition
from aco_core.engine.algorithm import AbsentVariant
from aco_core.engine.algorithms import Recipe, recipe_for
from aco_core.engine.changes import Change, checked_change
from aco_core.engine.checks import as_points, check_k
from aco_core.engine.loops import choose_loops
from aco_core.engine.params import Params
from aco_core.engine.settings import SEED, SETTINGS, THREADS
from aco_core.engine.snapshot import Result, Snapshot
from aco_core.engine.starts import as_start
from aco_core.engine.swarm import Swarm
from aco_core.engine.variant import Variant
from aco_core.engine.weighting import Weighting
from aco_core.errors import InputError


def fresh_seed() -> int:
    return int(np.random.default_rng().integers(int(SEED.high)))


class Colony:
    """One run of one algorithm, advanced an iteration or a phase at a time.

    Parameters
    ----------
    points : array n×p
        The objects, as they are to be clustered.
    params : Params
        The algorithm and its settings. As an attribute, those in force now.
    seed : int or None
        The same points, settings and seed give the same result on one machine and backend.
        On another, rounding may settle a tie differently. None draws a fresh seed.
    threads : int, optional
        How many cores to use. It changes the time alone. By default it suits the data.
    backend : str
        "auto", "numba" for the compiled loops, or "numpy" for the plain ones.
    changes : list of (step, name, value)
        Settings to change after so many phases, such as the `changes` of an earlier result.
    recipe : Recipe, optional
        Other phases, written against the engine's insides. A `Variant` is the easier way.
    init : array K×p, optional
        Starting centroids, the same for every ant.
    sample_weight : array of n, optional
        A row of weight 3 counts as three rows. One of weight 0 only joins its nearest centroid.

    Attributes
    ----------
    iteration, steps : int
        The iterations begun and the phases completed so far.
    phases : tuple of str
        The names of an iteration's phases.
    phase, next_phase : str
        The last one, or "start"; and the coming one, or None at the end.
    stagnation : int
        Iterations in a row without a better W.
    done, between_iterations : bool
        Whether the run has ended, and whether the next phase would begin an iteration.
    swarm : Swarm
        The working state, on centred data. `snapshot()` is the safe way to look at it.

    Examples
    --------
    >>> colony = Colony([[0.0], [1.0], [10.0], [11.0]], Params(k=2), seed=0)
    >>> while not colony.done:
    ...     snapshot = colony.step()
    >>> colony.result().w
    0.25
    """

    def __init__(
        self,
        points: ArrayLike,
        params: Params,
        seed: int | None = 0,
        threads: int | None = None,
        *,
        backend: str = "auto",
        changes: Iterable[tuple[int, str, float | str]] = (),
        recipe: Recipe | None = None,
        init: ArrayLike | None = None,
        sample_weight: ArrayLike | None = None,
    ) -> None:
        if not isinstance(params, Params):
            raise InputError(f"params must be a Params, such as Params(k=3); got {params!r:.60}.")
        checked, params = as_points(points), params.with_known_variant()
        params.description.check_rows(len(checked))
        self._weighting = Weighting.of(checked, sample_weight)
        checked = self._weighting.counted(checked)
        check_k(checked, params.k)
        self.seed: int = fresh_seed() if seed is None else SEED.check(seed)
        threads = None if threads is None else THREADS.check(threads)
        self.iteration = 0
        self.steps = 0
        self.stagnation = 0
        self.phase = "start"
        self.swarm = Swarm(
            checked, params, self.seed, threads, choose_loops(backend), self._weighting.masses
        )
        self._start_params = params
        self._recipe = recipe or recipe_for(params)
        if recipe and recipe != recipe_for(params):
            # Its result must not pass for the algorithm's own.
            other = AbsentVariant("own recipe", params.built_in_method)
            self._start_params = replace(params, algorithm=other, effort="default")
        self.phases = tuple(self._recipe.phases)
        self._scheduled = sorted(map(checked_change, changes), key=lambda change: change.step)
        for change in self._scheduled:
            replace(params, **{change.name: change.value})  # refuse now, not midway
        self._changes: list[Change] = []
        self._history = array("d")
        self._w_to_beat = np.inf
        self._init = None if init is None else frozen(as_start(init, params.k, checked.shape[1]))
        if self._recipe.prepare:
            self._recipe.prepare(self.swarm)
        if self._init is None:
            self._recipe.start(self.swarm)
        else:
            self.swarm.centroids[:] = self._init - self.swarm.centre
        self.swarm.best_centroids = self.swarm.centroids[0].copy()
        self._apply_due_changes()

    @property
    def params(self) -> Params:
        """The settings in force now."""
        return self.swarm.params

    @property
    def between_iterations(self) -> bool:
        return self.steps % len(self.phases) == 0

    @property
    def done(self) -> bool:
        out_of_time = (
            self.stagnation > self.params.patience or self.iteration >= self.params.max_iterations
        )
        return self.swarm.settled or (self.between_iterations and out_of_time)

    @property
    def next_phase(self) -> str | None:
        return None if self.done else self.phases[self.steps % len(self.phases)]

    def update(self, **settings: float | str) -> None:
        """Change `settings` from the next phase on: alpha, beta, rho, q, deposit, floor, greed."""
        changes = [checked_change((self.steps, name, value)) for name, value in settings.items()]
        before = self.params
        self.swarm.params = replace(before, **{change.name: change.value for change in changes})
        self._changes += [c for c in changes if getattr(before, c.name) != c.value]

    def use_threads(self, threads: int) -> None:
        """Use so many `threads` from the next phase on. It changes the time alone."""
        self.swarm.use_threads(THREADS.check(threads))

    def advance(self) -> None:
        """Run the next phase without building a snapshot. Does nothing once the run is done."""
        phase = self.next_phase
        if phase is None:
            return
        self._recipe.phases[phase](self.swarm)
        self.iteration += self.between_iterations
        self.phase = phase
        self.steps += 1
        self.swarm.iteration = 1 + self.steps // len(self.phases)
        if self.between_iterations or self.swarm.settled:
            self._close_iteration()
        self._apply_due_changes()

    def _apply_due_changes(self) -> None:
        while self._scheduled and self._scheduled[0].step <= self.steps:
            change = self._scheduled.pop(0)
            self.update(**{change.name: change.value})

    def _close_iteration(self) -> None:
        if self.swarm.lines:
            self.stagnation = self.swarm.lines.stagnation
        elif self.swarm.best_w < self._w_to_beat:
            self.stagnation = 0
            self._w_to_beat = self.swarm.best_w * (1 - self._recipe.least_gain)
        else:
            self.stagnation += 1
        ranked = sorted(self.swarm.w.tolist())
        median = (ranked[len(ranked) // 2] + ranked[(len(ranked) - 1) // 2]) / 2
        self._history.extend((self.swarm.best_w, ranked[0], median, ranked[-1]))

    def step_phase(self) -> Snapshot:
        """Run one phase."""
        self.advance()
        return self.snapshot()

    def step(self) -> Snapshot:
        """Run to the end of the current iteration, or through the next one."""
        self.advance()
        while not (self.between_iterations or self.done):
            self.advance()
        return self.snapshot()

    def run(self, steps: int | None = None) -> Result:
        """Run to the end, or until `steps` phases have been completed in all."""
        while not self.done and (steps is None or self.steps < steps):
            self.advance()
        return self.result()

    def snapshot(self) -> Snapshot:
        """A copy of the colony as it stands."""
        swarm, all_labels = self.swarm, self._weighting.all_labels
        centroids, best = swarm.centroids + swarm.centre, swarm.best_centroids + swarm.centre
        return Snapshot(
            iteration=self.iteration,
            step=self.steps,
            phase=self.phase,
            next_phase=self.next_phase,
            params=self.params,
            centroids=frozen(centroids),
            ant_labels=frozen(np.array(list(map(all_labels, swarm.labels, centroids)))),
            ant_w=frozen(swarm.w.copy()),
            best_ant=swarm.best_ant,
            best_w=swarm.best_w,
            best_labels=frozen(all_labels(swarm.best_labels, best)),
            best_centroids=frozen(best),
            trail=frozen(
                self._weighting.all_rows(swarm.trail, self.params.description.has_pair_trail)
            ),
            start_left=swarm.start_left,
            stagnation=self.stagnation,
            moves=swarm.moves,
            lines=swarm.lines,
        )

    def result(self) -> Result:
        """The best partition so far; before any phase, that of the first ant's start."""
        swarm, k = self.swarm, self.params.k
        found = (
            swarm.best_labels if self.steps else partition.nearest(swarm.points, swarm.centroids[0])
        )
        labels = partition.fill_empty_classes(swarm.points, found, k, swarm.masses)
        centroids = partition.exact_means(swarm.points, labels, k, swarm.masses)
        return Result(
            labels=frozen(self._weighting.all_labels(labels, centroids + swarm.centre)),
            centroids=frozen(centroids + swarm.centre),
            w=partition.within(swarm.points, centroids, labels, swarm.masses),
            inertia=swarm.inertia,
            iterations=self.iteration,
            history=frozen(np.array(self._history).reshape(-1, 4)),
            params=self._start_params,
            seed=self.seed,
            changes=tuple(self._changes),
            steps=self.steps,
            finished=self.done,
            init=self._init,
            lines=swarm.lines.ended if swarm.lines else (),
        )


def cluster(
    points: ArrayLike,
    k: int,
    algorithm: str | Variant | None = None,
    seed: int | None = 0,
    threads: int | None = None,
    *,
    backend: str = "auto",
    changes: Iterable[tuple[int, str, float | str]] = (),
    steps: int | None = None,
    init: ArrayLike | None = None,
    sample_weight: ArrayLike | None = None,
    **settings: Any,
) -> Result:
    """Cluster the rows of `points` into k classes.

    Parameters
    ----------
    points : array n×p
        The objects. They are not scaled.
    k : int
        The number of classes.
    algorithm : str or Variant, optional
        As in `Params`. BACOK by default; "bacok+" is the best for real work.
    seed : int or None
        The same points, settings and seed give the same result on one machine and backend.
        On another, rounding may settle a tie differently. None draws a fresh seed.
    threads : int, optional
        How many cores to use. It changes the time alone. By default it suits the data.
    backend : str
        "auto", "numba" for the compiled loops, or "numpy" for the plain ones.
    changes : list of (step, name, value)
        Settings to change after so many phases, such as the `changes` of an earlier result.
    steps : int, optional
        Stop after so many phases.
    init : array K×p, optional
        Starting centroids, the same for every ant.
    sample_weight : array of n, optional
        A row of weight 3 counts as three rows. One of weight 0 only joins its nearest centroid.
    **settings
        Any others of `Params`, such as `alpha`, `floor` or `rule`.

    Returns
    -------
    Result

    Examples
    --------
    >>> cluster([[0], [1], [10], [11]], 2, "baco", deposit="rank", floor=0.05).w
    0.25
    """
    params = Params.from_mapping({"k": SETTINGS["k"].check(k), "algorithm": algorithm, **settings})
    colony = Colony(
        points,
        params,
        seed,
        threads,
        backend=backend,
        changes=changes,
        init=init,
        sample_weight=sample_weight,
    )
    return colony.run(steps)


def warm_up(
    methods: Iterable[str] = ("bacok", "bacok+", "kmeans"),
    align: bool = True,
    weighted: bool = False,
) -> None:
    """Compile or load the kernels, so that the first real run does not wait for them.

    The default methods use all kernels but those of the thorough search.
    """
    points = np.arange(24.0).reshape(12, 2) ** 2
    for method in methods:
        params = Params(3, align=align, max_iterations=1).with_algorithm(method)
        Colony(points, params, sample_weight=points[:, 1] if weighted else None).run()
