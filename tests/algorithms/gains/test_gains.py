"""`best_set`, `SetSolver` and `breakpoints`, against brute force."""

from math import inf

import gain_problems
import numpy as np
import pytest
from gain_problems import KINDS

import dirmincut as dmc


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_set_is_that_of_brute_force(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(80):
        gain_problems.check_best_set(rng, kind)


@pytest.mark.parametrize(("most", "count", "edits"), [(6, 12, 12), (300, 3, 50)])
@pytest.mark.parametrize("kind", KINDS)
def test_chains_of_edits(kind, most, count, edits):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(count):
        gain_problems.check_edits(rng, kind, most, edits)


@pytest.mark.parametrize("kind", KINDS)
def test_breakpoints_are_those_of_brute_force(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(60):
        gain_problems.check_breakpoints(rng, kind)


def test_a_huge_gain_leaves_vertices_without_a_slope_right():
    assert dmc.breakpoints(dmc.Graph([0], [1], 1), [3, -1e20], [0, 0]).tolist() == [-inf, inf]
    found = dmc.breakpoints(dmc.Graph([0], [1], 0), [1, -(10**18)], [0, 1], at=[0, 1])
    assert found.tolist() == [0, inf]


def test_integers_never_become_floats():
    assert dmc.best_set(dmc.Graph([], [], [], 2), [2**53 + 1, -1]).value == 2**53 + 1
    with pytest.raises(OverflowError):
        dmc.best_set(dmc.Graph([0], [1]), [2**63 + 1, -1])


def test_pins_pass_over_masked_cells_and_may_be_none():
    grid, gain = dmc.Grid((1, 3), {(0, 1): 1}), np.array([[5, -4, -9]])
    for inside in np.ma.array(gain < 0, mask=gain < 0), (), range(0), np.array([]):
        assert dmc.best_set(grid, gain, inside=inside).vertices.tolist() == [0]


def test_an_edit_whose_order_is_unclear_is_refused():
    pandas = pytest.importorskip("pandas")
    solver = dmc.SetSolver(dmc.Graph([0, 1], [1, 2], 0, labels="abc"), [1, -1, -1])
    for where, amount in (["b", "c"], pandas.Series({"c": 9, "b": -9})), ({"b", "c"}, [9, -9]):
        with pytest.raises(TypeError, match=r"by position|order"):
            solver.add_gain(where, amount)
    solver.add_gain(pandas.Series({"c": True, "a": False, "b": False}), 9)
    assert solver.solve().vertices == ["a", "c"]
