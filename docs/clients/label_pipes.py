"""Sizes the pipes of a DXF drawing through Pingcha's API, and writes labels beside them.

    PINGCHA_URL=... PINGCHA_TOKEN=... python label_pipes.py plan.dxf labelled.dxf

The drawing is in metres. Pipes are lines on the layer PIPE that meet at their ends. A text on the
layer DEMAND, placed at a pipe's end, is the flow drawn there in L/s, or the word SOURCE.
"""

import json
import math
import os
import sys
import urllib.error
import urllib.request

import ezdxf


def network_of(space):
    nodes = {}

    def node_at(point):
        key = f"{point.x:z.2f},{point.y:z.2f}"
        return nodes.setdefault(key, {"id": key, "elevation_m": point.z})

    links = [
        {
            "id": f"P{number}",
            "from": node_at(line.dxf.start)["id"],
            "to": node_at(line.dxf.end)["id"],
            "length_m": line.dxf.start.distance(line.dxf.end),
            "catalog": "pe100-sdr17",  # with no size, so one is chosen
            "extra": {"handle": line.dxf.handle},  # comes back on the pipe's rows
        }
        for number, line in enumerate(space.query('LINE[layer=="PIPE"]'), start=1)
    ]
    for text in space.query('TEXT[layer=="DEMAND"]'):
        words = text.dxf.text.strip()
        given = {"type": "source"} if words == "SOURCE" else {"demand_lps": float(words)}
        node_at(text.dxf.insert).update(given)
    settings = {"max_velocity_mps": 1.5}
    return {"format": 1, "settings": settings, "nodes": list(nodes.values()), "links": links}


def calculate(network):
    request = urllib.request.Request(
        f"{os.environ['PINGCHA_URL']}/api/v1/calculate/",
        json.dumps(network).encode(),
        {
            "Authorization": f"Bearer {os.environ['PINGCHA_TOKEN']}",
            "Content-Type": "application/json",
        },
    )
    try:
        with urllib.request.urlopen(request, timeout=60) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(json.load(error)["detail"])


def main(source, target):
    drawing = ezdxf.readfile(source)
    result = calculate(network_of(drawing.modelspace()))
    for row in result["links"]:
        line = drawing.entitydb[row["extra"]["handle"]].dxf
        angle = math.degrees((line.end - line.start).angle)
        label = drawing.modelspace().add_text(
            f"{row['size']} {abs(row['flow_lps']):.2f} L/s",
            height=row["length_m"] / 30,
            rotation=(angle + 90) % 180 - 90,
            dxfattribs={"layer": "PINGCHA"},
        )
        label.set_placement(line.start.lerp(line.end))
    drawing.saveas(target)
    for finding in result["findings"]:
        if finding["level"] != "note":
            print(finding["message"])


if __name__ == "__main__":
    main(*sys.argv[1:])
