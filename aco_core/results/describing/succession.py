"""Which groups of one run live on in another run on the same rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from aco_core.arrays import Indices
from aco_core.phrases import counted, listed, quoted
from aco_core.results.grouping import Grouping
from aco_core.trust.stability import SAME_GROUP

WORTH_NAMING = 0.1
"""A flow is put into words if it is this share of its group."""
MOST_SENTENCES = 3
_LONGEST = 60


class Succession:
    def __init__(self, before: Grouping, after: Grouping) -> None:
        earlier, later, self._noun = before.case_groups, after.case_groups, after.data.noun
        both = (earlier >= 0) & (later >= 0)
        pairs = earlier[both].astype(np.intp) * after.k + later[both]
        self.flows = np.bincount(pairs, minlength=before.k * after.k).reshape(before.k, after.k)
        """How many rows go from each earlier group to each later one."""
        either = np.add.outer(before.sizes, after.sizes) - self.flows
        olds, news = np.nonzero(self.flows >= SAME_GROUP * either)
        self.persisting: dict[int, int] = dict(zip(news.tolist(), olds.tolist(), strict=True))
        """For each later group that is much the same as an earlier one, that one."""

    def colours(self, earlier: Indices) -> Indices:
        """Of a group that splits, the larger part keeps the colour. New groups get unused ones."""
        heirs, origins = self.flows.argmax(axis=1), self.flows.argmax(axis=0)
        kept = {new: int(earlier[old]) for new, old in enumerate(origins) if heirs[old] == new}
        unused = (place for place in count() if place not in kept.values())
        return np.array([kept[new] if new in kept else next(unused) for new in range(len(origins))])

    def sentences(self, old_names: Sequence[str], new_names: Sequence[str]) -> list[str]:
        k, kept = len(old_names), len(self.persisting)
        stay = "stays much as it is" if kept == 1 else "stay much as they are"
        leads = {0: "No group stays as it is.", k: "Every group stays much as it is."}
        lead = leads.get(kept, f"{kept} of the {k} groups {stay}.")
        return [lead, *list(self._changes(old_names, new_names))[:MOST_SENTENCES]]

    def _changes(self, old_names: Sequence[str], new_names: Sequence[str]) -> Iterator[str]:
        told = set(self.persisting)
        for old, flows in enumerate(self.flows):
            if old not in self.persisting.values():
                parts = _large(flows)
                told.update(parts)
                rows = [
                    f"{counted(flows[n], self._noun)} to {quoted(new_names[n], _LONGEST)}"
                    for n in parts
                ]
                yield f"{quoted(old_names[old], _LONGEST)} gives {listed(rows)}."
        for new, flows in enumerate(self.flows.T):
            if new not in told:
                rows = [
                    f"{counted(flows[o], self._noun)} from {quoted(old_names[o], _LONGEST)}"
                    for o in _large(flows)
                ]
                yield f"{quoted(new_names[new], _LONGEST)} is new, with {listed(rows)}."


def _large(flows: Indices) -> list[int]:
    order = np.argsort(-flows, kind="stable").tolist()
    return [at for at in order if flows[at] >= WORTH_NAMING * flows.sum() > 0] or order[:1]
