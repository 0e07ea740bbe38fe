"""The objects of graph libraries: what all share, and those of igraph and rustworkx."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ..._core.base.arrays import Indices
from ..._model.labels import Labels
from ..columns.contents import is_missing, is_numeric
from ..columns.roles import Columns
from ..edges import Arcs, arcs_of, check_numbers

# The name of the weight and its value on each edge, or None if all weigh 1.
Named: TypeAlias = tuple[Any, list[Any]] | None


def is_instance(given: Any, module: str, *names: str) -> bool:
    """Whoever holds a library's object has imported the library, so we never need to."""
    kinds = (getattr(sys.modules[module], name, None) for name in names if module in sys.modules)
    return any(isinstance(kind, type) and isinstance(given, kind) for kind in kinds)


def numbered(vertices: Iterable[Any], numbers: Mapping[Any, int]) -> Indices:
    return np.fromiter(map(numbers.__getitem__, vertices), np.int32)


def attribute_weights(weight: Any, names: list[Any], values: Callable[[Any], list[Any]]) -> Named:
    """`values` reads one of the `names`, with None for an edge that lacks it."""

    def filled(j: int) -> list[Any]:
        return [each for each in values(names[j]) if not is_missing(each)]

    # To the graph libraries an edge without a weight weighs 1, so no other number is taken unasked.
    columns = Columns(names, filled=filled, where="an attribute of the edges")
    j = columns.weight(weight, range(len(names)), sole=False)
    columns.warn_of_a_way_back()
    return None if j is None else (names[j], values(names[j]))


def mapping_weights(weight: Any, data: Sequence[Mapping[Any, Any]]) -> Named:
    """Like `attribute_weights`, where each edge has a mapping of its attributes."""
    usual = ("weight" if weight is None else weight) in data[0]  # which needs no survey of names
    names = list(data[0] if usual else dict.fromkeys(name for each in data for name in each))
    return attribute_weights(weight, names, lambda name: [each.get(name) for each in data])


def from_edges(
    ends: tuple[Any, Any],
    labels: Labels | int,
    weights: Named,
    undirected: bool,
    names: Sequence[Any] | None,
) -> Arcs:
    structure, values = arcs_of(ends, labels, weights and weights[1], undirected, names)
    if weights is not None:
        name = structure.name
        check_numbers(weights[1], weights[0], lambda i: f"edge {tuple(name(v[i]) for v in ends)}")
    return structure, values


def from_igraph(graph: Any, weight: Any) -> Arcs:
    """A vertex is its ``name`` or else its index, and an edge is its index."""
    tail, head = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T
    weights = None
    if len(tail):
        weights = attribute_weights(weight, graph.edge_attributes(), graph.es.get_attribute_values)
    named = "name" in graph.vertex_attributes()
    labels = _igraph_labels(graph.vs["name"]) if named else graph.vcount()
    return from_edges((tail, head), labels, weights, not graph.is_directed(), range(len(tail)))


def _igraph_labels(names: list[Any]) -> Labels:
    remedy = "to go by index instead, delete the vertex attribute 'name'"
    if None in names:
        raise ValueError(f"vertex {names.index(None)} has no name, but others have; {remedy}")
    try:
        return Labels(names)
    except (ValueError, TypeError) as error:
        raise type(error)(f"the vertex names cannot be labels ({error}); {remedy}") from None


def from_rustworkx(graph: Any, weight: Any, *, directed: bool) -> Arcs:
    """Vertices and edges go by their indices, which may have gaps."""
    nodes, edges = sorted(graph.node_indices()), list(graph.edge_indices())
    tail, head = np.searchsorted(nodes, np.array(graph.edge_list(), np.int64).reshape(-1, 2)).T
    weights = None if weight is False or not edges else _payload_weights(graph.edges(), weight)
    return from_edges((tail, head), Labels(nodes), weights, not directed, edges)


def _payload_weights(payloads: list[Any], weight: Any) -> Named:
    if callable(weight):
        return "weight", [weight(each) for each in payloads]
    if all(each is None or isinstance(each, Mapping) for each in payloads):
        return mapping_weights(weight, [each or {} for each in payloads])
    if weight is None and is_numeric([each for each in payloads if not is_missing(each)]):
        return "weight", payloads
    if weight is None and all(isinstance(each, str | None) for each in payloads):
        return None
    name = "weight" if weight is None else weight
    values = [_field(each, name) for each in payloads]
    if all(value is None for value in values):
        example = next(each for each in payloads if each is not None)
        raise ValueError(
            f"cannot tell the weight: {name!r} is not a key or attribute of edge payloads such as "
            f"{example!r}; pass weight=... with a name or a function of the payload, leave it out "
            "if the payloads are the weights, or pass weight=False for weights of 1"
        )
    return name, values


def _field(payload: Any, name: Any) -> Any:
    if isinstance(payload, Mapping):
        return payload.get(name)
    return getattr(payload, name, None) if isinstance(name, str) else None


def vertex_attribute(graph: Any, name: str) -> list[Any]:
    """One value for each vertex, in the order of `as_graph`."""
    if is_instance(graph, "networkx", "Graph"):
        vertices, values = list(graph), [graph.nodes[node].get(name) for node in graph]
    elif is_instance(graph, "igraph", "Graph"):
        named = "name" in graph.vertex_attributes()
        vertices = graph.vs["name"] if named else list(range(graph.vcount()))
        values = graph.vs[name] if name in graph.vertex_attributes() else [None] * len(vertices)
    elif is_instance(graph, "rustworkx", "PyDiGraph", "PyGraph"):
        vertices = sorted(graph.node_indices())
        values = [_field(graph[node], name) for node in vertices]
    else:
        raise ValueError(
            f"{name!r} names a vertex attribute, but a {type(graph).__name__} has none; "
            "pass the values themselves"
        )
    lacking = [vertex for vertex, value in zip(vertices, values, strict=True) if value is None]
    if lacking and len(lacking) == len(values):
        raise ValueError(f"no vertex has an attribute {name!r}")
    if lacking:
        raise ValueError(f"vertex {lacking[0]!r} has no attribute {name!r}")
    return values
