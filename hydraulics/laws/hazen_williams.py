"""Hazen-Williams, in the three forms that are printed. They differ by a few per cent."""

from typing import Annotated

from msgspec import Meta

from hydraulics.fields import about
from hydraulics.laws.base import Friction, Law, Water
from hydraulics.text import tr

Coefficient = Annotated[float, Meta(ge=1e-3, le=1e9), about(tr("Hazen-Williams C"))]

# EPANET's 4.727 in feet and cfs, through its own unit factors. It rounds to 10.667.
EPANET_COEFFICIENT = 4.727 * 0.3048**4.871 / 0.028317**1.852


class HazenWilliams(Law, frozen=True, tag="hazen-williams"):
    title = tr("Hazen-Williams (EPANET)")
    formula = "i = 10.667·C^-1.852·d^-4.871·q^1.852 (m/m; q m³/s, d m)"

    c: Coefficient

    def friction(self, bore_m: float, water: Water) -> Friction:
        return Friction(EPANET_COEFFICIENT * self.c**-1.852 * bore_m**-4.871, 1.852)


class HazenWilliamsOutdoor(Law, frozen=True, tag="hazen-williams-gb50013"):
    title = tr("Hazen-Williams (GB 50013)")
    formula = "i = 10.67·C^-1.852·d^-4.87·q^1.852 (m/m; q m³/s, d m)"
    standard, clause = "GB 50013-2018", "7.2.2"

    c: Coefficient

    def friction(self, bore_m: float, water: Water) -> Friction:
        return Friction(10.67 * self.c**-1.852 * bore_m**-4.87, 1.852)


class HazenWilliamsBuilding(Law, frozen=True, tag="hazen-williams-gb50015"):
    title = tr("Hazen-Williams (GB 50015)")
    formula = "i = 105·C^-1.85·d^-4.87·q^1.85 (kPa/m; q m³/s, d m)"
    standard, clause = "T/CECS 153-2018", "A.0.1"

    c: Coefficient

    def friction(self, bore_m: float, water: Water) -> Friction:
        return Friction(105 * self.c**-1.85 * bore_m**-4.87 / water.kpa_per_m, 1.85)
