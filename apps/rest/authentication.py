"""Who is calling."""

from typing import Any

from django.utils.translation import gettext as _
from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed


class BearerAuthentication(TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():  # knox would fail to decode it, or the database to hold it
            raise AuthenticationFailed(_("The token is not valid."))
        return super().authenticate_credentials(token)
