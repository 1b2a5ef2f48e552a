import pytest

from apps.calculations import sweeps
from apps.calculations.models import Sweep, SweepPart
from tests.networks import triangle

WELL = {"name": "吸水井", "tool": "suction-well", "inputs": {"pump_flow_m3h": 40}}


def test_a_calculator_has_a_form_and_a_route(owner):
    (field,) = owner.get("tools/suction-well/?lang=zh").json()["fields"]
    assert (field["name"], field["unit"], field["required"]) == ("pump_flow_m3h", "m³/h", True)
    answer = owner.post("tools/suction-well/run/", WELL["inputs"]).json()
    assert (answer["outputs"], answer["clause"]) == ({"volume_m3": 2}, "2.7.14")
    assert owner.post("tools/no-such/run/", {}).status_code == 404


def test_a_saved_run_keeps_its_result_and_a_wrong_one_is_not_saved(owner, project):
    refused = owner.post(f"{project}tool-runs/", WELL | {"inputs": {"pump_flow_m3h": -1}})
    assert refused.json()["errors"][0]["pointer"] == "/inputs/pump_flow_m3h"
    owner.post(f"{project}tool-runs/", WELL)
    (saved,) = owner.get(f"{project}tool-runs/").json()["results"]
    assert owner.get(f"tool-runs/{saved['id']}/result/").json()["outputs"] == {"volume_m3": 2}


@pytest.mark.parametrize("helper", ["absent", "working", "dead"])
def test_a_shared_sweep_gives_what_one_worker_gives(owner, store, settings, monkeypatch, helper):
    network = store(triangle() | {"settings": {"sweep": {}}})
    alone = owner.get(f"{owner.calculate(network)}result/").json()["sweep"]
    helped = []

    def announce(key, kind):
        if helper == "working" and not helped:
            helped.append(key)
            sweeps.help_with(key)
            assert SweepPart.objects.filter(done=1).count() == 1
        elif helper == "dead":
            sweeps._take(SweepPart.objects.all())

    settings.REDIS_URL, settings.WORKER_SILENCE_S = (
        "redis://unused",
        0.2 if helper == "dead" else 30,
    )
    monkeypatch.setattr(sweeps, "LINKS_A_PART", 3)
    monkeypatch.setattr(sweeps, "announce", announce)
    assert owner.get(f"{owner.calculate(network)}result/").json()["sweep"] == alone
    assert (len(alone), Sweep.objects.count(), bool(helped)) == (3, 0, helper == "working")
