"""Seeded random networks: conservation, the two methods against each other, and EPANET."""

import numpy as np
import pytest

import hydraulics
from hydraulics.reference import epanet_heads
from tests.hydraulics.physics import assert_physical
from tests.networks import grid_inp, random_inp


def heads(result):
    return {node.id: node.head_m for node in result.nodes}


def solved(path, method):
    network = hydraulics.read(path)
    result = hydraulics.calculate(network, method=method)
    assert result.method == method
    assert_physical(network, result)
    return result


@pytest.mark.parametrize("formula", ["H-W", "D-W", "C-M"])
@pytest.mark.parametrize("seed", range(10))
def test_hardy_cross_agrees_with_epanet_within_a_millimetre(inp, seed, formula):
    path = inp(random_inp(seed, formula=formula))
    assert heads(solved(path, "hardy-cross")) == pytest.approx(epanet_heads(path, 1e-5), abs=1e-3)


@pytest.mark.parametrize("wild", [False, True])
@pytest.mark.parametrize(
    ("nodes", "loops", "seed"), [*((30, 12, s) for s in range(10)), (250, 197, 1), (250, 197, 2)]
)
def test_hardy_cross_reaches_the_simultaneous_answer_with_pumps_and_any_mix_of_bores(
    inp, nodes, loops, seed, wild
):
    path = inp(random_inp(seed, nodes, loops, pumps=3, wild=wild))
    try:
        expected = heads(solved(path, "simultaneous"))
    except hydraulics.NoSolutionError:
        with pytest.raises(hydraulics.NoSolutionError, match="No source can serve"):
            solved(path, "hardy-cross")
    else:
        assert heads(solved(path, "hardy-cross")) == pytest.approx(expected, abs=1e-4)


@pytest.mark.usefixtures("either_kernels")
def test_networks_with_pumps_and_valves_obey_every_rule_and_agree_with_epanet(inp):
    compared = 0
    for seed in range(40):
        path = inp(random_inp(seed, valves=6, pumps=2, checks=3, emitters=2))
        theirs = epanet_heads(path, 1e-5)
        try:
            ours = heads(solved(path, "simultaneous"))
        except hydraulics.NoSolutionError:
            assert theirs is None, seed
            continue
        if theirs:
            compared += 1
            assert {key: ours[key] for key in theirs} == pytest.approx(theirs, abs=0.02), seed
    assert compared >= 30


def test_a_large_grid_is_solved_by_the_compiled_sparse_path(inp):
    path = inp(grid_inp(46))
    network = hydraulics.read(path)
    result = hydraulics.calculate(network)
    assert (result.method, result.summary.loop_count) == ("simultaneous", 45 * 45)
    assert_physical(network, result)
    assert heads(result) == pytest.approx(epanet_heads(path, 1e-5), abs=2e-3)


def test_solve_gives_every_head_from_the_arrays_alone(inp):
    path = inp(random_inp(3))
    arrays = hydraulics.to_arrays(hydraulics.read(path))
    before = arrays.head.copy()
    solution = hydraulics.solve(arrays)
    assert dict(zip(arrays.node_ids, solution.head, strict=True)) == pytest.approx(
        epanet_heads(path), abs=1e-3
    )
    np.testing.assert_array_equal(arrays.head, before)
