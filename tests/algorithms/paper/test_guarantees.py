"""The steps on which the failure probability rests, each at the edge of what it promises.

A whole run has so much to spare that it would hide a step that promises too little.
"""

import math
from itertools import product

import numpy as np
import pytest
from oracles import entering_weights, random_network
from scipy.special import bdtrc

import dirmincut as dmc
from dirmincut._algorithms.arcs import Arcs
from dirmincut._algorithms.incumbent import Incumbent
from dirmincut._algorithms.paper import unbalanced
from dirmincut._algorithms.paper.approximate_vertex import VertexSparsifier, sample_roots
from dirmincut._algorithms.paper.edge_sparsifier import EdgeSparsifier
from dirmincut._algorithms.paper.failure_budget import FailureBudget
from dirmincut._algorithms.paper.plan import PaperTuning, Plan
from dirmincut._algorithms.paper.rounding import Rounding
from dirmincut._algorithms.paper.tree_packing import TreePacking
from dirmincut._algorithms.vertex.split import VertexGraph
from dirmincut._core.base.arrays import indices_of, single
from dirmincut._core.base.resources import WorkCounter
from dirmincut._core.paper.in_weights import light_vertices
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.scheduler import Scheduler


def plan_for(bound, budget, slack=0.0):
    tuning = PaperTuning(most_left=1)
    return Plan(Incumbent(bound), budget, "local_flow", slack, Scheduler(Monitor()), tuning)


def sorted_by_head(network):
    return Arcs.of(network.reversed()).reversed()


def test_the_sparsifiers_keep_a_side_that_meets_their_limits_exactly():
    rng, budget = np.random.default_rng(0), FailureBudget(0, 0.5)
    for _ in range(40):
        network = random_network(rng, [1], most=6)
        arcs, ones = sorted_by_head(network), np.ones(network.n, np.int64)
        for side, weight in entering_weights(network).items():
            members = np.array(sorted(side), np.int32)
            rounding = Rounding.fitting(len(side), 1, weight, 0.5, budget)
            sparse = EdgeSparsifier.build(arcs, single(0), rounding, weight, budget)
            assert side <= set(sparse.kept)
            assert sparse.with_star().entering(members) <= rounding.most_capacity(weight)
            separator = set(arcs.tail[np.isin(arcs.head, members)]) - side
            sparse = VertexSparsifier.build(arcs, ones, rounding, len(separator), budget)
            assert side.isdisjoint(sparse.crowded)


def test_contraction_discounts_the_heaviest_arcs_from_the_vertices_that_it_keeps():
    rng, everyone = np.random.default_rng(1), np.arange(1, 30, dtype=np.int32)
    for _ in range(100):
        matrix, k = rng.integers(1, 1000, (30, 30)) * ~np.eye(30, dtype=bool), rng.integers(2, 16)
        graph = dmc.as_graph(matrix)
        rest = matrix.sum(0) - np.sort(matrix[1:], axis=0)[-(k - 1) :].sum(0)
        network = graph._structure.network(graph.weight)
        goal = rest[1:].max()
        assert len(light_vertices(network, everyone, k, goal + 1, WorkCounter())[0]) == 29
        assert len(light_vertices(network, everyone, k, goal, WorkCounter())[0]) < 29


def test_a_local_search_finds_the_cut_of_a_whole_flow():
    rng, budget = np.random.default_rng(2), FailureBudget(0, 0.5)
    for _ in range(300):
        arcs = sorted_by_head(random_network(rng, [1], most=40))
        rounding = Rounding(arcs.n, 1, 1, int(rng.integers(2)), 0)
        sparse = VertexSparsifier.build(arcs, rng.integers(1, 9, arcs.n), rounding, 999, budget)
        attached = 1 + indices_of(rng.random(arcs.n - 1) < 0.2)
        split = sparse.split_with_star()
        graph = dmc.Graph(split.tail, split.head, np.minimum(split.capacity, 999), split.n)
        search = sparse.local_flow(WorkCounter())
        search.attach(attached)
        cut = dmc.min_cut(graph, np.append(2 * attached, split.n - 1), 0, source_side="largest")
        weight, side = search.query_each(single(0), 999)
        assert (weight, sorted(2 * side)) == (cut.value, [v for v in cut.sink_side if v % 2 == 0])


@pytest.mark.parametrize("risk", [1e-2, 1e-6, 1e-12])
@pytest.mark.parametrize("steps", [1, 30, 10**4])
def test_bernsteins_bound_against_the_exact_tail(steps, risk):
    """Arcs of weight 1 vary the most, and round to a binomial number of steps."""
    tau = 1000
    rounding = Rounding(1, tau, 1, 0, -math.log(risk))
    assert bdtrc(rounding.most_steps(steps * tau), steps * tau, 1 / tau) <= risk


def test_each_rounding_draws_on_the_budget():
    budget = FailureBudget(0, 0.01)
    roundings = [Rounding.fitting(5, 10, 1000, 4, budget) for _ in range(100)]
    assert sum(math.exp(-each.log_inverse_risk) for each in roundings) < 0.01


def test_all_roots_lie_in_a_light_separator_about_as_often_as_they_may():
    graph = VertexGraph(dmc.Graph([0], [99])._structure, np.ones(100, np.int64))
    misses = [max(sample_roots(graph, 81, FailureBudget(seed, 0.2))) < 80 for seed in range(1000)]
    assert 0.05 < np.mean(misses) < 0.11  # the first draw gets half the risk


@pytest.mark.parametrize(("n", "least"), [(200, 3), (200, 11), (1000, 64), (1000, 1000)])
def test_each_size_of_side_has_enough_sinks_in_sparsifiers_that_keep_it(n, least):
    sample = FailureBudget(0, 1e-6).hitting_set(np.arange(n, dtype=np.int32), least)
    shares = list(sample.by_size())
    assert np.concatenate([sinks for _, sinks in shares]).tolist() == sample.sinks.tolist()
    for size in range(least, n + 1):
        count = sum(len(sinks) for k, sinks in shares if k >= size)
        assert math.comb(n - size, count) <= 1e-6 / 2 * math.comb(n, count)


def checked_trees(bad, seed, risk):
    """How many trees are packed, and which are checked, if `bad(R)` of R may enter a cut twice."""
    arcs = Arcs(2, single(0), single(1), np.array([999], np.int64))
    plan, numbers, checked = plan_for(1000, FailureBudget(seed, risk)), {}, set()
    sparsifier = EdgeSparsifier.build(arcs, single(0), Rounding(1, 1, 1, 0, 0), 999, plan.budget)

    class Scripted(TreePacking):
        def add_tree(self):
            tree = super().add_tree()
            numbers[id(tree)] = self.count, tree
            return tree

        def most_crossings(self, bound):
            return self.count + bad(self.count)

    def check(trees):
        checked.update(numbers[id(tree)][0] for tree in trees)

    packing = Scripted(sparsifier, plan, 10**4, 0)
    assert unbalanced._pack_and_check(packing, 1000, 1000, check, plan) == 1000
    return packing.count, checked


@pytest.mark.parametrize(
    "bad", [lambda _: 0, lambda _: 1, lambda _: 20, lambda r: max(300, r // 2), lambda _: 900]
)
def test_enough_trees_are_checked_whichever_of_them_enter_the_cut_twice(bad):
    risk = 1e-9
    count, checked = checked_trees(bad, 0, risk)
    # Some trees at powers of two are checked on the way, and so are no part of a sample.
    size = sum(tree.bit_count() > 1 for tree in checked)
    assert len(checked) > bad(count) or math.comb(bad(count), size) <= risk * math.comb(count, size)
    assert size <= math.log2(2 / risk) + 1


def test_trees_that_are_too_few_to_be_sure_are_chosen_at_random():
    outcomes = set()
    for bad, risk in product(range(1, 20), [0.5, 0.1, 0.001]):
        chosen = [checked_trees(lambda _, bad=bad: bad, seed, risk)[1] for seed in range(4)]
        is_sure = min(map(len, chosen)) > bad
        assert is_sure or len(set(map(frozenset, chosen))) > 1
        outcomes.add(is_sure)
    assert outcomes == {False, True}


def test_early_and_late_trees_are_as_likely_to_be_in_the_sample():
    chosen = [checked_trees(lambda _: 20, seed, 1e-3) for seed in range(60)]
    late = [tree > count / 2 for count, trees in chosen for tree in trees if tree.bit_count() > 1]
    assert 0.45 < np.mean(late) < 0.62


def whole_sparsifier(network, weight, plan):
    rounding = Rounding(network.n, 1, 1, 0, 0)
    return EdgeSparsifier.build(sorted_by_head(network), single(0), rounding, weight, plan.budget)


def test_multiplicative_weights_come_as_close_to_a_full_packing_as_the_proof_says():
    rng, tried = np.random.default_rng(3), 0
    while tried < 10:
        network = random_network(rng, [1, 2, 3], most=7)
        if least := min(entering_weights(network).values()):
            plan, tried = plan_for(least, FailureBudget(0, 0.5)), tried + 1
            sparsifier = whole_sparsifier(network, least, plan)
            packing = TreePacking.by_multiplicative_weights(sparsifier, plan, 10**9)
            for _ in range(packing.most_trees):
                packing.add_tree()
            assert packing.count <= packing.most_crossings(least + 1) <= 1.27 * packing.count


def test_a_vertex_that_the_trees_serve_is_in_no_lighter_side():
    rng, served = np.random.default_rng(4), 0
    for _ in range(200):
        network = random_network(rng, [1, 2, 3, 7], most=7)
        sides, goal = entering_weights(network), int(rng.integers(1, 12))
        plan = plan_for(goal, FailureBudget(0, 0.5))
        packing = TreePacking.greedy(whole_sparsifier(network, goal - 1, plan), plan)
        for _ in range(rng.integers(1, 12)):
            packing.add_tree()
        unserved = set(packing.unserved(goal).tolist())
        assert all(side <= unserved for side, weight in sides.items() if weight < goal)
        served += network.n - 1 - len(unserved)
    assert served > 100
