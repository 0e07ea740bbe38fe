"""The NetworkX backend against NetworkX and brute force. Needs the package's entry point."""

import itertools
import math
import random
import subprocess
import sys
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import connectivity, flow
from separators import vertex_groups

import dirmincut as dmc
from _dirmincut_networkx import backend_info
from dirmincut._networkx import interface

KINDS = [nx.DiGraph, nx.Graph, nx.MultiDiGraph, nx.MultiGraph]
ARBORESCENCES = [nx.minimum_spanning_arborescence, nx.maximum_spanning_arborescence]


def ours(function, *args, **kwargs):
    return function(*args, **kwargs, backend="dirmincut")


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except nx.NetworkXException as error:
        return type(error), str(error)


def random_graphs(kind, count, attribute="weight", values=(None,)):
    for seed in range(count):
        rng = random.Random(seed)
        nodes = rng.sample([0, 1, "a", "b", (0, 1), 9], rng.randint(2, 6))
        graph = kind()
        graph.add_nodes_from(nodes)
        for _ in range(rng.randint(0, 2 * len(nodes) ** 2) // rng.choice([1, 3])):
            ends = rng.choices(nodes, k=2)
            value = rng.choice(values)
            graph.add_edge(*ends, **({} if value is None else {attribute: value}))
        yield graph, *rng.sample(nodes, 2)


def connected(graph):
    return nx.is_strongly_connected(nx.DiGraph(graph))


def smallest(nodes, accept):
    sets = (set(s) for k in range(len(nodes) + 1) for s in itertools.combinations(nodes, k))
    return next(filter(accept, sets))


@pytest.mark.parametrize("kind", KINDS)
def test_edge_connectivity_and_cuts(kind):
    for graph, s, t in random_graphs(kind, 60):
        for function in nx.edge_connectivity, nx.minimum_edge_cut:
            assert ours(function, graph, s, t) == function(graph, s, t)
        simple = nx.DiGraph(graph)
        value = min(nx.edge_connectivity(simple, *p) for p in itertools.permutations(graph, 2))
        if kind is nx.MultiGraph and value == len(graph) - 1:
            with pytest.raises(NotImplementedError):
                ours(nx.edge_connectivity, graph)
            continue
        assert ours(nx.edge_connectivity, graph) == value
        for ends, cutoff in itertools.product([(), (s, t)], [0, 1, 2.0]):
            expected = nx.edge_connectivity(simple, *ends, cutoff=cutoff) if ends else value
            assert ours(nx.edge_connectivity, graph, *ends, cutoff=cutoff) == min(expected, cutoff)
        if nx.is_weakly_connected(simple):
            cut = ours(nx.minimum_edge_cut, graph)
            assert len(cut) == value
            assert not connected(nx.restricted_view(simple, [], cut))


@pytest.mark.parametrize("kind", KINDS)
def test_node_connectivity_and_cuts(kind):
    for graph, s, t in random_graphs(kind, 60):

        def separates(nodes, graph=graph, s=s, t=t):
            return not nx.has_path(nx.restricted_view(graph, nodes, []), s, t)

        def breaks(nodes, graph=graph):
            rest = nx.restricted_view(graph, nodes, [])
            return len(rest) == 1 or not connected(rest)

        value = ours(nx.node_connectivity, graph, s, t)
        assert value == nx.node_connectivity(graph, s, t)
        cut = ours(nx.minimum_node_cut, graph, s, t)
        assert cut == set() if graph.has_edge(s, t) else len(cut) == value and separates(cut)
        value = len(smallest(list(graph), breaks))
        assert ours(nx.node_connectivity, graph) == value
        if nx.is_weakly_connected(nx.DiGraph(graph)):
            cut = ours(nx.minimum_node_cut, graph)
            assert len(cut) == value
            assert breaks(cut)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", [(None, 0, 1, 2, 5, -3, 2**55 + 1), (0.25, 1.5, 3, math.inf)])
def test_capacities(kind, values):
    for graph, s, t in random_graphs(kind, 60, "c", values):
        for function in nx.minimum_cut, nx.minimum_cut_value, nx.maximum_flow_value:
            assert outcome(ours, function, graph, s, t, "c") == outcome(function, graph, s, t, "c")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", [(None, 0, 1, 2, 5, -3, 2**55 + 1), (0.25, 1.5, 3, math.inf)])
def test_maximum_flow(kind, values):
    for graph, s, t in random_graphs(kind, 60, "c", values):
        value, amounts = outcome(ours, nx.maximum_flow, graph, s, t, "c")
        expected, theirs = outcome(nx.maximum_flow, graph, s, t, "c")
        assert value == expected
        if isinstance(theirs, str):
            assert amounts == theirs
            continue
        assert [(u, list(row)) for u, row in amounts.items()] == [
            (u, list(graph[u])) for u in graph
        ]
        gain = dict.fromkeys(graph, 0)
        for u, v in graph.to_directed().edges:
            amount = amounts[u][v]
            assert type(amount) is int or (type(amount) is float and amount and 0.25 in values)
            assert 0 <= amount <= max(0, graph[u][v].get("c", math.inf))
            assert not (amount and amounts[v].get(u))
            gain[u] -= amount
            gain[v] += amount
        assert gain == dict.fromkeys(graph, 0) | {s: -value, t: value}


def listed(function):
    return lambda *args, **kwargs: list(function(*args, **kwargs))


@pytest.mark.parametrize("kind", KINDS)
def test_local_connectivity_of_one_pair_and_of_all(kind):
    for graph, s, t in random_graphs(kind, 20):
        for function, *arguments in (
            (connectivity.local_node_connectivity, s, t),
            (connectivity.local_node_connectivity, s, t, None, None, None, 1),
            (connectivity.local_edge_connectivity, s, t),
            (connectivity.local_edge_connectivity, s, t, None, None, None, 1),
            (connectivity.minimum_st_edge_cut, s, t),
            (nx.all_pairs_node_connectivity,),
            (nx.all_pairs_node_connectivity, [s, t]),
            (nx.average_node_connectivity,),
        ):
            assert ours(function, graph, *arguments) == function(graph, *arguments)
        cut = ours(connectivity.minimum_st_node_cut, graph, s, t)
        assert cut == ours(nx.minimum_node_cut, graph, s, t)


@pytest.mark.parametrize("kind", KINDS)
def test_node_disjoint_paths(kind):
    paths_of = listed(nx.node_disjoint_paths)
    for graph, s, t in random_graphs(kind, 30):
        assert outcome(ours, paths_of, graph, s, "x") == outcome(paths_of, graph, s, "x")
        if not nx.has_path(graph, s, t):
            assert outcome(ours, paths_of, graph, s, t) == outcome(paths_of, graph, s, t)
            continue
        paths = ours(paths_of, graph, s, t)
        assert len(paths) == nx.node_connectivity(graph, s, t)
        assert ours(paths_of, graph, s, t, cutoff=1) == paths[:1]
        assert all(nx.is_simple_path(graph, path) for path in paths)
        assert {(path[0], path[-1]) for path in paths} == {(s, t)}
        inner = [node for path in paths for node in path[1:-1]]
        assert len(set(inner)) == len(inner)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_all_node_cuts_and_k_components(kind):
    for graph, _, _ in random_graphs(kind, 40):
        graph = nx.convert_node_labels_to_integers(graph)
        levels = ours(nx.k_components, graph)
        assert list(levels) == list(range(len(levels), 0, -1))
        for k in range(1, 7):
            expected = vertex_groups(dmc.as_graph(graph), k)
            assert levels.get(k, []) == list(map(set, expected))
        if nx.is_connected(graph):
            size = ours(nx.node_connectivity, graph)
            expected = [
                nodes
                for nodes in itertools.combinations(graph, size)
                if not nx.is_connected(nx.restricted_view(graph, nodes, []))
            ]
            cuts = ours(nx.all_node_cuts, graph, size)
            assert sorted(tuple(sorted(cut)) for cut in cuts) == expected


@pytest.mark.parametrize("kind", KINDS)
def test_edge_disjoint_paths(kind):
    paths_of = listed(nx.edge_disjoint_paths)
    for graph, s, t in random_graphs(kind, 60):
        for ends in (s, s), (s, "absent"), ([], t):
            assert outcome(ours, paths_of, graph, *ends) == outcome(paths_of, graph, *ends)
        if not nx.has_path(graph, s, t):
            paths = ours(nx.edge_disjoint_paths, graph, s, t)
            with pytest.raises(nx.NetworkXNoPath):
                next(paths)
            continue
        for cutoff in None, 1, 2.0, math.inf:
            paths = ours(paths_of, graph, s, t, cutoff=cutoff)
            assert len(paths) == len(paths_of(graph, s, t, cutoff=cutoff))
            assert all(nx.is_simple_path(graph, path) for path in paths)
            assert {(path[0], path[-1]) for path in paths} == {(s, t)}
            edges = [edge for path in paths for edge in itertools.pairwise(path)]
            assert len(set(edges if graph.is_directed() else map(frozenset, edges))) == len(edges)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "values", [(0, 1, 2, 5, -3, 2**55 + 1), (0.25, 1.5, 3, 4), (0.5, 2.0, 0.0), (None, *range(9))]
)
def test_gomory_hu_tree(kind, values):
    for graph, _, _ in random_graphs(kind, 40, "c", values):
        tree = outcome(ours, nx.gomory_hu_tree, graph, "c")
        expected = outcome(nx.gomory_hu_tree, graph, "c")
        if isinstance(expected, tuple):
            assert tree == expected
            continue
        assert list(tree) == list(graph)
        assert nx.is_tree(tree)
        for u, v, value in tree.edges(data="weight"):
            side = nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u)
            crossing = [c for *_, c in nx.edge_boundary(graph, side, data="c") if c > 0]
            assert repr(value) == repr(sum(crossing))
            assert value == nx.minimum_cut_value(graph, u, v, "c")


@pytest.mark.parametrize("kind", KINDS)
def test_k_edge_subgraphs(kind):
    def groups(*args, **kwargs):
        return sorted(sorted(map(repr, each)) for each in nx.k_edge_subgraphs(*args, **kwargs))

    graphs = [graph for graph, _, _ in random_graphs(kind, 40, "weight", (None, 0, 7))]
    for graph in kind(), nx.empty_graph(1, kind), nx.complete_graph(3, kind), *graphs:
        # NetworkX takes a triangle with three loops for 3-edge-connected.
        loopless = graph.copy()
        loopless.remove_edges_from(list(nx.selfloop_edges(graph)))
        for k in 1, 2, 3.0, 4, math.inf:
            assert outcome(ours, groups, graph, k) == outcome(groups, loopless, k)
    assert next(ours(nx.k_edge_subgraphs, PATH, 1)) == {0, 1, 2}
    with pytest.raises(ValueError, match="k cannot be less than 1"):
        ours(nx.k_edge_subgraphs, PATH, 0)


def test_stoer_wagner():
    assert ours(nx.stoer_wagner, nx.Graph([(0, 1), (1, 1, {"weight": -1})]))[0] == 1
    for graph, _, _ in random_graphs(nx.Graph, 100, "w", (None, 0, 1, 2, 5, 0.5)):
        if nx.is_connected(graph):
            value, (one, other) = ours(nx.stoer_wagner, graph, "w")
            assert sorted(one + other, key=repr) == sorted(graph, key=repr)
            assert one
            assert other
            assert value == nx.cut_size(graph, one, other, "w") == nx.stoer_wagner(graph, "w")[0]


@pytest.mark.parametrize(("name", "best"), [("minimum", min), ("maximum", max)])
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "values",
    [
        (None, 0, 1, 3, 8, 2**55),
        (-4, -1, 0, 2, 7),
        (-2.5, -0.1, 0.3, 4),
        (1e-30, 3e-30, 7e-30, 1.0, 1e30),
    ],
)
def test_arborescence_over_all_roots(name, best, kind, values):
    for graph, _, _ in random_graphs(kind, 60, "w", values):
        if len(graph) > 5:
            continue
        chosen = {}
        for u, v, w in graph.edges(data="w", default=2):
            chosen[u, v] = best(w, chosen.get((u, v), w))
        costs = []
        for root in graph:
            others = [v for v in graph if v != root]
            for parents in itertools.product(*(set(graph.pred[v]) - {v} for v in others)):
                parent, reached = dict(zip(others, parents, strict=True)), {root}
                for _ in others:
                    reached |= {v for v in others if parent[v] in reached}
                if len(reached) == len(graph):
                    costs.append(sum(chosen[parent[v], v] for v in others))
        before = repr(graph.adj)
        tree = outcome(ours, getattr(nx, f"{name}_spanning_arborescence"), graph, "w", 2)
        assert repr(graph.adj) == before
        if not costs:
            assert tree == (nx.NetworkXException, f"No {name} spanning arborescence in G.")
            continue
        assert type(tree) is kind
        assert list(tree) == list(graph)
        assert nx.is_arborescence(tree)
        assert all(w == chosen[u, v] for u, v, w in tree.edges(data="w"))
        cost = sum(w for *_, w in tree.edges(data="w"))
        slack = 1e-9 * abs(cost) + 1e-15 * (-0.1 in values) if isinstance(cost, float) else 0
        assert abs(cost - best(costs)) <= slack


@pytest.mark.parametrize("preserve", [False, True])
@pytest.mark.parametrize("function", ARBORESCENCES)
def test_arborescence_attributes(function, preserve):
    graph = nx.MultiDiGraph([(0, 1, {"weight": 5, "c": "x"}), (0, 1, {"c": "y"}), (1, 2, {})])
    tree = ours(function, graph, preserve_attrs=preserve)
    assert tree.adj == function(graph, preserve_attrs=preserve).adj


APART, PATH = nx.Graph([(0, 1), (2, 3)]), nx.path_graph(3)
UNWEIGHTED = [nx.edge_connectivity, nx.node_connectivity, nx.minimum_edge_cut, nx.minimum_node_cut]


@pytest.mark.parametrize(
    ("function", "args"),
    [
        *itertools.product(
            UNWEIGHTED,
            [(APART,), (nx.Graph(),), (nx.empty_graph(1),), (PATH, 0), (PATH, 0, 7), (PATH, [], 0)],
        ),
        *itertools.product(
            [nx.edge_connectivity, nx.minimum_cut, nx.maximum_flow], [(PATH, 1, 1), (PATH, 7, 1)]
        ),
        *itertools.product(
            [nx.stoer_wagner],
            [(APART,), (nx.Graph(),), (nx.DiGraph(PATH),), (nx.Graph([(0, 1, {"weight": -1})]),)],
        ),
        *itertools.product(
            [listed(nx.all_node_cuts), nx.k_components, nx.average_node_connectivity],
            [(APART,), (nx.Graph(),), (nx.DiGraph(PATH),), (nx.complete_graph(4),)],
        ),
        (nx.gomory_hu_tree, (nx.Graph(),)),
        *itertools.product(ARBORESCENCES, [(nx.DiGraph(),), (PATH.copy(),)]),
    ],
)
def test_corner_cases_and_errors_are_those_of_networkx(function, args):
    assert outcome(ours, function, *args) == outcome(function, *args)


def with_capacity(value):
    return nx.DiGraph([(0, 1, {"capacity": value}), (1, 2, {"capacity": value})])


@pytest.mark.parametrize(
    ("function", "args", "kwargs"),
    [
        (nx.edge_connectivity, (PATH,), {"flow_func": lambda *args, **kwargs: None}),
        (nx.minimum_node_cut, (PATH, 0, 2, lambda *args, **kwargs: None), {}),
        (nx.edge_connectivity, (PATH, 0, 2), {"cutoff": 0.5}),
        (nx.edge_connectivity, (PATH, 0, 2), {"cutoff": 0, "flow_func": flow.preflow_push}),
        (nx.maximum_flow_value, (with_capacity(3), 0, 2, "capacity", flow.dinitz), {"cutoff": 1}),
        (nx.minimum_cut, (with_capacity(Fraction(1, 3)), 0, 2), {}),
        (nx.minimum_cut, (with_capacity(2**62), 0, 2), {}),
        (nx.minimum_cut, (with_capacity(10**400), 0, 2), {}),
        (nx.minimum_cut, (with_capacity(math.nan), 0, 2), {}),
        (nx.maximum_flow, (with_capacity(2**62), 0, 2), {}),
        (nx.edge_disjoint_paths, (PATH, 0, 2), {"cutoff": 0}),
        (nx.edge_disjoint_paths, (PATH, 0, 2), {"auxiliary": nx.DiGraph(PATH)}),
        (nx.maximum_spanning_arborescence, (with_capacity(1),), {"partition": "p"}),
        (nx.k_edge_subgraphs, (PATH, 1.5), {}),
        (nx.all_node_cuts, (PATH, 2), {}),
        (nx.node_disjoint_paths, (PATH, 1, 1), {}),
        (connectivity.local_node_connectivity, (PATH, 0, 2), {"residual": nx.DiGraph(PATH)}),
        (nx.gomory_hu_tree, (nx.Graph(with_capacity(2**62)),), {}),
        (nx.stoer_wagner, (PATH,), {"heap": dict}),
        (nx.minimum_spanning_arborescence, (with_capacity(1),), {"partition": "p"}),
        (nx.minimum_spanning_arborescence, (with_capacity(math.inf), "capacity"), {}),
    ],
)
def test_what_cannot_be_honoured_is_declined(function, args, kwargs):
    with pytest.raises(NotImplementedError):
        ours(function, *args, **kwargs)


def test_a_declined_call_falls_back_under_a_priority():
    before = nx.config.backend_priority.algos
    nx.config.backend_priority.algos = ["dirmincut"]
    try:
        assert nx.maximum_flow_value(with_capacity(Fraction(1, 3)), 0, 2) == Fraction(1, 3)
        assert len(nx.minimum_node_cut(nx.cycle_graph(3, nx.DiGraph))) == 1
    finally:
        nx.config.backend_priority.algos = before


def test_each_call_sees_the_graph_as_it_is_and_returns_python_numbers():
    graph = with_capacity(np.int32(5))
    with warnings.catch_warnings(action="error"):
        assert repr(ours(nx.maximum_flow_value, graph, 0, 2, flow_func=flow.dinitz)) == "5"
        graph[0][1]["capacity"] = np.float64(0.5)
        assert repr(ours(nx.maximum_flow_value, flowG=graph, _s=0, _t=2)) == "0.5"


def test_importing_networkx_lists_us_but_loads_neither_us_nor_numpy():
    program = """import sys, networkx as nx
print("dirmincut" in nx.minimum_cut.backends, {"dirmincut", "numpy"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True set()\n"


def test_the_listed_functions_are_the_served_ones():
    assert set(backend_info()["functions"]) == set(interface._SIGNATURES)


@pytest.mark.parametrize(
    ("graph", "value"),
    [(nx.DiGraph([(0, 1)]), 0), (nx.MultiGraph([(0, 1)] * 3), 1), (nx.Graph([(0, 0)]), 0)],
)
def test_node_connectivity_is_no_degree(graph, value):
    assert ours(nx.node_connectivity, graph) == value


@pytest.mark.parametrize("other", [9.5, math.inf])
def test_a_cut_of_ints_is_an_int_beside_floats(other):
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 3), (1, 2, other)])
    graph.add_node(3)
    for call in (
        lambda **backend: nx.minimum_cut(graph, 0, 2, "weight", **backend)[0],
        lambda **backend: nx.maximum_flow_value(graph, 0, 2, "weight", **backend),
        lambda **backend: nx.minimum_cut_value(graph, 0, 3, "weight", **backend),
        lambda **backend: nx.stoer_wagner(nx.Graph(graph.edges(data=True)), **backend)[0],
    ):
        assert repr(call(backend="dirmincut")) == repr(call(backend="networkx"))
