"""Finds the constant-power pumps that EPANET never starts.

EPANET begins with 1 ft/s in every link, in the direction in which it is drawn. If that brings
more water to a pressure-reducing valve's outlet than leaves it, the valve shuts on the first
trial. A constant-power pump with no other outlet then stops, and never starts again unless its
suction alone can open the valve. The file's owner knows the model with that pump at rest, so it
is imported closed, with a note that says why.
"""

from collections import defaultdict

from msgspec.structs import replace

from hydraulics.errors import HydraulicsError
from hydraulics.formats.inp.options import FOOT_M
from hydraulics.laws.base import area_m2
from hydraulics.network import Link, Network, Node
from hydraulics.solver import solve
from hydraulics.systems import to_arrays


def _reduces(link: Link) -> bool:
    valve = link.valve
    return valve is not None and valve.type == "pressure-reducing" and not valve.fully_open


class _Layout:
    def __init__(self, network: Network) -> None:
        self._nodes: dict[str, Node] = {node.id: node for node in network.nodes}
        self._at: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            if not link.closed:
                self._at[link.start].append(link)
                self._at[link.end].append(link)

    def only_outlets(self, pump: Link) -> list[Link]:
        """The reducing valves through which all the pump's water must go, if there are such."""
        valves, seen, waiting = [], {pump.end}, [pump.end]
        while waiting:
            node = self._nodes[waiting.pop()]
            if node.type != "junction" or node.demand_lps or node.emitter:
                return []
            for link in self._at[node.id]:
                beyond = link.end if link.start == node.id else link.start
                if _reduces(link) and link.start == node.id:
                    valves.append(link)
                elif beyond not in seen and not (link.type == "pump" and link.end == node.id):
                    seen.add(beyond)
                    waiting.append(beyond)
        return valves

    def shuts_at_once(self, valve: Link) -> bool:
        arriving_lps = sum(
            1000
            * FOOT_M
            * area_m2(link.inner_diameter_mm / 1000)
            * (1 if link.end == valve.end else -1)
            for link in self._at[valve.end]
            if link.inner_diameter_mm and not _reduces(link)
        )
        return arriving_lps > self._nodes[valve.end].demand_lps + 0.003


def closing(network: Network, pumps: list[Link]) -> Network:
    links = (replace(link, closed=True) if link in pumps else link for link in network.links)
    return replace(network, links=tuple(links))


def stalled_pumps(network: Network) -> list[Link]:
    powered = [k for k in network.links if k.pump and k.pump.power_kw and not k.closed]
    if not powered or not any(map(_reduces, network.links)):
        return []
    layout = _Layout(network)
    outlets = {pump.id: layout.only_outlets(pump) for pump in powered}

    def stays_stopped(pump: Link) -> bool:
        alike = [other for other in powered if outlets[other.id] == outlets[pump.id]]
        try:
            solution = solve(to_arrays(closing(network, alike)), "simultaneous")
        except HydraulicsError:
            return False
        head = dict(zip((node.id for node in network.nodes), solution.head, strict=False))
        return all(head[pump.start] < head[valve.end] for valve in outlets[pump.id])

    return [
        pump
        for pump in powered
        if outlets[pump.id]
        and all(map(layout.shuts_at_once, outlets[pump.id]))
        and stays_stopped(pump)
    ]
