"""What `critical_arcs` returns."""

from dataclasses import dataclass
from typing import Any

from .._core.base.arrays import Indices
from .results import Deferred, Edge, Lazy
from .structure import Structure
from .weights import Number


@dataclass(frozen=True, eq=False, repr=False)
class CriticalArcs:
    """The arcs of the minimum cuts.

    Attributes
    ----------
    value : int or float
        The weight of a minimum cut. If it is infinite, there are no such arcs.
    some, every : ndarray
        The sorted indices of the arcs in some minimum cut, and of those in every one.
    some_edges, every_edges : list
        The same arcs as the caller's edges: ``(tail, head)`` unless the graph has its own form.

    Examples
    --------
    Narrowing either road slows the traffic to the farm, but widening just one does not help.

    >>> from dirmincut import Graph, critical_arcs
    >>> roads = Graph([0, 1], [1, 2], [3, 3], labels=["mill", "port", "farm"])
    >>> critical = critical_arcs(roads, "mill", "farm")
    >>> critical.some_edges, critical.every_edges
    ([('mill', 'port'), ('port', 'farm')], [])
    """

    value: Number
    some: Indices
    every: Indices
    some_edges: Lazy[list[Edge]] = Lazy()  # noqa: RUF009 (a descriptor)
    every_edges: Lazy[list[Edge]] = Lazy()  # noqa: RUF009

    @classmethod
    def _of(
        cls, value: Number, structure: Structure, some: Indices, every: Indices
    ) -> "CriticalArcs":
        edges = _Edges(structure, some, every)
        return cls(value, some.copy(), every.copy(), edges, edges)

    def __repr__(self) -> str:
        counts = f"{len(self.some)} in some cut, {len(self.every)} in every cut"
        return f"CriticalArcs(value={self.value!r}, {counts})"


@dataclass(frozen=True)
class _Edges(Deferred):
    structure: Structure
    some: Indices
    every: Indices

    def some_edges(self) -> list[Any]:
        return self.structure.edges_of(self.some, self.structure.tail[self.some])

    def every_edges(self) -> list[Any]:
        return self.structure.edges_of(self.every, self.structure.tail[self.every])
