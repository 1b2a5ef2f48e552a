"""Answers in the caller's language."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import get_language
from rest_framework.metadata import SimpleMetadata
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request

from hydraulics.serialise import to_json
from hydraulics.text import Language


def language() -> Language:
    return "zh" if (get_language() or "").startswith("zh") else "en"


def struct_response(
    value: object, status: int = 200, content_type: str = "application/json"
) -> HttpResponse:
    """For the engine's own types, which need no serializer."""
    return HttpResponse(to_json(value, language()), content_type, status)


class Pages(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        page: dict[str, Any] = super().get_paginated_response_schema(schema)
        for link in ("next", "previous"):  # as OpenAPI 3.1 spells "nullable"
            page["properties"][link] = {"type": ["string", "null"]}
        return page

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), 2**31)


class NameOnly(SimpleMetadata):
    """For OPTIONS. The schema describes the bodies, many of which have no serializer."""

    def determine_actions(self, request: Request, view: Any) -> dict[str, Any]:
        return {}
