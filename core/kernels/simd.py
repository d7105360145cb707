"""Short vectors for kernels.

LLVM maps them to whatever the processor has (SSE, AVX2, AVX-512, NEON), so a kernel's speed does not
hang on a loop being recognised by the auto-vectoriser. Loads and stores check no bounds: arrays that
are read this way end in `LANES` spare elements.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

LANES = 32
FLOAT_LANES = 8

intrinsic: Any = extending.intrinsic  # its own annotations describe the typing function, not the call


class Vector(types.Type):
    """The numba type of `lanes` values of one `element` type."""

    def __init__(self, element: Any, lanes: int) -> None:
        self.element, self.lanes = element, lanes
        super().__init__(f"Vector({element}, {lanes})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(manager.lookup(vector.element).get_value_type(), vector.lanes))


def _llvm(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = arguments[0].type
    suffix = f"v{kind.count}i{kind.element.width}"
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}"), arguments)


def _pick(builder: Any, vector: Any, lanes: Any) -> Any:
    lanes = list(lanes)
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes))


def _address(context: Any, builder: Any, array_type: Any, array: Any, index: Any, kind: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [index]), kind.as_pointer())


def _lanes_of(element: Any) -> int:
    return FLOAT_LANES if element == types.float32 else LANES


def _resized(builder: Any, vector: Any, bits: int, signed: bool = False) -> Any:
    convert = builder.trunc if bits < vector.type.element.width else builder.sext if signed else builder.zext
    return convert(vector, ir.VectorType(ir.IntType(bits), vector.type.count))


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """Return the vector that starts at flat `index`: 32 integers, or 8 floats."""
    result = Vector(array.dtype, _lanes_of(array.dtype))

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        kind = context.get_value_type(result)
        return builder.load(_address(context, builder, array, values[0], values[1], kind), align=1)

    return result(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    """Write `vector` from flat `index` on."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, array, values[0], values[1], values[2].type), align=1)

    return types.none(array, types.intp, vector), emit


def _filler(element: Any, lanes: int) -> Any:
    def fill(_: Any, scalar: Any) -> Any:
        result = Vector(element, lanes)

        def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
            blank = ir.Constant(context.get_value_type(result), ir.Undefined)
            return _pick(builder, builder.insert_element(blank, values[0], ir.IntType(32)(0)), [0] * lanes)

        return result(element), emit

    return intrinsic(fill)


all_bytes = _filler(types.uint8, LANES)
all_shorts = _filler(types.uint16, LANES)
all_integers = _filler(types.int32, LANES // 2)
all_floats = _filler(types.float32, FLOAT_LANES)


def _lanewise(operation: Callable[..., Any]) -> Any:
    def apply(_: Any, first: Any, second: Any) -> Any:
        return first(first, first), lambda context, builder, _, values: operation(builder, *values)

    return intrinsic(apply)


def _arithmetic(name: str) -> Any:
    def operation(builder: Any, first: Any, second: Any) -> Any:
        return getattr(builder, name if isinstance(first.type.element, ir.IntType) else f"f{name}")(first, second)

    return _lanewise(operation)


def _high_half(builder: Any, first: Any, second: Any) -> Any:
    product = builder.mul(_resized(builder, first, 32), _resized(builder, second, 32))
    return _resized(builder, builder.lshr(product, ir.Constant(product.type, [16] * product.type.count)), 16)


add, subtract, multiply = _arithmetic("add"), _arithmetic("sub"), _arithmetic("mul")
both = _lanewise(lambda builder, first, second: builder.and_(first, second))
either = _lanewise(lambda builder, first, second: builder.or_(first, second))
add_saturating = _lanewise(lambda builder, first, second: _llvm(builder, "uadd.sat", first.type, first, second))
lower = _lanewise(
    lambda builder, first, second: builder.select(builder.fcmp_ordered("<", first, second), first, second)
)
multiply_high = _lanewise(_high_half)
# Comparisons give all bits set where they hold, and 0 elsewhere.
differs = _lanewise(lambda builder, first, second: builder.sext(builder.icmp_unsigned("!=", first, second), first.type))
exceeds = _lanewise(lambda builder, first, second: builder.sext(builder.icmp_unsigned(">", first, second), first.type))


@intrinsic
def widen(_: Any, vector: Any) -> Any:
    """Return bytes as 16-bit integers."""
    result = Vector(types.uint16, vector.lanes)
    return result(vector), lambda context, builder, _, values: _resized(builder, values[0], 16)


@intrinsic
def product_pairs(_: Any, first: Any, second: Any) -> Any:
    """Multiply signed 16-bit lanes, and add each pair of products into a 32-bit lane."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        products = builder.mul(*(_resized(builder, value, 32, signed=True) for value in values))
        return builder.add(*(_pick(builder, products, range(start, first.lanes, 2)) for start in (0, 1)))

    return Vector(types.int32, first.lanes // 2)(first, second), emit


@intrinsic
def long_total(_: Any, vector: Any) -> Any:
    """Return the sum of signed lanes, in 64 bits."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        sums, count = _resized(builder, values[0], 64, signed=True), vector.lanes
        while count > 1:
            count //= 2
            sums = builder.add(_pick(builder, sums, range(count)), _pick(builder, sums, range(count, 2 * count)))
        return builder.extract_element(sums, ir.IntType(32)(0))

    return types.int64(vector), emit


@intrinsic
def load_as_floats(_: Any, array: Any, index: Any) -> Any:
    """Return the 8 bytes that start at flat `index`, as floats."""
    result = Vector(types.float32, FLOAT_LANES)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        address = _address(context, builder, array, values[0], values[1], ir.VectorType(ir.IntType(8), FLOAT_LANES))
        return builder.uitofp(builder.load(address, align=1), context.get_value_type(result))

    return result(array, types.intp), emit


@intrinsic
def total(_: Any, vector: Any) -> Any:
    """Return the sum of the lanes, added in an order that is the same on every processor."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        sums, count = values[0], vector.lanes
        plus = builder.fadd if vector.element == types.float32 else builder.add
        while count > 1:
            count //= 2
            sums = plus(_pick(builder, sums, range(count)), _pick(builder, sums, range(count, 2 * count)))
        return builder.extract_element(sums, ir.IntType(32)(0))

    return vector.element(vector), emit


@intrinsic
def lane_bits(_: Any, comparison: Any) -> Any:
    """Return a comparison's result as an integer with one bit a lane."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        signs = builder.icmp_signed("<", values[0], ir.Constant(values[0].type, None))
        return builder.zext(builder.bitcast(signs, ir.IntType(comparison.lanes)), ir.IntType(64))

    return types.int64(comparison), emit


@intrinsic
def popcount(_: Any, word: Any) -> Any:
    """Return the number of set bits of a 64-bit word."""
    return types.int64(word), lambda context, builder, _, values: builder.ctpop(values[0])


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """Return the place of the lowest set bit of a 64-bit word."""
    return types.int64(word), lambda context, builder, _, values: builder.cttz(values[0], ir.IntType(1)(0))


@intrinsic
def highest_bit(_: Any, word: Any) -> Any:
    """Return the place of the highest set bit of a 64-bit word."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.sub(values[0].type(63), builder.ctlz(values[0], ir.IntType(1)(0)))

    return types.int64(word), emit
