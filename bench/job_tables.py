"""Tables for whole jobs: a cutting-plane solve, and a planner's questions."""

import itertools
import math
from functools import partial

import numpy as np
import steiner_loop
from measuring import (
    CAP,
    AtLeast,
    as_igraph,
    capped,
    figure,
    ms,
    race,
    ratio_table,
    real_graphs,
    size,
    timed,
)

import dirmincut as dmc

_SAMPLED_FLOWS = 20


def by_cuts_below(instance, nested):
    graph = dmc.Graph(instance.tail, instance.head, n=instance.n)

    def separate(x):
        cuts = dmc.cuts_below(
            graph.with_weights(x),
            steiner_loop.THRESHOLD,
            instance.root,
            terminals=instance.terminals,
            nested=nested,
        )
        return [cut.arcs for cut in cuts]

    return separate


def steiner():
    rows = []
    for make, n, terminals in steiner_loop.CASES:
        instance = make(size(n), terminals * size(n) // n + (size(n) < n))
        flows, ours = (
            steiner_loop.solve(instance, separate, time_limit=120)
            for separate in (steiner_loop.by_flows(instance), by_cuts_below(instance, 3))
        )
        if not math.isclose(ours.bound, flows.bound, rel_tol=1e-3):
            raise AssertionError(f"the bounds disagree: {ours.bound}, {flows.bound}")
        cells = [f"`{make.__name__}`", f"{instance.n:,}", len(instance.terminals) + 1]
        cells += [f"{figure(each.seconds)} ({each.rounds})" for each in (flows, ours)]
        rows.append((cells, [flows.seconds / ours.seconds]))
    header = ["Graph", "n", "Terminals", "By flows, s (rounds)", "Ours, s (rounds)", "Times faster"]
    return ratio_table(header, rows)


def _first_cuts(matrix):
    cuts = itertools.islice(dmc.lightest_cuts(matrix, min_side=2), 100)
    return len([cut.edges for cut in cuts])


def planning(folder):
    rows = []
    for name, matrix in real_graphs(folder):
        one, first, critical = race(
            timed(dmc.min_cut, matrix),
            capped(timed(_first_cuts, matrix)),
            timed(dmc.critical_arcs, matrix),
            agree=False,
        )
        ratios = [AtLeast(CAP / one) if first == math.inf else first / one, critical / one]
        rows.append(([f"`{name}`", ms(one), ms(first)], ratios))
    header = ["Graph", "`min_cut`, ms", "First 100, ms", "`lightest_cuts`", "`critical_arcs`"]
    return ratio_table(header, rows, worst=max)


def _sum_by_flows(peer, capacity, hub, sinks):
    return sum(peer.maxflow_value(hub, sink, capacity) for sink in sinks.tolist())


def _sum_by_values(matrix, hub, sinks):
    return dmc.cut_values(matrix, hub)[sinks].sum()


def cut_values(folder):
    rows = []
    for name, matrix in real_graphs(folder):
        hub, n = int(matrix.sum(axis=1).argmax()), matrix.shape[0]
        sinks = np.random.default_rng(0).permutation(np.delete(np.arange(n), hub))[:_SAMPLED_FLOWS]
        flows = partial(_sum_by_flows, as_igraph(matrix), matrix.tocoo().data.tolist())
        ours, sample = race(timed(_sum_by_values, matrix, hub, sinks), timed(flows, hub, sinks))
        peer = sample * (n - 1) / len(sinks)
        rows.append(([f"`{name}`", ms(ours), ms(peer)], [peer / ours]))
    return ratio_table(["Graph", "Ours, ms", "igraph, ms", "Times faster"], rows)
