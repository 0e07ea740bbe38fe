"""A graph's vertices and arcs without their weights, shared between its weightings."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Capacities, Indices
from .._core.base.threads import Threads
from .._core.graph import scans
from .._core.graph.network import Network
from .labels import Labels
from .limits import check_size

_SMALL_SHARE = 1 / 8  # of the vertices; for a larger side, one pass over all arcs is quicker


class Structure:
    """The arcs in their given order, indexed by tail.

    Arcs ``order[first[v]:first[v + 1]]`` leave v; `order` is None where it would be 0, 1, 2...
    Every array is a private, checked copy, so kernels may index by it freely.
    """

    __slots__ = (
        "_tail",
        "cache",
        "edges",
        "first",
        "head",
        "labels",
        "n",
        "order",
        "shape",
        "terminals",
    )

    def __init__(
        self, first: Indices, order: Indices | None, head: Indices, tail: Indices | None = None
    ) -> None:
        self.n = len(first) - 1
        self.first = first
        self.order = order
        self.head = _frozen(head)
        self._tail = None if tail is None else _frozen(tail)
        self.labels: Labels | None = None
        # The caller's own name for the edge behind each arc, where (tail, head) is not it.
        self.edges: Sequence[Any] | None = None
        self.shape: tuple[int, ...] | None = None  # of the grid that it lists, if any
        self.terminals: dict[str, Any] | None = None  # see Graph.terminals
        # What solvers derived from the arcs alone, for the next call under any weights.
        self.cache: dict[str, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """For a task on an executor, which needs only the arcs."""
        return Structure, (self.first, self.order, self.head, self._tail)

    @classmethod
    def from_arcs(cls, tail: Any, head: Any, n: int | None) -> "Structure":
        """Check and copy the caller's arrays. Without `n`, the largest index decides it."""
        tail, head = _index_column(tail, "tail"), _index_column(head, "head")
        if len(tail) != len(head):
            raise ValueError(f"tail and head differ in length: {len(tail)} and {len(head)}")
        check_size(0, len(tail))
        if n is None:
            n = max(int(tail.max()), int(head.max()), -1) + 1 if len(tail) else 0
        elif isinstance(n, bool) or not isinstance(n, int | np.integer):
            raise TypeError(f"n must be an integer, not {type(n).__name__}")
        elif n < 0:
            raise ValueError(f"n must not be negative, but is {n}")
        n = operator.index(n)
        check_size(n, 0)
        tail, head = checked_indices(tail, n, "tail"), checked_indices(head, n, "head")
        return cls(*scans.group_by(n, tail), head, tail)

    @property
    def tail(self) -> Indices:
        if self._tail is None:
            vertices = np.arange(self.n, dtype=np.int32)
            self._tail = _frozen(np.repeat(vertices, np.diff(self.first)))
        return self._tail

    def tails_of(self, arcs: Indices) -> Indices:
        """Of some arcs in rising order, without listing the tails of all."""
        if self._tail is not None:
            return self._tail[arcs]
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(arcs.searchsorted(self.first)))

    def equals(self, other: "Structure") -> bool:
        """Whether it has the same arcs in the same order."""
        pairs = (self.first, other.first), (self.order, other.order), (self.head, other.head)
        return all(own is theirs or np.array_equal(own, theirs) for own, theirs in pairs)  # type: ignore[arg-type]

    def network(self, capacity: Capacities, pool: Threads | None = None) -> Network:
        return Network.from_lists(self.first, self.order, self.head, capacity, pool)

    def loops(self) -> NDArray[np.bool_]:
        return np.equal(self.tail, self.head)

    def lists(self, leaving: bool) -> tuple[Indices, Indices | None]:
        """`first` and `order`, or the like for the arcs that enter each vertex."""
        if leaving:
            return self.first, self.order
        if "entering" not in self.cache:
            self.cache["entering"] = scans.group_by(self.n, self.head)
        return self.cache["entering"]  # type: ignore[no-any-return]

    def crossing_near(self, side: Indices, leaving: bool) -> tuple[Indices, Indices]:
        """Like `crossing`, for one of many cuts: after the first, a small side costs little."""
        if len(side) > self.n * _SMALL_SHARE:
            return self.crossing(side, leaving)
        other_end = self.head if leaving else self.tail
        arcs = scans.incident_arcs(*self.lists(leaving), np.sort(side), other_end)
        arcs.sort()
        return arcs, self.tail.take(arcs)

    def crossing(self, side: Indices, leaving: bool) -> tuple[Indices, Indices]:
        """The arcs that enter `side`, or those that leave it, in rising order, and their tails."""
        arcs, tails = scans.crossing_arcs(self.first, self.order, self.head, side, leaving)
        if self.order is None:
            return arcs, tails
        arcs.sort()
        return arcs, self.tail.take(arcs)

    def name(self, vertex: int) -> Any:
        return int(vertex) if self.labels is None else self.labels.names[vertex]

    def number(self, name: Any) -> int:
        """The inverse of `name`, for a vertex that is known to exist."""
        number = name if self.labels is None else self.labels.find(name)
        assert number is not None
        return number

    def names(self, vertices: Indices) -> Any:
        """Vertices as results hold them: an array of numbers, or a list of labels."""
        return vertices if self.labels is None else self.labels.of(vertices)

    def edges_of(self, arcs: Indices, tails: Indices) -> list[Any]:
        """Arcs as the caller knows them."""
        if self.edges is not None:
            return [self.edges[arc] for arc in arcs.tolist()]
        ends = zip(tails.tolist(), self.head[arcs].tolist(), strict=True)
        return [(self.name(tail), self.name(head)) for tail, head in ends]

    def vertices_along(self, arcs: Indices) -> list[Any]:
        return [self.name(v) for v in [self.tail[arcs[0]], *self.head[arcs].tolist()]]

    def describe_arc(self, arc: int) -> str:
        return f"arc {arc} ({self.name(self.tail[arc])!r} -> {self.name(self.head[arc])!r})"

    def describe_vertex(self, vertex: int) -> str:
        return f"vertex {self.name(vertex)!r}"


def checked_indices(column: NDArray[Any], n: int, name: str) -> Indices:
    """Copy integers to int32, refusing any that is not one of n vertices."""
    # The check of a native array is on the copy, which no other thread can change.
    native = column.dtype == np.int32
    copy = np.array(column, np.int32, order="C")
    if len(copy) and (
        copy.view(np.uint32).max() >= n or (not native and (column.min() < 0 or column.max() >= n))
    ):
        arc = int(np.argmax((column < 0) | (column >= n)))
        raise ValueError(
            f"the {name} of arc {arc} is {column[arc]}: index out of range for {n} vertices"
        )
    return copy


def _index_column(given: Any, name: str) -> NDArray[Any]:
    if np.ma.isMaskedArray(given) and np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries; fill them first")
    column = np.asarray(given)
    if column.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {column.shape}")
    if len(column) == 0:
        return np.empty(0, np.int32)
    if column.dtype.kind == "O" and all(isinstance(each, int) for each in column):
        if max(abs(each) for each in column) >= 2**63:
            raise ValueError(f"{name} holds a vertex index that is out of range")
        return column.astype(np.int64)
    if column.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integer vertex indices, not {column.dtype}")
    return column


def _frozen(array: Indices) -> Indices:
    """A view that cannot be made writeable again by its own flag."""
    array.flags.writeable = False
    return array.view()
