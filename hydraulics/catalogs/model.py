"""A pipe catalog: a material's law and its sizes."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cached_property

import msgspec

from hydraulics.laws import AnyLaw
from hydraulics.text import Text


class PipeSize(msgspec.Struct, frozen=True):
    """`standard_choice` marks the bore that a plain nominal size means, and that sizing picks.

    `basis` says how well the bore is known: text, secondary, unchecked or doubtful.
    """

    size: str
    nominal_mm: float
    outer_diameter_mm: float | None
    wall_mm: float | None
    inner_diameter_mm: float
    pressure_rating_mpa: float | None
    series: str
    standard_choice: bool
    basis: str


def _spelling(size: str) -> str:
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", size)).lower()


class Catalog(msgspec.Struct, frozen=True, dict=True):
    id: str
    name: Text
    law: AnyLaw
    source: Text
    sizes: tuple[PipeSize, ...]

    @cached_property
    def _by_spelling(self) -> dict[str, PipeSize]:
        known = {}
        for size in self.sizes:
            known[_spelling(size.size)] = size
            if size.size.startswith("dn"):  # named by outer diameter, also written De
                known["de" + size.size[2:]] = size
            else:
                known[f"dn{size.nominal_mm:g}/{size.inner_diameter_mm:g}"] = size
        return known | {size.size: size for size in self.sizes}

    @property
    def standard_sizes(self) -> list[PipeSize]:
        return [size for size in self.sizes if size.standard_choice]

    def find(self, size: str) -> PipeSize | None:
        return self._by_spelling.get(size) or self._by_spelling.get(_spelling(size))

    def nearest(self, size: str) -> list[PipeSize]:
        """The sizes either side of one that is not listed."""
        number = re.search(r"\d{1,6}", _spelling(size))
        if number is None:
            return self.standard_sizes
        wanted = int(number[0])
        if same := [one for one in self.sizes if one.nominal_mm == wanted]:
            return same
        below = [one for one in self.standard_sizes if one.nominal_mm < wanted]
        return below[-1:] + self.standard_sizes[len(below) : len(below) + 1]


Catalogs = Mapping[str, Catalog]
