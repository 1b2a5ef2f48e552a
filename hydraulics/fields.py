"""How a field is declared: once, for validation, OpenAPI and the editor."""

from collections.abc import Mapping
from typing import Literal

import msgspec

from hydraulics.text import Text

Referent = Literal["node", "link", "outlet", "catalog", "size", "fixture"]

_UNITS = {
    "_m": "m",
    "_mm": "mm",
    "_lps": "L/s",
    "_kpa": "kPa",
    "_mpa": "MPa",
    "_mps": "m/s",
    "_mps2": "m/s²",
    "_m2s": "m²/s",
    "_m3h": "m³/h",
    "_kw": "kW",
    "_c": "°C",
    "_percent": "%",
    "kpa_per_m": "kPa/m",
    "_w_per_m_c": "W/(m·°C)",
    "_mg_l": "mg/L",
    "_l_per_day": "L/d",
}


class Strict(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A part of a document: immutable, and an unknown field in it is an error."""


def about(
    title: Text,
    *,
    only: tuple[str, ...] = (),
    systems: tuple[str, ...] = (),
    choices: Mapping[str, Text] | None = None,
    refers: Referent | None = None,
) -> msgspec.Meta:
    """A field's label, the types of element and the systems that have it, the labels of its
    choices, and what it names, if it holds ids."""
    extra = {"title": title, "only": only, "systems": systems, "choices": choices, "refers": refers}
    return msgspec.Meta(title=title.en, extra=extra)


def unit_of(name: str) -> str:
    """The unit that ends a field's name.

    >>> unit_of("gradient_kpa_per_m"), unit_of("length_m"), unit_of("zeta")
    ('kPa/m', 'm', '')
    """
    endings = [ending for ending in _UNITS if name.endswith(ending)]
    return _UNITS[max(endings, key=len)] if endings else ""
