"""Measurements that go round, such as directions. The circle is cut where it is emptiest."""

from __future__ import annotations

import math
from typing import NamedTuple, TypeVar

import numpy as np

from aco_core.arrays import Floats
from aco_core.preparation.column_names import Name

ARCS = 12
Values = TypeVar("Values", float, Floats)


class Cycle(NamedTuple):
    period: float
    low: float
    """Where the table's own numbers start, such as 0 or -180."""
    cut: float
    """Values below it are moved up by a period, and so come to lie beyond the highest."""

    def unrolled(self, values: Floats) -> Floats:
        return values - self.period * np.floor((values - self.cut) / self.period)

    def as_written(self, values: Values) -> Values:
        return (values - self.low) % self.period + self.low


def periods_of(name: Name) -> tuple[float, ...]:
    """Those that a column of this name may have, the shortest first."""
    if name.is_longitude:
        return (360,)
    return (2 * math.pi, 360) if name.is_angle else (24,) * name.is_hour_of_day


def guess_cycle(name: Name, values: Floats) -> Cycle | None:
    """Only if the values crowd round the point where their numbers start again."""
    for period in periods_of(name) if len(values) else ():
        low = -period / 2 if values.min() < 0 else 0
        if low - 0.01 <= values.min() and values.max() <= low + period + 0.01:
            is_coded = period < 7 and (values == values.round()).all()
            return None if is_coded or not _wraps(values, period) else cycle_of(values, period)
    return None


def cycle_of(values: Floats, period: float) -> Cycle:
    low = -period / 2 if values.min() < 0 else 0.0
    places = np.sort((values - low) % period)
    gaps, crowds = _gaps_and_crowds(places, period)
    at = np.lexsort((-gaps, crowds))[0]
    middle = float(low + (places[at] + gaps[at] / 2) % period)
    # Rules name the cut, so it is the roundest number well inside the gap.
    rounded = (round(middle, digits) for digits in range(-2, 12))
    cut = next((cut for cut in rounded if abs(cut - middle) < gaps[at] / 4), middle)
    return Cycle(float(period), low, cut + 0.0)


def _gaps_and_crowds(places: Floats, period: float) -> tuple[Floats, Floats]:
    """The way from each place to the next, and how many lie within half an arc of its middle."""
    gaps = np.diff(places, append=places[0] + period)
    middles, around = places + gaps / 2, np.concatenate([places - period, places, places + period])
    reach = period / ARCS / 2 * (1 + 1e-9)
    crowds = around.searchsorted(middles + reach) - around.searchsorted(middles - reach)
    return gaps, np.where(gaps > 0, crowds, np.inf)


def _wraps(values: Floats, period: float) -> bool:
    places = np.sort((values + (period / 2 if values.min() < 0 else 0)) % period)
    at_the_ends = (places < period / 8).sum(), (places > period * 7 / 8).sum()
    if min(at_the_ends) < max(3, max(at_the_ends) / 10):  # a long tail may reach that far too
        return False
    gaps, crowds = _gaps_and_crowds(places, period)
    seam, emptiest = crowds[-1], crowds.min()
    is_crowded = seam - emptiest > 3 * np.sqrt(seam + emptiest)
    return bool(
        is_crowded or (gaps[-1] <= period / 8 and gaps.max() > max(2 * gaps[-1], period / 8))
    )
