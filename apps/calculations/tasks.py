"""The Celery tasks. A lost message is harmless: `sweep` announces its calculation again."""

from typing import Any

from celery import shared_task
from celery.signals import worker_ready

from apps.calculations import worker

SWEEP_EVERY_S = 10


@shared_task(name="pingcha.calculate")
def calculate(key: int) -> None:
    worker.run_calculation(key)


@shared_task(name="pingcha.sweep", expires=SWEEP_EVERY_S)
def sweep() -> None:
    for key in worker.recover():
        calculate.delay(key)


@worker_ready.connect
def _sweep_regularly(sender: Any, **_: object) -> None:
    sweep.delay()
    sender.timer.call_repeatedly(SWEEP_EVERY_S, sweep.delay)
