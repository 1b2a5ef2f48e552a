"""The OpenAPI schema. The engine's types are described by msgspec, from their declarations."""

from typing import Any

import msgspec
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from apps.rest.filters import filters_of
from apps.rest.problems import MEDIA_TYPE, ProblemDetails

_REFERENCE = "#/components/schemas/{name}"
_described: list[Any] = []


def _schemas(types: list[Any]) -> tuple[tuple[dict[str, Any], ...], dict[str, Any]]:
    # `Text` is the only type that msgspec does not know, and it is sent as a string.
    return msgspec.json.schema_components(
        types, ref_template=_REFERENCE, schema_hook=lambda _: {"type": "string"}
    )


def schema_of(kind: Any) -> dict[str, Any]:
    _described.append(kind)
    return _schemas([kind])[0][0]


def _with_plain_pairs(schema: Any) -> Any:
    """A tuple of like items as an array of that length, which more generators of clients know."""
    if isinstance(schema, list):
        return list(map(_with_plain_pairs, schema))
    if not isinstance(schema, dict):
        return schema
    plain = {key: _with_plain_pairs(value) for key, value in schema.items()}
    if (items := plain.get("prefixItems")) and items.count(items[0]) == len(items):
        plain["items"] = plain.pop("prefixItems")[0]
    return plain


def add_struct_components(result: dict[str, Any], **_: object) -> dict[str, Any]:
    named, structs = result["components"].setdefault("schemas", {}), _schemas(_described)[1]
    if twice := set(named) & set(structs):
        raise ValueError(f"A serializer and a struct share a name: {twice}")
    named.update(_with_plain_pairs(structs))
    return result


class Schema(AutoSchema):
    _problem = schema_of(ProblemDetails)

    def get_override_parameters(self) -> list[Any]:
        return [*super().get_override_parameters(), *filter(None, [filters_of(self.view)])]

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is not None:
            content = {MEDIA_TYPE: {"schema": self._problem}}
            operation["responses"]["4XX"] = {"description": "Refused", "content": content}
            operation["responses"]["503"] = {"description": "No database", "content": content}
        return operation


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "apps.rest.authentication.BearerAuthentication"
    name = "bearer"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
