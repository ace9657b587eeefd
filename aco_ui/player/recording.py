"""A run in progress as a growing list of frames, within a memory budget."""

from __future__ import annotations

import contextlib
import threading
import uuid
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np

from aco_core import limits
from aco_core.arrays import Indices
from aco_core.engine.colony import Colony
from aco_core.engine.snapshot import Result, Snapshot
from aco_core.errors import InputError
from aco_core.pausing import while_running
from aco_core.spec import AnySpec
from aco_ui.figures.projection import shown_rows
from aco_ui.player.frames import Frame, frame_of, next_colours
from aco_ui.player.narration import narrate_given_start
from aco_ui.player.tours import Tour, after_tour, before_tour

HISTORY_BYTES = 32 * limits.MB
FEWEST_FRAMES = 16
QUICK_START = 5_000_000
"""Up to this n × p × K × M, a start takes milliseconds."""


class Recording:
    """One thread records while others read `frames`, which only grows, and `result`, set last."""

    def __init__(
        self, spec: AnySpec, budget: int = HISTORY_BYTES, follows_ants: bool = True
    ) -> None:
        self.spec, self.budget = spec, budget
        self._follows_ants = follows_ants
        self.id = uuid.uuid4().hex
        self.frames: list[Frame] = []
        self.bytes = 0
        self.thinned = False
        self.result: Result | None = None
        self._rows = shown_rows(spec.data)
        an_ant = 8 * spec.params.k * spec.data.points.shape[1] + len(self._rows)
        self.shown_ants = min(spec.params.ants, max(HISTORY_BYTES // FEWEST_FRAMES // an_ant, 1))
        """On wide data, one frame of all ants would be larger than the whole budget."""
        self._colours = np.arange(spec.params.k)
        self._colony: Colony | None = None
        self._starting, self._stepping = threading.Lock(), threading.Lock()

    @property
    def iteration(self) -> int:
        colony = self._colony
        return self.result.iterations if self.result else colony.iteration if colony else 0

    def record(
        self, backend: str = "auto", threads: Callable[[], int] | None = None
    ) -> Iterator[None]:
        """Run the colony, pausing after each phase. `threads` is asked before each."""
        colony, steps = self.spec.colony(threads=1, backend=backend), self.spec.steps
        best_before = colony.snapshot().best_centroids
        with self._starting:
            if not self.frames:
                self._keep(colony, colony.snapshot(), self._colours)
        self._colony = colony
        while not colony.done and (steps is None or colony.steps < steps):
            yield
            with while_running(self._stepping):
                colony.use_threads(threads() if threads else 1)
                shows_all = self._follows_ants and self.shown_ants == colony.params.ants
                replays = shows_all and self.bytes < self.budget / 2
                departure = before_tour(colony) if replays else None
                now = colony.step_phase()
                self._colours = next_colours(now, self._colours, best_before)
                best_before = now.best_centroids
                if colony.done:
                    break  # the last frame is kept on closing, with the numbers that Results shows
                if self._has_room(colony):
                    tour = departure and after_tour(colony, departure)
                    self._keep(colony, now, self._colours, tour)
                else:
                    self.thinned = True
                del now
        with self._stepping:
            self._close(colony)

    def show_start(self) -> None:
        """Make the first frame now, if that is quick, rather than wait for the pool."""
        params = self.spec.params
        if self.frames or self.spec.data.points.size * params.k * params.ants > QUICK_START:
            return
        with self._starting, contextlib.suppress(InputError):  # the job reports a refusal
            if not self.frames:
                colony = self.spec.colony(threads=1, backend="numpy")
                self._keep(colony, colony.snapshot(), self._colours)

    def stopped(self) -> Self | None:
        """A closed copy of what there is so far. The original can go on for other visitors."""
        with self._stepping:
            if self._colony is None:
                return self if self.result else None
            cut = copy(self)
            cut.id, cut.frames = uuid.uuid4().hex, list(self.frames)
            cut._close(self._colony)
        return cut

    def _has_room(self, colony: Colony) -> bool:
        """Every phase at first; then whole iterations, ever sparser as the budget runs out."""
        left = self.budget - self.bytes - 2 * self.frames[-1].bytes_beyond(None)
        if left > self.budget / 2:
            return True
        if left <= 0 or not colony.between_iterations:
            return False
        return colony.iteration % 2 ** int(np.log2(self.budget / 2 / left)) == 0

    def _keep(
        self, colony: Colony, now: Snapshot, colours: Indices, tour: Tour | None = None
    ) -> None:
        before = self.frames[-1] if self.frames else None
        followed = self.shown_ants * self._follows_ants
        centroids = now.centroids[: self.shown_ants].copy()
        diversity = now.diversity if colony.between_iterations else None
        now = replace(now, centroids=centroids, ant_labels=now.ant_labels[:followed])
        frame = frame_of(
            now, len(colony.phases), self.spec.data.points, self._rows, colours, before
        )
        frame.about["diversity"] = diversity
        frame = replace(frame, tour=tour) if tour else frame
        if self.spec.init and not now.step:
            frame.about["text"] = narrate_given_start(now.params)
        self.bytes += frame.bytes_beyond(before)
        self.frames.append(frame)

    def _close(self, colony: Colony) -> None:
        now, result = colony.snapshot(), colony.result()
        if self.frames[-1].about["step"] < now.step:
            if not np.array_equal(now.best_labels, result.labels):  # an empty class was filled
                now = replace(
                    now, best_w=result.w, best_labels=result.labels, best_centroids=result.centroids
                )
            order = self._numbering(result)
            self._keep(colony, now.renumbered(order), self._colours[order])
        self._colony = None
        self.result = self._as_shown(result, now)

    def _numbering(self, result: Result) -> Indices:
        """The engine's classes in the order of the last frame."""
        return np.arange(result.params.k)

    def _as_shown(self, result: Result, last: Snapshot) -> Result:
        return result
