"""The standards' own loss tables, through the catalogs."""

import csv
from pathlib import Path

import pytest

from hydraulics.catalogs import builtin_catalogs
from hydraulics.reports.loss_table import loss_table

TABLES = Path(__file__).parents[1] / "data" / "printed-tables"


def cells(table, catalog, **options):
    """Each sound cell, with what Pingcha gives for its bore and flow."""
    with (TABLES / f"{table}.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.pop("agrees") == "yes"]
    for row in ({key: float(value) for key, value in row.items()} for row in rows):
        sizes = loss_table(
            builtin_catalogs()[catalog], flow_lps=row["flow_m3h"] / 3.6, all_bores=True, **options
        ).sizes
        yield (
            row,
            next(
                size.points[0]
                for size in sizes
                if size.inner_diameter_mm == row["inner_diameter_mm"]
            ),
        )


@pytest.mark.parametrize(
    ("table", "count", "options", "velocity_step"),
    [
        ("stainless", 1490, {}, 0.0025),  # its velocities were worked with π = 3.14
        ("lined-steel", 845, {"as_printed": True}, 0.0051),
        ("coated-steel", 841, {"as_printed": True}, 0.0051),
    ],
)
def test_every_sound_cell_is_reproduced_to_its_last_digit(table, count, options, velocity_step):
    pairs = list(cells(table, table, **options))
    assert len(pairs) == count
    for printed, ours in pairs:
        assert ours.gradient_kpa_per_m == pytest.approx(printed["gradient_kpa_per_m"], abs=5.001e-4)
        assert ours.velocity_mps == pytest.approx(printed["velocity_mps"], abs=velocity_step)


def test_the_pvc_table_is_the_formula_at_10_degrees_within_its_own_scatter():
    pairs = list(cells("pvc-u", "pvc-u-0.63", temperature_c=10))
    assert len(pairs) == 156
    ratios = [ours.gradient_m_per_km / printed["gradient_m_per_km"] for printed, ours in pairs]
    assert all(abs(ratio - 1) < 0.02 for ratio in ratios)
    assert sum(ratios) / len(ratios) == pytest.approx(1, abs=0.002)
    assert all(abs(ours.velocity_mps - printed["velocity_mps"]) < 0.02 for printed, ours in pairs)


def test_by_default_steel_plastic_follows_the_formula_above_its_table():
    printed, ours = next(cells("lined-steel", "lined-steel"))
    assert printed["gradient_kpa_per_m"] / ours.gradient_kpa_per_m == pytest.approx(
        1 - 0.054, abs=0.002
    )
