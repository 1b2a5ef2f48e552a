import json
import math
import re
from importlib.resources import files
from pkgutil import resolve_name

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydraulics import InputError
from hydraulics.reports.terminal import sheet_text
from hydraulics.text import say
from hydraulics.tools import TOOLS, run_tool, tool_form
from hydraulics.tools.base import table
from hydraulics.tools.coverage import TOOL, places
from hydraulics.tools.sheets import tool_sheets
from scripts import reference
from tests.hydraulics.test_examples import WORKED as EXAMPLES
from tests.hydraulics.worked_tools import WORKED

INDEPENDENT = json.loads((EXAMPLES / "tools.json").read_text("utf-8"))
ALL = [*WORKED, *((name, one["inputs"], one["outputs"]) for name, one in INDEPENDENT.items())]
LOOK_UPS = {  # with a figure that the standard prints in one of the tables
    "hot-water-quotas": ({}, "300"),
    "drainage-tables": ({}, "0.70"),
    "stainless-joints": ({"size_mm": 25}, "1.6"),
    "steel-plastic-joints": ({"size_mm": 25}, "15"),
    "buried-joints": ({"size_mm": 110}, "75"),
    "irrigation-tables": ({}, "0.002"),
    "pvc-chemical-resistance": ({}, "硫酸"),
}


def test_every_calculator_has_a_worked_case():
    assert {name for name, _, _ in WORKED} | set(LOOK_UPS) == set(TOOLS)


@pytest.mark.parametrize(("name", "inputs", "outputs"), ALL)
def test_a_calculator_gives_what_its_clause_gives_by_hand(name, inputs, outputs):
    found = run_tool(name, inputs).outputs
    assert {key: found[key] for key in outputs} == pytest.approx(outputs, rel=2e-3)


@pytest.mark.parametrize(("name", "inputs", "outputs"), ALL)
def test_the_printed_working_comes_to_the_printed_value(name, inputs, outputs):
    signs = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi"}
    names = vars(math) | {"ln": math.log, "lg": math.log10}
    result = run_tool(name, inputs)
    for step in (step for step in result.steps if step.numbers):
        arithmetic = step.numbers.translate(str.maketrans(signs))
        assert eval(arithmetic, names) == pytest.approx(step.value, rel=1e-3), step
    assert all(sheet_text(sheet, "zh") for sheet in tool_sheets(result))


@pytest.mark.parametrize("name", LOOK_UPS)
def test_a_look_up_shows_its_tables_rows(name):
    inputs, figure = LOOK_UPS[name]
    rows = (row for one in run_tool(name, inputs).tables for row in one.rows)
    assert any(figure in say(cell, "zh") for row in rows for cell in row)


@pytest.mark.parametrize(
    ("name", "inputs", "field"),
    [
        ("pvc-derating", {"rating_mpa": 1, "temperature_c": 50}, "temperature_c"),
        (
            "silting-velocity",
            {"inner_diameter_mm": 99, "grain_mm": 1, "content_percent": 1},
            "grain_mm",
        ),
        ("part-full-pipe", {"inner_diameter_mm": 50, "slope": 0.01, "flow_lps": 9}, "flow_lps"),
        ("support-spacing", {"size_mm": 400}, "size_mm"),
        ("suction-well", {}, "pump_flow_m3h"),
        ("suction-well", {"pump_flow_m3h": 1, "pump": 2}, "pump"),
    ],
)
def test_an_input_outside_a_formula_is_refused_by_name(name, inputs, field):
    with pytest.raises(InputError) as refused:
        run_tool(name, inputs)
    assert refused.value.problems[0].pointer == f"/{field}"
    assert field in str(refused.value)


def test_an_unusual_input_and_a_failed_limit_are_findings():
    inputs = {"outer_diameter_mm": 400, "wall_mm": 4, "cover_m": 5}
    found = {one.id: one for one in run_tool("pvc-deflection", inputs).findings}
    assert found["outer_diameter_mm"].limit == 315
    assert (found["deflection_percent"].clause, found["deflection_percent"].limit) == ("4.0.2", 5)


@settings(max_examples=600)
@given(st.sampled_from(WORKED), st.data())
def test_any_number_gives_finite_outputs_or_a_refusal(worked, data):
    name, inputs, _ = worked
    numbers = [one.name for one in tool_form(TOOLS[name]).fields if one.kind == "number"]
    edges = st.sampled_from([0, 1e-300, 1e-4, 0.01, 1, 3, 24, 100, 1e7, -1])
    changes = data.draw(st.dictionaries(st.sampled_from(numbers), edges)) if numbers else {}
    try:
        outputs = run_tool(name, inputs | changes).outputs
    except InputError:
        return
    assert all(map(math.isfinite, outputs.values()))


def test_the_reference_page_is_what_the_code_gives():
    """If this fails, run `python -m scripts.reference`."""
    assert reference.PAGE.read_text("utf-8") == reference.page()


def test_every_place_in_the_reference_exists_and_every_formula_has_one():
    rows = table("coverage")
    for row in rows:
        assert places(row) or row["kind"] == "table", row
        for place in places(row):
            if place.startswith(TOOL):
                assert place.removeprefix(TOOL) in TOOLS
            elif "/" in place:
                assert files("hydraulics").joinpath(place).is_file()
            else:
                assert resolve_name(f"hydraulics.{place}") is not None
    formulas = [
        row for row in rows if (row["standard"], row["kind"]) == ("GB/T 20203-2017", "formula")
    ]
    numbers = {int(n) for row in formulas for n in re.findall(r"(?<![.\d])\d+", row["number"])}
    assert numbers == set(range(1, 39))
