"""Serializers that refuse what they do not know."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request


class StrictSerializer(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (
            unknown := [key for key in data if key not in self.fields]
        ):
            raise serializers.ValidationError(
                {key[:100]: [_("Unknown field.")] for key in unknown[:20]}
            )
        return super().to_internal_value(data)

    @classmethod
    def checked(cls, request: Request) -> dict[str, Any]:
        serializer = cls(data=request.data)
        serializer.is_valid(raise_exception=True)
        values: dict[str, Any] = serializer.validated_data
        return values


class Query(serializers.Serializer[Any]):
    """A route's query parameters. Others, such as `lang`, pass."""

    @classmethod
    def of(cls, request: Request) -> dict[str, Any]:
        query = cls(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        values: dict[str, Any] = query.validated_data
        return values


class Key(serializers.IntegerField):
    """An id, or a revision's number."""

    def __init__(self, **more: Any) -> None:
        super().__init__(min_value=1, max_value=2**53, **more)
