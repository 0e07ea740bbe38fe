"""`critical_arcs`."""

import math

import numpy as np

from .._algorithms.edge_cut import EdgeOptions, edge_cut
from .._algorithms.enumeration.critical import some_and_every
from .._algorithms.enumeration.ties import Ties
from .._core.base.arrays import indices_of
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, Vertices, WeightName
from .._model.critical_arcs import CriticalArcs


def critical_arcs(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    terminals: Vertices = None,
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> CriticalArcs:
    """Find the arcs that are in some minimum cut, and those that are in every one.

    Any loss of weight on an arc of the first kind lowers the minimum cut. Strengthening one arc
    raises it only if that arc is of the second kind.

    Parameters
    ----------
    graph, source, sink, terminals, weight, progress
        As for `min_cut`: the cuts are global, rooted or s-t.
    time_limit : float, optional
        Seconds after which to raise `TimeoutError`.

    Returns
    -------
    CriticalArcs
        The union and the intersection of the `arcs` of `all_min_cuts`, so arcs of weight 0 count.
        Floats tie within a relative 1e-10. That is judged arc by arc, so a cut that is heavier by
        about so much may count as a tie, or not.

    Notes
    -----
    No cut is listed. An s-t question takes two flows, and any other takes `min_cut` and, as a rule,
    O(log n) shrinking sweeps in each direction. Two cases are harder. With `terminals`, each one
    that is cut off takes a flow in the part of the graph that can go with it. And whether an arc of
    weight 0 is critical is a question of reachability, which for many such arcs can be quadratic.

    References
    ----------
    Picard and Queyranne, Mathematical Programming Study 13, 1980.

    Examples
    --------
    Any weaker road would cost the town some of its 4, but only the direct one is worth widening.

    >>> from dirmincut import Graph, critical_arcs
    >>> roads = Graph([0, 1, 0], [1, 2, 2], [3, 3, 1], labels=["mill", "ford", "town"])
    >>> critical = critical_arcs(roads, "mill", "town")
    >>> critical.value, critical.some.tolist(), critical.every_edges
    (4, [0, 1, 2], [('mill', 'town')])
    """
    with start_scheduler(time_limit, progress) as scheduler:
        graph = borrow_graph(graph, weight)
        question = read_question(graph._structure, source, sink, terminals)
        solution = edge_cut(graph, question, EdgeOptions(), scheduler).finished()
        some = every = np.zeros(graph.m, bool)
        if solution.cut.value < math.inf:
            ties = Ties.of(graph, question, solution.cut.arcs, scheduler.monitor.counter())
            some, every = some_and_every(ties)
    return CriticalArcs._of(
        solution.cut.value, graph._structure, indices_of(some), indices_of(every)
    )
