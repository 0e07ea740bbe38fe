"""The default method on graphs large enough for every part of it to come into play."""

from functools import partial
from unittest import mock

import numpy as np
import pytest
from oracles import (
    WEIGHT_KINDS,
    assert_minimum_cut,
    assert_real_cut,
    random_graph,
    random_question,
    random_weights,
)
from planted import clustered
from polls import a_second_for_each_poll
from shapes import SHAPES
from tunings import TUNINGS, tuned_cut

import dirmincut as dmc
from dirmincut._algorithms.rooted import lightest_vertex, rooted_problems
from dirmincut._algorithms.sweep.stages import Directions
from dirmincut._algorithms.sweep.sweeper import Sweeper
from dirmincut._algorithms.tuning import Tuning
from dirmincut._model.question import Question
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.scheduler import Scheduler

UNSCREENED = Tuning(size_for_screening=2**40, size_for_threads=0)


@pytest.mark.parametrize("name", SHAPES)
def test_methods_agree_and_the_proof_holds(name):
    graph = SHAPES[name](1000, seed=1)
    cut = dmc.min_cut(graph, certify=True)
    dmc.verify(graph, cut)
    for method in ("hao_orlin", "max_flows", "sparsify"):
        other = dmc.min_cut(graph, method=method, seed=1)
        assert_real_cut(graph, other)
        assert other.value == pytest.approx(cut.value, rel=1e-9, abs=0)


@pytest.mark.parametrize("mode", ["concurrent screening", "fallbacks", "everything", "contraction"])
@pytest.mark.parametrize("name", SHAPES)
def test_every_stage_on_every_shape(name, mode):
    graph = SHAPES[name](400, seed=2)
    minimum = dmc.min_cut(graph, method="max_flows").value
    for epsilon in (0, 0.05):
        cut, parallel = (tuned_cut(mode, graph, epsilon=epsilon, workers=each) for each in (1, 3))
        assert_real_cut(graph, cut)
        assert cut.lower_bound <= minimum <= cut.value * (1 + 1e-9)
        assert cut.value <= cut.lower_bound * (1 + epsilon) * (1 + 1e-9)
        assert (list(parallel.arcs), parallel.lower_bound) == (list(cut.arcs), cut.lower_bound)


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("mode", TUNINGS)
def test_every_stage_against_brute_force(mode, kind):
    rng = np.random.default_rng([list(TUNINGS).index(mode), WEIGHT_KINDS.index(kind)])
    for i in range(120):
        graph = random_graph(rng, kind, most=8)
        question = random_question(rng, graph.n)
        cut = tuned_cut(mode, graph, workers=1 + i % 2, **question)
        assert_minimum_cut(graph, cut, **question)
        assert cut.lower_bound == pytest.approx(cut.value, rel=1e-9, abs=0)


@pytest.mark.parametrize("mode", ["concurrent", "everything", "concurrent contraction", "turns"])
def test_the_lower_bound_holds_for_both_directions_with_slack(mode):
    rng, above_minimum = np.random.default_rng(0), 0
    for _ in range(200):
        graph, _ = clustered(rng, most=30)
        cut, minimum = tuned_cut(mode, graph, epsilon=0.5), dmc.min_cut(graph).value
        assert_real_cut(graph, cut)
        assert cut.lower_bound <= minimum <= cut.value <= 1.5 * cut.lower_bound
        above_minimum += cut.value > minimum
    assert above_minimum > 0


@pytest.mark.parametrize("kind", ["unit", "small", "decimal"])
@pytest.mark.parametrize("mode", ["fallbacks", "renumbering"])
def test_balanced_graphs_against_hao_orlin(mode, kind):
    rng = np.random.default_rng([len(mode), len(kind)])
    for _ in range(40):
        n = int(rng.integers(20, 150))
        cycles = []
        for _ in range(rng.integers(2, 6)):
            tour = np.argsort(np.arange(n) + rng.normal(0, 1.5, n))
            cycles += np.split(tour, np.sort(rng.integers(0, n, rng.integers(0, 3))))
        weight = np.repeat(random_weights(rng, len(cycles), kind), list(map(len, cycles)))
        heads = [np.roll(cycle, 1) for cycle in cycles]
        graph = dmc.Graph(np.concatenate(cycles), np.concatenate(heads), weight)
        cut, parallel = (tuned_cut(mode, graph, workers=each) for each in (1, 2))
        assert_real_cut(graph, cut)
        minimum = pytest.approx(dmc.min_cut(graph, method="hao_orlin").value, rel=1e-9, abs=0)
        assert (cut.value, cut.lower_bound) == (minimum, minimum)
        assert (list(parallel.sink_side), parallel.value) == (list(cut.sink_side), cut.value)


def test_a_wave_that_is_dropped_before_it_starts_leaves_no_mark():
    """Vertex 2 has so many arcs that looking at them uses up the first probe."""
    arcs = [(0, 1, 1), (0, 2, 3), (2, 1, 100), (1, 0, 100)]
    for v in range(3, 40):
        arcs += [(0, v, 1), (v, 40, 1), (41, v, 100)]
    arcs += [(v, 2, 1) for v in range(40, 5000)] + [(v, v + 1, 10) for v in range(40, 4999)]
    graph = dmc.Graph(*zip(*arcs, strict=True))
    cut = dmc.min_cut(graph, 0)
    assert_real_cut(graph, cut, source=0)
    assert cut.value == cut.lower_bound == 10


def test_a_sink_with_more_arcs_than_one_stride_covers():
    n = 60_000
    rim = np.arange(2, n)
    tail, head = np.r_[0, rim[:-1], rim], np.r_[2, rim[1:], np.ones_like(rim)]
    weight = np.r_[np.full(n - 2, 10 * n), np.ones_like(rim)]
    cut = dmc.min_cut(dmc.Graph(tail, head, weight), 0, terminals=[1])
    assert cut.value == n - 2


@pytest.mark.parametrize("name", SHAPES)
def test_terminals_with_a_second_sweep(name):
    graph = SHAPES[name](400, seed=3)
    terminals = np.arange(1, graph.n, 7)
    cut = tuned_cut("fallbacks", graph, 0, terminals=terminals)
    assert_real_cut(graph, cut, source=0, terminals=terminals)
    minimum = dmc.min_cut(graph, 0, terminals=terminals, method="max_flows").value
    assert cut.value == pytest.approx(minimum, rel=1e-9, abs=0)


def test_wide_waves_round_long_heavy_rings():
    """Light arcs enter each ring all along it, so a sink needs a second scan of the whole ring."""
    rng = np.random.default_rng(0)
    for _ in range(60):
        rings = np.arange(rng.integers(2, 5) * 40).reshape(-1, 40)
        each, onward = rings.ravel(), np.roll(rings, 1, 1).ravel()
        tail, head = np.r_[each, onward, each], np.r_[onward, each, rng.permutation(each)]
        heavy = rng.integers(20, 45, 2 * each.size)
        graph = dmc.Graph(tail, head, np.r_[heavy, rng.integers(1, 4, each.size)])
        question = random_question(rng, graph.n)
        cut = dmc.min_cut(graph, method="local_flow", certify=True, **question)
        dmc.verify(graph, cut)
        assert_real_cut(graph, cut, **question)
        assert cut.value == dmc.min_cut(graph, method="max_flows", **question).value


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("name", ["halves", "large_clusters", "layers"])
def test_a_time_limit_at_any_poll_proves_nothing_and_keeps_the_best_cut(name, workers):
    graph, values = SHAPES[name](8000), []
    with a_second_for_each_poll(2**13) as clock:
        minimum = dmc.min_cut(graph, workers=workers).value
    for limit in np.linspace(1, clock.polls - 1, 6):
        with a_second_for_each_poll(2**13):
            cut = dmc.min_cut(graph, workers=workers, time_limit=limit)
        assert_real_cut(graph, cut)
        assert (cut.stats.timed_out, cut.lower_bound) == (True, 0)
        values.append(cut.value)
    assert values[0] >= values[-1] >= minimum


def test_a_cut_that_one_direction_has_found_outlasts_the_others_timeout():
    graph, run = SHAPES["halves"](8000), Sweeper.run

    def one_way(reverse, sweeper, budget):
        if sweeper.problem.reverse != reverse:
            raise OutOfTime
        return run(sweeper)

    values = set()
    for reverse in False, True:
        with mock.patch.object(
            Sweeper, "run", autospec=True, side_effect=partial(one_way, reverse)
        ):
            values.add(tuned_cut(UNSCREENED, graph, workers=2).value)
    assert min(values) == dmc.min_cut(graph).value < max(values)


def test_each_direction_learns_the_others_bound():
    graph, learnt = SHAPES["halves"](1000), []
    problems = rooted_problems(graph._structure.network(graph.weight), Question())
    for each in problems, problems[::-1]:
        directions = Directions(each, lightest_vertex(each), 0, UNSCREENED, Scheduler(Monitor()))
        directions.side_by_side(
            lambda sweeper, first=each[0]: sweeper.problem is first and sweeper.run()
        )
        directions.side_by_side(lambda sweeper: learnt.append(sweeper.best.value))
    assert min(learnt) == dmc.min_cut(graph).value < max(learnt)
