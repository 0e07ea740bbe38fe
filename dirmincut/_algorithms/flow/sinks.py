"""One maximum flow for each of a list of sinks."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ..._core.base.arrays import INFINITE, Indices, complement, single
from ..._core.base.resources import WorkCounter
from ..._core.flow.residual import ResidualGraph
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..incumbent import Incumbent, goal_for
from ..rooted import RootedProblem
from ..sweep.sweeper import Sweeper
from ..tuning import Tuning
from .maximum_flow import KERNELS

# Takes (arcs, source, sink) and returns the source side of a minimum cut.
CutFunction: TypeAlias = Callable[[Arcs, int, int], Indices]
# The name of a built-in algorithm, or the caller's function.
BlackBox: TypeAlias = str | CutFunction

# A slow sink goes to the flow engine, but no scout may serve the vertices that are not sinks.
_SINKS_ONLY = Tuning(passes_before_scouting=INFINITE)
_DENSE = 64  # arcs to a vertex


def flows_to_sinks(
    problem: RootedProblem, best: Incumbent, scheduler: Scheduler, flow: BlackBox, slack: float = 0
) -> None:
    """Find the lightest cut between the problem's sources and any of its sinks, in their order.

    A sink joins the sources after its flow: a cut that holds it has been seen by then. Later
    flows are short for that, and each stops at the weight to beat.
    """
    if flow == "local_flow":
        _local_flows(problem, best, scheduler, slack)
        return
    sinks, counter = problem.sinks(), scheduler.monitor.counter()
    arcs = Arcs.of(problem.network)
    flows = (
        _FunctionFlows(arcs, problem.sources, flow, counter)
        if callable(flow)
        else _KernelFlows(arcs, problem.sources, flow, counter)
    )
    for i, sink in enumerate(sinks.tolist()):
        if goal_for(best.value, slack) == 0:
            break
        problem.offer(best, *flows.cut_and_join(sink, goal_for(best.value, slack)))
        best.flows += 1
        counter.done = i / len(sinks)
        counter.spend(256)  # this loop's own cost
    best.lower = goal_for(best.value, slack)


def _local_flows(
    problem: RootedProblem, best: Incumbent, scheduler: Scheduler, slack: float
) -> None:
    """The first flows in a dense graph leave the excess in lumps, which slows all later ones.

    So it starts once more, with the sinks that have joined: their arcs spread it evenly.
    """
    dense, best.lower = problem.network.m >= _DENSE * problem.network.n, 0
    sweeper = Sweeper(problem, best, slack, _SINKS_ONLY, scheduler.pool)
    if not sweeper.run(problem.size if dense else INFINITE):
        joined = sweeper.state.source_side()
        del sweeper  # its memory
        rest = replace(problem, sources=joined, terminals=np.setdiff1d(problem.sinks(), joined))
        Sweeper(rest, best, slack, _SINKS_ONLY, scheduler.pool).run()


def backward_residual_graph(arcs: Arcs, sources: Indices, counter: WorkCounter) -> ResidualGraph:
    """For flows that start at a sink, with what it is offered, and run back to `sources`."""
    reverse = arcs.reversed().structure()
    residual = ResidualGraph(reverse.first, reverse.order, reverse.head, counter, sources)
    residual.load(arcs.capacity, sources[:0], sources)
    return residual


class _KernelFlows:
    """Flows run backward from the sink, which keeps them local, and stay in place."""

    def __init__(self, arcs: Arcs, sources: Indices, algorithm: str, counter: WorkCounter) -> None:
        self._residual = backward_residual_graph(arcs, sources, counter)
        self._kernel = KERNELS[algorithm](self._residual)

    def cut_and_join(self, sink: int, bound: int) -> tuple[int, Indices | None]:
        """The lightest cut around `sink`, if it is lighter than `bound`."""
        self._residual.offer(single(sink), bound)
        self._kernel.run()
        missing = self._residual.undelivered()
        side = self._residual.reachable() if missing else None
        self._residual.make_sink(sink)
        if missing:  # that supply returns
            self._kernel.run()
        return bound - missing, side


class _FunctionFlows:
    def __init__(
        self, arcs: Arcs, sources: Indices, flow: CutFunction, counter: WorkCounter
    ) -> None:
        self._arcs, self._joined, self._flow, self._counter = arcs, sources, flow, counter

    def cut_and_join(self, sink: int, bound: int) -> tuple[int, Indices | None]:
        arcs, joined = self._arcs, self._joined
        source_side = self._flow(arcs.merging(joined), int(joined[0]), sink)
        side = complement(arcs.n, np.concatenate([joined, source_side]))
        self._joined = np.append(joined, single(sink))
        self._counter.spend(len(arcs.tail))
        return arcs.entering(side), side
