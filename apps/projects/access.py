"""Fetches what a user may see, and refuses what their role does not allow."""

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.models import Member, Network, Project, Role
from apps.rest.problems import ApiError


def require_role(user: User, project_id: int, least: Role) -> None:
    enough = Role.values[Role.values.index(least) :]
    if (
        least != Role.VIEWER
        and not Member.objects.filter(project=project_id, user=user, role__in=enough).exists()
    ):
        raise ApiError(
            403, _("This needs the role %(role)s in the project.") % {"role": least.label}
        )


def project_for(user: User, key: int | str, least: Role = Role.VIEWER) -> Project:
    project = get_object_or_404(Project.objects.visible_to(user), pk=key)
    require_role(user, project.pk, least)
    return project


def network_for(user: User, key: int | str, least: Role = Role.VIEWER) -> Network:
    network = get_object_or_404(Network.objects.visible_to(user), pk=key)
    require_role(user, network.project_id, least)
    return network
