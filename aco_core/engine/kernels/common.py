"""How kernels are compiled, and the arithmetic they share."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from aco_core.arrays import Floats, Labels
from aco_core.engine.kernels.cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Never parallel=True: its default threading layer aborts when two browser tabs call it at once.
# Reassociation lets sums vectorise; the other fast-math flags would break comparisons with inf.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}


def kernel(function: _Function) -> _Function:
    compiled: Any = numba.njit(**_OPTIONS)(function)
    with contextlib.suppress(RuntimeError):  # no writable folder: compile at every start
        compiled._cache = KernelCache(function)  # what cache=True does, with Numba's own class
    return cast(_Function, compiled)


def bare_kernel(function: _Function) -> _Function:
    """For calls from kernels, with many arrays: it counts no references, and so cannot allocate."""
    options: dict[str, Any] = _OPTIONS | {"_nrt": False}
    return cast(_Function, numba.njit(**options)(function))


def inlined(function: _Function) -> _Function:
    # Without Numba's runtime there is no reference counting inside the hot loops.
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "_nrt": False}
    return cast(_Function, numba.njit(**options)(function))


def _prefetch(typing_context: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(array)(context, builder, arguments[0]).data
        pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        builder.call(function, [address, flag(0), flag(3), flag(1)])  # to read, and to keep

    return numba.void(array, numba.intp), emit


_prefetch_item: Any = intrinsic(_prefetch)


@kernel
def aligned_zeros(size: int) -> Floats:
    """They start on a cache line, so that no vector straddles two."""
    room = np.zeros(size + 8)
    return room[-np.int64(room.ctypes.data) % 64 // 8 :][:size]


@inlined
def prefetch_row(array: Floats, row: int) -> None:
    """Have the processor load a row that will soon be read, a cache line at a time."""
    width = array.shape[1]
    for column in range(0, width + 7, 8):
        _prefetch_item(array, row * width + min(column, width - 1))


@inlined
def lesser(a: float, b: float) -> float:
    """One instruction, where `min` takes three to look after NaN."""
    return a if a < b else b


@inlined
def greater(a: float, b: float) -> float:
    return a if a > b else b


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
def mass_of(masses: Floats | None, i: int) -> float:
    """Numba compiles a kernel apart for None, so that plain runs pay nothing for weights."""
    if masses is None:
        return 1.0
    return np.float64(masses[i])


@inlined
def within_inertia(
    points: Floats, centroids: Floats, labels: Labels, masses: Floats | None
) -> float:
    """The masses have a mean of 1."""
    total = 0.0
    for i in range(len(points)):
        total += mass_of(masses, i) * distance(points, i, centroids, labels[i])
    return total / len(points)
