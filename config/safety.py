"""What must hold before the server listens beyond this computer."""

import os
from collections.abc import Iterator
from urllib.parse import urlsplit

from hydraulics.text import Text, tr

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def hazards() -> Iterator[Text]:
    env = os.environ
    if len(key := env.get("SECRET_KEY", "")) < 50 or len(set(key)) < 5 or "insecure" in key:
        yield tr(
            "Set SECRET_KEY to at least 50 random characters, as `openssl rand -hex 32` gives."
        )
    if not env.get("DATABASE_URL", "").startswith(("postgres", "psql", "pgsql")):
        yield tr("Set DATABASE_URL to a PostgreSQL database.")
    if not env.get("REDIS_URL"):
        yield tr("Set REDIS_URL.")
    if env.get("PINGCHA_DEBUG", "").lower() not in ("", "0", "false", "no", "off"):
        yield tr("Unset PINGCHA_DEBUG, which shows the server's insides to anyone.")
    if "*" in env.get("ALLOWED_HOSTS", ""):
        yield tr("List the server's names in ALLOWED_HOSTS, in place of *.")
    address = urlsplit(env.get("PINGCHA_URL", ""))
    if address.scheme not in ("http", "https") or not address.hostname or address.path.strip("/"):
        yield tr("Set PINGCHA_URL to the address that users open, with no path.")
    elif (
        address.scheme == "http"
        and address.hostname not in LOOPBACK
        and env.get("PINGCHA_PLAIN_HTTP") != "1"
    ):
        yield tr(
            "Over http, passwords travel in the clear. Use an https address behind a TLS proxy or, "
            "on a network that you trust, set PINGCHA_PLAIN_HTTP=1."
        )
