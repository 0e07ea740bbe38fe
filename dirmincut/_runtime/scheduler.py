"""Runs one call's independent tasks: on its thread pool, or on the caller's executor."""

import secrets
from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import suppress
from typing import Generic, Self, TypeVar

from .monitor import SECONDS_BETWEEN_CHECKS, Monitor, OutOfTime
from .pool import ThreadPool

Task = TypeVar("Task")
Result = TypeVar("Result")

# An executor does not tell its size. It is taken to be this unless `workers` is set.
_EXECUTOR_WIDTH = 4
# After the time limit, tasks that are running elsewhere get this long to bring in their results.
_GRACE_SECONDS = 0.3


class Scheduler:
    """`width` tasks can run at once. Leaving it ends its threads and the progress report.

    A call that has a partial answer catches `OutOfTime`. Any other leaves here with `TimeoutError`.
    """

    __slots__ = ("executor", "monitor", "pool", "width")

    def __init__(
        self, monitor: Monitor, workers: int = 1, executor: futures.Executor | None = None
    ) -> None:
        if isinstance(executor, getattr(futures, "InterpreterPoolExecutor", None) or ()):
            raise TypeError(
                "an InterpreterPoolExecutor cannot serve, since NumPy does not load in a "
                "subinterpreter; pass workers= for threads, or a ProcessPoolExecutor"
            )
        self.monitor, self.executor = monitor, executor
        self.pool = ThreadPool(workers if executor is None else 1, monitor)
        self.width = _EXECUTOR_WIDTH if executor is not None and workers == 1 else workers

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self.pool.close(failed=failure is not None)
        self.monitor.close(finished=failure is None)
        if failure is OutOfTime:
            raise TimeoutError("time_limit has passed, and the answer was not found") from None

    def map(
        self, function: Callable[[Task, "Scheduler"], Result], tasks: Sequence[Task]
    ) -> list[Result]:
        """Each task's result, in order. A lone task may use all threads, and others one each."""
        if self.executor is not None:
            return self._on_executor(self.executor, function, tasks)
        if len(tasks) == 1 or self.pool.size == 1:
            return [function(task, self) for task in tasks]
        alone, results = Scheduler(self.monitor), dict[int, Result]()

        def attempt(i: int) -> None:
            with suppress(MemoryError):  # it may still fit once the others are done
                results[i] = function(tasks[i], alone)

        self.pool.map(attempt, range(len(tasks)))
        return [results[i] if i in results else function(t, alone) for i, t in enumerate(tasks)]

    def _on_executor(
        self,
        executor: futures.Executor,
        function: Callable[[Task, "Scheduler"], Result],
        tasks: Sequence[Task],
    ) -> list[Result]:
        """Tasks travel in shares, so that what they have in common is sent once for each."""
        width = min(self.width, len(tasks))
        shares = [_Share(function, tasks[i::width], self.monitor) for i in range(width)]
        submitted: list[futures.Future[list[Result]]] = []
        try:
            submitted.extend(executor.submit(_run_share, share) for share in shares)
            waiting = set(submitted)
            while waiting and self.monitor.seconds_left > -_GRACE_SECONDS:
                done, waiting = futures.wait(
                    waiting, SECONDS_BETWEEN_CHECKS, futures.FIRST_EXCEPTION
                )
                for future in done:
                    future.result()
                self.monitor.report()
        except BaseException:
            self.monitor.cancel()
            raise
        finally:
            for future in submitted:
                future.cancel()
        # With no time left, a task returns at once, and says so.
        results = [
            _run_share(share) if future in waiting else future.result()
            for share, future in zip(shares, submitted, strict=True)
        ]
        return [results[i % width][i // width] for i in range(len(tasks))]


class _Share(Generic[Task, Result]):
    """No tuple or dataclass: Dask looks inside those, and may take them for tasks of its own."""

    def __init__(
        self,
        function: Callable[[Task, Scheduler], Result],
        tasks: Sequence[Task],
        monitor: Monitor,
    ) -> None:
        self.function, self.tasks, self.monitor = function, tasks, monitor
        self._token = secrets.token_hex(16)

    def __dask_tokenize__(self) -> str:
        """With ``pure=True``, Dask names a task by this, and runs equal names only once."""
        return self._token


def _run_share(share: _Share[Task, Result]) -> list[Result]:
    scheduler = Scheduler(share.monitor)
    return [share.function(task, scheduler) for task in share.tasks]
