import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydraulics
from hydraulics import InputError
from hydraulics.examples import EXAMPLES, example
from hydraulics.formats import read_bytes, write_bytes
from hydraulics.formats.importing import Seen
from hydraulics.formats.sheets.own_tables import read_fixtures, read_sizes
from tests.networks import document, junction, pipe, random_inp, source

AWKWARD = [
    "=1+1",
    "#import",
    "101",
    "1-2",
    " J１ ",
    "合计",
    "-",
    "同上",
    "<r>x</r>",
    "_x000D_",
    "→1",
    "[1]",
]


def again(network, language="zh"):
    return read_bytes(write_bytes(network, "a.xlsx", language=language)[0], "a.xlsx")


def edited(network, change):
    book = openpyxl.load_workbook(io.BytesIO(write_bytes(network, "a.xlsx")[0]))
    change(book)
    book.save(file := io.BytesIO())
    return read_bytes(file.getvalue(), "a.xlsx")


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_comes_back_the_same(key, language):
    assert again(example(key), language) == example(key)


def test_a_model_with_pumps_valves_and_seventeen_digits_comes_back_the_same():
    network = read_bytes(random_inp(3).encode(), "a.inp")
    assert again(network) == network


def chain(ids):
    nodes = [source(), *(junction(key, 0.1 + 0.2) for key in ids)]
    links = [
        pipe(key, "R", key, extra={"handle": key, "long": "x" * 40_000 * (key == "101")})
        for key in ids
    ]
    return hydraulics.parse_document(document(nodes, links, name="=A1", extra={"a": None}))


@pytest.mark.parametrize("ids", [AWKWARD, AWKWARD[:4]])
def test_awkward_ids_and_long_values_come_back_and_stay_text(ids):
    assert again(chain(ids)) == chain(ids)
    book = openpyxl.load_workbook(io.BytesIO(write_bytes(chain(ids), "a.xlsx")[0]))
    assert [(cell.value, cell.data_type) for cell in book["节点"]["A"][2:5]] == [
        (key, "s") for key in ids[:3]
    ]


@settings(max_examples=12)
@given(
    st.sets(
        st.text(st.characters(exclude_categories=["Cc", "Cs"]), min_size=1, max_size=5).filter(
            "R".__ne__
        ),
        min_size=1,
        max_size=30,
    )
)
def test_any_ids_come_back(ids):
    assert again(chain(sorted(ids))) == chain(sorted(ids))


def test_a_filled_in_template_calculates():
    def fill(book):
        for name, rows in {
            "节点": [{"节点": "水源", "类型": "水源"}, {"节点": 1, "节点流量 (L/s)": "１.1"}],
            "管段": [{"起点": "水源", "终点": "１", "管长 (m)": 8, "管材": "涂塑钢管", "管径": 40}],
        }.items():
            headings = [cell.value for cell in book[name][1]]
            for row in rows:
                book[name].append(
                    {headings.index(heading) + 1: value for heading, value in row.items()}
                )

    link = hydraulics.calculate(edited(hydraulics.Network(1), fill)).links[0]
    assert link.gradient_kpa_per_m == pytest.approx(0.2389, abs=5e-5)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "words"),
    [
        ("管段", "C3", "没有", 'sheet 管段, row 3: link "L2".*no node "没有"'),
        ("设置", "B3", "暖通", "sheet 设置, row 3: system"),
    ],
)
def test_a_fault_in_a_workbook_names_its_sheet_and_row(sheet, cell, value, words):
    with pytest.raises(InputError, match=words):
        edited(example("washroom-ring"), lambda book: book[sheet].__setitem__(cell, value))


def test_a_firms_sizes_and_fixtures_are_read_from_sheets():
    (size,) = read_sizes(
        "价目表\n规格,外径(mm),壁厚(mm),单价(元/m)\nDe110,110,６.6,33\n".encode("gbk"),
        "a.csv",
        Seen(),
    )
    assert (size.size, size.bore_mm, size.price_per_m) == ("De110", 96.8, 33)
    (one,) = read_fixtures(
        "名称,额定流量(L/min),最低工作压力(MPa)\n洗眼器,12,0.2\n".encode(), "a.csv", Seen()
    )
    assert (one.id, one.flow_lps, one.min_pressure_kpa) == ("洗眼器", 0.2, 200)
