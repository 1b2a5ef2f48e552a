"""Stored networks: their documents, changes, drawings and files."""

import re
from pathlib import PurePath
from typing import Any

import msgspec
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

import hydraulics
from apps.accounts.services import user_of
from apps.catalogs.services import stored_catalogs
from apps.projects import documents, services
from apps.projects.access import network_for, project_for
from apps.projects.api import ID
from apps.projects.changes import Changes, Latest, apply_changes, changes_since
from apps.projects.models import Network, Project, Role
from apps.projects.serializers import (
    ChangesSerializer,
    SinceQuery,
    StoredNetworkSerializer,
    UploadSerializer,
)
from apps.rest.idempotency import IDEMPOTENCY_KEY, created_once
from apps.rest.parsers import UploadParser
from apps.rest.problems import ApiError
from apps.rest.responses import struct_response
from apps.rest.schema import schema_of
from hydraulics import formats
from hydraulics.edits import EDITS, ChangeSet, EditForm, changes_between, edit_forms, edited
from hydraulics.findings import Finding
from hydraulics.network import Case, Link, Node, Settings
from hydraulics.network.building import FixtureType
from hydraulics.network.form import FormField, form_of
from hydraulics.reports.drawing import Drawing, drawing_of
from hydraulics.review import review
from hydraulics.text import Text

_DOCUMENT = schema_of(hydraulics.Network)
_CREATED = {201: StoredNetworkSerializer}
_EXPORT = r"export/(?P<extension>json|inp)"
_EXPORT_PARAMETERS = [
    OpenApiParameter("extension", str, "path", enum=("json", "inp")),
    OpenApiParameter(
        "case", str, description="The case that an INP file holds; by default the governing one."
    ),
]


def _etag(revision: int) -> dict[str, str]:
    return {"ETag": f'"{revision}"'}


def _stored(network: Network) -> Response:
    return Response(StoredNetworkSerializer(network).data, headers=_etag(network.revision))


class ProjectNetworks(mixins.ListModelMixin, viewsets.GenericViewSet[Network]):
    queryset = Network.objects.none()
    serializer_class = StoredNetworkSerializer

    def get_queryset(self) -> QuerySet[Network]:
        user = user_of(self.request)
        project = project_for(user, self.kwargs["project_id"])
        return Network.objects.visible_to(user).filter(project=project).defer("header")

    def _store(self, project: Project, document: Any) -> Any:
        network = documents.create_network(project, user_of(self.request), document)
        return StoredNetworkSerializer(network).data

    @extend_schema(
        request={"application/json": _DOCUMENT}, responses=_CREATED, parameters=[IDEMPOTENCY_KEY]
    )
    def create(self, request: Request, project_id: str) -> Response:
        """Stores a document. It may be incomplete, but not wrong."""
        project = project_for(user_of(request), project_id, Role.EDITOR)
        return created_once(request, lambda: self._store(project, request.data))

    @extend_schema(request=UploadSerializer, responses=_CREATED, parameters=[IDEMPOTENCY_KEY])
    @action(detail=False, methods=["post"], url_path="import", parser_classes=[UploadParser])
    def upload(self, request: Request, project_id: str) -> Response:
        """Stores a file. What was assumed or left behind is in the new document's `notes`."""
        project = project_for(user_of(request), project_id, Role.EDITOR)
        file = UploadSerializer.checked(request)["file"]

        def create() -> Any:
            document = formats.read_bytes(file.read(), file.name).to_document()
            name = document["name"] or PurePath(file.name).stem[:200]
            try:
                return self._store(project, document | {"name": name})
            except hydraulics.InputError as error:
                raise error.within(file.name) from None

        return created_once(request, create)


class Networks(viewsets.GenericViewSet[Network]):
    queryset = Network.objects.none()
    serializer_class = StoredNetworkSerializer
    lookup_value_regex = ID

    def _network(self, least: Role = Role.VIEWER) -> Network:
        return network_for(user_of(self.request), self.kwargs["pk"], least)

    def retrieve(self, request: Request, pk: str) -> Response:
        return _stored(self._network())

    def destroy(self, request: Request, pk: str) -> Response:
        services.discard(self._network(Role.EDITOR))
        return Response(status=204)

    @extend_schema(responses={200: _DOCUMENT})
    @action(detail=True)
    def document(self, request: Request, pk: str) -> HttpResponse:
        """The document, with its revision as the `ETag`."""
        content, revision = documents.read_document(self._network())
        return HttpResponse(content, "application/json", headers=_etag(revision))

    @extend_schema(
        request={"application/json": _DOCUMENT},
        parameters=[OpenApiParameter("If-Match", location="header", required=True)],
    )
    @document.mapping.put
    def replace(self, request: Request, pk: str) -> Response:
        """Replaces the document: 428 without `If-Match`, and 412 if that is stale."""
        network = self._network(Role.EDITOR)
        if not (tags := request.headers.get("If-Match")):
            raise ApiError(428, _("Send the document's ETag as If-Match."))
        revisions = [tag.strip().removeprefix("W/").strip('"') for tag in tags.split(",")]
        return _stored(
            documents.replace_document(network, user_of(request), request.data, revisions)
        )

    @extend_schema(parameters=[SinceQuery], responses={200: schema_of(Latest)})
    @action(detail=True, url_path="changes")
    def latest(self, request: Request, pk: str) -> HttpResponse:
        """All that has changed since a revision, as it now is."""
        return struct_response(changes_since(self._network(), SinceQuery.of(request)["since"]))

    @extend_schema(responses={200: schema_of(list[Finding])})
    @action(detail=True)
    def check(self, request: Request, pk: str) -> HttpResponse:
        """Missing values, orphans, parts with no source, near misses and crossings."""
        return struct_response(review(documents.read_network(self._network()), stored_catalogs()))

    @extend_schema(request=ChangesSerializer)
    @latest.mapping.post
    def changes(self, request: Request, pk: str) -> Response:
        """Merges all of the changes or none: 409 if any of their elements changed since."""
        network, given = self._network(Role.EDITOR), ChangesSerializer.checked(request)
        parts = (given.get(part, {}) for part in ("upsert", "delete", "set"))
        return _stored(
            apply_changes(network, user_of(request), Changes(given["base_revision"], *parts))
        )

    @extend_schema(
        request={"application/json": OpenApiTypes.OBJECT},
        parameters=[OpenApiParameter("name", str, "path", enum=list(EDITS))],
        responses={200: schema_of(ChangeSet)},
    )
    @action(detail=True, methods=["post"], url_path=r"edits/(?P<name>[a-z-]+)")
    def edit(self, request: Request, pk: str, name: str) -> HttpResponse:
        """Works out one of the edits that `fields/` lists. Nothing is stored until the answer is
        posted to `changes/`."""
        content, revision = documents.read_document(self._network(Role.EDITOR))
        before = msgspec.json.decode(content, type=hydraulics.Network)
        after = edited(before, name, request.data, stored_catalogs())
        return struct_response(changes_between(before, after, revision))

    @extend_schema(responses={200: schema_of(Drawing)})
    @action(detail=True)
    def drawing(self, request: Request, pk: str) -> HttpResponse:
        return struct_response(drawing_of(documents.read_network(self._network())))

    def _exported(self, extension: str) -> tuple[str, bytes, list[Text]]:
        network, case = (
            documents.read_network(self._network()),
            self.request.query_params.get("case"),
        )
        name = re.sub(r'[\\/:*?"<>|]', "_", network.name).strip(". ") or "network"
        name = f"{name}.{extension}"
        return name, *formats.write_bytes(network, name, stored_catalogs(), case)

    @extend_schema(
        parameters=_EXPORT_PARAMETERS,
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path=_EXPORT)
    def export(self, request: Request, pk: str, extension: str) -> HttpResponse:
        name, content, _notes = self._exported(extension)
        headers = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(content, "application/octet-stream", headers=headers)

    @extend_schema(parameters=_EXPORT_PARAMETERS, responses={200: schema_of(list[str])})
    @action(detail=True, url_path=_EXPORT + "/notes")
    def export_notes(self, request: Request, pk: str, extension: str) -> HttpResponse:
        """What the export renames or approximates."""
        return struct_response(self._exported(extension)[2])


class Forms(msgspec.Struct):
    nodes: tuple[FormField, ...]
    links: tuple[FormField, ...]
    settings: tuple[FormField, ...]
    network: tuple[FormField, ...]
    cases: tuple[FormField, ...]
    fixture_types: tuple[FormField, ...]
    edits: list[EditForm]


class Fields(APIView):
    @extend_schema(responses={200: schema_of(Forms)})
    def get(self, request: Request) -> HttpResponse:
        """The document's editable fields, with their labels, units and choices."""
        parts = (Node, Link, Settings, hydraulics.Network, Case, FixtureType)
        nodes, links, settings, network, cases, fixtures = map(form_of, parts)
        return struct_response(
            Forms(nodes, links, settings, network, cases, fixtures, edit_forms())
        )
