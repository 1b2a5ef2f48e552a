"""`Idempotency-Key`: a repeated creating request creates nothing more."""

import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from apps.rest.models import IdempotentRequest
from apps.rest.problems import ApiError

KEPT_FOR = timedelta(days=1)
IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location="header",
    description="Repeat a request with the same key within a day to get its first answer again.",
)


def _file_digest(file: "UploadedFile[bytes]") -> list[str | None]:
    digest = hashlib.sha256(file.read()).hexdigest()
    file.seek(0)
    return [file.name, digest]


def _fingerprint(request: Request) -> str:
    content = json.dumps([request.path, request.data], sort_keys=True, default=_file_digest)
    return hashlib.sha256(content.encode()).hexdigest()


def created_once(
    request: Request, create: Callable[[], Any], status: int = 201, secret: str | None = None
) -> Response:
    """Answers with what `create` returns. Its field `secret` is not kept, and is null on a retry.

    The key's row and the thing created share a transaction, so a concurrent retry waits for the
    first request, and a failure leaves the key unused.
    """
    if not (key := request.headers.get("Idempotency-Key")):
        return Response(create(), status)
    fingerprint = _fingerprint(request)
    IdempotentRequest.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        record, new = IdempotentRequest.objects.get_or_create(
            user_id=cast(int, request.user.pk),
            key_digest=hashlib.sha256(key.encode()).hexdigest(),
            defaults={"fingerprint": fingerprint},
        )
        if new:
            body = create()
            record.status, record.body = status, {**body, secret: None} if secret else body
            record.save()
            return Response(body, status)
    if record.fingerprint != fingerprint:
        raise ApiError(422, _("This Idempotency-Key was already used for a different request."))
    return Response(record.body, record.status)
