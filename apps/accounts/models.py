from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    pass


class SignInLink(models.Model):
    """A link that signs its user in once. Only its secret's digest is kept."""

    user = models.ForeignKey(User, models.CASCADE)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
