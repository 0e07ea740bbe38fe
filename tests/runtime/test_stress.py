"""Interrupts, time limits, memory and depth."""

import io
import math
import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
import shapes
from oracles import assert_real_cut, assert_real_separator
from polls import a_second_for_each_poll, interrupt_at_poll

import dirmincut as dmc

# AddressSanitizer reserves terabytes of address space and holds on to freed memory.
plain_linux = pytest.mark.skipif(
    sys.platform != "linux" or "asan" in os.environ.get("LD_PRELOAD", ""),
    reason="needs Linux's memory limits, without a sanitizer",
)
CALLS = {
    "global": dmc.min_cut,
    "hao_orlin": lambda graph, **options: dmc.min_cut(graph, method="hao_orlin", **options),
    "s-t": lambda graph, **options: dmc.min_cut(graph, 0, graph.n - 1, **options),
    "vertex": dmc.min_vertex_cut,
}


@pytest.fixture(scope="module")
def graph():
    return shapes.halves(3000)


def run_python(code, tmp_path):
    search_path = os.pathsep.join([os.path.dirname(os.path.dirname(dmc.__file__)), *sys.path])
    result = subprocess.run(
        [sys.executable, "-c", code],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": search_path},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.split()


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("call", CALLS)
def test_ctrl_c_stops_every_thread_and_leaves_the_graph_usable(graph, call, workers):
    expected = CALLS[call](graph).value
    with a_second_for_each_poll() as clock:
        CALLS[call](graph)
    threads = threading.active_count()
    for poll in (1, (clock.polls + 1) // 2):
        with interrupt_at_poll(poll), pytest.raises(KeyboardInterrupt):
            CALLS[call](graph, workers=workers)
        assert threading.active_count() <= threads
        assert CALLS[call](graph).value == expected


@pytest.mark.skipif(sys.platform == "win32", reason="uses a POSIX timer")
@pytest.mark.parametrize(("n", "calls"), [(20_000, 300), (400_000, 20)])
def test_ctrl_c_at_any_moment_neither_hangs_nor_crashes_threads(n, calls, tmp_path):
    code = f"""
import signal, time, numpy as np, dirmincut as dmc, shapes
from scipy import sparse
graph = shapes.halves({n})
matrix = sparse.csr_array((graph.weight, (graph.tail, graph.head)))
start = time.perf_counter()
minimum = dmc.min_cut(matrix, workers=2).value
seconds = time.perf_counter() - start
signal.signal(signal.SIGALRM, signal.default_int_handler)
for delay in np.geomspace(seconds / 100, seconds, {calls}):
    try:
        signal.setitimer(signal.ITIMER_REAL, delay)
        dmc.min_cut(matrix, workers=2)
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        print("stopped")
print(dmc.min_cut(matrix, workers=2).value == minimum)
"""
    *stops, same = run_python(code, tmp_path)
    assert stops
    assert same == "True"


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", ["auto", "hao_orlin"])
def test_time_limit_returns_a_real_cut_marked_as_unproved(graph, method, workers):
    with a_second_for_each_poll() as clock:
        cut = dmc.min_cut(graph, method=method, time_limit=5, workers=workers, certify=True)
    assert 5 <= clock.polls <= 5 + 4 * workers
    assert_real_cut(graph, cut)
    assert (cut.stats.timed_out, cut.lower_bound, cut.proof) == (True, 0, None)
    assert "not proved minimal" in repr(cut)


def test_a_flow_that_ran_out_of_time_says_so(graph):
    with a_second_for_each_poll():
        assert "out of time" in repr(dmc.max_flow(graph, 0, graph.n - 1, time_limit=2))
    assert "out of time" not in repr(dmc.max_flow(graph, 0, graph.n - 1))


@pytest.mark.parametrize("question", [{}, {"source": 0}, {"source": 0, "sink": 5}])
@pytest.mark.parametrize("options", [{}, {"method": "sparsify", "epsilon": 0.1}])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_no_time_at_all(question, options, scale):
    graph = shapes.halves(200)
    graph = graph.with_weights(graph.weight * scale)
    cut = dmc.min_cut(graph, time_limit=0, **question, **options)
    assert_real_cut(graph, cut, **question)
    separator = dmc.min_vertex_cut(graph, time_limit=0, **question, **options)
    assert_real_separator(graph, np.ones(graph.n, int), separator, **question)
    for each in (cut, separator):
        assert (each.stats.timed_out, each.lower_bound) == (True, 0)
        assert each.value < math.inf
    assert not dmc.min_cut(graph, time_limit=60, **question, **options).stats.timed_out


@pytest.mark.parametrize("workers", [1, 2])
def test_progress_rises_in_the_callers_thread_and_may_raise(graph, workers):
    seen = []

    def report(fraction):
        seen.append((fraction, threading.get_ident()))
        if len(seen) == 3:
            raise InterruptedError

    # The helper waits, so that it cannot do all the work before the caller's thread reports.
    def hold_back_helpers(_):
        while threading.current_thread() is not threading.main_thread() and len(seen) < 3:
            time.sleep(0.001)
            clock.polls += 1

    with a_second_for_each_poll(on_poll=hold_back_helpers) as clock:
        with pytest.raises(InterruptedError):
            dmc.min_cut(graph, method="hao_orlin", workers=workers, progress=report)
        assert seen == sorted(seen)
        assert {thread for _, thread in seen} == {threading.get_ident()}
        dmc.min_cut(graph, progress=(fractions := []).append)
    assert fractions == sorted(fractions)
    assert 0 < fractions[-2] < fractions[-1] == 1


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (dmc.critical_arcs, ()),
        (dmc.cut_values, (0,)),
        (dmc.connected_groups, (2,)),
        (dmc.cut_tree, ()),
    ],
)
def test_a_call_without_a_partial_answer_reports_and_times_out(function, arguments):
    ring = np.arange(300)
    graph, reports = dmc.Graph(np.r_[ring, np.roll(ring, 1)], np.r_[np.roll(ring, 1), ring]), []
    with a_second_for_each_poll(steps=16) as clock:
        function(graph, *arguments, progress=reports.append)
        with pytest.raises(TimeoutError, match="time_limit"):
            function(graph, *arguments, time_limit=clock.polls // 2)
    assert reports == sorted(reports)
    assert reports[0] < reports[-1] == 1


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_bar_is_only_for_terminals(graph, monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with a_second_for_each_poll():
        dmc.min_cut(graph, progress=True)
    assert ("solving [" in stream.getvalue()) == is_terminal


def test_a_path_of_five_million_vertices():
    n = 5_000_000
    weight = np.full(n - 1, 2)
    weight[-3] = 1
    graph = dmc.Graph(np.arange(n - 1), np.arange(1, n), weight)
    for method in ("auto", "hao_orlin"):
        assert dmc.min_cut(graph, 0, method=method).edges == [(n - 4, n - 3)]
    for method in ("dinic", "push_relabel"):
        assert dmc.max_flow(graph, 0, n - 1, method=method).value == 1
    assert dmc.min_vertex_cut(graph, 0, n - 1).value == 1


@plain_linux
@pytest.mark.memory
def test_under_a_memory_cap_two_workers_succeed_where_one_does(tmp_path):
    code = """
import os, resource, dirmincut as dmc, shapes
graph = shapes.halves(20_000)
dmc.min_cut(shapes.halves(100))
for megabytes in (1, 4, 8, 16, 32, 80, 300, 4000):
    for workers in (1, 2):
        if os.fork() == 0:  # so that each starts from the same heap
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, -1))
            try:
                os.write(1, b"%d " % dmc.min_cut(graph, workers=workers).value)
            except MemoryError:
                os.write(1, b"refused ")
            os._exit(0)
        assert os.wait()[1] == 0
"""
    outcomes = run_python(code, tmp_path)
    assert outcomes[0] == "refused" != outcomes[-1]
    assert outcomes[::2] == outcomes[1::2]


@plain_linux
@pytest.mark.memory
def test_a_memory_cap_gives_memory_error(tmp_path):
    code = """
import resource, numpy as np, dirmincut as dmc
n = 1_000_000
tail, head = np.arange(n), np.roll(np.arange(n), 1)
calls = [
    lambda graph: dmc.min_cut(graph).value,
    lambda graph: dmc.min_cut(graph, 0, 9, certify=True).value,
    lambda graph: dmc.min_vertex_cut(graph).value,
]
for megabytes in (4, 24, 48, 80, 128, 200, 2000):
    for call in calls:
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, -1))
        try:
            print(call(dmc.Graph(tail, head)))
        except MemoryError:
            print("refused")
"""
    outcomes = run_python(code, tmp_path)
    assert set(outcomes) == {"refused", "1"}
    assert outcomes[-3:] == ["1"] * 3


@plain_linux
@pytest.mark.memory
def test_memory_stays_flat_over_100_000_small_solves(tmp_path):
    code = """
import numpy as np, dirmincut as dmc
graph = dmc.as_graph(np.ones((6, 6)))
weights = np.random.default_rng(0).random((100, graph.m))
calls = [
    dmc.min_cut,
    lambda graph: dmc.min_cut(graph, 0, method="hao_orlin", certify=True),
    lambda graph: dmc.max_flow(graph, 0, 1),
    lambda graph: dmc.cuts_below(graph, 2, 0),
]
for i in range(102_001):
    calls[i % 4](graph.with_weights(weights[i % 100]))
    if i in (2_000, 102_000):
        print(open("/proc/self/statm").read().split()[1])
"""
    before, after = map(int, run_python(code, tmp_path))
    assert (after - before) * os.sysconf("SC_PAGE_SIZE") < 2**20
