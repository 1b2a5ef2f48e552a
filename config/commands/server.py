"""The subcommands that use the database."""

import os
import sys
from argparse import Namespace
from typing import TYPE_CHECKING

import django
from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection
from django.utils import translation

from hydraulics import InputError
from hydraulics.text import placed, say, tr

if TYPE_CHECKING:
    from apps.accounts.models import User

_MIGRATION_LOCK = 0x70696E67


def _start_django(*, migrate: bool = True) -> None:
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


def serve(arguments: Namespace) -> None:
    _start_django()
    from waitress.server import create_server

    from apps.accounts.services import admin_without_password, sign_in_path
    from apps.calculations.queue import start_embedded_workers
    from apps.projects.services import give_examples
    from config.wsgi import application

    try:
        server = create_server(application, host="127.0.0.1", port=arguments.port, threads=8)
    except (OSError, ValueError, OverflowError) as error:
        fault = tr(
            "Cannot listen on port {port} ({reason}). Choose another with --port.",
            port=arguments.port,
            reason=error,
        )
        raise InputError(fault) from None
    address = f"http://127.0.0.1:{server.effective_port}"  # type: ignore[union-attr]
    lines = [tr("Pingcha is running at {address}/ (Ctrl+C stops it).", address=address)]
    if admin := admin_without_password():
        give_examples(admin)
        lines.append(
            tr(
                "Open this link to enter as admin. It works once: {link}",
                link=address + sign_in_path(admin),
            )
        )
    connection.close()
    if not settings.REDIS_URL:
        start_embedded_workers()
    print(*(say(line, arguments.lang) for line in lines), sep="\n", flush=True)
    server.run()


def worker(arguments: Namespace) -> None:
    if not os.environ.get("REDIS_URL"):
        raise InputError(
            tr("A worker needs REDIS_URL. Without Redis, `pingcha serve` calculates by itself.")
        )
    _start_django(migrate=False)
    from config.celery import app

    options = ["--loglevel=INFO", "--without-mingle", "--without-gossip", "--without-heartbeat"]
    if arguments.concurrency:
        options.append(f"--concurrency={arguments.concurrency}")
    if sys.platform == "win32":
        options.append("--pool=threads")
    app.worker_main(["worker", *options])


def _user(arguments: Namespace) -> "User":
    _start_django()
    from django.core.exceptions import ValidationError

    from apps.accounts.models import User
    from apps.accounts.services import create_user

    if user := User.objects.filter(username=User.normalize_username(arguments.user)).first():
        return user
    if not arguments.create:
        raise InputError(
            tr('There is no user "{name}". Add --create to make one.', name=arguments.user)
        )
    with translation.override("zh-hans" if arguments.lang == "zh" else "en"):
        try:
            return create_user(arguments.user)
        except ValidationError as error:
            raise InputError(placed(arguments.user, " ".join(error.messages))) from None


def token(arguments: Namespace) -> None:
    user = _user(arguments)
    from apps.accounts.services import create_token

    print(create_token(user)[1])


def link(arguments: Namespace) -> None:
    user = _user(arguments)
    from apps.accounts.services import sign_in_path

    print(settings.PUBLIC_URL + sign_in_path(user))
