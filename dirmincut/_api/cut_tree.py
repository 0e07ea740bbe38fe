"""`cut_tree`, and its result."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._algorithms.balance import Balance
from .._algorithms.gomory_hu import ROUNDING_BITS, cut_tree_parents
from .._core.base.arrays import Indices
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question, vertex_number
from .._io.objects.convert import as_graph
from .._model import stored
from .._model.aliases import GraphLike, Progress, Vertex, WeightName
from .._model.graph import Graph
from .._model.partition import Partition
from .._model.results import EdgeCut, Problem, Stats, brief
from .._model.rooted_tree import RootedTree
from .._model.weighed_cut import WeighedCut
from .._model.weights import Number
from .min_cut import min_cut


@dataclass(frozen=True, eq=False, repr=False)
class CutTree:
    """A tree on a graph's vertices that holds a minimum cut for every pair of them.

    The lightest edge on the path between two vertices weighs as much as their minimum cut, and
    the two parts that its removal leaves are the sides of such a cut. `cut_tree` builds one.

    Examples
    --------
    >>> from dirmincut import Graph, cut_tree
    >>> tree = cut_tree(Graph([0, 1, 1, 2], [1, 0, 2, 1], [5, 5, 2, 2]))
    >>> tree.value(0, 1), tree.cut(0, 2).edges
    (5, [(1, 2)])
    """

    _graph: Graph
    _parent: Indices  # the root is its own
    _leaving: list[Number]  # by vertex, the weight of the arcs that leave its subtree
    _entering: list[Number]
    _tolerance: float  # the share of its value by which a cut may exceed the minimum

    @property
    def edges(self) -> list[tuple[Any, Any, Number]]:
        """The n - 1 edges, each as ``(u, v, value(u, v))``."""
        name, parents = self._graph._structure.name, enumerate(self._parent.tolist())
        return [(name(v), name(above), self._leaving[v]) for v, above in parents if above != v]

    def value(self, u: Vertex, v: Vertex) -> Number:
        """The weight of a minimum cut from `u` to `v`, in time linear in their path's length."""
        return self._lightest_edge(u, v)[0]

    def cut(self, u: Vertex, v: Vertex) -> EdgeCut:
        """A minimum cut with `u` on its source side and `v` on its sink side, in O(n + m) time."""
        value, below, holds_u = self._lightest_edge(u, v)
        if value == math.inf:  # such a cut comes with a path
            return min_cut(self._graph, [u], [v])
        cut = WeighedCut(self._graph, Partition(self._tree.subtree(below), lists_sources=holds_u))
        stats = Stats(method="cut_tree", flows=0, trees=0, seed=None, timed_out=False)
        problem: Problem = read_question(self._graph._structure, [u], [v]).stated
        return cut.result(value * (1 - self._tolerance), stats, problem)

    @cached_property
    def _tree(self) -> RootedTree:
        return RootedTree(self._parent)

    def _lightest_edge(self, u: Vertex, v: Vertex) -> tuple[Number, int, bool]:
        """Its weight from `u` to `v`, its lower end, and whether `u` is below it."""
        source = vertex_number(self._graph._structure, u, "u")
        sink = vertex_number(self._graph._structure, v, "v")
        if source == sink:
            raise ValueError(f"u and v must differ, but both are {u!r}")
        upward = [(self._leaving[w], w, True) for w in self._tree.climb(source, sink)]
        return min(upward + [(self._entering[w], w, False) for w in self._tree.climb(sink, source)])

    def __repr__(self) -> str:
        return f"CutTree(n={self._graph.n}, edges={brief(self.edges)})"


stored.register(CutTree)


def cut_tree(
    graph: GraphLike,
    *,
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> CutTree:
    """Build a Gomory-Hu tree, which answers for the minimum cut between any two vertices.

    In-weight must equal out-weight at every vertex, as it does in an undirected graph or a
    circulation. Each cut then weighs the same in both directions.

    Parameters
    ----------
    graph, weight, progress
        As for `min_cut`.
    time_limit : float, optional
        Seconds after which to give up.

    Returns
    -------
    CutTree
        With ``value(u, v)``, ``cut(u, v)`` and ``edges``. Exact for integer weights, and within
        a relative 1e-9 for floats that balance up to rounding.

    Raises
    ------
    ValueError
        If some vertex's in-weight and out-weight differ, for floats by more than a relative 1e-10.
        An infinite arc must lie on a cycle of infinite arcs, whose vertices then count as one.
    TimeoutError
        If the time runs out.

    Notes
    -----
    Each round is one sweep, which finds many of the n - 1 cuts, and there are typically O(log n)
    rounds. Floats that span many orders of magnitude take some more.

    References
    ----------
    Gomory and Hu, "Multi-terminal network flows", 1961. Abboud, Krauthgamer and Trabelsi,
    "Subcubic algorithms for Gomory-Hu tree in unweighted graphs", 2021, for the random pivots.

    Examples
    --------
    Trucks circulate among three places. The mill can send 5 to the port, but only 2 to the farm,
    for the road from the port is the weak spot.

    >>> from dirmincut import Graph, cut_tree
    >>> roads = Graph([0, 1, 1, 2], [1, 0, 2, 0], [5, 3, 2, 2], labels=["mill", "port", "farm"])
    >>> tree = cut_tree(roads)
    >>> tree.value("mill", "port"), tree.cut("mill", "farm").edges
    (5, [('port', 'farm')])
    >>> tree.edges
    [('port', 'mill', 5), ('farm', 'mill', 2)]
    """
    with start_scheduler(time_limit, progress) as scheduler:
        graph = as_graph(graph, weight=weight)
        if graph.n == 0:
            raise ValueError("a cut tree needs a vertex, but the graph has none")
        balance = Balance(graph, scheduler.monitor)
        tree = RootedTree(cut_tree_parents(graph, scheduler.monitor))
        leaving, entering, skew = balance.weigh(tree)
    rounding = 0 if graph._weights.exact is not None else 2.0**-ROUNDING_BITS
    result = CutTree(
        graph, tree.parent, leaving, entering, rounding + 2 * skew if skew else rounding
    )
    result.__dict__["_tree"] = tree
    return result
