"""All that a visitor has made of one table."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from aco_core import limits
from aco_core.arrays import Indices
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.checks import distinct_rows
from aco_core.engine.edits import Edit
from aco_core.errors import InputError
from aco_core.phrases import counted, listed, names, quoted
from aco_core.preparation.dataset import Dataset
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec, spec_of_run
from aco_core.studies.compare import Comparison
from aco_ui.visit.group_names import GroupNames
from aco_ui.visit.page_states import PageStates
from aco_ui.visit.tuning import Problem, Tuning
from aco_ui.visit.unused_choices import UnusedChoices
from aco_ui.visit.upload import Upload, digest_of
from aco_ui.visit.work import Task


def possible_k(data: Dataset, wanted: int) -> int:
    return distinct_rows(
        data.points, min(wanted, limits.DASHBOARD.pheromone_cells // len(data.points))
    )


def suggested_k(data: Dataset) -> int | None:
    return data.k if data.k and data.k <= limits.CLUSTERS else None


@dataclass(eq=False)
class Workspace:
    """It keeps what the visitor said, even while that cannot apply, so going back restores it."""

    key: str
    """A built-in set's name, or else a digest of the content."""
    spec: RunSpec
    """The run: the table as it is read and prepared now, K and the settings."""
    upload: Upload | None = None
    saved: Run | None = None
    """What the file held, if it was a saved run."""
    unused: UnusedChoices = field(default_factory=UnusedChoices)
    chosen_k: int | None = None
    names: GroupNames = field(default_factory=GroupNames)
    chosen_outcome: tuple[str | None] | None = None
    """Wrapped, since no outcome is a choice too."""
    column_labels: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    edits: dict[object, tuple[Edit, ...]] = field(default_factory=dict)
    """Merges and splits, by the groups that they were made on."""
    sweeps: list[Tuning] = field(default_factory=list)
    comparing: Task[Comparison] = field(default_factory=Task)
    compared: RunSpec | None = None
    """What was in use when that comparison began."""
    state: PageStates = field(default_factory=PageStates)
    last_shown: tuple[RunSpec, Run] | None = None
    _looks: dict[object, tuple[dict[int, str], Indices]] = field(default_factory=dict)
    """The suggested names and the colours with which each run was first shown."""

    @classmethod
    def of_saved(cls, key: str, run: Run) -> Workspace:
        workspace = cls(key, spec_of_run(run), saved=run, chosen_outcome=(run.outcome,))
        workspace.chosen_k, workspace.edits = run.searched.params.k, {_groups_of(run): run.edits}
        workspace.column_labels, workspace.units = dict(run.column_labels), dict(run.units)
        for group, text in run.given_names.items():
            workspace.names = workspace.names.renamed(run, group, text)
        return workspace

    def copy(self) -> Workspace:
        """Without sweeps or a comparison, and without what single pages keep."""
        kept = "column_labels", "units", "edits", "_looks"
        copies: dict[str, Any] = {name: dict(getattr(self, name)) for name in kept}
        return replace(self, sweeps=[], comparing=Task(), state=PageStates(), **copies)

    @property
    def title(self) -> str:
        return self.spec.data.title

    @property
    def outcome(self) -> str | None:
        return self.chosen_outcome[0] if self.chosen_outcome else self.spec.data.outcome

    @property
    def is_own(self) -> bool:
        return self.key not in CATALOGUE

    @property
    def problem(self) -> Problem:
        return Problem(self.spec.data.fingerprint, self.spec.params.k)

    @property
    def stored_run(self) -> Run | None:
        """The saved run, while it is the one that is asked for."""
        return self.saved if self.saved and spec_of_run(self.saved) == self.spec else None

    def is_as_saved(self) -> bool:
        if (run := self.stored_run) is None:
            return False
        said = self.names.in_run(run), self.outcome, self.edits.get(_groups_of(run), ())
        return said == (run.given_names, run.outcome, run.edits) and self._labelled(run) is run

    def spec_on(self, data: Dataset) -> RunSpec:
        """The run, once the table has been read or prepared another way."""
        spec = self.spec
        if data.title != self.title:
            data = replace(data, title=self.title)
        k = possible_k(data, self.chosen_k or suggested_k(data) or spec.params.k)
        if Problem(data.fingerprint, k) == self.problem:
            return spec._replace(data=data)
        return spec.on(data, k=k)

    def last_run(self, spec: RunSpec) -> Run | None:
        return self.last_shown[1] if self.last_shown and self.last_shown[0] == spec else None

    def show(self, run: Run) -> Run:
        """The finished run of `spec`, as this visitor sees it. A built-in set's is shared."""
        last = self.last_run(self.spec)
        if last and last.searched is run.searched:
            return last
        shown = self.preview(run)
        found = shown.unedited
        self._looks[_content_of(run)] = found.kept_names, found.colours
        self.last_shown = self.spec, shown
        return shown

    def preview(self, run: Run) -> Run:
        """As it would be shown, were it the next."""
        run, edits = self._labelled(run), self.edits.get(_groups_of(run), ())
        if not (edits and run.edits == edits):  # as a saved run's may be
            run = self._with_its_look(run.unedited)
            for edit in edits:
                run = run.edited(edit)
        return self._as_said(run)

    def _with_its_look(self, run: Run) -> Run:
        earlier = self.last_shown[1] if self.last_shown else None
        if look := self._looks.get(_content_of(run)):
            return replace(run, kept_names=look[0], colours=look[1])
        if earlier and earlier.knows("description") and _have_the_same_cases(earlier, run):
            is_from_watch = earlier.data is run.data and earlier.searched.params.k == run.k
            following = run.following(earlier)
            return replace(following, colours=run.colours) if is_from_watch else following
        return run

    def _labelled(self, run: Run) -> Run:
        columns = {*run.data.cases.frame, *run.data.table.frame}
        labels = {c: text for c, text in self.column_labels.items() if text and c in columns}
        return run.with_only_labels(labels, {c: u for c, u in self.units.items() if c in columns})

    def _as_said(self, run: Run) -> Run:
        run = replace(self._labelled(run), given_names=self.names.in_run(run), outcome=None)
        with suppress(InputError):  # `unused_in` says so
            run = run.with_outcome(self.outcome)
        return run

    def show_what_was_said(self) -> None:
        """After a change of a name, a label, a unit or the outcome."""
        if self.last_shown is None:
            return
        spec, run = self.last_shown
        if self._labelled(run) is not run:  # the suggested names have the old words
            self._looks = {key: ({}, colours) for key, (_, colours) in self._looks.items()}
        self.last_shown = spec, self._as_said(run)

    def rename(self, run: Run, group: int, text: str) -> Run:
        self.names = self.names.renamed(run, group, text)
        self.last_shown = self.spec, self._as_said(run)
        return self.last_shown[1]

    def refine(self, run: Run) -> None:
        """To the run in use with one merge or split more, or fewer."""
        self.edits[_groups_of(run)] = run.edits
        self.last_shown = self.spec, self._as_said(run)

    def choose_outcome(self, column: str | None) -> None:
        self.chosen_outcome = (column,)
        self.show_what_was_said()

    def unused_in(self, run: Run | None = None) -> list[str]:
        """A sentence for each thing that was said and does not apply now."""
        said = []
        if columns := self.unused.names():
            said.append(
                f"What you chose for {names(columns)} does not apply as the file is read now. "
                "It comes back with the column."
            )
        if self.chosen_k not in (None, k := self.spec.params.k):
            said.append(f"You chose {self.chosen_k} groups, but these rows allow only {k}.")
        if run and (texts := [t for t in self.names.texts() if t not in run.given_names.values()]):
            said.append(
                f"No group here is one that you named {names(texts, 20)}. "
                "A name comes back with its group."
            )
        if run and any(
            edits for made_on, edits in self.edits.items() if made_on != _groups_of(run)
        ):
            said.append(
                "What you merged or split was made with another K, other columns or other "
                "settings. It comes back with those."
            )
        if run and self.outcome != run.outcome:
            said.append(
                f"{quoted(self.outcome)} cannot be the outcome as the table is now. "
                "It comes back when it can."
            )
        return said

    def contents(self) -> str:
        """What would be lost with it."""
        data = self.spec.data
        has_choices = (
            (data.choices and data.choices.given()) or self.chosen_k or self.chosen_outcome
        )
        has_choices = has_choices or (self.upload and self.upload.options)
        counts = {"name": len(self.names.texts()), "tuning": len(self.sweeps)}
        labelled = {*self.units, *(column for column, text in self.column_labels.items() if text)}
        counts |= {"label": len(labelled), "refinement": sum(map(len, self.edits.values()))}
        counts["comparison"] = int(self.comparing.study is not None)
        made = ["your choices"] * bool(has_choices)
        made += [counted(count, noun) for noun, count in counts.items() if count]
        return listed([counted(len(data.table.frame), "row"), *made])


def _have_the_same_cases(one: Run, other: Run) -> bool:
    return one.data.noun == other.data.noun and len(one.case_groups) == len(other.case_groups)


def _groups_of(run: Run) -> object:
    return run.data.fingerprint, digest_of(run.searched.labels.tobytes())


def _content_of(run: Run) -> object:
    """Equal for runs that give the same groups and describe them by the same columns."""
    data = run.data
    roles = tuple((column, about.role) for column, about in data.roles.items())
    return _groups_of(run), data.preparation, roles, spec_of_run(run)[1:]
