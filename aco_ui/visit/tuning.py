"""One sweep of a visitor's, from the pilot that plans it to the advice drawn from it."""

from __future__ import annotations

import uuid
from typing import NamedTuple

from aco_core.engine.params import Params
from aco_core.limits import STUDY_RUNS
from aco_core.preparation.dataset import Dataset
from aco_core.studies.own_plan import OwnPlan, own_plan
from aco_core.studies.recommend import Recommendation
from aco_core.studies.sweep import Axes, Sweep
from aco_core.work.compilation import Kernels, once_compiled
from aco_core.work.errand import Errand
from aco_ui.visit.work import Task, Work


class Problem(NamedTuple):
    """What a map is true of: these points, in so many groups."""

    fingerprint: str
    k: int


class Request(NamedTuple):
    data: Dataset
    base: Params
    axes: Axes | None
    """None where a pilot is to choose the algorithm and the ranges."""
    runs: int

    @property
    def problem(self) -> Problem:
        return Problem(self.data.fingerprint, self.base.k)


class Tuning:
    def __init__(self, problem: Problem, title: str) -> None:
        self.id, self.problem, self.title = uuid.uuid4().hex, problem, title
        self.pilot: tuple[Request, Errand[OwnPlan]] | None = None
        self.is_from_file = False
        self.reason = ""
        """Why the pilot chose the sweep's algorithm."""
        self.sweeping: Task[Sweep] = Task()
        self.advising: Task[Recommendation] = Task()
        self.wants_advice = False
        self._advised_on: object = None
        self._is_due = False
        """Whether it is to run as soon as it is on show."""

    @classmethod
    def asked_for(cls, request: Request, most_runs: int = STUDY_RUNS) -> Tuning:
        data, base, axes, runs = request
        tuning = cls(request.problem, data.title)
        if axes is None:
            steps = once_compiled(own_plan(data, base.k), Kernels.of(data, base))
            tuning.pilot = request, Errand(steps)
        else:
            tuning.sweeping.study = Sweep(data, base, axes, runs, most_runs=most_runs)
            tuning._is_due = True
        return tuning

    @classmethod
    def opened(cls, sweep: Sweep) -> Tuning:
        tuning = cls(Problem(sweep.subject.fingerprint, sweep.base.k), sweep.subject.title)
        tuning.sweeping.study, tuning.is_from_file = sweep, True
        return tuning

    @property
    def sweep(self) -> Sweep | None:
        return self.sweeping.study

    def go_on(self, work: Work) -> None:
        """Begin whatever comes next."""
        if self.pilot and (plan := self.pilot[1].outcome):
            data, base, _, runs = self.pilot[0]
            self.sweeping.study = plan.sweep(data, base.k, runs)
            self.pilot, self.reason, self._is_due = None, plan.reason, True
        work.want(self.id, [self.pilot[1].job] if self.pilot else [])
        if self.sweep and self._is_due:
            self.sweeping.start(work, self.sweep)
            self._is_due = False

    def advise(self, work: Work) -> None:
        """If it was asked for, keep the advice that of all the runs that there are."""
        if not (self.wants_advice and self.sweep):
            return
        runs = None if self.sweeping.busy() else (self.sweep.completed, self.sweep.searched_w)
        if runs != self._advised_on:
            self.advising.hold(work, None)
            self.wants_advice, self._advised_on = False, None  # as they stay, if it is refused
            if runs:
                self.advising.start(work, Recommendation(self.sweep))
            self.wants_advice, self._advised_on = True, runs

    @property
    def advice_is_due(self) -> bool:
        return self.wants_advice and not self.sweeping.busy() and self.advising.study is None

    def pause(self, work: Work) -> None:
        """Until `go_on`."""
        work.want(self.id, [])
        if self.sweeping.busy():
            self.sweeping.hold(work, self.sweep)
            self._is_due = True

    def end(self, work: Work) -> None:
        self.pause(work)
        self.sweeping.hold(work, None)
        self.advising.hold(work, None)
