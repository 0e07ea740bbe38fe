"""`cut_tree`, against brute force, igraph and `min_cut`."""

import itertools
import math
import pickle
from unittest import mock

import igraph
import networkx as nx
import numpy as np
import pytest
from oracles import (
    WEIGHT_KINDS,
    all_cuts,
    assert_near_minimum,
    assert_real_cut,
    crossing,
    random_weights,
)
from shapes import SHAPES

import dirmincut as dmc
from dirmincut._algorithms import balance, gomory_hu
from dirmincut._core.base.resources import WorkCounter


def random_cycles(rng, kind, n, count):
    """A balanced multigraph with loops, often not connected."""
    cycles = [rng.permutation(n)[: rng.choice([1, 2, 2, 2, 3, 4])] for _ in range(count)]
    tail, head = np.concatenate(cycles), np.concatenate([np.roll(each, 1) for each in cycles])
    if kind == "graded":
        weights = 2.0 ** rng.uniform(-90, 90, count)
    else:
        weights = random_weights(rng, len(tail), kind)[:count]
    return dmc.Graph(tail, head, np.repeat(weights, list(map(len, cycles))), n)


def symmetric(graph):
    ends = np.append(graph.tail, graph.head), np.append(graph.head, graph.tail)
    return dmc.Graph(*ends, np.tile(graph.weight, 2))


def assert_edges_are_their_cuts(graph, tree):
    forest = nx.empty_graph(graph.n)
    forest.add_weighted_edges_from(tree.edges)
    assert nx.is_tree(forest)
    for u, v, value in tree.edges:
        side = nx.node_connected_component(nx.restricted_view(forest, [], [(u, v)]), u)
        assert value == tree.value(u, v) == graph._weights.sum(crossing(graph, side))


@pytest.mark.parametrize("kind", [*WEIGHT_KINDS, "graded"])
def test_every_pair_gets_a_real_minimum_cut(kind):
    rng = np.random.default_rng(1)
    for _ in range(40):
        n = int(rng.integers(2, 8))
        graph = random_cycles(rng, kind, n, int(rng.integers(1, 3 * n)))
        tree, cuts = dmc.cut_tree(graph), all_cuts(graph)
        assert_edges_are_their_cuts(graph, tree)
        for u, v in itertools.permutations(range(n), 2):
            cut = tree.cut(u, v)
            assert_real_cut(graph, cut, source=u, sink=v)
            minimum = min(value for side, value in cuts.items() if u in side and v not in side)
            assert_near_minimum(cut, minimum, graph.weight.dtype.kind == "i")
            assert tree.value(u, v) == cut.value
        dmc.verify(graph, tree.cut(0, 1), source=0, sink=1)


@pytest.mark.parametrize("kind", [*WEIGHT_KINDS, "graded"])
def test_each_edge_of_a_larger_tree_is_a_minimum_cut(kind):
    rng = np.random.default_rng(2)
    for count in (40, 60, 80, 120, 300):
        graph = random_cycles(rng, kind, 60, count)
        tree = dmc.cut_tree(graph)
        assert_edges_are_their_cuts(graph, tree)
        for u, v, value in tree.edges:
            least = dmc.min_cut(graph, u, v).value
            assert value == (least if type(least) is int else pytest.approx(least, 1e-9, 0))


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_agree_with_igraph(shape):
    graph = SHAPES[shape](100)
    peer = igraph.Graph(graph.n, np.c_[graph.tail, graph.head].tolist())
    expected = sorted(peer.gomory_hu_tree(graph.weight.tolist()).es["flow"])
    tree = dmc.cut_tree(symmetric(graph))
    assert sorted(value for _, _, value in tree.edges) == pytest.approx(expected, 1e-9)
    assert_edges_are_their_cuts(symmetric(graph), tree)


@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_bus_whose_flows_go_to_the_engine(unit):
    n, rng = 300, np.random.default_rng(5)
    v = np.arange(1, n)
    weight = np.r_[rng.integers(200 * n, 220 * n, n - 2), rng.integers(100, 220, n - 1)] * unit
    graph = dmc.Graph(np.r_[v[:-1], 0 * v], np.r_[v[1:], v], weight)
    peer = igraph.Graph(n, np.c_[graph.tail, graph.head].tolist())
    engine = gomory_hu.maximum_flow
    with mock.patch.object(gomory_hu, "maximum_flow", wraps=engine) as flows:
        tree = dmc.cut_tree(symmetric(graph))
    assert flows.called
    expected = sorted(peer.gomory_hu_tree(weight.tolist()).es["flow"])
    assert sorted(value for _, _, value in tree.edges) == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("reach", [1, 1000])
def test_bridges_take_no_search(reach):
    """Triangles, each of which hangs on one of the `reach` before it."""
    rng, corner = np.random.default_rng(3), np.arange(0, 3000, 3)
    hook = rng.integers(np.maximum(0, corner[1:] - 3 * reach), corner[1:])
    tail = np.r_[corner, corner + 1, corner + 2, corner[1:]]
    head = np.r_[corner + 1, corner + 2, corner, hook]
    graph, counter = symmetric(dmc.Graph(tail, head)), WorkCounter()
    with mock.patch.object(gomory_hu, "WorkCounter", return_value=counter):
        tree = dmc.cut_tree(graph)
    assert sorted(value for _, _, value in tree.edges) == [1] * 999 + [2] * 2000
    assert 0 < counter.steps < 20 * graph.m


def test_floats_are_summed_in_slices(monkeypatch):
    monkeypatch.setattr(balance, "_SLICE", 7)
    graph = random_cycles(np.random.default_rng(4), "graded", 20, 40)
    assert_edges_are_their_cuts(graph, dmc.cut_tree(graph))


def test_floats_that_balance_up_to_rounding():
    graph = dmc.Graph([0, 1, 1, 2], [1, 0, 2, 0], [0.3, 0.1, 0.2, 0.2])
    tree = dmc.cut_tree(graph)
    assert (tree.value(0, 1), tree.value(1, 0), tree.value(2, 0)) == (0.3, 0.1 + 0.2, 0.2)


@pytest.mark.parametrize(
    ("weights", "complaint"),
    [
        ([2**60, 2**60 + 1, 1, 1, 0, 0], f"vertex 'a' has in-weight {2**60 + 1} and out-weight"),
        ([1, 1, 0.5, 0.500001, 0, 0], "vertex 'c' has in-weight 0.500001 and out-weight 0.5"),
        ([math.inf, 1, 1, 1, 0, 0], r"arc 0 \('a' -> 'b'\) is infinite"),
        ([math.inf] * 4 + [1, 2], "vertex 'a', with all that infinite arcs join to it, has in"),
        ([1e30] * 4 + [1.5, 2.5], "vertex '.', with 1 others that heavy arcs join to it, has in"),
    ],
)
def test_an_unbalanced_graph_is_refused(weights, complaint):
    graph = dmc.Graph([0, 1, 2, 3, 0, 2], [1, 0, 3, 2, 2, 0], weights, labels="abcd")
    with pytest.raises(ValueError, match=complaint):
        dmc.cut_tree(graph)


def test_labels_and_pickles():
    graph = nx.Graph([("x", (1, 2), {"w": 2**60 + 1}), ((1, 2), "y", {"w": math.inf})])
    tree = pickle.loads(pickle.dumps(dmc.cut_tree(graph, weight="w")))
    assert isinstance(tree, dmc.CutTree)
    assert (tree.value("y", "x"), tree.cut("x", (1, 2)).edges) == (2**60 + 1, [("x", (1, 2))])
    assert tree.cut("y", (1, 2)).path == ["y", (1, 2)]
    dmc.verify(graph, tree.cut((1, 2), "x"), weight="w", source=(1, 2), sink="x")
    assert repr(tree).startswith("CutTree(n=3, edges=[(")
    with pytest.raises(ValueError, match="must differ"):
        tree.value("x", "x")
    with pytest.raises(ValueError, match="v 'z' is not a vertex"):
        tree.cut("x", "z")


def test_the_tree_outlives_changes_to_the_callers_matrix():
    matrix = np.array([[0, 3], [3, 0]])
    tree = dmc.cut_tree(matrix)
    matrix[:] = 9
    assert tree.cut(0, 1).value == 3


def test_the_smallest_graphs():
    assert dmc.cut_tree(dmc.Graph([0], [0], [0.5])).edges == []
    assert dmc.cut_tree(dmc.Graph([], [], n=2)).value(0, 1) == 0
    with pytest.raises(ValueError, match="needs a vertex"):
        dmc.cut_tree(dmc.Graph([], []))


def test_time_limit_and_progress():
    graph, reports = symmetric(SHAPES["regular"](100)), []
    with pytest.raises(TimeoutError, match="time_limit"):
        dmc.cut_tree(graph, time_limit=0)
    assert dmc.cut_tree(graph, time_limit=600, progress=reports.append).value(0, 1) <= 16
    assert reports[-1] == 1
