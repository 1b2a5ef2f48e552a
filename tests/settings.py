"""The product's settings, kept away from the developer's own data and queue."""

import atexit
import os
import shutil
import tempfile

_folder = os.environ["PINGCHA_DATA"] = tempfile.mkdtemp(prefix="pingcha-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ.pop("REDIS_URL", None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

# On SQLite a file, since the server's threads and the workers each open the database.
_on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": f"{_folder}/test.sqlite3" if _on_sqlite else f"test_pingcha_{os.getpid()}"
}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
