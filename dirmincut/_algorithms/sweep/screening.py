"""Finish a sweep by screening: tests clear most vertices, and the sweep serves those that fail."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

import numpy as np

from ..._core.base.arrays import Indices
from ..._core.sweep.screening import Screening, Tester
from .sweeper import Sweeper

Result = TypeVar("Result")
Arguments = tuple[object, ...]


def screen_if_slow(sweeper: Sweeper) -> None:
    """That may end the sweep. If not, it can go on from here."""
    if sweeper.size >= sweeper.tuning.size_for_screening and _is_slow(sweeper) and _screen(sweeper):
        sweeper.end()


def _is_slow(sweeper: Sweeper) -> bool:
    """Sweep, with doubling budgets, until it is clear whether most of the graph will take long."""
    state, tuning = sweeper.state, sweeper.tuning
    large = state.network.n > tuning.cached_vertices
    passes = tuning.passes_worth_screening[large]
    budget = int(tuning.first_probe * sweeper.size)
    while True:
        waiting, steps = state.waiting, state.counter.steps
        if sweeper.advance(sweeper.sweep.probe, budget):
            sweeper.end()
        if sweeper.ended or state.waiting <= state.network.n // 3:
            return False
        steps, joined = state.counter.steps - steps, waiting - state.waiting
        if steps * state.waiting > passes * sweeper.size * joined:
            return True
        budget = 2 * budget + 1


def _screen(sweeper: Sweeper) -> bool:
    state, sweep, counter = sweeper.state, sweeper.sweep, sweeper.state.counter
    problem, tuning = sweeper.problem, sweeper.tuning
    n, sources = state.network.n, state.source_side()
    screening = Screening(state.network, sources, problem.terminals, counter)
    # The sweep has often stalled because it has filled one side of a light cut.
    if screening.source_weight < sweep.goal:
        problem.offer(sweeper.best, screening.source_weight, screening.order[len(sources) :])
        sweeper.catch_up()
    tests = _Tests(screening, sweeper)
    if not tests.look_promising():
        return False
    sweeper.best.note("screening")
    tests.test_quickly()
    pending = np.flatnonzero(screening.status).astype(np.int32)
    position, batch, tests_due, swept, forgiven = 0, tuning.first_batch, True, 0, False
    while position < n and sweep.goal > 0:
        testing_passes = tuning.testing_passes * (1 + 3 * position / n)
        if (
            tests.steps > testing_passes * sweeper.size
            or swept > tuning.sweeping_passes * sweeper.size
            or sweeper.slow_sink() is not None
        ):
            return False
        sweeper.catch_up()
        if tests_due:
            if tests.test_thoroughly(pending[pending.searchsorted(np.int32(position)) :][:batch]):
                continue
            batch = min(4 * batch, tuning.largest_batch)
        goal, before = sweep.goal, counter.steps
        position, tests_due = sweeper.advance(
            sweep.follow, screening.order, screening.status, position, sweeper.stride
        )
        swept += counter.steps - before
        if sweep.goal < goal and not forgiven:  # the work on a first cut does not count
            swept, forgiven = 0, True
    return True


class _Tests:
    """Shares out tests. Which thread runs one changes neither its result nor its steps."""

    def __init__(self, screening: Screening, sweeper: Sweeper) -> None:
        self._screening, self._sweeper, self._tuning = screening, sweeper, sweeper.tuning
        self._idle: list[Tester] = []
        self.steps = 0  # of the thorough tests

    def look_promising(self) -> bool:
        waiting = self._sweeper.state.waiting
        count = min(self._tuning.screening_sample, waiting // 16 + 1)
        budget = self._tuning.sample_passes * self._sweeper.size * count // max(1, waiting)
        return self._on_a_tester(Tester.sample, (count, budget))

    def test_quickly(self) -> None:
        n, count = self._sweeper.state.network.n, self._tuning.vertices_per_task
        status = np.empty(n, np.uint8)
        tasks = [(v, min(n, v + count), status) for v in range(0, n, count)]
        self._sweeper.counter.spend(sum(self._share_out(Tester.test_quickly, tasks)))
        self._screening.status[:] = status[self._screening.order]

    def test_thoroughly(self, positions: Indices) -> bool:
        """Return whether a failure showed a lighter cut, so that it may pass another test."""
        count = max(self._tuning.least_tests_per_task, len(positions) // 16)
        tasks = [(positions[i : i + count],) for i in range(0, len(positions), count)]
        outcomes = self._share_out(Tester.test_thoroughly, tasks)
        for steps, weight, sink_side in outcomes:
            self._sweeper.problem.offer(self._sweeper.best, weight, sink_side)
            self._sweeper.counter.spend(steps)
            self.steps += steps
        return any(sink_side is not None for _, _, sink_side in outcomes)

    def _share_out(self, test: Callable[..., Result], tasks: Sequence[Arguments]) -> list[Result]:
        return self._sweeper.pool.map(partial(self._on_a_tester, test), tasks)

    def _on_a_tester(self, test: Callable[..., Result], arguments: Arguments) -> Result:
        try:
            tester = self._idle.pop()
        except IndexError:
            tester = Tester(self._screening, self._sweeper.pool.monitor.counter())
        tester.goal = self._sweeper.sweep.goal
        result = test(tester, *arguments)
        self._idle.append(tester)
        return result
