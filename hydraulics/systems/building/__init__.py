"""A building's cold or hot water: design flows from its fixtures, sizes, pressures, checks."""

from msgspec.structs import replace

from hydraulics.catalogs import Catalogs
from hydraulics.network import Network
from hydraulics.result import Result
from hydraulics.solver import Arrays, Method, Progress
from hydraulics.systems.balanced import assemble, worst_of
from hydraulics.systems.building.checks import check_supply
from hydraulics.systems.building.circulation import circulate
from hydraulics.systems.building.hot_checks import check_hot_water
from hydraulics.systems.building.notes import building_notes
from hydraulics.systems.building.path import critical_path, zones
from hydraulics.systems.building.pipework import check_pipework
from hydraulics.systems.building.sizing import size_building
from hydraulics.systems.building.supply import Supply
from hydraulics.systems.cases import chosen_cases
from hydraulics.systems.sizing import require_sized


def calculate(
    network: Network, catalogs: Catalogs, method: Method, case: str | None, progress: Progress
) -> Result:
    supply = Supply(network, catalogs, method, progress)
    wanted = chosen_cases(supply.network, case)
    sized, sizing_notes = size_building(supply)
    sized, heat = circulate(supply, sized) if network.system == "hot_water" else (sized, None)
    cases = [supply.balance(sized, one, heat) for one in wanted]
    governing = max(cases, key=lambda one: one.severity)
    findings = worst_of(
        (one.case, [*check_supply(supply, one), *check_pipework(supply, one)]) for one in cases
    )
    if heat is not None:
        findings += check_hot_water(supply, governing, heat)
    findings += [*building_notes(supply, governing), *sizing_notes]
    overviews = [one.overview for one in cases if one.case is not None]
    return replace(
        assemble(governing, supply.catalogs, overviews, findings),
        code=network.design_code,
        fixtures=supply.flows.used,
        critical_path=critical_path(supply, governing),
        zones=zones(governing),
        circulation=heat and heat.result(governing),
    )


def to_arrays(network: Network, catalogs: Catalogs) -> Arrays:
    supply = Supply(replace(network, cases=()), catalogs)
    require_sized(network)
    return supply.lay_out(supply.network, None)[1]
