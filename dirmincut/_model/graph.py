"""The immutable weighted directed graph."""

from collections.abc import Hashable, Iterable
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._core.base.arrays import Indices, Mask
from .derived import induced_structure, mask_of_names, reversed_structure
from .labels import Labels
from .structure import Structure
from .weights import UniformWeights, Weights


class Graph:
    """A weighted directed graph: immutable, built once and solved often, from any thread.

    Parameters
    ----------
    tail, head : array_like of int
        Arc ``i`` runs from vertex ``tail[i]`` to vertex ``head[i]``. Parallel arcs add up and
        loops are ignored. The arrays are copied.
    weight : array_like or number, optional
        Non-negative integers or floats; ``inf`` marks an uncuttable arc. One number stands for
        all weights. Default: 1.
    n : int, optional
        The number of vertices. Default: that of `labels`, or the largest index plus one.
    labels : sequence, optional
        A distinct name for each vertex. Functions then take and return names, not numbers.
    clip : float, optional
        Treat weights from ``-clip`` to 0 as 0, such as the noise in an LP solution.

    Raises
    ------
    ValueError
        For a NaN or negative weight, an index out of range or arrays of different lengths.
    OverflowError
        If integer weights add up to 2**63 - 1 or more.

    Notes
    -----
    Takes O(n + m) time and memory. It keeps what solvers derive from its arcs, for the next solve.

    Examples
    --------
    >>> from dirmincut import Graph
    >>> Graph([0, 1, 2], [1, 2, 0], [5, 3, 4], labels=["mine", "mill", "port"])
    Graph(n=3, m=3, integer weights, labelled)

    The mine can send 5 to the mill, the mill 3 to the port, and the port 4 to the mine.
    """

    __slots__ = ("__weakref__", "_cache", "_reading", "_structure", "_weights")

    _structure: Structure
    _weights: Weights
    # What solvers derived from this weighting and may use again. Entries never change.
    _cache: dict[str, Any]
    _reading: str | None  # set only by a reader

    def __init__(
        self,
        tail: ArrayLike,
        head: ArrayLike,
        weight: ArrayLike | None = None,
        n: int | None = None,
        *,
        labels: Iterable[Hashable] | None = None,
        clip: float = 0,
    ) -> None:
        names = None if labels is None else Labels(labels)
        if names is not None and n is None:
            n = len(names.names)
        structure = Structure.from_arcs(tail, head, n)
        if names is not None and len(names.names) != structure.n:
            raise ValueError(f"labels has length {len(names.names)}, but n is {structure.n}")
        structure.labels = names
        self._attach(structure, _for_each_arc(weight, structure), clip, borrow=False)

    @classmethod
    def _on(
        cls, structure: Structure, weight: Any, clip: float = 0, borrow: bool = False
    ) -> "Graph":
        graph = cls.__new__(cls)
        graph._attach(structure, weight, clip, borrow)
        return graph

    @classmethod
    def _of(cls, structure: Structure, weights: Weights) -> "Graph":
        graph = cls.__new__(cls)
        graph._structure, graph._weights, graph._cache = structure, weights, {}
        return graph

    def _attach(self, structure: Structure, weight: Any, clip: float, borrow: bool) -> None:
        if not 0 <= clip < np.inf:
            raise ValueError(f"clip must be a finite number, at least 0, but is {clip!r}")
        m = len(structure.head)
        self._structure, self._cache = structure, {}
        if isinstance(weight, np.ndarray) and weight.shape == (m,) and weight.strides == (0,):
            one = np.array(weight[:1].item() if m else 0)
            if m and one.dtype == np.float64 and one == np.inf:  # as in a closure problem
                self._weights = UniformWeights(one, m, structure.describe_arc)
                return
        self._weights = Weights(
            np.ones(m, np.int64) if weight is None else weight,
            m,
            structure.describe_arc,
            clip=clip,
            borrow=borrow,
            loops=structure.loops,
        )

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._structure.n

    @property
    def m(self) -> int:
        """The number of arcs, as given."""
        return len(self._structure.head)

    @property
    def tail(self) -> Indices:
        """The vertex number that each arc leaves (read-only)."""
        return self._structure.tail

    @property
    def head(self) -> Indices:
        """The vertex number that each arc enters (read-only)."""
        return self._structure.head

    @property
    def weight(self) -> NDArray[Any]:
        """Each arc's weight, as int64 or float64 (read-only)."""
        return self._weights.values

    @property
    def labels(self) -> tuple[Any, ...] | None:
        """The name of each vertex, or None if vertices go by their numbers."""
        labels = self._structure.labels
        return None if labels is None else labels.names

    @property
    def terminals(self) -> dict[str, Any]:
        """The source, sink and terminals that the graph's file names, as keywords of `min_cut`."""
        return dict(self._structure.terminals or {})

    @property
    def reading(self) -> str | None:
        """How a file or a table was read, in one line. None for a graph from anywhere else."""
        return getattr(self, "_reading", None)

    def with_weights(self, weight: ArrayLike, *, clip: float = 0) -> "Graph":
        """Return the same arcs and labels with new weights, sharing the structure, in O(m) time.

        `clip` treats weights from ``-clip`` to 0 as 0.

        Examples
        --------
        >>> from dirmincut import Graph
        >>> Graph([0, 1], [1, 0]).with_weights([0.5, -1e-12], clip=1e-9).weight.tolist()
        [0.5, 0.0]
        """
        return self._on(self._structure, _for_each_arc(weight, self._structure), clip)

    def reverse(self) -> "Graph":
        """Return the graph with each arc turned round, in O(n + m) time.

        Vertices keep their names, and arcs their indices and weights. A multigraph's edge
        ``(u, v, key)`` becomes ``(v, u, key)``, and the source and sink in `terminals` swap.

        Examples
        --------
        >>> from dirmincut import Graph, min_cut
        >>> min_cut(Graph([0, 1], [1, 2], [5, 3]).reverse(), 2, 0).edges
        [(2, 1)]
        """
        return self._of(reversed_structure(self._structure), self._weights)

    def subgraph(self, vertices: Iterable[Hashable]) -> "Graph":
        """Return some vertices and all arcs between them, in their old order, in O(n + m) time.

        `vertices` may be a mask. Vertices and edges keep their names: in a graph without labels,
        the old numbers become the labels. Arc indices refer to the new graph. `terminals` names
        the vertices that are left, and loses a keyword that has none.

        Examples
        --------
        >>> from dirmincut import Graph, min_cut
        >>> part = Graph([0, 1, 2], [1, 2, 1], [1, 5, 3]).subgraph([2, 1])
        >>> part.labels, min_cut(part).edges
        ((1, 2), [(2, 1)])
        """
        return self._induced(mask_of_names(self._structure, vertices))

    def _induced(self, kept: Mask) -> "Graph":
        structure, arcs = induced_structure(self._structure, kept)
        weights = self._weights.portable()
        if isinstance(weights, list):
            return self._on(structure, [weights[arc] for arc in arcs.tolist()])
        return self._on(structure, weights[arcs])

    def __repr__(self) -> str:
        kind = "integer" if self._weights.integral else "float"
        named = "" if self._structure.labels is None else ", labelled"
        return f"Graph(n={self.n}, m={self.m}, {kind} weights{named})"


def _for_each_arc(weight: Any, structure: Structure) -> Any:
    """A truth value is not spread: elsewhere, weight=False means that every arc weighs 1."""
    one = weight[()] if isinstance(weight, np.ndarray) and weight.ndim == 0 else weight
    if not isinstance(one, Number) or isinstance(one, bool):
        return weight
    return np.broadcast_to(np.asarray(one), structure.head.shape)
