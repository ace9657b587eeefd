"""The dull explanations of a gap between two groups. Each takes its cause away and looks again."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Mask
from aco_core.trust.sample import Sample
from aco_core.trust.valley import GAP, SHALLOWEST, valley_strength

LEADING = 0.25
"""A column with this share of the squared distance between the centroids may make the gap alone."""
PURE = 0.9
"""A group with this share of its rows in one value of a category stands for that value."""
HEAP_SHARE, HEAP_HEIGHT = 0.03, 2
"""A heap is one value with this share of the two groups' rows, and this many times the next's."""
DEEP = 0.3
"""Shares pile up at 0 and 1 in one crowd too, so a valley between heaps has to be this empty."""
LEAST_KNOWN = 0.02
"""A row whose own cells tell a smaller share of that squared distance has no place on the line."""


class Cause(StrEnum):
    ENTITIES = "entities"
    FILLED = "filled cells"
    CATEGORY = "category"
    STEPS = "steps"


class Explanation(NamedTuple):
    cause: Cause
    feature: int = 0
    """The column of the points that is to blame, except for entities."""


class Pair(NamedTuple):
    """The rows of two neighbouring groups, on the line from one centroid (0) to the other (1)."""

    sample: Sample
    rows: Indices
    positions: Floats
    start: Floats
    direction: Floats

    @property
    def shares(self) -> Floats:
        shares: Floats = self.direction**2 / (self.direction @ self.direction)
        return shares

    def positions_by(self, known: Mask, among: Mask | slice = slice(None)) -> Floats:
        """As only these cells would place the rows."""
        along = (self.sample.spread[self.rows[among]] - self.start) * self.direction
        places: Floats = (along * known).sum(axis=1) / (known @ self.direction**2)
        return places


def without_dull_causes(pair: Pair, strength: float) -> tuple[float, Explanation | None]:
    """What is left of a gap's strength, and the cause that took it away, if one did."""
    for check in (_one_row_an_entity, _own_cells_only, _without_category, _heaps_spread_out):
        if checked := check(pair):
            depth = DEEP if checked[1].cause is Cause.STEPS else SHALLOWEST
            strength = min(strength, valley_strength(checked[0], depth))
            if strength < GAP:
                return strength, checked[1]
    return strength, None


_Checked = tuple[Floats, Explanation] | None


def _one_row_an_entity(pair: Pair) -> _Checked:
    """Twelve months of one shop are one witness, not twelve."""
    if (entities := pair.sample.origin.entities) is None:
        return None
    witnesses = 2 * entities[pair.rows] + (pair.positions >= 0.5)
    return pair.positions[np.unique(witnesses, return_index=True)[1]], Explanation(Cause.ENTITIES)


def _own_cells_only(pair: Pair) -> _Checked:
    if (filled := pair.sample.origin.filled) is None:
        return None
    known = ~filled[pair.rows]
    told = known @ pair.shares
    if not (in_doubt := told < 1 - LEADING / 2).any():
        return None
    placed = in_doubt & (told >= LEAST_KNOWN)
    positions = np.append(pair.positions[~in_doubt], pair.positions_by(known[placed], placed))
    blamed = int(((~known).sum(axis=0) * pair.shares).argmax())
    return positions, Explanation(Cause.FILLED, blamed)


def _without_category(pair: Pair) -> _Checked:
    shares, second = pair.shares, pair.positions >= 0.5
    categories = [
        block for block in pair.sample.origin.categories if shares[block].sum() >= LEADING
    ]
    for block in sorted(categories, key=lambda block: -shares[block].sum()):
        feature = block.start + int(shares[block].argmax())
        cells = pair.sample.points[pair.rows, feature]
        agreement = np.mean((cells > cells.min()) == second)
        if max(agreement, 1 - agreement) >= PURE:
            others = np.ones(len(shares), np.bool_)
            others[block] = False
            has_others = shares[others].sum() >= LEAST_KNOWN
            positions = pair.positions_by(others) if has_others else pair.positions[:0]
            return positions, Explanation(Cause.CATEGORY, feature)
    return None


def _heaps_spread_out(pair: Pair) -> _Checked:
    """A round number, or a ratio such as a half, stands for all the values around it."""
    shares, positions, blamed = pair.shares, pair.positions, []
    in_a_heap = np.zeros(len(positions), np.bool_)
    for feature in np.flatnonzero(shares >= LEADING):
        cells = pair.sample.points[pair.rows, feature]
        _, ranks, counts = np.unique(cells, return_inverse=True, return_counts=True)
        beside = np.maximum(np.append(0, counts[:-1]), np.append(counts[1:], 0))
        is_heap = (counts > HEAP_HEIGHT * (beside + 2)) & (counts >= HEAP_SHARE * len(cells))
        if is_heap.any():
            so_far = (pair.sample.spread[pair.rows, feature] - cells) / pair.direction[feature]
            shifts = np.random.default_rng(feature).random(len(cells)) - 0.5 - so_far
            positions = positions + is_heap[ranks] * shifts * shares[feature]
            in_a_heap |= is_heap[ranks]
            blamed.append(int(feature))
    # Two tight groups heap up too when they are rounded, but then their other rows show the gap.
    is_between = (np.abs(pair.positions[in_a_heap] - 0.5) < 0.2).sum() > HEAP_SHARE * len(positions)
    if not blamed or (not is_between and valley_strength(pair.positions[~in_a_heap], DEEP) >= GAP):
        return None
    return positions, Explanation(Cause.STEPS, max(blamed, key=lambda feature: shares[feature]))
