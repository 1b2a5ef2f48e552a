"""Inputs that several calculators take."""

from typing import Annotated

from msgspec import Meta

from hydraulics.fields import about
from hydraulics.network.values import Amount, Measure
from hydraulics.text import tr
from hydraulics.tools.base import Count, Water

Length = Annotated[Measure, about(tr("Length"))]
Bore = Annotated[Measure, about(tr("Bore"))]
Outer = Annotated[Measure, about(tr("Outer diameter"))]
Wall = Annotated[Measure, about(tr("Wall thickness"))]
Velocity = Annotated[float, Meta(ge=1e-3, le=20), about(tr("Velocity"))]
Flow = Annotated[Measure, about(tr("Flow"))]
PumpFlow = Annotated[Measure, about(tr("Pump flow"))]
Daily = Annotated[Measure, about(tr("Water used a day"))]
People = Annotated[Count, about(tr("People, beds or other units"))]
Hours = Annotated[float, Meta(ge=0.1, le=24), about(tr("Hours of use a day"))]
Hot = Annotated[Water, about(tr("Hot water"))]
Cold = Annotated[Water, about(tr("Cold water"))]
Temperature = Annotated[Water, about(tr("Water temperature"))]
Cover = Annotated[float, Meta(ge=0.05, le=100), about(tr("Cover"))]
SoilWeight = Annotated[float, Meta(ge=10, le=30), about(tr("Soil's unit weight"))]
SoilModulus = Annotated[float, Meta(ge=0.1, le=100), about(tr("Soil's modulus"))]
Modulus = Annotated[float, Meta(ge=0.01, le=1000), about(tr("Elastic modulus"))]
FireReserve = Annotated[Amount, about(tr("Fire reserve"))]
AccidentReserve = Annotated[Amount, about(tr("Reserve for accidents"))]
