"""Tables for `all_min_vertex_cuts`, and for `connected_groups` by vertices."""

from itertools import count
from unittest.mock import patch

import igraph
import measuring
import networkx as nx
import numpy as np
from measuring import (
    capped,
    described,
    graph_files,
    load,
    ms,
    race,
    ratio_table,
    timed,
    times_faster,
)
from scipy import sparse

import dirmincut as dmc

_CORES = (
    "chicago-sketch-core3",
    "celegans-core3",
    "celegans-wcore4",
    "openflights-core20",
    "web-notredame-core4",
)
_CAP = 6  # seconds, after which a peer is stopped; it then counts with that time
_ROADS = ("chicago-regional", "austin", "rome99", "sydney")


def _graphs(folder, names):
    for path in graph_files(folder):
        if path.stem in names:
            matrix = load(path)
            if measuring.shrink == 1 or matrix.shape[0] < 150:
                yield path.stem, matrix


def _undirected(matrix):
    """Its simple undirected graph: as a symmetric matrix, and as a list of edges."""
    edges = sparse.triu(abs(matrix) + abs(matrix.T), 1).tocoo()
    half = sparse.csr_array((np.ones(edges.nnz), (edges.row, edges.col)), shape=matrix.shape)
    return half + half.T, np.c_[edges.row, edges.col].tolist()


def _fingerprint(sets):
    """One number by which the contenders' answers are compared."""
    return hash(frozenset(frozenset(map(int, each)) for each in sets)) % 2**24


def _our_separators(matrix):
    return _fingerprint(cut.separator for cut in dmc.all_min_vertex_cuts(matrix))


def _igraph_separators(graph):
    return _fingerprint(graph.minimum_size_separators())


@patch.object(measuring, "CAP", 2 * _CAP)
def separators(folder):
    rows = []
    for name, directed in _graphs(folder, _CORES):
        matrix, edges = _undirected(directed)
        graph = igraph.Graph(matrix.shape[0], edges)
        ours, peer = race(timed(_our_separators, matrix), capped(timed(_igraph_separators, graph)))
        cuts = list(dmc.all_min_vertex_cuts(matrix))
        cells = [cuts[0].value, len(cuts), ms(ours), ms(peer)]
        rows.append(([*described(name, matrix), *cells], [times_faster(ours, peer)]))
    header = ["Graph", "n", "m", "Connectivity", "Separators", "Ours, ms", "igraph, ms"]
    return ratio_table([*header, "Times faster"], rows)


def _every_level(matrix):
    """Both peers give all levels at once, so we must too."""
    graph, levels = dmc.as_graph(matrix), []
    for k in count(1):
        if not (groups := dmc.connected_groups(graph, k, by="vertices")):
            return levels
        levels.append(groups)


def _our_blocks(matrix):
    return _fingerprint(group for groups in _every_level(matrix) for group in groups)


def _igraph_blocks(graph):
    blocks = graph.cohesive_blocks()
    return _fingerprint(each for each, k in zip(blocks, blocks.cohesions(), strict=True) if k)


def _networkx_blocks(graph):
    return _fingerprint(group for groups in nx.k_components(graph).values() for group in groups)


@patch.object(measuring, "CAP", _CAP)
def cohesion(folder):
    rows = []
    for name, directed in _graphs(folder, _CORES):
        matrix, edges = _undirected(directed)
        ours, *peers = race(
            timed(_our_blocks, matrix),
            capped(timed(_igraph_blocks, igraph.Graph(matrix.shape[0], edges))),
            capped(timed(_networkx_blocks, nx.Graph(edges))),
            agree=False,  # NetworkX's method misses some groups
        )
        levels = _every_level(matrix)
        cells = [len(levels), sum(map(len, levels)), ms(ours), *map(ms, peers)]
        rows.append(([*described(name, matrix), *cells], [times_faster(ours, *peers)]))
    header = ["Graph", "n", "m", "Levels", "Groups", "Ours, ms", "igraph, ms", "NetworkX, ms"]
    return ratio_table([*header, "Times faster"], rows)


def _both_levels(matrix):
    return sum(len(dmc.connected_groups(matrix, k, by="vertices")) for k in (2, 3))


def road_groups(folder):
    rows = []
    for name, matrix in _graphs(folder, _ROADS if measuring.shrink == 1 else _CORES):
        groups, cut = race(
            timed(_both_levels, matrix), timed(dmc.min_vertex_cut, matrix), agree=False
        )
        cells = [_both_levels(matrix), ms(groups), ms(cut)]
        rows.append(([*described(name, matrix), *cells], [groups / cut]))
    header = ["Graph", "n", "m", "Groups", "k = 2 and 3, ms", "`min_vertex_cut`, ms"]
    return ratio_table([*header, "Times as long"], rows, worst=max)
