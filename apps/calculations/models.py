import zlib
from typing import Self

import msgspec
from django.db import models
from django.utils import timezone

import hydraulics
from apps.accounts.models import User
from apps.projects.models import Network
from hydraulics.catalogs import Catalog
from hydraulics.serialise import from_stored


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class CalculationQuerySet(models.QuerySet["Calculation"]):
    def visible_to(self, user: User) -> Self:
        networks = Network.objects.visible_to(user)
        return self.filter(network__in=networks).defer("document", "catalogs", "result")


class Calculation(models.Model):
    """The row is the job; the queue only says that there is one. Its input never changes."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="calculations")
    revision = models.PositiveIntegerField()
    method = models.CharField(max_length=20)
    case = models.CharField(max_length=100, null=True)  # noqa: DJ001  (null: every case)
    document = models.BinaryField()  # zlib-compressed JSON, like the result
    catalogs = models.BinaryField()  # those that the document names, as they were
    created_by = models.ForeignKey(User, models.PROTECT)
    created_at = models.DateTimeField(auto_now_add=True)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    heard_at = models.DateTimeField(
        default=timezone.now
    )  # last queued, or last heard from its worker
    iteration = models.PositiveIntegerField(default=0)
    closure_m = models.FloatField(null=True)

    engine_version = models.CharField(max_length=40, blank=True)
    finished_at = models.DateTimeField(null=True)
    result = models.BinaryField(null=True)
    failure = models.CharField(max_length=20, blank=True)
    problems = models.TextField(default="[]")

    objects = CalculationQuerySet.as_manager()

    class Meta:
        ordering = ("-id",)

    def inputs(self) -> tuple[hydraulics.Network, dict[str, Catalog]]:
        """The network and its catalogs, as they were."""
        document = msgspec.json.decode(zlib.decompress(self.document))
        catalogs = from_stored(bytes(self.catalogs), dict[str, Catalog])
        return hydraulics.parse_document(document), catalogs
