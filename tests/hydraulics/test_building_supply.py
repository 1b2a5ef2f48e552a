"""Pressures, sizes, equipment and checks of a building's cold water."""

import math
import random
from itertools import pairwise

import pytest

import hydraulics
from hydraulics import InputError, NoSolutionError
from hydraulics.catalogs import builtin_catalogs
from hydraulics.edits import changes_between, edited
from hydraulics.reports.result_sheets import result_sheets
from tests.buildings import NEW, OLD, building, found, inlet, lined_loss_m, run, tap, tower

G = 9.80665


def meter(start, end, **values):
    return {"id": "M", "type": "meter", "from": start, "to": end, "meter": values}


def valve(start, end, kpa):
    setting = {"type": "pressure-reducing", "pressure_kpa": kpa}
    return {
        "id": "V",
        "type": "valve",
        "from": start,
        "to": end,
        "inner_diameter_mm": 25,
        "valve": setting,
    }


def test_the_critical_tap_is_found_and_its_head_is_the_sum_worked_by_hand():
    nodes = [inlet(elevation_m=-1), {"id": "M"}, {"id": "J"}, tap("high", 9, wash_basin=9)]
    nodes.append(tap("far", 8, mop_sink=16))
    links = [meter("S", "M", type="rotary", characteristic_flow_m3h=12), run("M", "J", 10, "DN40")]
    links += [run("J", "high", 9, "DN32"), run("far", "J", 40, "DN32")]
    result = building(nodes, links)[0]
    path = result.critical_path
    h2 = lined_loss_m(1.5, 38, 10) + lined_loss_m(1.2, 32.8, 40)
    h3 = (1.5 * 3.6) ** 2 / (12**2 / 100) / G
    assert (path.node, [link.id for link in path.links]) == ("far", ["M", "M-J", "far-J"])
    assert (path.lift_m, path.pipe_loss_m, path.meter_loss_m) == pytest.approx((9, h2, h3))
    assert path.total_m == pytest.approx(9 + h2 + h3 + 20 / G)
    assert result.summary.required_head_m == pytest.approx(path.total_m - 1)
    sheet = result_sheets(result)[1]
    assert sheet.elements == ["far-J", "M-J", "M"]
    assert sheet.footnotes[-1].zh.startswith("H = H1 + H2 + H3 + H4 = 9.000 + ")


@pytest.mark.parametrize(
    ("values", "kpa", "limit"),
    [
        ({"type": "rotary", "characteristic_flow_m3h": 10}, 29.16, 24.5),
        ({"type": "helical", "capacity_m3h": 4.5}, 14.4, 12.8),
        ({"type": "helical", "capacity_m3h": 9}, 3.6, None),
        ({"use": "dwelling"}, 10, None),
        ({}, 30, None),
        ({"loss_kpa": 17}, 17, None),
    ],
)
@pytest.mark.parametrize("ends", ["ST", "TS"])
def test_a_meter_loses_what_its_clause_gives(values, kpa, limit, ends):
    result, nodes, _ = building([inlet(), tap("T", wash_basin=25)], [meter(*ends, **values)])
    assert nodes["S"].pressure_kpa - nodes["T"].pressure_kpa == pytest.approx(kpa)
    assert [one.limit for one in found(result, "meter-loss").values()] == [limit] * bool(limit)


def test_sizes_follow_the_current_codes_velocities_and_a_fixed_size_stays():
    nodes = [inlet(), tap("A", mop_sink=91), tap("B", mop_sink=8), tap("C", mop_sink=1)]
    result, _, links = building(
        nodes, [run("S", "A"), run("A", "B", size="DN20"), run("B", "C")], NEW
    )
    # 3.0 L/s is 1.53 m/s in DN50, above 1.5; 0.2 L/s is 1.55 m/s in DN15, above 1.0
    assert [link.size for link in links.values()] == ["DN65", "DN20", "DN20"]
    finding = found(result, "code-velocity")["A-B"]
    assert (finding.standard, finding.clause, finding.level) == (NEW, "3.7.13", "should")
    assert (finding.value, finding.limit) == pytest.approx(
        (0.9e-3 / (math.pi * 0.0183**2 / 4), 1.0)
    )


def two_branches(head_m):
    nodes = [
        inlet(head_m=head_m),
        {"id": "J"},
        tap("top", 15, wash_basin=4),
        tap("low", wash_basin=4),
    ]
    return building(nodes, [run("S", "J", 5, "DN40"), run("J", "top", 40), run("J", "low", 40)])


def test_a_given_pressure_enlarges_only_the_pipes_that_help():
    assert two_branches(None)[2]["J-top"].size == "DN25"
    needed = 15 + 15 / G + lined_loss_m(0.3 * 8**0.5, 38, 5) + lined_loss_m(0.6, 32.8, 40)
    result, _, links = two_branches(needed + 0.01)
    assert [link.size for link in links.values()] == ["DN40", "DN32", "DN25"]
    assert result.summary.least_margin_m == pytest.approx(0.01)
    assert not found(result, "pump-needed")
    assert two_branches(needed - 0.01)[2]["J-top"].size == "DN40"


def test_where_no_size_is_enough_the_pump_is_given_its_duty():
    result, _, links = two_branches(12)
    lift = two_branches(None)[0].summary.required_head_m - 12
    finding = found(result, "pump-needed")["S"]
    assert links["J-top"].size == "DN25"
    assert finding.limit - finding.value == pytest.approx(lift)
    assert f"0.85 L/s (3.1 m³/h) at a head of {lift:.1f} m" in finding.message.en


@pytest.mark.parametrize("seed", range(8))
def test_enlarging_serves_every_tap_of_a_random_building_with_rings(seed):
    rng = random.Random(seed)
    nodes, links = [{"id": "0"}], [run("S", "0")]
    for at in range(1, 40):
        nodes.append(tap(str(at), rng.uniform(0, 12), wash_basin=rng.randint(0, 3)))
        links.append(run(str(rng.randrange(max(0, at - 4), at)), str(at), rng.uniform(2, 9)))
    links += [run(str(at), str(at - 5), 8) for at in rng.sample(range(5, 40), seed % 3)]
    needed = building([inlet(), *nodes], links)[0].summary.required_head_m
    static = max(node.get("elevation_m", 0) for node in nodes) + 15 / G
    result, rows, _ = building([inlet(head_m=(needed + static) / 2), *nodes], links)
    assert all(row.pressure_kpa >= 15 - 1e-3 for row in rows.values() if row.fixtures)
    path = result.critical_path
    assert path.total_m == pytest.approx(result.summary.required_head_m, abs=1e-4)


def test_a_pressure_reducing_valve_makes_a_zone():
    nodes = [inlet(head_m=70), {"id": "J"}, {"id": "K"}, tap("top", 50, wash_basin=1)]
    nodes += [tap("mid", 10, wash_basin=1), tap("low", 1, wash_basin=1)]
    links = [
        run("S", "J"),
        run("J", "top", 50),
        valve("J", "K", 400),
        run("K", "low"),
        run("low", "mid"),
    ]
    result, rows, _ = building(nodes, links, building_type="hotel")
    assert [(zone.fed_by, zone.taps) for zone in result.zones] == [("V", 2), ("S", 1)]
    assert rows["low"].static_pressure_kpa == pytest.approx(400 - G)
    assert rows["top"].static_pressure_kpa == pytest.approx(20 * G)
    assert {key: one.limit for key, one in found(result, "static").items()} == {"low": 350}
    assert result.critical_path.total_m == pytest.approx(result.summary.required_head_m, abs=1e-4)
    assert result.critical_path.node == "top"


def test_the_current_codes_pressure_limits_are_findings():
    nodes = [inlet(head_m=65), tap("T", wash_basin=1)]
    result = building(nodes, [meter("S", "T", use="dwelling")], NEW)[0]
    rules = ("fitting-static", "static", "tap-pressure", "dwelling-inlet")
    limits = [(found(result, rule)["T"].limit, found(result, rule)["T"].level) for rule in rules]
    assert limits == [(600, "shall"), (450, "should"), (200, "should"), (350, "shall")]
    assert found(result, "static")["T"].value == pytest.approx(65 * G)


def test_the_worst_hydrants_are_opened_and_the_lower_one_gives_more():
    hydrant = {"type": "outlet", "hydrant": {"jet_flow_lps": 5.2, "hose_length_m": 20}}
    nodes = [inlet(), *({"id": f"H{n}", "elevation_m": 3 * n, **hydrant} for n in (1, 2, 3))]
    links = [run(a, b, 3, "DN100") for a, b in (("S", "H1"), ("H1", "H2"), ("H2", "H3"))]
    result, rows, _ = building(nodes, links, open_hydrants=2)
    resistance = 0.0172 * 20 + 1 / 0.1577
    below = resistance * 5.2**2 + (3 + lined_loss_m(5.2, 102, 3)) * G
    assert rows["H3"].pressure_kpa == pytest.approx(resistance * 5.2**2, rel=1e-5)
    assert [rows[key].demand_lps for key in ("H1", "H2", "H3")] == pytest.approx(
        [0, (below / resistance) ** 0.5, 5.2], rel=1e-5
    )
    assert result.critical_path.total_m == pytest.approx(result.summary.required_head_m, abs=1e-4)


def test_a_tap_that_no_water_reaches_is_named():
    with pytest.raises(NoSolutionError, match="lost"):
        building([inlet(), tap("T", bath=1), tap("lost", bath=1)], [run("S", "T")])


STAINLESS = {"catalog": "stainless", "size": "DN25"}
CECS153, CECS125 = "T/CECS 153-2018", "CECS 125:2001"


@pytest.mark.parametrize(
    ("pipe", "head_m", "settings", "rule", "expected"),
    [
        (STAINLESS, 170, {}, "rating", (CECS153, "4.1.2", "shall", 1.7, 1.6)),
        (STAINLESS, 170, {"pipework": {"joint": "ring-press"}}, "rating", None),
        (
            STAINLESS,
            20,
            {"pipework": {"joint": "grooved"}},
            "joint-size",
            (CECS153, "3.0.6", "shall", 25, 125),
        ),
        (
            STAINLESS,
            20,
            {"pipework": {"joint": "threaded"}},
            "joint",
            (CECS153, "5.3.8", "must", None, None),
        ),
        (STAINLESS, 20, {"chloride_mg_l": 210}, "chloride", (CECS153, "3.0.5", "should", 210, 200)),
        (
            STAINLESS,
            20,
            {"chloride_mg_l": 210, "pipework": {"steel_grade": "S31608"}},
            "chloride",
            None,
        ),
        (
            STAINLESS,
            20,
            {"chloride_mg_l": 60, "system": "hot_water"},
            "chloride",
            (CECS153, "3.0.5", "should", 60, 50),
        ),
        (STAINLESS | {"length_m": 16}, 20, {}, "expansion", (CECS153, "4.3.1", "shall", 16, 15)),
        (
            STAINLESS | {"length_m": 16, "pipework": {"compensated": True}},
            20,
            {},
            "expansion",
            None,
        ),
        (STAINLESS | {"length_m": 6}, 20, {}, "dead-leg", (CECS153, "4.1.4", "should", 3.0883, 3)),
        (STAINLESS | {"length_m": 6, "role": "main"}, 20, {}, "dead-leg", None),
        (
            STAINLESS | {"size": "DN32"},
            20,
            {"pipework": {"laying": "in-wall"}},
            "in-wall",
            (CECS153, "4.2.9", "should", 32, 25),
        ),
        ({}, 120, {}, "rating", (OLD, "2.3.3", "shall", 1.2, 1.0)),
        ({}, 120, {}, "joint-pressure", (CECS125, "3.0.2", "should", 1.2, 1.0)),
        ({}, 170, {}, "joint-pressure", (CECS125, "3.0.3", "shall", 1.7, 1.6)),
        ({}, 170, {"pipework": {"joint": "flanged"}}, "joint-pressure", None),
        (
            {"size": "DN125"},
            20,
            {"pipework": {"joint": "threaded"}},
            "joint-size",
            (CECS125, "3.0.4", "should", 125, 100),
        ),
        (
            {"size": "DN50"},
            20,
            {"pipework": {"joint": "grooved"}},
            "joint-size",
            (CECS125, "6.4.1", "should", 50, 65),
        ),
        (
            {"catalog": "coated-steel"},
            20,
            {"system": "hot_water"},
            "lining",
            (CECS125, "3.0.6", "shall", None, None),
        ),
        (
            {},
            20,
            {"system": "hot_water", "pipework": {"lining": "PE"}},
            "lining",
            (CECS125, "3.0.6", "shall", None, None),
        ),
        ({}, 20, {"system": "hot_water", "pipework": {"lining": "PEX"}}, "lining", None),
        ({"size": "DN15"}, 20, {}, "inlet", (OLD, "2.6.7", "should", 15, 20)),
        ({}, 20, {"local_loss_percent": 10}, "local-loss", (OLD, "2.6.9", "should", 10, 25)),
    ],
)
def test_a_limit_is_a_finding_with_its_clause(pipe, head_m, settings, rule, expected):
    nodes = [inlet(head_m=head_m), tap("T", wash_basin=1)]
    result = building(nodes, [run("S", "T") | pipe], kpa_per_m=10, **settings)[0]
    findings = [
        (f.standard, f.clause, f.level, f.value, f.limit) for f in found(result, rule).values()
    ]
    assert findings == ([pytest.approx(expected, abs=1e-4)] if expected else [])


def test_a_risers_storeys_add_up_to_one_straight_run():
    nodes = [inlet(), *(tap(str(n), 3 * n, wash_basin=1) for n in range(1, 7))]
    links = [run(a["id"], b["id"], 3, None, "stainless") for a, b in pairwise(nodes)]
    assert found(building(nodes, links)[0], "expansion")["S-1"].value == pytest.approx(18)


def test_a_long_washroom_ring_is_a_finding():
    nodes = [inlet(), tap("A", bath=1), tap("B", bath=1)]
    links = [run(*pair, 6, None, "stainless") for pair in ("SA", "AB", "BS")]
    (finding,) = found(building(nodes, links)[0], "ring-length").values()
    assert (finding.value, finding.limit, finding.clause) == (18, 15, "4.1.4")


def test_the_old_code_says_that_it_is_superseded_and_has_its_own_law_for_steel():
    result, _, links = building(
        [inlet(), tap("T", bath=1)], [run("S", "T", 3, "DN15", "galvanised-steel")]
    )
    velocity = 0.3e-3 / (math.pi * 0.01475**2 / 4)
    assert links["S-T"].gradient_kpa_per_m == pytest.approx(0.0107 * velocity**2 / 0.01475**1.3)
    assert found(result, "superseded")
    assert building([inlet(), tap("T", bath=1)], [run("S", "T")], None)[0].code == NEW


def repeat(network, **values):
    return edited(network, "repeat-storey", {"node": "R0"} | values, builtin_catalogs())


def test_a_typical_storey_is_repeated_up_its_riser():
    network = tower(1, 30)
    top = {node.id: node for node in network.nodes}["R0B4@30"]
    assert (top.elevation_m, top.fixtures) == (88, {"washing-machine": 1})
    links = {link.id: link for link in hydraulics.calculate(network).links}
    assert (links["S-R0"].fixture_units, links["S-R0@30"].fixture_units) == (240, 8)
    assert (links["S-R0@30"].start, links["S-R0@30"].length_m) == ("R0@29", 3)


def test_repeating_again_replaces_the_earlier_copies():
    before = tower(1, 5)
    assert repeat(before, storeys=3) == tower(1, 3)
    changes = changes_between(before, repeat(before, storeys=4), 7)
    assert (changes.base_revision, len(changes.delete["nodes"]), changes.upsert["nodes"]) == (
        7,
        11,
        [],
    )


@pytest.mark.parametrize(
    ("values", "words"),
    [({"storeys": 3, "node": "S"}, "node: choose a node"), ({}, "storeys: a value is needed")],
)
def test_a_bad_repeat_names_its_parameter(values, words):
    with pytest.raises(InputError, match=words):
        repeat(tower(1, 1), **values)
