"""A grid of settings, each run on the same seeds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.data.dataset import Dataset
from aco_core.engine.checks import check_k
from aco_core.engine.params import ANT_ALGORITHMS, SETTINGS, TUNABLE, Params
from aco_core.errors import InputError
from aco_core.studies.study import Cell, Slot, Study

MOST_CELLS = 100_000
FIRST_RUNS = 3
"""Runs a cell gets while the map is still being filled in."""

Axes = Mapping[str, Sequence[float]]


class Subject(NamedTuple):
    """What a sweep remembers of its data."""

    title: str
    name: str | None
    fingerprint: str
    reference_w: float | None


def steps_between(name: str, low: float, high: float, count: int) -> list[float]:
    """Evenly spaced values of a setting, without repeats."""
    values = np.linspace(low, high, count)
    return sorted({round(v) if SETTINGS[name].whole else float(f"{v:.6g}") for v in values})


class Sweep(Study):
    """`axes` maps each swept setting to its values; `base` holds all the others."""

    def __init__(
        self, data: Dataset | Subject, base: Params, axes: Axes, runs: int, first_seed: int = 0
    ) -> None:
        if base.algorithm not in ANT_ALGORITHMS:
            raise InputError(f"A sweep needs an ant algorithm: {', '.join(ANT_ALGORITHMS)}.")
        if not axes or set(axes) - set(TUNABLE) or not all(map(len, axes.values())):
            raise InputError(f"Give values for one or more of {', '.join(TUNABLE)} to sweep.")
        self.axes = {n: sorted({SETTINGS[n].check(v) for v in given}) for n, given in axes.items()}
        self.shape = tuple(len(values) for values in self.axes.values())
        if math.prod(self.shape) > MOST_CELLS:
            raise InputError(f"A sweep is limited to {MOST_CELLS:,} settings. Use fewer values.")
        self.data = data if isinstance(data, Dataset) else None
        if isinstance(data, Dataset):
            limits.check_run(len(data.points), base.k)
            check_k(data.points, base.k)
            data = Subject(data.title, data.name, data.fingerprint, data.reference_for(base.k))
        self.subject = data
        settings: list[dict[str, Any]] = [
            dict(zip(self.axes, values, strict=True)) for values in product(*self.axes.values())
        ]
        super().__init__([Cell(self.data, replace(base, **s)) for s in settings], runs, first_seed)
        self.base = self.cells[0].params

    def attach(self, data: Dataset) -> bool:
        """Let a sweep opened from a file go on, if this is the data it was run on."""
        if data.fingerprint == self.subject.fingerprint:
            self.data = data
            self.cells = [replace(cell, data=data) for cell in self.cells]
        return self.data is not None

    def order(self) -> Iterator[Slot]:
        """Every fourth cell of the map, then every second, then all; then more runs for each."""
        position = np.indices(self.shape).reshape(len(self.shape), -1)[:2]
        last = np.array(self.shape[:2])[:, None] - 1
        level = sum(((position % stride > 0) & (position < last)).any(axis=0) for stride in (4, 2))
        first = min(FIRST_RUNS, self.runs)
        for fineness in range(3):
            cells = np.flatnonzero(level == fineness).tolist()
            yield from ((cell, run) for run in range(first) for cell in cells)
        yield from (slot for slot in super().order() if slot[1] >= first)

    @property
    def reference_w(self) -> float:
        """The known reference, or else the best W found so far."""
        return self.subject.reference_w or self.best_w()

    def summary(self) -> pd.DataFrame:
        """One row a setting, with the last axis changing fastest."""
        settings = pd.DataFrame(list(product(*self.axes.values())), columns=list(self.axes))
        scores = self.statistics(np.full(len(self.cells), self.reference_w))
        return pd.concat([settings, scores.drop(columns="centroid_index")], axis=1)
