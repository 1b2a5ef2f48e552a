"""Pauses the cycle collector while a large network's objects are made.

They hold no cycles, yet the collector would walk them all again and again as they pile up.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
