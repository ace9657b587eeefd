"""All that is quickly known of the groups."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aco_core.progress import Progress, Steps
from aco_core.results.describing import rows
from aco_core.results.describing.column_cells import Column, encoding_of
from aco_core.results.describing.labels import suggested_labels
from aco_core.results.describing.naming import PARTS, suggested_names
from aco_core.results.describing.profile import ProfileLine, profile_lines, telling_lines
from aco_core.results.describing.series import Series, find_series
from aco_core.results.describing.summary import Summary, is_skewed, medians_of, summarise
from aco_core.results.describing.traits import Trait, traits_of
from aco_core.results.grouping import Grouping


@dataclass(frozen=True, eq=False)
class Description:
    summaries: dict[str, Summary]
    """Of every column that can describe a group, in the table's order."""
    traits: list[list[Trait]]
    names: tuple[str, ...]
    typical_rows: list[list[str]]
    """Empty if the table does not say who a row is."""
    series: Series | None = None

    def reworded(
        self,
        sizes: list[int],
        labels: Mapping[str, str],
        units: Mapping[str, str],
        outcome: str | None,
    ) -> Description:
        """With the user's labels. An outcome is shown as means, which its total is made of."""
        steps = self.series.columns if self.series else []
        if shared := [units[name] for name in steps if name in units]:  # a series has one unit
            units = {**dict.fromkeys(steps, shared[0]), **units}
        changed = {
            name: replace(
                summary,
                label=summary.label.given(labels.get(name), units.get(name)),
                medians=None if name == outcome else summary.medians,
            )
            for name, summary in self.summaries.items()
            if name in labels or name in units or (name == outcome and summary.medians is not None)
        }
        if not changed or len(sizes) == 1:
            return replace(self, summaries=self.summaries | changed)
        summaries = self.summaries | changed
        traits = [traits_of([*summaries.values()], *pair) for pair in enumerate(sizes)]
        names = suggested_names(summaries, traits, self.series)
        return replace(self, summaries=summaries, traits=traits, names=names)

    @cached_property
    def profile_lines(self) -> list[ProfileLine]:
        return profile_lines(self.summaries, self.series.columns if self.series else [])

    def telling_lines(self, most: int) -> list[ProfileLine]:
        """Above all those of the traits that the groups' names come from."""
        naming = {trait.measure for traits in self.traits for trait in traits[:PARTS]}
        return telling_lines(self.profile_lines, most, naming)

    def by_importance(self) -> list[Summary]:
        """The clustered columns, and the others that differ by more than chance."""
        telling = {trait.summary.name for traits in self.traits for trait in traits}
        found = [s for s in self.summaries.values() if s.is_clustered or s.name in telling]
        return sorted(found, key=lambda summary: -summary.explained)


def describe(grouping: Grouping) -> Steps[Description]:
    data, summaries, whole = grouping.data, {}, set()
    clustered = set(data.columns)
    for done, name in enumerate(data.cases.frame):
        yield Progress(0.8 * done / data.cases.frame.shape[1], "Describing the groups")
        encoding = encoding_of(data, name)
        if encoding is None or not len((column := Column.of(grouping, encoding).filled()).values):
            continue
        may_be_skewed = not encoding.levels and (name not in clustered or bool(data.outliers))
        skewed = bool(encoding.tail) or (may_be_skewed and is_skewed(column.values))
        summaries[name] = summarise(column, grouping.k, name in clustered, skewed)
        whole |= set() if encoding.levels or (column.values % 1).any() else {name}
    series = find_series(name for name, one in summaries.items() if not one.encoding.levels)
    in_series = {*series.columns} if series else set()
    is_mixed = len({summaries[name].average for name in in_series}) > 1  # a curve has one kind
    for name, label in suggested_labels(data, [*summaries], whole, series).items():
        medians = summaries[name].medians
        if is_mixed and name in in_series:
            medians = medians_of(Column.of(grouping, summaries[name].encoding).filled(), grouping.k)
        summaries[name] = replace(summaries[name], label=label, medians=medians)
    traits, typical, name_column = [], [], rows.name_column(data)
    for group, size in enumerate(grouping.sizes):
        yield Progress(0.8 + 0.2 * group / grouping.k, "Describing the groups")
        traits.append(traits_of([*summaries.values()], group, size))
        middle = rows.from_the_middle_out(grouping, group) if name_column else np.empty(0, np.intp)
        typical.append(
            [rows.row_name(data, name_column, row) for row in middle[: rows.TYPICAL_ROWS]]
        )
    names = suggested_names(summaries, traits, series) if traits[1:] else (f"All {data.nouns}",)
    return Description(summaries, traits, names, typical, series)
