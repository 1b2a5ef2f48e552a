"""A network as a drawing in metres, with its sizes, flows and pressures on their own layers."""

import io
import math
from itertools import pairwise
from statistics import median

from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from hydraulics.network import Network
from hydraulics.reports.drawing import Point, routes_of
from hydraulics.result import Result
from hydraulics.text import Language, say, tr

_COLOURS = {"PIPE": 4, "NODE": 7, "NODE-ID": 7, "LINK-ID": 8, "SIZE": 3, "FLOW": 2, "PRESSURE": 6}
_METRES = 6


def _literal(text: str) -> str:
    """CAD reads %%, ^ and \\U+ in a text as codes."""
    text = text.replace("%", "%%%") if "%%" in text else text
    return text.replace("^", "^ ").replace("\\", "\\U+005C")[:250]


def write_dxf(network: Network, result: Result | None, language: Language) -> bytes:
    drawing = new("R2010", units=_METRES)
    drawing.styles.add("PINGCHA", font="simsun.ttc")
    for name, colour in _COLOURS.items():
        drawing.layers.add(name, color=colour)
    space, (places, routes, schematic) = drawing.modelspace(), routes_of(network)
    height = median([math.dist(one[0], one[-1]) for one in routes] or [0]) / 24 or 0.3
    levels = {node.id: 0.0 if schematic else node.elevation_m for node in network.nodes}

    def write(
        layer: str, text: str, at: Point, line: float, turn: float = 0.0, centred: bool = True
    ) -> None:
        up = line * 1.4 * height
        place = (at[0] - up * math.sin(turn) + (not centred) * height, at[1] + up * math.cos(turn))
        entity = space.add_text(
            _literal(text),
            height=height,
            rotation=math.degrees(turn),
            dxfattribs={"layer": layer, "style": "PINGCHA"},
        )
        entity.set_placement(
            place, align=TextEntityAlignment["MIDDLE_CENTER" if centred else "MIDDLE_LEFT"]
        )

    for at, (link, route) in enumerate(zip(network.links, routes, strict=True)):
        row, steps = (
            result.links[at] if result else None,
            [math.dist(*pair) for pair in pairwise(route)],
        )
        low, rise = levels[link.start], levels[link.end] - levels[link.start]
        shares = [sum(steps[:n]) / (sum(steps) or 1) for n in range(len(steps))] + [1]
        points = [(*point, low + rise * share) for point, share in zip(route, shares, strict=True)]
        if len(points) == 2:
            space.add_line(points[0], points[1], dxfattribs={"layer": "PIPE"})
        else:
            space.add_polyline3d(points, dxfattribs={"layer": "PIPE"})
        a, b = max(pairwise(route), key=lambda pair: math.dist(*pair))
        middle, turn = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), math.atan2(b[1] - a[1], b[0] - a[0])
        backwards = not -math.pi / 2 + 1e-9 < turn <= math.pi / 2 + 1e-9
        turn += math.pi * backwards
        size, bore = (row or link).size, (row or link).inner_diameter_mm
        write("LINK-ID", link.id, middle, 1.7, turn)
        if size or bore:
            write("SIZE", size or f"d={bore:g}", middle, 0.7, turn)
        if row:
            arrow = "" if not row.flow_lps else " ←" if (row.flow_lps < 0) != backwards else " →"
            write("FLOW", f"{abs(row.flow_lps):.3f} L/s{arrow}", middle, -0.7, turn)
    for at, node in enumerate(network.nodes):
        space.add_circle((*places[at], levels[node.id]), height / 3, dxfattribs={"layer": "NODE"})
        write("NODE-ID", node.id, places[at], 0.7, centred=False)
        if result and (found := result.nodes[at]).invert_m is not None:
            write("PRESSURE", f"▽{found.invert_m:z.3f} m", places[at], -0.7, centred=False)
        elif result and (pressure := result.nodes[at].pressure_kpa) is not None:
            write("PRESSURE", f"{pressure:z.1f} kPa", places[at], -0.7, centred=False)
    if places:
        (left, right), (bottom, top) = ((min(one), max(one)) for one in zip(*places, strict=True))
        drawing.set_modelspace_vport(
            max(top - bottom, right - left, 1) * 1.2, ((left + right) / 2, (bottom + top) / 2)
        )
        if schematic:
            write(
                "NODE-ID",
                str(say(tr("Schematic, not to scale"), language)),
                (left, bottom),
                -4,
                centred=False,
            )
    file = io.StringIO()
    drawing.write(file)
    return file.getvalue().encode()
