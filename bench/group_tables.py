"""Tables for `connected_groups` and `cut_tree`."""

import igraph
import numpy as np
from measuring import described, family, ms, race, ratio_table, real_graphs, size, timed
from scipy import sparse
from scipy.sparse import csgraph
from thin_families import bus, delaunay, ring

import dirmincut as dmc

_MOST_VERTICES = 3500  # of a real graph, since the plain recursion is quadratic
_GROUP_FAMILIES = ("planted_half", "geometric", "cluster_ring", "skewed")
_TREE_FAMILIES = ("geometric", "expander", "torus", "cluster_ring", "tour_mix", "skewed", "dense")


def _own_cuts(matrix):
    return np.minimum(matrix.sum(axis=0), matrix.sum(axis=1))


def _split(matrix, k, peel):
    """Vertex sets that no group straddles, or None if the graph is one group."""
    if peel and (light := _own_cuts(matrix) < k).any():
        return [*np.flatnonzero(light)[:, None], np.flatnonzero(~light)]
    count, label = csgraph.connected_components(matrix, connection="strong")
    if count > 1:
        return np.split(np.argsort(label, kind="stable"), np.bincount(label).cumsum()[:-1])
    cut = dmc.min_cut(matrix)
    return [cut.source_side, cut.sink_side] if cut.value < k else None


def _recursion(matrix, k, peel):
    found, pending = [], [(np.arange(matrix.shape[0]), matrix)]
    while pending:
        vertices, part = pending.pop()
        if (sides := _split(part, k, peel)) is None:
            found.append(vertices)
            continue
        found += [vertices[side] for side in sides if len(side) == 1]
        pending += [(vertices[side], part[side][:, side]) for side in sides if len(side) > 1]
    return found


def _counted(answers, function, *arguments):
    answers.append(function(*arguments))
    return len(answers[-1])


def _level(matrix):
    """A whole k that one vertex in twenty, or a few more, fall short of by their own arcs."""
    return int(np.quantile(_own_cuts(matrix), 0.05)) + 1


def groups(folder):
    graphs = [each for each in real_graphs(folder) if each[1].shape[0] <= _MOST_VERTICES]
    rows = []
    for name, matrix in graphs + [(name, family(name, size(2000))) for name in _GROUP_FAMILIES]:
        k, answers = _level(matrix), []
        ours, *peers = race(
            timed(_counted, answers, dmc.connected_groups, matrix, k),
            *(timed(_counted, answers, _recursion, matrix, k, peel) for peel in (False, True)),
            seconds=0.2,
        )
        if len({frozenset(map(frozenset, answer)) for answer in answers}) > 1:
            raise AssertionError(f"the solvers disagree on the groups of {name}")
        cells = [f"{k:,}", f"{len(answers[0]):,}", ms(ours), *map(ms, peers)]
        rows.append(([*described(name, matrix), *cells], [peer / ours for peer in peers]))
    header = ["Graph", "n", "m", "k", "Groups", "Ours, ms", "Recursion, ms", "Peeling, ms"]
    return ratio_table([*header, "Times faster", "Times faster than peeling"], rows)


def _our_total(matrix):
    return sum(value for _, _, value in dmc.cut_tree(matrix).edges)


def _igraph_total(graph, capacity):
    return sum(graph.gomory_hu_tree(capacity).es["flow"])


def cut_trees():
    """All cut trees of a graph have the same weights, so their totals must agree."""
    rows = []
    cases = [*((name, 300) for name in _TREE_FAMILIES), ("geometric", 2000)]
    graphs = [(name, family(name, size(n))) for name, n in cases]
    graphs += [(make.__name__, make(size(1000))) for make in (ring, delaunay, bus)]
    for name, directed in graphs:
        matrix = directed + directed.T
        edges = sparse.triu(matrix, 1).tocoo()
        graph = igraph.Graph(matrix.shape[0], np.c_[edges.row, edges.col].tolist())
        ours, peer = race(
            timed(_our_total, matrix), timed(_igraph_total, graph, edges.data.tolist())
        )
        rows.append(([*described(name, matrix), ms(ours), ms(peer)], [peer / ours]))
    return ratio_table(["Family", "n", "m", "Ours, ms", "igraph, ms", "Times faster"], rows)
