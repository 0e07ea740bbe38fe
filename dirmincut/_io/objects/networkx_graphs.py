"""Graphs from NetworkX. An edge is ``(u, v)``, or ``(u, v, key)`` in a multigraph."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from ..._core.base.arrays import Indices
from ..._model.labels import Labels
from ..edges import Arcs
from .library_edges import Named, from_edges, mapping_weights, numbered


def from_networkx(graph: Any, weight: Any) -> Arcs:
    """Vertices are numbered as ``graph.nodes`` lists them, and arcs as ``graph.edges`` does."""
    labels = Labels(graph)
    tail, head, data = adjacency_arcs(graph, {name: v for v, name in enumerate(labels.names)})
    if not graph.is_directed():
        once = np.flatnonzero(tail <= head)
        tail, head, data = tail[once], head[once], [data[i] for i in once.tolist()]
    keys = None
    if graph.is_multigraph():
        counts = np.fromiter(map(len, data), np.int64)
        tail, head = tail.repeat(counts), head.repeat(counts)
        keys = list(chain.from_iterable(data))
        data = [each for keyed in data for each in keyed.values()]
    weights: Named = None
    if data and callable(weight) and weight not in data[0]:
        weights = "weight", list(map(weight, labels.of(tail), labels.of(head), data))
    elif data and weight is not False:
        weights = mapping_weights(weight, data)
    structure, values = from_edges((tail, head), labels, weights, not graph.is_directed(), keys)
    if keys is not None:
        ends = labels.of(structure.tail), labels.of(structure.head)
        structure.edges = list(zip(*ends, structure.edges or (), strict=True))
    return structure, values


def adjacency_arcs(graph: Any, numbers: Mapping[Any, int]) -> tuple[Indices, Indices, list[Any]]:
    """Each node with each of its successors or neighbours, and ``graph[u][v]`` for the pair."""
    # A filtered view computes its neighbours anew for each question, its length included.
    rows = {u: row if type(row) is dict else dict(row) for u, row in graph.adjacency()}
    tail = numbered(rows, numbers).repeat(np.fromiter(map(len, rows.values()), np.int64))
    head = numbered(chain.from_iterable(rows.values()), numbers)
    return tail, head, list(chain.from_iterable(map(dict.values, rows.values())))
