"""Sixteen numbers as one value in a kernel, which LLVM maps to the processor's vector registers.

Numba vectorises only long, plain loops by itself. Offsets count items from an array's start,
whatever its shape, and are not checked.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from aco_core.arrays import LANES

_REAL = ir.DoubleType()
_VECTOR = ir.VectorType(_REAL, LANES)
_INT = ir.IntType(32)
_ORDER = ir.VectorType(_INT, LANES)


class _Lanes(numba.types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _Lanes()


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _emitted(signature: Any, build: Callable[..., Any]) -> Any:
    return signature, lambda context, builder, _, arguments: build(builder, *arguments)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _address(context: Any, builder: Any, array: Any, value: Any, offset: Any) -> Any:
    item = builder.gep(context.make_array(array)(context, builder, value).data, [offset])
    return builder.bitcast(
        item, ir.VectorType(context.get_data_type(array.dtype), LANES).as_pointer()
    )


def _shuffled(builder: Any, lanes: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(lanes, lanes, ir.Constant(_ORDER, order))


def _pick(builder: Any, comparison: str, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def _across(builder: Any, comparison: str, lanes: Any) -> Any:
    for stride in (8, 4, 2, 1):
        swapped = _shuffled(builder, lanes, [lane ^ stride for lane in range(LANES)])
        lanes = _pick(builder, comparison, lanes, swapped)
    return builder.extract_element(lanes, _INT(0))


def _load(_: Any, array: Any, offset: Any) -> Any:
    """From floats or whole numbers."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = builder.load(_address(context, builder, array, *arguments), align=1)
        return lanes if array.dtype == numba.float64 else builder.sitofp(lanes, _VECTOR)

    return _LANES(array, numba.intp), emit


def _store(_: Any, array: Any, offset: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, array, *arguments[:2]), align=1)

    return numba.void(array, numba.intp, _LANES), emit


def _spread(_: Any, value: Any) -> Any:
    """One number in every lane."""

    def build(builder: Any, number: Any) -> Any:
        first = builder.insert_element(ir.Constant(_VECTOR, ir.Undefined), number, _INT(0))
        return _shuffled(builder, first, [0] * LANES)

    return _emitted(_LANES(numba.float64), build)


def _add_square(_: Any, total: Any, lanes: Any) -> Any:
    return _emitted(
        _LANES(_LANES, _LANES),
        lambda builder, t, x: _call(builder, f"llvm.fmuladd.v{LANES}f64", _VECTOR, x, x, t),
    )


def _lower(_: Any, a: Any, b: Any) -> Any:
    return _emitted(_LANES(_LANES, _LANES), lambda builder, a, b: _pick(builder, "<", a, b))


def _higher(_: Any, a: Any, b: Any) -> Any:
    return _emitted(_LANES(_LANES, _LANES), lambda builder, a, b: _pick(builder, ">", a, b))


def _lowest(_: Any, lanes: Any) -> Any:
    return _emitted(numba.float64(_LANES), lambda builder, x: _across(builder, "<", x))


def _highest(_: Any, lanes: Any) -> Any:
    return _emitted(numba.float64(_LANES), lambda builder, x: _across(builder, ">", x))


def _total(_: Any, lanes: Any) -> Any:
    def build(builder: Any, x: Any) -> Any:
        return _call(builder, f"llvm.vector.reduce.fadd.v{LANES}f64", _REAL, _REAL(0), x)

    return _emitted(numba.float64(_LANES), build)


def _where_equal(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    return _emitted(
        _LANES(_LANES, _LANES, _LANES, _LANES),
        lambda builder, a, b, x, y: builder.select(builder.fcmp_ordered("==", a, b), x, y),
    )


def _below(_: Any, a: Any, b: Any) -> Any:
    """A bit for each lane in which a < b."""

    def build(builder: Any, a: Any, b: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return _emitted(numba.int64(_LANES, _LANES), build)


def _first_bit(_: Any, bits: Any) -> Any:
    return _emitted(numba.int64(numba.int64), lambda builder, x: builder.cttz(x, ir.IntType(1)(0)))


def _define(operation: Any, instruction: str) -> None:
    def typed(_: Any, a: Any, b: Any) -> Any:
        return _emitted(
            _LANES(_LANES, _LANES), lambda builder, a, b: getattr(builder, instruction)(a, b)
        )

    apply = intrinsic(typed)

    def choose(a, b):  # type: ignore[no-untyped-def]  # Numba compares the two signatures
        return (lambda a, b: apply(a, b)) if a == b == _LANES else None

    options: Any = {"forceinline": True, "_nrt": False}
    overload(operation, jit_options=options)(choose)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")

load: Any = intrinsic(_load)
store: Any = intrinsic(_store)
spread: Any = intrinsic(_spread)
add_square: Any = intrinsic(_add_square)
lower: Any = intrinsic(_lower)
higher: Any = intrinsic(_higher)
lowest: Any = intrinsic(_lowest)
highest: Any = intrinsic(_highest)
total: Any = intrinsic(_total)
where_equal: Any = intrinsic(_where_equal)
below: Any = intrinsic(_below)
first_bit: Any = intrinsic(_first_bit)
