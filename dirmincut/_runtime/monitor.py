"""The clock, the stop flag and the progress report of one call, shared by its threads."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from .._core.base.resources import WorkCounter

_BAR_WIDTH = 30
_SECONDS_BETWEEN_REPORTS = 0.1
# The caller's thread waits in slices this long, which lets Ctrl-C and progress reports through.
SECONDS_BETWEEN_CHECKS = 0.05


class OutOfTime(Exception):
    """Unwinds a search whose time is up, or whose call was interrupted in another thread."""


class ProgressBar:
    """What `progress=True` draws."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal
        self._length = 0

    def __call__(self, fraction: float) -> None:
        line = f"solving [{'#' * round(fraction * _BAR_WIDTH):<{_BAR_WIDTH}}] {fraction:4.0%}"
        self._length = len(line)
        print(f"\r{line}", end="", file=self._terminal, flush=True)

    def erase(self) -> None:
        if self._length:
            print(f"\r{' ' * self._length}\r", end="", file=self._terminal, flush=True)


class Monitor:
    # The outermost list of tasks sets these.
    parts = parts_done = 0
    _fraction = 0.0

    def __init__(
        self, seconds: float = math.inf, progress: Callable[[float], object] | None = None
    ) -> None:
        now = time.monotonic()
        self._deadline = now + seconds
        self._progress = progress
        self._next_report = now + _SECONDS_BETWEEN_REPORTS
        self._owner = threading.get_ident()
        self._detours: list[None] = []  # one item each, since threads can append and pop atomically

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def counter(self) -> WorkCounter:
        return WorkCounter(self.poll)

    def cancel(self) -> None:
        self._deadline = -math.inf

    @contextmanager
    def detour(self) -> Iterator[None]:
        """For work whose progress says nothing of the running task's."""
        self._detours.append(None)
        try:
            yield
        finally:
            self._detours.pop()

    def poll(self, done: float = 0) -> None:
        """Raise OutOfTime if it is. Kernels call this, with how far the running task is."""
        if self._progress is not None:
            fraction = (self.parts_done + (0 if self._detours else done)) / max(self.parts, 1)
            self._fraction = max(self._fraction, min(fraction, 0.99))
            self.report()
        if time.monotonic() >= self._deadline:
            raise OutOfTime

    def report(self) -> None:
        """Tell the callback, but only in the caller's own thread and not too often."""
        if self._progress is None or threading.get_ident() != self._owner:
            return
        if time.monotonic() >= self._next_report:
            self._progress(self._fraction)
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def close(self, finished: bool) -> None:
        if isinstance(self._progress, ProgressBar):
            self._progress.erase()
        elif finished and self._progress is not None:
            self._progress(1.0)

    def __reduce__(self) -> tuple[Any, ...]:
        return _resumed, (self.seconds_left, time.time() + self.seconds_left)


def _resumed(left: float, deadline: float) -> Monitor:
    """A task may have waited in a queue, and another machine's clock may be behind."""
    return Monitor(min(left, deadline - time.time()))
