import pytest

from hydraulics import InputError
from hydraulics.catalogs import builtin_catalogs
from hydraulics.catalogs.own import as_entered, own_catalog
from hydraulics.reports.loss_table import loss_table
from tests.networks import calculated, junction, source

CATALOGS = builtin_catalogs()


def from_catalog(catalog, size, flow=1.1, **more):
    link = {
        "id": "P",
        "from": "R",
        "to": "A",
        "length_m": 10,
        "catalog": catalog,
        "size": size,
        **more,
    }
    return calculated([source(), junction("A", flow)], [link])


@pytest.mark.parametrize(
    ("catalog", "size", "bore"),
    [
        ("stainless", "DN25", 25.6),
        ("stainless", "DN25/23", 23),
        ("stainless", "DN25/25.6", 25.6),
        ("lined-steel", "ＤＮ ２５", 24),
        ("coated-steel", "dn20", 20.3),
        ("pvc-u-0.63", "De160", 150.2),
        ("pvc-u-1.00", "dn160", 144.6),
        ("pp-r-s3.2", "dn25", 18),
        ("pe100-sdr17", "dn110", 96.8),
        ("ductile-iron-k9", "DN300", 303.6),
    ],
)
def test_a_size_gives_its_bore_however_it_is_spelt(catalog, size, bore):
    assert from_catalog(catalog, size)[2]["P"].inner_diameter_mm == bore


def test_stainless_has_all_53_printed_bores_and_one_standard_choice_a_size():
    stainless = CATALOGS["stainless"]
    assert len({size.inner_diameter_mm for size in stainless.sizes}) == 53
    assert [s.nominal_mm for s in stainless.standard_sizes] == [
        10,
        15,
        20,
        25,
        32,
        40,
        50,
        65,
        80,
        100,
        125,
        150,
    ]


@pytest.mark.parametrize("catalog", CATALOGS.values(), ids=CATALOGS)
def test_bores_grow_with_size_and_fit_inside_their_walls(catalog):
    bores = [size.inner_diameter_mm for size in catalog.standard_sizes]
    assert bores == sorted(set(bores))
    for size in catalog.sizes:
        if size.outer_diameter_mm and size.wall_mm:
            assert -1e-9 <= size.outer_diameter_mm - 2 * size.wall_mm - size.inner_diameter_mm <= 5


@pytest.mark.parametrize(
    ("catalog", "size", "words"),
    [("pp-r-s4", "dn25", "unchecked"), ("stainless", "DN15/17.84", "wall of 0.08 mm")],
)
def test_an_uncertain_bore_is_named_in_the_result(catalog, size, words):
    notes = [finding.message.en for finding in from_catalog(catalog, size)[0].findings]
    assert any(words in note and size in note for note in notes)


def test_a_link_may_override_its_catalogs_law():
    row = from_catalog(
        "lined-steel", "DN15", 0.065, law={"name": "steel-plastic", "as_printed": True}
    )[2]["P"]
    assert round(row.gradient_kpa_per_m, 3) == 0.345  # the first cell of CECS 125 table A.0.1


def test_the_loss_table_covers_each_size_over_its_usual_velocities():
    table = loss_table(CATALOGS["lined-steel"], 60)
    assert all(0.2 <= point.velocity_mps <= 3 for size in table.sizes for point in size.points)
    point = next(point for point in table.sizes[4].points if point.flow_lps == 1.1)
    assert point.gradient_kpa_per_m == pytest.approx(0.79 * 8.973e-3 * 0.0011**1.774 / 0.038**4.774)
    assert any("0.790" in note.en for note in table.sheet.footnotes)


@pytest.mark.parametrize(
    "options",
    [{"temperature_c": 50}, {"temperature_c": float("nan")}, {"flow_lps": 0}, {"as_printed": True}],
)
def test_a_loss_table_outside_its_range_is_refused(options):
    with pytest.raises(InputError):
        loss_table(CATALOGS["pvc-u-0.63"], **options)


def test_a_firms_copy_keeps_the_doubt_about_a_bore():
    stainless = builtin_catalogs()["stainless"]
    copy = own_catalog(as_entered(stainless, "ours", ""))
    doubted = [{s.size for s in one.sizes if s.basis == "doubtful"} for one in (stainless, copy)]
    assert doubted[0] == doubted[1] != set()
