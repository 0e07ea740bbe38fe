"""The threads of one solve: results in order, errors that arrive, and no thread left behind."""

import sys
import threading
from concurrent import futures

import pytest

import dirmincut as dmc
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.scheduler import Scheduler


@pytest.fixture(autouse=True)
def _threads_start_under_any_cap_on_memory(monkeypatch):
    monkeypatch.setattr("dirmincut._runtime.pool._has_room_for_a_thread", lambda: True)


@pytest.mark.parametrize("size", [1, 2, 5])
def test_nested_tasks_keep_their_order_and_the_thread_limit(size):
    threads, before = set(), threading.active_count()

    def cell(i, j):
        threads.add(threading.get_ident())
        return i, j

    with Scheduler(Monitor(), size) as scheduler:
        table = scheduler.pool.map(
            lambda i: scheduler.pool.map(lambda j: cell(i, j), range(30)), range(20)
        )
    assert table == [[(i, j) for j in range(30)] for i in range(20)]
    assert len(threads) <= size
    assert threading.active_count() <= before


def test_an_idle_thread_helps_a_task_with_its_own_tasks():
    meeting, met = threading.Barrier(2, timeout=60), []
    with Scheduler(Monitor(), 2) as scheduler:

        def task(is_parent):
            if is_parent:  # in the caller's thread or not, both of its tasks must run at once
                met.extend(scheduler.pool.map(lambda _: meeting.wait(), range(2)))

        scheduler.pool.map(task, [True, False])
    assert sorted(met) == [0, 1]


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt, OutOfTime])
@pytest.mark.parametrize("in_helper", [True, False])
def test_an_error_in_either_thread_reaches_the_caller(error, in_helper):
    meeting, before, caller = (
        threading.Barrier(2, timeout=60),
        threading.active_count(),
        threading.get_ident(),
    )
    monitor = Monitor()

    def task(_):
        meeting.wait()
        if (threading.get_ident() != caller) == in_helper:
            raise error
        while error is not OutOfTime:  # until it is told to stop
            monitor.poll(0)

    raised = TimeoutError if error is OutOfTime else error
    with pytest.raises(raised), Scheduler(monitor, 2) as scheduler:
        scheduler.pool.map(task, range(2))
    assert threading.active_count() <= before


def test_a_thread_that_cannot_start_leaves_its_share_to_the_caller(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with Scheduler(Monitor(), 3) as scheduler:
        assert scheduler.map(lambda task, _: -task, [1, 2, 3]) == [-1, -2, -3]


def test_tasks_that_do_not_fit_in_memory_together_run_in_turn():
    meeting, room, first_tries = threading.Barrier(2, timeout=60), threading.Lock(), {0, 1}

    def task(i, _):
        fits = room.acquire(blocking=False)
        if i in first_tries:
            first_tries.remove(i)
            meeting.wait()
        if not fits:
            raise MemoryError
        room.release()
        return i

    with Scheduler(Monitor(), 2) as scheduler:
        assert scheduler.map(task, [0, 1]) == [0, 1]


@pytest.mark.skipif(sys.version_info < (3, 14), reason="needs subinterpreters")
def test_subinterpreters_are_refused_with_the_reason():
    with futures.InterpreterPoolExecutor(1) as pool, pytest.raises(TypeError, match="NumPy"):
        dmc.min_cut(dmc.Graph([0, 1], [1, 0]), executor=pool)
