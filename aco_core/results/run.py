"""A result together with its data: all that the Results page and the exports need."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.edits import Edit, Merge
from aco_core.engine.partition import exact_means
from aco_core.engine.snapshot import Result, renumbered_trail
from aco_core.engine.starts import Centroids, hashable
from aco_core.errors import InputError
from aco_core.files import Source
from aco_core.phrases import counted, listed, quoted
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Finding
from aco_core.progress import Steps, completed
from aco_core.reading.table import Table
from aco_core.results.assigning.assignment import Assignment, ShiftWarning, assign
from aco_core.results.assigning.waves import Waves, waves_of
from aco_core.results.describing.description import Description, describe
from aco_core.results.describing.labels import LONGEST_LABEL, LONGEST_UNIT, checked_texts
from aco_core.results.describing.naming import all_different
from aco_core.results.describing.outcome import OutcomeByGroup, check_outcome, outcome_of
from aco_core.results.describing.profile import profile_frame
from aco_core.results.describing.rows import clarities
from aco_core.results.describing.rules import Rule, find_rules
from aco_core.results.describing.succession import Succession
from aco_core.results.grouping import Grouping, numbering
from aco_core.results.library_scores import adjusted_rand, silhouette
from aco_core.results.refining import checked_names, edited, merge_of, split_of
from aco_core.studies import scores
from aco_core.trust.assessment import Trust, assess
from aco_core.trust.stability import SAME_GROUP


@dataclass(frozen=True, eq=False, repr=False)
class Run(Grouping):
    """A result with its table: what `analyse` and `open_run` return. A notebook shows its cards.

    Attributes
    ----------
    data : Dataset
    result : Result
    k : int
    groups : array
        For every row of the file its group from 0, or -1 for none.
    case_groups, placed : array
        The same for every row of `data.cases`, and the rows of that which have a group.
    sizes, shares : list
        Each group's number of cases, and its part of them or of their weight.
    weights, shares_are_of
        The weights of the placed cases or None, and in words what the shares are of.
    titles, names : list of str
        The groups' names as they are shown; and as they were given, or else "Group 1" and so on.
    given_names, kept_names : dict
        By group: names from the user, and suggestions that were kept from an earlier run.
    column_labels, units : dict
        By column: the short labels and the units that the user gave.
    evidence : str
        Whether the groups stand apart: "separate", "partly" or "none".
    stability : list of float
        For each group, the share of resamples of the rows in which it came back.
    trust, description, rules
        The details of both; each group's traits; and a short tested rule for each.
    outcome, outcome_by_group
        The column that the groups are compared by, and its figures.
    findings : tuple of Finding
        What the preparation noticed and did.
    means : array K×p
        The centroids in the file's own units.
    scores : dict
        W, the silhouette and others. None marks one that is undefined.
    pheromone, colours : array
        The last Γ, and each group's place in the palette.
    given_start, stands_in
        Starting centroids from the user, and whether K-means ran in place of BACOK+.
    edits : tuple
        The merges and splits that were made by hand.
    searched, unedited, before_last_edit
        The `Result` and the run before all of those, and the run before the last or None.
    earlier_results, stages, parts
        The result and the labels before each edit, and the compact pieces of the groups.
    clarities : two arrays
        For each case: how clearly it belongs to its group, from 0 to 1; and the next best group.

    Examples
    --------
    >>> from aco_core import analyse
    >>> run = analyse(b"spend\\n10\\n12\\n90\\n95\\n11", k=2)
    >>> run.sizes, run.titles, run.assign(b"spend\\n93").tolist()
    ([3, 2], ['Low spend', 'High spend'], [1])
    """

    pheromone: Floats
    colours: Indices
    given_names: dict[int, str] = field(default_factory=dict)
    kept_names: dict[int, str] = field(default_factory=dict)
    outcome: str | None = None
    column_labels: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    before_last_edit: Run | None = None
    _known: dict[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def of(
        cls, data: Dataset, result: Result, pheromone: Floats, colours: Indices | None = None
    ) -> Run:
        """From the engine's classes to the groups as they are shown."""
        order = numbering(data, result)
        places = np.arange(len(order)) if colours is None else colours[order]
        return cls(
            data,
            result.renumbered(order),
            renumbered_trail(pheromone, order, result.params),
            places,
        )

    def __repr__(self) -> str:
        sizes = listed([f"{size:,}" for size in self.sizes], 10)
        groups = f"{counted(self.k, 'group')} of {sizes} {self.data.nouns}"
        return f"<Run on {quoted(self.data.title)}: {groups}>"

    def _repr_html_(self) -> str:
        # Those modules put a Run into words, so they import this one.
        return str(import_module("aco_core.results.card_markup").for_a_notebook(self))

    @property
    def stands_in(self) -> bool:
        """Whether K-means ran in place of BACOK+, from centroids that show a gap."""
        return self.data.is_own_start(self.searched.init, self.searched.params.algorithm)

    @property
    def given_start(self) -> Centroids | None:
        """The starting centroids, if the user chose them."""
        init = self.searched.init
        return None if init is None or self.stands_in else hashable(init)

    @property
    def names(self) -> list[str]:
        return [self.given_names.get(group) or f"Group {group + 1}" for group in range(self.k)]

    @property
    def titles(self) -> list[str]:
        """The names as they are shown: given or else suggested, and never two alike."""
        sources = (self.given_names, self.kept_names, dict(enumerate(self.description.names)))
        chosen: dict[int, str] = {}
        for source in sources:  # of two that are alike, the earlier keeps its name
            chosen |= {g: source[g] for g in sorted(source) if source[g] and g not in chosen}
        titles = dict(zip(chosen, all_different(chosen.values()), strict=True))
        return [titles[group] for group in range(self.k)]

    def following(self, earlier: Run) -> Run:
        """With the names and colours that its groups had in an earlier run on the same rows."""
        succession, titles = Succession(earlier, self), earlier.titles
        given, kept = dict(self.given_names), dict(self.kept_names)
        for new, old in succession.persisting.items():
            if earlier.given_names.get(old):
                given[new] = earlier.given_names[old]
            elif earlier.data is self.data:  # a suggestion names the columns that were clustered
                kept[new] = titles[old]
        colours = succession.colours(earlier.colours)
        return replace(self, colours=colours, given_names=given, kept_names=kept)

    def labelled(
        self,
        column_labels: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        group_names: Mapping[int, str] | Sequence[str] | None = None,
    ) -> Run:
        """With these too: short labels and units by column, and names by group from 0.

        An empty label or name brings our suggestion back, and an empty unit means none.
        """
        labels = checked_texts(self.data, column_labels or {}, "label", LONGEST_LABEL)
        labels = {column: text for column, text in (self.column_labels | labels).items() if text}
        units = self.units | checked_texts(self.data, units or {}, "unit", LONGEST_UNIT)
        names = self.given_names | checked_names(self, group_names or {})
        names = {group: name for group, name in names.items() if name}
        return replace(self.with_only_labels(labels, units), given_names=names)

    def with_only_labels(self, labels: dict[str, str], units: dict[str, str]) -> Run:
        """With these in place of its labels and units, unchecked."""
        if (labels, units) == (self.column_labels, self.units):
            return self
        # A suggestion that was kept from an earlier run has the old words.
        return replace(self, column_labels=labels, units=units, kept_names={})

    def merge(self, groups: Iterable[int]) -> Run:
        """A new run in which these groups, counted from 0, are one. Later groups move up."""
        return self.edited(merge_of(self, groups))

    def split(self, group: int) -> Run:
        """A new run in which the smaller part of this group, counted from 0, is a new last one."""
        return self.edited(completed(split_of(self, group)))

    def edited(self, edit: Edit, keeps_titles: bool = True) -> Run:
        """The groups that it leaves alone keep their colours, and their suggested names too."""
        result, successors = edited(self, edit), edit.successors(self.k)
        touched = edit.groups if isinstance(edit, Merge) else (edit.group,)
        shown = dict(enumerate(self.titles)) if keeps_titles else {}
        shown = {group: name for group, name in shown.items() if group not in self.given_names}
        given, kept = (
            {int(successors[g]): name for g, name in names.items() if g not in touched}
            for names in (self.given_names, self.kept_names | shown)
        )
        for group in self.given_names.keys() & {*touched}:  # if it is much the same group
            rows = (self.result.labels == group).sum(), (result.labels == successors[group]).sum()
            if min(rows) >= SAME_GROUP * max(rows):
                given[int(successors[group])] = self.given_names[group]
        colours = self.colours[np.unique(successors, return_index=True)[1]]
        unused = np.setdiff1d(np.arange(result.params.k), colours)
        return replace(
            self,
            result=result,
            edits=(*self.edits, edit),
            earlier_results=(*self.earlier_results, self.result),
            before_last_edit=self,
            colours=np.append(colours, unused)[: result.params.k],
            given_names=given,
            kept_names=kept,
            _known={},
        )

    def undo(self) -> Run:
        """The run before the last merge or split, with the names that were given since."""
        if (before := self.before_last_edit) is None:
            raise InputError("There is no merge or split to undo.")
        edit, given = self.edits[-1], dict(before.given_names)
        touched = edit.groups if isinstance(edit, Merge) else (edit.group,)
        for old, new in enumerate(edit.successors(before.k).tolist()):
            if old not in touched:
                given[old] = self.given_names.get(new, "")
        given = {group: name for group, name in given.items() if name}
        before = before.with_only_labels(self.column_labels, self.units)
        return replace(before, given_names=given, outcome=self.outcome)

    @property
    def unedited(self) -> Run:
        run = self
        while run.edits:
            run = run.undo()
        return run

    def with_outcome(self, column: str | None) -> Run:
        """Compared by a column such as spend. It must hold amounts, or yes and no."""
        if column is not None:
            check_outcome(self, column)
        return replace(self, outcome=column)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.data.findings

    @property
    def evidence(self) -> str:
        """Whether the groups stand apart: "separate", "partly" or "none"."""
        return self.trust.evidence

    @property
    def stability(self) -> list[float]:
        """For each group, the share of resamples of the rows in which it came back."""
        return list(self.trust.stability)

    @property
    def trust(self) -> Trust:
        trust: Trust = completed(self.working_out("trust"))
        return trust

    @property
    def description(self) -> Description:
        said = dict(self.column_labels), dict(self.units), self.outcome
        if (known := self._known.get("reworded")) is None or known[0] != said:
            plain = completed(self.working_out("description"))
            known = self._known["reworded"] = said, plain.reworded(self.sizes, *said)
        description: Description = known[1]
        return description

    @property
    def rules(self) -> list[Rule | None]:
        rules: list[Rule | None] = completed(self.working_out("rules"))
        return rules

    @cached_property
    def outcome_by_group(self) -> OutcomeByGroup | None:
        if self.outcome is None:
            return None
        return outcome_of(self, self.description.summaries[self.outcome])

    def knows(self, part: str) -> bool:
        return part in self._known

    def working_out(self, part: str) -> Steps[Any]:
        """ "trust", "description" or "rules", step by step."""
        if part not in self._known:
            work = {"trust": Run._assessing, "description": describe, "rules": find_rules}
            self._known[part] = yield from work[part](self)
        return self._known[part]

    def _assessing(self) -> Steps[Trust]:
        data, weights = self.data, self.data.weights
        rows = np.arange(len(data.rows)) if weights is None else np.flatnonzero(weights)
        first, *later = (labels[rows] for labels in self.stages)
        return assess(
            data.points[rows],
            first,
            self.searched.params.k,
            data.origin.only(rows),
            afresh=not self.stands_in,
            weights=None if weights is None else weights[rows],
            edits=list(zip(self.edits, later, strict=True)),
        )

    def assign(self, source: Source | Table | pd.DataFrame, **reading: Any) -> Labels:
        """The groups of the rows in `source`, prepared the same way; -1 where too much is missing.

        `reading` are the options of `read_table`. Columns in other units give a `ShiftWarning`.
        """
        found = self.assignment(source, **reading)
        for warning in found.warnings:
            warnings.warn(warning, ShiftWarning, stacklevel=2)
        return found.groups

    def assignment(self, source: Source | Table | pd.DataFrame, **reading: Any) -> Assignment:
        """As `assign`, with the rows that are unlike any group, and with notes and warnings."""
        return assign(self, source, **reading)

    def waves(self, source: Assignment | Source | Table | pd.DataFrame, **reading: Any) -> Waves:
        """The groups' `sizes` and `shares` then and in these new rows, and the `moves` by key."""
        found = source if isinstance(source, Assignment) else self.assignment(source, **reading)
        return waves_of(self, self.titles, found)

    def profile(self) -> pd.DataFrame:
        """Every column by group, under "value", "index" and "mark" (1 or -1 if beyond chance)."""
        return profile_frame(self.description.profile_lines, self.k)

    def finest_stable(self) -> Run | None:
        """The run with the most groups, up to eight, of which none is shaky; if it has more."""
        finer: Run | None = completed(import_module("aco_core.results.slicing").finest_stable(self))
        return finer and finer.labelled(self.column_labels, self.units).with_outcome(self.outcome)

    @cached_property
    def clarities(self) -> tuple[Floats, Indices]:
        return clarities(self)

    @cached_property
    def means(self) -> Floats:
        """The centroids in the file's own units."""
        means = exact_means(self.data.unscaled, self.result.labels, self.k, self.data.weights)
        for at, feature in enumerate(self.data.features):
            if cycle := feature.encoding.cycle:
                means[:, at] = cycle.as_written(means[:, at])
        return means

    @cached_property
    def scores(self) -> dict[str, float | None]:
        """None marks a score that is undefined, or that needs a reference or labels."""
        data, result = self.data, self.result
        reference, truth = data.reference_for(self.k), data.true_centroids
        found = {
            "w": result.w,
            "b": result.b,
            "inertia": result.inertia,
            "explained": result.explained,
            "silhouette": silhouette(data.points, result.labels),
            "reference_w": reference,
            "gap": None if reference is None else scores.gap(result.w, reference),
            "centroid_index": None,
            "adjusted_rand": None,
        }
        if truth is not None and data.labels is not None:
            found["centroid_index"] = scores.centroid_index(result.centroids, truth)
            found["adjusted_rand"] = adjusted_rand(result.labels, data.labels)
        return {name: value if value == value else None for name, value in found.items()}
