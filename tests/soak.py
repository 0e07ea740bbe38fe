"""A differential soak: every method and problem, against brute force and igraph.

"auto" runs under each of the tunings that force its stages, and each flow method cold and warm.

    python tests/soak.py --graphs 1000000

Graph number i depends only on i, so ``--first i --graphs 1`` repeats a failure.
"""

import argparse
import faulthandler
import math
import signal
import sys
from collections import Counter
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path
from unittest.mock import patch

import igraph
import numpy as np

import dirmincut as dmc
from dirmincut._algorithms.flow import maximum_flow
from dirmincut._algorithms.flow.maximum_flow import ALGORITHMS

sys.path.append(str(Path(__file__).parent / "support"))
import gain_problems
import oracles
import separators
import shapes
from tunings import TUNINGS, tuned_cut, tuned_mixed_cut, tuned_separator

SECONDS_PER_GRAPH = 20
SIDES = {n: (np.arange(1, 2**n - 1)[:, None] >> np.arange(n) & 1).astype(bool) for n in range(2, 9)}
ROLES = {n: np.arange(3**n)[:, None] // 3 ** np.arange(n) % 3 for n in SIDES}
# Each sends the flow method "auto" down a route that it takes only on large graphs.
ROUTES = {
    "auto in a sample": patch.multiple(maximum_flow, _ARCS_FOR_A_SAMPLE=0, DENSE=0),
    "auto without its search": patch.object(maximum_flow, "DENSE", 0),
}


def edge_weights(rng, count):
    """The tests' kinds of weight, and some at the very edges of int64 and of floats."""
    kind = int(rng.integers(len(oracles.WEIGHT_KINDS) + 4)) - 4
    if kind >= 0:
        return oracles.random_weights(rng, count, oracles.WEIGHT_KINDS[kind])
    if kind == -1:  # a total close to 2**63, split unevenly
        return np.diff(np.sort(rng.integers(0, 2**63 - 2, count + 1) * (np.arange(count + 1) > 0)))
    if kind == -2:
        return rng.choice([1, 2**31, 2**32 + 1, 2**53 + 1, 2**56], count)
    if kind == -3:
        return rng.choice([0, 5e-324, 1e-320, 2.3e-308, 1.0, 1 + 2**-52, 1e306, math.inf], count)
    return rng.random(count) * 2.0 ** rng.integers(-1070, 1015, count)


def total(weights, chosen):
    """The weight of each row's chosen items. Long doubles hold any int64, and any sum of floats."""
    return np.where(chosen, weights.astype(np.longdouble), 0).sum(axis=1)


def holds(sides, pinned, terminals):
    if pinned is None:
        return sides[:, slice(None) if terminals is None else terminals].any(1)
    return sides[:, np.ravel(pinned)].all(1)


def answering(near, far, source=None, sink=None, terminals=None):
    """The rows whose two sides are as the question asks."""
    valid = holds(near, source, terminals) & holds(far, sink, terminals)
    return near[valid], far[valid]


def every_cut(graph, source=None, sink=None, terminals=None):
    near, far = answering(SIDES[graph.n], ~SIDES[graph.n], source, sink, terminals)
    return near, total(graph.weight, near[:, graph.tail] & far[:, graph.head])


def least_mixed_cut(graph, weights, **question):
    """`weights` are those of the vertices, and then of the arcs."""
    near, far = answering(ROLES[graph.n] == 0, ROLES[graph.n] == 1, **question)
    return total(weights, np.c_[~near & ~far, near[:, graph.tail] & far[:, graph.head]]).min()


def pick(rng, options):
    return list(options)[rng.integers(len(options))]


def assert_least(value, weights, minimum, epsilon=0):
    slack = 1 + np.longdouble(epsilon) + (1e-9 if weights.dtype.kind == "f" else 0)
    assert np.longdouble(value) <= minimum * slack + 5e-324, (value, minimum)


def edge_cut(rng, graph):
    methods = ["auto", "local_flow", "hao_orlin", "max_flows", "sparsify", "gabow"]
    method = methods[rng.choice(6, p=[0.35, 0.15, 0.15, 0.15, 0.1, 0.1])]
    if method == "gabow":
        graph = graph.with_weights(rng.integers(0, 9, graph.m))
    question = oracles.random_question(rng, graph.n, method in ("auto", "local_flow", "max_flows"))
    epsilon = [0, 0, 0, 0.25][rng.integers(4)]
    options = {"epsilon": epsilon, "certify": rng.random() < 0.2, "seed": int(rng.integers(2**32))}
    if question.get("source") is not None and question.get("sink") is not None:
        method = method if method == "auto" else pick(rng, ALGORITHMS[1:])
    elif method == "sparsify":
        options |= {
            "k": int(rng.integers(1, 9)),
            "flow": pick(rng, ["local_flow", *ALGORITHMS[1:]]),
        }
    if method == "auto":
        tuning = pick(rng, TUNINGS)
        method += f", {tuning}"
        cut = tuned_cut(tuning, graph, epsilon=epsilon, certify=options["certify"], **question)
    else:
        cut = dmc.min_cut(graph, method=method, **options, **question)
    dmc.verify(graph, cut, **{"source": None} | question)
    minimum = every_cut(graph, **question)[1].min()
    assert_least(cut.value, graph.weight, minimum, epsilon)
    assert_least(cut.lower_bound, graph.weight, minimum)
    return f"min_cut {method}"


def vertex_cut(rng, graph):
    weights = edge_weights(rng, graph.n)
    method, epsilon = pick(rng, [("auto", 0)] * 8 + [("auto", 0.3), ("sparsify", 0.3)])
    question = oracles.random_question(rng, graph.n, terminals=method == "auto")
    options = {"vertex_weights": weights, "epsilon": epsilon, "certify": rng.random() < 0.2}
    if method == "auto":
        cut = tuned_separator(pick(rng, TUNINGS), graph, **options, **question)
    else:
        cut = dmc.min_vertex_cut(graph, method=method, seed=1, **options, **question)
    dmc.verify(graph, cut, vertex_weights=weights, **{"source": None} | question)
    adjacent = np.zeros((graph.n, graph.n), bool)
    adjacent[graph.head, graph.tail] = True
    near, far = answering(
        ~SIDES[graph.n] & ~(SIDES[graph.n] @ adjacent), SIDES[graph.n], **question
    )
    assert_least(cut.value, weights, total(weights, ~near & ~far).min(initial=np.inf), epsilon)
    return f"min_vertex_cut {method}"


def mixed_cut(rng, graph):
    weights = edge_weights(rng, graph.n + graph.m)
    graph, question = graph.with_weights(weights[graph.n :]), oracles.random_question(rng, graph.n)
    options = {"epsilon": pick(rng, [0, 0, 0, 0.25]), "certify": rng.random() < 0.2}
    cut = tuned_mixed_cut(pick(rng, TUNINGS), graph, weights[: graph.n], **options, **question)
    dmc.verify(graph, cut, vertex_weights=weights[: graph.n], **{"source": None} | question)
    minimum = least_mixed_cut(graph, weights, **question)
    assert_least(cut.value, weights, minimum, options["epsilon"])
    assert_least(cut.lower_bound, weights, minimum)
    return "min_cut with vertex_weights"


def random_ends(rng, n):
    order, few = rng.permutation(n).tolist(), rng.integers(1, pick(rng, [1, n // 2]) + 1, 2)
    return {"source": order[: few[0]], "sink": order[-few[1] :]}


def checked_flow(rng, graph, ends, start, vertex_weights=None):
    """Any method's flow, which fits, is conserved, has no cycle and fills its cut."""
    route, side = pick(rng, [*ALGORITHMS, *ROUTES]), pick(rng, ["smallest", "largest"])
    method = "auto" if route in ROUTES else route
    options = {"method": method, "source_side": side, "vertex_weights": vertex_weights}
    with ROUTES.get(route, nullcontext()):
        result = dmc.max_flow(graph, **ends, start=start, **options)
    if vertex_weights is None:
        oracles.assert_maximum_flow(graph, result, **ends)
    else:
        dmc.verify(graph, result, vertex_weights=vertex_weights, **ends)
    return result, f"{route}, {'cold' if start is None else 'warm'}"


def flow(rng, graph):
    """A warm flow starts from one under unrelated weights, or under nearly the same."""
    ends, start = random_ends(rng, graph.n), None
    if rng.random() < 0.5:
        nearly = np.where(rng.random(graph.m) < 0.2, 0, graph.weight)
        earlier = graph.with_weights(pick(rng, [nearly, edge_weights(rng, graph.m)]))
        start = dmc.max_flow(earlier, **ends, method=pick(rng, ALGORITHMS))
    if rng.random() < 0.2:
        weights = edge_weights(rng, graph.n + graph.m)
        graph = graph.with_weights(weights[graph.n :])
        result, _ = checked_flow(rng, graph, ends, start, weights[: graph.n])
        assert_least(result.value, weights, least_mixed_cut(graph, weights, **ends))
        return "max_flow with vertex_weights"
    result, how = checked_flow(rng, graph, ends, start)
    assert_least(result.value, graph.weight, every_cut(graph, **ends)[1].min())
    return f"max_flow {how}"


def violated_cuts(rng, graph):
    sides, weights = every_cut(graph, source=0)
    # Just above some cut, clear of the rounding in these sums.
    threshold = float(rng.choice(weights)) * 1.0001
    cuts = dmc.cuts_below(graph, threshold, 0)
    for cut in cuts:
        dmc.verify(graph, cut)
        assert cut.value < threshold
    covered = {v for cut in cuts for v in cut.sink_side.tolist()}
    assert covered == set(np.flatnonzero((~sides[weights < threshold]).any(0)).tolist())
    return "cuts_below"


def all_cuts(rng, graph):
    if graph.weight.dtype.kind == "f":
        graph = graph.with_weights(rng.integers(0, 4, graph.m) / 10)
    question = oracles.random_question(rng, graph.n, terminals=False)
    sides, weights = every_cut(graph, **question)
    tied = weights <= weights.min() + (1e-6 if graph.weight.dtype.kind == "f" else 0)
    listed = [cut.source_side.tolist() for cut in dmc.all_min_cuts(graph, **question)]
    assert sorted(listed) == sorted(np.flatnonzero(side).tolist() for side in sides[tied])
    return "all_min_cuts"


def all_separators(rng, _):
    graph = separators.random_digraph(rng, 8)
    weights = pick(rng, [np.ones(graph.n, np.int64), edge_weights(rng, graph.n)])
    question = oracles.random_question(rng, graph.n, terminals=False)
    every = separators.every_separator(graph, weights, **question)
    cuts = list(dmc.all_min_vertex_cuts(graph, vertex_weights=weights, **question))
    listed = {tuple(cut.separator.tolist()) for cut in cuts}
    assert len(listed) == len(cuts)
    least, blur = min(every.values(), default=0), Fraction(weights.dtype.kind == "f", 10**10)
    assert listed >= {each for each in every if every[each] <= least * (1 + blur / 2)}
    assert listed <= {each for each in every if every[each] <= least * (1 + blur * 3)}
    for cut in cuts[:3]:
        dmc.verify(graph, cut, vertex_weights=weights)
    return "all_min_vertex_cuts"


def vertex_values(rng, _):
    graph = separators.random_digraph(rng, 6)
    weights, (hub, other) = edge_weights(rng, graph.n), rng.permutation(["source", "sink"]).tolist()
    values = dmc.cut_values(graph, by="vertices", vertex_weights=weights, **{hub: 0})
    for v in range(1, graph.n):
        every = separators.every_separator(graph, weights, **{hub: 0, other: v})
        least = min(every.values(), default=math.inf)
        assert values[v] == least or (
            weights.dtype.kind == "f" and math.isclose(values[v], least, rel_tol=1e-9)
        )
    return "cut_values by vertices"


def vertex_groups(rng, _):
    k, larger = int(rng.integers(1, 5)), rng.random() < 0.2
    graph = separators.glued(rng, 12, k) if larger else separators.random_digraph(rng, 8)
    expected = (separators.groups_by_recursion if larger else separators.vertex_groups)(graph, k)
    groups = dmc.connected_groups(graph, k, by="vertices")
    assert [tuple(group.tolist()) for group in groups] == expected
    return f"{'larger ' * larger}connected_groups by vertices"


def packing(rng, graph):
    if graph.weight.dtype.kind == "f":
        graph = graph.with_weights(rng.integers(0, 1000, graph.m))
    result = dmc.pack_arborescences(graph, 0)
    assert result.value == sum(map(int, result.weights)) == int(every_cut(graph, 0)[1].min())
    load = np.zeros(graph.m, np.int64)
    for tree, count in zip(result.trees, result.weights, strict=True):
        load[tree] += count
        reached = {0}
        for _ in range(graph.n):
            reached |= {graph.head[a] for a in tree if graph.tail[a] in reached}
        assert len(reached) == graph.n == len(tree) + 1
    assert (load <= graph.weight).all()
    return "pack_arborescences"


def larger_graph(rng):
    """Too large for brute force: one of the shapes, or a ring with groups that hide a cut."""
    n = int(rng.integers(20, 150))
    if rng.random() < 0.5:
        graph = pick(rng, shapes.SHAPES.values())(n, int(rng.integers(2**32)))
        return graph.with_weights(graph.weight.astype(np.int64))
    tail = np.tile(np.arange(n), rng.integers(2, 9))
    head = (tail + rng.integers(-rng.integers(1, n), rng.integers(2, n), len(tail))) % n
    head[:n] = np.roll(np.arange(n), 1)
    group = np.sort(rng.integers(0, rng.integers(1, 6), n))
    weight = rng.integers(1, rng.choice([2, 9, 2**36]), len(tail))
    weight *= np.where(group[tail] == group[head], rng.choice([1, 20]), 1)
    return dmc.Graph(tail, head, weight, n)


def thin_graph(rng):
    """A strip, or nearly a tree. The flow engine takes no graph below 128 vertices as thin."""
    n = int(rng.integers(128, 600))
    tail = np.r_[1:n, rng.integers(1, n, pick(rng, [0, n // 10, n, 3 * n]))]
    head = np.maximum(0, tail - rng.integers(1, rng.integers(2, 8), len(tail)))
    kept = rng.random((2, len(tail))) < rng.choice([0.3, 1], (2, 1))
    ends = np.hstack([np.array([tail, head])[:, kept[0]], np.array([head, tail])[:, kept[1]]])
    return dmc.Graph(*ends, rng.integers(1, rng.choice([2, 50, 2**36]), ends.shape[1]), n)


def larger_cut(rng, _):
    """Only here do clusters form, and sweeps last long enough for every stage to take over."""
    graph, question = larger_graph(rng), {}
    peer = igraph.Graph(graph.n, np.c_[graph.tail, graph.head].tolist(), directed=True)
    capacity = np.where(graph.tail == graph.head, 0, graph.weight).tolist()
    method = pick(rng, [*TUNINGS, "local_flow", "hao_orlin", "max_flows", "sparsify"])
    if method in TUNINGS and rng.random() < 0.4:
        few = rng.permutation(graph.n)[: rng.integers(2, 12)].tolist()
        question = {"terminals": few} | pick(rng, [{}, {"source": few[0]}, {"sink": few[0]}])
        pairs = [] if "sink" in question else [(few[0], v) for v in few[1:]]
        pairs += [] if "source" in question else [(v, few[0]) for v in few[1:]]
        minimum = min(peer.maxflow_value(*pair, capacity) for pair in pairs)
    else:
        minimum = peer.mincut_value(capacity=capacity)
    if method in TUNINGS:
        cut = tuned_cut(method, graph, workers=pick(rng, [1, 1, 2]), **question)
    else:
        cut = dmc.min_cut(graph, method=method, seed=1)
    oracles.assert_real_cut(graph, cut, **question)
    assert cut.value == minimum
    return f"larger min_cut {'auto, ' * (method in TUNINGS)}{method}"


def larger_flow(rng, _):
    """A flow that fills a cut needs no other solver. The second goes on from the first."""
    graph = pick(rng, [larger_graph, thin_graph])(rng)
    if rng.random() < 0.2:  # a sample is only taken of many arcs to a vertex
        graph = dmc.Graph(*rng.integers(0, 40, (2, 4000)), rng.integers(0, 9, 4000), 40)
    ends = random_ends(rng, graph.n)
    start, _ = checked_flow(rng, graph, ends, None)
    changed = rng.random(graph.m) < pick(rng, [0.02, 0.3, 1])
    weight = np.where(changed, graph.weight * rng.integers(0, 5, graph.m) // 2, graph.weight)
    checked_flow(rng, graph.with_weights(pick(rng, [weight, weight / 3])), ends, start)
    return "larger max_flow, cold and then warm"


def best_set(rng, _):
    gain_problems.check_best_set(rng, pick(rng, gain_problems.KINDS))
    return "best_set, on a Grid or a Graph"


def edits(rng, _):
    larger = rng.random() < 0.2
    sizes = {"most": 300, "edits": 30} if larger else {"most": 6}
    gain_problems.check_edits(rng, pick(rng, gain_problems.KINDS), **sizes)
    return f"{'larger ' * larger}SetSolver, a chain of edits"


def breakpoints(rng, _):
    gain_problems.check_breakpoints(rng, pick(rng, gain_problems.KINDS))
    return "breakpoints"


def thin_gains(rng, _):
    """Against Dinic's algorithm on the same graph with a source and a sink, at three prices."""
    graph = thin_graph(rng)
    n, v, top = graph.n, np.arange(graph.n), max(3, graph.weight.max() // pick(rng, [1, 10]))
    gain = rng.integers(-top, top, n) * (rng.random(n) < pick(rng, [0.05, 1]))
    tail, head = np.r_[graph.tail, np.full(n, n), v], np.r_[graph.head, v, np.full(n, n + 1)]
    solver, joins = dmc.SetSolver(graph, gain), dmc.breakpoints(graph, gain)
    for t in (0, *rng.integers(-top, top, 2) // 2):
        weight = np.r_[graph.weight, np.maximum(gain + t, 0), np.maximum(-gain - t, 0)]
        cut = dmc.min_cut(dmc.Graph(tail, head, weight), n, n + 1, method="dinic")
        solver.set_gain(np.ones(n, bool), gain + t)
        for mask in dmc.best_set(graph, gain + t).mask, solver.solve().mask, joins < t:
            assert [*np.flatnonzero(mask), n] == sorted(cut.source_side)
    return "best_set, SetSolver and breakpoints, on a thin graph"


CHECKS = [edge_cut] * 41 + [vertex_cut] * 13 + [mixed_cut] * 7 + [flow] * 20 + [violated_cuts] * 6
CHECKS += [all_cuts] * 4 + [packing] * 2 + [larger_cut] * 5 + [larger_flow] * 3
CHECKS += [all_separators] * 4 + [vertex_values] * 2 + [vertex_groups] * 3
CHECKS += [best_set] * 6 + [edits] * 2 + [breakpoints] * 4 + [thin_gains] * 2


def out_of_time(*_):
    raise TimeoutError(f"not done in {SECONDS_PER_GRAPH} seconds")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0)
    arguments = parser.parse_args()
    if np.finfo(np.longdouble).nmant < 63:
        sys.exit("the brute force needs a long double with 64 bits of precision")
    tally = Counter()
    signal.signal(signal.SIGALRM, out_of_time)
    for i in range(arguments.first, arguments.first + arguments.graphs):
        rng = np.random.default_rng(i)
        graph = oracles.random_graph(rng, "unit", most=8)
        graph = graph.with_weights(edge_weights(rng, graph.m))
        check = CHECKS[i % len(CHECKS)]
        try:
            signal.alarm(SECONDS_PER_GRAPH)
            # A kernel that hangs without counting its steps never lets that signal through.
            if i % 100 == 0 or i == arguments.first:
                if sys.stderr.isatty():
                    print(f"at graph {i}", end="\r", file=sys.stderr, flush=True)
                faulthandler.dump_traceback_later(10 * SECONDS_PER_GRAPH, exit=True)
            tally[check(rng, graph)] += 1
        except Exception as error:
            print(f"graph {i}, {check.__name__}: {error!r}", flush=True)
            tally["FAILED"] += 1
            if arguments.graphs == 1:
                raise
    for name, count in sorted(tally.items()):
        print(f"{count:9,} {name}")
    sys.exit(tally["FAILED"] > 0)


if __name__ == "__main__":
    main()
