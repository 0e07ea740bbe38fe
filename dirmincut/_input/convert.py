"""The one entrance for every kind of graph that the public functions take."""

import sys
from typing import Any

import numpy as np

from .._model.graph import Graph
from . import matrices


def as_graph(graph: Any, *, weight: Any = None) -> Graph:
    """Convert any supported graph to a `Graph`, to solve it often or to see its arc numbers.

    Parameters
    ----------
    graph
        A `Graph`, a SciPy sparse matrix or a square NumPy array.
    weight : str or False, optional
        The attribute or column that holds the weights. False gives every arc weight 1.

    Examples
    --------
    >>> import numpy as np
    >>> from dirmincut import as_graph
    >>> as_graph(np.array([[0, 2], [3, 0]])).weight.tolist()
    [2, 3]
    """
    return _convert(graph, weight, borrow=False)


def borrow_graph(graph: Any, weight: Any) -> Graph:
    """Like `as_graph`, but the weights may still be the caller's: keep them for one call only."""
    return _convert(graph, weight, borrow=True)


def _convert(graph: Any, weight: Any, borrow: bool) -> Graph:
    # Whoever holds a sparse matrix has imported SciPy; nobody else should wait for that import.
    sparse = sys.modules.get("scipy.sparse")
    if isinstance(graph, Graph):
        converted = graph
    elif sparse is not None and sparse.issparse(graph):
        converted = matrices.from_sparse(graph, borrow)
    elif isinstance(graph, np.ndarray):
        converted = matrices.from_dense(graph)
    else:
        raise TypeError(
            "graph must be a Graph, a SciPy sparse matrix or a square NumPy array, "
            f"not {type(graph).__name__}"
        )
    if weight is False:
        return Graph._on(converted._structure, None)
    if weight is not None:
        raise ValueError(
            f"weight={weight!r} names an attribute or column, but a {type(graph).__name__} has none"
        )
    return converted
