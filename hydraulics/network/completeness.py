"""What a pressurised network must have before it can be calculated."""

from collections.abc import Iterator, Sequence

from hydraulics.errors import Problem
from hydraulics.network.document import SUPPLIES, Link, Network, Node, Valve
from hydraulics.network.integrity import Faults, located
from hydraulics.network.shape import Path, problem_at
from hydraulics.text import listing, tr

PRESSURISED = ("distribution", "irrigation")
_SETTING_OF = {"flow-control": "flow_lps", "throttle": "zeta", "curve": "curve"}


def missing_values(network: Network) -> Iterator[Problem]:
    if network.system not in PRESSURISED:
        fault = tr(
            'a "{system}" network can be stored, but only these can be calculated: {systems}.',
            system=network.system,
            systems=listing(PRESSURISED),
        )
        yield problem_at(("system",), None, fault)
        return
    if network.settings.design_flow is not None:
        fault = tr("design flows from fixtures apply to building systems only.")
        yield problem_at(("settings", "design_flow"), None, fault)
    supplies = sum(node.type in SUPPLIES for node in network.nodes)
    if not supplies:
        fault = tr('The network has no source. Set the type of its inlet node to "source".')
        yield Problem(fault, "/nodes")
    yield from located(network, _node_gaps(network.nodes, supplies))
    yield from located(network, _link_gaps(network.links))


def _node_gaps(nodes: Sequence[Node], supplies: int) -> Faults:
    for at, node in enumerate(nodes):
        if node.fixtures:
            fault = tr("fixtures apply to building systems only; give demand_lps.")
            yield ("nodes", at, "fixtures"), fault
        if node.type == "source" and node.head_m is None and supplies > 1:
            yield ("nodes", at, "head_m"), tr("with several sources, each needs its head.")
        elif node.type == "tank" and node.level_m is None:
            yield ("nodes", at, "level_m"), tr("a value is needed.")
        elif node.type == "outfall":
            yield ("nodes", at, "type"), tr("an outfall belongs in a drainage network.")


def _link_gaps(links: Sequence[Link]) -> Faults:
    for at, link in enumerate(links):
        if link.slope is not None or link.manning_n is not None:
            field = "slope" if link.slope is not None else "manning_n"
            yield ("links", at, field), tr("this field applies to drains only.")
        if link.type != "pipe":
            yield from _equipment_gaps(link, ("links", at))
            continue
        if link.length_m is None:
            yield ("links", at, "length_m"), tr("a value is needed.")
        if link.catalog is None and (link.inner_diameter_mm is None or link.law is None):
            field = "inner_diameter_mm" if link.inner_diameter_mm is None else "law"
            yield ("links", at, field), tr("give a catalog, or inner_diameter_mm with a law.")


def _equipment_gaps(link: Link, path: Path) -> Faults:
    if link.type == "pump":
        if link.pump is None or (link.pump.curve is None and link.pump.power_kw is None):
            yield (*path, "pump"), tr("give the pump's curve or its power.")
        return
    if link.inner_diameter_mm is None and link.size is None:
        yield (*path, "inner_diameter_mm"), tr("give a bore, or a catalog with a size.")
    if link.type == "meter":
        if not link.zeta:
            yield (*path, "zeta"), tr("give the meter's loss coefficient.")
        return
    if link.valve is None:
        yield (*path, "valve"), tr("a value is needed.")
    else:
        yield from _setting_gaps(link.valve, (*path, "valve"))
    for index, control in enumerate(link.controls):
        if control.valve is not None:
            yield from _setting_gaps(control.valve, (*path, "controls", index, "valve"))


def _setting_gaps(valve: Valve, path: Path) -> Faults:
    field = _SETTING_OF.get(valve.type, "pressure_kpa")
    if getattr(valve, field) is None and not valve.fully_open:
        yield (*path, field), tr("a value is needed.")
