"""Where a feature's values lie along the axis of a plot."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats
from aco_core.phrases import amount
from aco_core.preparation.transform import Feature


def along_axis(feature: Feature, values: Floats) -> tuple[Floats, dict[str, float]]:
    """The places of a column's values, and its own ticks: answers, or powers of ten."""
    tail, levels = feature.encoding.tail, feature.encoding.levels
    if cycle := feature.encoding.cycle:
        marks = cycle.unrolled(cycle.low + np.arange(12) * cycle.period / 12)
        return values, {amount(cycle.as_written(mark), 3): float(mark) for mark in marks}
    if tail is None:
        ranks = enumerate(levels if feature.level is None else (), 1)
        return values, {level: float(rank) for rank, level in ranks}
    places, top = tail(values), np.ceil(np.log10(np.abs(values).max() or 1))
    powers = 10 ** np.arange(top, top - 12, -1)
    ticks: dict[str, float] = {}
    for mark in (0, *(factor * power for factor in (1, -1, 3, -3) for power in powers)):
        place = float(tail(np.array(mark)))
        has_room = all(abs(place - other) > np.ptp(places) / 10 for other in ticks.values())
        if has_room and values.min() <= mark <= values.max():
            ticks[amount(mark, 3)] = place
    return places, ticks
