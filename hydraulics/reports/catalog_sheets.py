"""The catalogs, as sheets to browse."""

from msgspec.structs import replace

from hydraulics.catalogs import Catalog, Catalogs
from hydraulics.laws import coefficient_of
from hydraulics.reports.sheet import Column, Sheet, tabulate
from hydraulics.text import tr

_BASES = {
    "text": tr("From the standard"),
    "secondary": tr("Secondary source"),
    "unchecked": tr("Unchecked"),
    "doubtful": tr("Doubtful"),
}


def catalogs_sheet(catalogs: Catalogs) -> Sheet:
    return tabulate(
        "catalogs",
        tr("Pipe catalogs"),
        list(catalogs.values()),
        [
            (Column("id", tr("Id")), lambda catalog: catalog.id),
            (Column("name", tr("Material")), lambda catalog: catalog.name),
            (Column("law", tr("Head-loss law")), lambda catalog: catalog.law.title),
            (Column("coefficient", tr("Roughness")), lambda catalog: coefficient_of(catalog.law)),
        ],
    )


def sizes_sheet(catalog: Catalog) -> Sheet:
    sheet = tabulate(
        "sizes",
        catalog.name,
        catalog.sizes,
        [
            (Column("size", tr("Size")), lambda size: size.size),
            (Column("nominal_mm", tr("Nominal size"), "mm", 0), lambda size: size.nominal_mm),
            (Column("series", tr("Series")), lambda size: size.series),
            (
                Column("outer_diameter_mm", tr("Outer diameter"), "mm", 1),
                lambda s: s.outer_diameter_mm,
            ),
            (Column("wall_mm", tr("Wall"), "mm", 2), lambda size: size.wall_mm),
            (Column("inner_diameter_mm", tr("Bore"), "mm", 2), lambda size: size.inner_diameter_mm),
            (
                Column("pressure_rating_mpa", tr("Pressure rating"), "MPa", 2),
                lambda s: s.pressure_rating_mpa,
            ),
            (Column("basis", tr("Basis of the bore")), lambda size: _BASES[size.basis]),
        ],
    )
    law = catalog.law
    formula = f"{law.formula} {coefficient_of(law)} {law.standard} {law.clause}".strip()
    footnotes = [
        tr("{law}: {formula}", law=law.title, formula=formula),
        tr("Source: {source}.", source=catalog.source),
    ]
    return replace(sheet, footnotes=footnotes)
