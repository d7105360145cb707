"""Named tuples that kernels and their steps pass by their address.

Numba passes a tuple as all its numbers, seven or more for each array. The state of a realization has hundreds, and
handing those from step to step would take most of the time to compile, and some of the time to run.
"""

from typing import TypeVar

from . import jit

Class = TypeVar("Class", bound=type)


def by_reference(named_tuple: Class) -> Class:
    """Have kernels take this class by its address. They can read its members by name, but not make or unpack one.

    Where numba's private parts have failed their proof, it stays an ordinary named tuple, which reads the same.
    """
    if jit.uses_private_parts:
        from .reference_type import PassedByAddress

        PassedByAddress.register(named_tuple)
    return named_tuple
