"""Finds independent loops, and flows to start from."""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from hydraulics.laws.evaluation import Floats
from hydraulics.solver.balance import LEAST_SLOPE, Loop
from hydraulics.solver.zones import Zones

Step = tuple[int, int]  # an edge, and +1 if it is walked from its start to its end
Tick = Callable[[], None]


class _Graph:
    """The open chains. After them come edges from one added node to every fixed head, so that
    a path between two fixed heads is a loop like any other."""

    def __init__(self, zones: Zones, weight: Floats, source_weight: float) -> None:
        core = zones.core
        self.chains = len(core.start)
        sources = np.flatnonzero(core.fixed).tolist()
        self.start: list[int] = core.start.tolist() + [len(core.nodes)] * len(sources)
        self.end: list[int] = core.end.tolist() + sources
        self.weight: list[float] = weight.tolist() + [source_weight] * len(sources)
        self.edges: list[int] = np.flatnonzero(zones.conducting).tolist()
        self.edges += range(self.chains, len(self.start))
        self.around: list[list[tuple[int, Step]]] = [[] for _ in range(len(core.nodes) + 1)]

    def add(self, edge: int) -> None:
        self.around[self.start[edge]].append((self.end[edge], (edge, 1)))
        self.around[self.end[edge]].append((self.start[edge], (edge, -1)))

    def spread(self, origins: list[int], without: int = -1) -> Iterator[tuple[int, Step]]:
        """Nodes from the nearest outwards, each with the step that reached it."""
        queue = [(0.0, origin, (-1, 0)) for origin in origins]
        seen = set()
        while queue:
            distance, node, step = heapq.heappop(queue)
            if node not in seen:
                seen.add(node)
                yield node, step
                for beyond, onward in self.around[node]:
                    if onward[0] != without and beyond not in seen:
                        heapq.heappush(queue, (distance + self.weight[onward[0]], beyond, onward))

    def lightest_loop(self, edge: int) -> list[Step]:
        """The lightest loop through an edge that is not a bridge."""
        reached_by = {}
        for node, step in self.spread([self.end[edge]], without=edge):
            reached_by[node] = step
            if node == self.start[edge]:
                break
        back, node = [], self.start[edge]
        while node != self.end[edge]:
            back.append(reached_by[node])
            last, sign = reached_by[node]
            node = self.start[last] if sign > 0 else self.end[last]
        return [(edge, 1), *reversed(back)]

    def grow(self, tick: Tick) -> list[list[Step]]:
        """Adds the edges, lightest first. Each that closes a loop is that loop's heaviest."""
        leader = list(range(len(self.around)))

        def leader_of(node: int) -> int:
            while leader[node] != node:
                leader[node] = leader[leader[node]]
                node = leader[node]
            return node

        loops = []
        for edge in sorted(self.edges, key=self.weight.__getitem__):
            first, second = leader_of(self.start[edge]), leader_of(self.end[edge])
            if first == second:
                tick()
                loops.append(self.lightest_loop(edge))
            leader[first] = second
            self.add(edge)
        return loops

    def as_loop(self, steps: list[Step]) -> Loop:
        """Without the added edges; a path between fixed heads then starts at one of them."""
        added = [at for at, (edge, sign) in enumerate(steps) if edge >= self.chains and sign > 0]
        turned = steps[added[0] :] + steps[: added[0]] if added else steps
        real = [step for step in turned if step[0] < self.chains]
        return Loop([edge for edge, _ in real], [sign for _, sign in real])


def short_loops(zones: Zones, tick: Tick = lambda: None) -> list[Loop]:
    """The loops with the fewest pipes, as an engineer would draw them, and then one path for
    each further fixed head."""
    sizes = zones.core.sizes.astype(float)
    graph = _Graph(zones, sizes, source_weight=float(sizes.sum()) + 1)
    spanning = graph.grow(tick)
    candidates = list(spanning)
    for edge in sorted({edge for steps in spanning for edge, _ in steps}):
        tick()
        candidates.append(graph.lightest_loop(edge))
    candidates.sort(key=lambda steps: sum(graph.weight[edge] for edge, _ in steps))

    chosen = []
    basis: dict[int, int] = {}  # sets of edges as bits, by their highest bit
    for steps in candidates:
        edges = sum(1 << edge for edge, _ in steps)
        while edges.bit_length() in basis:
            edges ^= basis[edges.bit_length()]
        if edges:
            basis[edges.bit_length()] = edges
            chosen.append(graph.as_loop(steps))
    return chosen


def loops_round_stiff_chains(zones: Zones, slope: Floats, tick: Tick) -> list[Loop]:
    """Loops that share only their least resistant chains.

    Two loops that share a much stiffer pipe than their others undo each other's corrections,
    and converge very slowly. These do not.
    """
    graph = _Graph(zones, np.maximum(slope, LEAST_SLOPE), source_weight=0.0)
    return [graph.as_loop(steps) for steps in graph.grow(tick)]


def outwards(zones: Zones, weight: Floats) -> list[tuple[int, Step]]:
    """Every core node, outwards from the pinned ones, with the step that reached it."""
    graph = _Graph(zones, weight, source_weight=0.0)
    for edge in graph.edges:
        if edge < graph.chains:
            graph.add(edge)
    return list(graph.spread(np.flatnonzero(zones.pinned).tolist()))


def starting_flows(zones: Zones) -> Floats:
    """Flows that satisfy continuity. From the far end inwards, each node's need is shared
    among the chains that come from nearer a source, the easier chain taking more."""
    core = zones.core
    resistance = np.maximum(core.linear_losses()[1], LEAST_SLOPE)
    order = [node for node, _ in outwards(zones, resistance)]
    rank = np.empty(len(order), dtype=np.intp)
    rank[order] = np.arange(len(order))
    rank[zones.pinned] = -1

    # To begin with, a chain's own draw-offs are fed from its nearer end, or half from each.
    towards_end = np.sign(rank[core.end] - rank[core.start])
    flow = core.drawn_inside * (1 + towards_end) / 2
    need = (-core.excess(flow)).tolist()
    feeders: dict[int, list[int]] = {}
    for chain in np.flatnonzero(zones.conducting & (towards_end != 0)).tolist():
        far = core.end[chain] if towards_end[chain] > 0 else core.start[chain]
        feeders.setdefault(int(far), []).append(chain)
    for node in reversed(order):
        chains = feeders.get(node, [])
        ease = resistance[chains] ** -0.5
        for chain, share in zip(chains, need[node] * ease / ease.sum(), strict=True):
            flow[chain] += towards_end[chain] * share
            need[core.start[chain] + core.end[chain] - node] += share
    return flow
