"""The minimum s-t cut, between two sets of vertices."""

import numpy as np

from ..._model.partition import Partition
from ..._runtime.scheduler import Scheduler
from ..incumbent import Incumbent
from ..rooted import RootedProblem
from ..sweep.sweeper import local_flow
from .flow_problem import FlowProblem
from .maximum_flow import maximum_flow
from .sinks import BlackBox, flows_to_sinks


def pair_cut(problem: FlowProblem, best: Incumbent, scheduler: Scheduler, flow: BlackBox) -> None:
    if isinstance(flow, str) and flow != "local_flow":
        maximum = maximum_flow(problem, flow, scheduler.monitor.counter())
        best.offer(maximum.value, maximum.cut)
        best.flows, best.lower = best.flows + 1, maximum.value
        return
    # These find the smallest side around their sink, so the graph may have to be turned round.
    arcs, near, far = problem.arcs(), problem.sinks, problem.sources
    if not problem.largest:
        arcs, near, far = arcs.reversed(), far, near
    network = arcs.merging(near).network()
    found = Incumbent(best.value)
    rooted = RootedProblem(network, far, near[:1])
    if callable(flow):
        flows_to_sinks(rooted, found, scheduler, flow)
    else:
        local_flow(rooted, found, scheduler)
    if found.cut is not None:
        side = np.union1d(found.cut.sink_side(arcs.n), near)
        found.cut = Partition(side, lists_sources=not problem.largest)
    best.merge(found)
    best.lower = found.lower
