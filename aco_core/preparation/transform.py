"""The way from a table's cells to points, with all that was learnt on the way, for new rows too."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Mask
from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.preparation.cycles import Cycle, Values
from aco_core.tables.levels import places_among
from aco_core.tables.roles import Role

DONORS = 1000
_CHUNK_ROWS = 4000
_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples spread evenly between 0 and 1."""


class Tail(NamedTuple):
    """A log scale that also takes zero and negative values: straight within `width` of `origin`."""

    origin: float
    width: float

    def __call__(self, values: Floats) -> Floats:
        return np.arcsinh((values - self.origin) / self.width)


@dataclass(frozen=True)
class Encoding:
    """How one column of the table becomes one feature, or several if it is a category."""

    column: str
    role: Role = Role.MEASUREMENT
    levels: tuple[str, ...] = ()
    codes: tuple[float, ...] = ()
    """The numbers that mean "missing"."""
    tail: Tail | None = None
    offset: float = 0.0
    spread: float = 1.0
    """0 for a constant column, which then has no say."""
    stretch: float = 1.0
    """Applied last, to a column whose groups are far narrower than the whole."""
    cycle: Cycle | None = None
    further_ranks: tuple[tuple[str, float], ...] = ()
    """In new rows, answers of the same scale that the first rows lacked."""

    @property
    def shares(self) -> tuple[str, ...]:
        """The values of a category that get an indicator. Of two, one says it all."""
        if self.role is not Role.CATEGORY:
            return ()
        return self.levels[1:] if len(self.levels) == 2 else self.levels

    def read(self, cells: pd.Series) -> Floats:
        """Its features, unscaled: numbers, ranks from 1, or indicators. NaN is missing."""
        if self.levels:
            further = dict(self.further_ranks)
            places = places_among(cells, (*self.levels, *further))[:, None]
            if not self.shares:
                return np.array([*range(1, len(self.levels) + 1), *further.values(), np.nan])[
                    places
                ]
            first = len(self.levels) - len(self.shares)
            return np.where(places < 0, np.nan, places == np.arange(first, len(self.levels)))
        if isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "iuf":
            numbers = np.asarray(cells.array, np.float64)
        else:
            numbers = pd.to_numeric(cells, errors="coerce").to_numpy(np.float64, na_value=np.nan)
            if np.isnan(numbers).all() and cells.notna().any():
                raise InputError(f"{quoted(self.column)} holds text, but was clustered as numbers.")
        numbers = np.where(np.isin(numbers, self.codes), np.nan, numbers) if self.codes else numbers
        return (self.cycle.unrolled(numbers) if self.cycle else numbers)[:, None]

    def gaps(self, cells: pd.Series) -> Mask:
        """Which cells are missing. It builds no indicators."""
        if self.shares:
            return places_among(cells, self.levels) < 0
        return np.isnan(self.read(cells)[:, 0])

    def as_written(self, value: Values) -> Values:
        """A value or a mean as the table would have it: 5° for the 365° that is clustered."""
        return self.cycle.as_written(value) if self.cycle else value

    def scaled(self, values: Floats) -> Floats:
        """Before the within-group scale."""
        values = self.tail(values) if self.tail else values
        return (
            (values - self.offset) / self.spread
            if self.spread
            else np.where(np.isnan(values), np.nan, 0.0)
        )


class Feature(NamedTuple):
    """One column of the points."""

    encoding: Encoding
    level: str | None = None
    """For an indicator, the value that it marks."""

    @property
    def name(self) -> str:
        column = self.encoding.column
        return column if self.level is None else f"{column}: {self.level}"


class Encoded(NamedTuple):
    rows: Indices
    unscaled: Floats
    points: Floats

    def only(self, wanted: np.ndarray) -> Encoded:
        return Encoded(self.rows[wanted], self.unscaled[wanted], self.points[wanted])


@dataclass(frozen=True, eq=False)
class Transform:
    encodings: tuple[Encoding, ...]
    missing: str = "drop"
    """"drop" the row, fill with the "median", or fill from the most similar donor ("auto")."""
    donors: Floats | None = None
    """Unscaled rows to fill from. For "median" it is the one row of medians."""
    near_donors: int = 0
    """How many of the nearest donors a cell may come from. 0, as up to format 3, is the first."""

    @cached_property
    def features(self) -> list[Feature]:
        return [Feature(e, level) for e in self.encodings for level in e.shares or (None,)]

    @cached_property
    def blocks(self) -> list[slice]:
        """For each encoding, its features."""
        ends = np.cumsum([len(encoding.shares) or 1 for encoding in self.encodings]).tolist()
        return [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]

    @property
    def category_blocks(self) -> tuple[slice, ...]:
        return tuple(b for e, b in zip(self.encodings, self.blocks, strict=True) if e.shares)

    def rescaled(self, factors: Floats) -> Transform:
        """With each feature multiplied by a further factor."""
        encodings = [
            replace(encoding, stretch=encoding.stretch * float(factors[block.start]))
            for encoding, block in zip(self.encodings, self.blocks, strict=True)
        ]
        return replace(self, encodings=tuple(encodings))

    def apply(self, frame: pd.DataFrame) -> Encoded:
        """The rows that have enough cells, and their points."""
        if absent := [e.column for e in self.encodings if e.column not in frame.columns]:
            raise InputError(f"The table lacks {names(absent)}, which the groups are based on.")
        values = self.read(frame)
        rows = self.usable_rows(self.gaps(values))
        unscaled = self.filled(values if len(rows) == len(values) else values[rows])
        return Encoded(rows, unscaled, self.points_of(unscaled))

    def read(self, frame: pd.DataFrame) -> Floats:
        values = np.empty((len(frame), len(self.features)))
        for encoding, block in zip(self.encodings, self.blocks, strict=True):
            values[:, block] = encoding.read(frame[encoding.column])
        return values

    def gaps(self, values: Floats) -> np.ndarray:
        """For each row and column of the table, whether its cell is missing."""
        return np.isnan(values[:, [block.start for block in self.blocks]])

    def usable_rows(self, gaps: Mask) -> Indices:
        most_missing = {"drop": 0, "median": 1}.get(self.missing, 0.5)
        return np.flatnonzero(gaps.sum(axis=1) <= most_missing * gaps.shape[1])

    def points_of(self, unscaled: Floats) -> Floats:
        points = self._scaled(unscaled)
        points *= [feature.encoding.stretch for feature in self.features]
        return points

    def _scaled(self, values: Floats) -> Floats:
        scaled = np.empty(values.shape)
        for encoding, block in zip(self.encodings, self.blocks, strict=True):
            scaled[:, block] = encoding.scaled(values[:, block])
        return scaled

    def filled(self, values: Floats) -> Floats:
        """A real row's value lies within some group; an average may lie in the gap between two."""
        gaps = self.gaps(values)
        if self.donors is None or not gaps.any():
            return values
        if self.missing == "median":
            return np.where(np.isnan(values), self.donors, values)
        donors, lacking = self._scaled(self.donors), self.gaps(self.donors)
        gappy = np.flatnonzero(gaps.any(axis=1))
        # Equal rows take turns, or they would all get one value and look like a tight group.
        hashes = pd.util.hash_pandas_object(pd.DataFrame(values[gappy]), index=False)
        turns = hashes.groupby(hashes).cumcount().to_numpy()
        for at in np.array_split(np.arange(len(gappy)), -(-len(gappy) // _CHUNK_ROWS)):
            rows = gappy[at]
            distances = self.distances(self._scaled(values[rows]), donors)
            # Rounded, so that equally similar donors are so on every machine.
            draws = (
                _GOLDEN * turns[at] + 1000 * np.nan_to_num(distances).mean(axis=1).round(5)
            ) % 1
            distances = np.nan_to_num(distances.round(8), nan=np.finfo(float).max)
            for column in np.flatnonzero(gaps[rows].any(axis=0)):
                needy, block = gaps[rows, column], self.blocks[column]
                able = np.flatnonzero(~lacking[:, column] | lacking[:, column].all())
                chosen = self._donor(distances[np.ix_(needy, able)], draws[needy])
                values[rows[needy], block] = self.donors[able[chosen], block]
        return values

    def distances(self, rows: Floats, others: Floats) -> Floats:
        """Squared, as scikit-learn's `nan_euclidean_distances` gives them.

        A category is missing as a whole, so three of its four products need only a column each.
        """
        starts = [block.start for block in self.blocks]
        has, they_have = 1.0 - self.gaps(rows), 1.0 - self.gaps(others)
        rows, others = np.nan_to_num(rows), np.nan_to_num(others)
        ours, theirs = (np.add.reduceat(one**2, starts, axis=1) for one in (rows, others))
        squares = np.hstack([ours, has]) @ np.hstack([they_have, theirs]).T - 2 * rows @ others.T
        shared = (has * np.diff([*starts, rows.shape[1]])) @ they_have.T
        distances: Floats = squares.clip(0) * rows.shape[1] / np.where(shared, shared, np.nan)
        return distances

    def _donor(self, distances: Floats, draws: Floats) -> Indices:
        nearest: Indices = distances.argmin(axis=1)
        if place := min(self.near_donors, distances.shape[1]):
            limits = np.partition(distances, place - 1, axis=1)[:, [place - 1]]
            counted = (distances <= limits).cumsum(axis=1, dtype=np.int32)
            nearest = (counted > (draws * counted[:, -1])[:, None]).argmax(axis=1)
        return nearest
