"""A grid of settings, each run on the same seeds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats, Mask
from aco_core.engine.checks import check_k
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE, THOROUGH
from aco_core.errors import InputError
from aco_core.preparation.dataset import Dataset
from aco_core.studies import contest
from aco_core.studies.identity import engine_version
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.study import MOST_RUNS, Cell, Slot, Study
from aco_core.studies.trials import run_trials

MOST_CELLS = 100_000
REPEATED_RUNS = 3
FIRST_RUNS = 3
"""Runs a cell gets while the map is still being filled in."""

Axes = Mapping[str, Sequence[Any]]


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


class Sweep(Study):
    """`axes` maps each swept setting to its values; `base` holds all the others.

    After the first `runs`, the contenders' runs are doubled for so many `rounds`.
    """

    def __init__(
        self,
        data: Dataset | Subject,
        base: Params,
        axes: Axes,
        runs: int,
        first_seed: int = 0,
        rounds: int = 0,
        most_runs: int = MOST_RUNS,
    ) -> None:
        if not base.description.has_ants:
            raise InputError(f"A sweep needs an ant algorithm; {base.title} has no ants.")
        if not axes or set(axes) - set(SWEEPABLE) or not all(map(len, axes.values())):
            raise InputError(f"Give values for one or more of {', '.join(SWEEPABLE)} to sweep.")
        self.axes = {name: SETTINGS[name].in_order(given) for name, given in axes.items()}
        replace(base, **{name: values[-1] for name, values in self.axes.items()})  # may refuse
        self.shape = tuple(len(values) for values in self.axes.values())
        if math.prod(self.shape) > MOST_CELLS:
            raise InputError(f"A sweep is limited to {MOST_CELLS:,} settings. Use fewer values.")
        self.data = data if isinstance(data, Dataset) else None
        limits.check_run(self.data.points.shape if self.data else (1, 1), base.k)
        if isinstance(data, Dataset):
            check_k(data.points, base.k)
            base.description.check_rows(len(data.points))
            data = Subject(data.title, data.name, data.fingerprint, data.reference_for(base.k))
        self.subject = data
        super().__init__(_Grid(self.data, base, self.axes), runs, first_seed, most_runs)
        self._judged: tuple[object, Mask, bool] | None = None
        self.base = self.cells[0].params
        self.rounds = rounds
        self.engine: str | None = engine_version()
        """That made its runs; None in a file that does not say."""
        self.searched_w: float | None = None
        """What a thorough search found, where no reference is known."""

    def attach(self, data: Dataset) -> bool:
        """Let a sweep opened from a file go on, if this is the data it was run on."""
        if data.fingerprint == self.subject.fingerprint:
            limits.check_run(data.points.shape, self.base.k)
            self.data = data
            self.subject = self.subject._replace(
                reference_w=data.reference_for(self.base.k) or self.subject.reference_w
            )
            self.cells = _Grid(data, self.base, self.axes)
        return self.data is not None

    def check_engine(self) -> None:
        """Before runs are added to another engine's: this one must repeat the quickest of those."""
        is_the_same = self.engine == engine_version() and not self.base.variant
        if self.data is None or is_the_same:
            return
        seconds = self.outcomes[:, :, 2]
        for at in np.argsort(seconds, axis=None)[: min(REPEATED_RUNS, self.completed)]:
            cell, run = divmod(int(at), self.runs)
            trial = self.trial(cell, run)
            (again,) = run_trials(self.data.points, None, [trial], self.data.weights)
            if not np.allclose(again[:2], self.outcomes[cell, run, :2], rtol=1e-9, atol=0):
                if self.base.variant:
                    raise InputError(
                        f"The variant “{self.base.title}” does not repeat this sweep's runs. It "
                        "has changed, or draws random numbers without rng. Start a new sweep."
                    )
                raise InputError(
                    f"This sweep was made by another engine ({self.engine or 'not recorded'}), "
                    f"whose runs this one ({engine_version()}) does not repeat. Start a new sweep."
                )
        self.engine = engine_version()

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
    def lacks_reference(self) -> bool:
        return self.data is not None and not self.subject.reference_w and self.searched_w is None

    @property
    def is_complete(self) -> bool:
        return super().is_complete and not self.lacks_reference

    def searching(self, threads: Callable[[], int]) -> Iterator[None]:
        """Scored against its own best, a sweep of poor settings would have one lucky hit."""
        self.check_engine()
        if self.data and self.lacks_reference:
            params = Params(self.base.k, effort=THOROUGH)
            colony = Colony(self.data.points, params, sample_weight=self.data.weights)
            while not colony.done:
                yield
                colony.use_threads(threads())
                colony.advance()
            self.searched_w = colony.result().w

    @property
    def reference_w(self) -> float:
        """The known reference, or else the lowest W of the thorough search and the runs so far."""
        searched = math.nan if self.searched_w is None else self.searched_w
        return self.subject.reference_w or float(np.fmin(searched, self.best_w()))

    def gaps(self) -> Floats:
        return gap(self.outcomes[:, :, 0], self.reference_w)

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

    def next_round(self) -> bool:
        """Where contenders end alike on every seed, more seeds would only say so again."""
        if self.rounds == 0 or self.data is None:
            return False
        gaps = self.gaps()[self.contenders()]
        if not (np.fmax.reduce(gaps) - np.fmin.reduce(gaps) > HIT_TOLERANCE).any():
            return False
        # Where no cell differs yet, all get more runs, but only once.
        self.rounds = self.rounds - 1 if self.settings_matter() else 0
        self.add_runs(self.runs)
        return True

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
        if (count := int(self.contenders().sum())) == 1:
            return f"One of the {cells:,} settings beats all the others. It has a dot."
        return f"{count:,} of the {cells:,} settings cannot be told from the best. They have a dot."

    def summary(self) -> pd.DataFrame:
        """One row a setting, with the last axis changing fastest."""
        settings = pd.DataFrame(list(product(*self.axes.values())), columns=list(self.axes))
        scores = self.statistics(np.full(len(self.cells), self.reference_w))
        scores = scores.drop(columns="centroid_index").assign(contender=self.contenders())
        return pd.concat([settings, scores], axis=1)
