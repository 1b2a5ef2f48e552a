import json
from pathlib import Path

import pytest

import hydraulics
from hydraulics.examples import EXAMPLES, example
from hydraulics.reports.result_sheets import result_sheets
from hydraulics.reports.terminal import sheet_text

WORKED = Path(__file__).parents[1] / "data" / "examples"


def assert_matches(actual, expected):
    if isinstance(actual, list):
        actual = {member["id"]: member for member in actual}
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_matches(actual[key], value)
    elif isinstance(expected, str | bool):
        assert actual == expected
    else:
        assert actual == pytest.approx(expected, rel=2e-4, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "simultaneous"])
@pytest.mark.parametrize("name", ["washroom-ring", "town", "town-accident", "irrigation"])
def test_a_document_gives_the_answer_worked_out_independently(name, method):
    expected = json.loads((WORKED / f"{name}.expected.json").read_text("utf-8"))
    expected["method"] = "hardy-cross" if method == "auto" else method
    result = hydraulics.calculate(hydraulics.read(WORKED / f"{name}.json"), method=method)
    assert_matches(result.to_dict(), expected)


@pytest.mark.parametrize("name", ["flats-square-root", "flats-probability", "drain"])
def test_a_building_gives_the_answer_worked_out_independently(name):
    expected = json.loads((WORKED / f"{name}.expected.json").read_text("utf-8"))
    assert_matches(
        hydraulics.calculate(hydraulics.read(WORKED / f"{name}.json")).to_dict(), expected
    )


@pytest.mark.parametrize("language", ["zh", "en"])
def test_the_shipped_ring_explains_why_it_differs_from_the_standard(language):
    result = hydraulics.calculate(example("washroom-ring"))
    assert result.links[0].flow_lps == pytest.approx(0.1915, abs=1e-4)
    assert result.summary.required_head_m == pytest.approx(0.1909, abs=1e-4)
    text = "\n".join(sheet_text(sheet, language) for sheet in result_sheets(result))
    assert "0.1122 m" in text
    assert "−1.8 + 3.9" in text


def test_the_rings_first_correction_starts_from_the_standards_own_figures():
    first = hydraulics.calculate(example("washroom-ring")).loops[0].corrections[0]
    assert first.flow_lps == pytest.approx([0.2, -0.1, -0.2, -0.2])
    assert first.head_loss_m[0] == pytest.approx(0.2069, abs=5e-5)


@pytest.mark.parametrize("key", EXAMPLES)
def test_a_shipped_example_meets_its_own_limits(key):
    assert {finding.level for finding in hydraulics.calculate(example(key)).findings} == {"note"}
