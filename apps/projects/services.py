"""Projects and their members."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.documents import create_network
from apps.projects.models import Member, Network, Project, Role
from apps.rest.problems import ApiError, FieldError
from hydraulics.examples import EXAMPLES, example

EXAMPLES_PROJECT = "示例 Examples"


@transaction.atomic
def create_project(owner: User, name: str) -> Project:
    if owner.only_project is not None:
        raise ApiError(403, _("This token is limited to one project."))
    project = Project.objects.create(name=name)
    project.members.create(user=owner, role=Role.OWNER)
    return Project.objects.visible_to(owner).get(pk=project.pk)


@transaction.atomic
def give_examples(user: User) -> None:
    """Once: examples that the user has deleted do not come back."""
    if not Member.objects.filter(user=user).exists():
        project = create_project(user, EXAMPLES_PROJECT)
        for key in EXAMPLES:
            create_network(project, user, example(key).to_document())


def discard(thing: Project | Network) -> None:
    """Hides it, until it is recovered."""
    thing.deleted_at = timezone.now()
    thing.save(update_fields=["deleted_at"])


def recover(thing: Project | Network) -> None:
    thing.deleted_at = None
    thing.save(update_fields=["deleted_at"])


def _keep_an_owner(project_id: int, leaving: User) -> None:
    Project.objects.select_for_update().get(pk=project_id)
    if (
        not Member.objects.filter(project=project_id, role=Role.OWNER, user__is_active=True)
        .exclude(user=leaving)
        .exists()
    ):
        raise ApiError(409, _("A project must keep at least one owner."))


@transaction.atomic
def set_member(project: Project, username: str, role: str) -> Member:
    firms = project.members.values("user__firm")
    colleagues = User.objects.filter(firm__in=firms, is_active=True)
    if (user := colleagues.filter(username=User.normalize_username(username)).first()) is None:
        fault = _('There is no user "%(name)s".') % {"name": username}
        raise ApiError(400, "", [FieldError(fault, "/username")])
    if role != Role.OWNER:
        _keep_an_owner(project.pk, user)
    return Member.objects.update_or_create(project=project, user=user, defaults={"role": role})[0]


@transaction.atomic
def remove_member(member: Member) -> None:
    _keep_an_owner(member.project_id, member.user)
    member.delete()
