"""Checks at the engine's door, so that the loops behind it need none."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from aco_core.arrays import Floats
from aco_core.errors import InputError

# Beyond these, squared distances or their reciprocals leave the range of float64.
LARGEST_VALUE = 1e120
SMALLEST_SPREAD = 1e-120


def as_points(values: ArrayLike) -> Floats:
    """Return an n×p float64 array, which may share memory with `values`."""
    if hasattr(values, "toarray"):
        raise InputError("Sparse input is not supported. Make it dense first, with .toarray().")
    try:
        given = np.asarray(values)
        if given.dtype.kind in "cMm":
            raise TypeError(f"found {given.dtype}")
        points = np.asarray(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"The points must be a rectangular table of real numbers ({error})."
        ) from error
    if points.ndim != 2:
        raise InputError(
            f"The points must be a table of rows and columns; got shape {points.shape}. "
            "For one column, use values.reshape(-1, 1)."
        )
    if points.size == 0:
        raise InputError(f"There is nothing to cluster: the table has shape {points.shape}.")
    if np.ma.is_masked(values):
        raise InputError("The points have masked cells. Drop or fill them first.")
    largest = max(points.max(), -points.min())
    if not np.isfinite(largest):
        row, column = np.argwhere(~np.isfinite(points))[0]
        raise InputError(
            f"Row {row + 1}, column {column + 1} is {points[row, column]}. "
            "Drop or fill missing and infinite values first."
        )
    if largest > LARGEST_VALUE:
        raise InputError(f"Values as large as {largest:.1e} cannot be squared. Rescale the data.")
    if 0 < np.abs(points - points[0]).max() < SMALLEST_SPREAD:
        raise InputError("The rows differ too little to be squared. Rescale the data.")
    return points


def distinct_rows(points: Floats, enough: int) -> int:
    """Count distinct rows, but stop at `enough`."""
    seen: set[bytes] = set()
    for row in points:
        seen.add((row + 0.0).tobytes())  # adding zero makes -0.0 and 0.0 one value
        if len(seen) >= enough:
            break
    return len(seen)


def check_k(points: Floats, k: int) -> None:
    found = distinct_rows(points, k)
    if found < k:
        rows = "is only 1 distinct row" if found == 1 else f"are only {found} distinct rows"
        raise InputError(f"K = {k} is too many: there {rows}. Choose K from 1 to {found}.")
