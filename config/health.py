"""`/health/` and `/ready/`. They answer whatever the host or the scheme, as probes need."""

from django.conf import settings
from django.core.cache import cache
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from redis import RedisError

from config.middleware import Handler


def _readiness() -> dict[str, bool]:
    found = {"database": True} | ({"redis": True} if settings.REDIS_URL else {})
    try:
        connection.cursor().execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error:
        found["database"] = False
    try:
        cache.get("ready")
    except RedisError:
        found["redis"] = False
    return found


def probes(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path == "/health/":
            return JsonResponse({"alive": True})
        if request.path == "/ready/":
            return JsonResponse(found := _readiness(), status=200 if all(found.values()) else 503)
        return handle(request)

    return middleware
