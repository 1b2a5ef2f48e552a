"""A firm's own pipe catalog, as it is entered."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from hydraulics.catalogs.builtin import builtin_catalogs
from hydraulics.catalogs.model import Catalog, Material, PipeSize, spelling
from hydraulics.errors import InputError, Problem
from hydraulics.fields import Strict, about
from hydraulics.laws import AnyLaw
from hydraulics.network.shape import converted, problem_at
from hydraulics.network.values import ONE_LINE, Measure, Name
from hydraulics.text import Text, tr

_MATERIALS = {
    "stainless": tr("Thin-wall stainless steel"),
    "lined-steel": tr("Plastic-lined steel"),
    "coated-steel": tr("Plastic-coated steel"),
    "galvanised-steel": tr("Galvanised steel"),
    "ductile-iron": tr("Ductile iron"),
    "cast-iron": tr("Cast iron"),
    "pvc-u": tr("PVC-U pipe"),
    "pp-r": Text("PP-R", "PP-R"),
    "pe": tr("Polyethylene"),
}
Label = Annotated[str, Meta(min_length=1, max_length=100, pattern=ONE_LINE)]
Millimetres = Annotated[float, Meta(ge=0.01, le=20_000)]


class OwnSize(Strict, frozen=True):
    """A size written dn25 is named by its outer diameter, and DN25 by its nominal bore."""

    size: Annotated[Label, about(tr("Size"))]
    inner_diameter_mm: Annotated[Millimetres | None, about(tr("Bore"))] = None
    outer_diameter_mm: Annotated[Millimetres | None, about(tr("Outer diameter"))] = None
    wall_mm: Annotated[Millimetres | None, about(tr("Wall thickness"))] = None
    pressure_rating_mpa: Annotated[Measure | None, about(tr("Pressure rating"))] = None
    price_per_m: Annotated[Measure | None, about(tr("Price a metre"))] = None
    only_if_named: Annotated[bool, about(tr("Not for automatic sizing"))] = False

    @property
    def bore_mm(self) -> float:
        walled = (
            self.outer_diameter_mm and self.wall_mm and self.outer_diameter_mm - 2 * self.wall_mm
        )
        return self.inner_diameter_mm or round(walled or 0.0, 6)


class OwnCatalog(Strict, frozen=True):
    """`material` decides which standard's checks apply."""

    id: Annotated[
        str,
        Meta(min_length=1, max_length=100, pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]*$(?!\n)"),
        about(tr("Id")),
    ]
    name: Annotated[Label, about(tr("Name"))]
    law: Annotated[AnyLaw, about(tr("Head-loss law"))]
    sizes: Annotated[tuple[OwnSize, ...], Meta(min_length=1, max_length=500), about(tr("Sizes"))]
    material: Annotated[Material | None, about(tr("Checked as"), choices=_MATERIALS)] = None
    source: Annotated[Name, about(tr("Where the figures come from"))] = ""


def _faults(own: OwnCatalog) -> Iterator[Problem]:
    first: dict[str, int] = {}
    for at, size in enumerate(own.sizes):
        if first.setdefault(spelling(size.size), at) != at:
            yield problem_at(
                ("sizes", at, "size"), None, tr('"{size}" is listed twice.', size=size.size)
            )
        if not 0 < size.bore_mm < (size.outer_diameter_mm or 1e9):
            fault = tr(
                '"{size}" needs a bore within its outer diameter, or that diameter and a wall.',
                size=size.size,
            )
            yield problem_at(("sizes", at, "inner_diameter_mm"), None, fault)
    if all(size.only_if_named for size in own.sizes):
        yield problem_at(("sizes",), None, tr("leave at least one size for automatic sizing."))


def _basis(own: OwnSize, material: str | None) -> str:
    """A doubt about a built-in bore stays with a copy of it, until the bore is changed."""
    alike = (one for one in builtin_catalogs().values() if one.material == material)
    same = (
        s
        for one in alike
        for s in one.sizes
        if (s.size, s.inner_diameter_mm) == (own.size, own.bore_mm)
    )
    return next((s.basis for s in same if s.basis in ("unchecked", "doubtful")), "own")


def _size(own: OwnSize, material: str | None) -> PipeSize:
    number = re.search(r"\d{1,5}", spelling(own.size))
    return PipeSize(
        size=re.sub(r"^[Dd]e(?=\d)", "dn", own.size),
        nominal_mm=float(number[0]) if number else own.bore_mm,
        outer_diameter_mm=own.outer_diameter_mm,
        wall_mm=own.wall_mm,
        inner_diameter_mm=own.bore_mm,
        pressure_rating_mpa=own.pressure_rating_mpa,
        series="",
        standard_choice=not own.only_if_named,
        basis=_basis(own, material),
        price_per_m=own.price_per_m,
    )


def own_catalog(data: Any) -> Catalog:
    own = converted(data, OwnCatalog)
    if problems := list(_faults(own)):
        raise InputError(problems)
    source = tr("The firm's own figures")
    source = tr("{source} ({origin})", source=source, origin=own.source) if own.source else source
    sizes = tuple(
        sorted(
            (_size(one, own.material) for one in own.sizes), key=lambda size: size.inner_diameter_mm
        )
    )
    return Catalog(
        own.id, Text(own.name, own.name), own.law, source, sizes, own.material or "", True
    )


def as_entered(catalog: Catalog, name: str, source: str) -> dict[str, Any]:
    """The start of a firm's copy."""
    sizes = [
        OwnSize(
            s.size,
            s.inner_diameter_mm,
            s.outer_diameter_mm,
            s.wall_mm,
            s.pressure_rating_mpa,
            s.price_per_m,
            not s.standard_choice,
        )
        for s in catalog.sizes
    ]
    entered = {
        "id": catalog.id,
        "name": name,
        "law": catalog.law,
        "material": catalog.material or None,
        "source": source[:200],
        "sizes": sizes,
    }
    return msgspec.json.decode(msgspec.json.encode(entered), type=dict[str, Any])
