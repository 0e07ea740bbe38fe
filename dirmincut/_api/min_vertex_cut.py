"""`min_vertex_cut`."""

import math
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace

from .._algorithms.paper.failure_budget import FailureBudget
from .._algorithms.reachability import shortest_path
from .._algorithms.scaling import Solution
from .._algorithms.vertex_cut import VertexOptions, WeighedSeparator, vertex_cut
from .._core.base.arrays import mask_of
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices
from .._model.graph import Graph
from .._model.question import Question
from .._model.results import Stats, VertexCut
from .._model.weights import Weights
from .black_box import read_flow


def min_vertex_cut(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    terminals: Vertices = None,
    vertex_weights: VertexWeights | None = None,
    method: str = "auto",
    epsilon: float = 0,
    seed: int | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    certify: bool = False,
    failure_probability: float = 1e-6,
    flow: str | Callable[[Graph, int, int], Vertices] = "local_flow",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> VertexCut:
    """Find the lightest set of vertices whose removal leaves no path from one side to the other.

    Both sides are non-empty. Arc weights play no part.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink : vertex or collection of vertices, optional
        Vertices that must be on the source side, and on the sink side; they are never cut.
    terminals : collection of vertices, optional
        Any side that `source` or `sink` does not pin down must hold one of these. The others
        may be cut like any vertex.
    vertex_weights : sequence, mapping or str, optional
        One non-negative weight for each vertex, by position or by label, or the name of a vertex
        attribute. ``inf`` marks a vertex that cannot be cut. Default: all 1.
    method : {"auto", "sparsify"}
        "auto" is exact unless `epsilon` is set. "sparsify" is the paper's Theorem 1.3, and
        needs ``epsilon > 0`` and no `terminals`.
    flow : str or callable
        For "sparsify": its maximum flow, as for `min_cut`. A function gets graphs in which each
        vertex is an arc, and the other arcs are too heavy to cut.
    epsilon, seed, workers, executor, certify, failure_probability, time_limit, progress
        As for `min_cut`.

    Returns
    -------
    VertexCut
        If no finite separator exists, ``value`` is ``math.inf`` and ``separator`` is None; an s-t
        answer then names an uncuttable ``path``.

    Notes
    -----
    With "auto", an s-t cut is one maximum flow, and a rooted cut is one sweep of O(n) flows at
    worst. A global cut takes up to 2a + 2 sweeps, where the a heaviest vertices together weigh as
    much as the lightest neighbourhood. The memory is O(n + m) for each worker.

    References
    ----------
    Even, SIAM Journal on Computing 4(3), 1975. For "sparsify", the paper that `min_cut` cites.

    Examples
    --------
    The mill reaches the port through the yard, and then by road or by rail. Closing both of those,
    for 5, is cheaper than closing the yard.

    >>> from dirmincut import Graph, min_vertex_cut
    >>> places = ["mill", "yard", "road", "rail", "port"]
    >>> graph = Graph([0, 1, 1, 2, 3], [1, 2, 3, 4, 4], labels=places)
    >>> cut = min_vertex_cut(graph, "mill", "port", vertex_weights=[1, 9, 2, 3, 1])
    >>> cut.value, list(cut.separator)
    (5, ['road', 'rail'])
    """
    scalars.choice("method", method, ("auto", "sparsify"))
    epsilon = scalars.fraction("epsilon", epsilon, allow_zero=True)
    if method == "sparsify" and epsilon == 0:
        raise ValueError("method 'sparsify' needs epsilon > 0 for a vertex cut; 'auto' is exact")
    seed = scalars.seed(seed, needed=method == "sparsify")
    risk = scalars.fraction("failure_probability", failure_probability, allow_zero=False)
    budget, black_box = FailureBudget(seed, risk) if method == "sparsify" else None, read_flow(flow)
    if budget is None and black_box != "local_flow":
        warnings.warn("flow has no effect unless method='sparsify'", stacklevel=2)
        black_box = "local_flow"
    options = VertexOptions(epsilon, bool(certify), budget, black_box)
    with start_scheduler(time_limit, progress, workers, executor) as scheduler:
        original, graph = graph, borrow_graph(graph, False)
        question = read_question(graph._structure, source, sink, terminals)
        weights = read_vertex_weights(vertex_weights, original, graph._structure)
        solution = vertex_cut(graph._structure, weights, question, options, scheduler)
        cut = vertex_cut_result(
            graph, weights, question, solution, solution.best.stats(method, seed)
        )
        return replace(cut, vertex_weights=None) if vertex_weights is None else cut


def vertex_cut_result(
    graph: Graph,
    weights: Weights,
    question: Question,
    solution: Solution[WeighedSeparator],
    stats: Stats,
) -> VertexCut:
    cut, names, path = solution.cut, graph._structure.names, None
    if (
        solution.lower_bound == math.inf
        and question.sources is not None
        and question.sinks is not None
    ):
        passable = (weights.values == math.inf) | mask_of(graph.n, question.sinks)
        path = graph._structure.vertices_along(shortest_path(graph, question, passable[graph.head]))
    return VertexCut(
        cut.value,
        None if cut.separator is None else names(cut.separator),
        names(cut.source_side),
        names(cut.sink_side),
        solution.lower_bound,
        stats,
        question.stated,
        path,
        weights.portable(),
        solution.proof,
    )
