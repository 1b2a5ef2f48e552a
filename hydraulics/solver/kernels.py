"""Loops over nodes and links that numba compiles once a network is large enough to repay it.

A small network runs the same functions as plain Python, and never waits for numba. A kernel
calls no other function of ours, because numba's cache watches only the kernel's own file.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

LEAST_LINKS_TO_COMPILE = 4000


class Kernel(Generic[P, T]):
    compiling = False  # for the whole process

    def __init__(self, function: Callable[P, T]) -> None:
        self._function = function
        self.__doc__ = function.__doc__

    @cached_property
    def _compiled(self) -> Callable[P, T]:
        import numba

        compiled: Callable[P, T]
        try:
            compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(self._function)
        except RuntimeError:  # nowhere to write the cache
            compiled = numba.njit(nogil=True, error_model="numpy")(self._function)
        return compiled

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> T:
        return (self._compiled if Kernel.compiling else self._function)(*args, **kwargs)


def compile_if_large(links: int) -> None:
    Kernel.compiling = Kernel.compiling or links >= LEAST_LINKS_TO_COMPILE


@contextmanager
def compiled_meanwhile() -> Iterator[None]:
    """What runs within is compiled, and so is ready for a large network later."""
    before, Kernel.compiling = Kernel.compiling, True
    try:
        yield
    finally:
        Kernel.compiling = before
