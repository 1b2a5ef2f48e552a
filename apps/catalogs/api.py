"""Browsing the catalogs, and their loss tables."""

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request

from apps.catalogs.models import PipeCatalog
from apps.catalogs.services import as_catalog
from apps.rest.responses import struct_response
from apps.rest.schema import schema_of
from apps.rest.serializers import Query
from hydraulics.catalogs import Catalog
from hydraulics.catalogs.fixtures import Fixture, code_fixtures
from hydraulics.network.labels import CODES
from hydraulics.reports.catalog_sheets import code_fixtures_sheet, sizes_sheet
from hydraulics.reports.loss_table import LossTable, loss_table
from hydraulics.reports.sheet import Sheet


class LossTableQuery(Query):
    temperature_c = serializers.FloatField(default=10.0)
    flow_lps = serializers.FloatField(required=False, help_text="Look up this one flow.")
    all_bores = serializers.BooleanField(default=False)
    as_printed = serializers.BooleanField(default=False, help_text="Steel-plastic only.")


class Catalogs(viewsets.GenericViewSet[PipeCatalog]):
    queryset = PipeCatalog.objects.prefetch_related("sizes")
    lookup_field = "key"
    lookup_value_regex = r"[\w.-]+"

    @extend_schema(operation_id="catalogs_list", responses={200: schema_of(Catalog)})
    def list(self, request: Request) -> HttpResponse:
        rows = self.paginate_queryset(self.get_queryset()) or []
        return struct_response(self.get_paginated_response([as_catalog(row) for row in rows]).data)

    @extend_schema(responses={200: schema_of(Catalog)})
    def retrieve(self, request: Request, key: str) -> HttpResponse:
        return struct_response(as_catalog(self.get_object()))

    @extend_schema(responses={200: schema_of(Sheet)})
    @action(detail=True)
    def sheet(self, request: Request, key: str) -> HttpResponse:
        return struct_response(sizes_sheet(as_catalog(self.get_object())))

    @extend_schema(parameters=[LossTableQuery], responses={200: schema_of(LossTable)})
    @action(detail=True, url_path="loss-table")
    def losses(self, request: Request, key: str) -> HttpResponse:
        return struct_response(
            loss_table(as_catalog(self.get_object()), **LossTableQuery.of(request))
        )


class CodeQuery(Query):
    code = serializers.ChoiceField(list(CODES), default=next(iter(CODES)))
    drains = serializers.BooleanField(default=False, help_text="Their discharges instead.")


class Fixtures(viewsets.ViewSet):
    @extend_schema(parameters=[CodeQuery], responses={200: schema_of(Fixture)})
    def list(self, request: Request) -> HttpResponse:
        """A code's table of fixtures."""
        return struct_response(tuple(code_fixtures(**CodeQuery.of(request)).values()))

    @extend_schema(parameters=[CodeQuery], responses={200: schema_of(Sheet)})
    @action(detail=False)
    def sheet(self, request: Request) -> HttpResponse:
        return struct_response(code_fixtures_sheet(**CodeQuery.of(request)))
