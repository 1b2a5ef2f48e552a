"""Filters a list by its view's `filters`: a `Query` whose fields' sources are ORM lookups."""

from typing import Any

from django.db.models import QuerySet
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request


def filters_of(view: Any) -> Any:
    return getattr(view, "filters", None) if getattr(view, "action", "") == "list" else None


class Filters(BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        return queryset.filter(**query.of(request)) if (query := filters_of(view)) else queryset
