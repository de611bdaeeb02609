"""A number in 64 scenarios at once, for use inside kernels.

Lanes are an LLVM vector, which becomes whatever SIMD the processor has. So a kernel reads like
the model's formulas and is vectorised by construction. Lanes do arithmetic with each other and
with plain numbers (only floats divide), and `a > b` gives a 64-bit mask.

Arrays keep scenarios on their last axis. A float32 or int16 array has 64 there. A float64 array has
one, which loads as a plain number: the same kernel then serves a shop that never fails.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

from solver.simulation.jit import helper

LANES = 64

Scenarios = NDArray[Any]

_FLAGS = ir.VectorType(ir.IntType(1), LANES)
_INT32 = ir.IntType(32)


class _LanesType(types.Type):
    def __init__(self, number: Any, element: Any) -> None:
        super().__init__(f"Lanes({number})")
        self.number, self.vector = number, ir.VectorType(element, LANES)


_FLOATS = _LanesType(types.float32, ir.FloatType())
_SHORTS = _LanesType(types.int16, ir.IntType(16))


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        super().__init__(manager, lanes, lanes.vector)


def _primitive(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Hide numba's extra first argument from the type checker."""
    wrapped: Callable[..., Any] = intrinsic(typer)
    return wrapped


def _element(array: Any) -> Any:
    return {types.float32: _FLOATS, types.int16: _SHORTS}.get(array.dtype, array.dtype)


def _convert(context: Any, builder: Any, value: Any, source: Any, target: Any) -> Any:
    if source == target or not isinstance(target, _LanesType):
        return context.cast(builder, value, source, target)
    number = context.cast(builder, value, source, target.number)
    first = builder.insert_element(target.vector(None), number, _INT32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INT32, LANES)(None))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    if isinstance(index_type, types.BaseTuple):
        index = list(zip(cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True))
    else:
        index = [(arguments[1], index_type)]
    offsets = [context.cast(builder, value, kind, types.intp) for value, kind in index]
    shape = cgutils.unpack_tuple(builder, array.shape)
    row = offsets[0]
    for size, offset in zip(shape[1:-1], offsets[1:], strict=True):
        row = builder.add(builder.mul(row, size), offset)
    element = context.get_value_type(_element(array_type))
    return builder.gep(builder.bitcast(array.data, element.as_pointer()), [row])


@_primitive
def load(_: Any, array: Any, index: Any) -> Any:
    """Return `array[index]` in every scenario."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=2)

    return (_element(array)(array, index), emit) if array.layout == "C" else None


@_primitive
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write `array[index]` in every scenario."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        element = _convert(context, builder, arguments[2], value, _element(array))
        builder.store(element, _address(context, builder, signature, arguments), align=2)
        return context.get_dummy_value()

    return (types.void(array, index, value), emit) if array.layout == "C" else None


@_primitive
def spread(_: Any, number: Any, like: Any) -> Any:
    """Return the same number in each scenario of the array `like`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _convert(context, builder, arguments[0], number, _element(like))

    return _element(like)(number, like), emit


def _binary(instruction: Callable[..., Any], result: Any = None) -> Callable[..., Any]:
    """`instruction` gets the builder, two values of one type, and whether they are whole."""

    def typer(typing: Any, left: Any, right: Any) -> Any:
        lanes = [kind for kind in (left, right) if isinstance(kind, _LanesType)]
        common = lanes[0] if lanes else typing.unify_types(left, right)

        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            a = _convert(context, builder, arguments[0], left, common)
            b = _convert(context, builder, arguments[1], right, common)
            return instruction(builder, a, b, common not in (_FLOATS, types.float64))

        return (result or common)(left, right), emit

    return _primitive(typer)


def _define(symbol: Any, primitive: Callable[..., Any]) -> None:
    @overload(symbol, strict=False, jit_options={"forceinline": True})
    def _(left: Any, right: Any) -> Any:
        ours = isinstance(left, _LanesType) or isinstance(right, _LanesType)
        return (lambda left, right: primitive(left, right)) if ours else None


def _greater(builder: Any, a: Any, b: Any, whole: bool) -> Any:
    return builder.icmp_signed(">", a, b) if whole else builder.fcmp_ordered(">", a, b)


def _mask(builder: Any, a: Any, b: Any, whole: bool) -> Any:
    return builder.bitcast(_greater(builder, a, b, whole), ir.IntType(LANES))


def _add(builder: Any, a: Any, b: Any, whole: bool) -> Any:
    if not whole:
        return builder.fadd(a, b)
    kind, name = ir.FunctionType(a.type, [a.type, a.type]), f"llvm.sadd.sat.v{LANES}i16"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [a, b])


maximum = _binary(lambda builder, a, b, whole: builder.select(_greater(builder, a, b, whole), a, b))
minimum = _binary(lambda builder, a, b, whole: builder.select(_greater(builder, a, b, whole), b, a))
_define(operator.add, _binary(_add))
_define(
    operator.sub,
    _binary(lambda builder, a, b, whole: (builder.sub if whole else builder.fsub)(a, b)),
)
_define(
    operator.mul,
    _binary(lambda builder, a, b, whole: (builder.mul if whole else builder.fmul)(a, b)),
)
_define(operator.truediv, _binary(lambda builder, a, b, whole: builder.fdiv(a, b)))
_define(operator.gt, _binary(_mask, types.uint64))


@_primitive
def only(_: Any, mask: Any, value: Any) -> Any:
    """Return `value` in the scenarios of the mask, and 0 in the others."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        chosen = _convert(context, builder, arguments[1], value, _FLOATS)
        return builder.select(builder.bitcast(arguments[0], _FLAGS), chosen, _FLOATS.vector(None))

    return _FLOATS(types.uint64, value), emit


@_primitive
def count(_: Any, mask: Any) -> Any:
    """Return the number of scenarios in a mask."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), emit


@_primitive
def mean(_: Any, value: Any) -> Any:
    """Return the mean over the scenarios."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total, width = arguments[0], LANES
        if not isinstance(value, _LanesType):
            return context.cast(builder, total, value, types.float64)
        if value == _SHORTS:
            total = builder.sitofp(total, _FLOATS.vector)
        while width := width // 2:
            halves = [
                ir.Constant(ir.VectorType(_INT32, width), list(range(first, first + width)))
                for first in (0, width)
            ]
            total = builder.fadd(*(builder.shuffle_vector(total, total, half) for half in halves))
        number = builder.fpext(builder.extract_element(total, _INT32(0)), ir.DoubleType())
        return builder.fmul(number, ir.DoubleType()(1 / LANES))

    return types.float64(value), emit


@helper
def scratch(rows: int, like: Scenarios) -> Scenarios:
    """Return uninitialised [row, scenario] memory that starts on a cache line, as SIMD prefers."""
    width = like.shape[-1]
    memory = np.empty(rows * width + 32, like.dtype)
    skip = (64 - np.int64(memory.ctypes.data) % 64) % 64 // memory.itemsize
    return memory[skip : skip + rows * width].reshape(rows, width)
