"""What a set of link states makes of the network: which nodes' heads are known, which parts
no source reaches, and which valves have no effect on the head that they should hold."""

import numpy as np

from hydraulics.laws.evaluation import Floats, Ints
from hydraulics.solver.arrays import Regulator
from hydraulics.solver.core import Core
from hydraulics.solver.graph import components

OPEN, CLOSED, ACTIVE = 0, 1, 2
FLOW_TOLERANCE = 1e-8  # m³/s
HEAD_TOLERANCE = 1e-5  # m


def holding_valves(core: Core, state: Ints) -> tuple[Ints, Ints, Ints]:
    """The active pressure valves, the node that each holds, and its other node."""
    valves = np.flatnonzero((state == ACTIVE) & (core.regulator != int(Regulator.FLOW)))
    downstream = core.regulator[valves] == int(Regulator.DOWNSTREAM_HEAD)
    start, end = core.start[valves], core.end[valves]
    return valves, np.where(downstream, end, start), np.where(downstream, start, end)


class Zones:
    """A zone is a set of nodes of unknown head joined by open links. One that borders on no
    known head is an island; its first node is pinned, so that its equations can still be solved.
    """

    def __init__(self, core: Core, state: Ints) -> None:
        self.core, self.state = core, state
        self.conducting = state == OPEN
        self.valves, self.held, self.other = holding_valves(core, state)
        known = core.fixed.copy()
        known[self.held] = True
        known_start, known_end = known[core.start], known[core.end]
        within = self.conducting & ~known_start & ~known_end
        self.zone = components(len(known), core.start[within], core.end[within])

        self.border = np.flatnonzero(self.conducting & (known_start != known_end))
        start, end = core.start[self.border], core.end[self.border]
        self.border_known = np.where(known_start[self.border], start, end)
        self.border_free = start + end - self.border_known
        reached = known.copy()
        reached[self.zone[self.border_free]] = True
        self.island = ~reached[self.zone]
        self.pinned = known | (self.island & (self.zone == np.arange(len(known))))
        active = np.flatnonzero(state == ACTIVE)
        self.feeding = active[self.island[core.start[active]] | self.island[core.end[active]]]
        self._drawn = core.at(self.zone, core.demand)

    def powerless_valves(self) -> Ints:
        """Valves whose flow can only come back to held nodes, and so cannot be determined."""
        drains = self.core.fixed | self.island
        while True:
            before = np.count_nonzero(drains)
            drains[self.zone[self.border_free[drains[self.border_known]]]] = True
            drains[self.held[drains[self.zone[self.other]]]] = True
            if np.count_nonzero(drains) == before:
                return self.valves[~drains[self.held]]

    def surplus(self, flow: Floats, nodes: Ints) -> Floats:
        """What enters each node's island beyond what the island draws."""
        core, valves = self.core, self.feeding
        surplus = -self._drawn
        if len(valves):
            np.add.at(surplus, self.zone[core.end[valves]], flow[valves])
            np.subtract.at(surplus, self.zone[core.start[valves]], flow[valves])
        return surplus[self.zone[nodes]]

    def felt_heads(self, head: Floats, flow: Floats, nodes: Ints) -> Floats:
        """Heads as the links around an island feel them: without limit above if water is forced
        into it, else without limit below."""
        felt, adrift = head[nodes], self.island[nodes]
        if adrift.any():
            felt[adrift] = np.where(
                self.surplus(flow, nodes[adrift]) > FLOW_TOLERANCE, np.inf, -np.inf
            )
        return felt
