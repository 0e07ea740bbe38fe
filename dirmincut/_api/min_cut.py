"""`min_cut`."""

import math
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor

from .._algorithms.edge_cut import METHODS, EdgeOptions, edge_cut, is_pair
from .._algorithms.flow.maximum_flow import KERNELS
from .._algorithms.flow.weighted_flow import FilledCut
from .._algorithms.mixed_cut import SplitProblem, WeighedMixedCut, mixed_cut
from .._algorithms.paper.failure_budget import FailureBudget
from .._algorithms.reachability import shortest_path
from .._algorithms.scaling import Solution
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices, WeightName
from .._model.graph import Graph
from .._model.question import Question
from .._model.results import EdgeCut, Stats
from .._model.weighed_cut import WeighedCut
from .black_box import read_flow

_ANY_METHOD = (*METHODS, *KERNELS)


def min_cut(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    terminals: Vertices = None,
    method: str = "auto",
    epsilon: float = 0,
    seed: int | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    weight: WeightName = None,
    vertex_weights: VertexWeights | None = None,
    source_side: str = "smallest",
    certify: bool = False,
    failure_probability: float = 1e-6,
    k: int | None = None,
    flow: str | Callable[[Graph, int, int], Vertices] = "local_flow",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> EdgeCut:
    """Find the lightest set of arcs that leave a set of vertices.

    With neither `source` nor `sink` the cut is global: any proper, non-empty set will do.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink : vertex or collection of vertices, optional
        Vertices that must be on the source side, and on the sink side.
    terminals : collection of vertices, optional
        Any side that `source` or `sink` does not pin down must hold one of these. Only for
        "auto", "local_flow" and "max_flows", and not with both a source and a sink.
    method : {"auto", "sparsify", "local_flow", "hao_orlin", "max_flows", "gabow"}
        All are exact. "sparsify", the paper's algorithm, is so but for `failure_probability`.
        "gabow" takes only small whole weights. An s-t cut is one flow, so it also takes the methods
        of `max_flow`; "hao_orlin" is then "push_relabel", and "max_flows" and "gabow" are "dinic".
    epsilon : float in [0, 1)
        Accept any cut within ``1 + epsilon`` times the minimum.
    seed : int, optional
        Makes "sparsify" repeatable. The other methods always are.
    workers : int
        The number of threads, or of the executor's workers. The answer does not depend on it.
    executor : concurrent.futures.Executor, optional
        Where the independent parts of the solve run.
    weight : str or False, optional
        The attribute or column that holds the weights. False gives every arc weight 1.
    vertex_weights : sequence, mapping or str, optional
        As for `min_vertex_cut`. The cut may then take vertices as well as arcs, but no source or
        sink. Without both a source and a sink, the method must be "auto".
    source_side : {"smallest", "largest"}
        Which minimum s-t cut to return.
    certify : bool
        Attach a proof that no cut is lighter, for `verify` to check. Unless the cut is s-t, that
        takes a "local_flow" solve, which can be quadratic where one long flow decides the cut.
    failure_probability : float in (0, 1)
        For "sparsify": the most that the chance of a wrong answer may be.
    k : int, optional
        For "sparsify": the size of sink side at which its two cases meet.
        By default it is the paper's, ``m**(1/3) + sqrt(n)``.
    flow : {"local_flow", "pseudoflow", "incremental_bfs", "dinic", "push_relabel"} or callable
        For "sparsify": its maximum flow. ``flow(graph, source, sink)`` gets a `Graph` and returns
        the source side of a minimum cut.
    time_limit : float, optional
        Seconds after which to return the best cut so far, with ``stats["timed_out"]`` set.
    progress : callable or True, optional
        Called now and then with the fraction done. True draws a bar if stderr is a terminal.

    Returns
    -------
    EdgeCut
        Exact for integer weights, and within a relative 1e-9 of the minimum for floats. With
        "auto", ``stats["stages"]`` lists the stages that ran, which docs/sweep.md describes.

    Raises
    ------
    ValueError
        For a bad graph, vertex or option, or fewer than two vertices.
    OverflowError
        If integer weights add up to 2**63 - 1 or more.

    Warns
    -----
    UserWarning
        For an option that has no effect on this question or method.

    Notes
    -----
    With "auto", an s-t cut is one `max_flow` without the flow's recovery. Any other cut takes O(n)
    maximum flows at worst, and far less as a rule. The memory is O(n + m), and a proof adds a row
    for each of its steps. For the methods, see docs/sweep.md and docs/paper.md.

    References
    ----------
    Hao and Orlin, Journal of Algorithms 17(3), 1994. Cen, Li, Nanongkai, Panigrahi, Quanrud and
    Saranurak, "Minimum Cuts in Directed Graphs via Partial Sparsification", FOCS 2021.

    Examples
    --------
    The mill can send 3 to the port, but the port only 1 back, so that road is the weak spot.

    >>> from dirmincut import Graph, min_cut
    >>> roads = Graph([0, 1], [1, 0], [3, 1], labels=["mill", "port"])
    >>> cut = min_cut(roads)
    >>> cut.value, cut.edges
    (1, [('port', 'mill')])

    Closing the depot, for 4, and the direct road, for 2, is the cheapest way to stop deliveries.

    >>> roads = Graph([0, 1, 0], [1, 2, 2], [9, 9, 2], labels=["mill", "depot", "port"])
    >>> min_cut(roads, "mill", "port", vertex_weights=[1, 4, 1])
    EdgeCut(value=6, sides=1+1, edges=[('mill', 'port')], separator=['depot'])
    """
    method = scalars.choice("method", method, _ANY_METHOD)
    seed = scalars.seed(seed, needed=method == "sparsify")
    risk = scalars.fraction("failure_probability", failure_probability, allow_zero=False)
    options = EdgeOptions(
        method,
        scalars.fraction("epsilon", epsilon, allow_zero=True),
        scalars.wants_largest(source_side),
        bool(certify),
        None if k is None else scalars.integer("k", k, 1),
        read_flow(flow),
        FailureBudget(seed, risk) if method == "sparsify" else None,
    )
    with start_scheduler(time_limit, progress, workers, executor) as scheduler:
        original, graph = graph, borrow_graph(graph, weight)
        question = read_question(graph._structure, source, sink, terminals)
        for message in _idle_options(options, is_pair(question)):
            warnings.warn(message, stacklevel=2)
        if vertex_weights is not None:
            weights = read_vertex_weights(vertex_weights, original, graph._structure)
            problem = SplitProblem(graph, weights, question)
            mixed = mixed_cut(problem, options, scheduler)
            return mixed_cut_result(problem, mixed, mixed.best.stats(method, seed))
        solution = edge_cut(graph, question, options, scheduler)
        return edge_cut_result(graph, question, solution, solution.best.stats(method, seed))


def _idle_options(options: EdgeOptions, pair: bool) -> Iterator[str]:
    """A message for each option that was given, but does not act."""
    if options.k is not None and options.method != "sparsify":
        yield "k has no effect unless method='sparsify'"
    elif options.k is not None and pair:
        yield "k has no effect on an s-t cut, which is a single flow"
    if options.flow != "local_flow" and options.method != "sparsify":
        yield "flow has no effect unless method='sparsify'"
    if options.largest and not pair:
        yield "source_side has no effect without both a source and a sink"
    if options.method == "gabow" and pair:
        yield "method 'gabow' is for global and rooted cuts; this s-t cut runs method='dinic'"


def edge_cut_result(
    graph: Graph,
    question: Question,
    solution: Solution[WeighedCut] | Solution[FilledCut],
    stats: Stats,
) -> EdgeCut:
    lower_bound, path = solution.lower_bound, None
    if lower_bound == math.inf and question.sources is not None and question.sinks is not None:
        arcs = shortest_path(graph, question, graph.weight == math.inf)
        path = graph._structure.vertices_along(arcs)
    return solution.cut.result(lower_bound, stats, question.stated, path, solution.proof)


def mixed_cut_result(
    problem: SplitProblem, solution: Solution[WeighedMixedCut], stats: Stats
) -> EdgeCut:
    structure, cut, path = problem.graph._structure, solution.cut, None
    if solution.lower_bound == math.inf and problem.pair is not None:
        arcs = shortest_path(problem.split, problem.pair, problem.split.weight == math.inf)
        path = structure.vertices_along(arcs[::2] - structure.n)  # every other one is a vertex
    return EdgeCut(
        cut.value,
        structure.names(cut.source_side),
        structure.names(cut.sink_side),
        cut.arcs,
        structure.edges_of(cut.arcs, structure.tail[cut.arcs]),
        solution.lower_bound,
        stats,
        problem.question.stated,
        path,
        solution.proof,
        structure.names(cut.separator),
        problem.vertex_weights.portable(),
    )
