"""A column that says how much each row counts, as surveys have."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Floats, frozen
from aco_core.engine.weighting import WIDEST_RATIO
from aco_core.errors import InputError
from aco_core.phrases import amount, quoted
from aco_core.tables.base_table import BaseTable

RULING_ROW = 0.1


def ruling_share(amounts: Floats) -> float | None:
    """The largest row's share of the total, if it is large and ten times the usual."""
    largest = float(amounts.max() / amounts.sum())
    return largest if largest >= max(RULING_ROW, 10 / len(amounts)) else None


def row_weights(table: BaseTable, column: str | None) -> Floats | None:
    """Relative to the largest. An empty cell weighs nothing."""
    if column is None:
        return None
    if column not in table.numeric_columns:
        raise InputError(f"{table.first_word(column)} Weights must be numbers.")
    weights = table.frame[column].to_numpy(np.float64, na_value=np.nan)
    if len(wrong := np.flatnonzero((weights < 0) | np.isinf(weights))):
        raise InputError(
            f"{quoted(column)} is {amount(weights[wrong[0]])} in row {wrong[0] + 1}. "
            "Weights must be zero or more."
        )
    if not (weights := np.nan_to_num(weights)).any():
        raise InputError(
            f"{quoted(column)} cannot be the weight: it is zero or empty in every row."
        )
    weights = weights / weights.max()
    return frozen(np.where(weights >= 1 / WIDEST_RATIO, weights, 0.0))
