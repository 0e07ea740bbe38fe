"""Floats on a fine scale give capacities whose sums pass int64. Those must stop at INFINITE."""

import math
from functools import partial

import numpy as np
import pytest
import shapes
from oracles import assert_real_cut, entering_weights, random_network
from tunings import TUNINGS, tuned_cut

import dirmincut as dmc
from dirmincut._algorithms.baselines import hao_orlin
from dirmincut._algorithms.flow.maximum_flow import KERNELS
from dirmincut._algorithms.flow.sinks import flows_to_sinks
from dirmincut._algorithms.incumbent import Incumbent
from dirmincut._algorithms.rooted import RootedProblem
from dirmincut._algorithms.sweep.stages import staged_sweep
from dirmincut._algorithms.sweep.sweeper import local_flow
from dirmincut._core.base.arrays import INFINITE, single
from dirmincut._core.graph.network import Network
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.scheduler import Scheduler

HUGE = [1, 2**60, 2**61, 2**61, 2**62, 2**62, INFINITE]


def staged(mode, problem, best, scheduler, slack):
    staged_sweep([problem], best, scheduler, slack, TUNINGS[mode])


SEARCHES = {
    "hao_orlin": lambda *arguments, slack: hao_orlin(*arguments),
    **{flow: partial(flows_to_sinks, flow=flow) for flow in ("local_flow", *KERNELS)},
    **{mode: partial(staged, mode) for mode in ("screening", "fallbacks", "contraction")},
}


@pytest.mark.parametrize("name", SEARCHES)
def test_every_search_against_brute_force(name):
    rng = np.random.default_rng(0)
    for i in range(300):
        network = random_network(rng, HUGE, most=9)
        terminals = single(1) if i % 3 == 0 and name != "hao_orlin" else None
        cuts = entering_weights(network)
        minimum = min(w for side, w in cuts.items() if terminals is None or 1 in side)
        bound, slack = [INFINITE, 2**62 + 1][i % 2], 0.3 * (i % 5 == 0)
        best, problem = Incumbent(bound), RootedProblem(network, single(0), terminals)
        SEARCHES[name](problem, best, Scheduler(Monitor()), slack=slack)
        assert best.lower <= min(bound, minimum) <= best.value
        assert best.value - best.lower <= slack * best.value
        if best.value < bound:
            assert cuts[frozenset(best.cut.sink_side(network.n).tolist())] == best.value


def test_the_excess_in_view_of_a_sink_may_add_up_to_a_multiple_of_two_to_the_64():
    """Vertices 3 to 6 hold 2**62 each, two arcs away from the sink."""
    tail, head = np.array([[2, 3, 4, 5, 6, 0, 0, 0, 0], [1, 2, 2, 2, 2, 3, 4, 5, 6]], np.int32)
    network = Network.from_arcs(7, tail, head, np.repeat([INFINITE, 2**62], [5, 4]))
    best = Incumbent(2**62 + 1)
    local_flow(RootedProblem(network, single(0), single(1)), best, Scheduler(Monitor()))
    assert (best.cut, best.lower) == (None, 2**62 + 1)


@pytest.mark.parametrize("name", ["hidden", "halves", "layers", "clusters", "skewed"])
def test_one_tiny_arc_and_a_few_infinite_ones_mislead_no_method(name):
    graph, rng = shapes.SHAPES[name](200), np.random.default_rng(1)
    weight = np.where(rng.random(graph.m) < 0.02, math.inf, graph.weight)
    minimum = dmc.min_cut(graph.with_weights(weight)).value  # whole weights are not scaled
    graph = dmc.Graph(np.r_[graph.tail, 0], np.r_[graph.head, 1], np.r_[weight, 1e-15])
    cuts = [tuned_cut(mode, graph) for mode in TUNINGS]
    cuts += [dmc.min_cut(graph, method=method) for method in ("hao_orlin", "max_flows")]
    cuts += [dmc.min_cut(graph, method="sparsify", flow=flow, seed=0) for flow in KERNELS]
    for cut in cuts:
        assert_real_cut(graph, cut)
        assert cut.value == pytest.approx(minimum, rel=1e-9, abs=0)


@pytest.mark.parametrize("n", [50, 5000])  # the larger one's arcs are sorted in buckets
def test_a_networks_degrees(n):
    rng = np.random.default_rng(n)
    tail, head = rng.integers(0, n, (2, 16 * n), np.int32)
    capacity = rng.choice([1, 2**60], 16 * n)
    network = Network.from_arcs(n, tail, head, capacity)
    for each, end in ((network, tail), (network.reversed(), head)):
        degrees = np.zeros(n, object)
        np.add.at(degrees, end, capacity.astype(object) * (tail != head))
        assert min(degrees) < INFINITE < max(degrees)
        assert list(map(each.out_weight, range(n))) == [min(INFINITE, d) for d in degrees]
