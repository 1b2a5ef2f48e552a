"""Each law against its formula, written out here as its standard prints it."""

import math

import msgspec
import numpy as np
import pytest

from hydraulics import InputError
from hydraulics.laws import LAW_TITLES, AnyLaw
from hydraulics.laws.base import Water
from hydraulics.laws.evaluation import Frictions
from tests.networks import calculated, junction, pipe, source

Q, D, G = 0.01, 0.1, 9.80665
V = Q / (math.pi * D**2 / 4)
IN_METRES = [
    ({"name": "hazen-williams", "c": 120}, 10.667 * 120**-1.852 * D**-4.871 * Q**1.852),
    ({"name": "hazen-williams-gb50013", "c": 120}, 10.67 * 120**-1.852 * D**-4.87 * Q**1.852),
    ({"name": "pvc-u"}, 0.304 / (V * D / 1.31e-6) ** 0.239 / D * V**2 / (2 * G)),
    ({"name": "gbj15-plastic"}, 0.000915 * Q**1.774 / D**4.774),
    ({"name": "gbj15-hot-water"}, 0.0010524 * V**2 / D**1.3),
    ({"name": "irrigation", "material": "rigid-plastic"}, 0.948e5 * 36**1.77 / 100**4.77),
    ({"name": "irrigation", "material": "steel"}, 6.25e5 * 36**1.9 / 100**5.1),
    ({"name": "irrigation", "material": "aluminium"}, 0.861e5 * 36**1.74 / 100**4.74),
    ({"name": "irrigation", "material": "concrete-0.014"}, 1.516e6 * 36**2 / 100**5.33),
    ({"name": "irrigation", "material": "ductile-iron", "f": 2e5}, 2e5 * 36**1.852 / 100**4.87),
    ({"name": "manning", "n": 0.013}, (0.013 * V) ** 2 / (D / 4) ** (4 / 3)),
    ({"name": "manning-epanet", "n": 0.013}, 10.2366 * 0.013**2 * Q**2 / D**5.333),
    (
        {"name": "darcy-weisbach", "roughness_mm": 0.1},
        0.25 / math.log10(0.001 / 3.7 + 5.74 / (V * D / 1.31e-6) ** 0.9) ** 2 / D * V**2 / (2 * G),
    ),
]
IN_KPA = [
    ({"name": "hazen-williams-gb50015", "c": 130}, 105 * 130**-1.85 * D**-4.87 * Q**1.85),
    ({"name": "steel-plastic"}, 8.973e-3 * Q**1.774 / D**4.774),
    ({"name": "gbj15-steel"}, 0.0107 * V**2 / D**1.3),
]


def one_pipe(law, flow_lps=10, settings=None, **more):
    links = [pipe("P", "R", "A", law=law, **more)]
    return calculated([source(), junction("A", flow_lps)], links, settings=settings or {})[2]["P"]


def test_every_law_has_a_worked_value():
    assert {law["name"] for law, _ in IN_METRES + IN_KPA} == set(LAW_TITLES)


@pytest.mark.parametrize(("law", "gradient"), IN_METRES)
def test_a_law_printed_in_metres_keeps_its_metres(law, gradient):
    row = one_pipe(law, settings={"kpa_per_m": 10})
    assert row.head_loss_m == pytest.approx(100 * gradient, rel=5e-5)
    assert row.gradient_kpa_per_m == pytest.approx(10 * gradient, rel=5e-5)


@pytest.mark.parametrize("kpa_per_m", [G, 10])
@pytest.mark.parametrize(("law", "gradient"), IN_KPA)
def test_a_law_printed_in_kpa_keeps_its_kpa(law, gradient, kpa_per_m):
    row = one_pipe(law, settings={"kpa_per_m": kpa_per_m})
    assert row.gradient_kpa_per_m == pytest.approx(gradient)
    assert row.head_loss_m == pytest.approx(100 * gradient / kpa_per_m)


def test_the_slow_zones_use_their_own_formulas():
    v = V / 5
    steel, hot = one_pipe({"name": "gbj15-steel"}, 2), one_pipe({"name": "gbj15-hot-water"}, 2)
    assert steel.gradient_kpa_per_m == pytest.approx(
        0.00912 * v**2 / D**1.3 * (1 + 0.867 / v) ** 0.3
    )
    assert hot.head_loss_m == pytest.approx(0.0897 * v**2 / D**1.3 * (1 + 0.3187 / v) ** 0.3)


def test_laminar_flow_follows_poiseuille():
    row = one_pipe({"name": "darcy-weisbach", "roughness_mm": 0.1}, 0.1)
    assert row.head_loss_m == pytest.approx(32 * 1.31e-6 * 100 * (V / 100) / (G * D**2), rel=1e-5)


@pytest.mark.parametrize(("temperature", "factor"), [(5, 1), (20, 0.94), (55, 0.805), (95, 0.72)])
def test_steel_plastic_takes_its_temperature_factor(temperature, factor):
    row = one_pipe({"name": "steel-plastic"}, settings={"water_temperature_c": temperature})
    assert row.gradient_kpa_per_m == pytest.approx(factor * IN_KPA[1][1])


def test_pvc_at_20_degrees_is_formula_3_0_4():
    row = one_pipe({"name": "pvc-u"}, settings={"water_temperature_c": 20})
    assert row.head_loss_m == pytest.approx(100 * 8.75e-4 * Q**1.761 / D**4.761, rel=0.003)


@pytest.mark.parametrize(
    ("name", "temperature", "limit"), [("pvc-u", 46, 45), ("steel-plastic", 96, 95)]
)
def test_water_hotter_than_the_standard_covers_is_refused(name, temperature, limit):
    with pytest.raises(InputError, match=f'link "P".*up to {limit} °C'):
        one_pipe({"name": name}, settings={"water_temperature_c": temperature})


def test_local_losses_add_by_percentage_zeta_and_equivalent_length():
    law, gradient = IN_METRES[1]
    row = one_pipe(law, settings={"local_loss_percent": 30}, zeta=2.5, equivalent_length_m=12)
    assert row.friction_loss_m == pytest.approx(100 * gradient)
    assert row.local_loss_m == pytest.approx((30 + 12) * gradient + 2.5 * V**2 / (2 * G))
    assert row.head_loss_m == pytest.approx(row.friction_loss_m + row.local_loss_m)


@pytest.mark.parametrize("law", [law for law, _ in IN_METRES + IN_KPA])
def test_the_loss_always_rises_with_the_flow_at_the_slope_that_the_solver_is_given(law):
    flows = np.geomspace(1e-6, 0.05, 60_000)
    frictions = Frictions.of([msgspec.convert(law, AnyLaw).friction(D, Water())] * len(flows))
    measured = np.diff(np.log(frictions.gradient(flows))) / np.diff(np.log(flows))
    assert measured.min() > 0.5
    wrong = np.abs(measured - frictions.per_flow(flows)[1][1:]) > 0.01
    assert wrong.sum() <= 2  # the steps that straddle the two bends of a two-zone law


@pytest.mark.parametrize("roughness_mm", [140, 370, 2500])
def test_a_hazen_williams_c_typed_as_a_roughness_is_a_finding(roughness_mm):
    links = [pipe("P", "R", "A", law={"name": "darcy-weisbach", "roughness_mm": roughness_mm})]
    findings = calculated([source(), junction("A", 1)], links)[0].findings
    assert "roughness:P" in {finding.id for finding in findings}
