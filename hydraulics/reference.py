"""Compares Pingcha with EPANET on an INP file. Needs the optional `owa-epanet` package."""

import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from epanet import toolkit as epanet

from hydraulics.errors import HydraulicsError
from hydraulics.formats import read
from hydraulics.solver.graph import components
from hydraulics.systems import calculate
from hydraulics.text import Text, tr

ACCURACY = 1e-4
TRIALS = 200
TOLERANCE_M = 0.02
_ABSURD_HEAD_M = 2e4
# EPANET tests only its flows, and can stop with a link this far from balance.
_UNBALANCED_HEAD = 1000.0


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    project = epanet.createproject()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            epanet.open(project, str(path), str(Path(folder, "report.txt")), "")
            epanet.setstatusreport(project, epanet.NO_REPORT)
            yield project
        finally:
            epanet.deleteproject(project)


def run(project: Any, accuracy: float | None = ACCURACY) -> None:
    """Solves time zero. As in Pingcha, emitters draw no water in."""
    if accuracy is not None:
        epanet.setoption(project, epanet.ACCURACY, accuracy)
        epanet.setoption(project, epanet.TRIALS, TRIALS)
    epanet.setoption(project, epanet.EMITBACKFLOW, 0)
    epanet.openH(project)
    epanet.initH(project, 0)
    epanet.runH(project)


def epanet_heads(path: Path, accuracy: float | None = ACCURACY) -> dict[str, float] | None:
    """Heads in metres at the nodes that open links join to a source; `None` if EPANET refuses
    the file, does not converge, leaves a demand cut off, or gives absurd heads."""
    try:
        with opened(path) as project:
            run(project, accuracy)
            return _sound_heads(project)
    except Exception as error:
        if str(error).startswith("Error "):  # the toolkit raises plain exceptions
            return None
        raise


def _sound_heads(project: Any) -> dict[str, float] | None:
    nodes = range(1, epanet.getcount(project, epanet.NODECOUNT) + 1)
    links = range(1, epanet.getcount(project, epanet.LINKCOUNT) + 1)
    ends = [
        epanet.getlinknodes(project, k)
        for k in links
        if epanet.getlinkvalue(project, k, epanet.STATUS)
    ]
    start, end = np.array(ends, dtype=np.intp).reshape(-1, 2).T - 1
    part = components(len(nodes), start.copy(), end.copy())
    sources = [epanet.getnodetype(project, node) != epanet.JUNCTION for node in nodes]
    joined = np.isin(part, part[sources])
    metres = 0.3048 if epanet.getflowunits(project) < epanet.LPS else 1.0
    heads = np.array([epanet.getnodevalue(project, node, epanet.HEAD) * metres for node in nodes])
    demands = np.array([epanet.getnodevalue(project, node, epanet.FULLDEMAND) for node in nodes])
    error = epanet.getstatistic(project, epanet.RELATIVEERROR)
    if error > epanet.getoption(project, epanet.ACCURACY) or demands[~joined].any():
        return None
    mismatch = epanet.getstatistic(project, epanet.MAXHEADERROR)
    if mismatch > _UNBALANCED_HEAD or not (np.abs(heads[joined]) < _ABSURD_HEAD_M).all():
        return None
    return {epanet.getnodeid(project, n): float(heads[n - 1]) for n in nodes if joined[n - 1]}


@dataclass(frozen=True)
class Comparison:
    verdict: Literal["agrees", "differs", "neither", "no-reference"]
    remark: Text
    difference_m: float | None = None
    node: str | None = None
    method: str | None = None


def compare(path: Path) -> Comparison:
    remark = Text("", "")
    if (theirs := epanet_heads(path)) is None:
        theirs = epanet_heads(path, accuracy=None)
        remark = tr("Compared at the file's own accuracy; EPANET has no sound answer at 0.0001.")
    try:
        result = calculate(read(path))
    except HydraulicsError as error:
        return Comparison("neither" if theirs is None else "differs", error.problems[0].message)
    if theirs is None:
        return Comparison("no-reference", tr("EPANET has no sound answer."), method=result.method)
    # The toolkit returns an id's bytes as UTF-8, whatever the file's encoding.
    by_id = {node.id: node.head_m for node in result.nodes}
    by_id |= {key.encode("gb18030").decode(errors="surrogateescape"): by_id[key] for key in by_id}
    gaps = {
        key: np.inf if (ours := by_id.get(key)) is None else abs(ours - head)
        for key, head in theirs.items()
    }
    node = max(gaps, key=gaps.__getitem__)
    verdict: Literal["agrees", "differs"] = "agrees" if gaps[node] <= TOLERANCE_M else "differs"
    printable = (
        node.encode(errors="surrogateescape").decode("gb18030") if not node.isprintable() else node
    )
    return Comparison(verdict, remark, gaps[node], printable, result.method)
