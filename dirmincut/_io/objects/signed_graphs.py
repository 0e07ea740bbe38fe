"""Costs of any sign, from every kind of graph that can hold them."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ..._model.costs import Costs
from ..._model.labels import Labels
from ..edges import arcs_of
from .convert import borrow_graph, check_names, library_arcs
from .tables import as_frame, from_table

_ZEROS = (
    "the matrix {}, but a zero is no arc; to make it one, pass a dense array in which {} or a "
    "mask marks the absent arcs"
)


def read_costs(graph: Any, weight: Any, cost: Any, maximize: bool) -> Costs:
    """From `cost` if it is given, or else from where `as_graph` finds the weights."""
    if cost is not None:
        if weight is not None:
            raise ValueError("pass either weight or cost, not both")
        if isinstance(cost, str | Mapping | Set) or not isinstance(cost, Iterable):
            raise TypeError(
                f"cost must hold one number for each arc, but is a {type(cost).__name__}; "
                "weight=... names an attribute or column"
            )
        return Costs.checked(borrow_graph(graph, False)._structure, cost)
    check_names(weight=weight)
    shunned, frame = -math.inf if maximize else math.inf, as_frame(graph)
    if weight is None and isinstance(graph, np.ndarray):
        return _of_dense(graph, np.ma.isMaskedArray(graph), None, shunned)
    if weight is None and frame is not None and (found := frame.matrix()):
        labels, entries = found
        marked = bool(np.ma.getmask(entries).any())
        return _of_dense(entries, marked, Labels(labels), shunned)
    # A sparse matrix of positive entries is read as a graph, which is quicker.
    if weight is None and hasattr(graph, "tocoo") and not _is_positive(graph):
        return _of_sparse(graph, shunned)
    if frame is not None:
        arcs = from_table(frame, weight, None, None).arcs()
    elif (arcs := library_arcs(graph, weight)) is None:  # type: ignore[assignment]
        converted = borrow_graph(graph, weight)
        return Costs(converted._structure, converted._weights)
    structure, costs = arcs
    return Costs.checked(
        structure, np.ones(len(structure.head), np.int64) if costs is None else costs
    )


def _of_dense(matrix: Any, masked: bool, labels: Labels | None, shunned: float) -> Costs:
    """Where something else marks the absent arcs, the zeros follow the arcs of `as_graph`."""
    structure = borrow_graph(matrix, False)._structure
    entries, tail, head = np.asarray(matrix), structure.tail, structure.head
    costs = entries[tail, head]
    zeros = (entries == 0) & ~np.ma.getmask(matrix)
    np.fill_diagonal(zeros, False)
    if masked or (costs == shunned).any():
        tail, head = (np.append(*each) for each in zip((tail, head), zeros.nonzero(), strict=True))
        structure, costs = arcs_of((tail, head), structure.n, entries[tail, head], False)
    elif shunned < 0 and (costs < 0).all() and zeros.any(axis=0)[head].any():
        warnings.warn(_ZEROS.format("may hold logarithms, with 0 for log 1", shunned), stacklevel=4)
    structure.labels = labels
    return Costs.checked(structure, costs)


def _is_positive(matrix: Any) -> bool:
    entries = getattr(matrix, "data", None)
    real = isinstance(entries, np.ndarray) and entries.dtype.kind in "biuf"
    return real and bool(np.all(np.greater(matrix.data, 0)))


def _of_sparse(matrix: Any, shunned: float) -> Costs:
    structure, entries = borrow_graph(matrix, False)._structure, matrix.tocoo()
    # Blocks are padded with zeros that nobody stored.
    if matrix.format != "bsr" and ((entries.data == 0) & (entries.row != entries.col)).any():
        warnings.warn(_ZEROS.format("stores zeros", shunned), stacklevel=4)
    if np.count_nonzero(entries.data) == len(structure.head):
        return Costs.checked(structure, entries.data[entries.data != 0])
    sums: dict[tuple[int, int], Any] = defaultdict(int)  # SciPy adds up repeated entries
    listed = entries.row.tolist(), entries.col.tolist(), entries.data.tolist()
    for tail, head, entry in zip(*listed, strict=True):
        sums[tail, head] += entry
    arcs = zip(structure.tail.tolist(), structure.head.tolist(), strict=True)
    totals = [sums[arc] for arc in arcs]
    return Costs.checked(structure, list(map(bool, totals)) if entries.dtype == bool else totals)
