"""Moves catalogs between the database and the engine."""

import msgspec
from django.db import transaction

from apps.catalogs.models import PipeCatalog, PipeSize
from hydraulics import catalogs as engine
from hydraulics.laws import AnyLaw
from hydraulics.text import Text


def as_catalog(row: PipeCatalog) -> engine.Catalog:
    return engine.Catalog(
        id=row.key,
        name=Text(row.name_en, row.name_zh),
        law=msgspec.convert(row.law, AnyLaw),
        source=Text(row.source_en, row.source_zh),
        sizes=msgspec.convert(
            list(row.sizes.all()), tuple[engine.PipeSize, ...], from_attributes=True
        ),
        material=row.material,
    )


def stored_catalogs() -> dict[str, engine.Catalog]:
    return {row.key: as_catalog(row) for row in PipeCatalog.objects.prefetch_related("sizes")}


@transaction.atomic
def store_builtin_catalogs(**_: object) -> None:
    """After each migration, brings the stored catalogs level with the package's data files."""
    stored = stored_catalogs()
    for position, catalog in enumerate(engine.builtin_catalogs().values()):
        if stored.get(catalog.id) == catalog:
            continue
        row, _created = PipeCatalog.objects.update_or_create(
            key=catalog.id,
            defaults={
                "position": position,
                "name_en": catalog.name.en,
                "name_zh": catalog.name.zh,
                "material": catalog.material,
                "law": msgspec.to_builtins(catalog.law),
                "source_en": catalog.source.en,
                "source_zh": catalog.source.zh,
            },
        )
        row.sizes.all().delete()
        PipeSize.objects.bulk_create(
            PipeSize(catalog=row, position=at, **msgspec.structs.asdict(size))
            for at, size in enumerate(catalog.sizes)
        )
