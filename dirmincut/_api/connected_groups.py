"""`connected_groups`."""

import math
import numbers
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from .._algorithms.groups import group_numbers, vertex_groups
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, WeightName
from .cut_values import cuts_vertices


def connected_groups(
    graph: GraphLike,
    k: float,
    *,
    by: str = "arcs",
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> list[Any]:
    """Split the vertices into the largest groups that hold together at level `k`.

    A group is a maximal set of vertices whose induced subgraph has no cut lighter than `k`: each
    member can send `k` to each other over arcs within the group. With all weights 1, these are
    the maximal k-edge-connected subgraphs, and for ``k=1`` the strong components.

    With ``by="vertices"``, a group is a maximal set of more than `k` vertices whose induced
    subgraph has no separator of fewer than `k`: a cohesive block, or k-component. A complete
    subgraph has no separator at all. Weights play no part, so an arc of weight 0 counts too.

    Parameters
    ----------
    graph, weight, progress
        As for `min_cut`.
    k : int or float
        With 0 or less, all vertices are one group. With ``inf``, only infinite arcs count.
        For "vertices" it must be whole.
    by : {"arcs", "vertices"}
        What a cut takes.
    time_limit : float, optional
        Seconds after which to give up.

    Returns
    -------
    list
        The groups, largest first and then by their first vertices. Each is a sorted array of
        vertex numbers, or a list of labels. For "arcs", every vertex is in exactly one, if need be
        alone. For "vertices", two may share up to ``k - 1`` vertices, and a vertex may be in none.

    Raises
    ------
    TimeoutError
        If the time runs out.

    Notes
    -----
    Exact for integers. With floats, what is compared with `k` is a cut's correctly rounded value;
    a cut of j arcs can be missed if it is within a relative ``j * 2**-60`` of that.

    It works in rounds, each of which costs about one `min_cut` and makes many splits. A few rounds
    are usual, and the worst case is one for each group. Memory is O(n + m), beyond groups
    that overlap. For "vertices", the round that confirms a group costs about one `min_vertex_cut`.

    References
    ----------
    Chechik, Hansen, Italiano, Loitzenbauer and Parotsidis, "Faster algorithms for computing
    maximal 2-connected subgraphs in sparse directed graphs", SODA 2017.

    Examples
    --------
    The towns a and b can send each other 4, and c and d only 3.

    >>> from dirmincut import Graph, connected_groups
    >>> roads = Graph([0, 1, 1, 2, 3, 3], [1, 0, 2, 3, 2, 0], [5, 4, 9, 3, 7, 2], labels="abcd")
    >>> connected_groups(roads, 3), connected_groups(roads, 4)
    ([['a', 'b'], ['c', 'd']], [['a', 'b'], ['c'], ['d']])

    Two circles of friends each survive the loss of any one member, but only c links them.

    >>> one, other = [0, 0, 1, 2, 2, 3], [1, 2, 2, 3, 4, 4]
    >>> connected_groups(Graph(one + other, other + one, labels="abcde"), 2, by="vertices")
    [['a', 'b', 'c'], ['c', 'd', 'e']]
    """
    level, by_vertices = _exactly(k), cuts_vertices(by, weight)
    if by_vertices and isinstance(level, Fraction) and level.denominator != 1:
        raise ValueError(f"k counts vertices with by='vertices', so it must be whole, not {k}")
    with start_scheduler(time_limit, progress) as scheduler:
        graph = borrow_graph(graph, False if by_vertices else weight)
        if by_vertices:
            count = int(max(0, min(level, graph.n)))
            groups = vertex_groups(graph._structure, count, scheduler.monitor)
            groups.sort(key=lambda group: (-len(group), group[:count].tolist()))
            return [graph._structure.names(group) for group in groups]
        number = group_numbers(graph, level, scheduler)
    size = np.bincount(number)
    first = np.unique(number, return_index=True)[1]
    vertices = np.lexsort((first[number], -size[number])).astype(np.int32)
    names, ends = graph._structure.names(vertices), np.sort(size)[::-1].cumsum().tolist()
    return [names[start:stop] for start, stop in pairwise([0, *ends])]


def _exactly(k: Any) -> Fraction | float:
    """A float cannot hold every integer, nor a Fraction infinity."""
    rounded = scalars.real("k", k)
    if isinstance(k, numbers.Rational):
        return Fraction(int(k.numerator), int(k.denominator))
    return Fraction(rounded) if math.isfinite(rounded) else rounded
