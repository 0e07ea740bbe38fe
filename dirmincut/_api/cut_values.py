"""`cut_values`."""

import math
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._algorithms.sweep.cut_values import values_by_vertex
from .._algorithms.tuning import DEFAULT_TUNING
from .._algorithms.vertex.split import rooted_split
from .._core.base.arrays import INFINITE
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices, WeightName


def cut_values(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    by: str = "arcs",
    vertex_weights: VertexWeights | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> NDArray[Any]:
    """Find the weight of the minimum cut from `source` to each vertex, or from each to `sink`.

    That is also the most flow that a hub can send to each site, one site at a time.

    Parameters
    ----------
    graph, workers, executor, weight, progress
        As for `min_cut`.
    source, sink : vertex or collection of vertices
        Give just one of them.
    by : {"arcs", "vertices"}
        What a cut takes. With "vertices", each value is that of `min_vertex_cut` between the two:
        by default the number of paths that share no other vertex. It is ``inf`` where no separator
        exists, as for a vertex that an arc joins to the hub, and 0 if all paths can be cut at
        vertices of weight 0. Arc weights then play no part.
    vertex_weights : sequence, mapping or str, optional
        As for `min_vertex_cut`; only with ``by="vertices"``.
    time_limit : float, optional
        Seconds after which to raise `TimeoutError`.

    Returns
    -------
    ndarray
        By vertex number, which is the order of ``as_graph(graph).labels``. The hub's own entry is
        ``inf``, so the type is float64; it is object, with Python's integers, if integer weights
        add up to more than 2**53. Integers are exact, and floats within a relative 1e-9.

    Notes
    -----
    One sweep serves the vertices by falling value, and each then supplies the rest, so most flows
    are short. At worst each vertex takes a whole flow, and no method is known that does much better
    in every directed graph. Long one-way grids and strips with varied weights come close to that,
    and with ``by="vertices"`` so do some two-way bands. The memory is O(n + m) for each worker.

    References
    ----------
    Hao and Orlin, Journal of Algorithms 17(3), 1994, for the growing source side.

    Examples
    --------
    The depot can send 5 to the mill, but only 4 to the town or to the port beyond it. The port is
    lost with one other site, the town; no loss cuts off the depot's own neighbours.

    >>> from dirmincut import Graph, cut_values
    >>> sites = ["depot", "mill", "town", "port"]
    >>> roads = Graph([0, 0, 1, 2], [1, 2, 2, 3], [5, 1, 3, 9], labels=sites)
    >>> cut_values(roads, "depot").tolist()
    [inf, 5.0, 4.0, 4.0]
    >>> cut_values(roads, "depot", by="vertices").tolist()
    [inf, inf, inf, 1.0]
    """
    if (source is None) == (sink is None):
        raise ValueError("cut_values needs a source or a sink, but not both")
    by_vertices = cuts_vertices(by, weight)
    if vertex_weights is not None and not by_vertices:
        raise ValueError("vertex_weights needs by='vertices'")
    with start_scheduler(time_limit, progress, workers, executor) as scheduler:
        original, graph = graph, borrow_graph(graph, False if by_vertices else weight)
        question = read_question(graph._structure, source, sink)
        hub, weights = question.sinks if source is None else question.sources, graph._weights
        if by_vertices:
            weights = read_vertex_weights(vertex_weights, original, graph._structure)
            graph, question = rooted_split(graph._structure, weights, question)
        values = values_by_vertex(graph, question, scheduler, DEFAULT_TUNING, by_vertices)
    result = values.astype(object if weights.integral and weights.total > 2**53 else np.float64)
    if graph._weights.exact is not None:
        result[values == INFINITE] = math.inf
    if by_vertices:
        result = result[::2].copy()
    result[hub] = math.inf
    return result


def cuts_vertices(by: str, weight: WeightName) -> bool:
    """Check the option `by`, and that no arc weights come with "vertices"."""
    by_vertices = scalars.choice("by", by, ("arcs", "vertices")) == "vertices"
    if by_vertices and weight is not None and weight is not False:
        raise ValueError("arc weights play no part with by='vertices', so leave out weight=")
    return by_vertices
