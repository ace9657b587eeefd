"""One browser tab's data, settings and runs."""

from __future__ import annotations

import uuid
from collections import Counter
from dataclasses import replace
from enum import Enum, auto
from typing import Any, NamedTuple, TypeVar, cast

from aco_core import limits
from aco_core.data.base_table import BaseTable
from aco_core.data.choices import Choices
from aco_core.data.dataset import Dataset
from aco_core.engine.checks import check_k, distinct_rows
from aco_core.progress import Steps
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_core.work.compilation import once_compiled
from aco_core.work.errand import Errand
from aco_ui.lessons import opening
from aco_ui.visit.links import ALL_CONTROLS, WrittenAddresses
from aco_ui.visit.players import WATCH, Players
from aco_ui.visit.shown_runs import ShownRuns
from aco_ui.visit.upload import Upload
from aco_ui.visit.work import Work

_State = TypeVar("_State")


class Ending(Enum):
    """Why a tab no longer has the visit that it had."""

    EXPIRED = auto()
    RESTARTED = auto()


class LookAlike(NamedTuple):
    """The generated set on offer, where a download has failed."""

    name: str
    reason: str


class Visitor:
    """Colonies run in the pool, so a script cut off midway leaves nothing half done."""

    def __init__(self, ending: Ending | None = None) -> None:
        self.id = uuid.uuid4().hex[:8]
        self.ending = ending
        """Set until they choose data again, so that no page passes the first set off as theirs."""
        self.spec = opening.opening_run()
        self.own_spec: RunSpec | None = None
        """The last run on a table they brought, kept while they look at built-in sets."""
        self.opened: tuple[RunSpec, Run] | None = None
        self.analysing: tuple[BaseTable, Errand[Dataset]] | None = None
        self.revisions: Counter[str] = Counter()
        self.work = Work()
        self.players = Players(self.work)
        self.addresses = WrittenAddresses()
        self.controls = ALL_CONTROLS
        """Those of the Watch page that the last link showed."""
        self.upload: Upload | None = None
        self.refusal: str | None = None
        """Shown once, by the next page that offers data."""
        self.look_alike: LookAlike | None = None
        self.analysis_failed = False
        self.autoplay = False
        self.was_forgotten = False
        self._page_states: dict[type, Any] = {}
        self.shown = ShownRuns()

    def copy(self) -> Visitor:
        """With the data, settings, run and names, but not what single pages keep."""
        twin = Visitor(self.ending)
        twin.spec, twin.own_spec, twin.controls = self.spec, self.own_spec, self.controls
        twin.upload = self.upload and replace(self.upload)
        twin.players.show_the_same(self.players)
        twin.shown, twin.opened = self.shown.copy(), self.opened
        if analysing := self.analysing:
            twin.analysing = analysing
            twin.work.want("analysis", [analysing[1].job])
        return twin

    def state(self, kind: type[_State]) -> _State:
        """The part that a page declares for itself: a class that needs no arguments."""
        if kind not in self._page_states:
            self._page_states[kind] = kind()
        return cast(_State, self._page_states[kind])

    def widget_key(self, name: str) -> str:
        """Changes when the value is set from elsewhere, which makes Streamlit show the new one."""
        return f"{name}-{self.id}-{self.revisions[name]}"

    def set_spec(self, spec: RunSpec, shown: tuple[str, ...] = ()) -> None:
        """Take on a run, or refuse it and change nothing. The `shown` widgets have it already."""
        limits.check_run(len(spec.data.points), spec.params.k)
        check_k(spec.data.points, spec.params.k)
        old, new = values_in_force(self.spec), values_in_force(spec)
        self.revisions.update(name for name in new if new[name] != old[name] and name not in shown)
        self.spec, self.ending = spec, None
        if spec.data.name is None:
            self.own_spec = spec

    def use_data(self, data: Dataset, shown: tuple[str, ...] = ()) -> None:
        """Switch data. K is the set's own, or else the one in use, as far as the data allows."""
        self.stop_analysing()
        params, old = self.spec.own_params, self.spec.data
        k = params.k
        if data.table is not old.table:
            params = opening.settings_on_switching(params, old.name, data.name)
            k = data.k if data.k and data.k <= limits.CLUSTERS else 3
            is_new = data.name is None and (old.name is not None or data.k_choice)
            if is_new and params.algorithm != "bacok+":
                params = params.with_algorithm("bacok+")
        elif data.k and data.k_choice and k == old.k:  # nobody chose it, so it is chosen anew
            k = data.k
        k = distinct_rows(data.points, min(k, limits.PHEROMONE_CELLS // len(data.points)))
        self.set_spec(RunSpec.first(data, replace(params, k=k), self.spec.seed), shown)

    def analyse(self, table: BaseTable, choices: Choices) -> None:
        """Have a table prepared in the pool. The data in use stays until that has succeeded."""
        self.analysing = table, Errand(once_compiled(_planning(table, choices)))
        self.work.want("analysis", [self.analysing[1].job])

    def stop_analysing(self) -> None:
        self.analysing = None
        self.work.want("analysis", [])

    def open(self, run: Run) -> None:
        self.set_spec(RunSpec.of(run))
        self.stop_analysing()
        self.opened = self.spec, run

    def finished_run(self) -> Run | None:
        """The run for the Results page, with this visitor's group names; None while it computes."""
        if self.opened and self.opened[0] == self.spec:
            return self.shown.own(self.opened[1])
        self.players.watch(WATCH, [self.spec])
        run = self.players.recordings(WATCH)[0].run
        return run and self.shown.own(run)


def _planning(table: BaseTable, choices: Choices) -> Steps[Dataset]:
    from aco_core.analysis.planning import plan  # only those who bring a table pay for its imports

    return (yield from plan(table, choices))


def values_in_force(spec: RunSpec) -> dict[str, Any]:
    """What the controls show for a run."""
    return vars(spec.last_params) | {
        "algorithm": spec.params.method,
        "seed": spec.seed,
        "data": spec.data,
    }
