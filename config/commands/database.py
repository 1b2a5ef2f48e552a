"""Starts Django for a command, on an up-to-date database."""

import os

import django
from django.core.management import call_command
from django.db import OperationalError, connection

from hydraulics import InputError
from hydraulics.text import tr

_MIGRATION_LOCK = 0x70696E67


def start_django(*, migrate: bool = True) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        django.setup()
        connection.ensure_connection()
    except (OperationalError, OSError) as error:
        raise InputError(tr("The database cannot be opened: {reason}", reason=error)) from None
    if migrate:
        if connection.vendor == "postgresql":  # held until the connection closes
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        call_command("migrate", interactive=False, verbosity=0)
    connection.close()
