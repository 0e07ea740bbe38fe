"""Drive the sweep kernel on a rooted problem: to its end at once, or in strides."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from ..._core.base.arrays import INFINITE, Indices, indices_of, mask_of, single
from ..._core.base.resources import WorkCounter
from ..._core.graph.renumbering import renumbered
from ..._core.sweep.preflow import Preflow
from ..._core.sweep.sweep import Sweep
from ..._runtime.pool import ThreadPool
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..flow.flow_problem import FlowProblem
from ..flow.maximum_flow import maximum_flow
from ..incumbent import Incumbent
from ..reachability import distances
from ..rooted import RootedProblem
from ..tuning import Tuning

Result = TypeVar("Result")


def start_sweep(
    problem: RootedProblem, bound: int, slack: float, counter: WorkCounter, journal: bool = False
) -> tuple[Preflow, Sweep]:
    state = Preflow(problem.network, counter, journal, problem.split)
    state.reset(problem.sources, problem.terminals, problem.deleted)
    sweep = Sweep(state)
    sweep.start(bound, slack)
    return state, sweep


def start_levels(problem: RootedProblem, counter: WorkCounter) -> tuple[Preflow, Sweep]:
    """A sweep for terminals with goals of their own, which it must take up by falling goal.

    In that order, whatever has joined is in no cut below any goal that is still to come.
    """
    state, sweep = start_sweep(problem, INFINITE, 0, counter)
    sweep.set_all_aside()
    return state, sweep


def finish_sweep(
    sweep: Sweep, problem: RootedProblem, best: Incumbent, budget: int = INFINITE
) -> bool:
    """Return whether it ended within about `budget` steps. Its cut is kept in any case."""
    try:
        ended = sweep.run(budget)
    finally:
        problem.offer(best, sweep.bound, sweep.sink_side)
        best.flows += sweep.flows
    best.lower = sweep.goal if ended else 0
    return ended


def local_flow(
    problem: RootedProblem,
    best: Incumbent,
    scheduler: Scheduler,
    slack: float = 0,
    budget: int = INFINITE,
) -> bool:
    """`method="local_flow"`: the kernel alone. Return whether it ended within about `budget`."""
    _, sweep = start_sweep(problem, best.value, slack, scheduler.monitor.counter())
    return finish_sweep(sweep, problem, best, budget)


class Sweeper:
    """A sweep that goes in strides, and gets help between them if it is slow.

    Between strides, `best` is up to date, and may be lowered.
    """

    def __init__(
        self,
        problem: RootedProblem,
        best: Incumbent,
        slack: float,
        tuning: Tuning,
        pool: ThreadPool,
    ) -> None:
        self.best, self.tuning, self.pool = best, tuning, pool
        self.counter, self._slack, self.ended = pool.monitor.counter(), slack, False
        self.size = problem.size
        self.stride = max(self.size // 4, tuning.least_stride)
        self._patience = tuning.passes_per_sink * max(self.size, tuning.least_stride)
        self._start(problem)

    def _start(self, problem: RootedProblem) -> None:
        self.problem = problem
        self.state, self.sweep = start_sweep(problem, self.best.value, self._slack, self.counter)
        self._scout: _Scout | None = None
        if not self.tuning.random_sinks:
            self.sweep.keep_order()

    def run(self, budget: int = INFINITE) -> bool:
        """Go on for about `budget` steps. Return whether the sweep has ended."""
        deadline = self.counter.steps + budget
        while not self.advance(self.sweep.run, self.stride):
            if (sink := self.slow_sink()) is not None:
                self._finish_by_the_flow_engine(sink)
            if self.problem.terminals is not None and not self.problem.split:
                self._scout_if_slow()
            if self.counter.steps > deadline:
                return False
        self.end()
        return True

    def end(self) -> None:
        """Take note that no cut below the goal is left."""
        self.ended, self.best.lower = True, self.sweep.goal

    def advance(self, method: Callable[..., Result], *arguments: object) -> Result:
        """Call a method of the sweep, and keep any cut that it finds, even if it is interrupted."""
        self.catch_up()
        flows = self.sweep.flows
        try:
            return method(*arguments)
        finally:
            self.problem.offer(self.best, self.sweep.bound, self.sweep.sink_side)
            self.best.flows += self.sweep.flows - flows

    def catch_up(self) -> None:
        if self.best.value < self.sweep.bound:
            self.sweep.tighten(self.best.value)

    def slow_sink(self) -> int | None:
        return self.sweep.slow_sink(self._patience)

    def has_stalled(self, passes: float) -> bool:
        """Whether it has taken so many passes, at a pace that promises many more."""
        taken, done = self.counter.steps / self.size, self.counter.done
        return taken >= passes and taken * (1 - done) >= self.tuning.passes_to_come * done

    def try_pairs(self) -> None:
        """Every flow is shorter for a lower bound, and two vertices may hide one from them all."""
        self.best.note("pairs")
        self.advance(self.sweep.try_pairs)

    def renumber_if_deep(self) -> None:
        """If long searches have most of the graph still to do, start again on what is left.

        That is numbered so that neighbours share cache lines, with all that has joined as vertex 0.
        """
        tuning, problem = self.tuning, self.problem
        many = max(tuning.cached_vertices, problem.network.n // 2)
        for _ in range(tuning.passes_before_renumbering):
            if self.sweep.depth >= tuning.long_search or self.state.waiting <= many:
                break
            if self.run(self.size):
                return
        if self.sweep.depth < tuning.long_search or self.state.waiting <= many:
            return
        self.best.note("renumbering")
        joined, terminals = self.state.source_side(), problem.terminals
        del self.state, self.sweep  # their memory
        network, names = renumbered(problem.network, joined, self.counter, self.pool)
        if terminals is not None:
            terminals = 1 + indices_of(np.isin(names[1:], terminals))
        self._start(RootedProblem(network, single(0), terminals, problem.reverse, names=names))

    def _finish_by_the_flow_engine(self, sink: int) -> None:
        """Where one sink needs a large flow, the waves are no match for the flow engine.

        This also bounds the time for each sink by that of a few maximum flows.
        """
        self.best.note("flow_engine")
        before = self.counter.steps
        problem, arcs = self.problem, Arcs.of(self.problem.network)
        if problem.deleted is not None:
            arcs.capacity[mask_of(arcs.n, problem.deleted)[arcs.tail]] = 0
        # No light cut is entered by a heavy arc. So a sink takes along all that reaches it by
        # those, and the farthest terminal of them is the one to serve: the rest join with it.
        heavy, sources = arcs.capacity >= self.sweep.goal, self.state.source_side()
        upstream = partial(distances, arcs.n, arcs.head[heavy], arcs.tail[heavy])
        terminals = problem.sinks()
        farthest = single(terminals[upstream(single(sink))[terminals].argmax()])
        along = upstream(farthest) >= 0
        if not along[sources].any():
            pair = FlowProblem.of(arcs, sources, indices_of(along), largest=True)
            flow = maximum_flow(pair, "auto", self.counter)
            if flow.value < self.sweep.goal:
                problem.offer(self.best, flow.value, flow.cut.sink_side(arcs.n))
                self.catch_up()
        self.sweep.admit(np.append(farthest, single(sink)))
        # If the engine is no quicker than the waves, this keeps it to at most half of the work.
        self._patience = max(self._patience, self.counter.steps - before)

    def _scout_if_slow(self) -> None:
        if self.counter.steps < self.tuning.passes_before_scouting * self.size:
            return
        if self._scout is None:
            self.best.note("scouting")
            self._scout = _Scout(self.problem, self.state.source_side(), self.counter)
        self.sweep.admit(self._scout.catch_up(self.sweep.goal))


class _Scout:
    """A second sweep, which gets as many steps as one with terminals, and serves every vertex.

    Flow to a terminal may have to cross far more vertices than flow to the fullest one does. Those
    that the scout fills are in no light cut at all, so they may join the first sweep as well.
    """

    def __init__(self, problem: RootedProblem, joined: Indices, counter: WorkCounter) -> None:
        everything = RootedProblem(problem.network, joined)
        self._state, self._sweep = start_sweep(everything, INFINITE, 0, counter)
        self._counter, self._paused_at, self._told = counter, counter.steps, 0

    def catch_up(self, goal: int) -> Indices:
        """Take as many steps as were taken since the last call. Return the vertices that joined."""
        self._sweep.tighten(goal)
        self._sweep.pass_over_cuts(self._counter.steps - self._paused_at)
        joined = self._state.source_side(self._told)
        self._paused_at, self._told = self._counter.steps, self._told + len(joined)
        return joined
