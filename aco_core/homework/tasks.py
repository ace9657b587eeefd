"""One student's form of an exercise, and the five runs that an answer is tried on."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.datasets.generated import scattered_clouds
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.partition import exact_means, within
from aco_core.engine.settings import Setting
from aco_core.phrases import rounded
from aco_core.studies.scores import is_hit

K, RUNS, ENOUGH_HITS = 10, 5, 4


class RunEnd(NamedTuple):
    """How one run ended."""

    hit: bool
    diversity: list[int]
    """After each iteration."""


class Check(NamedTuple):
    passed: bool
    reason: str
    runs: tuple[str, ...] = ()
    """A few words on each run."""


@dataclass(frozen=True, eq=False)
class Task:
    points: Floats
    best_w: float
    """It scores the runs; the ants never see it."""
    params: Params
    """With the setting that is asked for at its default."""
    numbers: dict[str, float] = field(default_factory=dict)
    """Those that the exercise's text needs."""

    @classmethod
    def drawn(cls, random: np.random.RandomState, params: Params, unit: float = 1) -> Task:
        points, classes = scattered_clouds(K, random)
        points, labels = points * unit, classes.astype(np.int32)
        return cls(points, within(points, exact_means(points, labels, K), labels, None), params)

    def trials(self, **settings: Any) -> list[RunEnd]:
        """On the seeds 0 to 4."""
        return [self._trial(replace(self.params, **settings), seed) for seed in range(RUNS)]

    def _trial(self, params: Params, seed: int) -> RunEnd:
        colony, diversity = Colony(self.points, params, seed, threads=1), []
        while not colony.done:
            diversity.append(colony.step().diversity)
        return RunEnd(is_hit(colony.result().w, self.best_w), diversity)


@dataclass(frozen=True, eq=False)
class Exercise:
    name: str
    """It seeds the data, so it must never change."""
    title: str
    setting: Setting
    text: str
    """Its fields are the task's settings and numbers."""
    hint: str
    draw: Callable[[np.random.RandomState], Task | None]
    """None if what was drawn is not sure to have a solution."""
    judge: Callable[[Task, float], Check]
    has_runs: bool = True
    shows_diversity: bool = False
    shows_start_value: bool = False
    """The usual picture of Γ leaves it out."""

    def wording(self, task: Task) -> str:
        return self.text.format(**vars(task.params), **task.numbers, best_w=rounded(task.best_w, 3))


@lru_cache(maxsize=512)
def task_for(exercise: Exercise, student: str) -> Task:
    digest = hashlib.sha256(f"{exercise.name}/{student}".encode()).digest()
    random = np.random.RandomState(np.frombuffer(digest, "<u4"))
    while (task := exercise.draw(random)) is None:
        pass
    return task


@lru_cache(maxsize=4096)
def check(exercise: Exercise, student: str, answer: float) -> Check:
    return exercise.judge(task_for(exercise, student), exercise.setting.check(answer))
