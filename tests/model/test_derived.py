"""`Graph.reverse` and `Graph.subgraph`."""

import io
import math
import pickle

import igraph
import networkx as nx
import numpy as np
import pytest
from oracles import WEIGHT_KINDS, all_cuts, assert_minimum_cut, assert_near_minimum, random_graph

import dirmincut as dmc


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_cuts_match_brute_force(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(40):
        graph = random_graph(rng, kind)
        dmc.min_cut(graph, 0), dmc.max_flow(graph, 0, 1)  # what these cache must not carry over
        turned = dmc.Graph(graph.head, graph.tail, graph.weight, graph.n)
        assert_minimum_cut(turned, dmc.min_cut(graph.reverse(), 0), source=0)
        assert_minimum_cut(turned, dmc.max_flow(graph.reverse(), 0, 1).cut, source=0, sink=1)

        kept = rng.permutation(graph.n)[: rng.integers(2, graph.n + 1)]
        inside = np.isin(graph.tail, kept) & np.isin(graph.head, kept)
        cuts = all_cuts(graph.with_weights(np.where(inside, graph.weight, 0)), terminals=kept)
        cut = dmc.min_cut(graph.subgraph(kept))
        assert sorted(cut.source_side + cut.sink_side) == sorted(kept)
        assert float(cuts[frozenset(cut.source_side)]) == float(cut.value)
        assert_near_minimum(cut, min(cuts.values()), graph.weight.dtype.kind == "i")


def test_a_multigraph_keeps_its_keys():
    other = nx.MultiDiGraph()
    for u, v, key, weight in ("abx1", "aby2", "baz9", "bcx1", "cax1"):
        other.add_edge(u, v, key, weight=int(weight))
    graph = dmc.as_graph(other)
    assert dmc.min_cut(graph.subgraph({"b", "a"})).edges == [tuple("abx"), tuple("aby")]
    edges = dmc.min_cut(graph.reverse(), "b", "a").edges
    assert edges == dmc.min_cut(other.reverse(), "b", "a").edges == [tuple("bax"), tuple("bay")]


def test_igraph_keeps_its_indices():
    graph = dmc.as_graph(igraph.Graph([(0, 1), (1, 2), (2, 3)], directed=True))
    part = pickle.loads(pickle.dumps(graph.subgraph([1, 2, 3]).reverse().subgraph(iter([2, 3]))))
    cut = dmc.min_cut(part, 3, 2)
    assert (cut.edges, cut.arcs.tolist(), cut.source_side) == ([2], [0], [3])


def test_terminals_carry_over():
    graph = dmc.read_graph(io.StringIO("p max 4 2\nn 1 s\nn 3 t\nn 4 t\na 1 2 6\na 2 3 7\n"))
    assert graph.reverse().terminals == {"sink": 1, "source": (3, 4)}
    assert graph.subgraph([1, 2, 3]).terminals == {"source": 1, "sink": (3,)}
    assert graph.subgraph([1, 2]).terminals == {"source": 1}
    assert graph.terminals == {"source": 1, "sink": (3, 4)}


def test_large_integers_beside_inf_stay_exact():
    graph = dmc.Graph([0, 1, 2], [1, 2, 1], [1, 2**60 + 1, math.inf])
    assert dmc.min_cut(graph.reverse().subgraph([1, 2])).value == 2**60 + 1


def test_no_vertices_and_repeated_ones():
    graph = dmc.Graph([0, 1], [1, 1], labels=[(0, 0), (0, 1)])
    assert graph.subgraph([]).reverse().n == 0
    assert (graph.subgraph([(0, 1)] * 2).labels, graph.subgraph([(0, 1)]).m) == (((0, 1),), 1)


@pytest.mark.parametrize(
    ("vertices", "error", "message"),
    [
        ([0, 3], ValueError, "3 is not a vertex"),
        ([-1], ValueError, "-1 is not a vertex"),
        ([[0, 1]], ValueError, "is not a vertex"),
        (np.array([True, False]), ValueError, "mask of 2 truth values"),
        (1, TypeError, "collection"),
        ("ab", TypeError, "collection"),
    ],
)
def test_bad_vertices(vertices, error, message):
    with pytest.raises(error, match=message):
        dmc.Graph([0, 1], [1, 2]).subgraph(vertices)
