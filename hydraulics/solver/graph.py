"""Walks over the network's graph."""

import numpy as np

from hydraulics.laws.evaluation import Flags, Floats, Ints
from hydraulics.solver.kernels import Kernel


@Kernel
def components(nodes: int, start: Ints, end: Ints) -> Ints:
    """For each node, the lowest-numbered node that links join it to."""
    label = np.arange(nodes)
    for link in range(len(start)):
        first, second = start[link], end[link]
        while label[first] != first:
            label[first] = label[label[first]]
            first = label[first]
        while label[second] != second:
            label[second] = label[label[second]]
            second = label[second]
        label[max(first, second)] = min(first, second)
    for node in range(nodes):
        label[node] = label[label[node]]
    return label


@Kernel
def peel_branches(
    start: Ints, end: Ints, kept: Flags, waiting: Flags, load: Floats
) -> tuple[Ints, Ints, Flags]:
    """Takes dead-end links out of `waiting`, adding each leaf's load to its parent's.

    Returns the leaves in that order; the sum of each node's links, which is a leaf's own link
    and, given one of a node's last two links, names the other; and the nodes left with two.
    """
    degree, link_sum = np.zeros(len(kept), np.intp), np.zeros(len(kept), np.intp)
    for link in range(len(start)):
        if waiting[link]:
            for node in (start[link], end[link]):
                degree[node] += 1
                link_sum[node] += link
    leaves, count = np.zeros(len(kept), np.intp), 0
    for node in range(len(kept)):
        leaf = node
        while degree[leaf] == 1 and not kept[leaf]:
            link = link_sum[leaf]
            parent = start[link] + end[link] - leaf
            waiting[link], degree[leaf], leaves[count] = False, 0, leaf
            degree[parent] -= 1
            link_sum[parent] -= link
            load[parent] += load[leaf]
            leaf, count = parent, count + 1
    inner = np.zeros(len(kept), np.bool_)
    for node in range(len(kept)):
        inner[node] = degree[node] == 2 and not kept[node]
    return leaves[:count], link_sum, inner


@Kernel
def follow_chains(
    start: Ints, end: Ints, waiting: Flags, inner: Flags, link_sum: Ints, load: Floats
) -> tuple[Ints, Ints, Ints, Floats]:
    """The waiting links, chain by chain, in order along each; then for each of them its chain,
    the node that it leads to, and the load drawn off the chain before it.

    A ring with no junction is given one: its first node is taken out of `inner`.
    """
    members, chain = np.zeros(len(start), np.intp), np.zeros(len(start), np.intp)
    reaches, drawn = np.zeros(len(start), np.intp), np.zeros(len(start))
    count = chains = 0
    for only_rings_left in (False, True):
        for first in range(len(start)):
            if not waiting[first]:
                continue
            if only_rings_left:
                inner[start[first]] = False
            node = end[first] if inner[start[first]] else start[first]
            if inner[node]:
                continue
            link, so_far = first, 0.0
            while True:
                node = start[link] + end[link] - node
                members[count], chain[count], reaches[count], drawn[count] = (
                    link,
                    chains,
                    node,
                    so_far,
                )
                waiting[link], count = False, count + 1
                if not inner[node]:
                    break
                link, so_far = link_sum[node] - link, so_far + load[node]
            chains += 1
    return members[:count], chain[:count], reaches[:count], drawn[:count]


@Kernel
def carry_heads(
    nodes: Ints, links: Ints, start: Ints, end: Ints, loss: Floats, head: Floats
) -> None:
    """Gives each node in turn its head, from that at the other end of its link."""
    for step in range(len(nodes)):
        node, link = nodes[step], links[step]
        if end[link] == node:
            head[node] = head[start[link]] - loss[link]
        else:
            head[node] = head[end[link]] + loss[link]
