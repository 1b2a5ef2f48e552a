"""Networks for tests and benchmarks: small ones by hand, and seeded random ones as INP text.

The INP text is written here, not by the product, so that EPANET's answer is independent.
"""

import random

import hydraulics


def pipe(key, start, end, length=100, bore=100, **more):
    law = {"name": "hazen-williams", "c": 140}
    return {
        "id": key,
        "from": start,
        "to": end,
        "length_m": length,
        "inner_diameter_mm": bore,
        "law": law,
        **more,
    }


def source(key="R", head=50, **more):
    return {"id": key, "type": "source", "head_m": head, **more}


def junction(key, demand=0, **more):
    return {"id": key, "demand_lps": demand, **more}


def document(nodes, links, **more):
    return {
        "format": 1,
        "name": "test",
        "system": "distribution",
        "nodes": nodes,
        "links": links,
        **more,
    }


def triangle():
    return document(
        [source(), junction("A", 5), junction("B", 3)],
        [pipe("P1", "R", "A"), pipe("P2", "A", "B"), pipe("P3", "B", "R")],
    )


def calculated(nodes, links, method="auto", **more):
    """The result, and its nodes and links by id."""
    network = hydraulics.parse_document(document(nodes, links, **more))
    result = hydraulics.calculate(network, method=method)
    return (
        result,
        {node.id: node for node in result.nodes},
        {link.id: link for link in result.links},
    )


def grid_inp(side, seed=1):
    """A square grid of 100 m pipes, fed at one corner."""
    rng = random.Random(seed)
    count = side * side
    lines = ["[JUNCTIONS]", *(f"J{n} 0 {rng.uniform(0, 1000 / count):.6f}" for n in range(count))]
    lines += ["[RESERVOIRS]", "R 100", "[PIPES]", "P R J0 10 1000 130"]
    for n in range(count):
        for name, other, inside in (
            ("E", n + 1, (n + 1) % side),
            ("S", n + side, n + side < count),
        ):
            if inside:
                lines.append(f"{name}{n} J{n} J{other} 100 {rng.choice([150, 200, 300])} 130")
    return "\n".join([*lines, "[OPTIONS]", "UNITS LPS", "[END]\n"])


def _pump_curve(rng, name):
    flow, head = rng.uniform(5, 40), rng.uniform(10, 50)
    points = rng.choice(
        [
            [(flow, head)],
            [
                (0, head * rng.uniform(1.1, 1.5)),
                (flow, head),
                (2 * flow, head * rng.uniform(0, 0.7)),
            ],
            [
                (0, 1.3 * head),
                (flow / 2, 1.28 * head),
                (flow, head),
                (1.2 * flow, 0.6 * head),
                (3 * flow, 0),
            ],
        ]
    )
    return [f"{name} {q:.4f} {h:.4f}" for q, h in points]


def random_inp(
    seed, nodes=30, loops=12, pumps=0, checks=0, valves=0, emitters=0, formula="H-W", wild=False
):
    """A connected network with parallel pipes, idle nodes and one to three sources.

    `wild` mixes bores from 15 to 1500 mm and lengths from 1 m to 5 km.
    """
    rng = random.Random(seed)
    pairs = [(rng.randrange(max(0, n - 6), n), n) for n in range(1, nodes)]
    for _ in range(loops):
        first = rng.randrange(nodes - 1)
        pairs.append((first, min(nodes - 1, first + rng.randint(1, 8))))
    sections = {name: [] for name in ("RESERVOIRS", "PIPES", "PUMPS", "VALVES", "CURVES")}
    scale = (0.02 if wild else 1) * 30 / nodes
    sections["JUNCTIONS"] = [
        f"J{n} {rng.uniform(0, 20):.2f} {rng.choice([0, scale * rng.uniform(0, 3)]):.6f}"
        for n in range(nodes)
    ]
    sections["EMITTERS"] = [
        f"J{n} {rng.uniform(0.01, 0.3):.3f}" for n in rng.sample(range(nodes), emitters)
    ]

    def add_pipe(name, start, end, state="OPEN"):
        length = 10 ** rng.uniform(0, 3.7) if wild else rng.uniform(50, 600)
        bore = 10 ** rng.uniform(1.18, 3.18) if wild else rng.choice([150, 200, 250, 300])
        roughness = {"H-W": rng.uniform(90, 150), "D-W": rng.uniform(0.01, 2), "C-M": 0.012}[
            formula
        ]
        zeta = rng.choice([0, 0, 2.5])
        sections["PIPES"].append(
            f"{name} {start} {end} {length:.2f} {bore:.1f} {roughness:.3f} {zeta} {state}"
        )

    for n in range(rng.randint(1, 3)):
        sections["RESERVOIRS"].append(f"R{n} {rng.uniform(60, 70):.2f}")
        add_pipe(f"F{n}", f"R{n}", f"J{rng.randrange(nodes) if n else 0}")
    kinds = ["pump"] * pumps + ["check"] * checks + ["valve"] * valves
    special = dict(zip(rng.sample(range(len(pairs)), len(kinds)), kinds, strict=True))
    for n, (first, second) in enumerate(pairs):
        start, end, kind = f"J{first}", f"J{second}", special.get(n)
        if rng.random() < (0.15 if kind else 0.5):
            start, end = end, start
        if kind in ("pump", "valve"):
            sections["JUNCTIONS"] += [f"A{n} 10 0", f"B{n} 10 0"]
            add_pipe(f"P{n}", start, f"A{n}")
            add_pipe(f"Q{n}", f"B{n}", end)
        if kind == "pump":
            sections["CURVES"] += _pump_curve(rng, f"C{n}")
            sections["PUMPS"].append(f"U{n} A{n} B{n} HEAD C{n} SPEED {rng.choice([1, 1, 0.9])}")
        elif kind == "valve":
            word = rng.choice(["PRV", "PRV", "PRV", "PSV", "FCV", "TCV", "GPV"])
            setting = {"PRV": rng.uniform(20, 60), "PSV": rng.uniform(35, 60), "GPV": f"C{n}"}.get(
                word, rng.uniform(1, 30)
            )
            sections["CURVES"] += [f"C{n} 0 0", f"C{n} 10 1", f"C{n} 30 8"]
            sections["VALVES"].append(f"V{n} A{n} B{n} 150 {word} {setting} {rng.choice([0, 3])}")
        else:
            add_pipe(f"P{n}", start, end, "CV" if kind else "OPEN")
    sections["OPTIONS"] = ["UNITS LPS", f"HEADLOSS {formula}"]
    order = ["JUNCTIONS", *(name for name in sections if name != "JUNCTIONS")]
    return "".join(f"[{name}]\n" + "\n".join(sections[name]) + "\n" for name in order) + "[END]\n"
