"""What both methods aim at, and what they hand back."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from hydraulics.laws.evaluation import Floats
from hydraulics.solver.zones import Zones

CLOSURE_TOLERANCE = 1e-6  # m, for every loop
CONTINUITY_TOLERANCE = 1e-9  # m³/s, at every node
# Where losses are tiny, closed loops do not yet mean settled flows. Both methods then go on,
# for a while, until the next correction would be below this.
CORRECTION_TOLERANCE = 1e-7  # m³/s
LEAST_SLOPE = 1e-6  # m per m³/s; bounds corrections at zero flow, and leaves the losses exact

# Told the iteration and the largest closure (m). It may raise, to stop the calculation.
Progress = Callable[[int, float], None]


def no_progress(iteration: int, closure_m: float) -> None:
    """For a caller that does not follow the calculation."""


@dataclass(frozen=True)
class Loop:
    """Chains in order round a loop, or along a path from one fixed head to another."""

    chains: list[int]
    signs: list[int]


@dataclass(frozen=True)
class Round:
    """One correction of every loop. `flows` holds each loop's chains in turn, as it met them."""

    number: int
    flows: Floats
    corrections: Floats


@dataclass(frozen=True)
class Balance:
    """Flows and heads on the core."""

    zones: Zones
    flow: Floats
    head: Floats
    iterations: int
    converged: bool
    restless: Counter[int]  # how often each chain changed state
    loops: list[Loop] | None = None
    rounds: list[Round] = field(default_factory=list)
    redrawn_after: int | None = None
