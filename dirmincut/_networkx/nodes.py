"""Node connectivity, and the cuts, paths and groups that show it. Weights play no part."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import networkx as nx
import numpy as np

from .._algorithms.sweep.cut_values import values_by_vertex
from .._algorithms.tuning import DEFAULT_TUNING
from .._algorithms.vertex.split import split_structure
from .._api.all_min_vertex_cuts import all_min_vertex_cuts
from .._api.connected_groups import connected_groups
from .._api.max_flow import max_flow
from .._api.min_cut import min_cut
from .._api.min_vertex_cut import min_vertex_cut
from .._core.base.arrays import Capacities, Indices
from .._io.arguments.running import start_scheduler
from .._model.graph import Graph
from .._model.question import Question
from .reading import Numbered, check_cutoff, is_local, most_paths, require_connected


def node_connectivity(G: Any, s: Any = None, t: Any = None, flow_func: Any = None) -> int:
    local = is_local(G, s, t)
    numbered = Numbered(G)
    if not local:
        return len(_global_separator(numbered))
    source, sink = _node_pair(numbered, s, t)
    return int(min_cut(_unit_split(numbered), 2 * source + 1, 2 * sink).value)


def local_node_connectivity(
    G: Any,
    s: Any,
    t: Any,
    flow_func: Any = None,
    auxiliary: Any = None,
    residual: Any = None,
    cutoff: Any = None,
) -> int:
    check_cutoff(cutoff, flow_func)
    _require_keys(G, s, t)
    value = node_connectivity(G, s, t)
    return int(value if cutoff is None else min(value, cutoff))


def all_pairs_node_connectivity(
    G: Any, nbunch: Any = None, flow_func: Any = None
) -> dict[Any, dict[Any, int]]:
    numbered, nodes = Numbered(G), list(G if nbunch is None else set(nbunch))
    pairs: dict[Any, dict[Any, int]] = {node: {} for node in nodes}
    if len(nodes) > 1:
        _require_keys(G, *nodes)
        for source, sinks, values in _path_counts(numbered, numbered.numbers(nodes)):
            node = numbered.nodes[source]
            for other, value in zip(numbered.named(sinks), values.tolist(), strict=True):
                pairs[node][other] = value
                if not numbered.directed:
                    pairs[other][node] = value
    return pairs


def average_node_connectivity(G: Any, flow_func: Any = None) -> float:
    total = pairs = 0
    for *_, values in _path_counts(Numbered(G), np.arange(len(G), dtype=np.int32)):
        total, pairs = total + int(values.sum()), pairs + len(values)
    return total / pairs if pairs else 0


def _path_counts(numbered: Numbered, among: Indices) -> Iterator[tuple[int, Indices, Capacities]]:
    """One sweep from each vertex to the others; in an undirected graph, to the later ones."""
    split, among = _unit_split(numbered), np.sort(among)
    with start_scheduler(None, None) as scheduler:
        for i, source in enumerate(among.tolist()):
            if len(sinks := np.delete(among, i) if numbered.directed else among[i + 1 :]):
                question = Question(
                    np.array([2 * source, 2 * source + 1], np.int32), None, 2 * sinks
                )
                values = values_by_vertex(split, question, scheduler, DEFAULT_TUNING, split=True)
                yield source, sinks, values[2 * sinks]


def minimum_node_cut(G: Any, s: Any = None, t: Any = None, flow_func: Any = None) -> set[Any]:
    local = is_local(G, s, t)
    numbered = Numbered(G)
    if local:
        separator = min_vertex_cut(numbered.graph(), *_node_pair(numbered, s, t)).separator
        return set() if separator is None else set(numbered.named(separator))
    nodes = _global_separator(numbered)
    if not nodes:
        require_connected(numbered)
    return set(nodes)


def minimum_st_node_cut(
    G: Any, s: Any, t: Any, flow_func: Any = None, auxiliary: Any = None, residual: Any = None
) -> set[Any]:
    _require_keys(G, s, t)
    return minimum_node_cut(G, s, t)


def all_node_cuts(G: Any, k: Any = None, flow_func: Any = None) -> Iterator[set[Any]]:
    """A call is declined at once. Errors wait for the first cut, as in NetworkX."""
    if k is not None and len(G) and not G.is_directed() and k != node_connectivity(G):
        raise NotImplementedError("k is not the node connectivity")
    return _all_node_cuts(G)


def _all_node_cuts(graph: Any) -> Iterator[set[Any]]:
    if graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    is_local(graph, None, None)
    numbered = Numbered(graph)
    if not numbered.is_weakly_connected():
        raise nx.NetworkXError("Input graph is disconnected.")
    for cut in all_min_vertex_cuts(numbered.graph()) if numbered.n > 1 else ():
        assert cut.separator is not None
        yield set(numbered.named(cut.separator))


def node_disjoint_paths(
    G: Any,
    s: Any,
    t: Any,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: Any = None,
    residual: Any = None,
) -> Iterator[list[Any]]:
    if s in G:
        _require_distinct(s, t)
    return _disjoint_paths(G, s, t, most_paths(G, cutoff))


def _disjoint_paths(graph: Any, s: Any, t: Any, most: int) -> Iterator[list[Any]]:
    numbered = Numbered(graph)
    source, sink = numbered.pair(s, t)
    paths = max_flow(_unit_split(numbered), 2 * source + 1, 2 * sink).paths()
    if not paths:
        raise nx.NetworkXNoPath
    for copies, _ in paths[:most]:
        yield numbered.named([source, *(entry >> 1 for entry in copies[1::2])])


def k_components(G: Any, flow_func: Any = None) -> dict[int, list[set[Any]]]:
    """NetworkX refuses directed graphs before it dispatches, and lists the highest level first."""
    numbered, levels = Numbered(G), {}
    graph = numbered.graph()
    for k in count(1):
        if not (groups := connected_groups(graph, k, by="vertices")):
            break
        levels[k] = [set(numbered.named(group)) for group in groups]
    return dict(reversed(levels.items()))


def _unit_split(numbered: Numbered) -> Graph:
    """NetworkX counts paths that share no node, and an edge from s to t is one of them."""
    return Graph._on(split_structure(numbered.graph()._structure), None)


def _global_separator(numbered: Numbered) -> list[Any]:
    """For NetworkX, a complete graph is cut by leaving a single node."""
    separator = min_vertex_cut(numbered.graph()).separator if numbered.n > 1 else None
    return numbered.nodes[1:] if separator is None else numbered.named(separator)


def _node_pair(numbered: Numbered, s: Any, t: Any) -> tuple[int, int]:
    source, sink = numbered.pair(s, t)
    _require_distinct(source, sink)
    return source, sink


def _require_distinct(s: Any, t: Any) -> None:
    if s == t:
        raise NotImplementedError("s and t are the same node")


def _require_keys(graph: Any, *nodes: Any) -> None:
    """Some of NetworkX's functions look their nodes up without a check."""
    for node in nodes:
        if node not in graph:
            raise KeyError(node)
