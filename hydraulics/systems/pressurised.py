"""A pressurised network with given demands: size it, balance each case, check it."""

from collections.abc import Iterator

import numpy as np

from hydraulics.catalogs import Catalogs
from hydraulics.findings import note
from hydraulics.laws.evaluation import Floats
from hydraulics.network import Network
from hydraulics.result import Result
from hydraulics.solver import Arrays, Method, Progress
from hydraulics.solver.arrays import lay_out
from hydraulics.systems.balanced import Balanced, assemble, in_case, require_complete, solve_case
from hydraulics.systems.cases import chosen_cases, under_case
from hydraulics.systems.checks import check
from hydraulics.systems.rows import link_rows, node_rows
from hydraulics.systems.sizing import require_sized, size_by_velocity, sizing_notes
from hydraulics.text import tr


def to_arrays(network: Network, catalogs: Catalogs) -> Arrays:
    require_complete(network, catalogs)
    require_sized(network)
    return lay_out(network, catalogs)


def balance_cases(
    network: Network, catalogs: Catalogs, method: Method, case: str | None, progress: Progress
) -> Iterator[Balanced]:
    """Sizes hold for all the cases, whichever of them are asked for."""
    require_complete(network, catalogs)
    wanted = chosen_cases(network, case)

    def greatest_flows(trial: Network) -> Floats:
        greatest = np.zeros(len(trial.links))
        for one in chosen_cases(trial, None):
            arrays = lay_out(under_case(trial, one), catalogs)
            flow = solve_case(arrays, one, method, progress).flow[: len(greatest)]
            greatest = np.maximum(greatest, np.abs(flow))
        return greatest

    sized = size_by_velocity(network, catalogs, greatest_flows)
    for one in wanted:
        loaded = under_case(sized, one)
        solution = solve_case(lay_out(loaded, catalogs), one, method, progress)
        rows = node_rows(loaded, solution), link_rows(loaded, catalogs, solution)
        yield Balanced(one, loaded, solution, *rows)


def calculate(
    network: Network, catalogs: Catalogs, method: Method, case: str | None, progress: Progress
) -> Result:
    governing = None
    cases, findings = [], []
    for one in balance_cases(network, catalogs, method, case, progress):
        if governing is None or one.severity > governing.severity:
            governing = one
        if one.case is not None:
            cases.append(one.overview)
        findings += [
            in_case(f, one.case) for f in check(one.network, one.solution, one.nodes, one.links)
        ]
    assert governing is not None
    scope = tr(
        "Pressures and velocities are checked against the limits that the network itself gives, "
        "not against a design code's."
    )
    findings += [*sizing_notes(network), note("scope", scope)]
    return assemble(governing, catalogs, cases, findings)
