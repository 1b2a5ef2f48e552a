"""The Celery tasks. A lost message is harmless: `sweep` announces its job again."""

from typing import Any

from celery import shared_task
from celery.signals import worker_ready
from django.conf import settings

from apps.calculations import jobs


@shared_task(name="pingcha.calculate")
def calculate(key: int, kind: str = "calculation") -> None:
    jobs.HANDLERS[kind](key)


@shared_task(name="pingcha.sweep")
def sweep() -> None:
    for key, kind in jobs.recover():
        calculate.delay(key, kind)


@worker_ready.connect
def _sweep_regularly(sender: Any, **_: object) -> None:
    every = settings.WORKER_SILENCE_S / 3
    sweep.delay()
    sender.timer.call_repeatedly(every, lambda: sweep.apply_async(expires=every))
