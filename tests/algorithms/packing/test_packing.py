import itertools
import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from oracles import WEIGHT_KINDS, all_cuts, exact_sum, random_graph
from test_arborescence import spans

import dirmincut as dmc
from dirmincut._algorithms.packing import whole_trees as solver


def assert_packing(graph, root, packing):
    """Distinct spanning trees that overload no arc, in exact arithmetic."""
    load = [0] * graph.m
    for tree, share, top in zip(
        packing.trees, packing.weights.tolist(), packing.roots, strict=True
    ):
        assert top in (root if isinstance(root, dict) else [root])
        assert spans(graph.n, graph.tail[tree], graph.head[tree], top)
        assert share > 0
        for arc in tree.tolist():
            load[arc] += Fraction(share) if isinstance(share, float) and share < math.inf else share
    assert all(used <= room for used, room in zip(load, graph.weight.tolist(), strict=True))
    assert len({frozenset(tree.tolist()) for tree in packing.trees}) == len(packing.trees)
    assert packing.value == exact_sum(packing.weights)


def tours(rng, n, count, heaviest):
    """Every vertex is a minimum cut, so no capacity is spare."""
    order = np.array([rng.permutation(n) for _ in range(count)])
    weight = np.repeat(rng.integers(1, heaviest, count), n)
    return dmc.Graph(order.ravel(), np.roll(order, 1, axis=1).ravel(), weight)


@pytest.fixture(params=["cheap trees", "grown trees", "arc by arc"])
def each_way(request, monkeypatch):
    if request.param == "grown trees":
        monkeypatch.setattr(solver, "_TRIES", 0)
    if request.param == "arc by arc":
        monkeypatch.setattr(solver, "_STEPS_PER_ITEM", 0)


@pytest.mark.usefixtures("each_way")
@pytest.mark.parametrize("kind", ["unit", "small", "large", "infinite"])
def test_exact_packing_equals_the_cut(kind):
    rng = np.random.default_rng(1)
    for _ in range(100):
        graph = random_graph(rng, kind)
        if kind == "infinite":
            graph = graph.with_weights(np.ceil(graph.weight))
        root = int(rng.integers(graph.n))
        packing = dmc.pack_arborescences(graph, root)
        assert_packing(graph, root, packing)
        assert packing.value == min(all_cuts(graph, source=root).values())
        assert packing.value == math.inf or packing.weights.dtype == np.int64


@pytest.mark.usefixtures("each_way")
@pytest.mark.parametrize("heaviest", [3, 100, 10**15])
def test_few_trees_whatever_the_weights(heaviest):
    rng = np.random.default_rng(2)
    for _ in range(6):
        graph = tours(rng, int(rng.integers(8, 20)), 5, heaviest)
        packing = dmc.pack_arborescences(graph, 0)
        assert_packing(graph, 0, packing)
        assert packing.value == dmc.min_cut(graph, 0).value
        assert len(packing.trees) <= 2 * graph.m


@pytest.mark.usefixtures("each_way")
def test_a_cut_near_the_integer_limit_among_infinite_arcs():
    rng = np.random.default_rng(4)
    heavy = [2**62, 2**62 - 3]
    for _ in range(10):
        inner = tours(rng, 8, 3, 2)
        tail, head = np.append(inner.tail, [8, 8]), np.append(inner.head, [0, 1])
        graph = dmc.Graph(tail, head, [math.inf] * inner.m + heavy)
        packing = dmc.pack_arborescences(graph, 8)
        assert all(spans(9, tail[tree], head[tree], 8) for tree in packing.trees)
        loads = [packing.weights[[arc in tree for tree in packing.trees]].sum() for arc in (24, 25)]
        assert loads == heavy
        assert packing.value == sum(packing.weights.tolist()) == sum(heavy)


def test_boxes_of_fast_links():
    box = np.arange(48) // 8
    graph = dmc.as_graph(np.where(box[:, None] == box, 300, 25))
    packing = dmc.pack_arborescences(graph, 0)
    assert_packing(graph, 0, packing)
    assert packing.value == 7 * 300 + 40 * 25


def depths(packing):
    trees = zip(map(nx.DiGraph, packing.edges), packing.roots, strict=True)
    return [nx.eccentricity(tree, root) for tree, root in trees]


@pytest.mark.parametrize(("root", "depth"), [(0, 2), (range(24), 1)])
def test_trees_in_a_complete_graph_are_as_shallow_as_they_can_be(root, depth):
    packing = dmc.pack_arborescences(np.full((24, 24), 3), root)
    assert set(depths(packing)) == {depth}


def test_trees_are_shallow_though_thick_paths_beckon():
    box = np.arange(32) // 8
    for graph, deepest in [
        (np.where(box[:, None] == box, 300, 25), 6),
        (tours(np.random.default_rng(5), 100, 6, 100), 20),
    ]:
        packing = dmc.pack_arborescences(graph, 0)
        assert np.average(depths(packing), weights=packing.weights) <= deepest
    endless = dmc.pack_arborescences(np.full((9, 9), math.inf), [4, 8])
    assert depths(endless) == [1, 1]


def random_shares(rng, n):
    roots = rng.permutation(n)[: rng.integers(1, n + 1)].tolist()
    return {root: int(rng.integers(1, 5)) for root in roots}


def best_rate(graph, shares):
    """No set takes in more than its arcs allow, and all trees from outside it must enter it."""
    rates = [math.inf]
    for inside in map(np.array, itertools.product([False, True], repeat=graph.n)):
        outside = sum(share for root, share in shares.items() if not inside[root])
        if outside and inside.any():
            weight = exact_sum(graph.weight[inside[graph.head] > inside[graph.tail]])
            rates.append(weight / Fraction(outside))
    return min(rates)


def common_rate(packing, shares):
    roots = np.array(packing.roots)
    sent = {root: exact_sum(packing.weights[roots == root]) for root in shares}
    [rate] = {sent[root] / Fraction(share) for root, share in shares.items()}
    return rate


@pytest.mark.usefixtures("each_way")
@pytest.mark.parametrize("kind", ["unit", "small", "large", "infinite"])
def test_several_roots_send_the_greatest_whole_multiple_of_their_shares(kind):
    rng, packed = np.random.default_rng(6), 0
    for _ in range(60):
        graph = random_graph(rng, kind, most=6)
        if kind == "infinite":
            graph = graph.with_weights(np.ceil(graph.weight))
        shares = random_shares(rng, graph.n)
        packing, best = dmc.pack_arborescences(graph, shares), best_rate(graph, shares)
        assert_packing(graph, shares, packing)
        assert common_rate(packing, shares) == (best if best == math.inf else math.floor(best))
        dmc.verify(graph, packing)
        packed += len(set(packing.roots)) > 1
    assert packed


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_several_roots_are_within_epsilon(kind):
    rng = np.random.default_rng(7)
    for _ in range(50):
        graph = random_graph(rng, kind, most=6)
        shares, epsilon = random_shares(rng, graph.n), float(rng.choice([0.9, 0.1, 1e-6]))
        packing = dmc.pack_arborescences(graph, shares, epsilon=epsilon)
        assert_packing(graph, shares, packing)
        rate = common_rate(packing, shares)
        assert rate <= best_rate(graph, shares) <= rate * (1 + Fraction(epsilon))
        dmc.verify(graph, packing)


def test_several_roots_by_label():
    ring = dmc.Graph([0, 1, 2], [1, 2, 0], [12, 12, 12], labels="abc")
    packing = pickle.loads(pickle.dumps(dmc.pack_arborescences(ring, {"a": 1, "c": 3})))
    assert (packing.roots, packing.weights.tolist()) == (["c", "a"], [9, 3])
    assert dmc.pack_arborescences(ring, ["a", "b", "c"]).value == 18
    for root, error in [({}, ValueError), ({"a": 0}, ValueError), ({"a": 0.5}, TypeError)]:
        with pytest.raises(error, match=r"empty|share of 'a'"):
            dmc.pack_arborescences(ring, root)
    with pytest.raises(ValueError, match="limit"):
        dmc.pack_arborescences(ring, {"a": 2**24, "b": 1})


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_fractional_packing_is_within_epsilon(kind):
    rng = np.random.default_rng(3)
    for _ in range(100):
        graph = random_graph(rng, kind)
        epsilon = float(rng.choice([0.9, 0.1, 1e-3, 1e-9]))
        packing = dmc.pack_arborescences(graph, 0, epsilon=epsilon)
        assert_packing(graph, 0, packing)
        minimum = min(all_cuts(graph, source=0).values())
        assert packing.value <= minimum <= packing.value * (1 + epsilon)


@pytest.mark.parametrize("unit", [5e-324, 1e-310, 1e306])
def test_extreme_floats(unit):
    graph = dmc.Graph([0, 0, 1, 2], [1, 2, 2, 1], np.array([3, 2, 3, 2]) * unit)
    packing = dmc.pack_arborescences(graph, 0, epsilon=0.01)
    assert_packing(graph, 0, packing)
    assert packing.value * 1.01 >= 5 * unit


def test_labels_and_small_cases():
    graph = dmc.Graph([0, 0, 1, 1], [1, 1, 1, 2], [2.0, 3.0, 9.0, 7.0], labels="abc")
    packing = dmc.pack_arborescences(graph, "a")
    assert repr(packing) == "Packing(value=5.0, 2 trees)"
    assert [tree.tolist() for tree in packing.trees] == [[1, 3], [0, 3]]
    assert packing.edges[0] == [("a", "b"), ("b", "c")]
    thirds = dmc.pack_arborescences(graph.with_weights(graph.weight / 3), "a", epsilon=0.01)
    assert thirds.value == pytest.approx(5 / 3, rel=0.01)
    assert repr(dmc.pack_arborescences(graph, "b")) == "Packing(value=0.0, 0 trees)"
    assert repr(dmc.pack_arborescences(dmc.Graph([], [], n=1), 0)) == "Packing(value=inf, 1 tree)"


def test_bad_input():
    graph = dmc.Graph([0, 0], [1, 1], [1.0, 0.1])
    with pytest.raises(ValueError, match=r"arc 1 .* is 0\.1; pass epsilon"):
        dmc.pack_arborescences(graph, 0)
    with pytest.raises(ValueError, match=r"2\*\*62"):
        dmc.pack_arborescences(graph.with_weights([1e30, 1.0]), 0)
    with pytest.raises(ValueError, match="too small"):
        dmc.pack_arborescences(graph, 0, epsilon=1e-30)
    with pytest.raises(ValueError, match="epsilon"):
        dmc.pack_arborescences(graph, 0, epsilon=-1)
    with pytest.raises(ValueError, match="root 2"):
        dmc.pack_arborescences(graph, 2, epsilon=0.1)
