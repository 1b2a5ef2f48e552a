"""All loops corrected at once: Newton's method on the Hardy-Cross equations, in node space."""

import numpy as np

from hydraulics.laws.evaluation import Floats
from hydraulics.solver.arrays import Regulator
from hydraulics.solver.balance import (
    CLOSURE_TOLERANCE,
    CONTINUITY_TOLERANCE,
    CORRECTION_TOLERANCE,
    LEAST_SLOPE,
    Balance,
    Progress,
)
from hydraulics.solver.core import Core
from hydraulics.solver.nodal import NodalMatrix
from hydraulics.solver.states import States
from hydraulics.solver.zones import ACTIVE, CLOSED, Zones

_MOST_ITERATIONS = 1500
_MOST_WITHOUT_CHANGE = 150
_MOST_POLISHING = 15
# Early on, states are revised without waiting for a balance, which is usually much quicker.
_EAGER_ITERATIONS = 10
_ROUNDING_M = 1e-10
# Far from the balance, a large network's losses need not be exact.
_LEAST_ROUGH_PIPES = 2000
_ROUGH_ABOVE_M = 1e-3


class _Iteration:
    """`_mismatch` is each open chain's loss less the drop in head between its ends."""

    def __init__(self, zones: Zones) -> None:
        self._core = core = zones.core
        self._matrix = NodalMatrix(core)
        self._linear = core.linear_losses()
        # The mismatches are added up over all the chains, so a large network is allowed more.
        self._slack = min(max(len(core.start) / 50, 1), 100)
        self._rough = len(core.members) >= _LEAST_ROUGH_PIPES
        self.flow = np.zeros(len(core.start))
        self.head = np.where(core.fixed, core.head, np.nanmax(core.head))
        self._loss, self._slope = self._linear
        self._impose(zones)

    def _impose(self, zones: Zones) -> None:
        core = self._core
        self.zones, self._fresh = zones, True
        self._open = zones.conducting.astype(float)
        self._matrix.adopt(zones)
        self.flow[zones.state == CLOSED] = 0.0
        limited = (zones.state == ACTIVE) & (core.regulator == int(Regulator.FLOW))
        self.flow[limited] = core.setting[limited]
        self.head[zones.held] = core.setting[zones.valves]
        self._drop = self._core.across(self.head)
        self._mismatch = (self._loss - self._drop) * self._open

    def change_states(self, zones: Zones) -> None:
        """A link that has just opened has no flow to take a slope at, so it starts linear."""
        opened = zones.conducting & (self.zones.state == CLOSED)
        self._loss, self._slope = (
            np.where(opened, linear, present)
            for linear, present in zip(self._linear, (self._loss, self._slope), strict=True)
        )
        self._impose(zones)

    def correct(self) -> None:
        conductance = self._open / np.maximum(self._slope, LEAST_SLOPE)
        trial = self.flow - conductance * self._mismatch
        flow, rise = self._matrix.restore_continuity(conductance, trial)
        self.head += rise
        self._drop = self._core.across(self.head)
        step = flow - self.flow
        descent = float((self._drop - self._loss) @ (step * self._open))
        self._evaluate(flow)
        self.flow = flow if self._fresh else self._without_overshoot(step, descent)
        self._fresh = False

    def _evaluate(self, flow: Floats) -> None:
        self._loss, self._slope = self._core.losses(flow, self._rough)
        self._mismatch = (self._loss - self._drop) * self._open

    def _without_overshoot(self, step: Floats, descent: float) -> Floats:
        """Shortens a step that passes far beyond the balance, as at a bend in a pump's curve.
        Along the step the mismatch times the step rises steadily from −`descent`."""
        short, long, share = 0.0, 1.0, 1.0
        for _ in range(50):
            along = float(self._mismatch @ step)
            if (abs(along) if share < 1 else along) <= 0.5 * abs(descent) + 1e-16:
                break
            short, long = (share, long) if along < 0 else (short, share)
            share = (short + long) / 2
            self._evaluate(self.flow + share * step)
        return self.flow + share * step

    def measure(self) -> tuple[float, bool, bool]:
        """A bound on every loop's closure; whether it is balanced; whether flows are settled."""
        mismatch = np.abs(self._mismatch)
        closure = float(mismatch.sum())
        if self._rough and closure < _ROUGH_ABOVE_M + 1e-4 * np.abs(self._loss).sum():
            self._rough = False
            self._evaluate(self.flow)
            return self.measure()
        if not closure <= CLOSURE_TOLERANCE * self._slack:
            return closure, False, False
        must_balance = ~self.zones.pinned
        must_balance[self.zones.held] = True
        excess = np.abs(self._core.excess(self.flow)[must_balance]).max(initial=0.0)
        most = np.maximum(CORRECTION_TOLERANCE * self._slack * self._slope, _ROUNDING_M)
        settled = (mismatch <= most).all()
        return closure, bool(excess <= CONTINUITY_TOLERANCE), bool(settled)


def balance_simultaneously(core: Core, progress: Progress) -> Balance:
    states = States(core)
    work = _Iteration(states.zones)
    converged = False
    since_change = polishing = iteration = 0
    while not converged and iteration < _MOST_ITERATIONS and since_change < _MOST_WITHOUT_CHANGE:
        work.correct()
        iteration, since_change = iteration + 1, since_change + 1
        closure, balanced, settled = work.measure()
        if not np.isfinite(closure):
            break
        progress(iteration, closure)
        polishing = polishing + 1 if balanced else 0
        done = balanced and (settled or polishing > _MOST_POLISHING)
        eager = iteration <= _EAGER_ITERATIONS and (since_change >= 2 or iteration == 1)
        stuck = since_change % 30 == 0
        if (done or eager or stuck) and states.revise(work.flow, work.head, balanced=not eager):
            work.change_states(states.zones)
            since_change = 0
        else:
            converged = done
    return Balance(work.zones, work.flow, work.head, iteration, converged, states.restless)
