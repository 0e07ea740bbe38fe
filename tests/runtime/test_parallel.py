"""Threads and executors give the answer of one worker."""

import os
import pickle
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from types import SimpleNamespace

import numpy as np
import pytest
import shapes
from scipy import sparse

import dirmincut as dmc
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.scheduler import Scheduler


def essence(cut):
    return cut.value, cut.lower_bound, list(cut.source_side), list(cut.sink_side)


def solves(graph, seed):
    """Calls with many ties, where the order of discovery could decide the answer."""
    for epsilon in (0, 0.3):
        for method in ("auto", "sparsify"):
            options = {"method": method, "epsilon": epsilon, "seed": seed}
            yield dmc.min_cut, options
            yield dmc.min_cut, {"source": 0, **options}
            if epsilon or method == "auto":
                yield dmc.min_vertex_cut, {"vertex_weights": 1 + np.arange(graph.n) % 3, **options}


def tied_clusters(rng):
    group = rng.integers(0, 4, rng.integers(8, 30))
    chance = np.where(group[:, None] == group, 0.95, rng.uniform(0.03, 0.2))
    return dmc.as_graph(rng.random(chance.shape) < chance)


def test_the_answer_does_not_depend_on_workers():
    rng = np.random.default_rng(1)
    with ThreadPoolExecutor(2) as pool:
        for seed in range(40):
            graph = tied_clusters(rng)
            for solve, options in solves(graph, seed):
                expected = essence(solve(graph, **options))
                parallel = [{"workers": 2}, {"workers": 3}, {"executor": pool}][seed % 3]
                assert essence(solve(graph, **options, **parallel)) == expected


class CountingPool(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *args):
        self.submitted += 1
        return super().submit(*args)


@pytest.mark.parametrize("solve", [dmc.min_cut, dmc.min_vertex_cut])
@pytest.mark.parametrize("question", [{}, {"source": 0}, {"source": 0, "sink": 2}])
@pytest.mark.parametrize("options", [{}, {"method": "sparsify", "epsilon": 0.2}])
def test_a_given_executor_is_always_used(solve, question, options):
    with CountingPool(1) as pool:
        solve(dmc.Graph([0, 1, 2, 3], [1, 2, 3, 0]), executor=pool, **question, **options)
    assert pool.submitted > 0


def test_many_weightings_travel_in_few_batches():
    rng = np.random.default_rng(2)
    graph = shapes.subtours(40)
    weightings = rng.random((50, graph.m))
    with CountingPool(2) as pool:
        cuts = dmc.min_cut_many(graph, weightings, 0, executor=pool, workers=2, terminals=[5, 9])
    assert pool.submitted == 2
    for weight, cut in zip(weightings, cuts, strict=True):
        assert essence(cut) == essence(dmc.min_cut(graph.with_weights(weight), 0, terminals=[5, 9]))
    with pytest.raises(ValueError, match="negative"):
        dmc.min_cut_many(graph, -weightings, workers=2)


def test_one_graph_serves_many_threads():
    graph = shapes.hidden(2000)
    graph = graph.with_weights(graph.weight / 3)
    calls = [{"method": method} for method in ("auto", "hao_orlin", "local_flow")]
    calls += [{"source": 1, "sink": 2}, {"source": 7}]
    expected = [essence(dmc.min_cut(graph.with_weights(graph.weight), **each)) for each in calls]
    with ThreadPoolExecutor(8) as pool:
        cuts = pool.map(lambda options: dmc.min_cut(graph, **options), calls * 6)
    assert [essence(cut) for cut in cuts] == expected * 6


def test_processes():
    graph = tied_clusters(np.random.default_rng(3))
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for solve, options in solves(graph, 3):
            assert essence(solve(graph, executor=pool, **options)) == essence(
                solve(graph, **options)
            )


@pytest.fixture
def client():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_dask_cluster_even_if_a_worker_is_killed(client, tmp_path):
    executor = client.get_executor()
    matrix = shapes.hidden(400)
    for solve, options in [
        (dmc.min_vertex_cut, {}),
        (dmc.min_cut, {"method": "sparsify", "seed": 1}),
    ]:
        assert essence(solve(matrix, executor=executor, **options)) == essence(
            solve(matrix, **options)
        )

    started = tmp_path / "process of the third task"
    own_workers = client.run(os.getpid).values()
    submitted, killed = [], []

    def stall_once(function, *args):
        if not started.exists():
            started.write_text(f"{os.getpid()}\n")
            time.sleep(60)
        return function(*args)

    def submit(*args):
        submitted.append(args)
        return executor.submit(stall_once, *args) if len(submitted) == 3 else executor.submit(*args)

    def kill_its_worker(fraction):
        if not killed and started.exists() and started.read_text().endswith("\n"):
            killed.append(int(started.read_text()))
            assert killed[0] in own_workers
            os.kill(killed[0], signal.SIGKILL)

    cut = dmc.min_vertex_cut(
        matrix, executor=SimpleNamespace(submit=submit), progress=kill_its_worker
    )
    assert killed
    assert essence(cut) == essence(dmc.min_vertex_cut(matrix))


@pytest.mark.parametrize("threads", [2, 3, 100])
@pytest.mark.parametrize("simple", [True, False])
def test_threads_build_the_same_network(simple, threads):
    rng = np.random.default_rng(0)
    graph = dmc.as_graph(sparse.random(30_000, 30_000, 3e-4, "csr", random_state=rng))
    graph = graph.with_weights((1 + 99 * graph.weight).astype(int))
    if not simple:  # unsorted, with loops, zeros, parallel arcs and one very long list
        tail, head, weight = np.random.default_rng(0).integers(0, 900, (3, 600_000))
        graph = dmc.Graph(np.minimum(tail, 500), head, weight % 5)
    with Scheduler(Monitor(), threads) as scheduler:
        network = graph._structure.network(graph.weight, scheduler.pool)
    kept = graph.weight * (graph.tail != graph.head)
    expected = sparse.csr_array((kept, (graph.tail, graph.head)), (graph.n, graph.n))
    expected.eliminate_zeros()
    alone = graph._structure.network(graph.weight)
    for built, twin, matrix in [
        (network, alone, expected),
        (network.reversed(), alone.reversed(), expected.T),
    ]:
        tail, head, capacity = built.arcs()
        assert built.m == matrix.nnz
        assert (sparse.csr_array((capacity, (tail, head)), matrix.shape) != matrix).nnz == 0
        assert all(map(np.array_equal, built.arcs(), twin.arcs()))
        assert list(map(built.out_weight, range(graph.n))) == matrix.sum(axis=1).tolist()


@pytest.mark.parametrize("name", ["halves", "layers", "clusters", "noisy_subtours"])
def test_directions_that_share_their_bounds_give_one_answer(name):
    graph = shapes.SHAPES[name](8000, seed=3)
    expected = dmc.min_cut(graph)
    with ThreadPoolExecutor(2) as pool:
        for parallel in [{"workers": 2}, {"workers": 2}, {"workers": 4}, {"executor": pool}]:
            cut = dmc.min_cut(graph, **parallel)
            assert (essence(cut), cut.stats) == (essence(expected), expected.stats)


def test_a_time_limit_keeps_running_while_a_task_waits(monkeypatch):
    sent, now = pickle.dumps(Monitor(1000)), time.time()
    pickle.loads(sent).poll(0)
    monkeypatch.setattr(time, "time", lambda: now + 1001)
    with pytest.raises(OutOfTime):
        pickle.loads(sent).poll(0)


@pytest.mark.parametrize("solve", [dmc.min_cut, dmc.min_vertex_cut])
def test_a_time_limit_holds_on_an_executor_that_never_gets_to_the_tasks(solve):
    graph, released = shapes.hidden(200), threading.Event()
    with ThreadPoolExecutor(1) as busy:
        blocker = busy.submit(released.wait, 60)
        cut = solve(graph, executor=busy, time_limit=0.05)
        assert not blocker.done()
        released.set()
    dmc.verify(graph, cut)
    assert (cut.stats.timed_out, cut.lower_bound) == (True, 0)


def test_dask_may_name_tasks_by_their_contents(client):
    graph, executor = shapes.hidden(60), client.get_executor(pure=True)
    weightings = [graph.weight] * 4 + [np.ones(graph.m)] * 2
    for _ in range(3):
        cuts = dmc.min_cut_many(graph, weightings, executor=executor)
        assert list(map(essence, cuts)) == list(map(essence, dmc.min_cut_many(graph, weightings)))
        assert len(set(map(id, cuts))) == len(cuts)
        cut = dmc.min_vertex_cut(graph, executor=executor)
        assert essence(cut) == essence(dmc.min_vertex_cut(graph))


def test_results_from_another_process_hold_the_callers_own_nodes():
    nodes = [object() for _ in range(3)]
    graph = dmc.Graph([0, 1, 2], [1, 2, 0], labels=nodes)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        weightings = [[3, 1, 2], [np.inf] * 3]
        cut, endless = dmc.min_cut_many(graph, weightings, nodes[0], nodes[2], executor=pool)
    assert (cut.source_side, cut.sink_side) == (nodes[:2], nodes[2:])
    assert (cut.edges, cut.problem.sink) == ([(nodes[1], nodes[2])], (nodes[2],))
    assert endless.path == nodes
