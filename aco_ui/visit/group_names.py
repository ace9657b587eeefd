"""The names that a visitor gave. A name belongs to rows of the file, not to a run or a number."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.arrays import Indices
from aco_core.results.grouping import Grouping
from aco_core.trust.stability import SAME_GROUP


class _Name(NamedTuple):
    text: str
    groups: tuple[Indices, ...]
    """The lines of each group that it was typed on."""


def _lines(run: Grouping) -> Indices:
    """For each row, its line in the file, which stays when other rows are left out."""
    layout = run.data.table.layout
    return layout.body if layout else np.arange(len(run.groups))


class GroupNames(NamedTuple):
    given: tuple[_Name, ...] = ()

    def in_run(self, run: Grouping) -> dict[int, str]:
        names = {group: self.given[at].text for group, at in self._matches(run).items()}
        return {group: text for group, text in names.items() if text}

    def texts(self) -> list[str]:
        return list(dict.fromkeys(name.text for name in self.given if name.text))

    def renamed(self, run: Grouping, group: int, text: str) -> GroupNames:
        """An empty text gives the group its suggested name again."""
        lines, given = _lines(run)[run.groups == group], list(self.given)
        at = self._matches(run).get(group)
        earlier = () if at is None else given.pop(at).groups
        others = [other for other in earlier if not np.array_equal(other, lines)]
        return GroupNames((*given, _Name(text, (*others, lines))))

    def _matches(self, run: Grouping) -> dict[int, int]:
        """For each group that is much the same as a named one, that name's place."""
        if not self.given:
            return {}
        lines = _lines(run)
        group_of = np.full(lines.max() + 1, -1)
        group_of[lines] = run.groups
        pairs, sizes = [], np.bincount(run.groups[run.groups >= 0], minlength=run.k)
        for at, name in enumerate(self.given):
            for named in name.groups:
                now = group_of[named[named < len(group_of)]]
                shared = np.bincount(now[now >= 0], minlength=run.k)
                overlaps = shared / (sizes + len(named) - shared)
                pairs.append((overlaps.max(), at, int(overlaps.argmax())))
        matches: dict[int, int] = {}
        for overlap, at, group in sorted(pairs, reverse=True):
            if overlap >= SAME_GROUP and group not in matches and at not in matches.values():
                matches[group] = at
        return matches
