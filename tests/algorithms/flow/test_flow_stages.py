"""Each stage of the flow engine saves steps, and none changes a cut."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from oracles import assert_maximum_flow, random_graph

import dirmincut as dmc
from dirmincut._algorithms.flow.maximum_flow import ALGORITHMS
from dirmincut._core.base.resources import WorkCounter
from dirmincut._core.flow.decomposition import settle

sys.path.append(str(Path(__file__).parents[3] / "bench"))

import flow_families
import growth
import slow_families
from flow_stages import STAGES, steps, without

THIN = flow_families.THIN_FLOW_FAMILIES


def tied_combs(n):
    matrix = slow_families.SLOW_FAMILIES["tied_combs"](n)
    return matrix, 0, matrix.shape[0] - 1


def cut_of(family, n):
    return partial(dmc.min_cut, *family(n))


def best_set_of(case, n):
    return partial(growth.CALLS["best_set"], growth.build(*case.split("/"), n))


WHERE_IT_PAYS = {
    "incremental search": (cut_of, flow_families.matching, 8000),
    "no search if crowded": (best_set_of, "deep_tree+ring/uneven/rising", 16_000),
    "sample of arcs": (cut_of, flow_families.acyclic_dense, 40_000),
    "flat labels first": (cut_of, flow_families.frames_wide, 30_000),
    "exact labels if thin": (cut_of, THIN["braided"], 8000),
    "limited rise": (cut_of, flow_families.two_combs, 8000),
    "limited pushes": (cut_of, flow_families.outfall, 32_000),
    "reverse rounds": (cut_of, THIN["backlog"], 16_000),
    "the lesser side first": (cut_of, THIN["reversed_pipeline"], 16_000),
    "pruning leaves": (cut_of, THIN["isotonic"], 8000),
    "stacks if crowded": (best_set_of, "grid+grid/backward/floats", 16_000),
    "spreading": (cut_of, flow_families.hairpin, 8000),
}
ON_COMBS = [
    ("limited pushes", (cut_of, tied_combs, 32_000)),
    ("spreading", (cut_of, flow_families.two_combs, 8000)),
]


@pytest.mark.parametrize(
    ("stage", "case"), [*((stage, WHERE_IT_PAYS[stage]) for stage in STAGES), *ON_COMBS]
)
def test_a_stage_saves_steps(stage, case):
    call_on, *problem = case
    solve = call_on(*problem)
    count = steps(solve)
    with without(stage):
        assert steps(solve, 2 * count) > 1.4 * count


@pytest.mark.parametrize("stage", STAGES)
def test_no_stage_is_needed_for_the_right_answer(stage):
    rng = np.random.default_rng(0)
    problems = [(random_graph(rng, "small", most=40), 0, 1) for _ in range(20)]
    with without(stage):
        for graph, *ends in problems + [family(400) for family in THIN.values()][::3]:
            graph = dmc.as_graph(graph)
            assert_maximum_flow(graph, dmc.max_flow(graph, *ends), *ends)


@pytest.mark.parametrize("name", THIN)
def test_a_thin_graph_takes_few_passes(name):
    matrix, *ends = THIN[name](16_000)
    assert steps(partial(dmc.min_cut, matrix, *ends)) < 30 * (matrix.shape[0] + 2 * matrix.nnz)
    graph = dmc.as_graph(THIN[name](1200)[0])
    ends = graph.n - 2, graph.n - 1
    for source, sink in (ends, ends[::-1]):
        assert_maximum_flow(graph, dmc.max_flow(graph, source, sink), source, sink)


def test_deficits_that_add_up_past_64_bits_in_a_reverse_round():
    """A long two-way pipe, whose far vertices drain without limit through thin arcs."""
    rng, v = np.random.default_rng(1), np.arange(600)
    tail, head = (
        np.r_[v[:-1], v[1:], np.full(600, 600), v],
        np.r_[v[1:], v[:-1], v, np.full(600, 601)],
    )
    for _ in range(10):
        pipe = np.where(rng.random(1198) < 0.9, np.inf, rng.random(1198) * 100)
        drains = np.where((v > 400) & (rng.random(600) < 0.3), np.inf, rng.random(600))
        graph = dmc.Graph(tail, head, np.r_[pipe, 2 * rng.random(600), drains])
        flow = dmc.max_flow(graph, 600, 601, method="pseudoflow")
        assert_maximum_flow(graph, flow, 600, 601)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_deficits_that_meet_at_one_vertex_are_all_cancelled(count):
    """The source 0 sends 5 through 1 to the sink 2. Deficits of 2**62 each take that way too."""
    tail = np.r_[0, [1] * (count + 1), 3 : 3 + count]
    head = np.r_[1, [2] * (count + 1), [1] * count].astype(np.int32)
    flow = np.array([5, 5, *[2**62] * 2 * count], np.int64)
    excess = np.array([0, 0, 0, *[-(2**62)] * count], np.int64)
    first = np.searchsorted(tail, np.arange(count + 4)).astype(np.int32)
    settle(first, None, head, flow, excess, WorkCounter())
    assert flow[0] == sum(flow[head == 2].tolist()) == 5
    assert not flow[tail > 2].any()


@pytest.mark.parametrize("family", [flow_families.levels_long, THIN["deep_closure"]])
@pytest.mark.parametrize("share", [0, 0.02, 1])
def test_a_start_never_costs_much(family, share):
    (matrix, *ends), rng = family(16_000), np.random.default_rng(2)
    graph = dmc.as_graph(matrix)
    start = dmc.max_flow(graph, *ends)
    factor = np.where(rng.random(graph.m) < share, rng.uniform(0.5, 1.5, graph.m), 1)
    solve = partial(dmc.max_flow, graph.with_weights(np.rint(graph.weight * factor)), *ends)
    assert steps(partial(solve, start=start)) <= (1.3 if share else 0.6) * steps(solve)


@pytest.mark.parametrize("method", ALGORITHMS)
@pytest.mark.parametrize("family", [flow_families.levels_long, THIN["strip"]])
def test_a_start_that_is_set_aside_leaves_no_trace(family, method):
    """The graph is probed for that decision, after it has been loaded."""
    (matrix, *ends), rng = family(1000), np.random.default_rng(3)
    graph = dmc.as_graph(matrix)
    edited = graph.with_weights(graph.weight * rng.integers(0, 5, graph.m) // 2)
    flow = dmc.max_flow(edited, *ends, start=dmc.max_flow(graph, *ends), method=method)
    assert_maximum_flow(edited, flow, *ends)
