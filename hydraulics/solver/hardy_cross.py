"""The Hardy-Cross method: each loop in turn takes the correction Δq = −Σh / Σ(dh/dq)."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

import numpy as np

from hydraulics.laws.evaluation import Floats
from hydraulics.solver.balance import (
    CLOSURE_TOLERANCE,
    CORRECTION_TOLERANCE,
    LEAST_SLOPE,
    Balance,
    Loop,
    Progress,
    Round,
)
from hydraulics.solver.core import Core
from hydraulics.solver.loops import loops_round_stiff_chains, outwards, short_loops, starting_flows
from hydraulics.solver.states import States
from hydraulics.solver.zones import Zones

_MOST_ROUNDS_TO_HALVE = 600  # the largest closure; any slower, and it will never close
_MOST_STATE_CHANGES = 100
_MOST_POLISHING = 100
_REDRAW_EVERY = 100
# The working is kept for the first rounds and the last, within a bound on its rows.
_MOST_KEPT_ROUNDS = 30
_MOST_KEPT_ROWS = 20_000


class _Batch:
    """Loops with no chain in common. Correcting them together is correcting them in turn."""

    def __init__(self, loops: list[Loop]) -> None:
        self.loops = loops
        self.chains = np.array([chain for loop in loops for chain in loop.chains], dtype=np.intp)
        self.signs = np.array([sign for loop in loops for sign in loop.signs], dtype=float)
        self.owner = np.repeat(np.arange(len(loops)), [len(loop.chains) for loop in loops])

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.owner, values, len(self.loops)).astype(float, copy=False)


def _batches(loops: list[Loop]) -> list[_Batch]:
    groups: dict[int, list[Loop]] = defaultdict(list)
    used_in: dict[int, set[int]] = defaultdict(set)
    for loop in loops:
        taken = set().union(*(used_in[chain] for chain in loop.chains))
        group = next(number for number in count() if number not in taken)
        groups[group].append(loop)
        for chain in loop.chains:
            used_in[chain].add(group)
    return [_Batch(group) for group in groups.values()]


class _Flows:
    def __init__(self, zones: Zones) -> None:
        self._core = core = zones.core
        fixed_head = np.where(core.fixed, core.head, 0.0)
        self._fixed_drop = fixed_head[core.start] - fixed_head[core.end]
        self.flow = starting_flows(zones)
        self.loss, self.slope = core.losses(self.flow)

    def closure(self, batch: _Batch) -> Floats:
        return batch.total(batch.signs * (self.loss - self._fixed_drop)[batch.chains])

    def stiffness(self, batch: _Batch) -> Floats:
        return np.maximum(batch.total(self.slope[batch.chains]), LEAST_SLOPE)

    def correct(self, batch: _Batch) -> Floats:
        """Applies and returns each loop's correction. One that would leave the loop nearly as
        far out the other way, as happens from zero flows, is halved until it does not."""
        closure, before = self.closure(batch), self.flow[batch.chains]
        correction = -closure / self.stiffness(batch)
        for _ in range(80):
            self.flow[batch.chains] = before + batch.signs * correction[batch.owner]
            self.loss, self.slope = self._core.losses(self.flow)
            overshot = -np.sign(closure) * self.closure(batch) > 0.75 * np.abs(closure) + 1e-11
            if not overshot.any():
                break
            correction[overshot] /= 2
        return correction


def _heads(zones: Zones, flows: _Flows) -> Floats:
    core = zones.core
    head = np.where(core.fixed, core.head, 0.0)
    for node, (chain, sign) in outwards(zones, np.maximum(flows.slope, LEAST_SLOPE)):
        if sign:
            head[node] = head[core.start[chain] + core.end[chain] - node] - sign * flows.loss[chain]
    return head


def _balance_loops(states: States, progress: Progress) -> Balance:
    zones = states.zones
    flows = _Flows(zones)
    number = improved_at = polishing = 0
    worst = best = np.inf

    def tick() -> None:
        progress(number, worst)

    batches = _batches(short_loops(zones, tick))
    every = _Batch([loop for batch in batches for loop in batch.loops])
    rows = max(int(zones.core.sizes[every.chains].sum()), 1)
    kept = min(_MOST_KEPT_ROUNDS, max(_MOST_KEPT_ROWS // rows, 1))
    rounds: list[Round] = []
    helpers: list[_Batch] = []
    while True:
        closure = np.abs(flows.closure(every))
        worst = float(closure.max(initial=0.0))
        polishing += worst <= CLOSURE_TOLERANCE
        settled = (closure <= CORRECTION_TOLERANCE * flows.stiffness(every)).all()
        converged = worst <= CLOSURE_TOLERANCE and bool(settled or polishing > _MOST_POLISHING)
        if worst < best / 2:
            best, improved_at = worst, number
        if converged or number - improved_at > _MOST_ROUNDS_TO_HALVE or not np.isfinite(worst):
            break
        tick()
        if number and number % _REDRAW_EVERY == 0:
            helpers = _batches(loops_round_stiff_chains(zones, flows.slope, tick))
        number += 1
        for batch in helpers:
            flows.correct(batch)
        met, corrections = [], []
        for batch in batches:
            met.append(flows.flow[batch.chains])
            corrections.append(flows.correct(batch))
        rounds[kept:] = [Round(number, np.concatenate(met), np.concatenate(corrections))]
    head = _heads(zones, flows)
    redrawn_after = _REDRAW_EVERY if helpers else None
    return Balance(
        zones,
        flows.flow,
        head,
        number,
        converged,
        states.restless,
        every.loops,
        rounds,
        redrawn_after,
    )


def balance_by_hardy_cross(core: Core, progress: Progress) -> Balance:
    """Balances the open links; if a pump or check valve then has to shut or open, starts again."""
    states = States(core)
    for _ in range(_MOST_STATE_CHANGES):
        balance = _balance_loops(states, progress)
        if not (balance.converged and states.revise(balance.flow, balance.head, balanced=True)):
            return balance
    return replace(balance, converged=False)
