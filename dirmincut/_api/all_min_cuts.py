"""`all_min_cuts`."""

import math
from collections.abc import Iterator

from .._algorithms.edge_cut import EdgeOptions, edge_cut
from .._algorithms.enumeration.ties import Ties
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, Vertices, WeightName
from .._model.results import EdgeCut


def all_min_cuts(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    terminals: Vertices = None,
    distinct: str = "side",
    weight: WeightName = None,
    time_limit: float | None = None,
) -> Iterator[EdgeCut]:
    """Iterate over every finite minimum cut, each exactly once.

    There can be exponentially many, so each is found only when it is asked for.

    Parameters
    ----------
    graph, source, sink, terminals, weight
        As for `min_cut`: the cuts are global, rooted or s-t.
    distinct : {"side", "arcs"}
        Whether two cuts differ if their sides do, or only if their arcs do.
    time_limit : float, optional
        Seconds from this call, after which it or the search for a next cut raises `TimeoutError`.

    Returns
    -------
    iterator of EdgeCut
        In an arbitrary but repeatable order. It is empty if the minimum is infinite.

    Raises
    ------
    ValueError, OverflowError
        As for `min_cut`, and at the call, which also finds the minimum.

    Notes
    -----
    Integers are compared exactly, and so are floats if all finite ones are whole and add up to
    less than 2**62. For other floats, a cut is listed if and only if it weighs at most
    ``1 + 1e-10`` times as much as the cut that `min_cut` returns. That comparison is made in
    integers, with each weight rounded up to a unit of at most 2**-60 of that cut's value. So
    0.1 + 0.2 ties with 0.3. Each cut reports its own `value`, which may differ in the last digits.

    The time between two cuts is polynomial, and the memory is O(n + m) beyond the cuts that you
    keep (O(n^2 + m) at worst, among many float cuts close to the limit above). A cut that you
    keep takes memory for its smaller side and its arcs. ``distinct="arcs"`` works as in
    `lightest_cuts`, and remembers each cut.

    References
    ----------
    Picard and Queyranne, Mathematical Programming Study 13, 1980.

    Examples
    --------
    The pipeline is as weak before the pump as in the two pipes after it.

    >>> from dirmincut import Graph, all_min_cuts
    >>> sites = ["well", "pump", "tank", "town"]
    >>> pipes = Graph([0, 1, 1, 2], [1, 2, 2, 3], [0.3, 0.1, 0.2, 0.4], labels=sites)
    >>> sorted(cut.edges for cut in all_min_cuts(pipes, "well", "town"))
    [[('pump', 'tank'), ('pump', 'tank')], [('well', 'pump')]]
    """
    by_arcs = scalars.choice("distinct", distinct, ("side", "arcs")) == "arcs"
    with start_scheduler(time_limit, None) as scheduler:
        graph = as_graph(graph, weight=weight)
        question = read_question(graph._structure, source, sink, terminals)
        solution = edge_cut(graph, question, EdgeOptions(), scheduler).finished()
    if solution.cut.value == math.inf:
        return iter(())
    ties = Ties.of(graph, question, solution.cut.arcs, scheduler.monitor.counter())
    lower, best = solution.lower_bound, solution.best

    def results() -> Iterator[EdgeCut]:
        with scheduler:
            for cut in ties.cuts(by_arcs):
                scheduler.monitor.poll()
                yield cut.result(min(lower, cut.value), best.stats("auto"), question.stated)

    return results()
