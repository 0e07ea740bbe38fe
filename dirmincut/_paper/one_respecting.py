"""Algorithm 1: the lightest cut that an arborescence enters only once, by one flow per layer."""

import numpy as np

from .._core.arrays import Indices
from .._core.centroid_layers import CentroidLayers
from .._core.network import Network
from .._solve.flow import Arcs, FlowSolver
from .._solve.found import Found, Rooted, complement, single
from .._solve.rooted import local_flow
from .._solve.sinks import BlackBox
from .._solve.watch import Watch


def cut_by_tree(
    job: tuple[Network, bool, BlackBox], parent: Indices, found: Found, watch: Watch
) -> None:
    """Offer a real cut that is no heavier than any that the tree `parent` enters once."""
    network, flipped, flow = job
    layers = CentroidLayers(network, parent, watch.meter())
    while found.value > 0 and (layer := layers.next_layer(found.value)) is not None:
        centroids = layer[3]
        if len(centroids) == 0:
            continue
        sink_side = _layer_cut(Arcs(layers.n, *layer[:3]), centroids, found.value, flow, watch)
        found.flows += 1
        if len(sink_side):
            found.offer(*layers.lightest_part(sink_side), flipped)
    found.lower = found.value


def _layer_cut(arcs: Arcs, centroids: Indices, bound: int, flow: BlackBox, watch: Watch) -> Indices:
    """The sink side of a minimum cut from vertex 0 to a sink that takes `bound` per centroid."""
    watch.poll(0)
    if flow == "local_flow":  # this gives only the lightest subtree's part, which is all we use
        lightest = Found(bound)
        local_flow(0, Rooted(arcs.network(), single(0), centroids), lightest, watch)
        return centroids[:0] if lightest.side is None else lightest.side
    if isinstance(flow, str):
        solver = FlowSolver(arcs.reversed(), single(0), flow, watch.meter())
        solver.send(centroids, bound)
        return solver.residual.reachable()
    sink = np.full(len(centroids), arcs.n, np.int32)
    with_sink = Arcs(
        arcs.n + 1,
        np.concatenate([arcs.tail, centroids]),
        np.concatenate([arcs.head, sink]),
        np.concatenate([arcs.capacity, np.full(len(centroids), bound)]),
    )
    return complement(arcs.n, flow(with_sink, 0, arcs.n))
