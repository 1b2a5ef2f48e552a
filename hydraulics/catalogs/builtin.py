"""The pipe catalogs that ship with the product. Their sizes are in `data/`."""

from functools import cache
from typing import get_args

from hydraulics.catalogs.model import Catalog, Catalogs, Material, PipeSize
from hydraulics.laws import AnyLaw
from hydraulics.laws.hazen_williams import HazenWilliamsBuilding, HazenWilliamsOutdoor
from hydraulics.laws.rough import Manning
from hydraulics.laws.smooth import PvcU, SteelPlastic
from hydraulics.tables import read_table
from hydraulics.text import Text, tr


def _size(row: dict[str, str]) -> PipeSize:
    def optional(column: str) -> float | None:
        return float(row[column]) if row[column] else None

    return PipeSize(
        size=row["size"],
        nominal_mm=float(row["nominal_mm"]),
        outer_diameter_mm=optional("outer_diameter_mm"),
        wall_mm=optional("wall_mm"),
        inner_diameter_mm=float(row["inner_diameter_mm"]),
        pressure_rating_mpa=optional("pressure_rating_mpa"),
        series=row["series"],
        standard_choice=row["standard_choice"] == "yes",
        basis=row["basis"],
    )


def _catalog(key: str, name: Text, law: AnyLaw, source: Text) -> Catalog:
    rows = read_table("hydraulics.catalogs", f"data/{key}.csv")
    material = next(one for one in get_args(Material) if key.startswith(one))
    return Catalog(key, name, law, source, tuple(_size(row) for row in rows), material)


def _from_secondary_sources(clause: str) -> Text:
    return tr(
        "Sizes from secondary sources, to be confirmed; roughness from {clause}", clause=clause
    )


@cache
def builtin_catalogs() -> Catalogs:
    indoor = _from_secondary_sources("GB 50015-2019 3.7.14")
    outdoor = _from_secondary_sources("GB 50013-2018 7.2.2, 7.2.4")
    steel_plastic = tr("CECS 125:2001 appendix A, table 5.2.3-2 and 3.0.1")
    pe_ratings = {"11": "1.6", "13.6": "1.25", "17": "1.0", "21": "0.8", "26": "0.6"}
    catalogs = [
        _catalog(
            "stainless",
            tr("Thin-wall stainless steel"),
            HazenWilliamsBuilding(c=130),
            tr(
                "T/CECS 153-2018 tables A.0.1 and 3.0.6; outer diameters and walls are inferred "
                "from the bores"
            ),
        ),
        _catalog("lined-steel", tr("Plastic-lined steel"), SteelPlastic(), steel_plastic),
        _catalog("coated-steel", tr("Plastic-coated steel"), SteelPlastic(), steel_plastic),
        *(
            _catalog(
                f"pvc-u-{rating}",
                tr("PVC-U water pipe, {rating} MPa", rating=rating),
                PvcU(),
                tr("CECS 17:90 appendix 1"),
            )
            for rating in ("0.63", "1.00")
        ),
        *(
            _catalog(
                f"pp-r-s{series}",
                tr("PP-R pipe, S{series}", series=series),
                HazenWilliamsBuilding(c=140),
                indoor,
            )
            for series in ("5", "4", "3.2", "2.5")
        ),
        *(
            _catalog(
                f"pe100-sdr{ratio}",
                tr("PE100 pipe, SDR{ratio} PN{rating}", ratio=ratio, rating=rating),
                HazenWilliamsOutdoor(c=140),
                outdoor,
            )
            for ratio, rating in pe_ratings.items()
        ),
        _catalog("galvanised-steel", tr("Galvanised steel"), HazenWilliamsBuilding(c=100), indoor),
        _catalog(
            "ductile-iron-k9",
            tr("Ductile iron, K9, mortar-lined"),
            HazenWilliamsOutdoor(c=120),
            outdoor,
        ),
        _catalog(
            "pvc-u-drainage",
            tr("PVC-U drainage pipe"),
            Manning(n=0.009),
            _from_secondary_sources("GBJ 15-88 3.4.7"),
        ),
        _catalog(
            "cast-iron-drainage",
            tr("Cast-iron drainage pipe"),
            Manning(n=0.013),
            tr("GBJ 15-88's nominal sizes, taken as bores; roughness from its 3.4.7"),
        ),
    ]
    return {catalog.id: catalog for catalog in catalogs}
