"""A short rule that picks out each group, tested on rows that it was not fitted on.

A beam search for the best F1. A path of a decision tree does worse, as each of its splits also
serves the other branch.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Mask, sample_rows
from aco_core.progress import Progress, Steps
from aco_core.results.describing.column_cells import Column
from aco_core.results.describing.conditions import Bound, bounds_around
from aco_core.results.describing.summary import summarise
from aco_core.results.grouping import Grouping

MOST_CONDITIONS, MOST_BOUNDS = 3, 4
KEPT_BACK = 3
"""Every third row of each group, in the table's order, is kept for the test."""
FEWEST_ROWS = 9
WORTH_A_BOUND, WORTH_ROUNDING = 0.015, 0.005
"""What a further bound must gain, and what a rounder number may cost beyond one row, in F1."""
_BEAM, _COLUMNS = 8, 12
_OWN_ROWS, _OTHER_ROWS = 1000, 5000


class Rule(NamedTuple):
    bounds: tuple[Bound, ...]
    right: int
    picked: int
    """The test rows that meet it, of which `right` are in the group."""
    members: int
    """The group's test rows."""


def find_rules(grouping: Grouping) -> Steps[list[Rule | None]]:
    """None for a group that is too small to test one, or that no condition helps to find."""
    k, groups = grouping.k, grouping.case_groups[grouping.placed]
    is_test = pd.Series(groups).groupby(groups).cumcount().to_numpy() % KEPT_BACK == KEPT_BACK - 1
    fitted, tested, strengths = [], {}, []
    for encoding in grouping.data.encodings.values():
        yield Progress(0, "Looking for rules")
        column = Column.of(grouping, encoding)
        part = column.only(np.flatnonzero(~is_test))
        if len((filled := part.filled()).values):
            fitted.append(part)
            tested[encoding.column] = column.values[is_test]
            summary = summarise(filled, k, True, skewed=bool(encoding.tail))
            strengths.append(np.abs(summary.contrasts).max(axis=1) + summary.explained / 2)
    rules: list[Rule | None] = []
    for group, size in enumerate(grouping.sizes):
        yield Progress(group / k, "Looking for rules")
        telling = np.argsort([-strength[group] for strength in strengths], kind="stable")
        columns = [fitted[at] for at in telling[:_COLUMNS]]
        bounds = _Search(columns, group).best() if size >= FEWEST_ROWS and columns else ()
        if not bounds:
            rules.append(None)
            continue
        picked = np.logical_and.reduce([bound.holds(tested[bound.column]) for bound in bounds])
        own = groups[is_test] == group
        rules.append(Rule(bounds, int((picked & own).sum()), int(picked.sum()), int(own.sum())))
    return rules


class _Search:
    def __init__(self, columns: Sequence[Column], group: int) -> None:
        own = columns[0].groups == group
        inside, outside = np.flatnonzero(own), np.flatnonzero(~own)
        own_rows = inside[sample_rows(len(inside), _OWN_ROWS)]
        other_rows = outside[sample_rows(len(outside), _OTHER_ROWS)]
        rows, self._members = np.append(own_rows, other_rows), len(own_rows)
        self._weight = len(outside) / max(len(other_rows), 1) * len(own_rows) / len(inside)
        """Of a sampled row of another group, against one of this."""
        self._values = {column.encoding.column: column.values[rows] for column in columns}
        self._bounds = [
            bound
            for column in columns
            for bound in bounds_around(column.encoding, column.values[own_rows])
        ]
        self._all = np.ones(len(rows), np.bool_)

    def best(self) -> tuple[Bound, ...]:
        if not self._bounds:
            return ()
        holds = np.array([self._picked([bound]) for bound in self._bounds])
        best, to_beat = tuple[Bound, ...](), float(self._f1(self._all))
        beam = [best]
        for _ in range(MOST_BOUNDS):
            found = [pair for rule in beam for pair in self._extensions(rule, holds)]
            found.sort(key=lambda pair: -pair[0])
            # One of each shape, or the beam would fill with the same rule at other numbers.
            shapes: dict[frozenset[tuple[str, str]], tuple[Bound, ...]] = {}
            for _score, rule in found:
                shapes.setdefault(frozenset((b.column, b.sign) for b in rule), rule)
            beam = list(shapes.values())[:_BEAM]
            to_beat += WORTH_A_BOUND
            if beam and self._f1(self._picked(rule := self._rounded(beam[0], holds))) > to_beat:
                best, to_beat = rule, float(self._f1(self._picked(rule)))
        return tuple(self._plainer(bound, best) for bound in best)

    def _plainer(self, bound: Bound, rule: tuple[Bound, ...]) -> Bound:
        """ "Is 0" for "is at most 0", where nothing is lower."""
        is_alone = sum(other.column == bound.column for other in rule) == 1
        is_floor = bound.sign == "≤" and bound.value == np.nanmin(self._values[bound.column]) == 0
        return bound._replace(sign="=") if is_alone and is_floor else bound

    def _picked(self, rule: Sequence[Bound]) -> Mask:
        picked: Mask = np.logical_and.reduce(
            [self._all, *(bound.holds(self._values[bound.column]) for bound in rule)]
        )
        return picked

    def _f1(self, picked: Mask) -> Floats:
        right = picked[..., : self._members].sum(axis=-1)
        wrong = picked[..., self._members :].sum(axis=-1) * self._weight
        f1: Floats = 2 * right / (self._members + right + wrong)
        return f1

    def _extensions(
        self, rule: tuple[Bound, ...], holds: Mask
    ) -> list[tuple[float, tuple[Bound, ...]]]:
        used = {(bound.column, bound.sign) for bound in rule}
        columns = {column for column, _ in used}
        return [
            (score, (*rule, bound))
            for bound, score in zip(self._bounds, self._f1(holds & self._picked(rule)), strict=True)
            if len(columns | {bound.column}) <= MOST_CONDITIONS
            and not used & {(bound.column, sign) for sign in _EXCLUDES[bound.sign]}
        ]

    def _rounded(self, rule: tuple[Bound, ...], holds: Mask) -> tuple[Bound, ...]:
        """Each bound is set again beside the later ones, and then moved to a round number."""
        bounds = list(rule)
        for at, bound in enumerate(rule):
            others = self._picked(bounds[:at] + bounds[at + 1 :])
            alike = [place for place, other in enumerate(self._bounds) if other[:2] == bound[:2]]
            scores = self._f1(holds[alike] & others)
            bounds[at] = bound = self._bounds[alike[int(scores.argmax())]]
            for pair in bound.rounder():
                found = [float(self._f1(self._picked([one]) & others)) for one in pair]
                if max(found) >= scores.max() - WORTH_ROUNDING - 0.5 / self._members:
                    bounds[at] = pair[int(np.argmax(found))]
                    break
        return tuple(bounds)


_EXCLUDES = {"≥": "≥", "≤": "≤", "=": "=≠", "≠": "=≠"}
"""For each sign, those beside which it may not stand on the same column."""
