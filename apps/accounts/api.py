"""A user's own API tokens."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.services import create_token, user_of
from apps.rest.guards import Unlimited
from apps.rest.idempotency import IDEMPOTENCY_KEY, created_once
from apps.rest.serializers import Key, StrictSerializer


class TermsSerializer(StrictSerializer):
    name = serializers.CharField(max_length=100, allow_blank=True, default="")
    expires_at = serializers.DateTimeField(allow_null=True, default=None)
    project = Key(allow_null=True, default=None, help_text="The only project that it reaches.")
    read_only = serializers.BooleanField(default=False)  # type: ignore[assignment]

    def validate_expires_at(self, moment: datetime | None) -> datetime | None:
        if moment is not None and moment <= timezone.now():
            raise serializers.ValidationError(_("This is in the past."))
        return moment


class TokenSerializer(TermsSerializer):
    id = serializers.CharField(help_text="The token's first characters.")
    created_at = serializers.DateTimeField()

    def to_representation(self, token: Any) -> dict[str, Any]:
        terms = getattr(token, "terms", None)
        known = {"id": token.token_key, "created_at": token.created, "expires_at": token.expiry}
        if terms is not None:
            known |= {"name": terms.name, "project": terms.project_id, "read_only": terms.read_only}
        shown: dict[str, Any] = super().to_representation(known)
        return shown


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(allow_null=True, help_text="Shown only this once.")


class Tokens(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Any]):
    queryset = AuthToken.objects.none()
    serializer_class = TokenSerializer
    permission_classes = (Unlimited,)
    lookup_field = "token_key"
    lookup_value_regex = "[0-9a-f]+"

    def get_queryset(self) -> QuerySet[Any]:
        tokens: QuerySet[Any] = AuthToken.objects.filter(user=self.request.user.pk)
        return tokens.select_related("terms").order_by("-created")

    @extend_schema(
        request=TermsSerializer, responses={201: NewTokenSerializer}, parameters=[IDEMPOTENCY_KEY]
    )
    def create(self, request: Request) -> Response:
        terms = TermsSerializer.checked(request)

        def create() -> dict[str, Any]:
            token, secret = create_token(user_of(request), **terms)
            return {**TokenSerializer(token).data, "token": secret}

        return created_once(request, create, secret="token")
