"""`max_flow`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._algorithms.flow.maximum_flow import ALGORITHMS
from .._algorithms.flow.weighted_flow import weighted_flow
from .._algorithms.mixed_cut import SplitProblem, mixed_flow
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices, WeightName
from .._model.flows import Flow
from .._model.question import Question
from .._model.results import brief
from .._model.structure import Structure
from .min_cut import edge_cut_result, mixed_cut_result


def max_flow(
    graph: GraphLike,
    source: Vertices,
    sink: Vertices,
    *,
    method: str = "auto",
    weight: WeightName = None,
    vertex_weights: VertexWeights | None = None,
    start: Flow | None = None,
    source_side: str = "smallest",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Flow:
    """Find a maximum flow from `source` to `sink`, and the minimum cut that it fills.

    A flow puts an amount on each arc, up to its weight, so that as much leaves each other vertex
    as enters it. If only the cut is wanted, `min_cut` is faster.

    Parameters
    ----------
    graph, weight, source_side, progress
        As for `min_cut`. The weights are the capacities.
    source, sink
        A vertex each, or disjoint collections of vertices.
    method : {"auto", "pseudoflow", "incremental_bfs", "dinic", "push_relabel"}
        "auto" starts as "incremental_bfs", and goes on as "pseudoflow" where paths prove long.
    vertex_weights : sequence, mapping or str, optional
        The most that may pass through each vertex, in the forms that `min_vertex_cut` takes.
        Sources and sinks have no such limit. The cut then has a `separator`.
    start : Flow, optional
        An earlier flow for the same arcs and ends, under any weights, to go on from. The value
        and the cut do not depend on it.
    time_limit : float, optional
        Seconds after which to give up. You then get the zero flow, and the cut around the source
        with ``stats["timed_out"]`` set.

    Returns
    -------
    Flow
        It holds no cycle. Along an uncuttable path, the flow and its value are ``inf``.

    Raises
    ------
    ValueError
        As for `min_cut`, or if `start` is a flow of other arcs or ends.

    Notes
    -----
    O(n^2 m log n) time at worst, or O(n^2 sqrt(m) + nm) with "push_relabel", and O(n + m) memory.

    References
    ----------
    Hochbaum, Operations Research 56(4), 2008. Goldberg, Hed, Kaplan, Tarjan and Werneck, ESA 2011.

    Examples
    --------
    The mill sends 3 to the port by way of the farm, and 1 directly. Once the road to the farm
    carries only 2, the new flow goes on from the old one.

    >>> from dirmincut import Graph, max_flow
    >>> roads = Graph([0, 0, 1], [1, 2, 2], [5, 1, 3], labels=["mill", "farm", "port"])
    >>> flow = max_flow(roads, "mill", "port")
    >>> flow.value, flow.flow.tolist()
    (4, [3, 1, 3])
    >>> max_flow(roads.with_weights([2, 1, 3]), "mill", "port", start=flow).paths()
    [(['mill', 'farm', 'port'], 2), (['mill', 'port'], 1)]
    """
    scalars.choice("method", method, ALGORITHMS)
    largest = scalars.wants_largest(source_side)
    with start_scheduler(time_limit, progress) as scheduler:
        original, graph = graph, borrow_graph(graph, weight)
        question = read_question(graph._structure, source, sink)
        if question.sources is None or question.sinks is None:
            raise ValueError("a flow needs both a source and a sink")
        earlier = None if start is None else _amounts_of(start, graph._structure, question)
        if vertex_weights is None:
            solution = weighted_flow(graph, question, method, largest, earlier, scheduler.monitor)
            cut = edge_cut_result(graph, question, solution, solution.best.stats(method))
            amounts = solution.cut.amounts
        else:
            weights = read_vertex_weights(vertex_weights, original, graph._structure)
            problem = SplitProblem(graph, weights, question)
            mixed, amounts = mixed_flow(problem, method, largest, earlier, scheduler.monitor)
            cut = mixed_cut_result(problem, mixed, mixed.best.stats(method))
    value = amounts.dtype.type(0).item() if cut.stats.timed_out else cut.value
    return Flow(value, amounts, cut, graph._structure)


def _amounts_of(start: Flow, structure: Structure, question: Question) -> NDArray[Any]:
    """Check `start`. If it is of an equal structure, what was built for that one is taken over."""
    if not isinstance(start, Flow):
        raise TypeError(f"start must be a Flow, not {type(start).__name__}")
    earlier, amounts = start._structure, np.asarray(start.flow)
    if amounts.shape != structure.head.shape or not (earlier is None or earlier.equals(structure)):
        raise ValueError(
            "start is a flow of another graph: the arcs must be the same, and in the same order. "
            "A zero in a matrix is no arc, so use Graph.with_weights where weights may become 0"
        )
    stated, asked = start.cut.problem, question.stated
    if (stated.source, stated.sink) != (asked.source, asked.sink):
        raise ValueError(
            f"start is a flow from {brief(stated.source or ())} to {brief(stated.sink or ())}, "
            "which are not the source and sink given"
        )
    if earlier is not None and not structure.cache:
        structure.cache = earlier.cache
    return amounts
