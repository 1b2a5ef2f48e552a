"""Joins loose lines into nodes and pipes: ends are snapped, and a line is split at each tee."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import coo_matrix, csgraph
from scipy.spatial import KDTree

from hydraulics.laws.evaluation import Floats, Ints

Piece = tuple[int, int, int]  # its two points, and its line
_BEND = 1e-3  # a change of slope that deserves a node


@dataclass
class Joined:
    """Each run is the number of its line and its points, of which the first and last are nodes."""

    points: Floats
    runs: list[tuple[int, list[int]]]
    snapped: int
    tees: int
    overlaps: int


def _clusters(points: Floats, within: float) -> tuple[Floats, Ints, int]:
    """The distinct points in the order drawn, the number of each given one, and how many moved."""
    distinct, first, inverse = np.unique(
        points.round(7), axis=0, return_index=True, return_inverse=True
    )
    size = len(distinct)
    near = np.asarray(
        KDTree(distinct).query(distinct, k=8, distance_upper_bound=within * (1 + 1e-9))[1]
    )
    starts, ends = np.nonzero(near < size)[0], near[near < size]
    graph = coo_matrix((np.ones(len(starts)), (starts, ends)), shape=(size, size))
    count, group = csgraph.connected_components(graph, directed=False)
    leader = np.full(count, len(points))
    np.minimum.at(leader, group, first)
    leaders, numbers = np.unique(leader[group[inverse.ravel()]], return_inverse=True)
    return points[leaders], numbers, size - count


def _split(
    points: Floats, pieces: list[Piece], tips: Ints, within: float
) -> tuple[list[Piece], int]:
    """Moves each tip that lies on a piece onto it, and splits the piece there."""
    ends = np.array(pieces)[:, :2]
    a, b = points[ends[:, 0]], points[ends[:, 1]]
    low, high = np.minimum(a, b) - within, np.maximum(a, b) + within
    tree = shapely.STRtree(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
    cuts: dict[int, list[tuple[float, int]]] = defaultdict(list)
    feet = {}
    for batch in np.array_split(tips, len(tips) // 200 + 1):
        tip, piece = tree.query(shapely.points(points[batch, :2]))
        tip, along = batch[tip], b[piece] - a[piece]
        share = ((points[tip] - a[piece]) * along).sum(axis=1) / (along**2).sum(axis=1)
        foot = a[piece] + share[:, None] * along
        on = (np.linalg.norm(points[tip] - foot, axis=1) <= within) & (share > 0) & (share < 1)
        for at in np.flatnonzero(on & (tip != ends[piece, 0]) & (tip != ends[piece, 1])):
            cuts[int(piece[at])].append((float(share[at]), int(tip[at])))
            feet[int(tip[at])] = foot[at]
    for moved, place in feet.items():
        points[moved] = place
    parts = [
        (first, second, line)
        for at, (start, end, line) in enumerate(pieces)
        for first, second in pairwise([start, *(cut for _, cut in sorted(cuts.get(at, ()))), end])
    ]
    return parts, len(feet)


def _rise(points: Floats, start: int, end: int) -> float:
    return float(
        (points[end, 2] - points[start, 2]) / (np.linalg.norm(points[end] - points[start]) or 1)
    )


def _runs(points: Floats, pieces: list[Piece]) -> list[tuple[int, list[int]]]:
    """A line's pieces make one pipe, until another line meets them or their slope changes."""
    degree = np.bincount(np.array(pieces)[:, :2].ravel())
    runs: list[tuple[int, list[int]]] = []
    for start, end, line in pieces:
        last = runs[-1][1] if runs and runs[-1][0] == line else [-1]
        if (
            last[-1] == start
            and degree[start] == 2
            and abs(_rise(points, *last[-2:]) - _rise(points, start, end)) < _BEND
        ):
            last.append(end)
        else:
            runs.append((line, [start, end]))
    rings = ((line, run, len(run) // 2) for line, run in runs)
    return [
        (line, part)
        for line, run, half in rings
        for part in ((run[: half + 1], run[half:]) if run[0] == run[-1] else (run,))
    ]


def _thinned(line: Floats, within: float) -> Floats:
    """Points so close along a curve would be snapped into one."""
    kept = [0]
    for at in range(1, len(line) - 1):
        if min(
            np.linalg.norm(line[at] - line[kept[-1]]), np.linalg.norm(line[at] - line[-1])
        ) > 1.5 * within or (
            np.array_equal(line[0], line[-1])
            and np.linalg.norm(line[at] - line[kept[-1]]) > 1.5 * within
        ):
            kept.append(at)
    return line[[*kept, -1]]


def join(lines: list[Floats], within: float) -> Joined:
    lines = [_thinned(line, within) for line in lines]
    points, numbers, snapped = _clusters(np.concatenate(lines), within)
    paths = [
        part.tolist() for part in np.split(numbers, np.cumsum([len(line) for line in lines])[:-1])
    ]
    pieces = [(a, b, at) for at, one in enumerate(paths) for a, b in pairwise(one) if a != b]
    if not pieces:
        return Joined(points, [], snapped, 0, 0)
    pieces, tees = _split(points, pieces, np.unique([(one[0], one[-1]) for one in paths]), within)
    once: dict[frozenset[int], Piece] = {}
    for piece in pieces:
        once.setdefault(frozenset(piece[:2]), piece)
    return Joined(
        points, _runs(points, list(once.values())), snapped, tees, len(pieces) - len(once)
    )
