"""The document's editable fields, read from its declared types."""

from functools import cache
from typing import Any, Literal

import msgspec
from msgspec import inspect as types

from hydraulics.fields import unit_of
from hydraulics.text import Text


class Choice(msgspec.Struct, frozen=True):
    value: str
    title: Text
    fields: "tuple[FormField, ...]" = ()


class FormField(msgspec.Struct, frozen=True):
    """A field with a label. `only` lists the values of its sibling `type` that have it."""

    name: str
    title: Text
    kind: Literal["number", "text", "flag", "choice", "points", "object", "variant", "list"]
    unit: str
    required: bool
    only: tuple[str, ...]
    default: Any = None
    choices: tuple[Choice, ...] = ()
    fields: "tuple[FormField, ...]" = ()


def _options(kind: types.Type) -> list[types.Type]:
    if isinstance(kind, types.Metadata):
        return _options(kind.type)
    if isinstance(kind, types.UnionType):
        return [option for member in kind.types for option in _options(member)]
    return [] if isinstance(kind, types.NoneType) else [kind]


def _details(options: list[types.Type], labels: dict[str, Text]) -> dict[str, Any]:
    match options[0]:
        case types.FloatType() | types.IntType():
            return {"kind": "number"}
        case types.BoolType():
            return {"kind": "flag"}
        case types.LiteralType():
            return {"kind": "choice", "choices": tuple(Choice(*item) for item in labels.items())}
        case types.StructType(tag=None) as struct:
            return {"kind": "object", "fields": form_of(struct.cls)}
        case types.StructType():
            classes: list[Any] = [one.cls for one in options if isinstance(one, types.StructType)]
            choices = (
                Choice(cls.__struct_config__.tag, cls.title, form_of(cls)) for cls in classes
            )
            return {"kind": "variant", "choices": tuple(choices)}
        case types.VarTupleType(item_type=types.StructType() as struct):
            return {"kind": "list", "fields": form_of(struct.cls)}
        case types.VarTupleType():
            return {"kind": "points"}
    return {"kind": "text"}


@cache
def form_of(struct: type) -> tuple[FormField, ...]:
    info = types.type_info(struct)
    assert isinstance(info, types.StructType)
    return tuple(
        FormField(
            name=field.encode_name,
            title=field.type.extra["title"],
            unit=unit_of(field.name),
            required=field.required,
            only=field.type.extra["only"],
            default=None if field.default is msgspec.NODEFAULT else field.default,
            **_details(_options(field.type), field.type.extra["choices"]),
        )
        for field in info.fields
        if isinstance(field.type, types.Metadata) and field.type.extra
    )
