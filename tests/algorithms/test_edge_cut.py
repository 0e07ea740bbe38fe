"""`min_cut` against brute force and igraph."""

import math
from unittest import mock

import igraph
import numpy as np
import pytest
from oracles import (
    WEIGHT_KINDS,
    all_cuts,
    assert_minimum_cut,
    assert_real_cut,
    random_graph,
    random_question,
)

import dirmincut as dmc
from dirmincut._algorithms import edge_cut
from dirmincut._algorithms.flow import pair
from dirmincut._algorithms.flow.maximum_flow import KERNELS

DETERMINISTIC = ("auto", "local_flow", "hao_orlin", "max_flows")
METHODS = (*DETERMINISTIC, "sparsify")


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_matches_brute_force(method, kind):
    rng = np.random.default_rng([METHODS.index(method), WEIGHT_KINDS.index(kind)])
    for seed in range(350):
        graph = random_graph(rng, kind)
        question = random_question(rng, graph.n, method not in ("hao_orlin", "sparsify"))
        cut = dmc.min_cut(graph, method=method, seed=seed, **question)
        assert_minimum_cut(graph, cut, **question)
        if method in DETERMINISTIC:
            assert cut.lower_bound == pytest.approx(cut.value, rel=1e-9, abs=0)
            assert graph.weight.dtype.kind == "f" or cut.lower_bound == cut.value


def clustered_graph(rng):
    """Up to 120 vertices in a few tight groups, so that the minimum is rarely one vertex."""
    n = int(rng.integers(20, 120))
    group = np.sort(rng.integers(0, rng.integers(1, 8), n))
    tail = np.repeat(np.arange(n), rng.integers(2, 12))
    head = (tail + rng.integers(-rng.integers(1, 12), rng.integers(2, 12), len(tail))) % n
    tail, head = np.append(tail, np.arange(n)), np.append(head, np.roll(np.arange(n), -1))
    weight = rng.integers(1, rng.choice([2, 5, 100]), len(tail))
    name = rng.permutation(n)
    return dmc.Graph(name[tail], name[head], weight * np.where(group[tail] == group[head], 4, 1))


@pytest.mark.parametrize("method", METHODS)
def test_matches_igraph(method):
    rng = np.random.default_rng(5)
    for seed in range(150):
        graph = clustered_graph(rng)
        peer = igraph.Graph(graph.n, np.c_[graph.tail, graph.head].tolist(), directed=True)
        cut = dmc.min_cut(graph, method=method, seed=seed)
        assert_real_cut(graph, cut)
        assert cut.value == peer.mincut_value(capacity=graph.weight.tolist())
        cut = dmc.min_cut(graph, 0, 1, method=method)
        assert_real_cut(graph, cut, source=0, sink=1)
        assert cut.value == peer.maxflow_value(0, 1, graph.weight.tolist())


@pytest.mark.parametrize("method", METHODS)
def test_source_side_is_the_smallest_or_the_largest(method):
    rng = np.random.default_rng(6)
    for _ in range(150):
        graph = random_graph(rng, rng.choice(["unit", "small"]))
        source = [0] if graph.n < 4 else [0, 2]
        cuts = all_cuts(graph, source=source, sink=1)
        sides = [side for side, weight in cuts.items() if weight == min(cuts.values())]
        smallest = dmc.min_cut(graph, source, 1, method=method)
        largest = dmc.min_cut(graph, source, 1, method=method, source_side="largest")
        assert set(smallest.source_side) == frozenset.intersection(*sides)
        assert set(largest.source_side) == frozenset.union(*sides)


@pytest.mark.parametrize("epsilon", [0.1, 0.5, 0.99])
def test_epsilon_bounds_the_answer(epsilon):
    rng = np.random.default_rng(7)
    for i in range(300):
        graph = random_graph(rng, WEIGHT_KINDS[i % len(WEIGHT_KINDS)])
        question = random_question(rng, graph.n)
        cut = dmc.min_cut(graph, epsilon=epsilon, **question)
        assert_minimum_cut(graph, cut, epsilon, **question)
        assert cut.value <= cut.lower_bound * (1 + epsilon)


def test_infinite_pair_names_a_path():
    graph = dmc.Graph([0, 0, 1, 2, 3], [4, 1, 2, 3, 4], [7, math.inf, math.inf, math.inf, math.inf])
    cut = dmc.min_cut(graph, 0, 4)
    assert (cut.value, cut.lower_bound, cut.path) == (math.inf, math.inf, [0, 1, 2, 3, 4])


@pytest.mark.parametrize("exponents", [(0, 1), (-40, 40), (-1074, -1020), (-1074, 1000)])
def test_a_cut_of_many_float_arcs_is_weighed_with_one_rounding(exponents):
    rng = np.random.default_rng(exponents[1] % 7)
    for count in (256, 257, 3000):
        weight = np.ldexp(rng.random(count), rng.integers(*exponents, count).astype(np.int32))
        weight[0] = -0.0
        graph = dmc.Graph(np.zeros(count, int), np.ones(count, int), weight)
        assert dmc.min_cut(graph, 0, 1).value == math.fsum(weight)


def test_a_cut_of_many_float_arcs_may_be_infinite_or_overflow():
    tail, head, weight = np.zeros(300, int), np.ones(300, int), np.full(300, 1e307)
    with pytest.raises(OverflowError, match="float overflow"):
        dmc.min_cut(dmc.Graph(tail, head, weight), 0, 1)
    weight[-1] = math.inf
    assert dmc.min_cut(dmc.Graph(tail, head, weight), 0, 1).value == math.inf


@pytest.mark.parametrize("method", METHODS)
def test_a_cut_so_light_that_a_slight_imbalance_matters(method):
    """Beside 1e12 the degrees count as balanced, but the two directions of the cut differ."""
    for there, back in (2.5, 1.5), (1.5, 2.5):
        graph = dmc.Graph([0, 1, 2, 3, 1, 2], [1, 0, 3, 2, 2, 1], [1e12] * 4 + [there, back])
        assert dmc.min_cut(graph, method=method, seed=0).value == 1.5


def test_found_by_survives_the_second_solve_of_a_nearly_balanced_graph():
    rng, each = np.random.default_rng(0), np.arange(200)
    onward = each - each % 100 + (each + 1) % 100
    tail, head = np.r_[each, 0, 100], np.r_[onward, 100, 0]
    weight = np.r_[np.ones(200), 1e-4, 1e-4] + 1e-13 * rng.random(202)
    graph = dmc.Graph(tail, head, weight)
    with mock.patch.object(edge_cut, "paper_cut", wraps=edge_cut.paper_cut) as solves:
        for seed in range(8):
            cut = dmc.min_cut(graph, method="sparsify", seed=seed)
            assert (len(cut.sink_side), cut.stats.found_by != "degree") == (100, True)
    assert solves.call_count == 2 * 8


def test_nothing_vouches_for_the_callers_flow_function():
    graph = dmc.Graph([0, 1], [1, 2], [5, 1])
    cut = dmc.min_cut(graph, 0, 2, method="sparsify", flow=lambda graph, source, sink: [source])
    assert cut.lower_bound == 0


@pytest.mark.parametrize("method", KERNELS)
def test_an_s_t_cut_takes_the_methods_of_max_flow(method):
    rng = np.random.default_rng(8)
    with mock.patch.object(pair, "maximum_flow", wraps=pair.maximum_flow) as flows:
        for i in range(60):
            graph = random_graph(rng, WEIGHT_KINDS[i % len(WEIGHT_KINDS)])
            cut = dmc.min_cut(graph, 0, 1, method=method)
            assert_minimum_cut(graph, cut, source=0, sink=1)
    assert {cut.stats.method} == {call.args[1] for call in flows.call_args_list} == {method}
    with pytest.raises(ValueError, match="needs both a source and a sink"):
        dmc.min_cut(graph, 0, method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 3}, "k has no effect unless"),
        ({"k": 3, "method": "sparsify", "source": 0, "sink": 1}, "k has no effect on an s-t cut"),
        ({"flow": "dinic"}, "flow has no effect"),
        ({"source_side": "largest"}, "source_side has no effect"),
        ({"source_side": "largest", "source": 0}, "source_side has no effect"),
        ({"method": "gabow", "source": 0, "sink": 1}, "runs method='dinic'"),
    ],
)
def test_an_option_that_does_not_act_says_so(options, message):
    with pytest.warns(UserWarning, match=message) as caught:
        assert dmc.min_cut(dmc.Graph([0, 1], [1, 0], [0.5, 1.5]), **options).value == 0.5
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_options_that_act_are_quiet():
    graph = dmc.Graph([0, 1], [1, 0], [1, 2])
    assert dmc.min_cut(graph, method="sparsify", k=1, flow="dinic").value == 1
    assert dmc.min_cut(graph, 0, 1, source_side="largest").value == 1


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_the_proof_of_an_s_t_cut_is_a_flow(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(60):
        graph = random_graph(rng, kind, most=12)
        ends = np.array_split(rng.permutation(graph.n)[: rng.integers(2, 6)], 2)
        cut = dmc.min_cut(graph, *ends, certify=True)
        dmc.verify(graph, cut)
        assert cut.value == math.inf or len(cut.proof.forward) <= graph.m + 1
