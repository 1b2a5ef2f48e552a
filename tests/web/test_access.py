"""Every route against every role, an outsider and no sign-in."""

import io
import json
import re

import pytest
from django.test import Client

from hydraulics.examples import example
from tests.networks import triangle
from tests.web.conftest import Caller

ROLES = ["viewer", "reviewer", "editor", "owner"]
RUN = {"name": "a", "tool": "buried-joints"}
ROUTES = {  # the least role; "user" is anyone signed in
    "GET projects/": "user",
    "POST projects/": "user",
    "GET projects/{id}/": "viewer",
    "PATCH projects/{id}/": "owner",
    "DELETE projects/{id}/": "owner",
    "GET projects/{project_id}/members/": "viewer",
    "POST projects/{project_id}/members/": "owner",
    "DELETE projects/{project_id}/members/{id}/": "owner",
    "GET projects/{project_id}/networks/": "viewer",
    "POST projects/{project_id}/networks/": "editor",
    "POST projects/{project_id}/networks/import/": "editor",
    "GET networks/{id}/": "viewer",
    "DELETE networks/{id}/": "editor",
    "GET networks/{id}/document/": "viewer",
    "PUT networks/{id}/document/": "editor",
    "POST networks/{id}/changes/": "editor",
    "POST networks/{id}/edits/{name}/": "editor",
    "GET fixtures/": "user",
    "GET fixtures/sheet/": "user",
    "GET networks/{id}/drawing/": "viewer",
    "GET networks/{id}/export/{extension}/": "viewer",
    "GET networks/{id}/export/{extension}/notes/": "viewer",
    "GET networks/{network_id}/calculations/": "viewer",
    "POST networks/{network_id}/calculations/": "editor",
    "GET calculations/{id}/": "viewer",
    "GET calculations/{id}/result/": "viewer",
    "GET calculations/{id}/sheets/": "viewer",
    "GET calculations/{id}/working/?element=P1": "viewer",
    "GET calculations/{id}/grade-line/": "viewer",
    "GET calculations/{id}/convergence/": "viewer",
    "GET calculations/{id}/pump-curves/?pump=B1": "viewer",
    "GET calculations/{id}/comparison/?before=CALCULATION": "viewer",
    "GET networks/{id}/changes/?since=1": "viewer",
    "GET networks/{id}/check/": "viewer",
    "GET calculations/{id}/document/": "viewer",
    "POST calculations/{id}/cancel/": "editor",
    "GET catalogs/": "user",
    "GET catalogs/{key}/": "user",
    "GET catalogs/{key}/sheet/": "user",
    "GET catalogs/{key}/loss-table/": "user",
    "GET examples/": "user",
    "GET examples/{id}/": "user",
    "GET tools/": "user",
    "GET tools/{name}/": "user",
    "POST tools/{name}/run/": "user",
    "POST tools/{name}/sheets/": "user",
    "GET reference/": "user",
    "GET projects/{project_id}/tool-runs/": "viewer",
    "POST projects/{project_id}/tool-runs/": "editor",
    "GET tool-runs/{id}/": "viewer",
    "GET tool-runs/{id}/result/": "viewer",
    "GET tool-runs/{id}/sheets/": "viewer",
    "DELETE tool-runs/{id}/": "editor",
    "GET fields/": "user",
    "GET tokens/": "user",
    "POST tokens/": "user",
    "DELETE tokens/{token_key}/": "user",
}


def test_the_table_has_every_route_of_the_schema(db):
    paths = Caller().get("schema/").json()["paths"]
    listed = {
        f"{method.upper()} {path.removeprefix('/api/v1/')}"
        for path in paths
        for method in paths[path]
    }
    assert listed == {route.split("?")[0] for route in ROUTES}


def call(caller, route, places):
    method, path = route.split()
    path = re.sub(r"([\w-]+)/\{\w+\}/", lambda found: places[found[1]], path)
    path = path.replace("CALCULATION", places["calculations"].split("/")[1])
    if path.endswith("import/"):
        file = io.BytesIO(json.dumps(triangle()).encode())
        file.name = "a.json"
        return caller.post(path, {"file": file}, format="multipart")
    bodies = {
        "tool-runs/": RUN,
        "members/": {"username": "other", "role": "viewer"},
        "networks/": triangle(),
        "document/": triangle(),
        "changes/": {"base_revision": 1, "set": {"name": "new"}},
        "projects/": {"name": "new"},
    }
    body = next((body for end, body in bodies.items() if path.endswith(end)), {})
    return getattr(caller, method.lower())(
        path, None if method == "GET" else body, HTTP_IF_MATCH='"1"'
    )


@pytest.mark.parametrize("who", [*ROLES, "outsider", "nobody"])
@pytest.mark.parametrize("route", ROUTES)
def test_a_route_serves_only_those_it_should(owner, project, store, route, who):
    network = store(example("hill-zone").to_document())
    caller = Caller(None if who == "nobody" else "caller")
    Caller("other")
    member = owner.post(f"{project}members/", {"username": "other", "role": "viewer"}).json()["id"]
    if who in ROLES:
        owner.post(f"{project}members/", {"username": "caller", "role": who})
    waiting = "cancel" in route and owner.post(f"{network}calculations/").json()["id"]
    places = {
        "projects": project,
        "members": f"members/{member}/",
        "networks": network,
        "calculations": f"calculations/{waiting}/" if waiting else owner.calculate(network),
        "tools": "tools/buried-joints/",
        "tool-runs": f"tool-runs/{owner.post(f'{project}tool-runs/', RUN).json()['id']}/",
        "edits": "edits/fix-sizes/",
        "export": "export/inp/",
        "catalogs": "catalogs/pvc-u-0.63/",
        "examples": "examples/hill-zone/",
        "tokens": f"tokens/{caller.post('tokens/').json().get('id', 'abc')}/",
    }
    response, least = call(caller, route, places), ROUTES[route]
    if who == "nobody":
        assert response.status_code == 401
    elif least != "user" and who == "outsider":
        assert response.status_code == 404
    elif least != "user" and ROLES.index(who) < ROLES.index(least):
        assert response.status_code == 403
    else:
        assert 200 <= response.status_code < 300
    assert (response.get("Content-Type") == "application/problem+json") == (
        response.status_code >= 400
    )


def test_lists_and_pages_show_an_outsider_nothing(owner, project, network):
    outsider, browser = Caller("outsider"), Client()
    assert outsider.get("projects/").json()["results"] == []
    assert (
        outsider.delete(f"tokens/{owner.get('tokens/').json()['results'][0]['id']}/").status_code
        == 404
    )
    assert browser.get(f"/{network}").url.startswith("/sign-in/")
    browser.force_login(outsider.user)
    assert [browser.get(f"/{page}").status_code for page in (project, network)] == [404, 404]


def test_a_removed_member_loses_access_at_once(owner, project, network):
    colleague = Caller("colleague")
    member = owner.post(f"{project}members/", {"username": "colleague", "role": "editor"}).json()
    calculation = colleague.calculate(network)
    owner.delete(f"{project}members/{member['id']}/")
    assert colleague.get(f"{calculation}result/").status_code == 404


def test_a_project_keeps_an_owner(owner, project):
    (member,) = owner.get(f"{project}members/").json()["results"]
    assert owner.delete(f"{project}members/{member['id']}/").status_code == 409
    assert (
        owner.post(f"{project}members/", {"username": "owner", "role": "viewer"}).status_code == 409
    )


def test_deleting_a_project_hides_all_that_is_in_it(owner, project, network):
    calculation = owner.calculate(network)
    owner.delete(project)
    assert [owner.get(path).status_code for path in (project, network, calculation)] == [404] * 3
