"""Contracting clusters loses no cut, whichever proof allows it."""

import math
from unittest import mock

import numpy as np
import pytest
import shapes
from oracles import (
    assert_minimum_cut,
    assert_real_cut,
    entering_weights,
    random_graph,
    random_question,
)
from planted import clustered
from tunings import TUNINGS, tuned_cut

import dirmincut as dmc
from dirmincut._algorithms.rooted import RootedProblem
from dirmincut._algorithms.sweep import contraction, stages
from dirmincut._algorithms.tuning import Tuning
from dirmincut._core.base.arrays import single
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.pool import ThreadPool


@pytest.fixture
def proofs():
    """A list with one item for each sweep within clusters."""
    with mock.patch.object(contraction, "supplied", wraps=contraction.supplied) as spy:
        yield spy.call_args_list


def assert_light_cuts_survive(proof, graph, cluster, goal):
    """For any guess of the clusters. Return whether each contracted graph is smaller."""
    pool, tuning = ThreadPool(1, Monitor()), Tuning(share_left=math.inf, share_in_a_half=math.inf)
    network, guess = graph._structure.network(graph.weight), (cluster.max() + 1, cluster)
    with mock.patch.object(contraction, "heavy_clusters", return_value=guess):
        clusters = contraction.Clusters([RootedProblem(network, single(0))], goal, tuning, pool)
    names = [each._cluster for each in proof(clusters, goal) or [clusters.guess]]
    for side, weight in entering_weights(network).items():
        kept = (set(each[list(side)]).isdisjoint(np.delete(each, list(side))) for each in names)
        assert weight >= goal or any(kept)
    return all(len(set(each)) < graph.n for each in names)


@pytest.mark.parametrize("proof", [contraction.Clusters.by_cores, contraction.Clusters.by_halves])
def test_every_cut_below_the_goal_survives(proof):
    rng, merged = np.random.default_rng(0), 0
    for _ in range(1000):
        graph = random_graph(rng, "small", most=7)
        cluster = np.unique(rng.integers(0, 3, graph.n), return_inverse=True)[1].astype(np.int32)
        inside = cluster[graph.tail] == cluster[graph.head]
        graph = graph.with_weights(graph.weight * np.where(inside, rng.integers(1, 5), 1))
        goal = dmc.min_cut(graph, 0).value + int(rng.integers(1, 9))
        merged += assert_light_cuts_survive(proof, graph, cluster, goal)
    assert merged > 20


@pytest.mark.parametrize(("goal", "halved"), [(4, True), (5, False)])
def test_halving_needs_half_the_goal_rounded_up(goal, halved):
    """The side {2, 4} weighs 4, and splits both clusters."""
    tail, head, weight = [1, 3, 2, 0, 0], [2, 4, 4, 1, 3], [2, 2, 9, 9, 9]
    graph, cluster = dmc.Graph(tail + head, head + tail, weight * 2), np.int32([0, 1, 1, 2, 2])
    assert assert_light_cuts_survive(contraction.Clusters.by_halves, graph, cluster, goal) == halved


@pytest.mark.parametrize("mode", ["contraction", "concurrent contraction"])
def test_clustered_graphs_against_brute_force(mode, proofs):
    rng = np.random.default_rng(len(mode))
    for i in range(500):
        graph, _ = clustered(rng, most=9)
        question = random_question(rng, graph.n)
        cut = tuned_cut(mode, graph, workers=1 + i % 2, **question)
        assert_minimum_cut(graph, cut, **question)
        assert cut.lower_bound == cut.value
    assert len(proofs) > 50


@pytest.mark.parametrize("mode", [mode for mode in TUNINGS if "contraction" in mode])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_larger_clustered_graphs_against_hao_orlin(mode, scale, proofs):
    rng = np.random.default_rng(len(mode))
    for i in range(100):
        graph, _ = clustered(rng, most=120)
        tail, head, weight = graph.tail, graph.head, graph.weight * scale
        if i % 2:  # so that only one direction is solved
            tail, head, weight = np.r_[tail, head], np.r_[head, tail], np.r_[weight, weight]
        graph = dmc.Graph(tail, head, weight, graph.n)
        cut, parallel = (tuned_cut(mode, graph, workers=each) for each in (1, 2))
        assert_real_cut(graph, cut)
        minimum = pytest.approx(dmc.min_cut(graph, method="hao_orlin").value, rel=1e-9, abs=0)
        assert (cut.value, cut.lower_bound) == (minimum, minimum)
        assert list(parallel.sink_side) == list(cut.sink_side)
    assert len(proofs) > 50


@pytest.mark.parametrize("name", ["clusters", "large_clusters"])
def test_the_default_settings_contract_heavy_clusters(name, proofs):
    graph = shapes.SHAPES[name](4000)
    cut = dmc.min_cut(graph)
    assert_real_cut(graph, cut)
    assert cut.value == cut.lower_bound == dmc.min_cut(graph, method="hao_orlin").value
    assert proofs


def test_a_time_limit_keeps_the_cut_between_the_clusters():
    graph = shapes.large_clusters(4000)
    minimum = dmc.min_cut(graph).value
    with mock.patch.object(contraction, "supplied", side_effect=OutOfTime):
        cut = dmc.min_cut(graph)
    assert_real_cut(graph, cut)
    assert (cut.value, cut.lower_bound, cut.stats.timed_out) == (minimum, 0, True)


def test_a_contracted_solve_does_not_count_as_progress():
    graph, fractions, inside = shapes.clusters(4000), [], []
    solve = stages.Directions._solve

    def spy(directions, *arguments):
        monitor = directions._pool.monitor
        before = monitor._fraction
        monitor.poll(0.98)
        inside.append(monitor._fraction - before)
        return solve(directions, *arguments)

    with mock.patch.object(stages.Directions, "_solve", spy):
        dmc.min_cut(graph, progress=fractions.append)
    assert inside == [0]


def test_a_cut_that_leaves_the_roots_cluster(proofs):
    graph = dmc.Graph(
        [0, 1, 2, 3, 4, 5, 1, 3, 5], [1, 0, 3, 2, 5, 4, 2, 4, 2], [50] * 6 + [1, 5, 5]
    )
    for question in ({"source": 0}, {}):
        assert_minimum_cut(graph, tuned_cut("contraction", graph, **question), **question)
    assert tuned_cut("contraction", graph, 0).sink_side.tolist() == [2, 3, 4, 5]
    assert proofs


def test_halving_against_a_flow_for_each_sink():
    """Two-way rings, which are a little too weak to be contracted."""
    rng, halved = np.random.default_rng(0), 0
    for i in range(90):
        rings = np.arange(rng.choice([4, 6, 8]) * 12).reshape(-1, 12)
        along = [
            (rings, np.roll(rings, step, 1), rng.integers(20, 23, rings.shape)) for step in (1, -1)
        ]
        between = shapes.tours(rng, rings.ravel(), rng.integers(4, 10, (1, rings.size)))
        graph = shapes.assembled(rng, *along, *between)
        question = [{}, {"source": 0}, {"terminals": range(0, graph.n, 3)}][i % 3]
        cut = tuned_cut("contraction", graph, **question)
        assert_real_cut(graph, cut, **question)
        minimum = dmc.min_cut(graph, method="max_flows", **question).value
        assert cut.value == cut.lower_bound == minimum
        halved += "halving" in cut.stats["stages"]
    assert halved > 30
