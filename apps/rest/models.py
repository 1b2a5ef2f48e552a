from django.conf import settings
from django.db import models


class IdempotentRequest(models.Model):
    """The answer to a creating request, kept so that a retry gets it again."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    key_digest = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("user", "key_digest"), name="one_answer_a_key"),
        )
