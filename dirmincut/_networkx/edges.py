"""Edge connectivity, and the cuts, paths and groups that show it. Weights play no part."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from .._api.connected_groups import connected_groups
from .._api.max_flow import max_flow
from .._api.min_cut import min_cut
from .._model.results import EdgeCut
from .reading import Numbered, check_cutoff, is_local, most_paths, require_connected, require_whole


def edge_connectivity(
    G: Any, s: Any = None, t: Any = None, flow_func: Any = None, cutoff: Any = None
) -> int:
    local = is_local(G, s, t)
    check_cutoff(cutoff, flow_func if local else None)
    if not local and len(G) == 1:
        return 0
    numbered = Numbered(G)
    value = _edge_cut(numbered, s, t).value
    if not local and not numbered.directed and G.is_multigraph() and value == len(G) - 1:
        raise NotImplementedError("in a complete multigraph alone, NetworkX counts parallel edges")
    return int(value if cutoff is None else min(value, cutoff))


def local_edge_connectivity(
    G: Any,
    s: Any,
    t: Any,
    flow_func: Any = None,
    auxiliary: Any = None,
    residual: Any = None,
    cutoff: Any = None,
) -> int:
    return edge_connectivity(G, s, t, flow_func, cutoff)


def minimum_edge_cut(
    G: Any, s: Any = None, t: Any = None, flow_func: Any = None
) -> set[tuple[Any, Any]]:
    local = is_local(G, s, t)
    if not local and len(G) == 1:
        return set()
    numbered = Numbered(G)
    cut = _edge_cut(numbered, s, t)
    if not local and cut.value == 0:
        require_connected(numbered)
    return {(numbered.nodes[tail], numbered.nodes[head]) for tail, head in cut.edges}


def minimum_st_edge_cut(
    G: Any, s: Any, t: Any, flow_func: Any = None, auxiliary: Any = None, residual: Any = None
) -> set[tuple[Any, Any]]:
    return minimum_edge_cut(G, s, t)


def edge_disjoint_paths(
    G: Any,
    s: Any,
    t: Any,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: Any = None,
    residual: Any = None,
) -> Iterator[list[Any]]:
    return _disjoint_paths(G, s, t, most_paths(G, cutoff))


def _disjoint_paths(graph: Any, s: Any, t: Any, most: int) -> Iterator[list[Any]]:
    numbered = Numbered(graph)
    source, sink = numbered.pair(s, t)
    if source not in numbered.tail or sink not in numbered.head:
        raise nx.NetworkXNoPath
    paths = max_flow(numbered.graph(), *numbered.distinct_pair(s, t)).paths()
    if not paths:
        raise nx.NetworkXNoPath
    for vertices, _ in paths[:most]:
        yield numbered.named(vertices)


def k_edge_subgraphs(G: Any, k: Any) -> Iterator[set[Any]]:
    """NetworkX refuses multigraphs before it dispatches."""
    if k < 1:
        raise ValueError("k cannot be less than 1")
    require_whole("k", k, 1)
    numbered = Numbered(G)
    groups = connected_groups(numbered.graph(), int(min(k, len(G)))) if len(G) else []
    return (set(numbered.named(group)) for group in groups)


def _edge_cut(numbered: Numbered, s: Any, t: Any) -> EdgeCut:
    if s is not None:
        return min_cut(numbered.graph(), *numbered.distinct_pair(s, t), source_side="largest")
    # An undirected cut weighs the same from both sides, so one direction is enough.
    return min_cut(numbered.graph(), None if numbered.directed else 0)
