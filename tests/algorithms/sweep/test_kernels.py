"""What the sweep's helpers claim, each against its definition."""

import numpy as np
import pytest
import shapes
from oracles import random_network
from tunings import TUNINGS

import dirmincut as dmc
from dirmincut._algorithms.incumbent import Incumbent
from dirmincut._algorithms.rooted import RootedProblem
from dirmincut._algorithms.sweep.sweeper import Sweeper
from dirmincut._core.base.arrays import indices_of, single
from dirmincut._core.base.resources import WorkCounter
from dirmincut._core.graph.network import Network
from dirmincut._core.graph.renumbering import renumbered
from dirmincut._core.sweep.short_paths import ShortPaths
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.pool import ThreadPool


@pytest.mark.parametrize("reverse", [False, True])
def test_short_paths_carry_no_more_than_a_separator_weighs(reverse):
    rng, tight = np.random.default_rng(reverse), 0
    for _ in range(150):
        n = rng.choice([8, 12, 70])  # the last needs two words for a row
        matrix = rng.random((n, n)) < rng.uniform(1, 3) / n**0.6
        matrix[0, 1] = matrix[1, 0] = False
        graph, capacity = dmc.as_graph(matrix), rng.integers(1, 9, n)
        deleted = 2 + indices_of(rng.random(n - 2) < 0.2)
        left = np.where(np.isin(np.arange(n), deleted), 0, capacity)
        most = dmc.min_vertex_cut(graph, int(reverse), int(not reverse), vertex_weights=left).value
        paths = ShortPaths(graph.tail, graph.head, capacity, WorkCounter())
        assert paths.in_doubt(0, single(1), deleted, most + 1, reverse).tolist() == [1]
        tight += most > 0 and len(paths.in_doubt(0, single(1), deleted, most, reverse)) == 0
    assert tight > 50


def test_deleted_vertices_carry_no_flow_to_a_slow_sink():
    rng = np.random.default_rng(2)
    for _ in range(300):
        network = random_network(rng, range(1, 9), most=12)
        tail, head, capacity = network.arcs()
        graph = dmc.Graph(tail, head, capacity * (tail != 1), network.n)
        best, problem = Incumbent(), RootedProblem(network, single(0), deleted=single(1))
        Sweeper(problem, best, 0, TUNINGS["fallbacks"], ThreadPool(1, Monitor())).run()
        assert best.value == dmc.min_cut(graph, [0, 1], method="hao_orlin").value


def test_renumbering_in_several_tasks_keeps_every_arc():
    graph, sources = shapes.layers(40_000), np.array([7, 3], np.int32)
    network = graph._structure.network(graph.weight)
    copy, names = renumbered(network, sources, WorkCounter(), ThreadPool(1, Monitor()))
    number = np.zeros(graph.n, np.int32)
    number[names[1:]] = np.arange(1, len(names))
    assert np.flatnonzero(number == 0).tolist() == [3, 7]
    expected = Network.from_arcs(copy.n, number[graph.tail], number[graph.head], graph.weight)
    ours, theirs = (np.array(each.arcs()) for each in (copy, expected))
    assert np.array_equal(ours[:, np.lexsort(ours)], theirs[:, np.lexsort(theirs)])
