"""EPANET must give Pingcha's heads on an exported file."""

import re
from itertools import pairwise

import pytest

import hydraulics
from hydraulics.examples import EXAMPLES, example
from hydraulics.reference import epanet_heads
from tests.hydraulics.test_equipment import pump, valve
from tests.hydraulics.test_examples import WORKED
from tests.networks import document, junction, pipe, random_inp, source, triangle


def exported(network, tmp_path, **options):
    """Checks the heads, and returns the notes."""
    path = tmp_path / "out.inp"
    notes = hydraulics.write(network, path, **options)
    text = path.read_text("utf-8")
    renamed = {old: new for new, old in re.findall(r"^(N\d+)\t.*\t;(.*)$", text, re.MULTILINE)}
    theirs = epanet_heads(path, accuracy=None)
    for node in hydraulics.calculate(network, **options).nodes:
        if node.head_m is not None:
            assert theirs[renamed.get(node.id, node.id)] == pytest.approx(node.head_m, abs=2e-3), (
                node.id
            )
    return " ".join(note.en for note in notes)


@pytest.mark.parametrize("key", [key for key in EXAMPLES if example(key).code is None])
def test_the_shipped_examples(key, tmp_path):
    assert "approximated" in exported(example(key), tmp_path)


@pytest.mark.parametrize("name", ["town", "town-accident", "irrigation"])
def test_mixed_laws_and_cases(name, tmp_path):
    assert "approximated" in exported(hydraulics.read(WORKED / f"{name}.json"), tmp_path)


def test_a_chosen_case(tmp_path):
    assert 'only the case "peak"' in exported(
        hydraulics.read(WORKED / "town-accident.json"), tmp_path, case="peak"
    )


@pytest.mark.parametrize(("formula", "seed"), [("H-W", 0), ("D-W", 1), ("C-M", 3)])
def test_an_imported_model_goes_back_with_nothing_approximated(inp, tmp_path, formula, seed):
    network = hydraulics.read(
        inp(random_inp(seed, valves=3, pumps=2, checks=1, emitters=2, formula=formula))
    )
    assert exported(network, tmp_path) == ""
    again = {link.id: link for link in hydraulics.read(tmp_path / "out.inp").links}
    assert all(
        (again[k.id].law, again[k.id].length_m, again[k.id].pump) == (k.law, k.length_m, k.pump)
        for k in network.links
    )


def test_ids_that_epanet_cannot_read_are_renamed_without_clashes(tmp_path):
    ids = ["N1", "水厂", "a b", "x;y", '"q"', "[END]", "L" * 40, "n2"]
    nodes = [source(ids[0]), *(junction(key, 1) for key in ids[1:])]
    links = [pipe(b, a, b) for a, b in pairwise(ids)]
    network = hydraulics.parse_document(document(nodes, links, name="[JUNCTIONS]"))
    assert "水厂 → N3" in exported(network, tmp_path)


def test_what_epanet_cannot_hold_directly_still_gives_the_same_heads(tmp_path):
    nodes = [
        source(),
        junction("A", 2, emitter={"flow_lps": 0.3}),
        junction("B", 1, emitter={"flow_lps": 0.1, "exponent": 0.8}),
        junction("C", 3),
        junction("D", 1),
        junction("orphan"),
        {"id": "T", "type": "tank", "elevation_m": 35},
    ]
    nodes[-1]["level_m"] = 0
    links = [
        valve("V1", "R", "A", "pressure-reducing", pressure_kpa=300),
        valve("V2", "A", "B", "pressure-reducing", pressure_kpa=200),
        pump("U", "B", "C", power_kw=0.5, speed=0.9),
        pipe(
            "P",
            "T",
            "C",
            check_valve=True,
            controls=[{"node": "C", "when": "above", "pressure_kpa": 900, "closed": True}],
        ),
        {"id": "M", "from": "C", "to": "D", "type": "meter", "inner_diameter_mm": 25, "zeta": 9},
    ]
    notes = exported(
        hydraulics.parse_document(document(nodes, links, settings={"kpa_per_m": 10})), tmp_path
    )
    for words in ("1 cm long", "one exponent", "constant-power", "orphan"):
        assert words in notes


def test_darcy_weisbach_keeps_its_temperature_and_gravity(tmp_path):
    hot = triangle() | {"settings": {"water_temperature_c": 70, "local_loss_percent": 20}}
    for link in hot["links"]:
        link.update(
            law={"name": "darcy-weisbach", "roughness_mm": 0}, inner_diameter_mm=40, zeta=20
        )
    assert "approximated" not in exported(hydraulics.parse_document(hot), tmp_path)


def test_a_network_with_no_solution_can_still_be_taken_to_epanet(tmp_path):
    network = hydraulics.parse_document(
        document([source(), junction("A", 1)], [pipe("P", "R", "A", closed=True)])
    )
    assert "no solution" in hydraulics.write(network, tmp_path / "out.inp")[0].en
    assert hydraulics.read(tmp_path / "out.inp").links[0].closed
