"""Says why a network has no solution, and where."""

from collections.abc import Iterator

import numpy as np

from hydraulics.errors import Problem
from hydraulics.laws.evaluation import Flags, Ints
from hydraulics.solver.arrays import Regulator
from hydraulics.solver.balance import CLOSURE_TOLERANCE, Balance
from hydraulics.solver.curves import PoweredPump
from hydraulics.solver.graph import components
from hydraulics.solver.loops import short_loops
from hydraulics.solver.solution import LoopLinks, Solution
from hydraulics.solver.zones import ACTIVE, OPEN
from hydraulics.text import Text, listing, tr

_MOST_CHAINS_TO_SEARCH = 3000


def _why_blocked(solution: Solution, link: int, dry: Flags) -> Text:
    arrays = solution.arrays
    values, key = arrays.rows[link], arrays.link_ids[link]
    flow = 1000 * float(solution.flow[link])
    if isinstance(values.curve, PoweredPump) and not values.forward:
        return tr('pump "{id}" is stopped, or its power would give an absurd head', id=key)
    if not (values.forward or values.backward):
        return tr('link "{id}" is closed, or its tank is empty or full', id=key)
    if values.regulator == Regulator.FLOW and solution.state[link] == ACTIVE:
        return tr('flow-control valve "{id}" passes only {flow:.4g} L/s', id=key, flow=flow)
    if values.regulator == Regulator.UPSTREAM_HEAD and dry[arrays.end[link]]:
        return tr(
            'pressure-sustaining valve "{id}" can hold its upstream pressure only by passing '
            "no more than {flow:.4g} L/s",
            id=key,
            flow=flow,
        )
    if values.regulator == Regulator.DOWNSTREAM_HEAD and dry[arrays.start[link]]:
        return tr('pressure-reducing valve "{id}" lets water only away from them', id=key)
    return tr(
        'link "{id}" lets water pass only the other way (a check valve, a pump or a tank at '
        "its limit)",
        id=key,
    )


def cut_off_problems(solution: Solution) -> Iterator[Problem]:
    """One problem for each part that has a demand and that no source can serve."""
    arrays = solution.arrays
    dry = np.isnan(solution.head)
    if not dry.any():
        return
    start, end = arrays.start, arrays.end
    real = np.arange(len(start)) < len(start) - arrays.outflows
    demand = arrays.demand + np.bincount(start[~real], arrays.links.setting[~real], len(dry))
    wanting = np.flatnonzero(dry & (demand != 0))
    if not len(wanting):
        return
    joining = dry[start] & dry[end] & (solution.state == OPEN)
    part = components(len(dry), start[joining], end[joining])
    for label in np.unique(part[wanting])[:100]:
        inside = part == label
        drawing = wanting[part[wanting] == label]
        border = np.flatnonzero((inside[start] != inside[end]) & real)
        reasons = [_why_blocked(solution, link, inside) for link in border[:50].tolist()]
        cause = listing(reasons) if reasons else tr("no link joins them to a source")
        message = tr(
            "No source can serve the nodes {nodes}, which draw {demand:.4g} L/s: {cause}.",
            nodes=listing((arrays.node_ids[node] for node in _drawing_first(drawing, inside)), 20),
            demand=1000 * float(demand[inside].sum()),
            cause=cause,
        )
        yield Problem(message, f"/nodes/{drawing[0]}", arrays.node_ids[drawing[0]])


def _drawing_first(drawing: Ints, inside: Flags) -> list[int]:
    return list(dict.fromkeys([*drawing.tolist(), *np.flatnonzero(inside).tolist()]))


def unbalanced_problem(balance: Balance) -> Problem:
    """Names the loop that will not close, or the links whose state will not settle."""
    zones, core = balance.zones, balance.zones.core
    ids = core.arrays.link_ids
    drop = core.across(balance.head)
    mismatch = np.nan_to_num(core.losses(balance.flow)[0] - drop, nan=1e30) * zones.conducting
    if balance.restless and max(balance.restless.values()) > 4:
        chains = [chain for chain, changes in balance.restless.most_common() if changes > 4]
        links = core.leading[chains]
        message = tr(
            "No steady state exists: the links {links} keep opening and closing. Check that "
            "their settings can be met together.",
            links=listing(ids[link] for link in links),
        )
        return Problem(message, element=ids[links[0]])

    loops = balance.loops or (short_loops(zones) if len(drop) <= _MOST_CHAINS_TO_SEARCH else [])
    closures = [abs(float(mismatch[loop.chains] @ np.array(loop.signs))) for loop in loops]
    if closures and (closure := max(closures)) > CLOSURE_TOLERANCE:
        links = LoopLinks.of(core, loops[closures.index(closure)]).links
    else:
        worst = int(np.abs(mismatch).argmax())
        links, closure = core.members[core.chain == worst], abs(float(mismatch[worst]))
    message = tr(
        "The loop through the links {links} will not close: it is {closure:.3g} m out after "
        "{iterations} iterations. Look for fixed heads or pressure drops with nothing between "
        "them to take up the difference, and for bores in the wrong unit.",
        links=listing((ids[link] for link in links), 20),
        closure=closure,
        iterations=balance.iterations,
    )
    return Problem(message, element=ids[links[0]])
