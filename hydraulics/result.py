"""The result of a calculation. It holds all that its sheets print."""

from typing import Any, Literal

import msgspec

from hydraulics.findings import Finding
from hydraulics.network.document import Extra, LinkType, NodeType, Settings, System, Valve
from hydraulics.serialise import to_json
from hydraulics.text import Language

Status = Literal["open", "closed", "active"]


class NodeResult(msgspec.Struct, frozen=True, omit_defaults=True, gc=False):
    """Head and pressure are null at a node that no source reaches."""

    id: str
    type: NodeType
    elevation_m: float
    demand_lps: float  # what is drawn, with any emitter's flow; negative where a source supplies
    head_m: float | None
    pressure_head_m: float | None
    pressure_kpa: float | None
    min_pressure_kpa: float | None = None
    emitter_flow_lps: float | None = None
    extra: Extra = None


class PumpDuty(msgspec.Struct, frozen=True):
    head_m: float
    speed: float
    water_power_kw: float


class LinkResult(
    msgspec.Struct, frozen=True, omit_defaults=True, gc=False, rename={"start": "from", "end": "to"}
):
    """Flow is positive from `from` to `to`. The rest is taken along the flow, whichever way it
    runs; a pump's loss is negative."""

    id: str
    type: LinkType
    start: str
    end: str
    status: Status
    flow_lps: float
    velocity_mps: float | None
    gradient_kpa_per_m: float
    friction_loss_m: float
    local_loss_m: float
    head_loss_m: float
    size: str | None
    inner_diameter_mm: float | None
    length_m: float | None
    equivalent_length_m: float = 0.0
    zeta: float = 0.0
    catalog: str | None = None
    law: str | None = None
    coefficient: str = ""
    check_valve: bool = False
    pump: PumpDuty | None = None
    valve: Valve | None = None
    extra: Extra = None


class Correction(msgspec.Struct, frozen=True):
    """A loop as one correction found it. The lists follow the loop's links, signed its way round.

    `correction_lps` is −`closure_m` / `slope_m_per_lps`, or a half or less of that if `damped`.
    """

    round: int
    flow_lps: list[float]
    gradient_m_per_km: list[float]
    head_loss_m: list[float]
    sq_m_per_lps: list[float]
    closure_m: float
    slope_m_per_lps: float
    correction_lps: float
    damped: bool


class LoopResult(msgspec.Struct, frozen=True):
    """A loop, or with `between` a path from one fixed head to another, which must lose
    `head_difference_m`. A direction is 1 where the loop runs from its link's `from` to its `to`."""

    id: str
    links: list[str]
    directions: list[int]
    between: tuple[str, str] | None
    head_difference_m: float
    closure_m: float
    corrections: list[Correction]


class CaseResult(msgspec.Struct, frozen=True, omit_defaults=True):
    id: str
    required_head_m: float | None
    critical_node: str | None
    least_margin_m: float | None
    total_demand_lps: float
    extra: Extra = None


class Summary(msgspec.Struct, frozen=True):
    required_head_m: float | None
    critical_node: str | None
    governing_case: str | None
    least_margin_m: float | None
    total_demand_lps: float
    loop_count: int


class Result(msgspec.Struct, frozen=True):
    name: str
    system: System
    converged: bool
    method: Literal["hardy-cross", "simultaneous"]
    iterations: int
    settings: Settings
    summary: Summary
    nodes: list[NodeResult]
    links: list[LinkResult]
    loops: list[LoopResult]
    cases: list[CaseResult]
    findings: list[Finding]

    def to_json(self, language: Language = "en") -> bytes:
        return to_json(self, language)

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return msgspec.json.decode(self.to_json(language), type=dict[str, Any])
