"""A search of several settings at once, which gives more runs to what looks good."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import replace
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats
from aco_core.engine.params import Params
from aco_core.engine.settings import SEED, Setting
from aco_core.preparation.dataset import Dataset
from aco_core.studies import proposals
from aco_core.studies.advice import rivals_of
from aco_core.studies.effects import TELLING_RUNS
from aco_core.studies.experiment import Experiment, Subject
from aco_core.studies.space import Ranges, Space
from aco_core.studies.study import MOST_RUNS, Cell, Study

BUDGET = Setting("runs", "", "runs", "Runs in all, with the check.", 1500, 100, 50_000, 100)
FOCUS_ROUNDS, MOST_ENTRANTS, FINALISTS, EFFORTS = 3, 24, 3, 6
FOCUS_SHARE, RACE_SHARE = 0.06, 0.32
"""Of all runs: for each round of focus, and for the whole race."""
EFFORT_SHARE, CHECK_SHARE = 0.014, 0.04
"""Likewise, for each setting of those stages."""
TELLING_SEEDS = 40
"""A check with fewer seldom confirms a gain, so a small search spends more of its runs on it."""
_SEEDS_A_SEARCH = 1_000_003


class Stage(StrEnum):
    SURVEY = "survey"
    """Settings from all over the ranges, each run once."""
    FOCUS = "focus"
    """Settings that a model of the runs so far expects most of, each run once."""
    RACE = "race"
    """The best of those on the same seeds. After each round, the worse half drops out."""
    EFFORT = "effort"
    """The best of the race at each level of effort, to show what less effort would cost."""
    CHECK = "check"
    """The winner, the defaults and BACOK+ on fresh seeds."""


REPEATING = (Stage.RACE, Stage.EFFORT, Stage.CHECK)


class Round(NamedTuple):
    stage: Stage
    settings: int
    seeds: int = 1

    @property
    def size(self) -> int:
        return self.settings * self.seeds


def rounds_for(runs: int, rivals: int) -> list[Round]:
    """They add up to `runs`."""
    entrants = [int(np.clip(RACE_SHARE * runs // 18, 2 * FINALISTS, MOST_ENTRANTS))]
    while entrants[-1] > FINALISTS:
        entrants.append(max(entrants[-1] // 2, FINALISTS))
    each = int(RACE_SHARE * runs / len(entrants))
    later = [Round(Stage.RACE, count, max(each // count, 1)) for count in entrants]
    later += [Round(Stage.EFFORT, EFFORTS, max(int(EFFORT_SHARE * runs), 2))]
    seeds = max(int(CHECK_SHARE * runs), min(runs // 12, TELLING_SEEDS))
    later += [Round(Stage.CHECK, 1 + rivals, seeds)]
    left = runs - sum(one.size for one in later)
    # A small search gives up its focus first, or its survey could not tell what matters.
    focus = int(np.clip((left - TELLING_RUNS) // FOCUS_ROUNDS, 1, FOCUS_SHARE * runs))
    survey = Round(Stage.SURVEY, left - FOCUS_ROUNDS * focus)
    return [survey, *[Round(Stage.FOCUS, focus)] * FOCUS_ROUNDS, *later]


def _checked(rounds: list[Round], rivals: int) -> list[Round]:
    """They may come from a file."""
    stages = [stage for stage, _ in groupby(one.stage for one in rounds)]
    are_counts = all(type(count) is int and count > 0 for one in rounds for count in one[1:])
    is_in_order = stages == [*Stage] and rounds[-3].stage is Stage.RACE
    if not (is_in_order and are_counts and rounds[-1].settings == 1 + rivals):
        raise ValueError("these cannot be the rounds of a search")
    return rounds


class Search(Experiment):
    """Each run is a cell of its own. A round is laid out when the one before has ended.

    No choice depends on seconds or on the reference W, so a seed always gives the same runs.
    """

    kind = "search"
    cells: list[Cell]

    def __init__(
        self,
        data: Dataset | Subject,
        base: Params,
        ranges: Ranges,
        runs: int | list[Round] = BUDGET.default,
        seed: int = 0,
        most_runs: int = MOST_RUNS,
    ) -> None:
        super().__init__(data, base)
        self.space = Space(ranges)
        dearest = replace(base, **self.space.settings(np.ones(len(self.space.names))))  # may refuse
        if self.data:
            limits.check_run(self.data.points.shape, base.k, dearest.ants)
        self.rivals = rivals_of(base, self.space.names)
        """The defaults, and then perhaps BACOK+."""
        rivals = len(self.rivals)
        rounds = runs if isinstance(runs, list) else rounds_for(BUDGET.check(runs), rivals)
        self.rounds: list[Round] = _checked(rounds, rivals)
        self.starts: list[int] = np.cumsum([0, *(one.size for one in self.rounds)]).tolist()
        cells = [Cell(self.data, base)] * BUDGET.check(self.starts[-1])
        Study.__init__(self, cells, 1, seed, most_runs)
        self.wanted[:] = 0
        self._laying_out = threading.Lock()

    def _cells_on(self, data: Dataset) -> list[Cell]:
        return [replace(cell, data=data) for cell in self.cells]

    def varied(self) -> list[str]:
        return self.space.names

    def take_over(self, earlier: Experiment) -> None:
        assert isinstance(earlier, Search) and self.data
        super().take_over(earlier)
        self.rounds, self.starts = earlier.rounds, earlier.starts
        self.cells = earlier._cells_on(self.data)

    @property
    def planned(self) -> int:
        return len(self.cells)

    @property
    def stage(self) -> Stage:
        """That of the next run, or of the last."""
        return self.stage_of(min(self.completed, self.planned - 1))

    def stage_of(self, cell: int) -> Stage:
        return self.rounds[int(np.searchsorted(self.starts, cell, "right")) - 1].stage

    def next_round(self) -> bool:
        with self._laying_out:
            if self.completed == (first := self.total) < self.planned:
                self.lay_out(self.starts.index(first))
        return self.completed < self.total

    def lay_out(self, number: int) -> None:
        """Seed by seed, so that the settings of a round advance together."""
        own, first = self.rounds[number], self.starts[number]
        settings = self._settings_for(number)
        offset = self.first_seed * _SEEDS_A_SEARCH % (int(SEED.high) - _SEEDS_A_SEARCH)
        for at in range(own.size):
            turn, place = divmod(at, own.settings)
            # A space with few values may fill two places with one setting. It gets other seeds.
            repeat, place = divmod(place, len(settings))
            seed = offset + first + (turn + repeat * own.seeds if own.stage in REPEATING else at)
            self.cells[first + at] = Cell(self.data, settings[place], first_seed=seed)
        self.wanted[first : first + own.size] = 1

    def _settings_for(self, number: int) -> list[Params]:
        (stage, count, _), first = self.rounds[number], self.starts[number]
        if stage is Stage.SURVEY:
            places = proposals.spread_out(count, len(self.space.names), self.first_seed)
            return list(self._at(places))
        if stage is Stage.CHECK:
            settings, w, tours = self._standings(number - 2)
            usual = settings.index(self.rivals[0]) if self.rivals[0] in settings else None
            return [settings[proposals.winner(w, tours, usual)], *self.rivals]
        if stage is Stage.EFFORT:
            opening = [one.stage for one in self.rounds].index(Stage.RACE)
            settings, w, tours = self._standings(opening)
            return [settings[at] for at in proposals.best_by_effort(w, tours, count)]
        if self.rounds[number - 1].stage is Stage.RACE:
            settings, w, tours = self._standings(number - 1)
            return [settings[at] for at in proposals.survivors(w, tours, count)]
        names, random = self.space.names, np.random.default_rng([self.first_seed, number])
        tried = self.space.places([cell.params for cell in self.cells[:first]])
        effort = names.index("ants") if "ants" in names else None
        chosen = dict.fromkeys(self.rivals[:1] if stage is Stage.RACE else ())
        for params in self._at(
            proposals.promising(tried, self.outcomes[:first, 0, 0], effort, random)
        ):
            chosen[params] = None
            if len(chosen) == count:
                break
        return list(chosen)

    def _at(self, places: Floats) -> Iterator[Params]:
        return (replace(self.base, **self.space.settings(place)) for place in places)

    def _standings(self, number: int) -> tuple[list[Params], Floats, Floats]:
        """The settings of this round of the race, with their mean W and tours in all of it."""
        runs = self.table()
        runs = runs[(runs["stage"] == Stage.RACE) & (runs.index < self.starts[number + 1])]
        racing = self.cells[self.starts[number] : self.starts[number + 1]]
        settings = list(dict.fromkeys(cell.params for cell in racing))
        params = [self.cells[at].params for at in runs.index]
        means = np.array(
            [runs[["w", "tours"]][[one == own for one in params]].mean() for own in settings]
        )
        return settings, means[:, 0], means[:, 1]

    def table(self) -> pd.DataFrame:
        """A row for each finished run, by its number."""
        done = np.flatnonzero(~np.isnan(self.outcomes[:, 0, 0]))
        cells, (w, iterations, seconds, _) = (
            [self.cells[at] for at in done],
            self.outcomes[done, 0].T,
        )
        stages = np.repeat([str(one.stage) for one in self.rounds], np.diff(self.starts))
        columns = {
            name: [getattr(cell.params, name) for cell in cells]
            for name in ("algorithm", *self.space.names)
        }
        tours = iterations * [cell.params.ants for cell in cells]
        return pd.DataFrame(
            {"stage": stages[done], **columns, "seed": [cell.first_seed for cell in cells], "w": w}
            | {
                "iterations": iterations.astype(int),
                "tours": tours.astype(int),
                "seconds": seconds,
            },
            pd.Index(done, name="run"),
        )
