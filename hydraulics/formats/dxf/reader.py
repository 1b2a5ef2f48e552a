"""A drawing's lines as a network, to be finished in the editor."""

import re
from collections import Counter
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_matrix, csgraph

from hydraulics import limits
from hydraulics.catalogs import Catalogs
from hydraulics.errors import InputError
from hydraulics.formats.dxf.entities import Contents, Label, Stroke, contents_of, points_of
from hydraulics.formats.dxf.joining import Joined, join
from hydraulics.formats.importing import ImportOptions, Seen, SeenLayer
from hydraulics.formats.sheets.cells import UNITS, CellError, folded, text_of
from hydraulics.formats.sizes import Sizes
from hydraulics.laws.evaluation import Floats
from hydraulics.text import Text, listing, tr

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km"}
_OF_PIPES = re.compile(r"pipe|water|管|给水", re.IGNORECASE)
_SIZE = re.compile(r"(?<![A-Za-z])(DN|dn|Dn|De|DE|de|[ΦφØø⌀∅])\s*(\d{2,4})(?!\d)")
_REACH = 4  # of its height, how far a label may stand from its pipe


def _proxy_advice(count: int) -> Text:
    return tr(
        "{count} objects are proxies of a plugin such as 天正, with no geometry that can be read. "
        "If they are pipes, export the drawing as T3 (图形导出, 天正3), and save that as DXF.",
        count=count,
    )


def _chosen(found: Contents, options: ImportOptions, seen: Seen) -> list[Stroke]:
    counts = Counter(stroke.layer for stroke in found.strokes)
    wanted = {folded(name) for name in options.layers}
    chosen = (
        [name for name in counts if name in options.layers]
        if set(options.layers) <= set(counts)
        else [name for name in counts if folded(name) in wanted]
    )
    if not wanted:
        chosen = (
            list(counts)
            if len(counts) == 1
            else [name for name in counts if _OF_PIPES.search(name)]
        )
    seen.layers = [SeenLayer(name, count, name in chosen) for name, count in sorted(counts.items())]
    proxies = sum(
        count for name, count in found.proxies.items() if not wanted or folded(name) in wanted
    )
    on_pipes = any(_OF_PIPES.search(name) for name in found.proxies)
    if proxies and (
        not chosen or (on_pipes and not wanted and not any(map(_OF_PIPES.search, chosen)))
    ):
        raise InputError(_proxy_advice(proxies))
    if not counts:
        raise InputError(tr("The drawing's model space has no lines, polylines or arcs."))
    if absent := [name for name in options.layers if folded(name) not in map(folded, chosen)]:
        raise InputError(
            tr(
                "There are no lines on {layers}. The layers with lines are {known}.",
                layers=listing(absent),
                known=listing(counts, 40),
            )
        )
    if not chosen:
        raise InputError(
            tr("Choose the layers that hold the pipes, from {known}.", known=listing(counts, 40))
        )
    seen.note(tr("Pipes were read from these layers: {layers}.", layers=listing(chosen)))
    if proxies:
        seen.note(_proxy_advice(proxies))
    if others := [
        f"{kind} × {count}" for (layer, kind), count in found.others.items() if layer in chosen
    ]:
        seen.note(tr("These objects on them were left out: {objects}.", objects=listing(others)))
    return [stroke for stroke in found.strokes if stroke.layer in chosen]


def _unit(found: Contents, strokes: list[Stroke], options: ImportOptions, seen: Seen) -> str:
    sample = (
        np.array(list(points_of(one.entity, 1.0))).reshape(-1, 3)
        for one in strokes[:: len(strokes) // 200 + 1]
    )
    usual = float(
        np.median([np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in sample])
    )
    unit = options.unit or _UNITS.get(found.units)
    if unit is None:
        unit = "mm" if usual > 500 else "m"
        seen.note(
            tr(
                "The drawing names no unit that is known here. From its size, {unit} was assumed.",
                unit=unit,
            )
        )
    length = usual * UNITS["m"][unit]
    seen.note(
        tr(
            "In {unit}, a typical line is {length:.4g} m long. If that is wrong, choose another "
            "unit.",
            unit=unit,
            length=length,
        )
    )
    seen.unit = unit
    return unit


def _labelled(labels: list[Label], routes: list[Floats], scale: float) -> dict[int, set[str]]:
    """The sizes written beside each pipe. A label prefers a pipe that runs its way."""
    shapes = [shapely.LineString(route[:, :2]) for route in routes]
    tree, found = shapely.STRtree(shapes), dict[int, set[str]]()
    for label in labels:
        if (
            not (size := _SIZE.search(text_of(label.text)))
            or not np.isfinite([*label.middle, label.height]).all()
        ):
            continue
        point, height = shapely.Point(np.array(label.middle) * scale), abs(label.height) * scale
        scores = {}
        for at in tree.query(point, "dwithin", max(_REACH * height, 0.5)).tolist():
            if length := shapes[at].length:
                foot = shapes[at].project(point)
                ends = [
                    shapes[at].interpolate(min(max(foot + step, 0), length))
                    for step in (-0.01, 0.01)
                ]
                along = np.diff(shapely.get_coordinates(ends), axis=0)[0]
                parallel = abs(along @ label.direction) > 0.9 * np.hypot(*along)
                scores[at] = shapes[at].distance(point) + (0 if parallel else height)
        if scores:
            prefix = {"dn": "dn", "de": "De"}.get(size[1].lower(), "φ")
            found.setdefault(min(scores, key=scores.__getitem__), set()).add(
                ("DN" if size[1] == "DN" else prefix) + size[2]
            )
    return found


def _give_sizes(
    links: list[dict[str, Any]], labelled: dict[int, set[str]], sizes: Sizes, seen: Seen
) -> None:
    doubtful = []
    for at, written in labelled.items():
        try:
            spelt = {sizes.size(sizes.usual, one) if sizes.usual else one for one in written}
        except CellError:
            spelt = set()
        if len(spelt) == 1:
            links[at]["size"] = spelt.pop()
        else:
            doubtful.append(f"{links[at]['id']} ({', '.join(sorted(written))})")
    if taken := len(labelled) - len(doubtful):
        seen.note(
            tr("{count} pipes took their size from a label beside them. Check these.", count=taken)
        )
    if doubtful:
        seen.note(
            tr(
                "These pipes' labels disagree or are not in the catalog, and were not used: {ids}.",
                ids=listing(doubtful),
            )
        )


def _report(joined: Joined, within_mm: float, seen: Seen) -> None:
    ends = np.array([(run[0], run[-1]) for _, run in joined.runs])
    graph = coo_matrix((np.ones(len(ends)), ends.T), shape=(len(joined.points),) * 2)
    parts = len(set(csgraph.connected_components(graph, directed=False)[1][ends[:, 0]]))
    seen.note(
        tr(
            "Within {within:g} mm: ends joined, {snapped}; pipes split at a tee, {tees}; overlaps "
            "dropped, {overlaps}. Separate parts: {parts}. Lines that only cross are not joined.",
            within=within_mm,
            snapped=joined.snapped,
            tees=joined.tees,
            overlaps=joined.overlaps,
            parts=parts,
        )
    )


def _lines(
    data: bytes, options: ImportOptions, seen: Seen
) -> tuple[Contents, list[tuple[Stroke, Floats]], float]:
    try:
        found = contents_of(data, options, seen)
        strokes = _chosen(found, options, seen)
        limits.LINKS.check(len(strokes))
        scale = UNITS["m"][_unit(found, strokes, options, seen)]
        within = options.tolerance_mm / 4000 / scale
        lines = [(one, np.array(list(points_of(one.entity, within))) * scale) for one in strokes]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # ezdxf raises many kinds on a damaged file
        raise InputError(
            tr(
                "The drawing is damaged ({reason}). Recover it in CAD, and save it again.",
                reason=str(error)[:150].encode(errors="replace").decode(),
            )
        ) from None
    if wild := [one.handle for one, line in lines if not (np.abs(line) < 1e9).all()]:
        raise InputError(
            tr("These objects have impossible coordinates: {handles}.", handles=listing(wild))
        )
    return found, [(one, line) for one, line in lines if len(line) > 1], scale


def read_dxf(data: bytes, options: ImportOptions, catalogs: Catalogs, seen: Seen) -> dict[str, Any]:
    sizes = Sizes(catalogs, options.catalog, seen)
    with np.errstate(all="ignore"):
        found, lines, scale = _lines(data, options, seen)
    joined = join([line for _, line in lines], options.tolerance_mm / 1000) if lines else None
    if joined is None or not joined.runs:
        raise InputError(
            tr(
                "Every line is shorter than the distance within which ends are joined. Check the "
                "unit."
            )
        )
    _report(joined, options.tolerance_mm, seen)
    ends = dict.fromkeys(at for _, run in joined.runs for at in (run[0], run[-1]))
    names, places = (
        {at: f"J{n}" for n, at in enumerate(ends, start=1)},
        (joined.points.round(6) + 0.0).tolist(),
    )
    nodes = [
        {"id": name, **dict(zip(("x", "y", "elevation_m"), places[at], strict=True))}
        for at, name in names.items()
    ]
    routes = [joined.points[run] for _, run in joined.runs]
    links = [
        {
            "id": f"P{number}",
            "from": names[run[0]],
            "to": names[run[-1]],
            "length_m": round(float(np.linalg.norm(np.diff(route, axis=0), axis=1).sum()), 6),
            "catalog": options.catalog,
            "vertices": [places[at][:2] for at in run[1:-1]],
            "extra": {"dxf_handle": lines[line][0].handle, "dxf_layer": lines[line][0].layer},
        }
        for number, ((line, run), route) in enumerate(
            zip(joined.runs, routes, strict=True), start=1
        )
    ]
    if options.size_labels:
        _give_sizes(links, _labelled(found.labels, routes, scale), sizes, seen)
    return {"format": 1, "nodes": nodes, "links": links}
