"""A NetworkX graph and a call's arguments, read by the rules of NetworkX's own algorithms."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from .._core.base.arrays import Indices
from .._io.objects.networkx_graphs import adjacency_arcs
from .._model.graph import Graph
from .._model.results import Side


class Numbered:
    """One arc for each node and neighbour, so that parallel edges count once."""

    def __init__(self, graph: Any) -> None:
        self.nodes = list(graph)
        self.n = len(self.nodes)
        self.directed: bool = graph.is_directed()
        self._numbers = dict(zip(self.nodes, range(self.n), strict=True))
        self.tail, self.head, self.data = adjacency_arcs(graph, self._numbers)

    def graph(self, weight: Any = None) -> Graph:
        return Graph(self.tail, self.head, weight, self.n)

    def pair(self, s: Any, t: Any) -> tuple[int, int]:
        for node in (s, t):
            try:
                self._numbers[node]
            except (KeyError, TypeError):
                raise nx.NetworkXError(f"node {node} not in graph") from None
        return self._numbers[s], self._numbers[t]

    def distinct_pair(self, s: Any, t: Any) -> tuple[int, int]:
        source, sink = self.pair(s, t)
        if source == sink:
            raise nx.NetworkXError("source and sink are the same node")
        return source, sink

    def numbers(self, nodes: list[Any]) -> Indices:
        return np.array([self._numbers[node] for node in nodes], np.int32)

    def named(self, vertices: Side) -> list[Any]:
        return [self.nodes[v] for v in np.asarray(vertices).tolist()]

    def weights(self, attribute: Any, default: Any) -> list[Any]:
        return plain_numbers([data.get(attribute, default) for data in self.data])

    def components(self, *, strong: bool) -> tuple[int, NDArray[Any]]:
        """How many there are, and the one that holds each vertex."""
        ones = np.ones(len(self.tail))
        matrix = csr_array((ones, (self.tail, self.head)), shape=(self.n, self.n))
        return connected_components(matrix, connection="strong" if strong else "weak")

    def is_weakly_connected(self) -> bool:
        return self.components(strong=False)[0] == 1


def plain_numbers(values: list[Any]) -> list[Any]:
    """Python ints and floats. NetworkX computes in any other type, such as Fraction; we cannot."""
    kinds = set(map(type, values))
    if not kinds <= {int, float}:
        for kind in kinds:
            if not issubclass(kind, int | float | np.integer | np.float32 | np.float16):
                raise NotImplementedError(f"weights of type {kind.__name__} are not supported")
        values = [int(x) if isinstance(x, int | np.integer) else float(x) for x in values]
    if kinds != {int} and any(value != value for value in values):
        raise NotImplementedError("a weight is NaN")
    return values


def is_local(graph: Any, s: Any, t: Any) -> bool:
    if (s is None) != (t is None):
        raise nx.NetworkXError("Both source and target must be specified.")
    if s is None and len(graph) == 0:
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return s is not None


def most_paths(graph: Any, cutoff: Any) -> int:
    """A call is declined at once. Errors wait for the first path, as in NetworkX."""
    if cutoff is not None:
        require_whole("cutoff", cutoff, 1)
    return len(graph) if cutoff is None else int(min(cutoff, len(graph)))


def check_cutoff(cutoff: Any, flow_func: Any) -> None:
    if cutoff is not None:
        require_whole("cutoff", cutoff, 0)
        if flow_func is not None:
            raise NotImplementedError("each flow_func overshoots a cutoff in its own way")


def require_whole(name: str, number: Any, least: int) -> None:
    if not (number >= least and (number == np.inf or number == int(number))):
        raise NotImplementedError(f"{name} must be a whole number, at least {least}")


def require_connected(numbered: Numbered) -> None:
    if not numbered.is_weakly_connected():
        raise nx.NetworkXError("Input graph is not connected")
