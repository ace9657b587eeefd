"""Array types shared by the whole package."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Labels = NDArray[np.int32]
Indices = NDArray[np.intp]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Mark an array that we own as read-only, and return it."""
    array.setflags(write=False)
    return array


def sample_rows(n: int, most: int) -> Indices:
    """All n row numbers, or a sorted sample of `most` that is the same on every call."""
    if n <= most:
        return np.arange(n)
    return np.sort(np.random.default_rng(0).choice(n, most, replace=False))
