"""Kernels read a named tuple by its address as they would by its value."""

from typing import NamedTuple

import numba
import numpy as np
from numba.extending import typeof_impl

from terraquilt.core.kernels.jit import kernel, step
from terraquilt.core.kernels.references import by_reference


@by_reference
class Inner(NamedTuple):
    flag: bool
    values: np.ndarray
    shape: tuple[int, int]


@by_reference
class Outer(NamedTuple):
    factor: float
    inner: Inner
    result: np.ndarray


@step
def corner(inner):
    return inner.values[inner.shape[0] - 1, inner.shape[1] - 1] if inner.flag else 0


@kernel
def scaled_corner(outer):
    outer.result[0] += outer.factor * corner(outer.inner)


def test_members_are_read_and_their_arrays_written_whatever_their_types():
    result = np.zeros(1)
    for values in (np.arange(6).reshape(2, 3), np.arange(12.0).reshape(3, 4)[::2, 1:] / 2):
        for flag in (True, False):
            scaled_corner(Outer(10.0, Inner(flag, values, (2, 3)), result))
    assert result[0] == 10 * (5 + 5.5)


def test_marking_a_class_leaves_numbas_list_of_types_as_it_is():
    """A thread that calls a kernel walks that list, while another may be importing a method."""
    before = len(typeof_impl.registry)

    @by_reference
    class Late(NamedTuple):
        values: np.ndarray

    assert len(typeof_impl.registry) == before
    assert list(numba.typeof(Late(np.zeros(1))).members) == ["values"]
