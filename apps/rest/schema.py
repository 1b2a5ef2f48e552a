"""The OpenAPI schema. The engine's types are described by msgspec, from their declarations."""

from typing import Any

import msgspec
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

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


def add_struct_components(result: dict[str, Any], **_: object) -> dict[str, Any]:
    result["components"].setdefault("schemas", {}).update(_schemas(_described)[1])
    return result


class Schema(AutoSchema):
    _problem = schema_of(ProblemDetails)

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is not None:
            content = {MEDIA_TYPE: {"schema": self._problem}}
            operation["responses"]["4XX"] = {"description": "Refused", "content": content}
        return operation


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "apps.rest.authentication.BearerAuthentication"
    name = "bearer"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
