"""The vector operations that sums of products over bytes need."""

from typing import Any

from llvmlite import ir
from numba import types

from ...search.vectors import FLOAT_LANES, Vector, _address, _pick, _resized, intrinsic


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
