"""Keeps projects whole when a user leaves or a catalog changes."""

import msgspec
from django.dispatch import receiver
from django.utils.translation import gettext as _

from apps.accounts.firms import leaving
from apps.accounts.models import User
from apps.catalogs.models import PipeCatalog
from apps.catalogs.services import changing
from apps.projects.models import Link, Member, Role
from apps.rest.problems import ApiError
from hydraulics.catalogs import Catalog


@receiver(leaving)
def pass_projects_on(user: User, heir: User, **more: object) -> None:
    owners = Member.objects.filter(role=Role.OWNER)
    kept = owners.filter(user__is_active=True).values("project")
    for project in list(
        owners.filter(user=user).exclude(project__in=kept).values_list("project", flat=True)
    ):
        Member.objects.update_or_create(
            project_id=project, user=heir, defaults={"role": Role.OWNER}
        )


@receiver(changing)
def keep_what_is_used(row: PipeCatalog, catalog: Catalog | None, **more: object) -> None:
    """Deleted networks count too, since they can be recovered."""
    projects = Member.objects.filter(user__firm=row.firm_id).values("project")
    rows = Link.objects.filter(network__project__in=projects, data__contains=f'"{row.key}"')
    links = map(msgspec.json.decode, rows.values_list("data", flat=True).iterator())
    used = {link.get("size") for link in links if link.get("catalog") == row.key}
    if used and catalog is None:
        raise ApiError(409, _("Networks use this catalog, so it cannot be deleted."))
    if catalog and (lost := sorted(size for size in used if size and not catalog.find(size))):
        fault = _("Networks use these sizes, so they cannot be removed: %(sizes)s.")
        raise ApiError(409, fault % {"sizes": ", ".join(lost)})
