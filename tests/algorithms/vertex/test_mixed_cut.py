"""`min_cut` and `max_flow` with `vertex_weights`, against brute force and igraph."""

import itertools
import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pytest
import shapes
from oracles import (
    WEIGHT_KINDS,
    assert_near_minimum,
    random_graph,
    random_question,
    random_weights,
    separates,
)
from tunings import tuned_mixed_cut

import dirmincut as dmc
from dirmincut._algorithms.edge_cut import METHODS
from dirmincut._algorithms.flow.maximum_flow import ALGORITHMS


def cases(kind, count, most=5):
    """The vertices mostly have the arcs' kind of weight."""
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(count):
        graph = random_graph(rng, kind, most)
        both = random_weights(rng, graph.m + graph.n, kind)
        weights = both[graph.m :]
        if kind != "large" and rng.random() < 0.3:
            weights = random_weights(rng, graph.n, rng.choice(["small", "decimal", "infinite"]))
        yield rng, graph.with_weights(both[: graph.m]), weights


def every_cut(graph, weights, **question):
    """Map each (source side, sink side) to its exact weight."""
    exact = [w if w == math.inf else Fraction(w) for w in weights.tolist() + graph.weight.tolist()]
    arcs, cuts = list(zip(graph.tail.tolist(), graph.head.tolist(), strict=True)), {}
    for roles in itertools.product("s-t", repeat=graph.n):
        near, far = (frozenset(v for v in range(graph.n) if roles[v] == side) for side in "st")
        if separates(near, far, **question):
            taken = [role == "-" for role in roles] + [u in near and v in far for u, v in arcs]
            parts = list(itertools.compress(exact, taken))
            cuts[near, far] = math.inf if math.inf in parts else sum(parts)
    return cuts


def assert_minimum(graph, weights, cut, epsilon=0, **question):
    cuts, near, far = every_cut(graph, weights, **question), cut.source_side, cut.sink_side
    assert sorted([*near, *cut.separator, *far]) == list(range(graph.n))
    crossing = np.isin(graph.tail, near) & np.isin(graph.head, far)
    assert cut.arcs.tolist() == np.flatnonzero(crossing).tolist()
    assert cut.edges == list(zip(graph.tail[crossing], graph.head[crossing], strict=True))
    weight = cuts[frozenset(near), frozenset(far)]
    integral = weights.dtype.kind == graph.weight.dtype.kind == "i"
    assert cut.value == (weight if integral else float(weight))
    assert_near_minimum(cut, min(cuts.values()), integral, epsilon)
    return cuts


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_cuts_match_brute_force(kind):
    for rng, graph, weights in cases(kind, 200):
        question, epsilon = random_question(rng, graph.n), [0, 0, 0.4][rng.integers(3)]
        tuning = rng.choice(["default", "screening", "everything"])
        options = {"epsilon": epsilon, "certify": rng.random() < 0.5, **question}
        cut = tuned_mixed_cut(tuning, graph, weights, **options)
        assert_minimum(graph, weights, cut, epsilon, **question)
        dmc.verify(graph, cut, epsilon=epsilon if options["certify"] else None)


@pytest.mark.filterwarnings("ignore:method 'gabow' is for global")
@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_smallest_and_the_largest_source_side(method):
    for _, graph, _ in cases("small", 25):
        weights = np.arange(graph.n) * 3 % 7
        for side, which in ("smallest", 0), ("largest", 1):
            options = {"method": method, "source_side": side, "seed": 1, "certify": True}
            cut = dmc.min_cut(graph, 0, 1, vertex_weights=weights, **options)
            cuts = assert_minimum(graph, weights, cut, source=0, sink=1)
            least = set((cut.source_side, cut.sink_side)[which])
            assert all(least <= sides[which] for sides in cuts if cuts[sides] == cut.value)
            dmc.verify(graph, cut, epsilon=0)


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_flows_fit_and_fill_their_cuts_cold_and_warm(kind):
    for rng, graph, weights in cases(kind, 60):
        ends = {"source": [0, 3][: graph.n // 2], "sink": [1, 4][: graph.n // 5 + 1]}
        other = {"vertex_weights": rng.permutation(weights)}
        starts = None, dmc.max_flow(graph, **ends), dmc.max_flow(graph, **ends, **other)
        options = {"method": rng.choice(ALGORITHMS), "start": starts[rng.integers(3)]}
        flow = dmc.max_flow(graph, **ends, vertex_weights=weights, **options)
        assert_minimum(graph, weights, flow.cut, **ends)
        dmc.verify(graph, flow)
        paths, slack = flow.paths(), 0 if flow.flow.dtype.kind == "i" else 1e-9
        assert math.isclose(sum(amount for _, amount in paths), flow.value, rel_tol=slack)
        for v, weight in enumerate(weights.tolist()):
            assert sum(amount for path, amount in paths if v in path[1:-1]) <= weight * (1 + slack)


@pytest.mark.parametrize("shape", ["clusters", "hidden", "layers"])
def test_larger_graphs_match_igraph_on_any_workers(shape):
    rng = np.random.default_rng(0)
    for seed in range(3):
        graph = shapes.SHAPES[shape](40, seed)
        n, weights = graph.n, rng.integers(1, 3 * np.median(graph.weight), graph.n)
        arcs = np.r_[np.c_[:n, n : 2 * n], np.c_[graph.tail + n, graph.head]]
        peer, capacity = (
            igraph.Graph(arcs.tolist(), directed=True),
            np.append(weights, graph.weight).tolist(),
        )
        pairs = itertools.permutations(range(n), 2)
        least = min(peer.maxflow_value(u + n, v, capacity) for u, v in pairs)
        cut = dmc.min_cut(graph, vertex_weights=weights, certify=True)
        assert cut.value == least
        dmc.verify(graph, cut, epsilon=0)
        one, two = (tuned_mixed_cut("screening", graph, weights, workers=k) for k in (1, 2))
        assert (one.value, list(one.sink_side)) == (least, list(two.sink_side))


def test_another_process_can_help():
    graph = shapes.regular(30)
    with ProcessPoolExecutor(1) as executor:
        cut = dmc.min_cut(graph, vertex_weights=[1.5] * 30, executor=executor)
    assert cut.value == dmc.min_cut(graph, vertex_weights=[1.5] * 30).value
    dmc.verify(graph, cut)


def test_labels_attributes_and_pickles():
    graph = nx.MultiDiGraph(
        [(*"sa", {"weight": 9}), (*"at", {"weight": 9}), (*"st", {"weight": 2})]
    )
    nx.set_node_attributes(graph, {"s": 0, "a": 4, "t": 0}, "size")
    flow = pickle.loads(pickle.dumps(dmc.max_flow(graph, "s", "t", vertex_weights="size")))
    assert (flow.value, flow.cut.separator, flow.cut.edges) == (6, ["a"], [("s", "t", 0)])
    assert sorted(flow.paths()) == [([*"sat"], 4), ([*"st"], 2)]
    dmc.verify(graph, flow, vertex_weights="size")
    assert dmc.max_flow(graph, "s", "t", start=flow).value == 11
    assert dmc.min_cut(graph, "s", "t").separator is None


def test_integers_stay_exact_beside_inf_and_heavy_loops():
    graph = dmc.Graph([0, 1, 2, 1], [1, 2, 3, 1], [2**60 + 3, math.inf, 2**60 + 2, 2**63 - 2])
    for weights, value in ([1, 2**60 + 1, math.inf, 1], 2**60 + 1), ([math.inf] * 4, 2**60 + 2):
        flow = dmc.max_flow(graph, 0, 3, vertex_weights=weights)
        assert flow.flow.tolist() == [value] * 3 + [0]
        assert dmc.min_cut(graph, 0, vertex_weights=weights).value == value
        dmc.verify(graph, flow)
    for weights in None, [1] * 4:
        dmc.verify(graph, dmc.min_cut(graph, 1, 2, vertex_weights=weights, certify=True), epsilon=0)


def test_an_uncuttable_path_has_no_finite_vertex():
    graph = dmc.Graph([0, 0, 1, 2, 3], [1, 2, 4, 3, 4], [math.inf] * 5, labels="sabct")
    flow = dmc.max_flow(graph, "s", "t", vertex_weights=[1, 1, math.inf, math.inf, 1])
    assert flow.paths() == [([*"sbct"], math.inf)]
    dmc.verify(graph, flow)
    with pytest.raises(ValueError, match="path can be cut"):
        dmc.verify(graph, flow, vertex_weights=[1] * 5)


@pytest.mark.parametrize("question", [{}, {"sink": 0}, {"source": 0, "sink": 1}])
def test_out_of_time_gives_a_real_cut(question):
    graph = shapes.regular(30)
    cut = dmc.min_cut(graph, vertex_weights=[0.5] * 30, time_limit=0, **question)
    assert (cut.stats.timed_out, cut.lower_bound) == (True, 0)
    dmc.verify(graph, cut)
    flow = dmc.max_flow(graph, 0, 1, vertex_weights=[0.5] * 30, time_limit=0)
    assert (repr(flow.value), flow.flow.tolist()) == ("0.0", [0] * graph.m)


def test_no_proof_fits_a_cut_that_is_not_minimal():
    """The proof is a true one, for weights under which the cut is minimal."""
    rejected = 0
    for rng, graph, weights in cases("small", 150):
        question = random_question(rng, graph.n)
        cut = dmc.min_cut(graph, vertex_weights=weights, certify=True, **question)
        lighter = np.where(np.isin(range(graph.n), cut.separator), weights, 0)
        thinner = graph.with_weights(np.isin(range(graph.m), cut.arcs) * graph.weight)
        for other in (graph, lighter), (thinner, weights):
            if min(every_cut(*other, **question).values()) < cut.value - 1e-6:
                with pytest.raises(ValueError, match="proof"):
                    dmc.verify(other[0], cut, vertex_weights=other[1])
                rejected += 1
    assert rejected > 60


def test_verify_holds_a_result_to_the_vertex_weights():
    graph = dmc.Graph([0, 1, 0], [1, 2, 2], [9, 9, 2])
    cut = dmc.min_cut(graph, 0, 2, vertex_weights=[1, 4, 1])
    for result, options, message in [
        (dmc.max_flow(graph, 0, 2), {"vertex_weights": [1, 8, 1]}, "overloads vertex 1"),
        (cut, {"vertex_weights": None}, "takes vertices"),
        (cut, {"vertex_weights": [1, 5, 1]}, "weighs 7"),
        (replace(cut, separator=[]), {}, "no split"),
        (replace(cut, vertex_weights=[1, 4]), {}, "do not fit"),
    ]:
        with pytest.raises(ValueError, match=message):
            dmc.verify(graph, result, **options)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"vertex_weights": [1, 1]}, ValueError, "length 2"),
        ({"vertex_weights": [1, -1, 1]}, ValueError, "vertex 1 is negative"),
        ({"vertex_weights": [2**63 - 3, 0, 0]}, OverflowError, "weight of vertices and arcs"),
        ({"vertex_weights": [1] * 3, "method": "hao_orlin"}, ValueError, "only with both"),
    ],
)
def test_bad_input(options, error, message):
    with pytest.raises(error, match=message):
        dmc.min_cut(dmc.Graph([0, 1, 2], [1, 2, 0]), **options)
