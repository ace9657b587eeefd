"""From a Table to a Dataset: columns, missing cells, scaling and the label."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats, Labels, frozen
from aco_core.data.dataset import Dataset, Preparation
from aco_core.data.table import Table
from aco_core.engine.checks import as_points
from aco_core.errors import InputError
from aco_core.phrases import counted, names, quoted

SCALES = {"none": "None", "standard": "Standardised", "minmax": "0 to 1"}
MISSING = {"drop": "Drop the row", "median": "Fill with the median"}
_SCALE_SPELLINGS = dict.fromkeys(
    ("standardise", "standardised", "standardize", "standardized", "zscore"), "standard"
) | dict.fromkeys(("0-1", "range"), "minmax")
UNEVEN_SPREAD = 10
"""With one column's deviation this many times another's, the narrow one hardly counts."""


def prepare(
    table: Table, columns: Sequence[str] | None, scale: str | None, missing: str, label: str | None
) -> Dataset:
    scale = _SCALE_SPELLINGS.get(scale or "none", scale or "none")
    for what, value, known in (("scale", scale, SCALES), ("missing", missing, MISSING)):
        if value not in known:
            raise InputError(f"{what} must be one of {', '.join(known)}; got {value!r:.40}.")
    chosen = default_columns(table, label) if columns is None else columns
    chosen = [chosen] if isinstance(chosen, str) else list(dict.fromkeys(chosen))
    _check_columns(table, chosen, label)
    notes = _role_notes(table, chosen, label)

    values = table.frame[chosen].to_numpy(np.float64, copy=True)
    gaps = np.isnan(values)
    rows = np.arange(len(values))
    if gaps.any():
        where = names([name for name, gappy in zip(chosen, gaps.any(axis=0), strict=True) if gappy])
        if missing == "median":
            values = np.where(gaps, np.nanmedian(values, axis=0), values)
            notes.append(f"Filled {counted(int(gaps.sum()), 'cell')} of {where} with the median.")
        else:
            rows = np.flatnonzero(~gaps.any(axis=1))
            if not len(rows):
                raise InputError(
                    f"Every row has a missing cell in {where}. "
                    "Deselect such a column, or fill missing cells with the median."
                )
            notes.append(
                f"Dropped {counted(len(values) - len(rows), 'row')} with a missing cell in {where}."
            )
            values = values[rows]
    unscaled = frozen(as_points(values))
    points = frozen(_scaled(unscaled, chosen, scale, notes))
    labels, label_names = _classes(table.frame[label].iloc[rows]) if label else (None, [])
    return Dataset(
        points=points,
        unscaled=unscaled,
        rows=frozen(rows),
        table=table,
        preparation=Preparation(tuple(chosen), scale, missing, label),
        title=table.name,
        k=len(label_names) or None,
        labels=labels,
        label_names=label_names,
        notes=notes,
    )


def default_columns(table: Table, label: str | None = None) -> list[str]:
    numeric = [name for name in table.numeric_columns if name != label]
    unfit = {*table.roles.identifiers, *table.roles.mostly_empty}
    return [name for name in numeric if name not in unfit] or numeric


def _check_columns(table: Table, chosen: list[str], label: str | None) -> None:
    for name in chosen if label is None else [*chosen, label]:
        if name not in table.frame.columns:
            raise InputError(
                f"There is no column {quoted(name)}. The table has {names(list(table.frame))}."
            )
    if text := [name for name in chosen if name not in table.numeric_columns]:
        raise InputError(f"{names(text)} holds text, so it can be a label but cannot be clustered.")
    if not chosen:
        raise InputError("Choose at least one numeric column to cluster.")
    if len(chosen) > limits.SELECTED_COLUMNS:
        raise InputError(
            f"{len(chosen):,} columns are selected; the limit is {limits.SELECTED_COLUMNS}."
        )


def _role_notes(table: Table, chosen: list[str], label: str | None) -> list[str]:
    def unused(candidates: list[str]) -> list[str]:
        return [name for name in candidates if name not in chosen and name != label]

    notes = []
    if found := unused(table.roles.identifiers):
        notes.append(f"Left out {names(found)}: an identifier, not a measurement.")
    if found := unused(table.roles.mostly_empty):
        notes.append(f"Left out {names(found)}: most cells are missing.")
    if found := [name for name in table.roles.class_codes if name in chosen]:
        notes.append(f"{names(found)} may be a class code. If so, make it the label column.")
    return notes


def _scaled(values: Floats, columns: list[str], scale: str, notes: list[str]) -> Floats:
    # The range is exactly zero for a constant column; its deviation may be rounding noise.
    ranges = np.ptp(values, axis=0)
    deviations = values.std(axis=0)
    varies = (ranges > 0) & (deviations > 0)
    if not varies.all():
        constant = [name for name, moves in zip(columns, varies, strict=True) if not moves]
        notes.append(f"{names(constant)} is constant, so it has no effect on the clusters.")
    if scale == "none":
        if varies.any() and deviations[varies].max() > UNEVEN_SPREAD * deviations[varies].min():
            notes.append(
                f"The columns are on very different scales, so "
                f"{quoted(columns[deviations.argmax()])} outweighs the others. "
                "Standardise them to give each the same say."
            )
        return values
    standard = scale == "standard"
    offset = values.mean(axis=0) if standard else values.min(axis=0)
    spread = np.where(varies, deviations if standard else ranges, 1.0)
    return np.where(varies, (values - offset) / spread, 0.0)


def uneven_scales(data: Dataset) -> bool:
    """Whether to offer standardising."""
    return any("very different scales" in note for note in data.notes)


def _classes(column: pd.Series) -> tuple[Labels, list[str]]:
    codes, values = pd.factorize(column, sort=True)
    titles = [f"{value:.15g}" if isinstance(value, float) else str(value) for value in values]
    if (codes < 0).any():
        codes = np.where(codes < 0, len(titles), codes)
        titles.append("(missing)")
    return frozen(codes.astype(np.int32)), titles
