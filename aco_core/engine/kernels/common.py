"""How kernels are compiled, and the arithmetic they share.

Numba's cache does not see edits across files: after changing this one, delete `__pycache__`.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from aco_core.arrays import Floats, Labels

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never parallel=True: its default threading layer aborts when two browser tabs call it at once.
# Reassociation lets sums vectorise; the other fast-math flags would break comparisons with inf.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}


def kernel(function: _Function) -> _Function:
    try:
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable folder for the cache: compile at every start
        return cast(_Function, numba.njit(**_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    return cast(_Function, numba.njit(forceinline=True, _nrt=False, **_OPTIONS)(function))


@inlined
def distance(a: Floats, i: int, b: Floats, j: int) -> float:
    """‖a[i] − b[j]‖², vectorised across columns."""
    row, other = np.uintp(i), np.uintp(j)  # unsigned indices need no wrap-around test
    if a.shape[1] == 2:
        dx, dy = a[row, 0] - b[other, 0], a[row, 1] - b[other, 1]
        return np.float64(dx * dx + dy * dy)
    total = 0.0
    for column in range(a.shape[1]):
        offset = a[row, column] - b[other, column]
        total += offset * offset
    return total


@inlined
def within_inertia(points: Floats, centroids: Floats, labels: Labels) -> float:
    total = 0.0
    for i in range(len(points)):
        total += distance(points, i, centroids, labels[i])
    return total / len(points)
