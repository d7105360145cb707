"""Short vectors for kernels.

LLVM maps them to whatever the processor has (SSE, AVX2, AVX-512, NEON), so a kernel's speed does not
hang on a loop being recognised by the auto-vectoriser. Loads and stores check no bounds: arrays that
are read this way end in `LANES` spare elements.

Some loops take two vectors at a time, `joined` into one. AVX-512 holds that in one register, and any other
processor in several, so all give the same numbers.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

from . import pointers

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


def _joined(builder: Any, first: Any, second: Any, lanes: Any) -> Any:
    lanes = list(lanes)
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes))


def _pick(builder: Any, vector: Any, lanes: Any) -> Any:
    return _joined(builder, vector, vector, lanes)


def _repeated(builder: Any, scalar: Any, kind: Any) -> Any:
    blank = ir.Constant(kind, ir.Undefined)
    return _pick(builder, builder.insert_element(blank, scalar, ir.IntType(32)(0)), [0] * kind.count)


def _clipped(builder: Any, number: Any, highest: Any) -> Any:
    """Return `number`, within 0 and `highest`."""
    for relation, limit in (("<", number.type(0)), (">", highest)):
        number = builder.select(builder.icmp_signed(relation, number, limit), limit, number)
    return number


def _address(context: Any, builder: Any, array_type: Any, array: Any, index: Any, kind: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    place = builder.gep(data, [index], source_etype=context.get_data_type(array_type.dtype))
    return builder.bitcast(place, pointers.pointer_to(kind))


def _read(context: Any, builder: Any, array_type: Any, array: Any, index: Any, kind: Any) -> Any:
    return builder.load(_address(context, builder, array_type, array, index, kind), align=1, typ=kind)


def _lanes_of(element: Any) -> int:
    return FLOAT_LANES if element == types.float32 else LANES


def _resized(builder: Any, vector: Any, bits: int, signed: bool = False) -> Any:
    convert = builder.trunc if bits < vector.type.element.width else builder.sext if signed else builder.zext
    return convert(vector, ir.VectorType(ir.IntType(bits), vector.type.count))


def _loader(vectors: int) -> Any:
    def load(_: Any, array: Any, index: Any) -> Any:
        result = Vector(array.dtype, vectors * _lanes_of(array.dtype))

        def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
            return _read(context, builder, array, values[0], values[1], context.get_value_type(result))

        return result(array, types.intp), emit

    return intrinsic(load)


load = _loader(1)  # the vector that starts at a flat index: 32 integers, or 8 floats
load_two = _loader(2)  # that and the next one, joined


@intrinsic
def joined(_: Any, first: Any, second: Any) -> Any:
    """Return one vector with the lanes of `first`, and then those of `second`."""
    result = Vector(first.element, 2 * first.lanes)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return _joined(builder, values[0], values[1], range(result.lanes))

    return result(first, first), emit


@intrinsic
def twice(_: Any, vector: Any) -> Any:
    """Return `vector` joined to itself."""
    result, order = Vector(vector.element, 2 * vector.lanes), 2 * list(range(vector.lanes))
    return result(vector), lambda context, builder, _, values: _pick(builder, values[0], order)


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
            return _repeated(builder, values[0], context.get_value_type(result))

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


def _lower(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", first, second), first, second)


def _high_half(builder: Any, first: Any, second: Any) -> Any:
    product = builder.mul(_resized(builder, first, 32), _resized(builder, second, 32))
    return _resized(builder, builder.lshr(product, ir.Constant(product.type, [16] * product.type.count)), 16)


add, subtract, multiply = _arithmetic("add"), _arithmetic("sub"), _arithmetic("mul")
both = _lanewise(lambda builder, first, second: builder.and_(first, second))
either = _lanewise(lambda builder, first, second: builder.or_(first, second))
add_saturating = _lanewise(lambda builder, first, second: _llvm(builder, "uadd.sat", first.type, first, second))
lower = _lanewise(_lower)
multiply_high = _lanewise(_high_half)
# Comparisons give all bits set where they hold, and 0 elsewhere.
differs = _lanewise(lambda builder, first, second: builder.sext(builder.icmp_unsigned("!=", first, second), first.type))
exceeds = _lanewise(lambda builder, first, second: builder.sext(builder.icmp_unsigned(">", first, second), first.type))


@intrinsic
def weighted_mismatch(_: Any, first: Any, second: Any, weight: Any) -> Any:
    """Return `weight` in the lanes that differ, and 0 elsewhere. It subtracts: LLVM would turn `both` into a blend."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        same = builder.sext(builder.icmp_unsigned("==", values[0], values[1]), values[0].type)
        return _llvm(builder, "usub.sat", same.type, values[2], same)

    return first(first, first, first), emit


@intrinsic
def select(_: Any, comparison: Any, chosen: Any, other: Any) -> Any:
    """Return the lanes of `chosen` where a `comparison` holds, and of `other` elsewhere."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.select(builder.icmp_signed("<", values[0], ir.Constant(values[0].type, None)), *values[1:])

    return chosen(comparison, chosen, chosen), emit


@intrinsic
def lanes_from(_: Any, first: Any) -> Any:
    """Return a comparison of 32 bytes that holds from lane number `first` on, which may be any whole number."""
    result = Vector(types.uint8, LANES)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        kind, lane = context.get_value_type(result), _clipped(builder, values[0], values[0].type(LANES))
        firsts = _repeated(builder, builder.trunc(lane, kind.element), kind)
        return builder.sext(builder.icmp_signed(">", ir.Constant(kind, list(range(1, LANES + 1))), firsts), kind)

    return result(types.intp), emit


@intrinsic
def lower_beside(_: Any, before: Any, vector: Any, after: Any) -> Any:
    """Return for each lane of floats the lower of its two neighbours, in a row of three vectors."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        left = _joined(builder, values[0], values[1], range(vector.lanes - 1, 2 * vector.lanes - 1))
        return _lower(builder, left, _joined(builder, values[1], values[2], range(1, vector.lanes + 1)))

    return vector(vector, vector, vector), emit


@intrinsic
def widen(_: Any, vector: Any) -> Any:
    """Return bytes as 16-bit integers."""
    result = Vector(types.uint16, vector.lanes)
    return result(vector), lambda context, builder, _, values: _resized(builder, values[0], 16)


@intrinsic
def evens_first(_: Any, vector: Any) -> Any:
    """Return the even lanes, and then the odd ones."""
    order = [*range(0, vector.lanes, 2), *range(1, vector.lanes, 2)]
    return vector(vector), lambda context, builder, _, values: _pick(builder, values[0], order)


@intrinsic
def widen_evens_first(_: Any, vector: Any) -> Any:
    """Return `evens_first(widen(vector))`, which is cheaper than `widen`: no byte leaves its pair."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        pairs = builder.bitcast(values[0], ir.VectorType(ir.IntType(16), vector.lanes // 2))
        evens = builder.and_(pairs, ir.Constant(pairs.type, [255] * pairs.type.count))
        odds = builder.lshr(pairs, ir.Constant(pairs.type, [8] * pairs.type.count))
        return _joined(builder, evens, odds, range(vector.lanes))

    return Vector(types.uint16, vector.lanes)(vector), emit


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
        cells = _read(context, builder, array, values[0], values[1], ir.VectorType(ir.IntType(8), FLOAT_LANES))
        return builder.uitofp(cells, context.get_value_type(result))

    return result(array, types.intp), emit


@intrinsic
def gather_as_floats(_: Any, array: Any, index: Any, step: Any, start: Any, count: Any) -> Any:
    """Of `count` bytes `step` apart from flat `index`, return 8 from number `start` on. The first and last repeat."""
    result = Vector(types.float32, FLOAT_LANES)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        cells, first, stride, number, size = values
        gathered = ir.Constant(ir.VectorType(ir.IntType(8), FLOAT_LANES), ir.Undefined)
        for lane in range(FLOAT_LANES):
            place = _clipped(builder, builder.add(number, number.type(lane)), builder.sub(size, size.type(1)))
            flat = builder.add(first, builder.mul(place, stride))
            byte = _read(context, builder, array, cells, flat, ir.IntType(8))
            gathered = builder.insert_element(gathered, byte, ir.IntType(32)(lane))
        return builder.uitofp(gathered, context.get_value_type(result))

    return result(array, *[types.intp] * 4), emit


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
def byte_total(_: Any, vector: Any) -> Any:
    """Return the sum of lanes of bytes. Processors have an instruction for it."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        wide = _resized(builder, values[0], 32)
        return builder.zext(_llvm(builder, "vector.reduce.add", ir.IntType(32), wide), ir.IntType(64))

    return types.int64(vector), emit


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
