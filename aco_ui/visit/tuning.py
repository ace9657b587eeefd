"""One search or sweep of a visitor's, from the pilot that plans it to the advice drawn from it."""

from __future__ import annotations

import uuid
from typing import NamedTuple

from aco_core.engine.params import Params
from aco_core.engine.settings import TRAIL_RULES
from aco_core.limits import STUDY_RUNS
from aco_core.preparation.dataset import Dataset
from aco_core.studies.experiment import Experiment
from aco_core.studies.findings import Findings
from aco_core.studies.pilot import Pilot, pilot
from aco_core.studies.recommend import Recommendation
from aco_core.studies.search import Search
from aco_core.studies.space import ranges_for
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
    """Of a sweep; None for a search."""
    runs: int
    rules: bool = False
    has_pilot: bool = False
    """Whether a pilot is to choose the algorithm."""

    def study(self, most_runs: int = STUDY_RUNS) -> Experiment:
        if self.axes:
            return Sweep(self.data, self.base, self.axes, self.runs, most_runs=most_runs)
        ranges = ranges_for(self.base, self.rules)
        return Search(self.data, self.base, ranges, self.runs, most_runs=most_runs)

    @property
    def problem(self) -> Problem:
        return Problem(self.data.fingerprint, self.base.k)


class Tuning:
    def __init__(self, problem: Problem, title: str) -> None:
        self.id, self.problem, self.title = uuid.uuid4().hex, problem, title
        self.pilot: tuple[Request, Errand[Pilot]] | None = None
        self.is_from_file = False
        self.reason = ""
        """Why the pilot chose the sweep's algorithm."""
        self.sweeping: Task[Experiment] = Task()
        self.advising: Task[Recommendation] = Task()
        self.wants_advice = False
        self._advised_on: object = None
        self._findings: tuple[object, Findings] | None = None
        self._is_due = False
        """Whether it is to run as soon as it is on show."""

    @classmethod
    def asked_for(cls, request: Request, most_runs: int = STUDY_RUNS) -> Tuning:
        data, base = request.data, request.base
        tuning, study = cls(request.problem, data.title), request.study(most_runs)  # may refuse
        if request.has_pilot:
            steps = pilot(data, base.k, TRAIL_RULES * request.rules)
            tuning.pilot = request, Errand(once_compiled(steps, Kernels.of(data, base)))
        else:
            tuning.sweeping.study, tuning._is_due = study, True
        if isinstance(study, Sweep):
            study.keeps_order = True
        return tuning

    @classmethod
    def opened(cls, study: Experiment) -> Tuning:
        tuning = cls(Problem(study.subject.fingerprint, study.base.k), study.subject.title)
        tuning.sweeping.study, tuning.is_from_file = study, True
        return tuning

    @property
    def study(self) -> Experiment | None:
        return self.sweeping.study

    def go_on(self, work: Work) -> None:
        """Begin whatever comes next."""
        if self.pilot and (chosen := self.pilot[1].outcome):
            request = self.pilot[0]
            base = Params(request.base.k, chosen.algorithm)
            self.sweeping.study = request._replace(base=base).study()
            self.pilot, self.reason, self._is_due = None, chosen.reason, True
        work.want(self.id, [self.pilot[1].job] if self.pilot else [])
        if self.study and self._is_due:
            self.sweeping.start(work, self.study)
            self._is_due = False

    def findings(self, search: Search) -> Findings:
        state = search.completed, search.searched_w, search.subject
        if self._findings is None or self._findings[0] != state:
            self._findings = state, Findings(search)
        return self._findings[1]

    def advise(self, work: Work) -> None:
        """If it was asked for, keep the advice that of all the runs that there are."""
        if not (self.wants_advice and isinstance(sweep := self.study, Sweep)):
            return
        runs = None if self.sweeping.busy() else (sweep.completed, sweep.searched_w)
        if runs != self._advised_on:
            self.advising.hold(work, None)
            self.wants_advice, self._advised_on = False, None  # as they stay, if it is refused
            if runs:
                self.advising.start(work, Recommendation(sweep))
            self.wants_advice, self._advised_on = True, runs

    @property
    def advice_is_due(self) -> bool:
        return self.wants_advice and not self.sweeping.busy() and self.advising.study is None

    def pause(self, work: Work) -> None:
        """Until `go_on`."""
        work.want(self.id, [])
        if self.sweeping.busy():
            self.sweeping.hold(work, self.study)
            self._is_due = True

    def end(self, work: Work) -> None:
        self.pause(work)
        self.sweeping.hold(work, None)
        self.advising.hold(work, None)
