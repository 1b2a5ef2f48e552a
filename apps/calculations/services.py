"""Asks for a calculation, cancels it, and reads what it left."""

import time
import zlib

import msgspec
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.calculations.models import Calculation, Status
from apps.calculations.queue import announce
from apps.catalogs.services import stored_catalogs
from apps.projects.documents import read_document
from apps.projects.models import Network
from apps.rest.problems import ApiError, FieldError, field_errors
from hydraulics import Result
from hydraulics.errors import Problem
from hydraulics.serialise import from_stored, to_stored


class _CatalogUse(msgspec.Struct):
    catalog: str | None = None


class _CatalogUses(msgspec.Struct):
    links: list[_CatalogUse]


def request_calculation(network: Network, user: User, method: str, case: str | None) -> Calculation:
    document, revision = read_document(network)
    used = {link.catalog for link in msgspec.json.decode(document, type=_CatalogUses).links} - {
        None
    }
    catalogs = {key: one for key, one in stored_catalogs().items() if key in used} if used else {}
    calculation = Calculation.objects.create(
        network=network,
        revision=revision,
        method=method,
        case=case,
        document=zlib.compress(document, 1),
        catalogs=to_stored(catalogs),
        created_by=user,
    )
    transaction.on_commit(lambda: announce(calculation.pk))
    return calculation


def cancel(calculation: Calculation) -> None:
    """A running calculation notices at its next report of progress."""
    unfinished = Calculation.objects.filter(
        pk=calculation.pk, status__in=(Status.QUEUED, Status.RUNNING)
    )
    unfinished.update(status=Status.CANCELLED, finished_at=timezone.now())
    calculation.refresh_from_db(fields=["status", "finished_at"])
    if calculation.status != Status.CANCELLED:
        raise ApiError(409, _("The calculation has already finished."))


def awaited(calculation: Calculation, seconds: float) -> Calculation:
    """The calculation once it has ended, or as it is when the time is up."""
    started, rows = time.monotonic(), Calculation.objects.defer("document", "catalogs", "result")
    while calculation.status in (Status.QUEUED, Status.RUNNING):
        if not (waited := time.monotonic() - started) < seconds:
            break
        time.sleep(min(0.015 + waited / 8, 0.5))
        calculation = rows.get(pk=calculation.pk)
    return calculation


def errors_of(calculation: Calculation) -> list[FieldError]:
    return field_errors(from_stored(calculation.problems, list[Problem]))


def result_of(calculation: Calculation) -> Result:
    if calculation.status == Status.FAILED:
        raise ApiError(409, "", errors_of(calculation))
    if calculation.status != Status.SUCCEEDED or calculation.result is None:
        fault = _('The calculation has no result: its status is "%(status)s".')
        raise ApiError(409, fault % {"status": calculation.status})
    return from_stored(zlib.decompress(calculation.result), Result)
