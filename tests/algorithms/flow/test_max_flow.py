"""`max_flow` returns a feasible flow that fills a cut, which proves both optimal."""

import itertools
import math
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from unittest import mock

import igraph
import numpy as np
import pytest
import shapes
from oracles import WEIGHT_KINDS, all_cuts, assert_maximum_flow, random_graph, random_weights

import dirmincut as dmc
from dirmincut._algorithms.flow import maximum_flow, reductions

METHODS = maximum_flow.ALGORITHMS


def random_ends(rng, n):
    return np.array_split(rng.permutation(n)[: rng.integers(2, 6)], 2)


def picture(rng, side, smoothing, seeds=None):
    """A segmentation, with the source and the sink last. `seeds` is the weight that pins a few."""
    cell = np.arange(side * side).reshape(side, side)
    one, other = np.append(cell[1:], cell[:, 1:]), np.append(cell[:-1], cell[:, :-1])
    n, each = cell.size, cell.ravel()
    tail, head = np.r_[one, other, np.full(n, n), each], np.r_[other, one, each, np.full(n, n + 1)]
    weight = np.r_[rng.integers(0, smoothing, 2 * len(one)), rng.integers(0, 20, 2 * n)].tolist()
    for i in range(side if seeds else 0):
        weight[-2 * n + i] = weight[-1 - i] = seeds
    return dmc.Graph(tail, head, weight), n, n + 1


def peer_value(graph, source, sink):
    peer = igraph.Graph(graph.n, np.c_[graph.tail, graph.head].tolist(), directed=True)
    return peer.maxflow_value(source, sink, np.minimum(graph.weight, 1e9).tolist())


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_cold_and_warm_flows_fill_the_same_cut(method, kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(120):
        graph = random_graph(rng, kind, most=rng.choice([6, 60]))
        ends, side = random_ends(rng, graph.n), rng.choice(["smallest", "largest"])
        flow = dmc.max_flow(graph, *ends, method=method, source_side=side)
        assert_maximum_flow(graph, flow, *ends)
        other = random_weights(rng, graph.m, rng.choice([kind, *WEIGHT_KINDS]))
        if other.dtype.kind == "f" or kind == "large" or other.max(initial=0) < 10:
            other = np.where(rng.random(graph.m) < 0.2, other, graph.weight)
        graph = graph.with_weights(other)
        warm = dmc.max_flow(graph, *ends, method=method, source_side=side, start=flow)
        assert_maximum_flow(graph, warm, *ends)
        cold = dmc.max_flow(graph, *ends, source_side=side)
        assert warm.cut.source_side.tolist() == cold.cut.source_side.tolist()


@pytest.mark.parametrize("method", METHODS)
def test_the_source_side_is_the_smallest_or_the_largest(method):
    rng = np.random.default_rng(1)
    for _ in range(200):
        graph = random_graph(rng, "small")
        graph = graph.with_weights([math.inf if w == 9 else w for w in graph.weight.tolist()])
        source, sink = random_ends(rng, graph.n)
        cuts = all_cuts(graph, source=source, sink=sink)
        sides = [side for side, weight in cuts.items() if weight == min(cuts.values()) < math.inf]
        for name, extreme in (("smallest", min), ("largest", max)):
            flow = dmc.max_flow(graph, source, sink, method=method, source_side=name)
            assert flow.value == min(cuts.values())
            assert not sides or set(flow.cut.source_side) == extreme(sides, key=len)


@pytest.mark.parametrize("seeds", [None, math.inf])
@pytest.mark.parametrize("smoothing", [5, 300])
@pytest.mark.parametrize("method", METHODS)
def test_a_picture_that_is_edited_again_and_again(method, smoothing, seeds):
    rng, flow = np.random.default_rng(2), None
    graph, *ends = picture(rng, 24, smoothing, seeds)
    for _ in range(6):
        flow = dmc.max_flow(graph, *ends, method=method, start=flow)
        assert_maximum_flow(graph, flow, *ends)
        assert flow.value == peer_value(graph, *ends)
        factor = np.where(rng.random(graph.m) < 0.02, rng.uniform(0.01, 3, graph.m), 1)
        graph = graph.with_weights(np.floor(graph.weight * factor))


@pytest.mark.parametrize("name", shapes.SHAPES)
def test_many_pairs_of_one_graph_match_igraph(name):
    graph, rng = shapes.SHAPES[name](600), np.random.default_rng(3)
    with mock.patch.object(
        maximum_flow, "ResidualGraph", wraps=maximum_flow.ResidualGraph
    ) as built:
        for method in METHODS * 2:
            ends = rng.choice(graph.n, 2, replace=False).tolist()
            flow = dmc.max_flow(graph, *ends, method=method)
            assert_maximum_flow(graph, flow, *ends)
            assert flow.value == pytest.approx(peer_value(graph, *ends), rel=1e-9)
            assert dmc.min_cut(graph.with_weights(graph.weight), *ends).value == flow.value
    assert built.call_count == 1 or name in ("wheel", "skewed")  # whose hubs are left out at first
    assert built.call_count <= 2


def test_a_graph_that_was_laid_out_for_other_ends():
    graph, source, sink = picture(np.random.default_rng(4), 8, 30)
    for ends in [(source, sink), (source, 5), (3, sink), (source, sink), (sink, source), (1, 2)]:
        assert dmc.max_flow(graph, *ends).value == peer_value(graph, *ends)


def test_one_graph_serves_many_threads():
    graph, pairs = shapes.layers(5000), [(v, v + 1) for v in range(40)]
    expected = [peer_value(graph, *pair) for pair in pairs]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda pair: dmc.max_flow(graph, *pair).value, pairs)) == expected


@pytest.mark.parametrize("method", METHODS)
def test_integers_at_the_limit_beside_infinite_arcs(method):
    for weight in (2**61, 2**62 - 1, 2**62, 2**62 + 1, 2**63 - 4):
        weights = [math.inf, math.inf, 1, weight, 1, math.inf, math.inf]
        graph = dmc.Graph([0, 0, 0, 1, 2, 3, 3], [1, 2, 3, 3, 3, 4, 4], weights)
        flow = dmc.max_flow(graph, 0, 4, method=method)
        assert (flow.value, flow.cut.sink_side.tolist()) == (weight + 2, [3, 4])
        assert flow.flow[:5].tolist() == [weight, 1, 1, weight, 1]
        assert sum(flow.flow[5:].tolist()) == weight + 2


@pytest.mark.parametrize("method", METHODS)
def test_a_start_that_was_tampered_with_changes_no_answer(method):
    rng = np.random.default_rng(5)
    for _ in range(150):
        graph = random_graph(rng, "small", most=12)
        graph = graph.with_weights([math.inf if w > 5 else w for w in graph.weight.tolist()])
        honest = dmc.max_flow(graph, 0, 1)
        junk = rng.choice([-(2**63), -1, 0, 3, 2**61, 2**62, 2**63 - 1], graph.m)
        start = replace(honest, flow=junk if rng.random() < 0.7 else np.where(junk, junk, np.nan))
        flow = dmc.max_flow(graph, 0, 1, method=method, start=start)
        assert_maximum_flow(graph, flow, 0, 1)
        assert flow.value == honest.value


def test_a_start_whose_inflow_at_one_vertex_is_two_to_the_64():
    graph = dmc.Graph([0, 1, 2, 3, 4, 5], [1, 5, 5, 5, 5, 6], [9, *[math.inf] * 4, 1])
    start = replace(dmc.max_flow(graph, 0, 6), flow=np.array([0, *[2**62] * 4, 0]))
    assert dmc.max_flow(graph, 0, 6, start=start).flow.tolist() == [1, 1, 0, 0, 0, 1]


def test_a_start_saves_work_and_is_left_as_it_was():
    graph, *ends = picture(np.random.default_rng(6), 120, 300)
    steps, weight = [], graph.weight.copy()
    weight[::2000] += 7

    def solve(graph, start):
        counter = maximum_flow.WorkCounter()
        with mock.patch("dirmincut._runtime.monitor.WorkCounter", return_value=counter):
            flow = dmc.max_flow(graph, *ends, start=start)
        steps.append(counter.steps)
        return flow

    first = solve(graph, None)
    before = first.flow.copy()
    solve(graph.with_weights(weight), first)
    assert steps[1] < steps[0] / 2
    assert (first.flow == before).all()


def test_a_start_of_other_arcs_or_ends_is_refused():
    graph = dmc.Graph([0, 1, 2], [1, 2, 3])
    flow = dmc.max_flow(graph, 0, 3)
    for other in ([0, 1, 1], [1, 2, 3]), ([1, 0, 2], [2, 1, 3]), ([0, 1], [1, 3]):
        with pytest.raises(ValueError, match="flow of another graph"):
            dmc.max_flow(dmc.Graph(*other), 0, 3, start=flow)
    with pytest.raises(ValueError, match=r"from \[0\] to \[3\]"):
        dmc.max_flow(graph, 0, 2, start=flow)
    with pytest.raises(TypeError, match="must be a Flow"):
        dmc.max_flow(graph, 0, 3, start=flow.flow)
    equal = dmc.Graph([0, 1, 2], [1, 2, 3], [4, 2, 3])
    assert dmc.max_flow(equal, 0, 3, start=pickle.loads(pickle.dumps(flow))).value == 2


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_paths_add_up_to_the_flow(kind):
    rng = np.random.default_rng(7)
    for _ in range(150):
        graph = random_graph(rng, kind, most=30)
        sources, sinks = random_ends(rng, graph.n)
        flow = dmc.max_flow(graph, sources, sinks)
        paths, carried, expected = flow.paths(), Counter(), Counter()
        assert len(paths) <= np.count_nonzero(flow.flow)
        for vertices, amount in paths:
            assert (vertices[0] in sources, vertices[-1] in sinks, amount > 0) == (True,) * 3
            assert len(set(vertices)) == len(vertices)
            for arc in itertools.pairwise(vertices):
                carried[arc] += amount
        for *arc, amount in zip(graph.tail, graph.head, flow.flow.tolist(), strict=True):
            expected[tuple(arc)] += amount
        slack = 1e-12 * flow.value if 0 < flow.value < math.inf and flow.flow.dtype == float else 0
        for arc in {*carried, *expected}:
            assert carried[arc] == expected[arc] or abs(carried[arc] - expected[arc]) <= slack


def test_paths_are_in_the_callers_labels_and_survive_a_pickle():
    graph = dmc.Graph([0, 0, 1, 2, 1], [1, 2, 3, 3, 2], labels="sabt")
    flow = pickle.loads(pickle.dumps(dmc.max_flow(graph, "s", "t")))
    assert flow.paths() == [(["s", "a", "t"], 1), (["s", "b", "t"], 1)]


@pytest.mark.parametrize("weights", [[3, 4], [0.5, math.inf], [math.inf, 2.5]])
def test_with_no_time_the_flow_is_zero(weights):
    graph = dmc.Graph([0, 1], [1, 2], weights)
    flow = dmc.max_flow(graph, 0, 2, time_limit=0)
    assert (flow.value, flow.flow.tolist(), flow.paths()) == (0, [0, 0], [])
    assert (flow.cut.stats.timed_out, flow.cut.value) == (True, weights[0])
    assert dmc.max_flow(graph, 0, 2, start=flow, time_limit=60).value == min(weights)


def test_needs_both_ends():
    with pytest.raises(ValueError, match="both a source and a sink"):
        dmc.max_flow(dmc.Graph([0], [1]), 0, None)


@pytest.mark.parametrize("side", ["smallest", "largest"])
def test_a_dense_graph_is_solved_in_a_sample_of_its_arcs(side):
    rng, outcomes = np.random.default_rng(8), []

    def spy(*arguments):
        outcomes.append(reductions.in_a_sample(*arguments))
        return outcomes[-1]

    for bridge in (2000, 200, 1):  # the lighter the arcs between the halves, the more are cut
        half = rng.permutation(600) < 300
        matrix = rng.integers(1, 1000, (600, 600)) * np.where(half[:, None] == half, 2000, bridge)
        graph = dmc.as_graph(matrix)
        shuffled = rng.permutation(graph.m)
        graph = dmc.Graph(graph.tail[shuffled], graph.head[shuffled], graph.weight[shuffled])
        ends = half.argmax(), half.argmin()
        with mock.patch.object(maximum_flow, "in_a_sample", spy):
            flow = dmc.max_flow(graph, *ends, source_side=side)
        assert_maximum_flow(graph, flow, *ends)
        expected = dmc.max_flow(graph, *ends, method="dinic", source_side=side)
        assert flow.cut.sink_side.tolist() == expected.cut.sink_side.tolist()
    assert {each is None for each in outcomes} == {True, False}


def test_a_sample_of_arcs_keeps_the_choice_between_equal_cuts():
    matrix = np.full((600, 600), 1000)
    matrix[0] = matrix[:, 1] = 1
    assert dmc.min_cut(matrix, 0, 1).source_side.tolist() == [0]
    assert dmc.min_cut(matrix, 0, 1, source_side="largest").sink_side.tolist() == [1]


@pytest.mark.parametrize("reverse", [False, True])
def test_paths_of_all_lengths_take_linear_work(reverse):
    """Each vertex of one path has a unit arc to another path, which runs the other way."""
    passes = []
    for k in (1000, 8000):
        out, back = np.arange(k), np.arange(k, 2 * k)
        tail, head = np.r_[out[:-1], out, back[:-1]], np.r_[out[1:], back[::-1], back[1:]]
        name = np.random.default_rng(k).permutation(2 * k)
        ends = name[[0, -1]][:: -1 if reverse else 1]
        arcs = (name[tail], name[head])[:: -1 if reverse else 1]
        graph = dmc.Graph(*arcs, np.where((tail < k) & (head >= k), 1, k))
        counter = maximum_flow.WorkCounter()
        with mock.patch("dirmincut._runtime.monitor.WorkCounter", return_value=counter):
            flow = dmc.max_flow(graph, *ends)
        assert_maximum_flow(graph, flow, *ends)
        passes.append(counter.steps / graph.m)
    assert passes[1] < 2 * passes[0]
