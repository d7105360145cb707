"""Addresses in LLVM's language, whether llvmlite's pointers have a type or, as it has announced, none."""

from typing import Any

from llvmlite import ir


def pointer_to(kind: Any) -> Any:
    """Return the type of the address of a `kind`."""
    return kind.as_pointer() if hasattr(kind, "as_pointer") else ir.PointerType()


def member_address(builder: Any, address: Any, structure: Any, index: int) -> Any:
    """Return the address of a member of the `structure` at `address`."""
    indices = [ir.IntType(32)(0), ir.IntType(32)(index)]
    is_typed = hasattr(address.type, "pointee")
    return builder.gep(address, indices, inbounds=True, source_etype=None if is_typed else structure)
