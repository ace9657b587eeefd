"""The rows that are searched for gaps, with all that could fake one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Indices, Mask
from aco_core.trust.unrounding import unrounded


class Origin(NamedTuple):
    """How points came from a table."""

    categories: tuple[slice, ...] = ()
    """The indicators of each category."""
    filled: Mask | None = None
    """n×p: the cells that were empty."""
    entities: Indices | None = None
    """For each row, which shop or patient it is of, if those repeat."""

    def only(self, rows: Indices) -> Origin:
        filled = None if self.filled is None else self.filled[rows]
        return Origin(
            self.categories, filled, None if self.entities is None else self.entities[rows]
        )


@dataclass(frozen=True, eq=False)
class Sample:
    points: Floats
    spread: Floats
    """The points with their rounding undone."""
    origin: Origin

    @classmethod
    def of(cls, points: Floats, origin: Origin | None = None) -> Sample:
        origin = origin or Origin()
        blocks = [block for block in origin.categories if block.stop - block.start > 1]
        return cls(points, unrounded(points, blocks), origin)

    def __len__(self) -> int:
        return len(self.points)

    @property
    def is_categorical(self) -> bool:
        indicators = sum(block.stop - block.start for block in self.origin.categories)
        return bool(2 * indicators > self.points.shape[1])

    def only(self, rows: Indices) -> Sample:
        return Sample(self.points[rows], self.spread[rows], self.origin.only(rows))

    def column(self, at: int) -> Sample:
        """A measurement by itself."""
        filled = None if self.origin.filled is None else self.origin.filled[:, [at]]
        origin = Origin((), filled, self.origin.entities)
        return Sample(self.points[:, [at]], self.spread[:, [at]], origin)

    def scaled(self, factors: Floats) -> Sample:
        return replace(self, points=self.points * factors, spread=self.spread * factors)

    def columns_apart(self, a: Floats, b: Floats) -> int:
        """In how many of the table's columns two points differ."""
        differs = ~np.isclose(a, b)
        repeats = sum(max(differs[block].sum() - 1, 0) for block in self.origin.categories)
        return int(differs.sum() - repeats)
