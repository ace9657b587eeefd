"""Repeated runs of many settings on the same seeds: what sweeps and comparisons share."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Mask
from aco_core.engine.changes import Change
from aco_core.engine.params import Params
from aco_core.engine.settings import SEED, Setting
from aco_core.engine.starts import Centroids
from aco_core.errors import InputError
from aco_core.preparation.dataset import Dataset
from aco_core.studies.scores import HIT_TOLERANCE, gap, rate_interval
from aco_core.studies.trials import Outcome, Trial

RUNS = Setting("runs", "", "runs", "Runs of each setting, on the same seeds.", 20, 1, 10_000, 1)
MOST_RUNS = 10_000_000
MEASURES = Outcome._fields[:4]
"""What every study keeps of each run."""
BATCH_SECONDS = 0.15
"""Long enough to pay for the trip to a worker, short enough to stop or share promptly."""

Slot = tuple[int, int]
"""A cell and the number of a run in it."""


@dataclass(frozen=True)
class Cell:
    """One setting on one set. `data` is None in a sweep opened from a file only to be read."""

    data: Dataset | None
    params: Params
    restarts: int = 0
    changes: tuple[Change, ...] = ()
    init: Centroids | None = None
    first_seed: int | None = None
    """In place of the study's."""


class Batch(NamedTuple):
    data: Dataset
    truth: Floats | None
    slots: list[Slot]
    trials: list[Trial]

    def task(self, points: Any = None) -> tuple[Any, Floats | None, list[Trial], Floats | None]:
        """The arguments of `run_trials`. `points` stands for the data's on a cluster."""
        points = self.data.points if points is None else points
        return points, self.truth, self.trials, self.data.weights


class Study:
    scores_centroids = False

    def __init__(
        self, cells: Sequence[Cell], runs: int, first_seed: int = 0, most_runs: int = MOST_RUNS
    ) -> None:
        self.most_runs = most_runs
        self.cells = cells
        self.first_seed: int = SEED.check(first_seed)
        self.outcomes = np.full((len(cells), 0, len(MEASURES)), np.nan)
        """cells × runs × `MEASURES`; NaN where a run is still to come."""
        self.wanted = np.zeros(len(cells), np.intp)
        """How many runs each cell is to have."""
        self.completed = 0
        self.seconds = 0.0
        self._writing = threading.Lock()
        self.extend(RUNS.check(runs))

    @property
    def runs(self) -> int:
        return int(self.outcomes.shape[1])

    @property
    def total(self) -> int:
        return int(self.wanted.sum())

    @property
    def planned(self) -> int:
        """With the runs of rounds that are still to be laid out."""
        return self.total

    @property
    def is_complete(self) -> bool:
        return self.completed == self.planned

    def seed_of(self, cell: int, run: int) -> int:
        own = self.cells[cell].first_seed
        return (self.first_seed if own is None else own) + run

    def trial(self, cell: int, run: int) -> Trial:
        own = self.cells[cell]
        return Trial(own.params, self.seed_of(cell, run), own.restarts, own.changes, own.init)

    def extend(self, runs: int, cells: Mask | slice = slice(None)) -> None:
        """Make room for `runs` runs in all in these cells. What has been computed is kept."""
        if len(self.cells) * RUNS.check(runs) > self.most_runs:
            raise InputError(
                f"A study is limited to {self.most_runs:,} runs here. Use fewer cells or runs."
            )
        SEED.check(self.first_seed + runs - 1)
        room = ((0, 0), (0, max(runs - self.runs, 0)), (0, 0))
        with self._writing:
            if runs > self.runs:
                self.outcomes = np.pad(self.outcomes, room, constant_values=np.nan)
            self.wanted[cells] = np.maximum(self.wanted[cells], runs)

    def add_runs(self, more: int) -> None:
        self.extend(self.runs + more)

    def searching(self, threads: Callable[[], int]) -> Iterator[None]:
        """Whatever the scores need beside the runs, step by step."""
        yield from ()

    def next_round(self) -> bool:
        """Once all runs are in: ask for more, if they would tell something."""
        return False

    def order(self) -> Iterator[Slot]:
        """Every cell gets a run before any gets another, so early results are fair."""
        for run in range(self.runs):
            yield from ((cell, run) for cell in np.flatnonzero(self.wanted > run).tolist())

    def batches(self) -> Iterator[Batch]:
        """The runs still missing, in batches sized by how long runs have taken so far."""
        batch: Batch | None = None
        for cell, run in self.order():
            subject = self.cells[cell]
            if subject.data is None or not np.isnan(self.outcomes[cell, run, 0]):
                continue
            if batch and batch.data is not subject.data:
                yield batch
                batch = None
            truth = subject.data.true_centroids if self.scores_centroids else None
            batch = batch or Batch(subject.data, truth, [], [])
            batch.slots.append((cell, run))
            batch.trials.append(self.trial(cell, run))
            if not self.seconds or len(batch.slots) * self.seconds > BATCH_SECONDS * self.completed:
                yield batch
                batch = None
        if batch:
            yield batch

    def record(self, slots: Sequence[Slot], outcomes: Sequence[Outcome]) -> None:
        with self._writing:
            for slot, outcome in zip(slots, outcomes, strict=True):
                if np.isnan(self.outcomes[slot][0]):
                    self.outcomes[slot] = outcome[: len(MEASURES)]
                    self.completed += 1
                    self.seconds += outcome.seconds

    def best_w(self, cells: Sequence[int] | slice = slice(None)) -> float:
        return float(np.fmin.reduce(self.outcomes[cells, :, 0], axis=None))

    def statistics(self, references: Floats) -> pd.DataFrame:
        """One row a cell, each scored against its entry of `references`."""
        w, iterations, seconds, index = map(pd.DataFrame, np.moveaxis(self.outcomes.copy(), 2, 0))
        gaps = gap(w.to_numpy(), references[:, None])
        median = w.dropna(how="all").median(axis=1).reindex(w.index).to_numpy()
        runs = w.count(axis=1).to_numpy(np.float64)
        hits = (gaps <= HIT_TOLERANCE).sum(axis=1).astype(np.float64)
        low, high = rate_interval(hits, runs)
        return pd.DataFrame(
            {
                "runs": runs.astype(int),
                "hit_rate": hits / np.where(runs > 0, runs, np.nan),
                "hit_low": low,
                "hit_high": high,
                "median_gap": gap(median, references).clip(min=0),
                "best_w": w.min(axis=1),
                "median_w": median,
                "w_deviation": w.std(axis=1),
                "iterations": iterations.mean(axis=1),
                "seconds": seconds.mean(axis=1),
                "centroid_index": index.mean(axis=1),
                "reference_w": references,
                "mean_gap": pd.DataFrame(gaps).mean(axis=1).clip(lower=0),
            }
        )
