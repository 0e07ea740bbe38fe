"""What the public functions return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Indices
from .graph import Graph
from .weights import Number

_ITEMS_SHOWN = 4

# Sorted vertex numbers, or a list of labels if the graph has labels.
Side: TypeAlias = Indices | list[Any]
# (tail, head), or a multigraph's (u, v, key).
Edge: TypeAlias = tuple[Any, ...]
Value = TypeVar("Value")


class Stats(dict[str, Any]):
    """How an answer was found: a dict whose keys are also attributes.

    It has the ``method`` and ``seed``, the numbers of ``flows`` and ``trees`` that were computed,
    and ``timed_out``. The default method adds the names of the ``stages`` that ran; see
    docs/sweep.md. For what "sparsify" adds, see docs/paper.md.

    Examples
    --------
    The default method found this cut, and had the time to prove it minimal.

    >>> from dirmincut import Graph, min_cut
    >>> stats = min_cut(Graph([0, 1], [1, 0], labels=["mill", "port"])).stats
    >>> stats["method"], stats.timed_out
    ('auto', False)
    """

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


@dataclass(frozen=True)
class Problem:
    """The question that a cut answers. Each part is None or a tuple of the caller's vertices.

    Examples
    --------
    This cut is the cheapest way to cut any vertex off from the port.

    >>> from dirmincut import Graph, min_cut
    >>> min_cut(Graph([0, 1], [1, 0], labels=["mill", "port"]), source="port").problem
    Problem(source=('port',), sink=None, terminals=None)
    """

    source: tuple[Any, ...] | None = None
    sink: tuple[Any, ...] | None = None
    terminals: tuple[Any, ...] | None = None


@dataclass(frozen=True, eq=False)
class Proof:
    """Evidence that every cut weighs at least ``bound / 2**exponent``.

    `forward` and `backward` hold one row of three integers for each step. A global vertex cut also
    has `anchors`, and in `between` such steps from each anchor, in both directions.
    See docs/sweep.md for the steps.

    Examples
    --------
    The port, vertex 1, receives at least 3 from the mill and joins it. Then so does the farm.

    >>> from dirmincut import Graph, min_cut
    >>> roads = Graph([0, 1], [1, 2], [5, 3], labels=["mill", "port", "farm"])
    >>> proof = min_cut(roads, source="mill", certify=True).proof
    >>> proof.bound, proof.forward.tolist()
    (3, [[1, -1, 0], [2, -1, 0]])
    """

    bound: int
    exponent: int
    epsilon: float  # the cut's value is within 1 + epsilon of the bound
    root: int | None
    forward: NDArray[np.int64] | None
    backward: NDArray[np.int64] | None
    anchors: list[int] | None = None
    between: list[tuple[NDArray[np.int64], NDArray[np.int64]]] | None = None

    def __repr__(self) -> str:
        parts = chain((self.forward, self.backward), *(self.between or ()))
        steps = sum(len(part) for part in parts if part is not None)
        return f"Proof({steps} steps)"


class Deferred:
    """Stands for `Lazy` fields until they are read. It has a method of the same name for each."""

    __slots__ = ()


class Lazy(Generic[Value]):
    """A dataclass field that may be given as a `Deferred`.

    A list of many small cuts would otherwise spend most of its time and memory on large sides.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: object, owner: type) -> Value:
        if result is None:
            raise AttributeError(self.name)  # tells dataclasses that there is no default
        value: Value = result.__dict__[self.name]
        if isinstance(value, Deferred):
            value = result.__dict__[self.name] = getattr(value, self.name)()
        return value

    def __set__(self, result: object, value: Value | Deferred) -> None:
        result.__dict__[self.name] = value


@dataclass(frozen=True, eq=False, repr=False)
class EdgeCut:
    """The arcs that lead from one side of a split of the vertices to the other.

    Attributes
    ----------
    value : int or float
        The weight of `arcs`, and of any `separator`, in the caller's graph; ``math.inf`` if every
        cut is infinite.
    source_side, sink_side
        Sorted arrays of vertex numbers, or lists of labels if the graph has labels.
    arcs : ndarray
        The indices of all arcs from the source side to the sink side.
    edges : list
        The same arcs as the caller's edges: ``(tail, head)`` unless the graph has its own form.
    lower_bound : int or float
        No cut of `problem` is lighter; this is proved, with no chance of error.
    stats : Stats
        How the cut was found, and whether time ran out.
    problem : Problem
        The ``source``, ``sink`` and ``terminals`` that were asked for.
    path : list or None
        The vertices of an uncuttable path, if an s-t cut is infinite.
    proof : Proof or None
        Present after ``certify=True``, unless time ran out; `verify` checks it.
    separator, vertex_weights
        After ``vertex_weights=``: the vertices that the cut takes too, which are on neither side,
        and the weights that were used, by vertex number. Otherwise None.

    Examples
    --------
    The mill can send 3 to the farm, since arc 1, from the port, carries no more.

    >>> from dirmincut import Graph, min_cut
    >>> roads = Graph([0, 1, 2], [1, 2, 0], [5, 3, 4], labels=["mill", "port", "farm"])
    >>> cut = min_cut(roads, "mill", "farm")
    >>> cut.value, cut.source_side, cut.arcs.tolist(), cut.edges
    (3, ['mill', 'port'], [1], [('port', 'farm')])
    """

    value: Number
    source_side: Lazy[Side] = Lazy()
    sink_side: Lazy[Side] = Lazy()
    arcs: Indices  # type: ignore[misc]
    edges: Lazy[list[Edge]] = Lazy()
    lower_bound: Number  # type: ignore[misc]
    stats: Stats  # type: ignore[misc]
    problem: Problem  # type: ignore[misc]
    path: list[Any] | None = None
    proof: Proof | None = None
    separator: Side | None = None
    vertex_weights: NDArray[Any] | list[Number] | None = None

    def __repr__(self) -> str:
        separator = "" if self.separator is None else f", separator={brief(self.separator)}"
        return (
            f"EdgeCut(value={self.value!r}, sides={len(self.source_side)}+{len(self.sink_side)}, "
            f"edges={brief(self.edges)}{separator}{_remarks(self)})"
        )


@dataclass(frozen=True, eq=False, repr=False)
class VertexCut:
    """Vertices whose removal leaves no arc from one side to the other.

    Attributes
    ----------
    value : int or float
        The weight of `separator`; ``math.inf`` if no finite separator exists.
    separator, source_side, sink_side
        Sorted arrays of vertex numbers, or lists of labels. If `value` is infinite, the
        separator is None and the sides are empty.
    lower_bound, stats, problem, path, proof
        As for `EdgeCut`.
    vertex_weights : ndarray or None
        The weights that were used, by vertex number; None if none were given.

    Examples
    --------
    Closing the port cuts the farm off from the mill.

    >>> from dirmincut import Graph, min_vertex_cut
    >>> cut = min_vertex_cut(Graph([0, 1], [1, 2], labels=["mill", "port", "farm"]), "mill", "farm")
    >>> cut.source_side, cut.separator, cut.sink_side
    (['mill'], ['port'], ['farm'])
    """

    value: Number
    separator: Side | None
    source_side: Lazy[Side] = Lazy()
    sink_side: Lazy[Side] = Lazy()
    lower_bound: Number  # type: ignore[misc]
    stats: Stats  # type: ignore[misc]
    problem: Problem  # type: ignore[misc]
    path: list[Any] | None = None
    vertex_weights: NDArray[Any] | list[Number] | None = None
    proof: Proof | None = None

    def __repr__(self) -> str:
        if self.separator is None:
            return f"VertexCut(value=inf, no separator{_remarks(self)})"
        return (
            f"VertexCut(value={self.value!r}, separator={brief(self.separator)}, "
            f"sides={len(self.source_side)}+{len(self.sink_side)}{_remarks(self)})"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Sparsifier:
    """The paper's partial sparsifier.

    Attributes
    ----------
    graph : Graph
        Integer weights. Vertex 0 is the root, with all that was contracted into it.
    vertices
        For each vertex of `graph`, the caller's vertex.
    unit : float
        The caller's weight that weight 1 in `graph` stands for.
    star : int
        The weight, in `graph`, that was added to the arc from the root to each vertex.
    bound : int
        The most that a preserved cut weighs in `graph`.
    seed : int
        The one that repeats this rounding.

    Examples
    --------
    The root, here the port, becomes vertex 0, and the seed is kept to repeat the rounding.

    >>> from dirmincut import Graph, sparsify
    >>> roads = Graph([0, 1], [1, 2], [5, 3], labels=["mill", "port", "farm"])
    >>> result = sparsify(roads, "port", seed=1)
    >>> result.vertices[0], result.seed
    ('port', 1)
    """

    graph: Graph
    vertices: Side
    unit: float
    star: int
    bound: int
    seed: int | None

    def __repr__(self) -> str:
        return f"Sparsifier(n={self.graph.n}, m={self.graph.m}, unit={self.unit:.3g})"


def brief(items: Sequence[Any] | NDArray[Any]) -> str:
    shown = items[:_ITEMS_SHOWN]
    words = [repr(each) for each in (shown.tolist() if isinstance(shown, np.ndarray) else shown)]
    if len(items) > _ITEMS_SHOWN:
        words.append(f"... {len(items)} in all")
    return f"[{', '.join(words)}]"


def _remarks(cut: EdgeCut | VertexCut) -> str:
    remarks = "" if cut.path is None else f", path={brief(cut.path)}"
    if cut.stats.get("timed_out"):
        remarks += ", out of time: not proved minimal"
    if not math.isclose(cut.lower_bound, cut.value, rel_tol=1e-9):
        remarks += f", lower_bound={cut.lower_bound!r}"
    return remarks
