"""Pumps, valves, tanks and emitters, against values worked by hand."""

import math

import pytest

from hydraulics import InputError, NoSolutionError
from tests.networks import calculated, junction, pipe, source

G = 9.80665
LOSS_AT_5_LPS = 0.4601  # 100 m of 100 mm pipe, C = 140
VELOCITY_HEAD = (0.005 / (math.pi * 0.05**2)) ** 2 / (2 * G)


def pump(key, start, end, **parts):
    return {"id": key, "from": start, "to": end, "type": "pump", "pump": parts}


def valve(key, start, end, kind, **parts):
    ends = {"id": key, "from": start, "to": end}
    return {**ends, "type": "valve", "inner_diameter_mm": 100, "valve": {"type": kind, **parts}}


def rules(result):
    return {finding.id for finding in result.findings}


@pytest.mark.parametrize("method", ["hardy-cross", "simultaneous"])
@pytest.mark.parametrize(
    ("parts", "lift", "flow"),
    [
        ({"curve": [[10, 30]]}, 17.5, 15),  # H = 40 − 0.1 q²
        ({"curve": [[10, 30]], "speed": 0.5}, 7.5, 5),
        ({"curve": [[0, 50], [10, 45], [20, 10]]}, 33.125, 15),  # H = 50 − 0.005 q³
        ({"curve": [[0, 50], [10, 48], [20, 20], [40, 10]]}, 34, 15),
        ({"power_kw": 2}, 20, 100 / G),
        ({"power_kw": 2, "speed": 2}, 20, 800 / G),
    ],
)
def test_a_pump_finds_its_duty_point(parts, lift, flow, method):
    row = calculated([source("R", 0), source("T", lift)], [pump("U", "R", "T", **parts)], method)[
        2
    ]["U"]
    assert row.flow_lps == pytest.approx(flow, rel=1e-5)
    assert (row.pump.head_m, row.head_loss_m) == pytest.approx((lift, -lift), abs=1e-5)
    assert row.pump.water_power_kw == pytest.approx(G * flow * lift / 1000, rel=1e-5)


@pytest.mark.parametrize("method", ["hardy-cross", "simultaneous"])
def test_a_pump_that_cannot_lift_the_water_is_shut_and_named(method):
    result, _, links = calculated(
        [source("R", 0), source("T", 41)], [pump("U", "R", "T", curve=[[10, 30]])], method
    )
    assert (links["U"].status, links["U"].flow_lps) == ("closed", 0)
    assert "pump-idle:U" in rules(result)


def test_a_duty_beyond_the_curve_is_a_finding():
    links = [pump("U", "R", "A", curve=[[0, 30], [4, 20]])]
    assert "pump-range:U" in rules(calculated([source(), junction("A", 5)], links)[0])


def test_a_constant_power_pump_with_nowhere_to_deliver_gives_no_absurd_head():
    result, nodes, _ = calculated([source(), junction("A")], [pump("U", "R", "A", power_kw=5)])
    assert nodes["A"].head_m is None
    assert "pump-idle:U" in rules(result)


def through(device, demand=5, head=50):
    nodes = [source(head=head), junction("A"), junction("B", demand)]
    return calculated(nodes, [pipe("P", "R", "A"), device])


@pytest.mark.parametrize(
    ("kind", "parts", "status", "head"),
    [
        ("pressure-reducing", {"pressure_kpa": 20 * G}, "active", 20),
        ("pressure-reducing", {"pressure_kpa": 60 * G}, "open", 50 - LOSS_AT_5_LPS),
        (
            "pressure-reducing",
            {"pressure_kpa": 20 * G, "fully_open": True},
            "open",
            50 - LOSS_AT_5_LPS,
        ),
        ("pressure-sustaining", {"pressure_kpa": 20 * G}, "open", 50 - LOSS_AT_5_LPS),
        ("pressure-breaking", {"pressure_kpa": 7 * G}, "open", 43 - LOSS_AT_5_LPS),
        ("flow-control", {"flow_lps": 6}, "open", 50 - LOSS_AT_5_LPS),
        ("flow-control", {"flow_lps": 5}, "open", 50 - LOSS_AT_5_LPS),
        ("throttle", {"zeta": 100}, "open", 50 - LOSS_AT_5_LPS - 100 * VELOCITY_HEAD),
        ("curve", {"curve": [[0, 0], [4, 2], [8, 10]]}, "open", 46 - LOSS_AT_5_LPS),
    ],
)
def test_a_valve_feeding_a_demand(kind, parts, status, head):
    _, nodes, links = through(valve("V", "A", "B", kind, **parts))
    assert links["V"].status == status
    assert nodes["B"].head_m == pytest.approx(head, abs=1e-4)


@pytest.mark.parametrize(
    ("kind", "parts", "status", "flow"),
    [
        ("flow-control", {"flow_lps": 3}, "active", 3),
        ("pressure-sustaining", {"pressure_kpa": (50 - LOSS_AT_5_LPS) * G}, "active", 5),
        ("pressure-sustaining", {"pressure_kpa": 51 * G}, "closed", 0),
        ("pressure-reducing", {"pressure_kpa": (10 + LOSS_AT_5_LPS) * G}, "active", 5),
        ("pressure-reducing", {"pressure_kpa": 9 * G}, "closed", 0),
    ],
)
def test_a_valve_between_two_reservoirs(kind, parts, status, flow):
    nodes = [source(), junction("A"), junction("B"), source("T", 10)]
    links = [pipe("P", "R", "A"), valve("V", "A", "B", kind, **parts), pipe("Q", "B", "T")]
    row = calculated(nodes, links)[2]["V"]
    assert (row.status, row.flow_lps) == (status, pytest.approx(flow, abs=1e-3))


def test_of_two_reducing_valves_in_parallel_the_higher_setting_serves():
    valves = [
        valve(key, "R", "A", "pressure-reducing", pressure_kpa=kpa)
        for key, kpa in (("low", 100), ("high", 200))
    ]
    _, nodes, links = calculated([source(), junction("A", 5)], valves)
    assert nodes["A"].pressure_kpa == pytest.approx(200)
    assert (links["low"].flow_lps, links["high"].flow_lps) == pytest.approx((0, 5))


def test_reducing_valves_in_series_each_hold_their_own_zone():
    valves = [
        valve("1", "R", "A", "pressure-reducing", pressure_kpa=300),
        valve("2", "A", "B", "pressure-reducing", pressure_kpa=100),
    ]
    _, nodes, links = calculated([source(), junction("A", 1), junction("B", 2)], valves)
    assert (nodes["A"].pressure_kpa, nodes["B"].pressure_kpa) == pytest.approx((300, 100))
    assert links["1"].flow_lps == pytest.approx(3)


def test_two_flow_valves_in_series_pass_the_smaller_setting():
    valves = [
        valve("1", "R", "A", "flow-control", flow_lps=4),
        valve("2", "A", "T", "flow-control", flow_lps=3),
    ]
    links = calculated([source(), junction("A"), source("T", 10)], valves)[2]
    assert [(row.status, row.flow_lps) for row in links.values()] == [("open", 3), ("active", 3)]


def test_hardy_cross_refuses_a_control_valve_by_name():
    links = [valve("V", "R", "A", "pressure-reducing", pressure_kpa=100)]
    with pytest.raises(InputError, match=r"\(V\).*simultaneous"):
        calculated([source(), junction("A", 1)], links, "hardy-cross")


@pytest.mark.parametrize(
    ("limits", "head", "runs"),
    [
        ({"min_level_m": 2}, 40, False),
        ({"min_level_m": 2}, 60, True),
        ({"max_level_m": 2}, 60, False),
        ({"max_level_m": 2}, 40, True),
    ],
)
def test_an_empty_tank_gives_nothing_and_a_full_one_takes_nothing(limits, head, runs):
    tank = {"id": "T", "type": "tank", "elevation_m": 48, "level_m": 2, **limits}
    _, nodes, links = calculated([source(head=head), tank], [pipe("P", "R", "T")])
    assert nodes["T"].head_m == 50
    assert (links["P"].flow_lps != 0) == runs


def test_an_emitter_passes_the_root_of_its_pressure():
    nodes = [source(head=25 + LOSS_AT_5_LPS), junction("A", emitter={"flow_lps": 1})]
    assert calculated(nodes, [pipe("P", "R", "A")])[1]["A"].emitter_flow_lps == pytest.approx(
        5, abs=1e-4
    )


def test_an_emitter_above_the_source_draws_nothing_in():
    nodes = [source(), junction("A", elevation_m=60, emitter={"flow_lps": 1})]
    result, nodes, links = calculated(nodes, [pipe("P", "R", "A")])
    assert (links["P"].flow_lps, nodes["A"].head_m) == (0, 50)
    assert {"negative-pressure:A", "emitter:A"} <= rules(result)


def test_an_emitter_that_no_source_reaches_has_no_pressure():
    nodes = [source(), junction("A", emitter={"flow_lps": 1})]
    assert calculated(nodes, [pipe("P", "R", "A", closed=True)])[1]["A"].pressure_kpa is None


def test_a_pressure_driven_demand_falls_short_and_says_so():
    settings = {"pressure_driven": {"full_pressure_kpa": 100 * G}}
    nodes = [source(head=25 + LOSS_AT_5_LPS), junction("A", 10)]
    result, nodes, _ = calculated(nodes, [pipe("P", "R", "A")], settings=settings)
    assert nodes["A"].demand_lps == pytest.approx(5, abs=1e-4)
    assert "short-supply:A" in rules(result)


def test_a_pressure_control_starts_a_standby_pump():
    standby = pump("U", "R", "A", curve=[[5, 30]])
    standby |= {"closed": True, "controls": [{"node": "A", "when": "below", "pressure_kpa": 600}]}
    _, nodes, links = calculated(
        [source(), junction("A", 5)], [pipe("P", "R", "A", check_valve=True), standby]
    )
    assert (links["P"].status, nodes["A"].head_m) == ("closed", pytest.approx(80))


@pytest.mark.parametrize(
    ("device", "words"),
    [
        (pipe("V", "B", "A", check_valve=True), 'link "V" lets water pass only the other way'),
        (pump("V", "B", "A", curve=[[5, 30]]), 'link "V" lets water pass only the other way'),
        (pipe("V", "A", "B", closed=True), 'link "V" is closed'),
        (valve("V", "A", "B", "flow-control", flow_lps=3), 'valve "V" passes only 3 L/s'),
        (
            valve("V", "A", "B", "pressure-sustaining", pressure_kpa=49.9 * G),
            'sustaining valve "V"',
        ),
        (valve("V", "B", "A", "pressure-reducing", pressure_kpa=100), 'reducing valve "V"'),
    ],
)
def test_a_starved_node_is_named_with_the_link_at_fault(device, words):
    with pytest.raises(NoSolutionError, match=f"nodes B, which draw 5 L/s.*{words}") as refusal:
        through(device)
    assert refusal.value.problems[0].element == "B"


def test_a_loop_that_cannot_close_is_named():
    links = [valve("V", "R", "T", "pressure-breaking", pressure_kpa=5 * G)]
    with pytest.raises(NoSolutionError, match="links V will not close: it is 5 m out"):
        calculated([source(), source("T", 40)], links)


def test_controls_that_undo_each_other_are_named():
    controls = [
        {"node": "A", "when": "above", "pressure_kpa": 40 * G, "closed": True},
        {"node": "A", "when": "below", "pressure_kpa": 20 * G},
    ]
    links = [pipe("P", "R", "A", 1, controls=controls), pipe("Q", "A", "T")]
    with pytest.raises(NoSolutionError, match="controls on P keep switching"):
        calculated([source(), junction("A"), source("T", 10)], links)
