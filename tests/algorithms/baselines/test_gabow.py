import math

import numpy as np
import pytest
from oracles import all_cuts, assert_minimum_cut, random_graph, random_question

import dirmincut as dmc
from dirmincut._algorithms.baselines import gabow
from dirmincut._algorithms.incumbent import Incumbent
from dirmincut._algorithms.rooted import RootedProblem
from dirmincut._core.base.arrays import INFINITE
from dirmincut._core.graph.network import Network
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.scheduler import Scheduler


def solve(graph, sources, bound=INFINITE, seconds=math.inf):
    network = Network.from_arcs(graph.n, graph.tail, graph.head, graph._weights.exact)
    found = Incumbent(bound)
    gabow(RootedProblem(network, np.array(sources, np.int32)), found, Scheduler(Monitor(seconds)))
    assert found.lower == found.value
    if found.cut is not None:
        inside = found.cut.sink_mask(graph.n)
        assert inside.any()
        assert not inside[sources].any()
        assert graph.weight[inside[graph.head] & ~inside[graph.tail]].sum() == found.value
    return found


@pytest.mark.parametrize("kind", ["unit", "small", "infinite"])
def test_matches_brute_force(kind):
    rng = np.random.default_rng(1)
    for _ in range(400):
        graph = random_graph(rng, kind)
        if kind == "infinite":
            graph = graph.with_weights(np.ceil(graph.weight) * rng.choice([1, 10**9]))
        sources = sorted(rng.permutation(graph.n)[: rng.integers(1, min(graph.n, 3))].tolist())
        minimum = min(INFINITE, *all_cuts(graph, source=sources).values())
        for bound in (INFINITE, int(rng.integers(0, 20))):
            found = solve(graph, sources, bound)
            assert found.value == min(bound, minimum)
            assert (found.cut is not None) == (minimum < bound)


def test_matches_min_cut_where_paths_are_long():
    rng = np.random.default_rng(2)
    for _ in range(300):
        n, count = int(rng.integers(10, 150)), int(rng.integers(2, 9))
        # Unions of tours leave no arc spare, and local tours hide cuts below every degree.
        spread = rng.choice([1, 3, n])
        tours = [np.argsort(np.arange(n) + rng.normal(0, spread, n)) for _ in range(count)]
        name = rng.permutation(n)
        tail, head = name[np.ravel(tours)], name[np.roll(tours, 1, axis=1).ravel()]
        weight = np.repeat(rng.integers(1, 4, count), n) + (rng.random(n * count) < rng.random())
        graph = dmc.Graph(tail, head, weight)
        found = solve(graph, [0])
        assert found.value == dmc.min_cut(graph, 0).value
        assert 0 < found.trees <= found.value


def test_huge_weights_around_a_small_cut():
    graph = dmc.Graph([0, 0, 1, 2], [1, 2, 2, 1], [3, 4, 10**15, 10**15 + 1])
    found = solve(graph, [0], bound=10**15)
    assert (found.value, found.cut.sink_side(graph.n).tolist(), found.trees) == (7, [1, 2], 7)


def test_refuses_a_heavy_cut():
    graph = dmc.Graph([0, 1, 2], [1, 2, 3], [10**9, 10**9 + 1, 10**9 + 2])
    with pytest.raises(ValueError, match=r"'gabow'.* below 32,768"):
        solve(graph, [0])


def test_stops_when_time_is_up():
    graph = dmc.as_graph(np.random.default_rng(3).integers(1, 50, (60, 60)))
    with pytest.raises(OutOfTime):
        solve(graph, [0], seconds=0)


@pytest.mark.filterwarnings("ignore:method 'gabow' is for")
def test_through_min_cut():
    rng = np.random.default_rng(9)
    for _ in range(300):
        graph = random_graph(rng, "small")
        question = random_question(rng, graph.n, terminals=False)
        assert_minimum_cut(graph, dmc.min_cut(graph, method="gabow", **question), **question)
    with pytest.raises(ValueError, match="small whole weights"):
        dmc.min_cut(dmc.Graph([0, 1], [1, 0], [0.5, 1.5]), method="gabow")


@pytest.mark.parametrize("bridges", [[3, 10**9], [10**9, 3]])
def test_one_light_direction_is_enough(bridges):
    graph = dmc.Graph([0, 1, 2, 3, 0, 2], [1, 0, 3, 2, 2, 0], [10**9 + 1] * 4 + bridges)
    assert dmc.min_cut(graph, method="gabow").value == 3
