"""Balances a pressurised network."""

from hydraulics.errors import InputError
from hydraulics.solver.arrays import Arrays
from hydraulics.solver.balance import Progress, no_progress
from hydraulics.solver.required_head import at_required_head, with_required_head
from hydraulics.solver.solution import METHODS, Method, Solution
from hydraulics.solver.steady import steady_flow
from hydraulics.text import listing, tr

__all__ = ["METHODS", "Arrays", "Method", "Progress", "Solution", "no_progress", "solve"]


def solve(arrays: Arrays, method: Method = "auto", progress: Progress = no_progress) -> Solution:
    """Every link's flow and every node's head, or `NoSolutionError` saying why there are none."""
    if method not in METHODS:
        raise InputError(
            tr('There is no method "{name}"; choose {known}.', name=method, known=listing(METHODS))
        )
    if arrays.free_source is not None:
        return at_required_head(arrays, arrays.free_source, method, progress)
    return with_required_head(steady_flow(arrays, method, progress))
