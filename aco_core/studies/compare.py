"""Several contenders on one or several sets."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats, Mask
from aco_core.engine.checks import check_k
from aco_core.engine.settings import SEED, SETTINGS, Setting
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.preparation.dataset import Dataset
from aco_core.studies.contenders import Contender
from aco_core.studies.identity import engine_version
from aco_core.studies.published import published_rate
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.study import RUNS, Cell, Slot, Study
from aco_core.studies.trials import Budget, Curve, Outcome, Trial, tours_an_iteration
from aco_core.version import __version__

EQUAL = ("tours", "seconds")
TOURS = Setting("equal", "", "tours", "For each run.", 1000, 1, 1_000_000, 1)
PILOT_RUNS = 5
CURVE_RUNS = 200
"""The first so many runs of a cell keep their convergence."""
GAP_DIGITS = 10
"""What differs only beyond these is rounding, and must count as a tie."""


def equal_effort(given: object) -> str | int | None:
    """One of `EQUAL`, or a number of tours, which may be written out."""
    if given is None or (isinstance(given, str) and given in EQUAL):
        return given
    try:
        return int(TOURS.parse(given) if isinstance(given, str) else TOURS.check(given))
    except InputError as error:
        kinds = f"tours, seconds, or a number of tours up to {TOURS.high:,}"
        raise InputError(f"equal must be {kinds}; got {given!r:.40}.") from error


class Comparison(Study):
    """`sets` pairs each data set with its K.

    With `equal`, each run has a budget. Unless that is a number, a pilot measures it first: it is
    the median effort of the set's dearest contender.
    """

    scores_centroids = True

    def __init__(
        self,
        sets: Sequence[tuple[Dataset, int]],
        contenders: Sequence[Contender],
        runs: int,
        first_seed: int = 0,
        equal: str | int | None = None,
    ) -> None:
        if not sets or not contenders:
            raise InputError("Choose at least one set and one contender to compare.")
        title, count = Counter(one.title for one in contenders).most_common(1)[0]
        if title and count > 1:
            raise InputError(f"Two contenders are called {quoted(title)}. Give each its own name.")
        self.sets, self.contenders, self.equal = sets, contenders, equal_effort(equal)
        for one in contenders:
            SEED.check((one.first_seed or 0) + RUNS.check(runs) - 1)
            least = tours_an_iteration(one.params)
            if isinstance(self.equal, int) and self.equal < least:
                raise InputError(f"One iteration of {quoted(one.title)} takes {least} tours.")
            for data, k in sets:
                limits.check_run(data.points.shape, k, least)
                one.params.description.check_rows(len(data.points))
        for data, k in sets:
            check_k(data.points, k)
        cells = [
            Cell(data, replace(one.params, k=k), one.restarts, first_seed=one.first_seed)
            for data, k in sets
            for one in contenders
        ]
        self.efforts = np.zeros((len(cells), 0, 2), np.float64)
        """Each run's tours and starts."""
        super().__init__(cells, runs, first_seed)
        self.curves: dict[Slot, Curve] = {}
        self.budgets = [Budget(self.equal)] * len(sets) if isinstance(self.equal, int) else []
        self._measuring = threading.Lock()
        if self.is_measuring:
            self.wanted[:] = min(runs, PILOT_RUNS)

    @property
    def is_measuring(self) -> bool:
        return self.equal is not None and not self.budgets

    @property
    def planned(self) -> int:
        return len(self.cells) * self.runs

    @property
    def is_complete(self) -> bool:
        return super().is_complete and not self.is_measuring

    def extend(self, runs: int, cells: Mask | slice = slice(None)) -> None:
        super().extend(runs, cells)
        with self._writing:
            more = self.runs - self.efforts.shape[1]
            self.efforts = np.pad(self.efforts, ((0, 0), (0, more), (0, 0)))

    def next_round(self) -> bool:
        with self._measuring:
            if self.is_measuring and self.completed == self.total:
                runs = self.table()
                pilot = runs[runs["run"] < PILOT_RUNS].groupby(["data", "contender"], sort=False)
                most = pilot[str(self.equal)].median().groupby("data", sort=False).max()
                self.outcomes[:], self.curves = np.nan, {}
                self.completed, self.seconds, self.wanted[:] = 0, 0.0, self.runs
                self.budgets = [
                    Budget(np.ceil(one)) if self.equal == "tours" else Budget(seconds=one)
                    for one in most
                ]
        return self.completed < self.total

    def trial(self, cell: int, run: int) -> Trial:
        budget = self.budgets[cell // len(self.contenders)] if self.budgets else None
        return super().trial(cell, run)._replace(budget=budget, keeps_curve=run < CURVE_RUNS)

    def record(self, slots: Sequence[Slot], outcomes: Sequence[Outcome]) -> None:
        with self._writing:
            for slot, outcome in zip(slots, outcomes, strict=True):
                self.efforts[slot] = outcome.tours, outcome.starts
                if outcome.curve:
                    self.curves[slot] = outcome.curve
        super().record(slots, outcomes)

    def cells_of(self, index: int) -> range:
        return range(index * len(self.contenders), (index + 1) * len(self.contenders))

    def order(self) -> Iterator[Slot]:
        """Set by set, so that the first table is complete early."""
        return iter(sorted(super().order(), key=lambda slot: slot[0] // len(self.contenders)))

    def set_names(self) -> list[str]:
        """No two are alike."""
        names = [data.name or data.title for data, _ in self.sets]
        names = [
            f"{name}, K = {k}" if names.count(name) > 1 else name
            for name, (_, k) in zip(names, self.sets, strict=True)
        ]
        return [
            name + f" ({names[:at].count(name) + 1})" * (name in names[:at])
            for at, name in enumerate(names)
        ]

    def reference_w(self, index: int) -> float:
        data, k = self.sets[index]
        return data.reference_for(k) or self.best_w(self.cells_of(index))

    def gaps(self, index: int) -> Floats:
        """A row of runs for each contender."""
        w = self.outcomes[self.cells_of(index), :, 0]
        gaps: Floats = gap(w, self.reference_w(index)).round(GAP_DIGITS) + 0.0
        return gaps

    def summary(self) -> pd.DataFrame:
        """One row for each set and contender."""
        rows, references = [], []
        for index, (data, k) in enumerate(self.sets):
            for cell, one in zip(self.cells_of(index), self.contenders, strict=True):
                is_plain = not one.restarts and self.equal is None
                paper = published_rate(data, self.cells[cell].params) if is_plain else None
                rows.append((data.title, k, one.title, paper, data.reference_for(k) is not None))
                references.append(self.reference_w(index))
        columns = ["set", "k", "algorithm", "paper_hit_rate", "reference_known"]
        about = pd.DataFrame(rows, columns=columns).astype({"paper_hit_rate": float})
        is_done = ~np.isnan(self.outcomes[:, :, :1])
        with np.errstate(invalid="ignore"):
            means = (self.efforts * is_done).sum(axis=1) / is_done.sum(axis=1)
        spent = pd.DataFrame(means, columns=["tours", "starts"])
        scores = self.statistics(np.array(references))
        return pd.concat([about[columns[:3]], scores, about[columns[3:]], spent], axis=1)

    def table(self) -> pd.DataFrame:
        """A row for each finished run, with all that it takes to repeat it."""
        parts = []
        for index, name in enumerate(self.set_names()):
            budget = self.budgets[index] if self.budgets else Budget()
            limit = {f"budget_{n}": v for n, v in budget._asdict().items() if np.isfinite(v)}
            own = zip(self.cells_of(index), self.contenders, self.gaps(index), strict=True)
            for cell, one, gaps in own:
                about = {"data": name, "contender": one.title}
                parts.append(pd.DataFrame(about | self._columns(cell, one, gaps) | limit))
        runs = pd.concat(parts, ignore_index=True).infer_objects()
        return runs.assign(version=__version__, engine=engine_version())

    def _columns(self, cell: int, contender: Contender, gaps: Floats) -> dict[str, Any]:
        runs, params = np.flatnonzero(~np.isnan(gaps)), self.cells[cell].params
        w, iterations, seconds, centroid_index = self.outcomes[cell, runs].T
        tours, starts = self.efforts[cell, runs].T
        columns = {"run": runs, "seed": self.seed_of(cell, 0) + runs, "w": w, "gap": gaps[runs]}
        columns |= {"hit": gaps[runs] <= HIT_TOLERANCE, "tours": tours.astype(int)}
        columns |= {"starts": starts.astype(int), "iterations": iterations.astype(int)}
        columns |= {"seconds": seconds, "centroid_index": centroid_index}
        used = {
            name: getattr(params, name) if params.description.uses(name) else None
            for name in (*SETTINGS, "align")
        }
        method = {"algorithm": contender.settings()["algorithm"], "effort": params.effort}
        return columns | method | used
