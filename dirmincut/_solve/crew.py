"""The threads of one solve. One that would wait takes on the others' tasks instead.

The caller's thread works too. A thread that only handed out tasks would be one more than there
are cores, and the system would at times run two of the others on one core.
"""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self, TypeVar

from .watch import SECONDS_BETWEEN_CHECKS, OutOfTime, Watch

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(eq=False, slots=True)
class Group:
    """Tasks that are waited for together."""

    unfinished: int = 0
    timed_out: bool = False


class Crew:
    """Up to `size` threads, the caller's included, from entering the crew to leaving it."""

    def __init__(self, size: int, watch: Watch) -> None:
        self.size, self.watch = size, watch
        self._helpers: list[threading.Thread] = []
        self._jobs: deque[tuple[Group, Callable[[], object]]] = deque()
        self._changed = threading.Condition()
        self._stay = Group(unfinished=1)  # what the helpers wait for
        self._failure: BaseException | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is not None and self._helpers:
            self.watch.cancel()
        with self._changed:
            self._stay.unfinished = 0
            self._changed.notify_all()
        for helper in self._helpers:
            helper.join()
        self._jobs.clear()

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Each item's result, in order. A task may call this too."""
        if self.size == 1 or len(items) == 1:
            return [function(item) for item in items]
        group, results = Group(), list[Any](items)

        def run(i: int) -> None:
            results[i] = function(items[i])

        self.post(group, [partial(run, i) for i in range(len(items))])
        self.finish(group, only_its_own=True)  # a longer task would hold up this one's caller
        return results

    def post(self, group: Group, tasks: Sequence[Callable[[], object]]) -> None:
        """Queue tasks for any thread. They may wait for tasks that they post, but for no others."""
        with self._changed:
            group.unfinished += len(tasks)
            self._jobs.extend((group, task) for task in tasks)
            self._changed.notify_all()
            while self._stay.unfinished and len(self._helpers) < min(self.size, len(tasks)) - 1:
                helper = threading.Thread(target=self._work, args=[self._stay], name="dirmincut")
                helper.start()
                self._helpers.append(helper)

    def finish(self, group: Group, only_its_own: bool = False) -> None:
        """Work until the group's tasks are done. Raise what any task has raised."""
        self._work(group, only_its_own)
        if self._failure is not None:
            raise self._failure
        if group.timed_out:
            raise OutOfTime

    def _work(self, awaited: Group, only_its_own: bool = False) -> None:
        while True:
            with self._changed:
                if not awaited.unfinished or self._failure is not None:
                    return
                jobs = (job for job in self._jobs if job[0] is awaited or not only_its_own)
                if (job := next(jobs, None)) is None:
                    self._changed.wait(SECONDS_BETWEEN_CHECKS)
                else:
                    self._jobs.remove(job)
            if job is None:
                self.watch.report()
            else:
                self._run(*job)

    def _run(self, group: Group, task: Callable[[], object]) -> None:
        try:
            task()
        except OutOfTime:
            group.timed_out = True
        except BaseException as failure:
            self._failure = self._failure or failure
            if self._helpers:
                self.watch.cancel()
        with self._changed:
            group.unfinished -= 1
            if not group.unfinished or self._failure is not None:
                self._changed.notify_all()
