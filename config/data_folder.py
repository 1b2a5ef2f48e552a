"""The folder that holds the embedded database and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    folder = Path(os.environ.get("PINGCHA_DATA") or user_data_path("pingcha", appauthor=False))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def stored_secret_key() -> str:
    """Made on first use, and put in place whole, since two processes may start at once."""
    path = data_folder() / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        try:
            with suppress(FileExistsError):
                os.link(draft.name, path)
            Path(draft.name).unlink()
        except OSError:  # a file system without hard links
            Path(draft.name).replace(path)
    return path.read_text().strip()
