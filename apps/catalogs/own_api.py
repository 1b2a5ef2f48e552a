"""A firm's fixtures, and the sheets that its catalogs and fixtures are read from."""

from typing import Any

import msgspec
from django.db import transaction
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.views import APIView

import hydraulics
from apps.accounts.firms import require_admin
from apps.accounts.services import user_of
from apps.catalogs.models import FirmFixtures
from apps.rest.parsers import UploadParser
from apps.rest.responses import struct_response
from apps.rest.routes import IF_MATCH, etag, matched_revisions, require_current
from apps.rest.schema import schema_of
from apps.rest.serializers import StrictSerializer
from hydraulics.catalogs.own import OwnSize
from hydraulics.fields import Strict
from hydraulics.formats.importing import Seen
from hydraulics.formats.sheets.own_tables import read_fixtures, read_sizes
from hydraulics.network.building import FixtureType
from hydraulics.network.shape import converted
from hydraulics.text import Text


class FixtureList(Strict, frozen=True):
    """A network uses these by copying them into its own `fixture_types`."""

    fixture_types: tuple[FixtureType, ...]


class OwnFixtures(APIView):
    @extend_schema(responses={200: schema_of(FixtureList)})
    def get(self, request: Request) -> HttpResponse:
        row = FirmFixtures.objects.filter(firm=user_of(request).firm_id).first() or FirmFixtures()
        return HttpResponse(row.content, "application/json", headers=etag(row.revision))

    @extend_schema(
        request={"application/json": schema_of(FixtureList)},
        responses={200: schema_of(FixtureList)},
        parameters=[IF_MATCH],
    )
    def put(self, request: Request) -> HttpResponse:
        require_admin(user := user_of(request))
        revisions, listed = matched_revisions(request), converted(request.data, FixtureList)
        hydraulics.parse_document({"format": 1, "fixture_types": listed.fixture_types})
        with transaction.atomic():
            row, _ = FirmFixtures.objects.select_for_update().get_or_create(firm=user.firm)
            require_current(revisions, row.revision)
            row.content, row.revision = msgspec.json.encode(listed).decode(), row.revision + 1
            row.save()
        return self.get(request)


class SheetSerializer(StrictSerializer):
    file = serializers.FileField(help_text="A workbook, or comma- or tab-separated text.")


class ReadSizes(msgspec.Struct):
    rows: list[OwnSize]
    notes: list[Text]


class ReadFixtures(msgspec.Struct):
    rows: list[FixtureType]
    notes: list[Text]


class Sheets(viewsets.ViewSet):
    """Reads rows from a sheet, and stores nothing."""

    parser_classes = (UploadParser,)
    stores_nothing = True

    def _read(self, read: Any, answer: Any) -> HttpResponse:
        file, seen = SheetSerializer.checked(self.request)["file"], Seen()
        return struct_response(answer(read(file.read(), file.name, seen), seen.notes))

    @extend_schema(request=SheetSerializer, responses={200: schema_of(ReadSizes)})
    @action(detail=False, methods=["post"])
    def sizes(self, request: Request) -> HttpResponse:
        return self._read(read_sizes, ReadSizes)

    @extend_schema(request=SheetSerializer, responses={200: schema_of(ReadFixtures)})
    @action(detail=False, methods=["post"])
    def fixtures(self, request: Request) -> HttpResponse:
        return self._read(read_fixtures, ReadFixtures)
