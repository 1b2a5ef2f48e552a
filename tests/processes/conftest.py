import shutil

import pytest

from tests.team import postgres_binaries, running_team


@pytest.fixture(scope="package")
def team():
    if not (shutil.which("redis-server") and postgres_binaries()):
        pytest.skip("Team mode: redis-server or PostgreSQL's server is not installed")
    with running_team("worker", PINGCHA_WORKER_SILENCE_S="5") as team:
        yield team


@pytest.fixture(scope="package")
def api(team):
    return team.user("plugin")
