import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from apps.projects.models import Link, Network
from tests.hydraulics.test_documents import changed
from tests.hydraulics.test_inp_reading import PLAIN
from tests.networks import document, junction, pipe, triangle
from tests.web.conftest import Caller


def faults(response):
    return [(error["pointer"], error["element"]) for error in response.json()["errors"]]


def test_a_document_comes_back_as_it_was_sent(owner, store):
    sent = changed(triangle(), "/links/0/extra", {"z": "\0", "a": [2**70, 1e-7, None]})
    sent |= {"cases": [{"id": "峰"}], "name": "'; DROP TABLE x; --"}
    network = store(sent)
    response = owner.get(f"{network}document/")
    assert (response.json(), response["ETag"]) == (sent, '"1"')
    assert list(response.json()["links"][0]["extra"]) == ["z", "a"]
    assert Link.objects.count() == 3


def test_an_incomplete_network_can_be_stored(owner, store):
    network = store(document([junction("A"), junction("B")], [{"id": "P", "from": "A", "to": "B"}]))
    assert owner.get(network).json()["link_count"] == 1


@pytest.mark.parametrize(
    ("pointer", "value", "fault"),
    [
        ("/links/1/to", "Z", ("/links/1/to", "P2")),
        ("/links/1/id", "P1", ("/links/1/id", "P1")),
        ("/links/1/length_m", -1, ("/links/1/length_m", "P2")),
        ("/nodes/1/colour", "red", ("/nodes/1/colour", "A")),
        (
            "/links/0",
            {"id": "P1", "from": "R", "to": "A", "catalog": "stainless", "size": "DN28"},
            ("/links/0/size", "P1"),
        ),
        (
            "/links/0",
            {"id": "P1", "from": "R", "to": "A", "catalog": "gold"},
            ("/links/0/catalog", "P1"),
        ),
    ],
)
def test_a_wrong_document_is_refused_by_element_and_nothing_is_stored(
    owner, project, pointer, value, fault
):
    response = owner.post(f"{project}networks/", changed(triangle(), pointer, value))
    assert (response.status_code, faults(response)) == (400, [fault])
    assert fault[1] in response.json()["detail"]
    assert not Network.objects.exists()


@pytest.mark.parametrize(
    "body", [b"", b"null", b"[1]", b"{", b'"x"', b'{"name": "\\u0000"}', b"\xff\xff"]
)
def test_no_body_breaks_a_route(owner, project, network, body):
    for path in ("projects/", f"{project}members/", f"{project}networks/", f"{network}changes/"):
        assert owner.post(path, body, content_type="application/json").status_code == 400, path


def test_too_large_a_body_is_refused_by_its_limit(owner, project, monkeypatch):
    monkeypatch.setenv("PINGCHA_MAX_UPLOAD_MB", "1")
    response = owner.post(f"{project}networks/", triangle() | {"extra": {"a": "x" * 2**20}})
    assert response.status_code == 413
    assert "PINGCHA_MAX_UPLOAD_MB" in response.json()["detail"]


def test_messages_follow_the_callers_language(owner, project):
    bad = changed(triangle(), "/links/1/to", "Z")
    assert (
        "没有节点“Z”"
        in owner.post(f"{project}networks/", bad, HTTP_ACCEPT_LANGUAGE="zh-CN").json()["detail"]
    )
    assert "没有节点“Z”" in owner.post(f"{project}networks/?lang=zh", bad).json()["detail"]


def test_replacing_needs_the_current_etag(owner, network):
    path, new = f"{network}document/", changed(triangle(), "/links/0/length_m", 7)
    assert owner.put(path, new).status_code == 428
    assert owner.put(path, new, HTTP_IF_MATCH='"1"').json()["revision"] == 2
    assert owner.put(path, triangle(), HTTP_IF_MATCH='"1"').status_code == 412
    assert owner.put(path, {"format": 1, "nodes": 3}, HTTP_IF_MATCH='"2"').status_code == 400
    assert owner.get(path).json() == new


def test_changes_to_different_elements_merge_and_keep_their_order(owner, network):
    first = {"base_revision": 1, "upsert": {"links": [pipe("P1", "R", "A", 7)]}}
    second = {
        "base_revision": 1,
        "upsert": {"nodes": [junction("C")]},
        "delete": {"links": ["P3"]},
        "set": {"name": "二期"},
    }
    assert [
        owner.post(f"{network}changes/", one).json()["revision"] for one in (first, second)
    ] == [2, 3]
    merged = owner.get(f"{network}document/").json()
    assert [(link["id"], link["length_m"]) for link in merged["links"]] == [("P1", 7), ("P2", 100)]
    assert [node["id"] for node in merged["nodes"]] == ["R", "A", "B", "C"]
    assert owner.get(network).json()["name"] == "二期"


@pytest.mark.parametrize("how", ["upsert", "delete", "put"])
def test_a_clash_is_named_and_saves_nothing(owner, network, how):
    if how == "put":
        owner.put(
            f"{network}document/", changed(triangle(), "/links/0/length_m", 7), HTTP_IF_MATCH='"1"'
        )
    else:
        owner.post(
            f"{network}changes/",
            {
                "base_revision": 1,
                how: {"links": ["P1" if how == "delete" else pipe("P1", "R", "A", 7)]},
            },
        )
    before = owner.get(f"{network}document/").json()
    links = [pipe("P2", "A", "B", 8), pipe("P1", "R", "A", 9)]
    response = owner.post(f"{network}changes/", {"base_revision": 1, "upsert": {"links": links}})
    assert (response.status_code, faults(response)) == (409, [("/upsert/links/1", "P1")])
    assert owner.get(f"{network}document/").json() == before


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"upsert": {"links": [pipe("P3", "B", "R", -1)]}}, ("/upsert/links/0/length_m", "P3")),
        ({"upsert": {"nodes": [junction("C"), junction("C")]}}, ("/upsert/nodes/1", "C")),
        ({"upsert": {"nodes": [{"x": 1}]}}, ("/upsert/nodes/0", None)),
        ({"delete": {"nodes": ["Z"]}}, ("/delete/nodes/0", "Z")),
        ({"delete": {"nodes": ["A"], "links": ["P1"]}}, ("", "P2")),
        ({"set": {"settings": {"kpa_per_m": 0}}}, ("/set/settings/kpa_per_m", None)),
        ({"base_revision": 5}, ("/base_revision", None)),
        ({"upsert": {"pipes": []}}, ("/upsert/pipes", None)),
    ],
)
def test_a_bad_change_points_into_the_request(owner, network, changes, fault):
    response = owner.post(f"{network}changes/", {"base_revision": 1} | changes)
    assert (response.status_code, faults(response)) == (400, [fault])
    assert owner.get(f"{network}document/").json() == triangle()


def at_once(owner, count, request):
    def one(number):
        caller = Caller()
        caller.credentials(**owner._credentials)
        try:
            return request(caller, number)
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(one, range(count)))


@pytest.mark.django_db(transaction=True)
def test_concurrent_editors_lose_nothing_and_only_one_wins_a_clash(owner, network):
    def edit(caller, number):
        node = junction(f"N{number}") if number < 8 else junction("A", number)
        return caller.post(
            f"{network}changes/", {"base_revision": 1, "upsert": {"nodes": [node]}}
        ).status_code

    statuses = at_once(owner, 12, edit)
    assert (statuses[:8], sorted(statuses[8:])) == ([200] * 8, [200, 409, 409, 409])
    assert len(owner.get(f"{network}document/").json()["nodes"]) == 11


@pytest.mark.django_db(transaction=True)
def test_concurrent_retries_with_one_key_create_one_thing(owner):
    answers = at_once(
        owner,
        6,
        lambda caller, _: caller.post("projects/", {"name": "a"}, HTTP_IDEMPOTENCY_KEY="k").json(),
    )
    assert len({answer["id"] for answer in answers}) == owner.get("projects/").json()["count"] == 1


def test_every_creating_route_honours_an_idempotency_key(owner, project, network):
    Caller("other")
    for path, body in [
        ("projects/", {"name": "a"}),
        (f"{project}members/", {"username": "other", "role": "viewer"}),
        (f"{project}networks/", triangle()),
        (f"{network}calculations/", {}),
        ("tokens/", {}),
    ]:
        count = owner.get(path).json()["count"]
        first, again = (owner.post(path, body, HTTP_IDEMPOTENCY_KEY=path) for _ in range(2))
        assert (again.status_code, again.json()["id"]) == (first.status_code, first.json()["id"])
        assert owner.get(path).json()["count"] == count + 1
    assert again.json()["token"] is None
    assert (
        owner.post("projects/", {"name": "b"}, HTTP_IDEMPOTENCY_KEY="projects/").status_code == 422
    )


def upload(owner, project, name, data, **headers):
    file = io.BytesIO(data)
    file.name = name
    return owner.post(f"{project}networks/import/", {"file": file}, format="multipart", **headers)


def test_an_inp_file_goes_in_and_comes_out(owner, project):
    data = PLAIN.replace("|", "\n").encode("gbk")
    stored, again = (
        upload(owner, project, "村庄.inp", data, HTTP_IDEMPOTENCY_KEY="k").json() for _ in range(2)
    )
    assert (stored["name"], again["id"]) == ("村庄", stored["id"])
    network = f"networks/{stored['id']}/"
    nodes = owner.get(owner.calculate(network) + "result/").json()["nodes"]
    assert (nodes[0]["id"], nodes[0]["head_m"]) == ("节点1", pytest.approx(49.540, abs=5e-4))
    download = owner.get(f"{network}export/inp/")
    assert download["Content-Disposition"] == "attachment; filename*=utf-8''%E6%9D%91%E5%BA%84.inp"
    assert "N1\t0\t5\t;节点1" in download.content.decode()
    assert "节点1 → N1" in owner.get(f"{network}export/inp/notes/").json()[0]
    assert (
        json.loads(owner.get(f"{network}export/json/").content)
        == owner.get(f"{network}document/").json()
    )


def test_a_bad_upload_names_the_file_and_stores_nothing(owner, project):
    response = upload(owner, project, "plan.inp", b"[JUNCTIONS]\nA x")
    assert response.status_code == 400
    assert response.json()["detail"].startswith("plan.inp: line 2")
    assert not Network.objects.exists()
