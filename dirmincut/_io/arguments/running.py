"""The options that say where a call runs, for how long, and who hears of its progress."""

import math
import sys
from collections.abc import Callable
from concurrent.futures import Executor

from ..._model.aliases import Progress
from ..._runtime.monitor import Monitor, ProgressBar
from ..._runtime.scheduler import Scheduler
from . import scalars


def start_scheduler(
    time_limit: float | None,
    progress: Progress | None,
    workers: int = 1,
    executor: Executor | None = None,
) -> Scheduler:
    """Check these options, and start the clock."""
    workers = scalars.integer("workers", workers, 1)
    if executor is not None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
        if hasattr(executor, "get_executor"):  # a Dask Client, whose own futures are another kind
            executor = executor.get_executor()
    seconds = math.inf if time_limit is None else scalars.real("time_limit", time_limit)
    if seconds < 0:
        raise ValueError(f"time_limit must not be negative, but is {time_limit}")
    report = None if progress is None else _reporter(progress)
    return Scheduler(Monitor(seconds, report), workers, executor)


def _reporter(progress: Progress) -> Callable[[float], object] | None:
    if callable(progress):
        return progress
    if not isinstance(progress, bool):
        raise TypeError(f"progress must be True or a function, not {progress!r}")
    shown = progress and sys.stderr is not None and sys.stderr.isatty()
    return ProgressBar(sys.stderr) if shown else None
