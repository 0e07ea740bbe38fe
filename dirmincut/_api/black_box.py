"""The `flow` option of the paper's algorithm."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._algorithms.arcs import Arcs
from .._algorithms.flow.maximum_flow import KERNELS
from .._algorithms.flow.sinks import BlackBox
from .._core.base.arrays import INFINITE, Indices
from .._io.arguments import scalars
from .._io.arguments.vertices import vertex_set
from .._model.graph import Graph


def read_flow(flow: Any) -> BlackBox:
    if callable(flow):
        return partial(_ask, flow)
    return scalars.choice("flow", flow, ("local_flow", *KERNELS))


def _ask(function: Callable[[Graph, int, int], Any], arcs: Arcs, source: int, sink: int) -> Indices:
    """Call the caller's function on an ordinary Graph, and check that it answers with a cut."""
    weight: Any = arcs.capacity
    infinite = weight == INFINITE
    total = weight[~infinite].sum(dtype=float)
    if total >= 2.0**62:
        weight = np.where(infinite, np.inf, weight)
    elif (total + 1) * (np.count_nonzero(infinite) + 1) < 2.0**62:  # few functions can take inf
        weight = np.where(infinite, weight[~infinite].sum() + 1, weight)
    else:
        weight = [np.inf if each == INFINITE else each for each in weight.tolist()]
    graph = Graph(arcs.tail, arcs.head, weight, arcs.n)
    side = vertex_set(graph._structure, function(graph, source, sink), "the flow function's result")
    if side is None or source not in side or sink in side:
        raise ValueError(
            "the flow function must return the source side of a minimum cut, "
            "which holds the source and not the sink"
        )
    return side
