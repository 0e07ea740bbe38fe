"""The paper's lemmas as properties, and each case of its theorems alone."""

import math

import numpy as np
import planted
import pytest
import shapes
from oracles import (
    all_cuts,
    assert_minimum_cut,
    assert_real_cut,
    assert_real_separator,
    random_graph,
)

import dirmincut as dmc
from dirmincut._algorithms.arcs import Arcs
from dirmincut._algorithms.flow.maximum_flow import KERNELS
from dirmincut._algorithms.incumbent import Incumbent
from dirmincut._algorithms.paper.approximate_vertex import SizeSweep
from dirmincut._algorithms.paper.edge import balanced_case
from dirmincut._algorithms.paper.edge_sparsifier import EdgeSparsifier
from dirmincut._algorithms.paper.failure_budget import FailureBudget
from dirmincut._algorithms.paper.one_respecting import cut_by_tree
from dirmincut._algorithms.paper.plan import PaperTuning, Plan
from dirmincut._algorithms.paper.rounding import Rounding
from dirmincut._algorithms.paper.tree_packing import TreePacking
from dirmincut._algorithms.paper.unbalanced import contract, unbalanced_case
from dirmincut._algorithms.rooted import lightest_vertex, network_of, rooted_problems
from dirmincut._algorithms.scaling import Scale
from dirmincut._algorithms.vertex.separators import simple_separator
from dirmincut._algorithms.vertex.split import VertexGraph
from dirmincut._core.base.arrays import single
from dirmincut._core.base.resources import WorkCounter
from dirmincut._core.paper.local_vertex_flow import LocalVertexFlow
from dirmincut._model.question import Question
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.scheduler import Scheduler


def rooted_at(graph, root):
    graph = dmc.as_graph(graph)
    [problem] = rooted_problems(network_of(graph, Scale(graph._weights)), Question(single(root)))
    return problem


def planted_problem(matrix):
    """The rooted problem whose answer is the graph's global cut, and that cut."""
    cut = dmc.min_cut(matrix, method="hao_orlin")
    problem = rooted_at(matrix, cut.source_side[0])
    assert lightest_vertex([problem]).value > cut.value
    return problem, cut


def plan_for(best, seed, slack=0.0, risk=1e-6, flow="local_flow", **tuning):
    budget = FailureBudget(seed, risk)
    return Plan(best, budget, flow, slack, Scheduler(Monitor()), PaperTuning(**tuning))


def unbalanced(problem, k, plan):
    unbalanced_case(*contract(problem, plan.scheduler, k, plan.goal, plan.tuning), plan)


@pytest.mark.parametrize("contracts", [True, False])
@pytest.mark.parametrize(("shape", "n"), [("hidden", 1500), ("dense", 1000)])
def test_the_unbalanced_case_alone_finds_a_small_side(shape, n, contracts):
    for seed in range(3):
        problem, cut = planted_problem(shapes.SHAPES[shape](n, seed))
        plan = plan_for(lightest_vertex([problem]), seed, contracts=contracts)
        unbalanced(problem, 12, plan)
        assert plan.best.cut.sink_side(problem.network.n).tolist() == cut.sink_side.tolist()
        assert plan.record.found_by == "packing"


def test_the_balanced_case_alone_finds_a_large_side():
    for seed in range(3):
        problem, cut = planted_problem(shapes.halves(1500, seed))
        plan = plan_for(lightest_vertex([problem]), seed)
        sinks = balanced_case([problem], 500, plan)
        assert plan.best.cut.sink_side(problem.network.n).tolist() == cut.sink_side.tolist()
        assert (plan.record.found_by, plan.best.trees) == ("sampling", 0)
        assert len(sinks) == plan.record.sampled < 50


def test_flows_in_sparsifiers_find_a_large_side():
    for seed in range(4):
        matrix, weight = planted.edge_cut(np.random.default_rng(seed), 200, 90, gap=2)
        problem = rooted_at(matrix, 0)
        plan = plan_for(lightest_vertex([problem]), seed, slack=0.4)
        balanced_case([problem], 40, plan)
        assert (plan.best.value, plan.record.found_by) == (weight, "sampling")
        assert 0 < plan.record.arcs_kept < problem.network.m / 3


@pytest.mark.parametrize(("size", "case"), [(7, "small_sides"), (50, "large_sides")])
def test_each_vertex_case_alone_finds_its_cut(size, case):
    for seed in range(4):
        matrix, weights, _ = planted.vertex_cut(np.random.default_rng(seed), 160, size)
        graph = VertexGraph(dmc.as_graph(matrix)._structure, weights)
        minimum = dmc.min_vertex_cut(matrix, 0, vertex_weights=weights).value
        plan = plan_for(simple_separator(graph, Question(single(0))), seed, slack=0.04, most_left=1)
        assert plan.best.value > 1.05 * minimum
        sizes = 8 if size == 7 else plan.sample(np.arange(graph.n, dtype=np.int32), 32)
        getattr(SizeSweep(graph, [single(0)], plan), case)(sizes)
        assert minimum <= plan.best.value <= 1.05 * minimum
        assert plan.record.tau > 1
        assert plan.record.arcs_kept < 0.9 * len(graph.tail)


@pytest.mark.parametrize("risk", [0.5, 0.2])
def test_a_sample_misses_a_large_side_about_as_often_as_it_may(risk):
    """Only sampling runs, and the side has just over k vertices. Its draw gets half the risk."""
    problem, cut = planted_problem(shapes.hidden(600, size=21))
    misses, runs = 0, 600
    for seed in range(runs):
        plan = plan_for(lightest_vertex([problem]), seed, risk=risk)
        balanced_case([problem], 20, plan)
        misses += plan.best.value > cut.value
    assert risk / 4 < misses / runs < 1.25 * risk / 2


def test_draws_on_a_budget_add_up_to_its_risk():
    budget = FailureBudget(0, 0.01)
    assert 0.0099 < sum(math.exp(-budget.draw()) for _ in range(1000)) < 0.01


@pytest.mark.parametrize("risk", [0.5, 0.02])
def test_rounding_breaks_its_bound_less_often_than_it_may(risk):
    budget = FailureBudget(0, risk)
    rounding = Rounding.fitting(5, 1000, 10**5, 500, budget)
    cuts = rounding.round(np.full(4000 * 1000, 100), budget).reshape(4000, 1000).sum(axis=1)
    broken = np.mean(cuts > rounding.most_steps(10**5))
    assert broken <= risk / 2
    assert rounding.most_steps(10**5) <= cuts.max() + 5  # and the bound is not idle


@pytest.mark.parametrize("risk", [0.3, 1e-6])
def test_only_the_packing_can_find_a_cut_just_below_the_degrees(risk):
    """It is too close to the degrees for the first tree to favour it."""
    misses = 0
    for seed in range(6):
        matrix, weight = planted.among_equals(np.random.default_rng(seed), 120)
        problem = rooted_at(matrix, 0)
        plan = plan_for(lightest_vertex([problem]), seed, risk=risk, looks=0, contracts=False)
        unbalanced(problem, 8, plan)
        misses += plan.best.value != weight
        assert plan.best.trees > 10
    assert misses <= 6 * risk


def test_contraction_keeps_every_small_light_side():
    rng, contracted, shrunk = np.random.default_rng(8), 0, 0
    for _ in range(300):
        graph, k = random_graph(rng, "small", most=8), int(rng.integers(1, 5))
        cuts = all_cuts(graph, source=0)
        goal = int(rng.choice(list(cuts.values()))) + int(rng.integers(2))
        problem, most = contract(rooted_at(graph, 0), Scheduler(Monitor()), k, goal, PaperTuning())
        kept, shrunk = problem.terminals, shrunk + (most < min(k, len(problem.terminals)))
        sides = [set(range(graph.n)) - side for side in cuts if cuts[side] < goal]
        assert all(side <= set(kept) and len(side) <= most for side in sides if len(side) <= k)
        if k == 1:
            assert set(kept) == set().union(*(side for side in sides if len(side) == 1))
        contracted += graph.n - 1 - len(kept)
    assert contracted > 100
    assert shrunk > 5


def test_stats_say_which_step_found_the_cut():
    def stats(graph):
        return dmc.min_cut(graph, method="sparsify", seed=1).stats

    assert stats(shapes.regular(300)).found_by == "degree"
    assert stats(shapes.halves(600)).found_by == "sampling"
    graph = shapes.dense(8000, few=3)
    buried = stats(graph)
    assert (buried.found_by, buried.every_sink) == ("packing", False)
    assert 0 < buried.arcs_kept < graph.m / 2
    assert 0 < buried.sampled <= graph.n / 3 < buried.contracted < graph.n
    assert "found_by" not in dmc.min_cut(graph).stats


def test_rounding_is_unbiased_and_within_its_bound():
    budget = FailureBudget(1, 1e-6)
    rounding = Rounding.fitting(5, 100, 10**4, 500, budget)
    weight = np.array([0, 1, 37, 100, 250, 999])
    steps = rounding.round(np.tile(weight, 40_000), budget).reshape(-1, 6)
    assert ((steps == weight // 100) | (steps == -(-weight // 100))).all()
    assert steps.mean(axis=0) * 100 == pytest.approx(weight, abs=1)
    cuts = rounding.round(np.full(500 * 2000, 20), budget).reshape(2000, 500).sum(axis=1)
    assert 120 < cuts.max() <= rounding.most_steps(500 * 20) < 170


def test_sparsifier_has_fewer_arcs_and_keeps_the_cut():
    matrix = shapes.dense(8000)
    cut = dmc.min_cut(matrix)
    weights = []
    for seed in range(20):
        result = dmc.sparsify(matrix, cut.source_side[0], seed=seed)
        assert result.graph.m < matrix.m / 2
        inside = np.isin(result.vertices, cut.sink_side)
        assert inside.sum() == len(cut.sink_side)
        weight = result.graph.weight[~inside[result.graph.tail] & inside[result.graph.head]].sum()
        assert weight <= result.bound
        weights.append((weight - result.star * inside.sum()) * result.unit)
    assert np.mean(weights) == pytest.approx(cut.value, rel=0.1)


def test_sparsifier_contracts_high_in_degrees():
    n = 300
    others = np.arange(2, n)
    graph = dmc.Graph([*range(n), *others], [*range(1, n), 0, *[1] * len(others)])
    assert dmc.sparsify(graph, 0, k=4, seed=0).vertices.tolist() == [0, *others]


def random_tree(rng, n):
    order = 1 + rng.permutation(n - 1)
    parent = np.full(n, -1, np.int32)
    for i, v in enumerate(order):
        parent[v] = [0, *order[:i]][rng.integers(i // 2, i + 1)]
    return parent


def entries(parent, source_side):
    return sum(v not in source_side and parent[v] in source_side for v in range(len(parent)))


@pytest.mark.parametrize("flow", ["local_flow", *KERNELS])
def test_algorithm_1_lies_between_the_minimum_and_the_cuts_its_tree_enters_once(flow):
    rng = np.random.default_rng(2)
    above_minimum = 0
    for _ in range(400):
        graph = random_graph(rng, "small", most=8)
        parent, found = random_tree(rng, graph.n), Incumbent()
        cut_by_tree(
            parent, found, Scheduler(Monitor()), Arcs.of(rooted_at(graph, 0).network), flow, 0
        )
        cuts = all_cuts(graph, source=0)
        assert cuts[frozenset(found.cut.source_side(graph.n))] == found.value
        assert found.value <= min(cuts[side] for side in cuts if entries(parent, side) == 1)
        assert found.flows <= math.log2(graph.n) + 1
        above_minimum += found.value > min(cuts.values())
    assert above_minimum > 0  # so no exact solver stands in for it


@pytest.mark.parametrize("tau", [1, 3, 7])
def test_knapsack_bounds_how_often_the_trees_enter_a_light_cut(tau):
    rng, tight = np.random.default_rng(3), 0
    for seed in range(150):
        graph = random_graph(rng, "small")
        arcs = Arcs.of(rooted_at(graph, 0).network.reversed()).reversed()
        plan = plan_for(Incumbent(), seed)
        budget = plan.budget
        cuts, k = all_cuts(graph, source=0), int(rng.integers(1, graph.n))
        weight = min(cuts.values()) + 3
        rounding = Rounding.fitting(k, tau, weight, 1, budget)
        sparsifier = EdgeSparsifier.build(arcs, single(0), rounding, weight, budget)
        packing = TreePacking(sparsifier, plan, 12, rate=seed % 3)
        trees = [packing.add_tree() for _ in range(12)]
        for side in (side for side in cuts if cuts[side] <= weight and graph.n - len(side) <= k):
            assert set(range(graph.n)) - side <= set(sparsifier.kept)
            inside = ~np.isin(np.arange(graph.n), list(side))
            steps = sparsifier.steps[inside[sparsifier.head] & ~inside[sparsifier.tail]].sum()
            assert steps <= rounding.most_steps(weight)
            total = sum(entries(parent, side) for parent in trees)
            assert 12 <= total <= packing.most_crossings(cuts[side] + 1)
            tight += total == packing.most_crossings(cuts[side] + 1)
    assert tight > 20


def test_local_query_work_does_not_grow_with_n():
    steps = []
    for n in (1_000, 100_000):
        first = np.arange(0, 3 * n + 1, 3, dtype=np.int32)
        tail = ((np.arange(n)[:, None] + [-1, 1, 31]) % n).ravel().astype(np.int32)
        counter = WorkCounter()
        search = LocalVertexFlow(first, tail, np.full(n, 40, np.int64), 2, counter)
        assert search.query_each(single(700), 100) == (100, None)
        weight, side = search.query_each(single(500), 200)
        assert (weight, side.tolist()) == (122, [500])
        steps.append(counter.steps)
    assert 0 < steps[0] == steps[1] < 50_000


@pytest.mark.parametrize("epsilon", [0.1, 0.5])
def test_approximations_hold_on_planted_cuts(epsilon):
    for seed in range(12):
        rng, question = np.random.default_rng(seed), {"source": 0} if seed % 2 else {}
        options = {"method": "sparsify", "epsilon": epsilon, "seed": seed, **question}
        matrix, weight = planted.edge_cut(rng, 150, rng.choice([4, 9, 25, 70, 100]))
        cut = dmc.min_cut(matrix, **options)
        assert_real_cut(dmc.as_graph(matrix), cut, **question)
        assert cut.value <= (1 + epsilon) * weight

        matrix, weights, _ = planted.vertex_cut(rng, 110, rng.choice([4, 7, 16, 40]))
        cut = dmc.min_vertex_cut(matrix, vertex_weights=weights, **options)
        assert_real_separator(dmc.as_graph(matrix), weights, cut, **question)
        exact = dmc.min_vertex_cut(matrix, vertex_weights=weights, **question)
        assert cut.value <= (1 + epsilon) * exact.value


def own_flow(graph, source, sink):
    own_flow.calls += 1
    return dmc.max_flow(graph, source, sink).cut.source_side


@pytest.mark.parametrize("k", [None, 1, 3, 100])
@pytest.mark.parametrize("flow", [*KERNELS, own_flow])
def test_any_flow_and_any_split(flow, k):
    rng = np.random.default_rng(4)
    own_flow.calls = 0
    for seed in range(60):
        graph = random_graph(rng, ["small", "decimal", "infinite"][seed % 3])
        question = [{}, {"source": 0}, {"source": 0, "sink": 1}, {}][seed % 4]
        split = None if "sink" in question else k
        cut = dmc.min_cut(graph, method="sparsify", flow=flow, k=split, seed=seed, **question)
        assert_minimum_cut(graph, cut, **question)
    assert (own_flow.calls > 0) == (flow is own_flow)


@pytest.mark.parametrize("flow", [*KERNELS, own_flow])
def test_a_layer_whose_flow_is_too_much_for_int64(flow):
    """One tiny arc makes the scale so fine that a few degrees add up past int64."""
    few, rest = np.arange(2), np.arange(2, 400)
    own_flow.calls = 0
    for seed in range(2):
        rng = np.random.default_rng(seed)
        inner = shapes.tours(rng, rest, [0.6, 0.6, 0.3]) + shapes.tours(rng, few, [1.5])
        across = (few, rng.choice(rest, 2), 1.0), (rng.choice(rest, 2), few, 0.74)
        graph = shapes.assembled(rng, *inner, *across, (15, 16, 1e-12))
        assert dmc.min_cut(graph, method="sparsify", flow=flow, seed=seed).value == 1.48


def test_a_flow_function_that_returns_no_cut_is_refused():
    with pytest.raises(ValueError, match="source side of a minimum cut"):
        dmc.min_cut(shapes.regular(30), method="sparsify", flow=lambda graph, s, t: [t])


def test_the_seed_in_stats_repeats_the_run():
    matrix = shapes.regular(2000)
    first = dmc.min_cut(matrix, method="sparsify")
    again = dmc.min_cut(matrix, method="sparsify", seed=first.stats["seed"])
    assert (again.stats, again.sink_side.tolist()) == (first.stats, first.sink_side.tolist())
    assert first.stats.trees > 0
    assert first.lower_bound == 0
