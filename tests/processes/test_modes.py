"""The product as it is really run: embedded, as a team, and from a wheel."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest

from hydraulics.examples import example
from tests.running import PINGCHA, environment, free_port, serving, started

RING = example("washroom-ring").to_document()
ROOT = Path(__file__).parents[2]


def assert_is_the_ring(result):
    assert result["links"][0]["flow_lps"] == pytest.approx(0.191455, abs=1e-5)


def test_the_embedded_server_calculates_and_keeps_its_data(tmp_path):
    env = environment(tmp_path)
    with serving(tmp_path, env) as (api, said):
        assert re.search(r"/sign-in/\w+/", said)
        calculation = api.queue(RING)
        assert_is_the_ring(api.result(calculation))
        busy = subprocess.run(
            [*PINGCHA, "serve", "--port", api.address.rsplit(":")[-1]],
            env=env,
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert (busy.returncode, "--port" in busy.stderr) == (2, True)
    with serving(tmp_path, env) as (api, _):
        assert_is_the_ring(api.result(calculation))


@pytest.fixture
def postgres():
    """The URL of a new database on the local server, or the one that TEST_POSTGRES_URL names."""
    server = os.environ.get("TEST_POSTGRES_URL", "postgres:///postgres")
    try:
        connection = psycopg.connect(server, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        pytest.skip("PostgreSQL: none answers here; TEST_POSTGRES_URL can name one")
    name, parts = f"test_pingcha_team_{os.getpid()}", urlsplit(server)
    with connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_a_team_calculates_through_redis_on_a_separate_worker(tmp_path, postgres):
    if not shutil.which("redis-server"):
        pytest.skip("Redis: redis-server is not installed")
    port = str(free_port())
    env = environment(tmp_path, DATABASE_URL=postgres, REDIS_URL=f"redis://127.0.0.1:{port}/0")
    redis = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
    worker = [*PINGCHA, "worker", "--concurrency", "1"]
    with serving(tmp_path, env) as (api, _):
        before_redis = api.queue(RING)
        with started(redis, tmp_path / "redis.log", "Ready to accept"):
            before_worker = api.queue(RING)
            assert api(before_worker)["status"] == "queued"
            with psycopg.connect(postgres) as connection:  # spares the test the sweep's wait
                key = before_redis.split("/")[1]
                connection.execute(
                    "UPDATE calculations_calculation SET heard_at = '2000-01-01' WHERE id = %s",
                    [key],
                )
            with started(worker, tmp_path / "worker.log", "ready", env):
                assert_is_the_ring(api.result(before_worker))
                assert_is_the_ring(api.result(before_redis))
    assert "pingcha.calculate" in (tmp_path / "worker.log").read_text()
    assert not (tmp_path / "pingcha.sqlite3").exists()


def test_a_wheel_works_outside_the_checkout(tmp_path):
    if not os.environ.get("TEST_EVERYTHING"):
        pytest.skip("Wheel: building one fetches the browser's libraries; set TEST_EVERYTHING=1")
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT,
        source,
        ignore=shutil.ignore_patterns(".venv", ".git", "node_modules", "dist", "*.mo", ".*_cache"),
    )
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", site, source],
        check=True,
    )
    shutil.rmtree(source)
    env = environment(tmp_path, PYTHONPATH=str(site))
    where = subprocess.check_output(
        [sys.executable, "-c", "import config; print(config.__file__)"],
        env=env,
        cwd=tmp_path,
        text=True,
    )
    assert where.startswith(str(site))
    with serving(tmp_path, env, [sys.executable, site / "bin" / "pingcha"]) as (api, _):
        result = api.result(api.queue(RING))
        assert_is_the_ring(result)
        assert any("薄壁不锈钢管" in finding["message"] for finding in result["findings"])
        assert "没有密码或忘记了密码" in api.fetch("/sign-in/").decode()
        assert b"import(" in api.fetch("/static/dist/main.js")
        assert rb"\u8ba1\u7b97" in api.fetch("/translations.js")
