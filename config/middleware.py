"""Small additions to every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import translation

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_LANGUAGES = {"zh": "zh-hans", "en": "en"}


def content_security_policy(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = handle(request)
        response.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def language_from_query(handle: Handler) -> Handler:
    """`?lang=zh` or `?lang=en` overrides the cookie and `Accept-Language`."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if language := _LANGUAGES.get(request.GET.get("lang", "")[:2]):
            translation.activate(language)
        return handle(request)

    return middleware
