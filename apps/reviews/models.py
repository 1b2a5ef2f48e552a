from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.calculations.models import Calculation
from apps.projects.models import Network


class Comment(models.Model):
    """On a network, one of its elements, or a finding. It outlives what it is about."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="comments")
    revision = models.PositiveIntegerField()
    element_kind = models.CharField(max_length=4, blank=True)
    element = models.CharField(max_length=100, blank=True)
    finding = models.CharField(max_length=400, blank=True)
    text = models.TextField()
    resolved = models.BooleanField(default=False)
    author = models.ForeignKey(User, models.PROTECT)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("id",)


class Stage(models.TextChoices):
    """In the order of signing."""

    DESIGN = "design", _("Designed")
    CHECK = "check", _("Checked")
    APPROVE = "approve", _("Approved")


class _Act(models.Model):
    """`name` is the user's as it then was."""

    user = models.ForeignKey(User, models.PROTECT)
    name = models.CharField(max_length=150)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True


class Signature(_Act):
    calculation = models.ForeignKey(Calculation, models.CASCADE, related_name="signatures")
    stage = models.CharField(max_length=10, choices=Stage)

    class Meta:
        ordering = ("id",)
        constraints = (
            models.UniqueConstraint(fields=("calculation", "stage"), name="one_signature_a_stage"),
        )


class Acceptance(_Act):
    calculation = models.ForeignKey(Calculation, models.CASCADE, related_name="acceptances")
    finding = models.CharField(max_length=400)
    reason = models.TextField()

    class Meta:
        ordering = ("id",)
        constraints = (
            models.UniqueConstraint(
                fields=("calculation", "finding"), name="one_acceptance_a_finding"
            ),
        )
