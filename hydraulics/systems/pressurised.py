"""A pressurised network with given demands: size it, balance each case, check it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from hydraulics.catalogs import Catalogs, builtin_catalogs
from hydraulics.catalogs.lookup import catalog_problems, law_of
from hydraulics.errors import HydraulicsError, InputError, Problem
from hydraulics.findings import Finding
from hydraulics.laws import too_hot
from hydraulics.laws.evaluation import Floats
from hydraulics.network import Case, Network
from hydraulics.network.completeness import missing_values
from hydraulics.network.document import SUPPLIES
from hydraulics.network.labels import element_name
from hydraulics.network.shape import problem_at
from hydraulics.result import CaseResult, LinkResult, NodeResult, Result, Summary
from hydraulics.solver import Arrays, Method, Progress, Solution, no_progress, solve
from hydraulics.solver.arrays import lay_out
from hydraulics.solver.steady import loop_count
from hydraulics.systems.basis import basis_notes, document_notes
from hydraulics.systems.cases import chosen_cases, under_case
from hydraulics.systems.checks import check
from hydraulics.systems.rows import link_rows, node_rows
from hydraulics.systems.sizing import size_by_velocity, sizing_notes, unsized
from hydraulics.systems.working import loop_rows
from hydraulics.text import placed, tr


@dataclass(frozen=True)
class Balanced:
    """One case of a network, with its sizes chosen and its flows found."""

    case: Case | None
    network: Network
    solution: Solution
    nodes: list[NodeResult]
    links: list[LinkResult]

    @property
    def overview(self) -> CaseResult:
        critical = self.solution.critical_node
        return CaseResult(
            id=self.case.id if self.case else "",
            required_head_m=self.solution.required_head,
            critical_node=None if critical is None else self.nodes[critical].id,
            least_margin_m=None
            if critical is None
            else round(float(self.solution.margin[critical]), 10) + 0.0,
            total_demand_lps=math.fsum(n.demand_lps for n in self.nodes if n.type not in SUPPLIES),
            extra=self.case.extra if self.case else None,
        )

    @property
    def severity(self) -> float:
        """The case with the highest governs."""
        if self.solution.required_head is not None:
            return self.solution.required_head
        return -float(self.solution.margin.min())


def _law_problems(network: Network, catalogs: Catalogs) -> Iterator[Problem]:
    users = {law_of(link, catalogs): link.id for link in reversed(network.links)}
    for law, key in users.items():
        if law is not None and (fault := too_hot(law, network.settings.water)):
            fault = placed(element_name("links", key), fault)
            yield problem_at(("settings", "water_temperature_c"), key, fault)


def require_complete(network: Network, catalogs: Catalogs) -> None:
    problems = [*missing_values(network), *catalog_problems(network, catalogs)]
    if problems := problems or list(_law_problems(network, catalogs)):
        raise InputError(problems)


def to_arrays(network: Network, catalogs: Catalogs | None = None) -> Arrays:
    """Lays out the values of a network whose pipes all have sizes. Its cases play no part."""
    catalogs = builtin_catalogs() if catalogs is None else catalogs
    require_complete(network, catalogs)
    if sizeless := unsized(network):
        fault = tr("a value is needed.")
        raise InputError(
            problem_at(("links", at, "size"), network.links[at].id, fault) for at in sizeless
        )
    return lay_out(network, catalogs)


def balance_cases(
    network: Network, catalogs: Catalogs, method: Method, case: str | None, progress: Progress
) -> Iterator[Balanced]:
    """Sizes hold for all the cases, whichever of them are asked for."""
    require_complete(network, catalogs)
    wanted = chosen_cases(network, case)

    def solved(loaded: Network, one: Case | None) -> Solution:
        progress(0, math.inf)
        try:
            return solve(lay_out(loaded, catalogs), method, progress)
        except HydraulicsError as error:
            raise (error if one is None else error.within(element_name("cases", one.id))) from None

    def greatest_flows(trial: Network) -> Floats:
        greatest = np.zeros(len(trial.links))
        for one in chosen_cases(trial, None):
            flow = solved(under_case(trial, one), one).flow[: len(greatest)]
            greatest = np.maximum(greatest, np.abs(flow))
        return greatest

    sized = size_by_velocity(network, catalogs, greatest_flows)
    for one in wanted:
        loaded = under_case(sized, one)
        solution = solved(loaded, one)
        rows = node_rows(loaded, solution), link_rows(loaded, catalogs, solution)
        yield Balanced(one, loaded, solution, *rows)


def _findings(balanced: Balanced) -> Iterator[Finding]:
    for finding in check(balanced.network, balanced.solution, balanced.nodes, balanced.links):
        if balanced.case is None:
            yield finding
        else:
            place = element_name("cases", balanced.case.id)
            message = placed(place, finding.message)
            key = balanced.case.id
            yield replace(finding, id=f"{finding.id}@{key}", case=key, message=message)


def calculate(
    network: Network,
    catalogs: Catalogs | None = None,
    *,
    method: Method = "auto",
    case: str | None = None,
    progress: Progress = no_progress,
) -> Result:
    """The governing case in full, every case in brief, and the findings of them all."""
    catalogs = builtin_catalogs() if catalogs is None else catalogs
    governing = None
    cases: list[CaseResult] = []
    findings: list[Finding] = []
    for balanced in balance_cases(network, catalogs, method, case, progress):
        if governing is None or balanced.severity > governing.severity:
            governing = balanced
        if balanced.case is not None:
            cases.append(balanced.overview)
        findings += _findings(balanced)
    assert governing is not None
    solution, overview = governing.solution, governing.overview
    loops = loop_count(solution.balance.zones.core)
    findings += [*document_notes(network), *sizing_notes(network)]
    findings += basis_notes(governing.network, catalogs, solution)
    return Result(
        name=network.name,
        system=network.system,
        converged=True,
        method=solution.method,
        iterations=solution.iterations,
        settings=network.settings,
        summary=Summary(
            required_head_m=overview.required_head_m,
            critical_node=overview.critical_node,
            governing_case=overview.id or None,
            least_margin_m=overview.least_margin_m,
            total_demand_lps=overview.total_demand_lps,
            loop_count=loops - solution.arrays.outflows,
        ),
        nodes=governing.nodes,
        links=governing.links,
        loops=loop_rows(governing.network, solution, loops),
        cases=cases,
        findings=sorted(findings, key=lambda finding: finding.level == "note"),
    )
