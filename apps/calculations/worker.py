"""Runs one calculation, on a Celery worker or on a thread of the embedded server.

A worker claims the row atomically, and every later write names the attempt that it claimed. A
calculation delivered twice, cancelled, or taken over after a crash is thus finished only once.
"""

import logging
import math
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, cast

from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils import timezone

import hydraulics
from apps.calculations.models import Calculation, Status
from hydraulics import limits
from hydraulics.errors import Problem
from hydraulics.serialise import to_stored
from hydraulics.solver import Method
from hydraulics.text import Text, tr

HEARTBEAT_S = 3.0
SILENT_FOR = timedelta(seconds=30)
MOST_ATTEMPTS = 3
_REPORT_EVERY_S = 0.25

logger = logging.getLogger(__name__)


class _NoLongerOursError(Exception):
    """Cancelled, or given to another worker."""


class _OutOfTimeError(Exception):
    pass


class _Reporter:
    def __init__(self, claim: QuerySet[Calculation]) -> None:
        self._claim = claim
        self._started = self._reported = time.monotonic()

    def __call__(self, iteration: int, closure_m: float) -> None:
        now = time.monotonic()
        if now - self._started > limits.SECONDS.value:
            raise _OutOfTimeError
        if now - self._reported >= _REPORT_EVERY_S:
            self._reported = now
            closure = closure_m if math.isfinite(closure_m) else None
            if not self._claim.update(iteration=iteration, closure_m=closure):
                raise _NoLongerOursError


@contextmanager
def _heartbeat(claim: QuerySet[Calculation]) -> Iterator[None]:
    done = threading.Event()

    def beat() -> None:
        while not done.wait(HEARTBEAT_S):
            try:
                claim.all().update(heard_at=timezone.now())
            except DatabaseError:
                logger.warning("Could not record a heartbeat", exc_info=True)
            connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _failure(kind: str, problems: Text | list[Problem]) -> dict[str, Any]:
    listed = [Problem(problems)] if isinstance(problems, Text) else problems
    return {"status": Status.FAILED, "failure": kind, "problems": to_stored(listed).decode()}


def _outcome(calculation: Calculation, progress: _Reporter) -> dict[str, Any]:
    try:
        result = hydraulics.calculate(
            *calculation.inputs(),
            method=cast(Method, calculation.method),
            case=calculation.case,
            progress=progress,
        )
    except hydraulics.InputError as error:
        return _failure("bad-input", error.problems)
    except hydraulics.NoSolutionError as error:
        return _failure("no-solution", error.problems)
    except _OutOfTimeError:
        return _failure("time-limit", limits.SECONDS.refusal())
    except (_NoLongerOursError, DatabaseError):
        raise
    except Exception:
        logger.exception("Calculation %s failed unexpectedly", calculation.pk)
        return _failure(
            "internal", tr("The calculation failed unexpectedly. The worker's log has the cause.")
        )
    stored = zlib.compress(to_stored(result), 1)
    return {
        "status": Status.SUCCEEDED,
        "result": stored,
        "iteration": result.iterations,
        "closure_m": None,
    }


def run_calculation(key: int) -> None:
    waiting = Calculation.objects.filter(pk=key, status=Status.QUEUED)
    if (calculation := waiting.first()) is None:
        return
    unclaimed = waiting.filter(attempts=calculation.attempts)
    if not unclaimed.update(
        status=Status.RUNNING, attempts=F("attempts") + 1, heard_at=timezone.now()
    ):
        return
    claim = Calculation.objects.filter(
        pk=key, status=Status.RUNNING, attempts=calculation.attempts + 1
    )
    with _heartbeat(claim):
        try:
            outcome = _outcome(calculation, _Reporter(claim))
        except _NoLongerOursError:
            return
        claim.update(**outcome, engine_version=hydraulics.__version__, finished_at=timezone.now())


def recover() -> list[int]:
    """Requeues what dead workers left, and returns the calculations to announce again."""
    now = timezone.now()
    silent = Calculation.objects.filter(heard_at__lt=now - SILENT_FOR)
    abandoned = silent.filter(status=Status.RUNNING)
    gave_up = tr(
        "The worker stopped {times} times during this calculation, perhaps for lack of memory.",
        times=MOST_ATTEMPTS,
    )
    abandoned.filter(attempts__gte=MOST_ATTEMPTS).update(
        **_failure("worker-lost", gave_up), finished_at=now
    )
    abandoned.update(status=Status.QUEUED)
    keys = list(
        silent.filter(status=Status.QUEUED).order_by("id").values_list("id", flat=True)[:500]
    )
    Calculation.objects.filter(pk__in=keys, status=Status.QUEUED).update(heard_at=now)
    return keys
