"""A grid of settings, each run on the same seeds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Mask
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE
from aco_core.errors import InputError
from aco_core.preparation.dataset import Dataset
from aco_core.studies import contest
from aco_core.studies.effects import Effects, effects_on_w
from aco_core.studies.experiment import Experiment, Subject
from aco_core.studies.scores import HIT_TOLERANCE
from aco_core.studies.study import MOST_RUNS, Cell, Slot, Study

MOST_CELLS = 100_000
EFFECT_SEEDS = 30
FIRST_RUNS = 3
"""Runs a cell gets while the map is still being filled in."""

Axes = Mapping[str, Sequence[Any]]


def steps_between(name: str, low: float, high: float, count: int) -> list[float]:
    """Evenly spaced values of a setting, without repeats."""
    values = np.linspace(low, high, count)
    return sorted({round(v) if SETTINGS[name].whole else float(f"{v:.6g}") for v in values})


class _Grid(Sequence[Cell]):
    """The cells, made when they are asked for: a file can name 100,000 in a few bytes."""

    def __init__(self, data: Dataset | None, base: Params, axes: Axes) -> None:
        self._data, self._base, self._axes = data, base, axes
        self._shape = [len(values) for values in axes.values()]
        self._made: dict[int, Cell] = {}

    def __len__(self) -> int:
        return math.prod(self._shape)

    def __getitem__(self, cell: Any) -> Any:
        if cell not in self._made:
            places = np.unravel_index(range(len(self))[cell], self._shape)
            values: dict[str, Any] = {
                name: self._axes[name][at] for name, at in zip(self._axes, places, strict=True)
            }
            self._made[cell] = Cell(self._data, replace(self._base, **values))
        return self._made[cell]


class Sweep(Experiment):
    """`axes` maps each swept setting to its values; `base` holds all the others."""

    kind = "sweep"

    def __init__(
        self,
        data: Dataset | Subject,
        base: Params,
        axes: Axes,
        runs: int,
        first_seed: int = 0,
        most_runs: int = MOST_RUNS,
    ) -> None:
        super().__init__(data, base)
        if not axes or set(axes) - set(SWEEPABLE) or not all(map(len, axes.values())):
            raise InputError(f"Give values for one or more of {', '.join(SWEEPABLE)} to sweep.")
        self.axes = {name: SETTINGS[name].in_order(given) for name, given in axes.items()}
        replace(base, **{name: values[-1] for name, values in self.axes.items()})  # may refuse
        self.shape = tuple(len(values) for values in self.axes.values())
        if math.prod(self.shape) > MOST_CELLS:
            raise InputError(f"A sweep is limited to {MOST_CELLS:,} settings. Use fewer values.")
        Study.__init__(self, _Grid(self.data, base, self.axes), runs, first_seed, most_runs)
        self._judged: tuple[object, Mask, bool] | None = None
        self._effects: tuple[int, Effects] | None = None
        self.base = self.cells[0].params
        self.keeps_order = False
        """Whether someone chose which setting goes across its map, and which upwards."""

    def _cells_on(self, data: Dataset) -> Sequence[Cell]:
        return _Grid(data, self.base, self.axes)

    def effects(self) -> Effects | None:
        """From the first seeds, once all cells have them."""
        w = self.outcomes[:, :EFFECT_SEEDS, 0]
        seeds = ~np.isnan(w).any(axis=0)
        if seeds.any() and (self._effects is None or self._effects[0] != seeds.sum()):
            self._effects = int(seeds.sum()), effects_on_w(self._settings(), w[:, seeds])
        return self._effects[1] if self._effects else None

    def varied(self) -> list[str]:
        """The settings on the map's x and y, then the one across panels, then any others."""
        names = [name for name, values in self.axes.items() if len(values) > 1]
        if names[2:] and not self.keeps_order and (found := self.effects()):
            ranked = [name for name in found.ranked() if name in names]
            return [*sorted(ranked[:2], key=names.index), *ranked[2:]]
        return names or list(self.axes)[:1]

    def _settings(self) -> pd.DataFrame:
        return pd.DataFrame(list(product(*self.axes.values())), columns=list(self.axes))

    def order(self) -> Iterator[Slot]:
        """Every fourth cell of the map, then every second, then all; then more runs for each."""
        position = np.indices(self.shape).reshape(len(self.shape), -1)[:2]
        last = np.array(self.shape[:2])[:, None] - 1
        level = sum(((position % stride > 0) & (position < last)).any(axis=0) for stride in (4, 2))
        first = min(FIRST_RUNS, int(self.wanted.min()))
        for fineness in range(3):
            cells = np.flatnonzero(level == fineness).tolist()
            yield from ((cell, run) for run in range(first) for cell in cells)
        yield from (slot for slot in super().order() if slot[1] >= first)

    @property
    def can_be_judged(self) -> bool:
        return bool((~np.isnan(self.outcomes[:, :, 0])).all(axis=0).sum() >= contest.FEWEST_SEEDS)

    def _judgement(self) -> tuple[Mask, bool]:
        state = self.completed, self.searched_w  # a page asks several times for each drawing
        if self._judged is None or self._judged[0] != state:
            gaps, everyone = self.gaps(), np.ones(len(self.cells), np.bool_)
            matter = self.can_be_judged and contest.settings_matter(gaps)
            self._judged = state, contest.contenders(gaps) if matter else everyone, matter
        return self._judged[1:]

    def settings_matter(self) -> bool:
        return self._judgement()[1]

    def contenders(self) -> Mask:
        """The cells that cannot be told from the best: all, until the settings prove to matter."""
        return self._judgement()[0]

    def add_runs(self, more: int) -> None:
        """To the contenders."""
        self.extend(self.runs + more, self.contenders())

    def verdict(self) -> str:
        """What the map says, in a sentence or two."""
        if not self.can_be_judged:
            return f"It takes {contest.FEWEST_SEEDS} runs in every cell to tell settings apart."
        cells = len(self.cells)
        if not self.lacks_reference and np.nanmax(self.gaps()) <= HIT_TOLERANCE:
            return "These settings do not matter here: every run of every one ends at the best W."
        if not self.settings_matter():
            return (
                f"These settings hardly matter here: in {self.wanted.min()} runs each, they "
                "differ by no more than chance."
            )
        count, found = int(self.contenders().sum()), self.effects()
        lead = f"{found.sentence()} " if found and found.matter and self.varied()[1:] else ""
        if count == 1:
            return f"{lead}One of the {cells:,} settings beats all the others. It has a dot."
        return (
            f"{lead}{count:,} of the {cells:,} settings cannot be told from the best. "
            "They have a dot."
        )

    def summary(self) -> pd.DataFrame:
        """One row a setting, with the last axis changing fastest."""
        scores = self.statistics(np.full(len(self.cells), self.reference_w))
        scores = scores.drop(columns="centroid_index").assign(contender=self.contenders())
        rows = pd.concat([self._settings(), scores], axis=1)
        return rows.assign(tours=rows["iterations"] * rows.get("ants", self.base.ants))
