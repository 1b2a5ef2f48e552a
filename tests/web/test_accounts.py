from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken

from apps.accounts.models import SignInLink
from apps.accounts.services import admin_without_password, sign_in_path
from apps.projects.services import give_examples
from hydraulics.examples import EXAMPLES
from tests.web.conftest import Caller

pytestmark = pytest.mark.django_db
PASSWORD = "一条很长的 pass phrase"


def signed_in(client):
    return client.get("/").status_code == 200


def test_a_sign_in_link_works_once():
    link = sign_in_path(admin_without_password())
    first, second = Client(), Client()
    first.get(link)
    second.get(link)
    assert (signed_in(first), signed_in(second)) == (True, False)


def test_an_old_link_does_not_work(client):
    link = sign_in_path(admin_without_password())
    SignInLink.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    client.get(link)
    assert not signed_in(client)


@pytest.mark.parametrize("guess", ["", "admin", "pingcha"])
def test_there_is_no_default_password(client, guess):
    admin_without_password()
    client.post("/sign-in/", {"username": "admin", "password": guess})
    assert not signed_in(client)


def test_a_password_set_after_a_link_signs_in_and_ends_the_links(client):
    admin = admin_without_password()
    spare = sign_in_path(admin)
    client.get(sign_in_path(admin))
    client.post("/account/", {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert admin_without_password() is None
    later = Client()
    later.get(spare)
    assert not signed_in(later)
    later.post("/sign-in/", {"username": "admin", "password": PASSWORD})
    assert signed_in(later)
    assert "old_password" in later.get("/account/").context["form"].fields


def test_repeated_wrong_passwords_lock_out(client):
    admin = admin_without_password()
    admin.set_password(PASSWORD)
    admin.save()
    for password in [*"abcde", PASSWORD]:
        response = client.post("/sign-in/", {"username": "admin", "password": password})
    assert response.status_code == 429
    assert not signed_in(client)


def test_a_browser_session_needs_its_csrf_token():
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(admin_without_password())
    assert browser.post("/api/v1/projects/", {"name": "x"}, "application/json").status_code == 403


def test_a_token_is_stored_hashed_and_can_be_revoked(owner):
    made = owner.post("tokens/").json()
    assert made["token"] not in str(list(AuthToken.objects.values()))
    plugin = Caller()
    plugin.credentials(HTTP_AUTHORIZATION=f"Bearer {made['token']}")
    assert plugin.get("projects/").status_code == 200
    owner.delete(f"tokens/{made['id']}/")
    assert plugin.get("projects/").status_code == 401


@pytest.mark.parametrize(
    "header", ["Bearer", "Bearer a b", "Bearer \xff\xfe", "Bearer \0", "Bearer abc"]
)
def test_a_malformed_token_is_just_refused(header):
    assert Caller().get("projects/", HTTP_AUTHORIZATION=header).status_code == 401


def test_examples_are_given_once(owner):
    give_examples(owner.user)
    (project,) = owner.get("projects/").json()["results"]
    assert owner.get(f"projects/{project['id']}/networks/").json()["count"] == len(EXAMPLES)
    owner.delete(f"projects/{project['id']}/")
    give_examples(owner.user)
    assert owner.get("projects/").json()["count"] == 0
