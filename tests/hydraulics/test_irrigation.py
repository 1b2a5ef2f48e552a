import math
from itertools import pairwise

import pytest

import hydraulics
from hydraulics import InputError
from tests.hydraulics.test_mains import broken, edit
from tests.networks import calculated, document, junction, source

LAW = {"name": "irrigation", "material": "rigid-plastic"}
SCHEME = {
    "area_hm2": 3,
    "soil_density_g_cm3": 1.5,
    "hours_per_day": 5,
    "outlet_flow_m3h": 50,
    "crops": [{"daily_use_mm": 9, "depth_cm": 50, "upper_percent": 21, "lower_percent": 15}],
}


def pipe(key, start, end, length=200, bore=100, **more):
    return {
        "id": key,
        "from": start,
        "to": end,
        "length_m": length,
        "inner_diameter_mm": bore,
        "law": LAW,
        **more,
    }


def outlet(key, flow=10, **more):
    return junction(key, flow, type="outlet", min_pressure_kpa=20, **more)


def loss_m(flow_lps, length=200, bore=100):
    """GB/T 20203-2017 (14), with table 4's rigid plastic."""
    return 0.948e5 * (3.6 * flow_lps) ** 1.77 / bore**4.77 * length


def irrigated(nodes, links, scheme=None, **more):
    settings = {"kpa_per_m": 10, "irrigation": scheme, **more.pop("settings", {})}
    return calculated(nodes, links, system="irrigation", settings=settings, **more)


def test_the_schedule_proposes_groups_of_neighbours_that_become_cases():
    names = ["R", *(f"O{n}" for n in range(6))]
    given = document(
        [source(head=None), *({"id": key, "type": "outlet"} for key in names[1:])],
        [pipe(b, a, b, bore=150) for a, b in pairwise(names)],
        system="irrigation",
        settings={"irrigation": SCHEME},
    )
    network = edit(given, "rotation-groups")  # 45 mm, every 5 days; one outlet a day, so 2 at once
    assert [case.open_outlets for case in network.cases] == [
        ("O0", "O1"),
        ("O2", "O3"),
        ("O4", "O5"),
    ]
    result = hydraulics.calculate(network)
    assert result.summary.governing_case == network.cases[-1].id
    assert result.summary.total_demand_lps == pytest.approx(100 / 3.6)
    assert result.irrigation.schedule.system_flow_m3h == pytest.approx(450 * 3 / (5 * 5 * 0.85))


def test_the_design_head_and_the_pumps_head_add_up_as_by_hand():
    result, _, _ = irrigated(
        [source(head=None, elevation_m=50), outlet("A", elevation_m=53)],
        [pipe("P", "R", "A")],
        {"water_level_m": 30, "intake_loss_m": 1.5},
        settings={"local_loss_percent": 10},
    )
    head = result.irrigation.design_head
    assert head.head_m == pytest.approx(3 + 1.1 * loss_m(10) + 2, rel=1e-6)
    assert head.pump_head_m == pytest.approx(head.head_m + 21.5)


def test_a_lateral_loses_its_multi_outlet_share():
    lateral = {"outlets": 8, "first_outlet_ratio": 0.5, "hose_factor": 1.2}
    _, _, links = irrigated([source(), outlet("A")], [pipe("P", "R", "A", lateral=lateral)])
    assert links["P"].head_loss_m == pytest.approx(0.387516 * 1.2 * loss_m(10), rel=1e-5)


def test_real_outlet_flows_balance_and_uneven_ones_break_the_75_percent_rule():
    result, _, _ = irrigated(
        [source(head=20), outlet("A"), outlet("B")], [pipe("P1", "R", "A"), pipe("P2", "A", "B")]
    )
    near, far = result.irrigation.operating_points[0].outlets_lps.values()
    at_near = 20 - loss_m(near + far)
    assert near == pytest.approx(10 * math.sqrt(at_near / 2), rel=1e-4)
    assert far == pytest.approx(10 * math.sqrt((at_near - loss_m(far)) / 2), rel=1e-4)
    assert broken(result)["uniformity"].value == pytest.approx(far / near)


@pytest.mark.parametrize(
    ("flow", "scheme", "kind", "limit"),
    [
        (17, {}, "code-velocity", 2.0),
        (21, {"supply": "gravity"}, "code-velocity", 2.5),
        (2, {}, "slow", 0.3),
        (4, {"fertiliser": True}, "slow", 0.6),
        (
            4,
            {"silt": {"grain_mm": 0.05, "content_percent": 1, "relative_density": 2.7}},
            "silting",
            0.2 * (1 + 3.43 * 0.1**0.1875),
        ),
    ],
)
def test_a_velocity_outside_its_limits_is_found(flow, scheme, kind, limit):
    result, _, _ = irrigated([source(), outlet("A", flow)], [pipe("P", "R", "A")], scheme)
    assert broken(result)[kind].limit == pytest.approx(limit)


def test_coarse_silt_is_refused_not_extrapolated():
    with pytest.raises(InputError, match=r"grain_mm.*0\.15 mm"):
        irrigated(
            [source(), outlet("A")],
            [pipe("P", "R", "A")],
            {"silt": {"grain_mm": 0.2, "content_percent": 1}},
        )


def test_air_valves_drains_and_thrust_blocks_go_where_they_belong():
    nodes = [
        source(x=0, y=0),
        junction("top", elevation_m=6, x=200, y=0),
        junction("dip", elevation_m=-3, x=400, y=0),
        outlet("end", x=400, y=200),
    ]
    result, _, _ = irrigated(
        nodes, [pipe("P1", "R", "top"), pipe("P2", "top", "dip"), pipe("P3", "dip", "end")]
    )
    found = {(one.id, one.kind): one for one in result.irrigation.fittings}
    assert {("top", "air-valve"), ("dip", "drain"), ("dip", "thrust-block")} <= set(found)
    assert ("top", "thrust-block") not in found
    assert found["top", "air-valve"].size_mm == pytest.approx(
        105 * math.sqrt(1.2732 / 45), rel=1e-3
    )
