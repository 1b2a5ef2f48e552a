"""From a network document to its result, by the steps that a designer takes."""

from hydraulics.bulk import collector_paused
from hydraulics.catalogs import Catalogs, builtin_catalogs
from hydraulics.errors import InputError, Problem
from hydraulics.network import Network
from hydraulics.network.values import BUILDING
from hydraulics.result import Result
from hydraulics.solver import Arrays, Method, Progress, no_progress
from hydraulics.systems import building, pressurised
from hydraulics.systems.balanced import require_complete
from hydraulics.systems.building.supply import Supply

__all__ = ["calculate", "problems_of", "to_arrays"]


def calculate(
    network: Network,
    catalogs: Catalogs | None = None,
    *,
    method: Method = "auto",
    case: str | None = None,
    progress: Progress = no_progress,
) -> Result:
    """The governing case in full, every case in brief, and the findings of them all."""
    catalogs = builtin_catalogs() if catalogs is None else catalogs
    if network.system in BUILDING:
        with collector_paused():
            return building.calculate(network, catalogs, method, case, progress)
    return pressurised.calculate(network, catalogs, method, case, progress)


def to_arrays(network: Network, catalogs: Catalogs | None = None) -> Arrays:
    """Lays out the values of a network whose pipes all have sizes. Its cases play no part."""
    catalogs = builtin_catalogs() if catalogs is None else catalogs
    system = building if network.system in BUILDING else pressurised
    arrays: Arrays = system.to_arrays(network, catalogs)
    return arrays


def problems_of(network: Network, catalogs: Catalogs) -> list[Problem]:
    """What stops a network from being calculated, as far as shows without solving it."""
    try:
        if network.system in BUILDING:
            Supply(network, catalogs)
        else:
            require_complete(network, catalogs)
    except InputError as error:
        return error.problems
    return []
