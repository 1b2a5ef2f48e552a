"""What routes share: the form of an id, versions as ETags, and files as answers."""

import re
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from apps.rest.problems import ApiError

ID = "[0-9]{1,18}"
IF_MATCH = OpenApiParameter("If-Match", location="header", required=True)
A_FILE: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


def etag(revision: int) -> dict[str, str]:
    return {"ETag": f'"{revision}"'}


def matched_revisions(request: Request) -> list[str]:
    if not (tags := request.headers.get("If-Match")):
        raise ApiError(428, _("Send the document's ETag as If-Match."))
    return [tag.strip().removeprefix("W/").strip('"') for tag in tags.split(",")]


def require_current(revisions: list[str], revision: int) -> None:
    if revisions != ["*"] and str(revision) not in revisions:
        fault = _("This has changed, and is now at revision %(revision)s. Fetch it again.")
        raise ApiError(412, fault % {"revision": revision})


def file_name(stem: str, extension: str) -> str:
    safe = re.sub(r'[\\/:*?"<>|\x00-\x1f\x7f]', "_", stem)[:70].strip(". ")
    return f"{safe or 'network'}.{extension}"


def file_response(content: bytes, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, "application/octet-stream", headers=headers)
