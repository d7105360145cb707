"""The numba type behind `references.by_reference`. It builds on parts of numba that are not public."""

import abc
import functools
import hashlib
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate

from . import pointers


class Reference(types.Type):
    """The numba type of the address of a named tuple, whose `members` have these types."""

    def __init__(self, name: str, members: dict[str, Any]) -> None:
        self.members = members
        super().__init__(f"{name}_{hashlib.sha256(repr(members).encode()).hexdigest()[:12]}")


class PassedByAddress(abc.ABC):  # noqa: B024, it only marks classes
    """The named tuples that numba sees as a `Reference`.

    They are registered here, and not each with numba, whose list must not grow while another thread calls a kernel.
    """


@extending.typeof_impl.register(PassedByAddress)
def _type_of(value: Any, context: Any) -> Reference:
    members = {name: extending.typeof_impl(member, context) for name, member in value._asdict().items()}
    return Reference(type(value).__name__, members)


@extending.register_model(Reference)
class _ReferenceModel(extending.models.PrimitiveModel):
    """A pointer to a structure, within which lie those of the members that are references themselves."""

    def __init__(self, manager: Any, reference: Reference) -> None:
        models = [manager.lookup(member) for member in reference.members.values()]
        self.structure: Any = ir.LiteralStructType(
            [model.structure if isinstance(model, _ReferenceModel) else model.get_value_type() for model in models]
        )
        super().__init__(manager, reference, pointers.pointer_to(self.structure))

    def from_argument(self, builder: Any, value: Any) -> Any:
        if isinstance(value, ir.Argument):  # so LLVM may read a member before a loop that might not need it
            value.attributes.dereferenceable, value.attributes.align = self._size_and_alignment
        return value

    @functools.cached_property
    def _size_and_alignment(self) -> tuple[int, int]:
        layout = cpu_target.target_context.target_data
        return self.structure.get_abi_size(layout), self.structure.get_abi_alignment(layout)


@extending.infer_getattr
class _MemberTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:  # type: ignore[override]
        return reference.members.get(name)


@extending.lower_getattr_generic(Reference)
def _member(context: Any, builder: Any, reference: Reference, address: Any, name: str) -> Any:
    structure = context.data_model_manager[reference].structure
    place = pointers.member_address(builder, address, structure, list(reference.members).index(name))
    member = reference.members[name]
    if isinstance(member, Reference):
        return place
    kind, parts = context.get_value_type(member), None
    if isinstance(member, types.Array):  # it is borrowed: its owner stays null, so no count of references changes
        model = context.data_model_manager[member]
        parts = [model.get_field_position(part) for part in ("nitems", "itemsize", "data", "shape", "strides")]
    value = _load_constant(builder, place, kind, parts)
    if context.enable_nrt:  # a caller with numba's runtime will release the arrays of a plain tuple
        context.nrt.incref(builder, member, value)
    return value


def _load_constant(builder: Any, place: Any, kind: Any, parts: list[int] | None = None) -> Any:
    """Load the `parts` of a value, or all, number by number, and tell LLVM that no write to an array changes them."""
    if not isinstance(kind, ir.Aggregate):
        number = builder.load(place, typ=kind)
        number.set_metadata("invariant.load", builder.module.add_metadata([]))
        return number
    value = ir.Constant(kind, None)
    for index in parts or range(len(kind.elements)):
        part = _load_constant(builder, pointers.member_address(builder, place, kind, index), kind.elements[index])
        value = builder.insert_value(value, part, index)
    return value


@extending.unbox(Reference)
def _unbox(reference: Reference, value: Any, unboxer: Any) -> Any:
    address = cgutils.alloca_once(unboxer.builder, unboxer.context.data_model_manager[reference].structure)
    return extending.NativeValue(address, is_error=_fill(reference, value, unboxer, address))


def _fill(reference: Reference, value: Any, unboxer: Any, address: Any) -> Any:
    """Store the members of the Python tuple `value` at `address`. Return whether any could not be read."""
    builder, failed = unboxer.builder, cgutils.false_bit
    structure = unboxer.context.data_model_manager[reference].structure
    for index, member in enumerate(reference.members.values()):
        item = unboxer.pyapi.tuple_getitem(value, index)
        place = pointers.member_address(builder, address, structure, index)
        if isinstance(member, Reference):
            error = _fill(member, item, unboxer, place)
        # Does what numba would, with a tenth of the generated code.
        elif isinstance(member, types.Array) and not unboxer.context.enable_nrt:
            code = unboxer.pyapi.numba_array_adaptor(item, builder.bitcast(place, unboxer.pyapi.voidptr))
            error = cgutils.is_not_null(builder, code)
        else:
            native = unboxer.unbox(member, item)
            builder.store(native.value, place)
            error = native.is_error
        failed = builder.or_(failed, error)
    return failed
