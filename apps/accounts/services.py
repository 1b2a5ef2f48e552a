"""Makes users, their tokens and their sign-in links."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any, cast

from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from knox.models import AuthToken
from rest_framework.request import Request

from apps.accounts.models import SignInLink, User

LINK_LIFETIME = timedelta(days=1)


def user_of(request: HttpRequest | Request) -> User:
    """The user of a request that has passed the sign-in check."""
    return cast(User, request.user)


def create_user(name: str) -> User:
    """A user with no password, who enters by a sign-in link or a token."""
    user = User(username=name)
    user.set_unusable_password()
    user.full_clean()
    user.save()
    return user


def admin_without_password() -> User | None:
    admin = User.objects.filter(username="admin").first() or create_user("admin")
    return None if admin.has_usable_password() else admin


def create_token(user: User) -> tuple[Any, str]:
    """The stored token, and its secret, which cannot be had again."""
    return cast(tuple[Any, str], AuthToken.objects.create(user))


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def sign_in_path(user: User) -> str:
    secret = secrets.token_hex(24)
    SignInLink.objects.filter(expires_at__lte=timezone.now()).delete()
    SignInLink.objects.create(
        user=user, digest=_digest(secret), expires_at=timezone.now() + LINK_LIFETIME
    )
    return reverse("sign-in-link", args=[secret])


def redeem_link(secret: str) -> User | None:
    links = SignInLink.objects.filter(
        digest=_digest(secret), expires_at__gt=timezone.now(), user__is_active=True
    )
    link = links.select_related("user").first()
    # Of two requests with one link, only one deletes it.
    return link.user if link and link.delete()[0] else None
