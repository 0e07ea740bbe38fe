"""Slow, plain answers to compare with, and seeded graphs to ask about."""

import graphlib
import itertools
import math
from fractions import Fraction

import numpy as np

import dirmincut as dmc
from dirmincut._core.base.arrays import INFINITE
from dirmincut._core.graph.network import Network

WEIGHT_KINDS = ("unit", "small", "large", "decimal", "spread", "infinite")


def random_weights(rng, count, kind):
    if kind == "unit":
        return np.ones(count, np.int64)
    if kind == "small":
        return rng.integers(0, 10, count)
    if kind == "large":
        return (2**63 - 2) // max(count, 1) - rng.integers(0, 4, count)
    if kind == "decimal":
        return rng.integers(0, 12, count) / 10
    if kind == "spread":
        return rng.random(count) * 10.0 ** rng.choice([-300, -12, 0, 12, 300], count)
    finite = rng.integers(0, 10, count) / rng.choice([1, 3])
    return np.where(rng.random(count) < rng.random(), math.inf, finite)


def random_graph(rng, kind="small", most=7):
    """A small multigraph with loops, often but not always strongly connected."""
    n = int(rng.integers(2, most + 1))
    tail, head = rng.integers(0, n, (2, int(rng.integers(0, 5 * n))))
    if rng.random() < 0.7:
        tour = rng.permutation(n)
        tail, head = np.append(tail, tour), np.append(head, np.roll(tour, -1))
    return dmc.Graph(tail, head, random_weights(rng, len(tail), kind), n)


def random_network(rng, capacities, most=7):
    """The same for the kernels, with at least three vertices. No sum limits its capacities."""
    n = int(rng.integers(3, most + 1))
    tail, head = rng.integers(0, n, (2, int(rng.integers(n, 6 * n))), np.int32)
    return Network.from_arcs(n, tail, head, rng.choice(np.array(capacities, np.int64), len(tail)))


def random_question(rng, n, terminals=True):
    """Keywords for any of the problems that `min_cut` answers."""
    order = rng.permutation(n).tolist()
    split = int(rng.integers(1, n))
    some, others = order[: rng.integers(1, split + 1)], order[split:]
    questions = [{}, {}, {"source": order[0]}, {"sink": order[0]}, {"source": some}]
    questions += [{"source": order[0], "sink": order[1]}, {"source": some, "sink": others}]
    if terminals:
        questions += [{"terminals": order[: split + 1]}, {"source": some, "terminals": others}]
        questions += [{"sink": order[0], "terminals": [order[0], *others]}]
    return questions[rng.integers(len(questions))]


def exact_sum(weights):
    weights = np.asarray(weights).tolist()
    return math.inf if math.inf in weights else sum(map(Fraction, weights))


def as_set(vertices):
    return set() if vertices is None else set(np.atleast_1d(vertices).tolist())


def answers(n, source_side, source=None, sink=None, terminals=None):
    """Whether a source side is one of the cuts that the question is about."""
    inside = set(source_side)
    outside = set(range(n)) - inside
    wanted = set(range(n)) if terminals is None else as_set(terminals)
    return bool(
        (inside & wanted if source is None else as_set(source) <= inside)
        and (outside & wanted if sink is None else as_set(sink) <= outside)
    )


def crossing(graph, source_side):
    inside = np.zeros(graph.n, bool)
    inside[list(source_side)] = True
    return np.flatnonzero(inside[graph.tail] & ~inside[graph.head])


def all_cuts(graph, **question):
    """Map every source side that answers the question to its exact weight."""
    weights = [w if w == math.inf else Fraction(w) for w in graph.weight.tolist()]
    if graph.weight.dtype.kind == "i":
        weights = graph.weight.tolist()
    arcs = list(zip(graph.tail.tolist(), graph.head.tolist(), weights, strict=True))
    sides = (
        frozenset(side)
        for size in range(1, graph.n)
        for side in itertools.combinations(range(graph.n), size)
    )
    cuts = {}
    for side in sides:
        if answers(graph.n, side, **question):
            cut = [w for u, v, w in arcs if u in side and v not in side]
            cuts[side] = math.inf if math.inf in cut else sum(cut)
    return cuts


def entering_weights(network):
    """Map every set without vertex 0 to the capacity that enters it, capped at INFINITE."""
    tail, head, capacity = network.arcs()
    sides = np.arange(2, 2**network.n, 2)[:, None] >> np.arange(network.n) & 1 > 0
    weights = (sides[:, head] & ~sides[:, tail]) @ capacity.astype(object)
    return {
        frozenset(np.flatnonzero(side).tolist()): min(INFINITE, weight)
        for side, weight in zip(sides, weights, strict=True)
    }


def assert_real_cut(graph, cut, **question):
    """The sides split the vertices and answer the question, and the arcs and value are theirs."""
    assert sorted([*cut.source_side, *cut.sink_side]) == list(range(graph.n))
    assert answers(graph.n, cut.source_side.tolist(), **question)
    assert cut.arcs.tolist() == crossing(graph, cut.source_side).tolist()
    weight = exact_sum(np.array(graph._weights.portable(), object)[cut.arcs])
    if graph._weights.integral and weight < math.inf:
        assert type(cut.value) is int
        assert cut.value == weight
    else:
        assert type(cut.value) is float
        assert cut.value == float(weight)


def assert_near_minimum(cut, minimum, integral, epsilon=0):
    if minimum == math.inf:
        assert cut.value == math.inf
        return
    rounding = Fraction(0 if integral else 1, 10**9)
    assert Fraction(cut.lower_bound) <= minimum * (1 + rounding / 10**6)
    assert Fraction(cut.value) <= minimum * (1 + Fraction(epsilon)) * (1 + rounding)


def assert_minimum_cut(graph, cut, epsilon=0, **question):
    assert_real_cut(graph, cut, **question)
    minimum = min(all_cuts(graph, **question).values())
    assert_near_minimum(cut, minimum, graph.weight.dtype.kind == "i", epsilon)


def assert_maximum_flow(graph, flow, source, sink):
    """It fits, is conserved, has no cycle and fills its cut."""
    assert_real_cut(graph, flow.cut, source=source, sink=sink)
    assert flow.value == flow.cut.value
    assert ((flow.flow >= 0) & (flow.flow <= graph.weight)).all()
    used = list(zip(graph.tail[flow.flow > 0], graph.head[flow.flow > 0], strict=True))
    order = graphlib.TopologicalSorter()
    for tail, head in used:
        order.add(head, tail)
    order.prepare()  # raises at a cycle
    if flow.value == math.inf:
        assert set(used) == set(itertools.pairwise(flow.cut.path))
        return
    assert not any(head in as_set(source) or tail in as_set(sink) for tail, head in used)
    balance = np.zeros(graph.n, object)
    np.add.at(balance, graph.head, flow.flow.astype(object))
    np.subtract.at(balance, graph.tail, flow.flow.astype(object))
    tolerance = 0 if flow.flow.dtype.kind == "i" else 1e-9 * flow.value
    assert abs(balance[np.ravel(sink)].sum() - flow.value) <= tolerance
    assert (abs(np.delete(balance, np.append(source, sink))) <= tolerance).all()


def separates(near, far, source=None, sink=None, terminals=None):
    """Whether two sides, which need not cover the graph, are as the question asks."""
    wanted = near | far if terminals is None else as_set(terminals)
    return all(
        side & wanted if pinned is None else as_set(pinned) <= side
        for side, pinned in ((near, source), (far, sink))
    )


def least_separator(graph, weights, **question):
    """Try every sink side; its separator is whatever else has an arc into it."""
    arcs = list(zip(graph.tail.tolist(), graph.head.tolist(), strict=True))
    least = math.inf
    for size in range(1, graph.n):
        for side in map(set, itertools.combinations(range(graph.n), size)):
            separator = {u for u, v in arcs if v in side} - side
            rest = set(range(graph.n)) - side - separator
            if separates(rest, side, **question):
                least = min(least, exact_sum(weights[sorted(separator)]))
    return least


def assert_real_separator(graph, weights, cut, **question):
    if cut.separator is None:
        assert cut.value == math.inf
        return
    near, far = set(cut.source_side), set(cut.sink_side)
    assert sorted([*near, *cut.separator, *far]) == list(range(graph.n))
    assert separates(near, far, **question)
    assert not (np.isin(graph.tail, cut.source_side) & np.isin(graph.head, cut.sink_side)).any()
    weight = exact_sum(weights[cut.separator])
    assert math.inf > cut.value == (weight if weights.dtype.kind == "i" else float(weight))


def assert_minimum_separator(graph, weights, cut, epsilon=0, **question):
    assert_real_separator(graph, weights, cut, **question)
    minimum = least_separator(graph, weights, **question)
    assert_near_minimum(cut, minimum, weights.dtype.kind == "i", epsilon)
