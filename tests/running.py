"""Real processes, started on loopback and stopped again."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

PINGCHA = [sys.executable, "-m", "config"]


def environment(folder, **more):
    dropped = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "PYTHONPATH")
    kept = {name: value for name, value in os.environ.items() if name not in dropped}
    return kept | {"PINGCHA_DATA": str(folder), "PINGCHA_LANG": "en", **more}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(found, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := found()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.1)
    return value


@contextmanager
def started(command, log, ready, env=None):
    """Yields what the process has printed, once that matches `ready`."""
    with log.open("w") as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, env=env, cwd=log.parent, start_new_session=True
        )
    try:
        wait_for(lambda: re.search(ready, log.read_text()) or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield log.read_text()
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


class Api:
    def __init__(self, address, token):
        self.address, self.token = address, token

    def fetch(self, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = urllib.request.Request(
            self.address + path, body and json.dumps(body).encode(), headers
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=30
        ) as response:
            return response.read()

    def __call__(self, path, body=None):
        return json.loads(self.fetch(f"/api/v1/{path}", body))

    def queue(self, document):
        project = self("projects/", {"name": "test"})["id"]
        network = self(f"projects/{project}/networks/", document)["id"]
        return (
            f"calculations/{self(f'networks/{network}/calculations/', {'method': 'auto'})['id']}/"
        )

    def result(self, calculation):
        wait_for(lambda: self(calculation)["status"] not in ("queued", "running"))
        return self(f"{calculation}result/")


@contextmanager
def serving(folder, env, pingcha=PINGCHA):
    """Yields a client of the server, and what the server printed."""
    with started(
        [*pingcha, "serve", "--port", "0"],
        folder / "serve.log",
        r"(?s)running at.*sign-in.*\n",
        env,
    ) as said:
        token = subprocess.check_output(
            [*pingcha, "token", "plugin", "--create"], env=env, cwd=folder, text=True
        )
        yield Api(re.search(r"http://[\d.:]+", said)[0], token.split()[-1]), said
