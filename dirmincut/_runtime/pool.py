"""The threads of one call. An idle one takes on the others' tasks, however they are nested.

The caller's thread works too. A thread that only handed out tasks would be one more than there
are cores, and the system would at times run two of the others on one core.

Ctrl-C can strike that thread between any two lines, so there is no lock for it to be left holding.
Every shared change is one atomic call, and closing the pool releases all that still wait.
"""

import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias, TypeVar

from .monitor import SECONDS_BETWEEN_CHECKS, Monitor, OutOfTime

Item = TypeVar("Item")
Result = TypeVar("Result")
Task: TypeAlias = Callable[[], object]

_THREAD_BYTES = 2**28  # more than its stack and its heap reserve
_MOST_GROWTH = 10  # a solve's workspace, over the memory that its graph already takes


def _has_room_for_a_thread() -> bool:
    """Under a cap on the address space, a thread keeps a share that the work may need."""
    if sys.platform != "linux":
        return True
    import resource

    caps = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
    if not (caps := caps - {resource.RLIM_INFINITY}):
        return True
    mapped, resident = map(int, Path("/proc/self/statm").read_text().split()[:2])
    return min(caps) > (mapped + _MOST_GROWTH * resident) * resource.getpagesize() + _THREAD_BYTES


class _Group:
    """The tasks of one `map`."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.queued, self.unfinished = deque(tasks), set(tasks)
        self.timed_out = False


class ThreadPool:
    """Up to `size` threads, the caller's included, until it is closed.

    After a failure, tasks may run until the pool is closed. So each must own the memory it uses.
    """

    def __init__(self, size: int, monitor: Monitor) -> None:
        self.size, self.monitor = size, monitor
        self._helpers: list[threading.Thread] = []
        self._tickets: deque[_Group] = deque()  # one for each task, unless its poster took it
        self._bells: dict[int, SimpleQueue[None]] = {}  # by thread; they ring at every change
        self._failure: BaseException | None = None
        self._stopped = self._is_mapping = False

    def close(self, failed: bool) -> None:
        if not self._helpers:
            return
        self._stop(failed)
        for helper in self._helpers:
            if helper.is_alive():
                helper.join()
        self._helpers.clear()
        self._tickets.clear()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Each item's result, in order. A task may call this too."""
        if self.size == 1 or len(items) == 1:
            return [function(item) for item in items]
        results = list[Any](items)

        def run(i: int) -> None:
            results[i] = function(items[i])

        nested, self._is_mapping = self._is_mapping, True
        tasks = [partial(run, i) for i in range(len(items))]
        group = _Group(tasks)
        self._tickets.extend([group] * len(tasks))
        self._ring()
        # Only the caller's thread starts others, so that it knows whom to wait for when it closes.
        if threading.current_thread() not in self._helpers:
            for _ in range(min(self.size, len(tasks)) - 1 - len(self._helpers)):
                self._add_helper()
        # A task that waits must not take on a longer one, which would hold up all that wait for it.
        self._work(group, only_its_own=nested)
        if not nested:
            self._is_mapping = False
        if self._failure is not None:
            raise self._failure
        if group.timed_out or self._stopped:
            raise OutOfTime
        return results

    def _add_helper(self) -> None:
        """If the system has no room for another thread, those that run do its share."""
        if not _has_room_for_a_thread():
            return
        self._helpers.append(threading.Thread(target=self._work, name="dirmincut", daemon=True))
        try:
            self._helpers[-1].start()
        except RuntimeError as error:
            if isinstance(error.__context__, KeyboardInterrupt):  # Ctrl-C within `start`
                raise error.__context__ from None
            self._helpers.pop()

    def _work(self, awaited: _Group | None = None, only_its_own: bool = False) -> None:
        bell = self._bells.setdefault(threading.get_ident(), SimpleQueue())
        while not self._stopped and (awaited is None or awaited.unfinished):
            if job := self._next_job(awaited if only_its_own else None):
                self._run(*job)
            else:
                with suppress(Empty):
                    bell.get(timeout=SECONDS_BETWEEN_CHECKS)
                self.monitor.report()

    def _next_job(self, group: _Group | None) -> tuple[_Group, Task] | None:
        """A queued task of the group, or of any."""
        with suppress(IndexError):
            if group is not None:
                return group, group.queued.popleft()
            while group := self._tickets.popleft():
                with suppress(IndexError):
                    return group, group.queued.popleft()
        return None

    def _run(self, group: _Group, task: Task) -> None:
        try:
            task()
        except OutOfTime:
            group.timed_out = True
        except BaseException as failure:
            self._failure = self._failure or failure
            self._stop(failed=True)
        group.unfinished.discard(task)
        if not group.unfinished:
            self._ring()

    def _stop(self, failed: bool) -> None:
        self._stopped = True
        if failed and self._helpers:
            self.monitor.cancel()
        self._ring()

    def _ring(self) -> None:
        for bell in list(self._bells.values()):
            bell.put(None)
