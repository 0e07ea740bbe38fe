"""The three theorems whole: how often they call the black box, and that each step runs."""

import math
import sys
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from oracles import assert_minimum_cut, assert_real_cut, assert_real_separator, random_graph

import dirmincut as dmc
from dirmincut._algorithms.edge_cut import EdgeOptions, edge_cut
from dirmincut._algorithms.flow.maximum_flow import KERNELS
from dirmincut._algorithms.paper.failure_budget import FailureBudget
from dirmincut._algorithms.paper.plan import PaperTuning
from dirmincut._algorithms.paper.tree_packing import TreePacking
from dirmincut._algorithms.sweep import sweeper
from dirmincut._api.min_cut import edge_cut_result
from dirmincut._model.question import Question
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.scheduler import Scheduler

sys.path.append(str(Path(__file__).parents[3] / "bench"))

import families
import paper_families
import slow_families
import thin_families

# Only the paper's own steps: multiplicative weights at once, and no tree checked ahead of time.
STRICT = {"greedy_trees": 0, "looks": 0, "contracts": False}


class CountedFlow:
    """A black box that notes the size of each graph that it gets."""

    def __init__(self):
        self.arcs = []

    def __call__(self, graph, source, sink):
        self.arcs.append(graph.m)
        return dmc.min_cut(graph, source, sink).source_side


def tuned(graph, seed=0, risk=1e-6, epsilon=0, k=None, flow="local_flow", **tuning):
    """The global cut by "sparsify" under a tuning, and its steps."""
    graph, monitor, counters = dmc.as_graph(graph), Monitor(), []
    new_counter = monitor.counter
    monitor.counter = lambda: counters.append(new_counter()) or counters[-1]
    budget, tuning = FailureBudget(seed, risk), PaperTuning(**tuning)
    options = EdgeOptions("sparsify", epsilon, k=k, flow=flow, budget=budget, paper_tuning=tuning)
    with Scheduler(monitor) as scheduler:
        solution = edge_cut(graph, Question(), options, scheduler)
    cut = edge_cut_result(graph, Question(), solution, solution.best.stats("sparsify"))
    return cut, sum(counter.steps for counter in counters)


@pytest.mark.parametrize(
    ("family", "n"),
    [(families.torus, 400), (families.torus, 1600), (thin_families.fed_pairs, 1100)],
)
def test_the_default_calls_a_black_box_at_most_30_root_n_times(family, n):
    graph, flow = dmc.as_graph(family(n)), CountedFlow()
    cut = dmc.min_cut(graph, method="sparsify", flow=flow, seed=0)
    assert_real_cut(graph, cut)
    assert cut.value == dmc.min_cut(graph, method="hao_orlin").value
    assert cut.stats.k == math.ceil(math.cbrt(graph.m) + math.sqrt(graph.n))
    assert math.sqrt(n) < len(flow.arcs) == cut.stats.flows <= 30 * math.sqrt(n)


def test_sixteen_times_the_vertices_take_about_four_times_the_flows():
    few, many = (tuned(families.torus(n))[0].stats.flows for n in (1024, 16 * 1024))
    assert 3 * few < many < 5 * few


def test_no_flow_is_computed_but_by_the_black_box():
    graph = dmc.as_graph(families.planted_small(300))
    gated, weights = paper_families.gated_third(200)
    with ExitStack() as stack:
        for solver in ("start_sweep", "maximum_flow"):
            stack.enter_context(mock.patch.object(sweeper, solver, side_effect=AssertionError))
        cut = dmc.min_cut(graph, method="sparsify", flow=CountedFlow(), seed=0)
        options = {"method": "sparsify", "epsilon": 0.2, "flow": CountedFlow(), "seed": 0}
        separator = dmc.min_vertex_cut(gated, vertex_weights=weights, **options)
    assert cut.value == dmc.min_cut(graph).value
    assert separator.value < 4 * 10**6


def test_a_black_box_that_finds_nothing_leaves_the_hidden_cut_unfound():
    graph = families.planted_half(300)
    cut = dmc.min_cut(graph, method="sparsify", seed=0, flow=lambda graph, source, sink: [source])
    assert cut.value > dmc.min_cut(graph).value


def test_the_local_flow_serves_no_vertex_that_was_not_asked_for():
    with mock.patch.object(sweeper, "_Scout", side_effect=AssertionError):
        _, steps = tuned(graph := families.tour_mix(2000))
    assert steps > 100 * graph.nnz  # slow enough for the default method to send out a scout


def test_a_slow_sampled_sink_gets_the_flow_engine():
    graph = slow_families.tied_combs(8000)
    cut, steps = tuned(graph)
    assert cut.value == dmc.min_cut(graph).value
    assert steps < 400 * graph.nnz


def test_a_dense_graph_with_a_buried_cut_takes_a_few_passes():
    graph = dmc.as_graph(paper_families.buried(1200))
    runs = [tuned(graph, seed) for seed in range(3)]
    assert {cut.value for cut, _ in runs} == {dmc.min_cut(graph).value}
    assert max(steps for _, steps in runs) < 12 * graph.m


def test_rounding_saves_trees():
    graph = thin_families.fed_pairs(4000)
    rounded, exact = (tuned(graph, rounds=rounds)[0] for rounds in (True, False))
    assert rounded.value == exact.value == dmc.min_cut(graph).value
    assert rounded.stats.trees < exact.stats.trees / 2


def test_a_few_trees_serve_most_vertices_of_a_clustered_graph():
    graph = families.cluster_ring(16000)
    cut, steps = tuned(graph)
    with mock.patch.object(TreePacking, "unserved", return_value=range(graph.shape[0])):
        same, more_steps = tuned(graph)
    assert cut.value == same.value == dmc.min_cut(graph).value
    assert steps < 0.7 * more_steps


@pytest.mark.parametrize("kind", ["small", "decimal", "spread", "infinite"])
@pytest.mark.parametrize(
    "tuning", [STRICT, STRICT | {"resolution": 8}, {"greedy_trees": 1, "resolution": 16}]
)
def test_the_steps_after_a_stall_match_brute_force(kind, tuning):
    rng = np.random.default_rng(5)
    for seed in range(15):
        graph = random_graph(rng, kind)
        assert_minimum_cut(graph, tuned(graph, seed, k=graph.n, **tuning)[0])


@pytest.mark.parametrize("light", [0, 1, 2**20, 2**40])
def test_a_guess_that_is_far_too_high_costs_trees_but_no_flows(light):
    """Two cycles of heavy arcs, with a light arc each way between them."""
    tail, head = [0, 1, 2, 3, 4, 5, 0, 4], [1, 2, 0, 4, 5, 3, 3, 1]
    graph = dmc.Graph(tail, head, [2**50] * 6 + [light, 2**50])
    cut, _ = tuned(graph, k=6, resolution=16, **STRICT)
    assert (cut.value, cut.sink_side.tolist()) == (light, [3, 4, 5])
    assert cut.stats.flows <= 30


@pytest.mark.parametrize(
    ("family", "step"),
    [(paper_families.dusty_few, "packing"), (paper_families.dusty_third, "sampling")],
)
def test_theorem_1_2_runs_every_flow_in_a_sparsifier(family, step):
    graph, flow = dmc.as_graph(family(600)), CountedFlow()
    cut = dmc.min_cut(graph, method="sparsify", epsilon=0.2, flow=flow, k=150, seed=1)
    assert_real_cut(graph, cut)
    assert cut.value <= 1.2 * dmc.min_cut(graph).value < 2 * 10**6
    assert cut.stats.found_by == step
    assert cut.stats.rounded_flows == cut.stats.flows == len(flow.arcs)
    assert max(flow.arcs) < graph.m / 4


@pytest.mark.parametrize("most_roundings", [0, 1, 8])
def test_theorem_1_2_holds_when_every_search_is_rounded(most_roundings):
    rng, rounded = np.random.default_rng(6), 0
    for seed in range(40):
        graph = random_graph(rng, ["decimal", "spread"][seed % 2])
        tuning = {"most_left": 1, "most_roundings": most_roundings, "contracts": False}
        cut, _ = tuned(graph, seed, epsilon=0.3, k=[2, graph.n][seed % 3 > 0], **tuning)
        assert_real_cut(graph, cut)
        assert cut.value <= 1.3 * dmc.min_cut(graph).value
        rounded += cut.stats.rounded_flows
    assert (rounded > 0) == (most_roundings > 0)


@pytest.mark.parametrize("flow", ["local_flow", *KERNELS, CountedFlow()])
@pytest.mark.parametrize(
    ("family", "local"), [(paper_families.gated_few, True), (paper_families.gated_third, False)]
)
def test_theorem_1_3_rounds_and_each_of_its_cases_decides(family, local, flow):
    matrix, weights = family(300)
    options = {"method": "sparsify", "epsilon": 0.2, "flow": flow, "seed": 1}
    cut = dmc.min_vertex_cut(matrix, vertex_weights=weights, **options)
    assert_real_separator(dmc.as_graph(matrix), weights, cut)
    assert cut.value <= 1.2 * dmc.min_vertex_cut(matrix, vertex_weights=weights).value < 4 * 10**6
    assert (cut.stats.found_by, cut.stats.found_locally) == ("sampling", local)
    assert cut.stats.tau > 1
    assert cut.stats.arcs_kept < matrix.nnz / 2


@pytest.mark.parametrize("flow", [*KERNELS, CountedFlow()])
def test_a_vertex_cut_between_two_vertices_takes_any_flow(flow):
    rng = np.random.default_rng(7)
    for _ in range(30):
        graph = random_graph(rng, "small")
        weights = rng.integers(9, size=graph.n)
        question = {"source": 0, "sink": 1, "vertex_weights": weights}
        cut = dmc.min_vertex_cut(graph, method="sparsify", epsilon=0.1, flow=flow, **question)
        assert cut.value == dmc.min_vertex_cut(graph, **question).value
        if cut.separator is not None:
            assert_real_separator(graph, weights, cut, source=0, sink=1)


def test_a_flow_for_the_exact_vertex_cut_is_reported_as_idle():
    with pytest.warns(UserWarning, match="flow has no effect"):
        dmc.min_vertex_cut(dmc.Graph([0, 1], [1, 2]), 0, 2, flow="dinic")
