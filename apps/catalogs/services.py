"""Moves catalogs between the database and the engine."""

from typing import Any

import msgspec
from django.db import DEFAULT_DB_ALIAS, transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from apps.accounts.models import Firm
from apps.catalogs.models import PipeCatalog, PipeSize
from apps.rest.problems import ApiError, FieldError
from apps.rest.routes import require_current
from hydraulics import catalogs as engine
from hydraulics.catalogs.own import own_catalog
from hydraulics.laws import AnyLaw
from hydraulics.text import Text

# With `row`, and the `catalog` that it is to become or None. A receiver may refuse by raising.
changing = Signal()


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
        own=row.firm_id is not None,
    )


def stored_catalogs(
    firm: int | None = None, only: set[str] | None = None
) -> dict[str, engine.Catalog]:
    """The built-in ones, and the firm's."""
    rows = PipeCatalog.objects.of_firm(firm).prefetch_related("sizes")
    return {
        row.key: as_catalog(row) for row in (rows if only is None else rows.filter(key__in=only))
    }


def _store(catalog: engine.Catalog, firm: Firm | None, **more: Any) -> PipeCatalog:
    values = {
        "name_en": catalog.name.en,
        "name_zh": catalog.name.zh,
        "material": catalog.material,
        "law": msgspec.to_builtins(catalog.law),
        "source_en": catalog.source.en,
        "source_zh": catalog.source.zh,
    }
    row, _created = PipeCatalog.objects.update_or_create(
        key=catalog.id, firm=firm, defaults=values | more
    )
    row.sizes.all().delete()
    PipeSize.objects.bulk_create(
        PipeSize(catalog=row, position=at, **msgspec.structs.asdict(size))
        for at, size in enumerate(catalog.sizes)
    )
    return row


def store_builtin_catalogs(using: str = DEFAULT_DB_ALIAS, **more: object) -> None:
    """After each migration, brings the stored catalogs level with the package's data files."""
    if using != DEFAULT_DB_ALIAS:
        return
    with transaction.atomic():
        stored = stored_catalogs()
        for position, catalog in enumerate(engine.builtin_catalogs().values()):
            if stored.get(catalog.id) != catalog:
                _store(catalog, None, position=position)


def _own(firm: Firm, catalog: engine.Catalog, entered: Any, revision: int) -> PipeCatalog:
    text = msgspec.json.encode(entered).decode()
    return _store(
        catalog, firm, position=len(engine.builtin_catalogs()), entered=text, revision=revision
    )


@transaction.atomic
def create_catalog(firm: Firm, entered: Any) -> PipeCatalog:
    catalog = own_catalog(entered)
    Firm.objects.select_for_update().get(pk=firm.pk)
    if PipeCatalog.objects.of_firm(firm.pk).filter(key=catalog.id).exists():
        raise ApiError(409, "", [FieldError(_("A catalog with this id exists already."), "/id")])
    return _own(firm, catalog, entered, 1)


def _changeable(row: PipeCatalog) -> tuple[PipeCatalog, Firm]:
    if (firm := row.firm) is None:
        raise ApiError(403, _("A built-in catalog cannot be changed. Make a copy of it."))
    return PipeCatalog.objects.select_for_update().get(pk=row.pk), firm


@transaction.atomic
def replace_catalog(row: PipeCatalog, entered: Any, revisions: list[str]) -> PipeCatalog:
    row, firm = _changeable(row)
    require_current(revisions, row.revision)
    if (catalog := own_catalog(entered)).id != row.key:
        raise ApiError(400, "", [FieldError(_("A catalog's id cannot be changed."), "/id")])
    changing.send(PipeCatalog, row=row, catalog=catalog)
    return _own(firm, catalog, entered, row.revision + 1)


@transaction.atomic
def delete_catalog(row: PipeCatalog) -> None:
    changing.send(PipeCatalog, row=_changeable(row)[0], catalog=None)
    row.delete()
