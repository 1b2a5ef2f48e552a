"""Who is calling."""

from typing import Any

from django.utils.translation import gettext as _
from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed


class BearerAuthentication(TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():  # knox would fail to decode it, or the database to hold it
            raise AuthenticationFailed(_("The token is not valid."))
        user, stored = super().authenticate_credentials(token)
        if terms := getattr(stored, "terms", None):
            user.only_project, user.only_reading = terms.project_id, terms.read_only
        user.limited = bool(stored.expiry or user.only_project or user.only_reading)
        return user, stored
