"""Graphs of NetworkX, igraph and rustworkx, and tables of pandas, Polars and PyArrow."""

import itertools
import math
import pickle
import random
import subprocess
import sys
from collections import namedtuple
from datetime import date, timedelta
from decimal import Decimal

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx

import dirmincut as dmc
from dirmincut._io.objects.library_edges import vertex_attribute

all_frames = pytest.mark.parametrize(
    "frame", [pd.DataFrame, pl.DataFrame, pa.table], ids=["pd", "pl", "pa"]
)


def random_edges(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 6)
    ends = [(v, (v + 1) % n) for v in range(n)]
    ends += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 12))]
    rng.shuffle(ends)
    return n, [(u, v, rng.choice([0, 1, 2, 3, 7, 2**55 + 1, math.inf])) for u, v in ends]


def check(cut, edges, directed):
    """`edges` maps the caller's name for each edge to its ends and weight."""

    def leaving(side):
        return [
            name
            for name, (u, v, _) in edges.items()
            if (u in side) != (v in side) and (u in side or not directed)
        ]

    def weigh(side):
        return sum(edges[name][2] for name in leaving(side))

    vertices = {end for u, v, _ in edges.values() for end in (u, v)}
    sides = (s for k in range(1, len(vertices)) for s in itertools.combinations(vertices, k))
    side = set(cut.source_side)
    assert side ^ set(cut.sink_side) == vertices
    assert cut.value == weigh(side) == min(map(weigh, sides))
    return leaving(side)


def arcs(graph):
    name = graph.labels or range(graph.n)
    return [
        (name[u], name[v], w)
        for u, v, w in zip(graph.tail, graph.head, graph.weight.tolist(), strict=True)
    ]


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph])
def test_networkx_against_brute_force(kind):
    labels = ["a", (0, 1), 0, 5, frozenset([1]), "0"]
    for seed in range(60):
        graph = kind()
        for i, (u, v, w) in enumerate(random_edges(seed)[1]):
            key = {"key": f"k{i}"} if graph.is_multigraph() else {}
            graph.add_edge(labels[u], labels[v], cap=w, other=1, **key)
        edges = {edge: (*edge[:2], graph.edges[edge]["cap"]) for edge in graph.edges}
        assert [arc[:2] for arc in arcs(dmc.as_graph(graph, weight="cap"))][: len(edges)] == [
            edge[:2] for edge in edges
        ]
        cut = dmc.min_cut(graph, weight="cap")
        graph.clear()
        cut = pickle.loads(pickle.dumps(cut))
        expected = [
            edge if edge[0] in cut.source_side else (edge[1], edge[0], *edge[2:])
            for edge in check(cut, edges, graph.is_directed())
        ]
        assert sorted(cut.edges, key=repr) == sorted(expected, key=repr)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph])
def test_networkx_views_equal_their_copies(kind):
    graph = kind(nx.gnp_random_graph(30, 0.5, seed=1, directed=True))
    for i, (*_, data) in enumerate(graph.edges(data=True)):
        data["weight"] = i
    views = [graph.subgraph([17, 3, 25, 8, 9]), graph.edge_subgraph(list(graph.edges)[::3])]
    for view in [*views, nx.reverse_view(graph)] if graph.is_directed() else views:
        assert sorted(arcs(dmc.as_graph(view))) == sorted(arcs(dmc.as_graph(view.copy())))


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("named", [True, False])
def test_igraph_against_brute_force(directed, named):
    for seed in range(40):
        n, triples = random_edges(seed)
        graph = ig.Graph(n, [edge[:2] for edge in triples], directed=directed)
        graph.es["weight"] = [w for *_, w in triples]
        name = "fedcba" if named else range(n)
        if named:
            graph.vs["name"] = list(name[:n])
        cut = dmc.min_cut(graph)
        graph.delete_edges()
        cut = pickle.loads(pickle.dumps(cut))
        edges = dict(enumerate((name[u], name[v], w) for u, v, w in triples))
        assert sorted(cut.edges) == check(cut, edges, directed)


@pytest.mark.parametrize("kind", [rx.PyDiGraph, rx.PyGraph])
def test_rustworkx_with_gaps_against_brute_force(kind):
    for seed in range(40):
        n, triples = random_edges(seed)
        graph = kind()
        graph.add_nodes_from(range(n + 1))
        edges = {}
        for u, v, w in triples:
            graph.add_edge(0, u + 1, 9)
            edges[graph.add_edge(u + 1, v + 1, w)] = u + 1, v + 1, w
        graph.remove_node(0)
        edges[graph.add_edge(2, 1, 1)] = 2, 1, 1  # takes a freed index
        cut = dmc.min_cut(graph)
        graph.clear()
        cut = pickle.loads(pickle.dumps(cut))
        assert sorted(cut.edges) == sorted(check(cut, edges, kind is rx.PyDiGraph))


@all_frames
@pytest.mark.parametrize("name", [[10**12, 3, -1, 7, 0, 2], ["NA", "007", "7", "é", "", "b"]])
def test_tables_against_brute_force(frame, name):
    for seed in range(30):
        rows = [(name[u], name[v], min(w, 2**56)) for u, v, w in random_edges(seed)[1]]
        table = frame(dict(zip(["a", "b", "c"], map(list, zip(*rows, strict=True)), strict=True)))
        cut = pickle.loads(pickle.dumps(dmc.min_cut(table)))
        assert cut.arcs.tolist() == check(cut, dict(enumerate(rows)), True)
        assert cut.edges == [rows[i][:2] for i in cut.arcs]


def libraries(*attributes):
    """A directed cycle in each library, with these attributes on its edges."""
    n = len(attributes)
    ends = [(v, (v + 1) % n) for v in range(n)]
    triples = [(*pair, data) for pair, data in zip(ends, attributes, strict=True)]
    in_igraph = ig.Graph(ends, directed=True)
    for name in {name for data in attributes for name in data}:
        in_igraph.es[name] = [data.get(name) for data in attributes]
    in_rustworkx = rx.PyDiGraph()
    in_rustworkx.extend_from_weighted_edge_list(triples)
    return nx.DiGraph(triples), in_igraph, in_rustworkx


@pytest.mark.parametrize(
    ("attributes", "weight", "expected"),
    [
        ([{}, {}], None, [1, 1]),
        ([{"colour": "red", "open": True, "id": 4}, {}], None, [1, 1]),
        ([{"weight": 2, "km": 5}, {"weight": 3}], None, [2, 3]),
        ([{"Weight": 2}, {"Weight": 0.5}], None, [2, 0.5]),
        ([{"weight": 2, "km": 5}, {"km": np.int8(6)}], "km", [5, 6]),
        ([{"weight": -2}, {}], False, [1, 1]),
    ],
)
def test_the_weight_attribute(attributes, weight, expected):
    for graph in libraries(*attributes):
        assert dmc.as_graph(graph, weight=weight).weight.tolist() == expected


@pytest.mark.parametrize(
    ("attributes", "weight", "error", "message"),
    [
        ([{"capacity": 2}, {"capacity": 3}], None, ValueError, "weight='capacity'"),
        ([{}, {"lanes": "3"}], None, ValueError, "weight='lanes'"),
        ([{"weight": 2}, {}], None, ValueError, r"edge \(1, 0\) has no 'weight'"),
        ([{}, {"weight": 2}], None, ValueError, r"edge \(0, 1\) has no 'weight'"),
        ([{"km": 2}, {"km": 3}], "mi", ValueError, "'mi' is not an attribute.*'km'"),
        ([{"weight": 2}, {"weight": "3"}], None, TypeError, r"edge \(1, 0\) is '3'"),
        ([{"weight": 2}, {"weight": [3]}], None, TypeError, r"edge \(1, 0\) is \[3\]"),
        ([{"weight": 2}, {"weight": math.nan}], None, ValueError, "1 -> 0.*NaN"),
        ([{"weight": 2}, {"weight": -1}], None, ValueError, "1 -> 0.*negative"),
        ([{}, {}], True, TypeError, "name of an attribute"),
        ([{}, {}], [1, 2], TypeError, "name of an attribute"),
    ],
)
def test_doubtful_weights_are_refused(attributes, weight, error, message):
    for graph in libraries(*attributes):
        with pytest.raises(error, match=message):
            dmc.min_cut(graph, weight=weight)


def test_graphs_without_edges_have_a_cut_of_zero():
    for graph in nx.empty_graph(2, nx.MultiGraph), ig.Graph(2), rx.generators.empty_graph(2):
        cut = dmc.min_cut(graph, weight="anything")
        assert (cut.value, cut.edges) == (0, [])


def test_rustworkx_payloads():
    def weights(*payloads, weight=None):
        graph = rx.PyDiGraph()
        graph.extend_from_weighted_edge_list([(0, 1, each) for each in payloads])
        return dmc.as_graph(graph, weight=weight).weight.tolist()

    Road = namedtuple("Road", "km weight")
    assert weights(None, None) == weights("a", None) == [1, 1]
    assert weights(Road(2, 3)) == [3]
    assert weights(Road(2, 3), weight="km") == [2]
    assert weights(("a", 4), weight=lambda payload: payload[1]) == [4]
    with pytest.raises(ValueError, match="cannot tell the weight"):
        weights(("a", 4))
    with pytest.raises(ValueError, match="weight is missing"):
        weights(2, None)
    with pytest.raises(ValueError, match="not a key or attribute"):
        weights(2, weight="km")


@pytest.mark.parametrize("names", [["a", "a"], ["a", None]])
def test_igraph_names_must_be_labels(names):
    with pytest.raises(ValueError, match="delete the vertex attribute 'name'"):
        dmc.as_graph(ig.Graph([(0, 1)], vertex_attrs={"name": names}))


def test_labels_go_in():
    graph = nx.grid_2d_graph(3, 3)
    assert dmc.min_cut(graph, (1, 1), [(0, 0), (2, 2)]).value == 4
    assert dmc.max_flow(graph, (0, 0), (2, 2)).value == 2
    with pytest.raises(ValueError, match="not a vertex"):
        dmc.min_cut(graph, 0)


TAILS, HEADS, WEIGHTS, NOTES = ["x", "y"], ["y", "z"], [2, 3], ["p", "q"]


@all_frames
@pytest.mark.parametrize(
    "columns",
    [
        {"a": TAILS, "b": HEADS, "c": WEIGHTS, "note": NOTES, "open": [True, False]},
        {"km": WEIGHTS, "TARGET": HEADS, " Source": TAILS},
        {"head": HEADS, "tail": TAILS, "Weight": WEIGHTS, "km": [8, 9]},
        {"id": [0, 1], "to": HEADS, "from": TAILS, "n": WEIGHTS},
        {"Unnamed: 0": [0, 1], "ToNodeId": HEADS, "FromNodeId": TAILS, "n": WEIGHTS},
        {"seats": WEIGHTS, "note": NOTES, "Dest Airport": HEADS, "Origin Airport": TAILS},
        {"valid_from": NOTES, "valid_to": NOTES, "head": HEADS, "tail": TAILS, "n": WEIGHTS},
        {"a": TAILS, "b": HEADS, "n": WEIGHTS, "start": NOTES, "end": NOTES},
        {"a": TAILS, "b": HEADS, "n": WEIGHTS, "valid_from": NOTES, "valid_to": NOTES},
        {"n": WEIGHTS, "node2": HEADS, "node1": TAILS},
        {"u": TAILS, "v": HEADS, "key": [0, 0], "length": [Decimal(2), Decimal(3)]},
    ],
    ids=",".join,
)
def test_columns_are_recognised(frame, columns):
    assert arcs(dmc.as_graph(frame(columns))) == [("x", "y", 2), ("y", "z", 3)]


@all_frames
@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"a": TAILS, "b": HEADS, "c": WEIGHTS, "d": WEIGHTS}, "any of the columns 'c', 'd'"),
        ({"a": TAILS, "b": HEADS, "c": [2, None]}, "'c' has a missing value.*row 1"),
        ({"a": TAILS, "b": HEADS, "c": [2.0, math.nan]}, "'c' has a missing value.*row 1"),
        ({"a": ["x", None], "b": HEADS}, "'a' has a missing value.*row 1"),
        ({"a": [0.0, 1.0], "b": [math.nan, 0.0]}, "'b' has a missing value.*row 0"),
        ({"a": [1, 2], "b": ["2", "1"]}, "as a number and as text"),
        ({"a": TAILS}, "needs two columns"),
        ({"id": [0, 1], "a": TAILS, "b": HEADS}, "tail=..., head=..."),
        ({"capacity": WEIGHTS, "a": [0, 1], "b": [1, 0]}, "tail=..., head=..."),
        ({"c": [0.5, 2.0], "a": [0, 1], "b": [1, 0]}, "tail=..., head=..."),
        ({"a": TAILS, "verb": NOTES, "b": HEADS}, "tail=..., head=..."),
        ({"day": [date(2020, 1, 1)] * 2, "a": [0, 1], "b": [1, 0]}, "tail=..., head=..."),
        ({"a": TAILS, "b": HEADS, "c": WEIGHTS, "d": [timedelta(1)] * 2}, "columns 'c', 'd'"),
        ({"target": HEADS, "a": TAILS}, "tail=..., head=..."),
        ({"head": TAILS, "relation": NOTES, "tail": HEADS}, "tail=..., head=..."),
        ({"from_a": TAILS, "to_a": HEADS, "from_b": NOTES, "to_b": NOTES}, "tail=..., head=..."),
    ],
)
def test_doubtful_tables_are_refused(frame, columns, message):
    with pytest.raises(ValueError, match=message):
        dmc.as_graph(frame(columns))


@all_frames
def test_table_options(frame):
    table = frame({"c": WEIGHTS, "a": TAILS, "b": HEADS, "d": ["8", "9"]})
    assert arcs(dmc.as_graph(table, weight="c")) == [("x", "y", 2), ("y", "z", 3)]
    backward = dmc.as_graph(table, tail="b", head="a", weight=False)
    assert arcs(backward) == [("y", "x", 1), ("z", "y", 1)]
    for options, message in [
        ({"weight": "e"}, "not a column.*'c', 'a', 'b', 'd'"),
        ({"tail": "a"}, "both"),
        ({"tail": "a", "head": "a"}, "different columns"),
        ({"tail": "a", "head": "b"}, "any of the columns 'c', 'd'"),
    ]:
        with pytest.raises(ValueError, match=message):
            dmc.as_graph(table, **options)
    with pytest.raises(TypeError, match="'d' of row 0 is '8'"):
        dmc.as_graph(frame({"a": TAILS, "b": HEADS, "d": ["8", "9"]}))
    with pytest.raises(ValueError, match="name columns"):
        dmc.as_graph(nx.path_graph(2), tail="a", head="b")


def test_column_types_stay_exact():
    big = 2**60 + 1
    columns = {"a": [big, big + 1], "b": [big + 1, big], "c": [big, big + 2]}
    for table in [
        pd.DataFrame(columns, index=["r", "r"]).astype({"a": "uint64", "c": "Int64"}),
        pd.DataFrame(columns).astype("category"),
        pl.DataFrame(columns).cast({"a": pl.UInt64, "c": pl.Int128}),
    ]:
        cut = dmc.min_cut(table)
        assert (cut.value, cut.edges) == (big, [(big, big + 1)])


def test_a_table_is_copied():
    table = pd.DataFrame([(0, 1, 5), (1, 2, 3), (2, 0, 4)])
    graph = dmc.as_graph(table)
    table.iloc[1] = 9
    assert arcs(graph) == [(0, 1, 5), (1, 2, 3), (2, 0, 4)]


@pytest.mark.parametrize(
    "nodes", ["ab", "uvw", ["source", "sink", "x"], range(3), range(5), [7, 3, 9]]
)
def test_an_adjacency_frame(nodes):
    graph = nx.cycle_graph(nodes, nx.DiGraph)
    nx.set_edge_attributes(graph, {edge: i + 2 for i, edge in enumerate(graph.edges)}, "weight")
    table = nx.to_pandas_adjacency(graph)
    for each in table, table.iloc[:, ::-1], table.replace(0, math.nan), table.reset_index():
        assert arcs(dmc.as_graph(each)) == list(graph.edges(data="weight"))
    assert arcs(dmc.as_graph(-table, weight=False)) == [(*edge, 1) for edge in graph.edges]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame([[0, 1, 5], [1, 0, 3], [2, 0, 0]]),
        pd.DataFrame([[0, 1, 5], [1, 0, 3], [2, 0, 0]], columns=list("abc")),
        pd.DataFrame([[1, 1, 0], [0, 0, 1], [1, 0, 0]]),
        pd.crosstab(pd.Series(list("abc")), pd.Series(list("bcd"))),
    ],
)
def test_a_doubtful_adjacency_frame_is_refused(table):
    with pytest.raises(ValueError, match="adjacency matrix"):
        dmc.as_graph(table)


@pytest.mark.parametrize("names", [("source", "target"), ("shop", "client")])
@pytest.mark.parametrize("ends", [(TAILS, HEADS), ([0, 1], [1, 2])])
def test_ends_in_the_index(names, ends):
    table = pd.DataFrame(dict(zip(names, ends, strict=True)) | {"weight": WEIGHTS, "km": [3, 9]})
    expected = list(zip(*ends, WEIGHTS, strict=True))
    indexed = table.set_index(list(names))
    for each in indexed, indexed.rename_axis([None, None]), table.set_index(names[0]):
        assert arcs(dmc.as_graph(each)) == expected
        assert arcs(dmc.as_graph(pa.Table.from_pandas(each, preserve_index=True))) == expected
    assert arcs(dmc.as_graph(indexed, tail=names[0], head=names[1])) == expected


def test_a_square_table_with_a_column_of_text_lists_edges():
    rows = [(1, 2, 5, "p"), (2, 3, 6, "q"), (3, 0, 7, "p"), (0, 1, 8, "q")]
    assert arcs(dmc.as_graph(pd.DataFrame(rows))) == [row[:3] for row in rows]


def test_an_index_that_holds_no_ends_is_left_alone():
    table = pd.DataFrame({"a": TAILS, "b": HEADS, "n": WEIGHTS})
    for index in [7, 9], NOTES, pd.MultiIndex.from_arrays([[0, 1], [0, 0]], names=["run", "step"]):
        assert arcs(dmc.as_graph(table.set_axis(index))) == [("x", "y", 2), ("y", "z", 3)]


def test_a_lazy_frame_is_refused():
    with pytest.raises(TypeError, match="collect"):
        dmc.as_graph(pl.LazyFrame({"a": TAILS, "b": HEADS}))


def test_vertex_attributes():
    in_networkx = nx.DiGraph()
    in_networkx.add_nodes_from([("z", {"size": 4, "rare": 1}), ("a", {"size": 0})])
    in_igraph = ig.Graph(2, vertex_attrs={"size": [4, 0], "rare": [1, None]})
    in_rustworkx = rx.PyGraph()
    in_rustworkx.add_nodes_from([{"size": 4, "rare": 1}, None, {"size": 0}])
    in_rustworkx.remove_node(1)
    for graph, second in (in_networkx, "'a'"), (in_igraph, 1), (in_rustworkx, 2):
        assert vertex_attribute(graph, "size") == [4, 0]
        with pytest.raises(ValueError, match=f"vertex {second} has no attribute 'rare'"):
            vertex_attribute(graph, "rare")
        with pytest.raises(ValueError, match="no vertex has an attribute 'cost'"):
            vertex_attribute(graph, "cost")
    with pytest.raises(ValueError, match="a Graph has none"):
        vertex_attribute(dmc.Graph([0], [1]), "size")


def test_no_library_is_imported_unasked():
    program = (
        "import sys, numpy, dirmincut; dirmincut.min_cut(numpy.ones((2, 2)));"
        "print({'networkx', 'igraph', 'rustworkx', 'pandas', 'polars'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_a_series_is_not_guessed_to_hold_roots_or_shares():
    graph, shares = dmc.Graph([0, 1, 2], [1, 2, 0], [9, 9, 9]), pd.Series({0: 1, 1: 2})
    with pytest.raises(TypeError, match=r"dict\(root\)"):
        dmc.pack_arborescences(graph, shares)
    assert set(dmc.pack_arborescences(graph, dict(shares)).roots) == {0, 1}
