"""Algorithm 1: the lightest cut that an arborescence enters only once, by one flow per layer."""

import numpy as np

from ..._core.base.arrays import Indices, complement, single
from ..._core.paper.centroid_layers import CentroidLayers
from ..._model.partition import Partition
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..flow.maximum_flow import KERNELS
from ..flow.sinks import BlackBox, backward_residual_graph, flows_to_sinks
from ..incumbent import Incumbent, goal_for
from ..rooted import RootedProblem


def cut_by_tree(
    parent: Indices, best: Incumbent, scheduler: Scheduler, arcs: Arcs, flow: BlackBox, slack: float
) -> None:
    """Offer a real cut that, but for the slack, is as light as any that the tree enters once."""
    counter = scheduler.monitor.counter()
    layers = CentroidLayers(arcs.tail, arcs.head, arcs.capacity, parent, counter)
    while (goal := goal_for(best.value, slack)) and (layer := layers.next_layer(goal)):
        n, tail, head, capacity, centroids = layer
        if len(centroids) == 0:
            continue
        sink_side = _layer_cut(Arcs(n, tail, head, capacity), centroids, goal, flow, scheduler)
        best.flows += 1
        if len(sink_side):
            weight, part = layers.lightest_part(sink_side)
            if weight < goal:
                best.offer(weight, Partition(part, lists_sources=False))
    best.lower = goal


def _layer_cut(
    arcs: Arcs, centroids: Indices, bound: int, flow: BlackBox, scheduler: Scheduler
) -> Indices:
    """The sink side of a minimum cut from vertex 0 to a sink that takes `bound` per centroid."""
    scheduler.monitor.poll()
    if flow == "local_flow":  # this gives only the lightest subtree's part, which is all we use
        lightest = Incumbent(bound)
        layer = RootedProblem(arcs.network(), single(0), centroids)
        flows_to_sinks(layer, lightest, scheduler, flow)
        return centroids[:0] if lightest.cut is None else lightest.cut.sink_side(arcs.n)
    if not callable(flow):
        # The whole flow may be too much for int64. Run backward, it is never added up: the
        # subtrees meet only at vertex 0, and each holds no more than `bound`.
        residual = backward_residual_graph(arcs, single(0), scheduler.monitor.counter())
        residual.offer(centroids, bound)
        KERNELS[flow](residual).run()
        return residual.reachable()
    sink = np.full(len(centroids), arcs.n, np.int32)
    with_sink = Arcs(
        arcs.n + 1,
        np.concatenate([arcs.tail, centroids]),
        np.concatenate([arcs.head, sink]),
        np.concatenate([arcs.capacity, np.full(len(centroids), bound, np.int64)]),
    )
    return complement(arcs.n, flow(with_sink, 0, arcs.n))
