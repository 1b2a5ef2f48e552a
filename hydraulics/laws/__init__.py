"""Head-loss laws. Each is a part of the network document and knows its own formula."""

from typing import get_args

import msgspec

from hydraulics.findings import Finding, note
from hydraulics.laws.base import Law, Water
from hydraulics.laws.hazen_williams import (
    HazenWilliams,
    HazenWilliamsBuilding,
    HazenWilliamsOutdoor,
)
from hydraulics.laws.rough import DarcyWeisbach, HotWater, Manning, ManningEpanet, SteelAndIron
from hydraulics.laws.smooth import BuildingPlastic, Irrigation, PvcU, SteelPlastic
from hydraulics.text import Text, tr

AnyLaw = (
    HazenWilliamsBuilding
    | HazenWilliamsOutdoor
    | HazenWilliams
    | SteelPlastic
    | PvcU
    | Irrigation
    | SteelAndIron
    | BuildingPlastic
    | HotWater
    | DarcyWeisbach
    | Manning
    | ManningEpanet
)
LAW_TITLES = {law.__struct_config__.tag: law.title for law in get_args(AnyLaw)}


def coefficient_of(law: Law) -> str:
    """A law's roughness figure, as a sheet prints it.

    >>> coefficient_of(HazenWilliams(c=130))
    'C=130'
    """
    if isinstance(law, Irrigation):
        return "f={f:g} m={m:g}".format(**law.symbols(Water()))
    if isinstance(law, SteelPlastic):
        return "8.49×10⁻³" if law.as_printed else ""
    values = msgspec.structs.asdict(law)
    symbols = {"c": "C", "n": "n", "roughness_mm": "ε"}
    return " ".join(f"{symbol}={values[key]:g}" for key, symbol in symbols.items() if key in values)


def law_notes(law: Law, water: Water) -> list[Finding]:
    """The formula that was used, then its errata."""
    used = tr("{law}: {formula}", law=law.title, formula=law.formula)
    return [note(f"law:{law.name}", used, law.standard, law.clause), *law.notes(water)]


def too_hot(law: Law, water: Water) -> Text | None:
    """Why the law cannot be used at this temperature, if it cannot."""
    if water.temperature_c <= law.hottest_c:
        return None
    return tr(
        "{standard} covers water up to {limit:g} °C, not {temperature:g} °C.",
        standard=law.standard,
        limit=law.hottest_c,
        temperature=water.temperature_c,
    )
