"""A graph and a question in plain Python, for a result to be held against."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np

from .._model.graph import Graph
from .._model.results import Problem

Exact = Fraction | float  # the float is inf


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(f"the result does not verify: {complaint}")


@contextmanager
def refusing_the_malformed() -> Iterator[None]:
    """A field of the wrong type or shape is one more way for a result to be wrong."""
    try:
        yield
    except (TypeError, LookupError, AttributeError, ArithmeticError) as error:
        raise ValueError(f"the result does not verify: it is malformed ({error})") from error


def exact_sum(weights: Iterable[Any]) -> Exact:
    weights = list(weights)
    return math.inf if math.inf in weights else sum(map(Fraction, weights), Fraction(0))


def plain(numbers: Any) -> list[Any]:
    return list(np.asarray(numbers, object).tolist())


class Claim:
    """`weights` are those of the arcs. Without `vertex_weights`, no vertex may be cut."""

    def __init__(
        self,
        graph: Graph,
        problem: Problem,
        weights: Any,
        epsilon: float | None,
        vertex_weights: Any = None,
    ) -> None:
        self.n, self.weights, self.epsilon = graph.n, plain(weights), epsilon
        self.cuts_vertices = vertex_weights is not None
        self.vertex_weights = plain(vertex_weights) if self.cuts_vertices else [math.inf] * graph.n
        fitting = len(self.vertex_weights) == graph.n and all(w >= 0 for w in self.vertex_weights)
        require(fitting, "its vertex weights do not fit the graph")
        both = self.weights, self.vertex_weights
        self.integral = all(isinstance(w, int) or w == math.inf for part in both for w in part)
        if not self.integral:  # integers beside floats count as floats
            self.weights, self.vertex_weights = ([float(w) for w in part] for part in both)
        # A comprehension, unlike list(), lets Ctrl-C through.
        self.arcs = [(u, v) for u, v in zip(graph.tail.tolist(), graph.head.tolist(), strict=True)]
        self._names, self._edges = graph.labels or range(graph.n), graph._structure.edges
        self._number = {name: v for v, name in enumerate(self._names)}
        self.sources = set(self.numbers(problem.source or ()))
        self.sinks = set(self.numbers(problem.sink or ()))
        self.terminals = set(self.numbers(problem.terminals or self._names))

    def numbers(self, names: Any) -> list[int]:
        require(
            all(name in self._number for name in names), "it names a vertex that the graph lacks"
        )
        return [self._number[name] for name in names]

    def edges(self, arcs: Iterable[int]) -> list[Any]:
        """Arcs as the caller knows them."""
        if self._edges is not None:
            return [self._edges[arc] for arc in arcs]
        return [(self._names[u], self._names[v]) for u, v in map(self.arcs.__getitem__, arcs)]

    def crossing(self, inside: set[int], outside: set[int]) -> list[int]:
        return [i for i, (u, v) in enumerate(self.arcs) if u in inside and v in outside]
