"""Cuts and flows by capacity between two nodes, and the cuts of a weighted undirected graph."""

import math
from typing import Any

import networkx as nx

from .._api.cut_tree import cut_tree
from .._api.max_flow import max_flow
from .._api.min_cut import min_cut
from .._model.results import EdgeCut
from .._model.weights import Number
from .reading import Numbered


def minimum_cut(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[Number, tuple[set[Any], set[Any]]]:
    numbered = Numbered(flowG)
    value, cut = _pair_cut(flowG, numbered, _s, _t, capacity)
    return value, (set(numbered.named(cut.source_side)), set(numbered.named(cut.sink_side)))


def minimum_cut_value(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> Number:
    return _pair_cut(flowG, Numbered(flowG), _s, _t, capacity)[0]


def maximum_flow_value(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> Number:
    return minimum_cut_value(flowG, _s, _t, capacity)


def maximum_flow(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[Number, dict[Any, dict[Any, Number]]]:
    """The flow holds no cycle, so an undirected edge carries some in one direction at most."""
    numbered = Numbered(flowG)
    source, sink = numbered.distinct_pair(_s, _t)
    capacities = _capacities(flowG, numbered, capacity)
    flow = max_flow(numbered.graph(capacities), source, sink)
    value = _bounded_value(flow.cut, capacities)
    amounts: dict[Any, dict[Any, Number]] = {node: {} for node in numbered.nodes}
    tails, heads = numbered.named(numbered.tail), numbered.named(numbered.head)
    for tail, head, amount in zip(tails, heads, flow.flow.tolist(), strict=True):
        amounts[tail][head] = amount or 0
    return value, amounts


def stoer_wagner(
    G: Any, weight: Any = "weight", heap: Any = None
) -> tuple[Number, tuple[list[Any], list[Any]]]:
    """NetworkX refuses directed graphs and multigraphs before it dispatches."""
    if len(G) < 2:
        raise nx.NetworkXError("graph has less than two nodes.")
    numbered = Numbered(G)
    if not numbered.is_weakly_connected():
        raise nx.NetworkXError("graph is not connected.")
    weights = numbered.weights(weight, 1)
    for loop in (numbered.tail == numbered.head).nonzero()[0]:  # whatever it weighs
        weights[loop] = 0
    if min(weights) < 0:
        raise nx.NetworkXError("graph has a negative-weighted edge.")
    # An undirected cut weighs the same from both sides, so one direction is enough.
    cut = min_cut(numbered.graph(weights), 0)
    return _value(cut, weights), (numbered.named(cut.source_side), numbered.named(cut.sink_side))


def gomory_hu_tree(G: Any, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    """NetworkX refuses directed graphs before it dispatches."""
    if len(G) == 0:
        raise nx.NetworkXError("Empty Graph does not have a Gomory-Hu tree representation")
    numbered = Numbered(G)
    capacities = _capacities(G, numbered, capacity)
    found = cut_tree(numbered.graph(capacities))
    mixed = len({type(each) for each in capacities if each}) > 1
    tree = nx.Graph()
    tree.add_nodes_from(G)
    for u, v, value in found.edges:
        if mixed or value == math.inf:  # only then do the cut's own arcs matter
            value = _bounded_value(found.cut(u, v), capacities)
        tree.add_edge(numbered.nodes[u], numbered.nodes[v], weight=value or 0)
    return tree


def _pair_cut(
    graph: Any, numbered: Numbered, s: Any, t: Any, capacity: Any
) -> tuple[Number, EdgeCut]:
    source, sink = numbered.distinct_pair(s, t)
    capacities = _capacities(graph, numbered, capacity)
    # Its sink side is what can still reach the sink.
    cut = min_cut(numbered.graph(capacities), source, sink, source_side="largest")
    return _bounded_value(cut, capacities), cut


def _capacities(graph: Any, numbered: Numbered, capacity: Any) -> list[Any]:
    """For NetworkX, an edge without a capacity is unbounded, and with a negative one absent."""
    if graph.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    return [each if each > 0 else 0 for each in numbered.weights(capacity, math.inf)]


def _bounded_value(cut: EdgeCut, capacities: list[Any]) -> Number:
    if cut.value == math.inf:
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    return _value(cut, capacities)


def _value(cut: EdgeCut, weights: list[Any]) -> Number:
    """As in NetworkX, a float elsewhere in the graph does not make a sum of ints a float."""
    crossing = [weights[arc] for arc in cut.arcs.tolist()]
    return sum(crossing) if all(isinstance(each, int) for each in crossing) else cut.value
