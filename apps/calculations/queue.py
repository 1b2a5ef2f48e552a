"""Tells a worker that a calculation is waiting: through Redis, or within this process."""

import logging
import threading
from functools import cache
from queue import Empty, SimpleQueue

from django.conf import settings
from django.db import connection
from kombu.exceptions import OperationalError

from apps.calculations import tasks, worker
from apps.calculations.models import Calculation, Status

_THREADS = 2  # so that one long calculation does not hold up the rest

logger = logging.getLogger(__name__)
_announced: SimpleQueue[int] = SimpleQueue()
_sweeping = threading.Event()


def announce(key: int) -> None:
    if not settings.REDIS_URL:
        _start_threads()
        _announced.put(key)
        return
    try:
        tasks.calculate.delay(key)
    except OperationalError:
        logger.warning("Redis is unreachable; calculation %s waits for a worker's sweep", key)


def _work() -> None:
    while True:
        try:
            try:
                worker.run_calculation(_announced.get(timeout=tasks.SWEEP_EVERY_S))
            except Empty:
                for key in worker.recover() if _sweeping.is_set() else ():
                    _announced.put(key)
        except Exception:
            logger.exception("The embedded worker failed, and carries on")
        connection.close()


@cache
def _start_threads() -> None:
    for _ in range(_THREADS):
        threading.Thread(target=_work, name="calculations", daemon=True).start()


def start_embedded_workers() -> None:
    """Also takes up what was waiting when the server last stopped, and what it was running."""
    _sweeping.set()
    for key in (
        Calculation.objects.filter(status=Status.QUEUED).order_by("id").values_list("id", flat=True)
    ):
        _announced.put(key)
    _start_threads()
