import io
import math

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydraulics
from hydraulics import InputError
from hydraulics.examples import example
from hydraulics.formats import read_bytes, write_bytes
from hydraulics.formats.importing import ImportOptions

ON = {"layer": "给水"}


def drawn(draw, units=6, version="R2010", encoding="utf-8"):
    drawing = ezdxf.new(version, units=units)
    draw(drawing.modelspace())
    drawing.write(text := io.StringIO())
    return text.getvalue().encode(encoding)


def read(data, **options):
    return read_bytes(data, "a.dxf", ImportOptions(**options))


def lengths(network):
    return sorted(round(link.length_m, 2) for link in network.links)


def tee(space, gap=0):
    space.add_line((0, 0), (10_000, 0), ON)
    space.add_line((4000, 5000), (4000, gap), ON)
    space.add_line((0, -900), (9000, -900), {"layer": "墙"})


@pytest.mark.parametrize("gap", [0, 3, -3])
def test_a_branch_on_the_middle_of_a_pipe_or_just_short_splits_it(gap):
    network = read(drawn(lambda space: tee(space, gap), units=4))
    assert (lengths(network), len(network.nodes)) == ([4, 5, 6], 4)


def test_the_layers_the_tolerance_and_the_unit_are_the_users_to_choose():
    data = drawn(lambda space: tee(space, 30), units=4)
    assert lengths(read(data)) == [4.97, 10]
    assert lengths(read(data, tolerance_mm=50)) == [4, 5, 6]
    assert lengths(read(data, layers=("墙",), unit="cm")) == [90]
    unitless = read(drawn(tee, units=0))
    assert (lengths(unitless), any("mm was assumed" in note.en for note in unitless.notes)) == (
        [4, 5, 6],
        True,
    )


def test_arcs_polylines_levels_rings_and_overlaps():
    def draw(space):
        space.add_lwpolyline(
            [(0, 0, 0), (10, 0, 1), (10, 10, 0)], "xyb", dxfattribs=ON | {"elevation": 2}
        )
        space.add_arc((10, 14, 2), 4, 180, 270, dxfattribs=ON)
        space.add_polyline3d([(6, 14, 2), (6, 14, 5), (2, 14, 8)], dxfattribs=ON)
        space.add_line((0, 0, 2), (3, 0, 2), ON)  # over the polyline
        space.add_line((5, -5, 0), (5, 5, 0), ON)  # beneath it
        space.add_lwpolyline([(20, 0), (21, 0), (21, 1), (20, 1)], close=True, dxfattribs=ON)

    network = read(drawn(draw))
    assert lengths(network) == pytest.approx(
        [2, 2, 3, 5, 2 * math.pi, 10, 10 + 5 * math.pi], abs=0.011
    )
    assert {node.elevation_m for node in network.nodes} == {0, 2, 5, 8}


def test_a_mirrored_and_nested_block_lands_where_it_is_drawn():
    def draw(space):
        inner, outer = space.doc.blocks.new("inner"), space.doc.blocks.new("outer")
        inner.add_line((0, 0), (2, 0))
        inner.add_arc((2, 1), 1, 270, 360)
        outer.add_blockref("inner", (1, 0))
        space.add_blockref("outer", (10, 0), ON | {"xscale": -1})

    network = read(drawn(draw))
    assert [(node.x, node.y) for node in sorted(network.nodes, key=lambda node: node.x)] == [
        (6, 1),
        (7, 0),
        (9, 0),
    ]
    assert lengths(network) == [1.57, 2]


def test_labels_give_sizes_and_the_network_can_be_finished():
    def draw(space):
        tee(space)
        space.add_text("DN100", height=250).set_placement((1200, 100))
        space.add_mtext(
            "{\\fSimSun;给水 ＤＮ５０}", {"char_height": 250, "rotation": 90, "insert": (3600, 300)}
        )
        space.add_text("DN80", height=250).set_placement((7000, 9000))

    data = drawn(draw, units=4)
    assert {link.length_m: link.size for link in read(data).links} == {
        4: "DN100",
        5: "DN50",
        6: None,
    }
    document = read(data, catalog="lined-steel").to_document()
    document["nodes"][0]["type"], document["nodes"][2]["demand_lps"] = "source", 2
    assert hydraulics.calculate(hydraulics.parse_document(document)).links[0].flow_lps == 2


@pytest.mark.parametrize("encoding", ["gbk", "utf-8", "escaped"])
def test_a_chinese_layer_is_found_whatever_code_page_the_file_names(encoding):
    data = drawn(tee, 4, "R2000")
    assert b"ANSI_1252" in data
    data = (
        data.replace("给水".encode(), rb"\U+7ED9\U+6C34")
        if encoding == "escaped"
        else data.decode().encode(encoding)
    )
    assert lengths(read(data, layers=("给水",))) == [4, 5, 6]


@pytest.mark.parametrize("ending", [b"\r\n", b"  \n", b"\t \r\n"])
def test_what_an_editor_leaves_at_the_ends_of_lines_changes_nothing(ending):
    assert lengths(read(drawn(tee, 4).replace(b"\n", ending), layers=("给水",))) == [4, 5, 6]


def with_proxy(kind):
    entity = (
        f"  0\n{kind}\n  5\nFFF\n100\nAcDbEntity\n  8\nPIPE-给水\n100\nAcDbProxyEntity\n 90\n498\n"
    )
    data = drawn(lambda space: space.add_line((0, 0), (1, 0), {"layer": "墙"}))
    return data.replace(b"ENTITIES\n", b"ENTITIES\n" + entity.encode())


def block_bomb(space, cyclic=False):
    for number in range(25):
        block = space.doc.blocks.new(f"b{number}")
        for x in (0, 1) if number else ():
            block.add_blockref(f"b{number - (not cyclic)}", (x, 0))
    space.add_blockref("b24", (0, 0))


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (with_proxy("ACAD_PROXY_ENTITY"), {}, "天正.*T3"),
        (with_proxy("TCH_PIPE"), {"layers": ("PIPE-给水",)}, "天正.*T3"),
        (drawn(tee), {"layers": ("消防",)}, "no lines on 消防.*给水, 墙"),
        (drawn(tee).replace("给水".encode(), b"A"), {}, "Choose the layers"),
        (drawn(tee)[:9000], {}, "damaged"),
        (b"AC1032\0\0", {}, "DWG"),
        (b"a,b\n1,2", {}, "not a DXF"),
        (drawn(block_bomb), {}, "PINGCHA_MAX_ENTITIES"),
        (drawn(lambda space: block_bomb(space, True)), {}, "PINGCHA_MAX_NESTING"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_drawing_that_cannot_be_used_is_refused_with_the_cause(data, options, words):
    with pytest.raises(InputError, match=words):
        read(data, **options)


def test_a_written_drawing_reads_back_with_its_sizes_and_levels():
    before = example("market-town")
    after = read(write_bytes(before, "a.dxf")[0])
    assert {(n.x, n.y, n.elevation_m) for n in after.nodes} == {
        (n.x, n.y, n.elevation_m) for n in before.nodes
    }
    assert len(after.links) == len(before.links)


SMALL = [
    "0",
    "SECTION",
    "2",
    "ENTITIES",
    "0",
    "LINE",
    "8",
    "PIPE",
    "10",
    "0",
    "20",
    "0",
    "11",
    "9",
    "21",
    "0",
    "0",
    "ARC",
    "8",
    "PIPE",
    "10",
    "4",
    "20",
    "2",
    "40",
    "2",
    "50",
    "270",
    "51",
    "360",
    "0",
    "TEXT",
    "8",
    "0",
    "10",
    "1",
    "20",
    "0",
    "40",
    "1",
    "1",
    "DN50",
    "0",
    "INSERT",
    "2",
    "x",
    "0",
    "ENDSEC",
    "0",
    "EOF",
    "",
]


@settings(max_examples=250)
@given(
    st.dictionaries(
        st.integers(0, len(SMALL) - 1),
        st.sampled_from(
            [
                "0",
                "-1",
                "1e308",
                "1e8",
                "1e-300",
                "nan",
                "inf",
                "x",
                "MTEXT",
                "POLYLINE",
                "SPLINE",
                "LWPOLYLINE",
                "30",
                "230",
                "",
            ]
        ),
        max_size=3,
    )
)
def test_any_mangled_drawing_is_read_or_refused_cleanly(changes):
    try:
        network = read("\n".join(changes.get(at, line) for at, line in enumerate(SMALL)).encode())
    except InputError:
        return
    assert all(0 < link.length_m < 1e8 for link in network.links)
