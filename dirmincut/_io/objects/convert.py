"""The one entrance for every kind of graph that the public functions take."""

import sys
from collections.abc import Hashable
from typing import Any, cast

import numpy as np

from ..._model.aliases import GraphLike, WeightName
from ..._model.graph import Graph
from ..._model.grid import Grid
from ..edges import Arcs
from . import matrices
from .library_edges import from_igraph, from_rustworkx, is_instance
from .networkx_graphs import from_networkx
from .tables import as_frame, from_table


def as_graph(
    graph: GraphLike, *, weight: WeightName = None, tail: Hashable = None, head: Hashable = None
) -> Graph:
    """Copy any supported graph into a `Graph`, to solve it often or to see its arc numbers.

    Takes time and memory linear in the input's size. An undirected edge becomes two arcs.

    Parameters
    ----------
    graph
        A `Graph`, a SciPy sparse matrix, a square NumPy array, a NetworkX, igraph or rustworkx
        graph, or a pandas, Polars or PyArrow table of arcs or of a labelled adjacency matrix.
    weight : str, function or False, optional
        The attribute or column that holds the weights. False gives every arc weight 1. A function
        takes ``(u, v, data)`` for each NetworkX edge, or the payload of each rustworkx edge.
        Default: the one called "weight", or a table's only other column of quantities.
    tail, head : str, optional
        The columns of a table that hold each arc's ends. Default: those with the usual names,
        such as "source" and "target", or else the first two.

    Returns
    -------
    Graph
        With the object's names as its labels. A `Graph` is returned as it is, unless `weight` is
        False. For a table, its ``reading`` says which columns were taken.

    Raises
    ------
    ValueError
        If it is unclear where the weights or the ends are, or if one of them is missing.

    Examples
    --------
    >>> import numpy as np
    >>> from dirmincut import as_graph
    >>> as_graph(np.array([[0, 2], [3, 0]])).weight.tolist()
    [2, 3]
    """
    return _convert(graph, weight, False, tail, head)


def borrow_graph(graph: Any, weight: Any) -> Graph:
    """Like `as_graph`, but the weights may still be the caller's: keep them for one call only."""
    return _convert(graph, weight, borrow=True)


def _convert(graph: Any, weight: Any, borrow: bool, tail: Any = None, head: Any = None) -> Graph:
    if isinstance(graph, Grid):
        graph = graph._as_graph()
    # Whoever holds a sparse matrix has imported SciPy; nobody else should wait for that import.
    sparse = sys.modules.get("scipy.sparse")
    is_sparse = sparse is not None and sparse.issparse(graph)
    bare = is_sparse or isinstance(graph, Graph | np.ndarray)  # without attributes or columns
    if bare and (weight is None or weight is False) and tail is None and head is None:
        if is_sparse:
            return matrices.from_sparse(graph, borrow, weight is None)
        if isinstance(graph, np.ndarray):
            return matrices.from_dense(graph, weight is None)
        return Graph._on(graph._structure, None) if weight is False else cast(Graph, graph)
    kind = type(graph).__name__
    check_names(weight=weight, tail=tail, head=head)
    if (frame := as_frame(graph)) is not None:
        return from_table(frame, weight, tail, head).to_graph("a table")
    if tail is not None or head is not None:
        raise ValueError(f"tail and head name columns, but a {kind} has none")
    if bare:
        raise ValueError(f"weight={weight!r} names an attribute or column, but a {kind} has none")
    if (arcs := library_arcs(graph, weight)) is not None:
        return Graph._on(*arcs)
    raise TypeError(
        "graph must be a Graph, a Grid, a SciPy sparse matrix, a square NumPy array, a NetworkX, "
        f"igraph or rustworkx graph, or a pandas, Polars or PyArrow table, not {kind}"
    )


def library_arcs(graph: Any, weight: Any) -> Arcs | None:
    """None if this is no graph library's object."""
    if is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph, weight)
    if is_instance(graph, "igraph", "Graph"):
        return from_igraph(graph, weight)
    if is_instance(graph, "rustworkx", "PyDiGraph", "PyGraph"):
        return from_rustworkx(graph, weight, directed=is_instance(graph, "rustworkx", "PyDiGraph"))
    return None


def check_names(**options: Any) -> None:
    for option, name in options.items():
        if name is True or not isinstance(name, Hashable):
            raise TypeError(
                f"{option} must be the name of an attribute or column, not a {type(name).__name__}"
            )
