"""`lightest_cuts`."""

import math
from collections.abc import Iterator

from .._algorithms.edge_cut import EdgeOptions, edge_cut
from .._algorithms.enumeration.ranked_cuts import RankedCuts
from .._algorithms.incumbent import Incumbent
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, Vertices, WeightName
from .._model.results import EdgeCut
from .._runtime.scheduler import Scheduler


def lightest_cuts(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    terminals: Vertices = None,
    min_side: int = 1,
    connected: bool = False,
    distinct: str = "side",
    weight: WeightName = None,
    time_limit: float | None = None,
) -> Iterator[EdgeCut]:
    """Iterate over every finite cut once, by rising weight.

    The minimum cut of a real network is mostly a single leaf. This finds the next weak spots.

    Parameters
    ----------
    graph, source, sink, terminals, weight
        As for `min_cut`: the cuts are global, rooted or s-t.
    min_side : int
        Give only cuts with at least this many vertices on each side.
    connected : bool
        Give only cuts whose sides are each one piece, by arcs of any weight and direction.
        Otherwise two unrelated leaves count as a side of two vertices.
    distinct : {"side", "arcs", "partition"}
        Whether two cuts differ if their sides do, or only if their arcs do. With "partition", a cut
        and its mirror image are the same, and the lighter is given: the choice for an undirected
        graph.
    time_limit : float, optional
        Seconds from this call, after which the search for a next cut raises `TimeoutError`.

    Returns
    -------
    iterator of EdgeCut
        Each is found only when it is asked for. Its `lower_bound` is that of the minimum cut.
        Floats that differ only in their last digits may come in either order.

    Notes
    -----
    From one cut to the next takes two maximum flows and four rooted cuts, in a graph of only those
    vertices that a light cut can split off. With ``distinct="arcs"`` it can take O(m) more passes.
    Whenever the weight has grown by a quarter or more, that graph grows, and the j cuts so far are
    ranked again. So the delay is O(j) such steps at worst, and a few on average. Each cut so far
    keeps O(n) memory.

    Cuts with too small a side are passed over at the same cost. There can be ``n**(min_side - 1)``
    of them, and the problem is NP-hard if `min_side` is not fixed, so keep it small. Some cuts that
    are not `connected` are passed over too, and each step may take a flow for each vertex along a
    path. With `terminals`, each new ranking starts with a flow for each of them.

    References
    ----------
    Hamacher and Queyranne, Annals of Operations Research 4, 1985.

    Examples
    --------
    The weakest link of this pipeline is the last. The cheapest way to leave two stations on each
    side cuts it twice, unless each side must be in one piece.

    >>> from dirmincut import Graph, lightest_cuts
    >>> pipe = Graph([0, 1, 2], [1, 2, 3], [2, 7, 1], labels=["well", "pump", "tank", "town"])
    >>> [cut.value for cut in lightest_cuts(pipe, "well", "town")]
    [1, 2, 3, 7]
    >>> next(lightest_cuts(pipe, "well", "town", min_side=2)).edges
    [('well', 'pump'), ('tank', 'town')]
    >>> next(lightest_cuts(pipe, "well", "town", min_side=2, connected=True)).edges
    [('pump', 'tank')]
    """
    min_side = scalars.integer("min_side", min_side, 1)
    scalars.choice("distinct", distinct, ("side", "arcs", "partition"))
    scheduler = start_scheduler(time_limit, None)
    graph = as_graph(graph, weight=weight)
    question = read_question(graph._structure, source, sink, terminals)
    counter = scheduler.monitor.counter()
    ranked = RankedCuts(graph, question, min_side, bool(connected), distinct, counter)
    return _results(ranked, scheduler)


def _results(ranked: RankedCuts, scheduler: Scheduler) -> Iterator[EdgeCut]:
    question, n = ranked.question, ranked.graph.n
    pinned = max(0 if part is None else len(part) for part in (question.sources, question.sinks))
    if max(pinned, ranked.min_side) + ranked.min_side > n:
        return
    with scheduler:
        best = edge_cut(ranked.graph, question, EdgeOptions(), scheduler).finished()
        for cut in ranked.starting_at(best.cut.value) if best.cut.value < math.inf else ():
            lower_bound = min(best.lower_bound, cut.value)
            yield cut.result(lower_bound, Incumbent().stats("local_flow"), question.stated)
