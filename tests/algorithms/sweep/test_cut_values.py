"""`cut_values` against the list of all cuts, and against igraph."""

import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import igraph
import numpy as np
import pytest
import shapes
from oracles import WEIGHT_KINDS, all_cuts, random_graph

import dirmincut as dmc
from dirmincut._algorithms.sweep.cut_values import values_by_vertex
from dirmincut._algorithms.tuning import Tuning
from dirmincut._io.arguments.running import start_scheduler
from dirmincut._io.arguments.vertices import read_question


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("root", ["source", "sink"])
def test_matches_brute_force(kind, root):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(120):
        graph = random_graph(rng, kind)
        hub = {root: rng.permutation(graph.n)[: rng.integers(1, min(graph.n, 3))]}
        cuts = all_cuts(graph, **hub).items()
        expected = [
            min((w for side, w in cuts if (v in side) == (root == "sink")), default=math.inf)
            for v in range(graph.n)
        ]
        expected = [math.inf if v in hub[root] else each for v, each in enumerate(expected)]
        values = dmc.cut_values(graph, workers=int(rng.integers(1, 4)), **hub).tolist()
        if graph.weight.dtype.kind == "f":
            expected = pytest.approx(list(map(float, expected)), rel=1e-9, abs=0)
        assert values == expected


def narrowing_pipe(n):
    """Its cuts are large and nested, and those in the two directions cross."""
    v = np.arange(n)
    tail, head = np.r_[v[:-1], v[:-3], v[1:], v[3:]], np.r_[v[1:], v[3:], v[:-1], v[:-3]]
    return dmc.Graph(tail, head, (n - tail + np.random.default_rng(0).random(len(tail)) * 9) / 7)


@pytest.mark.parametrize(
    "shape", ["uneven", "steep_lattice", "clusters", "subtours", "skewed", "pipe"]
)
def test_matches_igraph(shape):
    graph = narrowing_pipe(150) if shape == "pipe" else getattr(shapes, shape)(150)
    peer = igraph.Graph(graph.n, np.c_[graph.tail, graph.head].tolist(), directed=True)
    capacity = graph.weight.tolist()
    expected = [peer.maxflow_value(0, v, capacity) for v in range(1, graph.n)]
    assert dmc.cut_values(graph, 0)[1:] == pytest.approx(expected, rel=1e-9)
    for judged in 1, 2, 5:  # the goal skips after so many cuts
        with start_scheduler(None, None, 1, None) as scheduler:
            tuning = Tuning(cuts_judged=judged, passes_for_cuts=0, passes_per_sink=judged - 1)
            question = read_question(graph._structure, 0, None)
            values = values_by_vertex(graph, question, scheduler, tuning)
        assert values[1:] == pytest.approx(expected, rel=1e-9)


def test_on_a_process_pool():
    graph = dmc.Graph([0, 0, 1, 2], [1, 2, 2, 3], [0.5, 0.1, 0.2, 0.9], labels="abcd")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        values = dmc.cut_values(graph, "a", executor=pool)
    assert values.tolist() == [math.inf, 0.5, 0.1 + 0.2, 0.1 + 0.2]


def test_bad_input_and_no_time():
    graph = dmc.Graph([0, 0, 1], [1, 1, 0], [1e308, 1e308, 0.5])
    for ends in (), (0, 1):
        with pytest.raises(ValueError, match="a source or a sink, but not both"):
            dmc.cut_values(graph, *ends)
    with pytest.raises(OverflowError):
        dmc.cut_values(graph, 0)
    with pytest.raises(TimeoutError):
        dmc.cut_values(graph, 1, time_limit=0)
