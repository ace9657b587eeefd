"""Array types shared by the whole package."""

from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Labels = NDArray[np.int32]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

LANES = 16
"""How many numbers a kernel works on at once. Its arrays are padded to multiples of this."""
WIDE = 500

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Mark an array that we own as read-only, and return it."""
    array.setflags(write=False)
    return array


def sample_rows(n: int, most: int) -> Indices:
    """All n row numbers, or a sorted sample of `most` that is the same on every call."""
    if n <= most:
        return np.arange(n)
    return _sample(n, most).copy()


@lru_cache(maxsize=4)  # each column of a table asks for the same
def _sample(n: int, most: int) -> Indices:
    return np.sort(np.random.default_rng(0).choice(n, most, replace=False))


def is_wide(rows: int, columns: int) -> bool:
    """As a table of genes is. Some column is then odd by chance, and none has much of a say."""
    return columns > max(WIDE, rows)


def principal_axes(points: Floats) -> tuple[Floats, Floats]:
    """The variances from the largest down, and their directions as columns.

    A table with more columns than rows is decomposed itself, as its covariances would not fit.
    """
    n, p = points.shape
    if p <= n:
        variances, directions = np.linalg.eigh(np.atleast_2d(np.cov(points, rowvar=False)))
        return variances[::-1].clip(0), directions[:, ::-1]
    _, sizes, rows = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    return sizes**2 / max(n - 1, 1), rows.T


def other_rows(n: int, rows: Indices) -> Indices:
    """Those of n row numbers that are not among `rows`."""
    is_other = np.ones(n, np.bool_)
    is_other[rows] = False
    return np.flatnonzero(is_other)


def sample_by_content(points: Floats, most: int) -> Indices:
    """Up to `most` rows, in a scrambled order that no sorting or rescaling of a table changes."""
    scramble = np.zeros(len(points))
    for column in points.T:
        if spread := np.ptp(column) and column.std():
            scramble += 997 * np.sin(37 * (column - column.mean()) / spread)
    # Sampled by place in this order, as its first rows would take all copies of a row or none.
    return np.argsort(np.sin(scramble), kind="stable")[sample_rows(len(points), most)]
