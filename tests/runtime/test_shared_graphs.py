"""Threads that share a graph, and so its caches, get the answers that each would get alone."""

import importlib
import pkgutil
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import dirmincut as dmc

THREADS = 4
GAIN = np.random.default_rng(0).integers(-20, 20, (10, 15))
CALLS = [
    lambda graph: dmc.min_cut(graph).edges,
    lambda graph: dmc.min_cut(graph, workers=2).sink_side,
    lambda graph: dmc.min_cut(graph, "v0", method="sparsify", seed=1).value,
    lambda graph: dmc.min_cut(graph, "v0", "v7").source_side,
    lambda graph: dmc.min_cut(graph.with_weights(graph.weight / 3), "v9", "v2").value,
    lambda graph: dmc.max_flow(graph, "v3", "v8", start=dmc.max_flow(graph, "v3", "v8")).value,
    lambda graph: dmc.min_vertex_cut(graph).value,
    lambda graph: dmc.min_vertex_cut(graph, "v0", "v20").separator,
    lambda graph: [cut.edges for cut in dmc.cuts_below(graph, 12, "v0")],
    lambda graph: dmc.critical_arcs(graph).some_edges,
    lambda graph: dmc.connected_groups(graph, 10),
    lambda graph: dmc.min_arborescence(graph, "v0").value,
    lambda graph: dmc.best_set(graph, GAIN.ravel()).mask.tolist(),
    lambda graph: dmc.connected_groups(graph, 2, by="vertices"),
]
GRID_CALLS = [
    lambda grid: dmc.best_set(grid, GAIN).mask.tolist(),
    lambda grid: dmc.best_set(grid, GAIN / 3).value,
    lambda grid: dmc.breakpoints(grid, GAIN).tolist(),
    lambda grid: dmc.min_cut(grid, 0, 77).edges,
]


def fresh_graph(n=150):
    rng = np.random.default_rng(0)
    tail, head = np.tile(np.arange(n), 4), np.concatenate([rng.permutation(n) for _ in range(4)])
    return dmc.Graph(tail, head, rng.integers(1, 9, 4 * n), labels=[f"v{v}" for v in range(n)])


def fresh_grid():
    return dmc.Grid(GAIN.shape, {(0, 1): 4, (1, 0): abs(GAIN)})


@pytest.mark.parametrize(("fresh", "calls"), [(fresh_graph, CALLS), (fresh_grid, GRID_CALLS)])
def test_threads_share_a_graph_whose_caches_start_empty(fresh, calls):
    alone = [call(fresh()) for call in calls]
    start = threading.Barrier(THREADS, timeout=60)

    def work(graph, first):
        start.wait()
        order = np.roll(np.arange(len(calls)), -first).tolist()
        return {i: calls[i](graph) for i in order}

    with ThreadPoolExecutor(THREADS) as pool:
        for first in range(len(calls)):  # three race for one cache, and the fourth is a call ahead
            firsts = [first] * (THREADS - 1) + [first + 1]
            for answers in pool.map(work, [fresh()] * THREADS, firsts):
                assert answers == dict(enumerate(alone))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="has a GIL anyway")
def test_no_kernel_turns_the_gil_back_on():
    """One that did would also warn, which is an error here."""
    core = importlib.import_module("dirmincut._core")
    for module in pkgutil.walk_packages(core.__path__, "dirmincut._core."):
        importlib.import_module(module.name)
    assert not sys._is_gil_enabled()
