"""What every head-loss law is: a gradient for a bore, a water and a flow."""

import math
from enum import IntEnum
from typing import ClassVar, NamedTuple

from hydraulics.fields import Strict
from hydraulics.findings import Finding
from hydraulics.standards import cecs17
from hydraulics.text import Text

STANDARD_GRAVITY = 9.80665


class Water(NamedTuple):
    temperature_c: float = 10.0
    kpa_per_m: float = STANDARD_GRAVITY
    gravity_mps2: float = STANDARD_GRAVITY
    given_viscosity_m2s: float | None = None

    @property
    def viscosity_m2s(self) -> float:
        return self.given_viscosity_m2s or cecs17.viscosity_m2s(self.temperature_c)


class Form(IntEnum):
    """The shape of the factor φ in `Friction`."""

    POWER = 0
    TWO_ZONE = 1
    DARCY = 2


class Friction(NamedTuple):
    """A law for one bore: i (m/m) = resistance · q^exponent · φ(q / flow_scale), q in m³/s."""

    resistance: float
    exponent: float
    form: Form = Form.POWER
    flow_scale: float = 1.0
    first: float = 0.0  # φ's own two parameters
    second: float = 0.0


class Law(Strict, frozen=True, tag_field="name", cache_hash=True):
    title: ClassVar[Text]
    formula: ClassVar[str]
    standard: ClassVar[str] = ""
    clause: ClassVar[str] = ""
    hottest_c: ClassVar[float] = 100.0

    @property
    def name(self) -> str:
        return str(self.__struct_config__.tag)

    def friction(self, bore_m: float, water: Water) -> Friction:
        raise NotImplementedError

    def symbols(self, water: Water) -> dict[str, float]:
        """The values of the formula's own symbols."""
        names = {"c": "C", "n": "n"}
        return {names[key]: getattr(self, key) for key in self.__struct_fields__ if key in names}

    def notes(self, water: Water) -> list[Finding]:
        """Errata and assumptions that bear on this law's numbers."""
        return []


def area_m2(bore_m: float) -> float:
    return math.pi * bore_m**2 / 4
