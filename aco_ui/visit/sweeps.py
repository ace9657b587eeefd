"""Which workspace a search or a sweep belongs to, and which one the Tune page shows."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.params import Params
from aco_core.errors import InputError
from aco_core.limits import STUDY_RUNS
from aco_core.phrases import one_line
from aco_core.results.own_files import OwnFile
from aco_core.results.run_spec import RunSpec
from aco_core.studies.search_file import open_search
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import open_sweep
from aco_ui.visit.tuning import Problem, Request, Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.workspace import Workspace

PAPER = "paper"


@dataclass
class _Shown:
    ids: dict[Problem, str] = field(default_factory=dict)
    """For each problem that the workspace has had, the sweep that was last on show."""


def all_sweeps(visitor: Visitor) -> list[Tuning]:
    """Those of the workspace in use first, and the newest first."""
    return [one for workspace in visitor.workspaces.values() for one in workspace.sweeps][::-1]


def owner_of(visitor: Visitor, tuning: Tuning) -> Workspace:
    return next(one for one in visitor.workspaces.values() if tuning in one.sweeps)


def show(visitor: Visitor, tuning: Tuning) -> Tuning:
    """Only the sweep on show is computed, or each would slow the others down."""
    visitor.workspace.state(_Shown).ids[visitor.workspace.problem] = tuning.id
    for other in all_sweeps(visitor):
        if other is not tuning:
            other.pause(visitor.work)
    tuning.go_on(visitor.work)
    if tuning.study:
        tuning.study.most_runs = _room(visitor, tuning)
    return tuning


def show_the_papers(visitor: Visitor) -> None:
    visitor.workspace.state(_Shown).ids[visitor.workspace.problem] = PAPER


def on_show(visitor: Visitor, problem: Problem) -> Tuning | None:
    """The one last shown with this table and K, or else the newest about `problem`.

    None stands for the paper's study.
    """
    _find_data(visitor)
    sweeps, workspace = all_sweeps(visitor), visitor.workspace
    if (shown := workspace.state(_Shown).ids.get(workspace.problem)) == PAPER:
        return None
    found = [one for one in sweeps if one.id == shown]
    found += [one for one in workspace.sweeps[::-1] if one.problem == problem]
    if problem != workspace.problem:
        found += [one for one in sweeps if one.problem == problem]
    return show(visitor, found[0]) if found else None


def start(visitor: Visitor, request: Request) -> Tuning:
    tuning, workspace = Tuning.asked_for(request, _room(visitor)), visitor.workspace
    if request.data is not workspace.spec.data and request.data.name:
        workspace = visitor.workspace_for(request.data.name)
    workspace.sweeps.append(tuning)
    return show(visitor, tuning)


def open_file(visitor: Visitor, content: bytes, kind: OwnFile) -> None:
    """It stays with the workspace in use until its own data turns up."""
    read = open_search if kind is OwnFile.SEARCH else open_sweep
    sweep, workspace = read(content, _room(visitor)), visitor.workspace
    name = sweep.subject.name
    if name in CATALOGUE and sweep.subject.fingerprint != workspace.problem.fingerprint:
        with suppress(InputError):  # a set that cannot be downloaded; the page says what is missing
            if sweep.attach(shared_dataset(name)):
                workspace = visitor.workspace_for(name)
    workspace.sweeps.append(tuning := Tuning.opened(sweep))
    visitor.ending = None
    show(visitor, tuning)


def remove(visitor: Visitor, tuning: Tuning) -> None:
    owner_of(visitor, tuning).sweeps.remove(tuning)
    tuning.end(visitor.work)
    if not on_show(visitor, visitor.workspace.problem) and (others := all_sweeps(visitor)):
        show(visitor, others[0])


def _find_data(visitor: Visitor) -> None:
    for tuning in all_sweeps(visitor):
        for workspace in reversed(visitor.workspaces.values()):
            if tuning.study and tuning.study.data is None:
                with suppress(InputError):
                    if tuning.study.attach(workspace.spec.data):
                        owner_of(visitor, tuning).sweeps.remove(tuning)
                        workspace.sweeps.append(tuning)
                        tuning.title = workspace.title
                        workspace.state(_Shown).ids[workspace.problem] = tuning.id


def _room(visitor: Visitor, tuning: Tuning | None = None) -> int:
    """A visitor's sweeps share one limit on runs."""
    others = [one.study for one in all_sweeps(visitor) if one is not tuning and one.study]
    return max(STUDY_RUNS - sum(len(sweep.cells) * sweep.runs for sweep in others), 0)


def watch(visitor: Visitor, tuning: Tuning, params: Params, seed: int | None = None) -> None:
    """Take on a setting. The K and the preparation of the sweep's table stay as they are now."""
    if tuning.study is None or tuning.study.data is None:
        raise InputError("Load its data on the Data page first, prepared as it was then.")
    visitor.switch_to(owner_of(visitor, tuning).key)
    data, k = visitor.spec.data, visitor.spec.params.k
    seed = tuning.study.first_seed if seed is None else seed
    visitor.set_spec(RunSpec(data, replace(params, k=k), seed))
    show(visitor, tuning)


def whose(visitor: Visitor, tuning: Tuning) -> str:
    """Says so if the sweep is not about the table in use."""
    in_use, owner = one_line(visitor.workspace.title), owner_of(visitor, tuning)
    if tuning.study and tuning.study.data is None:
        return (
            f"This {tuning.study.kind} is not about {in_use} as it is now. To add runs or watch a "
            "setting, load its data and prepare it as it was then. Unlike the Data page, the "
            "commands scale nothing unless asked."
        )
    if owner is visitor.workspace:
        return ""
    return f"Watching a setting switches from {in_use} to {one_line(owner.title)}."


def changes_since(visitor: Visitor, tuning: Tuning) -> str:
    """Says so if its table has another K or other points by now."""
    owner = owner_of(visitor, tuning)
    then, now, title = tuning.problem, owner.problem, one_line(owner.title)
    if then == now or (tuning.study and tuning.study.data is None):
        return ""
    kind = "map" if isinstance(tuning.study, Sweep) else "search"
    if then.fingerprint != now.fingerprint:
        return (
            f"This {kind} is of {title} as it was read or prepared earlier. A setting that you "
            f"pick from it runs on the table as it is now, with K = {now.k}."
        )
    return (
        f"This {kind} is for K = {then.k}, but {title} now has K = {now.k}. A setting that you "
        f"pick from it runs with K = {now.k}."
    )
