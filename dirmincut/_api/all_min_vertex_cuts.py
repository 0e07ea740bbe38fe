"""`all_min_vertex_cuts`."""

from collections.abc import Iterator

from .._algorithms.enumeration.tied_separators import TiedSeparators
from .._algorithms.vertex_cut import VertexOptions, vertex_cut
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices
from .._model.question import Question
from .._model.results import Stats, VertexCut
from .._model.structure import Structure
from .._model.weights import Weights
from .._runtime.scheduler import Scheduler


def all_min_vertex_cuts(
    graph: GraphLike,
    source: Vertices = None,
    sink: Vertices = None,
    *,
    vertex_weights: VertexWeights | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Iterator[VertexCut]:
    """Iterate over every finite minimum separator, each exactly once.

    There can be exponentially many, so each is found only when it is asked for.

    Parameters
    ----------
    graph, source, sink, vertex_weights, progress
        As for `min_vertex_cut`: the separators are global, rooted or s-t.
    time_limit : float, optional
        Seconds from this call, after which the search for a next one raises `TimeoutError`.

    Returns
    -------
    iterator of VertexCut
        In an arbitrary but repeatable order. It is empty if no finite separator exists, as in a
        complete graph. Where the sides are apart already, the empty set is a separator. One that
        leaves more than two parts comes with just one of its splits into sides.

    Notes
    -----
    A separator is listed if it has the least weight, even if it does not need all its vertices. So
    each vertex of weight 0 can double their number; to avoid that, give it a small weight. Floats
    tie as in `all_min_cuts`, within a relative 1e-10.

    An s-t question takes a maximum flow, a rooted one a sweep, and a global one a sweep in each
    direction from each of the heaviest vertices, until they outweigh the minimum. Between two
    separators of k vertices there are also O(k) searches for each sink, mostly short. Each choice
    among vertices of weight 0 starts anew. A global or rooted listing remembers its separators. The
    sides are found when they are read.

    References
    ----------
    Kanevsky, Networks 23(6), 1993. Provan and Shier, Algorithmica 15(4), 1996.

    Examples
    --------
    A ring of four routers falls apart if two opposite ones fail.

    >>> from dirmincut import Graph, all_min_vertex_cuts
    >>> ring = Graph([0, 1, 2, 3, 1, 2, 3, 0], [1, 2, 3, 0, 0, 1, 2, 3], labels="abcd")
    >>> sorted(cut.separator for cut in all_min_vertex_cuts(ring))
    [['a', 'c'], ['b', 'd']]
    """
    scheduler = start_scheduler(time_limit, progress)
    structure = as_graph(graph, weight=False)._structure
    question = read_question(structure, source, sink)
    weights = read_vertex_weights(vertex_weights, graph, structure)
    return _results(structure, weights, vertex_weights is not None, question, scheduler)


def _results(
    structure: Structure, weights: Weights, given: bool, question: Question, scheduler: Scheduler
) -> Iterator[VertexCut]:
    with scheduler:
        with scheduler.monitor.detour():
            best = vertex_cut(structure, weights, question, VertexOptions(), scheduler).finished()
        if best.cut.separator is None:
            return
        lower, stats = best.lower_bound, best.best.stats("auto")
        used = weights.portable() if given else None
        for each in TiedSeparators(structure, weights, question, best.cut.separator, scheduler):
            value = best.cut.value if best.scale.exact else weights.sum(each.vertices)
            separator = structure.names(each.vertices.copy())
            yield VertexCut(
                value,
                separator,
                each,
                each,
                min(lower, value),
                Stats(stats),
                question.stated,
                vertex_weights=used,
            )
