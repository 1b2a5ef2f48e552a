"""Checks a result against the conservation laws and each device's rule, without the solver."""

import math
from collections import Counter

import pytest

HEAD, FLOW = 1e-4, 1e-4  # m and L/s


def assert_physical(network, result):
    head = {node.id: node.head_m for node in result.nodes}
    level = {node.id: node.elevation_m for node in result.nodes}
    arriving = Counter()
    for link, row in zip(network.links, result.links, strict=True):
        arriving[link.end] += row.flow_lps
        arriving[link.start] -= row.flow_lps
        up, down = head[link.start], head[link.end]
        if up is None or down is None:
            assert row.flow_lps == 0
            continue
        if row.status != "closed":
            sign = -1 if row.flow_lps < -1e-5 else 1
            assert up - down == pytest.approx(sign * row.head_loss_m, abs=HEAD), link.id
        if link.law and link.law.name == "hazen-williams":
            _assert_hazen_williams(link, row, network.settings.gravity_mps2)
        if link.check_valve:
            assert row.flow_lps > -FLOW
            assert row.status == "open" or up - down < HEAD
        if link.pump:
            assert row.flow_lps > -FLOW
        if link.valve:
            _assert_valve(link, row, up, down, level, network.settings.kpa_per_m)
    for node, row in zip(network.nodes, result.nodes, strict=True):
        assert arriving[node.id] == pytest.approx(row.demand_lps, abs=FLOW), node.id
        if node.type == "junction" and not node.emitter:
            assert row.demand_lps == pytest.approx(node.demand_lps, abs=1e-9)
    assert all(abs(loop.closure_m) < 1e-5 for loop in result.loops)


def _assert_hazen_williams(link, row, gravity):
    flow, bore = abs(row.flow_lps) / 1000, link.inner_diameter_mm / 1000
    friction = 10.667 * link.length_m * link.law.c**-1.852 * bore**-4.871 * flow**1.852
    local = link.zeta * (flow / (math.pi * bore**2 / 4)) ** 2 / (2 * gravity)
    assert row.head_loss_m == pytest.approx(friction + local, rel=1e-4, abs=1e-7)


def _assert_valve(link, row, up, down, level, kpa_per_m):
    valve = link.valve
    if valve.type == "flow-control":
        assert row.flow_lps < valve.flow_lps + FLOW
        assert row.status != "active" or up - down > -HEAD
    elif valve.type in ("pressure-reducing", "pressure-sustaining"):
        reducing = valve.type == "pressure-reducing"
        setting = level[link.end if reducing else link.start] + valve.pressure_kpa / kpa_per_m
        over = down - setting if reducing else setting - up
        assert row.flow_lps > -FLOW
        if row.status == "active":
            assert abs(over) < HEAD
            assert up - down > -HEAD
        elif row.status == "closed":
            assert over > -HEAD or up - down < HEAD
        elif row.flow_lps > FLOW:
            assert over < HEAD
