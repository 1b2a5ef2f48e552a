import math
from itertools import combinations

import pytest

import hydraulics
from hydraulics.reports.drawing import drawing_of
from tests.networks import document, grid_inp, junction, triangle


@pytest.mark.parametrize("side", [2, 5, 25])
def test_a_network_with_no_coordinates_is_spread_out(inp, side):
    drawing = drawing_of(hydraulics.read(inp(grid_inp(side))))
    assert drawing.schematic
    assert len(set(drawing.points)) == side * side + 1
    if side < 10:
        assert min(math.dist(a, b) for a, b in combinations(drawing.points, 2)) > 0.5


@pytest.mark.parametrize("count", [0, 1, 2, 3])
def test_nodes_with_no_links_get_places_of_their_own(count):
    network = hydraulics.parse_document(document([junction(str(n)) for n in range(count)], []))
    points = drawing_of(network).points
    assert len(set(points)) == count
    assert all(math.isfinite(x + y) for x, y in points)


def test_given_coordinates_are_kept_and_the_rest_placed_near_them():
    partly = triangle()
    partly["nodes"][0].update(x=5000, y=100)
    partly["nodes"][1].update(x=5100, y=100)
    points = drawing_of(hydraulics.parse_document(partly)).points
    assert points[:2] == [(5000, 100), (5100, 100)]
    assert 0 < min(math.dist(points[2], other) for other in points[:2]) < 100
