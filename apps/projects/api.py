"""Projects, their members, and the examples to start from."""

from typing import Any

import msgspec
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

import hydraulics
from apps.accounts.services import user_of
from apps.projects import services
from apps.projects.access import project_for, require_role
from apps.projects.models import Member, Project, Role
from apps.projects.serializers import DeletedQuery, MemberSerializer, NameFilters, ProjectSerializer
from apps.rest.idempotency import IDEMPOTENCY_KEY, created_once
from apps.rest.responses import struct_response
from apps.rest.routes import ID
from apps.rest.schema import schema_of
from hydraulics.examples import EXAMPLES, example


@extend_schema_view(list=extend_schema(parameters=[DeletedQuery]))
class Projects(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Project]):
    queryset = Project.objects.none()
    serializer_class = ProjectSerializer
    lookup_value_regex = ID
    filters = NameFilters

    def get_queryset(self) -> QuerySet[Project]:
        deleted = self.action == "recover" or (
            self.action == "list" and DeletedQuery.of(self.request)["deleted"]
        )
        return Project.objects.visible_to(user_of(self.request), deleted=deleted)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def recover(self, request: Request, pk: str) -> Response:
        project = self.get_object()
        require_role(user_of(request), project.pk, Role.OWNER)
        services.recover(project)
        return Response(ProjectSerializer(project).data)

    @extend_schema(parameters=[IDEMPOTENCY_KEY])
    def create(self, request: Request) -> Response:
        """Any user may create a project, and owns it."""
        name = ProjectSerializer.checked(request)["name"]
        return created_once(
            request, lambda: ProjectSerializer(services.create_project(user_of(request), name)).data
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        project = project_for(user_of(request), pk, Role.OWNER)
        if request.data != {}:
            project.name = ProjectSerializer.checked(request)["name"]
            project.save(update_fields=["name"])
        return Response(ProjectSerializer(project).data)

    def destroy(self, request: Request, pk: str) -> Response:
        services.discard(project_for(user_of(request), pk, Role.OWNER))
        return Response(status=204)


class Members(mixins.ListModelMixin, viewsets.GenericViewSet[Member]):
    queryset = Member.objects.none()
    serializer_class = MemberSerializer
    lookup_value_regex = ID

    def get_queryset(self) -> QuerySet[Member]:
        return project_for(user_of(self.request), self.kwargs["project_id"]).members.select_related(
            "user"
        )

    @extend_schema(parameters=[IDEMPOTENCY_KEY])
    def create(self, request: Request, project_id: str) -> Response:
        """Adds a member, or changes one's role."""
        project = project_for(user_of(request), project_id, Role.OWNER)
        given = MemberSerializer.checked(request)

        def create() -> Any:
            return MemberSerializer(
                services.set_member(project, given["user"]["username"], given["role"])
            ).data

        return created_once(request, create)

    def destroy(self, request: Request, project_id: str, pk: str) -> Response:
        project = project_for(user_of(request), project_id, Role.OWNER)
        services.remove_member(get_object_or_404(project.members, pk=pk))
        return Response(status=204)


class ExampleName(msgspec.Struct):
    id: str
    name: str


class Examples(viewsets.ViewSet):
    @extend_schema(operation_id="examples_list", responses={200: schema_of(ExampleName)})
    def list(self, request: Request) -> HttpResponse:
        return struct_response([ExampleName(key, example(key).name) for key in EXAMPLES])

    @extend_schema(
        parameters=[OpenApiParameter("id", str, "path", enum=EXAMPLES)],
        responses={200: schema_of(hydraulics.Network)},
    )
    def retrieve(self, request: Request, pk: str) -> HttpResponse:
        """An example's document."""
        if pk not in EXAMPLES:
            raise Http404
        return struct_response(example(pk).to_document())
