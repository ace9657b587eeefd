"""The steps that give each column its scale."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from aco_core.arrays import Floats, sample_rows
from aco_core.engine.checks import as_points
from aco_core.pausing import give_way
from aco_core.preparation import extremes
from aco_core.preparation.choices import AUTO
from aco_core.preparation.column_names import Name
from aco_core.preparation.cycles import cycle_of, guess_cycle, periods_of
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
from aco_core.preparation.recoding import PERIODS
from aco_core.preparation.sampling import SAMPLE_ROWS, WHOLE_ROWS
from aco_core.preparation.transform import Encoding
from aco_core.preparation.wording import finding
from aco_core.tables.roles import Role

LEAST_DIVERSITY = 0.25
"""A rarer answer is scaled as if two rows differed this often, or it would outweigh all else."""


def unroll_cycles(draft: Draft) -> Draft:
    encodings, known = [], {one.column: PERIODS.get(one.kind) for one in draft.recodings}
    for encoding in draft.transform.encodings:
        column, name = encoding.column, Name(encoding.column)
        period = draft.choices.periods.get(column, known.get(column))
        if not encoding.levels and (period or (period is None and periods_of(name))):
            values = encoding.read(draft.cases.frame[column])
            values = values[~np.isnan(values)]
            if cycle := cycle_of(values, period) if period else guess_cycle(name, values):
                encoding, sure = replace(encoding, cycle=cycle), bool(period) or name.is_longitude
                sure &= bool(np.ptp(values) <= 2 * cycle.period)  # or its unit is another
                straight = {"periods": {column: 0}}
                draft = draft.noting(
                    finding(Kind.CYCLE, [column], straight, (), sure, **cycle._asdict())
                )
        encodings.append(encoding)
    return replace(draft, transform=replace(draft.transform, encodings=tuple(encodings)))


def take_logs(draft: Draft) -> Draft:
    transform, choices = draft.transform, draft.choices
    encodings = []
    for encoding in transform.encodings:
        if encoding.role is Role.MEASUREMENT and not encoding.cycle:
            give_way()
            values = draft.measured(encoding)
            present = as_points(values[~np.isnan(values), None])[:, 0]
            present = present if len(present) <= WHOLE_ROWS else _with_its_ends(present)
            wanted = choices.log.get(encoding.column)
            if wanted is None:
                wanted = choices.scale == AUTO and extremes.has_long_tail(present)
            encoding = replace(encoding, tail=extremes.log_scale(present) if wanted else None)
        encodings.append(encoding)
    return replace(draft, transform=replace(transform, encodings=tuple(encodings)))


def _with_its_ends(values: Floats) -> Floats:
    """A sample that is as good a judge of the shape."""
    return np.append(values[sample_rows(len(values), SAMPLE_ROWS)], [values.min(), values.max()])


def scale_columns(draft: Draft) -> Draft:
    transform, scale, fitted = draft.transform, draft.choices.scale, draft.values
    weights = None if draft.weights is None else draft.weights[draft.rows]
    encodings = tuple(
        _with_scale(encoding, fitted[:, block], weights, scale)
        for encoding, block in zip(transform.encodings, transform.blocks, strict=True)
    )
    if logged := [encoding.column for encoding in encodings if encoding.tail]:
        draft = draft.noting(finding(Kind.LONG_TAIL, logged, {"log": dict.fromkeys(logged, False)}))
    if scale != "none" and len(encodings) > 1:
        used = "standard" if scale == AUTO else scale
        draft = draft.noting(finding(Kind.SCALING, draft.columns, {"scale": "none"}, scale=used))
    return replace(draft, transform=replace(transform, encodings=encodings))


def _with_scale(encoding: Encoding, values: Floats, weights: Floats | None, scale: str) -> Encoding:
    filled = ~np.isnan(values[:, 0])
    values = encoding.scaled(values[filled])
    if not len(values) or np.ptp(values, axis=0).max() == 0:
        return replace(encoding, spread=0.0)
    if scale == "none":
        return encoding
    if scale == "minmax":
        return replace(encoding, offset=float(values.min()), spread=float(np.ptp(values)))
    weights = None if weights is None else weights[filled]
    means = np.average(values, axis=0, weights=weights)
    variances = np.average((values - means) ** 2, axis=0, weights=weights)
    if encoding.shares:
        least = LEAST_DIVERSITY / 2 if len(encoding.shares) == 1 else LEAST_DIVERSITY
        return replace(encoding, spread=max(float(variances.sum()), least) ** 0.5)
    return replace(encoding, offset=float(means[0]), spread=float(np.sqrt(variances[0])))
