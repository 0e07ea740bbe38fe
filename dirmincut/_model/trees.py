"""What the arborescence functions return."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from .._core.base.arrays import Indices
from .results import Deferred, Edge, Lazy, brief
from .structure import Structure
from .weights import Number


class TreeEdges(Deferred):
    """The `edges` of one tree, or of a list of them."""

    def __init__(self, structure: Structure, arcs: Indices | list[Indices]) -> None:
        self._structure, self._arcs = structure, arcs

    def edges(self) -> list[Any]:
        if isinstance(self._arcs, list):
            return [TreeEdges(self._structure, tree).edges() for tree in self._arcs]
        return self._structure.edges_of(self._arcs, self._structure.tail[self._arcs])


@dataclass(frozen=True, eq=False, repr=False)
class Arborescence:
    """A spanning tree whose arcs all point away from the root.

    Attributes
    ----------
    value : int or float
        The cost of `arcs`.
    arcs : ndarray
        Sorted arc indices; one arc enters each vertex but the root.
    edges : list
        The same arcs as the caller's edges: ``(tail, head)`` unless the graph has its own form.

    Examples
    --------
    The cheapest pipes from the well reach the farm by way of the mill.

    >>> from dirmincut import Graph, min_arborescence
    >>> pipes = Graph([0, 0, 1], [1, 2, 2], [5, 9, 2], labels=["well", "mill", "farm"])
    >>> tree = min_arborescence(pipes, "well")
    >>> tree.value, tree.arcs.tolist(), tree.edges
    (7, [0, 2], [('well', 'mill'), ('mill', 'farm')])
    """

    value: Number
    arcs: Indices
    edges: Lazy[list[Edge]] = Lazy()  # noqa: RUF009 (a descriptor)

    def __repr__(self) -> str:
        return f"Arborescence(value={self.value!r}, edges={brief(self.edges)})"


@dataclass(frozen=True, eq=False, repr=False)
class Packing:
    """Weighted arborescences that together load no arc beyond its weight.

    Attributes
    ----------
    value : int or float
        The sum of `weights`.
    trees : list of ndarray
        Distinct arborescences, each as sorted arc indices, heaviest first.
    weights : ndarray
        The positive weight of each tree: int64, or float64 with an `epsilon` or an ``inf``.
    edges : list of list
        The same trees as the caller's edges.
    roots : list
        The root of each tree.

    Examples
    --------
    Two sites broadcast at the same rate, which the slower link holds to 3.

    >>> from dirmincut import Graph, pack_arborescences
    >>> links = Graph([0, 1], [1, 0], [5, 3], labels=["east", "west"])
    >>> packing = pack_arborescences(links, ["east", "west"])
    >>> packing.roots, packing.weights.tolist(), packing.edges
    (['east', 'west'], [3, 3], [[('east', 'west')], [('west', 'east')]])
    """

    value: Number
    trees: list[Indices]
    weights: NDArray[Any]
    edges: Lazy[list[list[Edge]]] = Lazy()  # noqa: RUF009 (a descriptor)
    roots: list[Any] | None = None
    # For `verify`, in vertex numbers: what was asked for, and a set that no more trees can enter.
    _shares: dict[int, int] | None = None
    _epsilon: float = 0
    _bottleneck: Indices | None = None

    def __repr__(self) -> str:
        count = len(self.trees)
        return f"Packing(value={self.value!r}, {count} tree{'' if count == 1 else 's'})"
