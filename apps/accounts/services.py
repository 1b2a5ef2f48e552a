"""Makes users, their tokens and their sign-in links."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Any, cast

from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from knox.models import AuthToken
from rest_framework.request import Request

from apps.accounts.models import Firm, SignInLink, TokenTerms, User
from apps.rest.problems import ApiError, FieldError

LINK_LIFETIME = timedelta(days=1)


def user_of(request: HttpRequest | Request) -> User:
    """The user of a request that has passed the sign-in check."""
    return cast(User, request.user)


def firm_named(name: str | None) -> Firm:
    """Made if there is none; with no name, the server's first."""
    if not name:
        return Firm.first()
    return Firm.objects.filter(name=name).order_by("id").first() or Firm.objects.create(
        name=name[:200]
    )


@transaction.atomic
def create_user(name: str, firm: Firm | None = None) -> User:
    """A user with no password, who enters by a sign-in link or a token. A firm's first user is its
    administrator, and so is `admin`."""
    firm = firm or Firm.first()
    user = User(username=name, firm=firm, is_admin=name == "admin" or not firm.users.exists())
    user.set_unusable_password()
    user.full_clean()
    user.save()
    return user


def admin_without_password() -> User | None:
    admin = User.objects.filter(username="admin").first() or create_user("admin")
    return None if admin.has_usable_password() or not admin.is_active else admin


@transaction.atomic
def create_token(
    user: User,
    name: str = "",
    expires_at: datetime | None = None,
    project: int | None = None,
    read_only: bool = False,
) -> tuple[Any, str]:
    """The stored token, and its secret, which cannot be had again."""
    if project is not None and not user.member_set.filter(project=project).exists():
        raise ApiError(
            400, "", [FieldError(_("You are not a member of this project."), "/project")]
        )
    token, secret = AuthToken.objects.create(user, expiry=None)
    token.expiry = expires_at
    token.save()
    TokenTerms.objects.create(token=token, name=name, project_id=project, read_only=read_only)
    return token, secret


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def sign_in_path(user: User) -> str:
    secret = secrets.token_hex(24)
    SignInLink.objects.filter(expires_at__lte=timezone.now()).delete()
    SignInLink.objects.create(
        user=user, digest=digest_of(secret), expires_at=timezone.now() + LINK_LIFETIME
    )
    return reverse("sign-in-link", args=[secret])


def redeem_link(secret: str) -> User | None:
    links = SignInLink.objects.filter(
        digest=digest_of(secret), expires_at__gt=timezone.now(), user__is_active=True
    )
    link = links.select_related("user").first()
    # Of two requests with one link, only one deletes it.
    return link.user if link and link.delete()[0] else None
