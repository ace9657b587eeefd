"""Every column by group: its figures, their index against all rows, and a mark beyond chance."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Indices
from aco_core.results.describing.chances import chance
from aco_core.results.describing.measure import Measure, measures_of
from aco_core.results.describing.summary import ALL, Summary

FALSE_MARKS = 0.02
"""How often a table whose other columns are all noise may get even one mark."""
MARKS = {1: "▲", -1: "▼", 0: ""}
LEGEND = (
    "The index is 100 for all {nouns}, so 150 is half as much again. "
    "▲ and ▼ mark a group that is above or below the others by more than chance would give. "
    "Columns that formed the groups get no mark, as they are bound to differ."
)


class ProfileLine(NamedTuple):
    measure: Measure
    marks: Indices
    """For each group, a key of `MARKS`."""

    @property
    def statistic(self) -> str:
        levels = self.measure.levels
        return f"share of {' or '.join(levels)}" if levels else self.measure.summary.average


def profile_lines(summaries: Mapping[str, Summary], series: list[str]) -> list[ProfileLine]:
    """The clustered columns first. Within each kind, those that differ most come first.

    The columns of a series stay in their order.
    """
    best = max((summaries[name].explained for name in series), default=0)
    ranks = {name: (-one.explained, 0) for name, one in summaries.items()}
    ranks |= {name: (-best, at) for at, name in enumerate(series)}
    ranked = sorted(summaries.values(), key=lambda one: (not one.is_clustered, ranks[one.name]))
    measures = [measure for summary in ranked for measure in measures_of(summary)]
    # Bonferroni's bound: a test for each line, group and direction.
    tests = sum(2 * (len(m.summary.counts) - 1) for m in measures if not m.summary.is_clustered)
    return [ProfileLine(one, marks_of(one, FALSE_MARKS / max(tests, 1))) for one in measures]


def marks_of(measure: Measure, most_chance: float) -> Indices:
    summary, values = measure.summary, measure.values
    sides = np.sign(np.nan_to_num(values[:ALL] - values[ALL])).astype(np.intp)
    if summary.is_clustered or summary.encoding.cycle:
        return 0 * sides
    if not measure.places and summary.medians is None:
        return sides * (summary.chances <= most_chance)
    # A median is tested by the rows in the upper half.
    above, rows = summary.counts[:, measure.places or (1,)].sum(axis=1), summary.counts.sum(axis=1)
    for group, side in enumerate(sides):
        part = above if side > 0 else rows - above
        sides[group] *= chance(part[group], rows[group], part[ALL], rows[ALL]) <= most_chance
    return sides


def telling_lines(
    lines: list[ProfileLine], most: int, first: Collection[Measure] = ()
) -> list[ProfileLine]:
    """A line for each of the columns that matter most, in the order given.

    Those of `first` are preferred. Several columns may say "No internet service"; one is kept.
    """

    def weight(line: ProfileLine) -> tuple[bool, float, float]:
        measure = line.measure
        extent = round(np.ptp(np.nan_to_num(measure.values)), 9)
        return measure in first, measure.summary.explained, extent

    chosen, said = set[Measure](), set[str]()
    for line in sorted(lines, key=weight, reverse=True):
        summary, words = line.measure.summary, line.measure.words.casefold()
        is_new = not said & {summary.name, words}
        if is_new and len(chosen) < most and (summary.is_clustered or line.marks.any()):
            chosen.add(line.measure)
            said |= {summary.name, words}
    return [line for line in lines if line.measure in chosen]


def profile_frame(lines: list[ProfileLine], k: int) -> pd.DataFrame:
    index = [(line.measure.summary.name, line.statistic) for line in lines]
    parts = {
        "value": pd.DataFrame([line.measure.values for line in lines], columns=[*range(k), "all"]),
        "index": pd.DataFrame([line.measure.indices for line in lines]),
        "mark": pd.DataFrame([line.marks for line in lines]),
    }
    frame = pd.concat(parts, axis=1)
    return frame.set_axis(pd.MultiIndex.from_tuples(index, names=["column", "statistic"]))
