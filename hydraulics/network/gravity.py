"""The parts of a document that describe drains and roof rain."""

from typing import Annotated, Literal

from msgspec import Meta

from hydraulics.fields import Strict, about
from hydraulics.network.values import Amount, Measure
from hydraulics.text import tr

Part = Literal["stack", "horizontal", "buried"]
PARTS = {
    "stack": tr("Stack or downpipe"),
    "horizontal": tr("Horizontal or hanging pipe"),
    "buried": tr("Buried drain"),
}
Vent = Literal["extended", "dedicated", "none", "loop"]
VENTS = {
    "extended": tr("Stack extended through the roof"),
    "dedicated": tr("Vent stack of its own"),
    "none": tr("Unvented"),
    "loop": tr("Loop vent, on a branch"),
}
Access = Literal["cleanout", "inspection"]
ACCESSES = {"cleanout": tr("Clean-out"), "inspection": tr("Inspection opening")}
Wastewater = Literal["domestic", "industrial", "foul"]
WASTEWATERS = {
    "domestic": tr("Domestic sewage"),
    "industrial": tr("Industrial waste water"),
    "foul": tr("Industrial sewage"),
}


class StackCapacity(Strict, frozen=True):
    """In place of GBJ 15-88's tables, for the stacks of this nominal bore, however vented."""

    size_mm: Annotated[Measure, about(tr("Nominal bore"))]
    capacity_lps: Annotated[Measure, about(tr("Capacity"))]


class Storm(Strict, frozen=True):
    """q = a·(1 + c·lg P) / (t + b)ⁿ in L/(s·hm²). A formula in mm/min has its A times 167."""

    a: Annotated[float, Meta(gt=0, le=1e6), about(tr("A, or 167·A1"))]
    c: Annotated[float, Meta(ge=0, le=10), about(tr("C"))]
    b: Annotated[float, Meta(ge=0, le=200), about(tr("b (min)"))]
    n: Annotated[float, Meta(gt=0, le=3), about(tr("n"))]


class Rain(Strict, frozen=True):
    intensity_lps_ha: Annotated[Amount | None, about(tr("Five-minute intensity"))] = None
    storm: Annotated[Storm | None, about(tr("Storm formula q = A(1 + C·lgP)/(t + b)ⁿ"))] = None
    return_period_years: Annotated[
        Annotated[float, Meta(ge=0.25, le=1000)] | None, about(tr("Return period"))
    ] = None
    roof_factor: Annotated[
        float, Meta(ge=0.1, le=5), about(tr("Roof factor: 1.5 to 2 from a slope of 2.5 %"))
    ] = 1.0
    open_system: Annotated[bool, about(tr("Buried drains are an open system"))] = False
