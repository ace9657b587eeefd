"""One browser tab: its workspaces, the one in use, and the work that is done for it."""

from __future__ import annotations

import uuid
from collections import Counter
from dataclasses import replace
from enum import Enum, auto
from typing import Any, NamedTuple

from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.algorithm import AbsentVariant
from aco_core.engine.settings import THOROUGH
from aco_core.preparation.dataset import Dataset
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec, on_table
from aco_core.spec import ALGORITHM, given_settings
from aco_ui.lessons import opening
from aco_ui.teaching.watch import check_can_run
from aco_ui.visit.links import ALL_CONTROLS, WrittenAddresses
from aco_ui.visit.page_states import PageStates
from aco_ui.visit.players import WATCH, Players
from aco_ui.visit.upload import Pending
from aco_ui.visit.work import Work
from aco_ui.visit.workspace import Workspace, possible_k, suggested_k

USUAL_K = 3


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
        self.workspaces = {opening.SET: Workspace(opening.SET, on_table(opening.opening_run()))}
        """By key, in the order of their last use."""
        self.pending: Pending | None = None
        self.state = PageStates()
        self.revisions: Counter[str] = Counter()
        self.work = Work()
        self.players = Players(self.work)
        self.addresses = WrittenAddresses()
        self.controls = ALL_CONTROLS
        """Those of the Watch page that the last link showed."""
        self.refusal: str | None = None
        """Shown once, by the next page that offers data."""
        self.notice: str | None = None
        """Shown once, by any page."""
        self.look_alike: LookAlike | None = None
        self.autoplay = False

    def copy(self) -> Visitor:
        """For a duplicated tab."""
        twin = Visitor(self.ending)
        twin.workspaces = {key: one.copy() for key, one in self.workspaces.items()}
        twin.controls = self.controls
        twin.players.show_the_same(self.players)
        twin.set_pending(self.pending and replace(self.pending))
        return twin

    @property
    def workspace(self) -> Workspace:
        """The one in use."""
        return next(reversed(self.workspaces.values()))

    @property
    def spec(self) -> RunSpec:
        return self.workspace.spec

    @property
    def own_workspaces(self) -> list[Workspace]:
        return [one for one in self.workspaces.values() if one.is_own]

    def widget_key(self, name: str) -> str:
        """Changes when the value is set from elsewhere, which makes Streamlit show the new one."""
        return f"{name}-{self.id}-{self.revisions[name]}"

    def set_pending(self, pending: Pending | None) -> None:
        self.work.want("analysis", [pending.errand.job] if pending and pending.errand else [])
        self.revisions["table"] += 1
        self.pending = pending

    def use(
        self, workspace: Workspace, spec: RunSpec | None = None, shown: tuple[str, ...] = ()
    ) -> None:
        """Put it in use, perhaps with another run; or refuse that run and change nothing.

        The `shown` widgets have their new values already.
        """
        spec = spec or workspace.spec
        check_can_run(spec)
        old, new = values_in_force(self.spec), values_in_force(spec)
        self.revisions.update(name for name in new if new[name] != old[name] and name not in shown)
        self.revisions["table"] += spec.data is not self.spec.data
        workspace.spec, self.ending = spec, None
        others = {key: one for key, one in self.workspaces.items() if key != workspace.key}
        self.workspaces = others | {workspace.key: workspace}

    def switch_to(self, key: str, shown: tuple[str, ...] = ()) -> None:
        """To a workspace as it was left, or to a built-in set for the first time."""
        self.use(self.workspace_for(key), shown=shown)
        self.set_pending(None)

    def workspace_for(self, key: str) -> Workspace:
        if key not in self.workspaces:
            new = Workspace(key, self.first_spec(shared_dataset(key)))
            self.workspaces = {key: new} | self.workspaces
        return self.workspaces[key]

    def first_spec(self, data: Dataset) -> RunSpec:
        """For a new workspace: its own K, and the settings in use as far as they suit it."""
        old = self.spec.data
        params = opening.settings_on_switching(self.spec.own_params, old.name, data.name)
        if isinstance(params.variant, AbsentVariant):
            params = params.with_algorithm(params.built_in_method)
        if data.name is None and (old.name is not None or data.k_choice):
            # An algorithm that was picked for a lesson must not answer.
            params = params if params.effort == THOROUGH else params.with_algorithm(ALGORITHM)
        elif not params.description.takes(len(data.points)):
            self.notice = f"{data.title} has too many rows for “{params.title}”, so BACOK+ runs."
            params = params.with_algorithm(ALGORITHM)
        settings = given_settings(params) | {"k": possible_k(data, suggested_k(data) or USUAL_K)}
        return RunSpec.first(data, settings, self.spec.seed)

    def remove(self, workspace: Workspace) -> None:
        """One of the visitor's own. The one that was used before it takes its place."""
        if workspace is self.workspace:
            self.switch_to(list(self.workspaces)[-2])
        for tuning in workspace.sweeps:
            tuning.end(self.work)
        workspace.comparing.hold(self.work, None)
        self.workspaces = {key: one for key, one in self.workspaces.items() if one is not workspace}
        self.revisions["data"] += 1

    def set_spec(self, spec: RunSpec, shown: tuple[str, ...] = ()) -> None:
        """Another run on the data in use. Another K counts as chosen."""
        is_chosen = spec.params.k != self.spec.params.k
        self.use(self.workspace, spec, shown)
        if is_chosen:
            self.workspace.chosen_k = spec.params.k

    def choose_k(self, k: int | None) -> None:
        """None leaves it to us again."""
        data = self.spec.data
        wanted = k or possible_k(data, suggested_k(data) or self.spec.params.k)
        if wanted != self.spec.params.k:
            self.set_spec(self.spec.restarted(k=wanted))
        self.workspace.chosen_k = k

    def follow_link(self, spec: RunSpec) -> None:
        """To a run on the data in use, or on a built-in set as it comes."""
        if spec.data is not self.spec.data:
            assert spec.data.name
            workspace = self.workspace_for(spec.data.name)
            if workspace.spec.data.preparation != spec.data.preparation:
                self.notice = f"The link shows {workspace.title} without your preparation."
            self.use(workspace, workspace.spec_on(spec.data))
            self.set_pending(None)
        self.set_spec(spec._replace(data=self.spec.data))

    def finished_run(self) -> Run | None:
        """The run for the Results page, with this visitor's group names; None while it computes."""
        workspace, spec = self.workspace, self.spec
        run = workspace.stored_run or workspace.last_run(spec)
        may_have_resumed = run and not run.result.finished and self.players.shows(WATCH, [spec])
        if run is None or (may_have_resumed and not workspace.stored_run):
            self.players.watch(WATCH, [spec])
            run = self.players.recordings(WATCH)[0].run
        return run and workspace.show(run)


def values_in_force(spec: RunSpec) -> dict[str, Any]:
    """What the controls show for a run."""
    return vars(spec.last_params) | {
        "algorithm": spec.params.method,
        "seed": spec.seed,
        "data": spec.data,
    }
