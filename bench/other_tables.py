"""Tables for flows, arborescences, vertex cuts, cutting-plane rounds and a cluster."""

from functools import partial

import lemon_peer
import numpy as np
from distributed import Client, LocalCluster
from families import FAMILIES
from measuring import as_igraph, family, figure, ms, race, ratio_table, table, timed
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy import sparse
from scipy.sparse import csgraph

import dirmincut as dmc


def _or_tools_flow(matrix, source, sink):
    arcs = matrix.tocoo()
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(arcs.row, arcs.col, arcs.data)
    solver.solve(source, sink)
    return solver.optimal_flow()


def _scipy_flow(matrix, source, sink):
    return csgraph.maximum_flow(matrix, source, sink).flow_value


def flows():
    rows = []
    for name in FAMILIES:
        matrix = family(name)
        pairs = [(source, source + 1) for source in range(0, 10, 2)]
        times = np.zeros(4)
        for pair in pairs:
            times += race(
                timed(dmc.max_flow, matrix, *pair),
                partial(lemon_peer.max_flow, matrix, *pair),
                timed(_scipy_flow, matrix.astype(np.int32), *pair),
                timed(_or_tools_flow, matrix, *pair),
                seconds=0.1,
            )
        tree, lemon = race(
            timed(dmc.min_arborescence, matrix, 0), partial(lemon_peer.arborescence, matrix, 0)
        )
        cells = [f"`{name}`", ms(times[0] / len(pairs)), ms(tree)]
        rows.append((cells, [*times[1:] / times[0], lemon / tree]))
    header = ["Family", "`max_flow`, ms", "`min_arborescence`, ms", "Flow, LEMON", "Flow, SciPy"]
    return ratio_table([*header, "Flow, OR-tools", "Arborescence, LEMON"], rows)


def vertex():
    rows = []
    for name in ("regular", "planted_half", "geometric"):
        small, large = family(name, 200), family(name, 100_000)
        ours, peer = race(
            timed(dmc.min_vertex_cut, small), timed(as_igraph(small).vertex_connectivity)
        )
        cut, edge = race(timed(dmc.min_vertex_cut, large), timed(dmc.min_cut, large), agree=False)
        rows.append([f"`{name}`", ms(ours), figure(peer / ours), ms(cut), figure(cut / edge)])
    header = ["Family", "n = 200, ms", "Times faster than igraph", "n = 100,000, ms"]
    return table([*header, "Times our edge cut's time"], rows)


def _again(graph, weight):
    return dmc.min_cut(graph.with_weights(weight))


def resolving():
    rows = []
    for n in (20, 100, 500):
        matrix = family("tour_mix", n)
        weight = matrix.data / matrix.sum(axis=0).max()
        ours, peer = race(
            timed(_again, dmc.as_graph(matrix), weight),
            timed(as_igraph(matrix).mincut, capacity=weight.tolist()),
        )
        rows.append(
            [f"`tour_mix`, n = {n}, against igraph", ms(ours), ms(peer), figure(peer / ours)]
        )
    ours, peer = _steiner_round()
    rows.append(["Steiner separation, against SciPy", ms(ours), ms(peer), figure(peer / ours)])
    return table(["Round", "Ours, ms", "Peer, ms", "Times faster"], rows)


def _steiner_round():
    """300 vertices and 80 terminals. The weights mix four trees, each with some arcs missing."""
    rng = np.random.default_rng(0)
    side = np.arange(300).reshape(15, 20)
    one = np.concatenate([side[:, 1:].ravel(), side[1:].ravel()])
    other = np.concatenate([side[:, :-1].ravel(), side[:-1].ravel()])
    graph = dmc.Graph(np.append(one, other), np.append(other, one))
    terminals = (1 + rng.permutation(299)[:80]).tolist()
    weight = np.zeros(graph.m)
    for share in (0.4, 0.3, 0.2, 0.1):
        tree = dmc.min_arborescence(graph.with_weights(rng.random(graph.m)), 0).arcs
        weight[tree[rng.random(len(tree)) < 0.99]] += share

    def ours():
        cuts = dmc.cuts_below(graph.with_weights(weight), 1 - 1e-6, 0, terminals=terminals)
        return len({v for cut in cuts for v in cut.sink_side.tolist()}.intersection(terminals))

    def peer():
        capacity = np.rint(weight * 10**6).astype(np.int32)
        matrix = sparse.csr_array((capacity, (graph.tail, graph.head)))
        return sum(_scipy_flow(matrix, 0, terminal) < 10**6 - 1 for terminal in terminals)

    assert ours() > 0
    return race(timed(ours), timed(peer))


def cluster():
    n = 760
    matrix = sparse.csr_array(np.random.default_rng(0).random((n, n)) < 0.4)
    seconds = []
    for count in (1, 2):
        options = {"n_workers": count, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
        with LocalCluster(host="127.0.0.1", **options) as local, Client(local) as client:
            executor = client.get_executor()
            seconds += race(timed(dmc.min_vertex_cut, matrix, executor=executor, workers=count))
    [alone] = race(timed(dmc.min_vertex_cut, matrix))
    row = [
        f"n = {n:,}, m = {matrix.nnz:,}",
        *map(figure, [alone, *seconds, seconds[0] / seconds[1]]),
    ]
    header = ["Random graph", "No executor, s", "One worker, s", "Two workers, s", "Times faster"]
    return table(header, [row])
