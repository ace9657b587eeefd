"""All that is quickly known of the groups."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from aco_core.progress import Progress, Steps
from aco_core.results.describing import rows
from aco_core.results.describing.column_cells import Column, encoding_of, is_category
from aco_core.results.describing.naming import suggested_names
from aco_core.results.describing.summary import Summary, is_skewed, summarise
from aco_core.results.describing.traits import Trait, traits_of
from aco_core.results.grouping import Grouping


@dataclass(frozen=True, eq=False)
class Description:
    summaries: dict[str, Summary]
    """Of every column that can describe a group, in the table's order."""
    traits: list[list[Trait]]
    names: tuple[str, ...]
    typical_rows: list[list[str]]

    def by_importance(self) -> list[Summary]:
        """The clustered columns, and the others that differ by more than chance."""
        telling = {trait.summary.name for traits in self.traits for trait in traits}
        found = [s for s in self.summaries.values() if s.is_clustered or s.name in telling]
        return sorted(found, key=lambda summary: -summary.explained)

    def measures(self, most: int, group: int | None = None) -> list[tuple[Summary, int]]:
        """Columns of `contrasts` of the clustered columns that differ most, in one group or any."""
        found = [
            (summary, at)
            for summary in self.summaries.values()
            if summary.is_clustered
            for at in range(summary.contrasts.shape[1])
            if at or not is_category(summary.encoding) or len(summary.encoding.levels) > 2
        ]
        groups = slice(None) if group is None else group
        strengths = [-np.abs(summary.contrasts[groups, at]).max() for summary, at in found]
        places = np.argsort(strengths, kind="stable")[:most]
        return [found[place] for place in (np.sort(places) if group is None else places)]


def describe(grouping: Grouping) -> Steps[Description]:
    data, summaries = grouping.data, {}
    clustered = set(data.columns)
    for done, name in enumerate(data.cases.frame):
        yield Progress(0.8 * done / data.cases.frame.shape[1], "Describing the groups")
        encoding = encoding_of(data, name)
        if encoding is None or not len((column := Column.of(grouping, encoding).filled()).values):
            continue
        may_be_skewed = not encoding.levels and (name not in clustered or bool(data.outliers))
        skewed = bool(encoding.tail) or (may_be_skewed and is_skewed(column.values))
        summaries[name] = summarise(column, grouping.k, name in clustered, skewed)
    traits, typical, name_column = [], [], rows.name_column(data)
    for group, size in enumerate(grouping.sizes):
        yield Progress(0.8 + 0.2 * group / grouping.k, "Describing the groups")
        traits.append(traits_of([*summaries.values()], group, size))
        middle = rows.from_the_middle_out(grouping, group)[: rows.TYPICAL_ROWS]
        typical.append([rows.row_name(data, name_column, row) for row in middle])
    return Description(summaries, traits, suggested_names([*summaries.values()], traits), typical)
