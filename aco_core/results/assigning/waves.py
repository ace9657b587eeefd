"""Then and now: each group's share in the first table and in a new one, and who moved where."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels
from aco_core.errors import InputError
from aco_core.phrases import capital, counted, names, plural, quoted, share
from aco_core.preparation.column_names import Name
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.weights import row_weights
from aco_core.reading.further_rows import column_like
from aco_core.results.assigning.assignment import Assignment
from aco_core.results.describing.chances import chance
from aco_core.results.describing.naming import LONGEST_NAME
from aco_core.results.grouping import Grouping
from aco_core.tables.levels import level_key, levels_of
from aco_core.tables.roles import Role

CHANCE = 0.05
LEAST_CHANGE, FEW_REPEATS = 0.01, 0.05
BEYOND_CHANCE = 0.1
"""Cohen's κ of the groups then and now. With less, numbers that count the rows name nobody."""


@dataclass(frozen=True, eq=False)
class Moves:
    """Those who have a group in both tables, or who are in only one."""

    key: str
    keys: list[str]
    then: Indices
    """For each of `keys` its group, or K if it is new."""
    now: Indices
    """Likewise, with K if it is gone."""
    k: int

    @cached_property
    def flows(self) -> Indices:
        """How many go from each group to each. The last row is new, and the last column gone."""
        side = self.k + 1
        return np.bincount(self.then * side + self.now, minlength=side**2).reshape(side, side)

    @property
    def stayed(self) -> int:
        return int(np.trace(self.flows))

    @property
    def moved(self) -> int:
        return int(self.flows[:-1, :-1].sum()) - self.stayed

    @property
    def new(self) -> int:
        return int(self.flows[-1].sum())

    @property
    def gone(self) -> int:
        return int(self.flows[:, -1].sum())


@dataclass(frozen=True, eq=False)
class Waves:
    """The first table and a new one, side by side."""

    titles: list[str]
    noun: str
    sources: tuple[str, str]
    sizes: Indices
    """Two rows, for then and now, with a column for each group."""
    shares: Floats
    """Likewise. They are weighted if both tables have the weights."""
    moves: Moves | None
    notes: list[str]
    warnings: list[str]

    def _called(self, group: int) -> str:
        return quoted(self.titles[group], LONGEST_NAME + 4)

    @property
    def headline(self) -> str:
        (then, now), nouns = self.shares, plural(self.noun)
        is_visible = np.abs(now - then) >= LEAST_CHANGE
        # Cohen's h, by which five points mean more to a small group than to a large one.
        group = int((np.abs(np.arcsin(now**0.5) - np.arcsin(then**0.5)) * is_visible).argmax())
        if not is_visible.any():
            return f"The groups have much the same shares of the {nouns} as before"
        way = "rose" if now[group] > then[group] else "fell"
        return (
            f"The share of {self._called(group)} {way} from {share(then[group])} "
            f"to {share(now[group])} of the {nouns}"
        ) + ", which chance alone could give" * (self._chance(group) >= CHANCE)

    def _chance(self, group: int) -> float:
        """Of so large a change in any group. Those who are in both tables count as pairs."""
        k, totals = len(self.titles), self.sizes.sum(axis=1)
        tests = k if k > 2 else 1
        if self.moves is None and np.allclose(self.shares, self.sizes / totals[:, None]):
            own, more = self.sizes[:, group], int(self.shares[:, group].argmax())
            return 2 * tests * chance(own[more], totals[more], own.sum(), totals.sum())
        flows: Indices = np.zeros((k + 1, k + 1), np.intp)
        flows[:k, k], flows[k, :k] = self.sizes
        flows = self.moves.flows if self.moves else flows
        pooled = self.sizes[:, group].sum() / totals.sum()
        lead = np.append((np.arange(k) == group) - pooled, 0)
        error = np.sqrt((flows * (lead / totals[1] - lead[:, None] / totals[0]) ** 2).sum())
        change = abs(self.shares[1, group] - self.shares[0, group])
        return tests * math.erfc(change / (error or 1e-12) / 2**0.5)

    @property
    def headline_of_moves(self) -> str:
        if (moves := self.moves) is None:
            return ""
        both = counted(moves.stayed + moves.moved, self.noun)
        return (
            f"Of the {both} in both tables, {moves.stayed:,} stayed in their group and "
            f"{moves.moved:,} moved; {moves.new:,} are new and {moves.gone:,} are gone"
        )

    @property
    def sentences_of_moves(self) -> list[str]:
        if (moves := self.moves) is None:
            return []
        flows, sentences = moves.flows, []
        between = flows[:-1, :-1] * (1 - np.eye(moves.k, dtype=np.intp))
        if between.any():
            old, new = divmod(int(between.argmax()), moves.k)
            sentences.append(
                f"The largest move: {counted(between[old, new], self.noun)} from "
                f"{self._called(old)} to {self._called(new)}."
            )
        lost = flows[:-1, -1] / flows[:-1].sum(axis=1).clip(1)
        if (most := int(lost.argmax())) != (least := int(lost.argmin())):
            sentences.append(
                f"The part that is gone runs from {share(lost[least])} of {self._called(least)} "
                f"to {share(lost[most])} of {self._called(most)}."
            )
        matched = f"They are matched by {quoted(moves.key)}; “gone” means not in the new table."
        return [*sentences, matched]


def waves_of(grouping: Grouping, titles: list[str], found: Assignment) -> Waves:
    data, k, groups = grouping.data, grouping.k, found.case_groups
    if not any(found.sizes):
        raise InputError(f"No new {data.noun} has a group, so there is nothing to compare.")
    sizes, notes = np.array([grouping.sizes, found.sizes]), list[str]()
    amounts = sizes.astype(np.float64)
    if data.choices and (weight := data.choices.weight) is not None:
        if (weights := _weights(found, weight)) is not None:
            now = np.bincount(groups[groups >= 0], weights[groups >= 0], k)
            amounts = np.array([grouping.shares, now])
            notes.append(f"Shares are weighted by {quoted(weight)}.")
        else:
            notes.append(f"No share here is weighted: the new table has no {quoted(weight)}.")
    moves = _moves(grouping, found, notes)
    shares = amounts / amounts.sum(axis=1, keepdims=True)
    sources = data.title, found.table.name
    return Waves(titles, data.noun, sources, sizes, shares, moves, notes, found.warnings)


def _weights(found: Assignment, column: str) -> Floats | None:
    try:
        weights = row_weights(found.cases, column_like(found.cases, column))
    except InputError:
        return None
    return weights if weights is not None and weights[found.case_groups >= 0].any() else None


def _possible_keys(data: Dataset) -> list[str]:
    """Those that are named like a key come first."""
    if data.entities:
        return [data.entities.aggregation.key]
    keys = [column for column, about in data.roles.items() if about.role is Role.IDENTIFIER]
    keys = keys if data.roles else list(data.table.roles.identifiers)
    named = [column for column in keys if not Name(column).was_blank]
    return sorted(named, key=lambda column: not (Name(column).entity or Name(column).is_key))


def _moves(grouping: Grouping, found: Assignment, notes: list[str]) -> Moves | None:
    """By the first key that both tables have, once in each. Otherwise `notes` gets the reason."""
    data, k, why = grouping.data, grouping.k, list[str]()
    for key in _possible_keys(data):
        if (own := column_like(found.cases, key)) is None:
            why.append(f"the new table has no {quoted(key)}")
            continue
        cells = data.cases.frame[key], found.cases.frame[own]
        then, now = map(_by_key, cells, (grouping.case_groups, found.case_groups))
        repeated = pd.concat([one[one.index.duplicated()] for one in (then, now)])["text"]
        is_a_key = len(repeated) <= FEW_REPEATS * min(len(then), len(now))
        then, now = (one[~one.index.isin(repeated.index)] for one in (then, now))
        both = then.index.intersection(now.index)
        if not is_a_key:
            why.append(f"values of {quoted(key)} repeat")
        elif both.empty:
            why.append(f"no value of {quoted(key)} is in both tables")
        else:
            # New ones come last. An outer join would sort, which is slow.
            index = then.index.append(now.index.difference(then.index, sort=False))
            old, new = (one["group"].reindex(index, fill_value=k).to_numpy() for one in (then, now))
            texts = then["text"].reindex(index).fillna(now["text"])
            kept = (old >= 0) & (new >= 0)
            moves = Moves(key, texts[kept].tolist(), old[kept].astype(np.intp), new[kept], k)
            if all(map(_counts_rows, cells)) and _agreement(moves) < BEYOND_CHANCE:
                why.append(f"{quoted(key)} seems only to number the rows of each table")
                continue
            if len(repeated):
                notes.append(f"Not followed, as they stand twice: {names([*repeated.unique()])}.")
            if left := int((~kept).sum() + sum((levels_of(one)[0] < 0).sum() for one in cells)):
                notes.append(f"Not followed, for lack of a group or a key: {left:,}.")
            return moves
    reason = why[0] if why else "no column tells who a row is"
    notes.append(f"{capital(data.nouns)} cannot be followed from group to group: {reason}.")
    return None


def _by_key(cells: pd.Series, groups: Labels) -> pd.DataFrame:
    places, levels = levels_of(cells)
    texts = np.array(levels, object)[places[places >= 0]]
    # One file may have 007 where the other has 7.
    keys = [key.lstrip("0") if key.isdecimal() else key for key in map(level_key, texts)]
    return pd.DataFrame({"text": texts, "group": groups[places >= 0]}, pd.Index(keys, dtype=object))


def _counts_rows(cells: pd.Series) -> bool:
    return cells.dtype.kind in "iuf" and cells.iloc[0] in (0, 1) and (cells.diff()[1:] == 1).all()


def _agreement(moves: Moves) -> float:
    flows = moves.flows[:-1, :-1] / max(moves.stayed + moves.moved, 1)
    by_chance = flows.sum(axis=0) @ flows.sum(axis=1)
    return float((np.trace(flows) - by_chance) / (1 - by_chance)) if by_chance < 1 else 0.0
