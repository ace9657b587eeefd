"""What a user asks to name, merge or split, checked, and the partition that it gives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral

import numpy as np

from aco_core import limits
from aco_core.arrays import frozen
from aco_core.engine.checks import distinct_rows
from aco_core.engine.colony import Colony
from aco_core.engine.edits import Edit, Merge, Split, among
from aco_core.engine.params import Params
from aco_core.engine.partition import exact_means, within
from aco_core.engine.snapshot import Result
from aco_core.engine.starts import hashable
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.progress import Progress, Steps
from aco_core.results.describing.naming import LONGEST_NAME
from aco_core.results.grouping import Grouping

MOST_EDITS = 100


def checked_group(grouping: Grouping, group: object) -> int:
    if (
        isinstance(group, bool)
        or not isinstance(group, Integral)
        or not 0 <= int(group) < grouping.k
    ):
        raise InputError(f"There is no group {group!r}. They count from 0 to {grouping.k - 1}.")
    return int(group)


def checked_names(grouping: Grouping, names: Mapping[int, str] | Sequence[str]) -> dict[int, str]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError("Give the groups' names as a list, or by group: {0: 'name'}.")
    given = dict(names) if isinstance(names, Mapping) else dict(enumerate(names))
    for name in given.values():
        if not isinstance(name, str) or len(name.strip()) > LONGEST_NAME:
            raise InputError(
                f"{quoted(name)} cannot name a group: that takes text of at most {LONGEST_NAME} "
                "characters."
            )
    return {checked_group(grouping, group): " ".join(name.split()) for group, name in given.items()}


def merge_of(grouping: Grouping, groups: Iterable[int]) -> Merge:
    wanted = groups if isinstance(groups, Iterable) else [groups]
    numbers = sorted({checked_group(grouping, group) for group in wanted})
    if len(numbers) < 2:
        raise InputError("Merging takes at least two different groups.")
    return Merge(tuple(numbers))


def split_of(grouping: Grouping, group: int) -> Steps[Split]:
    """BACOK+ looks for two groups among its rows. The larger keeps the number."""
    data, own = grouping.data, grouping.result.labels == checked_group(grouping, group)
    own = own if data.weights is None else own & (data.weights > 0)
    points, weights = data.points[own], None if data.weights is None else data.weights[own]
    if len(points) < 2 or distinct_rows(points, 2) < 2:
        raise InputError(
            f"That group cannot be split: its {data.nouns} do not differ in the clustered columns."
        )
    colony = Colony(points, Params(k=2, algorithm="bacok+"), 0, 1, sample_weight=weights)
    while not colony.done:
        yield Progress(1 - 0.8**colony.iteration, "Splitting the group")
        colony.advance()
    found = colony.result()
    order = np.argsort(-np.bincount(found.labels, weights), kind="stable")
    return Split(int(group), hashable(found.centroids[order]))


def edited(grouping: Grouping, edit: Edit) -> Result:
    data, result, k = grouping.data, grouping.result, edit.k_after(grouping.k)
    if k > limits.CLUSTERS:
        raise InputError(f"There cannot be more than {limits.CLUSTERS} groups.")
    if len(grouping.edits) >= MOST_EDITS:
        raise InputError(f"A run takes at most {MOST_EDITS} merges and splits.")
    labels = edit.apply(result.labels, grouping.k, among(data.points))
    if not np.bincount(labels, minlength=k).all():
        raise InputError("That split leaves a group empty.")
    centroids = exact_means(data.points, labels, k, data.weights)
    return replace(
        result,
        labels=frozen(labels),
        centroids=frozen(centroids),
        w=within(data.points, centroids, labels, data.weights),
        params=replace(result.params, k=k),
        init=None,
        lines=(),
    )
