"""Alter each field of each kind of result. What `verify` still accepts must still be true.

The truth is found by brute force. Weights are whole or halves, so that floats add up exactly.
"""

import dataclasses
import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from oracles import random_graph, random_question

import dirmincut as dmc

NEAR, FAR, TAKEN = range(3)


@dataclasses.dataclass
class Case:
    graph: dmc.Graph
    question: dict
    vertex_weights: list | None = None

    def arcs(self):
        ends = self.graph.tail.tolist(), self.graph.head.tolist()
        return list(zip(*ends, self.graph.weight.tolist(), strict=True))

    def ends(self, name):
        given = self.question.get(name)
        return [] if given is None else np.atleast_1d(given).tolist()

    def cuts(self, arcs_can_be_cut):
        """The weight of each cut of the question, by the place of each vertex."""
        weights, arcs, cuts = self.vertex_weights or [], self.arcs(), {}
        terminals = self.ends("terminals") or range(self.graph.n)
        for place in itertools.product(range(3 if weights else 2), repeat=self.graph.n):
            if all(
                {place[v] for v in pinned} == {side}
                if pinned
                else side in (place[v] for v in terminals)
                for side, pinned in ((NEAR, self.ends("source")), (FAR, self.ends("sink")))
            ):
                crossing = [w for u, v, w in arcs if (place[u], place[v]) == (NEAR, FAR)]
                if arcs_can_be_cut or not crossing:
                    taken = [w for v, w in enumerate(weights) if place[v] == TAKEN]
                    cuts[place] = sum(crossing + taken)
        return cuts


def assert_true_cut(case, cut):
    cuts = case.cuts(isinstance(cut, dmc.EdgeCut))
    assert cut.lower_bound <= cut.value == min(cuts.values(), default=math.inf)
    if cut.path is not None:
        assert cut.value == math.inf
        assert (cut.path[0] in case.ends("source"), cut.path[-1] in case.ends("sink")) == (1, 1)
        assert set(itertools.pairwise(cut.path)) <= {arc[:2] for arc in case.arcs()}
    parts = cut.source_side, cut.sink_side, () if cut.separator is None else cut.separator
    placed = sorted((v, side) for side, part in enumerate(parts) for v in part)
    if isinstance(cut, dmc.VertexCut) and cut.separator is None:
        assert (cut.value, placed) == (math.inf, [])
        return
    vertices, place = zip(*placed, strict=True)
    assert (vertices, cuts[place]) == (tuple(range(case.graph.n)), cut.value)
    if isinstance(cut, dmc.EdgeCut):
        ends = [arc[:2] for arc in case.arcs()]
        crossing = [i for i, (u, v) in enumerate(ends) if (place[u], place[v]) == (NEAR, FAR)]
        assert (sorted(cut.arcs), list(cut.edges)) == (crossing, [ends[i] for i in cut.arcs])


def assert_true_flow(case, flow):
    assert_true_cut(case, flow.cut)
    assert flow.value == flow.cut.value
    used = nx.MultiDiGraph()
    used.add_nodes_from(range(case.graph.n))
    for (u, v, weight), amount in zip(case.arcs(), flow.flow, strict=True):
        assert 0 <= amount <= weight
        if amount:
            used.add_edge(u, v, amount=amount)
    assert nx.is_directed_acyclic_graph(used)
    if flow.value < math.inf:
        enters, leaves = used.in_degree(weight="amount"), used.out_degree(weight="amount")
        assert sum(enters[v] - leaves[v] for v in case.ends("sink")) == flow.value
        for v in set(used) - {*case.ends("source"), *case.ends("sink")}:
            assert enters[v] == leaves[v]
            assert case.vertex_weights is None or enters[v] <= case.vertex_weights[v]


def assert_true_packing(case, packing):
    arcs, n, shares = case.arcs(), case.graph.n, case.question["source"]
    load, sent, roots = [0] * len(arcs), dict.fromkeys(shares, 0), []
    for tree, amount, edges in zip(packing.trees, packing.weights, packing.edges, strict=True):
        assert amount > 0
        assert min(tree) >= 0
        assert list(edges) == [arcs[arc][:2] for arc in tree]
        drawn = nx.MultiDiGraph(list(edges))
        assert nx.is_arborescence(drawn)
        assert len(drawn) == n
        roots.append(next(nx.topological_sort(drawn)))
        sent[roots[-1]] += amount
        for arc in tree:
            load[arc] += amount
    assert packing.roots is None or list(packing.roots) == roots
    assert all(amount <= arc[2] for amount, arc in zip(load, arcs, strict=True))
    assert packing.value == sum(sent.values())
    best = math.inf  # by Edmonds' theorem
    for inside in itertools.product((False, True), repeat=n):
        entering = sum(w for u, v, w in arcs if inside[v] and not inside[u])
        outside = sum(share for root, share in shares.items() if not inside[root])
        if any(inside) and outside and entering < math.inf:
            best = min(best, Fraction(entering) // outside)
    assert all(sent[root] >= best * share for root, share in shares.items())


def variants(value, other, rng):
    """Yield (field, altered value). `other` is the same part of the answer to another case."""
    for each in (None, other, "text"):
        yield "", each
    if dataclasses.is_dataclass(value):
        for name in (field.name for field in dataclasses.fields(value)):
            for inner, each in variants(getattr(value, name), getattr(other, name, None), rng):
                yield f".{name}{inner}", dataclasses.replace(value, **{name: each})
    elif isinstance(value, int | float):
        for each in (value + 1, value - 1, value / 2, 0, math.inf, math.nan):
            yield "", each
    elif isinstance(value, np.ndarray) and value.size:
        for each in (value[1:], value[::-1], np.concatenate([value, value[:1]]), value / 2):
            yield "", each
        for change in (1, -1):
            each = value.copy()
            each.flat[rng.integers(value.size)] += change
            yield "", each
    elif isinstance(value, list | tuple) and value:
        i = rng.integers(len(value))
        for each in (value[1:], value[::-1], value + value[:1]):
            yield "", each
        for _, each in variants(value[i], value[i - 1], rng):
            yield "", type(value)([*value[:i], each, *value[i + 1 :]])
    elif type(value) is dict:
        for each in ({}, {key: -1 for key in value}, {key + 1: 1 for key in value}):
            yield "", each


def random_case(rng, kind, graph):
    choices = [0, 1, 2, 3, 7, 7, math.inf if rng.random() < 0.4 else 5]
    unit = 0.5 if kind != "packing" and rng.random() < 0.3 else 1

    def weights(count):
        return [choices[i] * unit for i in rng.integers(len(choices), size=count)]

    question = {"source": None} | random_question(rng, graph.n)
    if "flow" in kind:
        question = {"source": 0, "sink": int(rng.integers(1, graph.n))}
    if kind == "packing":
        question = {"source": {root: int(rng.integers(1, 4)) for root in range(rng.integers(1, 3))}}
    on_vertices = weights(graph.n) if kind.startswith(("mixed", "vertex")) else None
    return Case(graph.with_weights(weights(graph.m)), question, on_vertices)


def solve(kind, case):
    if kind == "packing":
        return dmc.pack_arborescences(case.graph, case.question["source"])
    options = case.question | {"vertex_weights": case.vertex_weights}
    if "flow" in kind:
        return dmc.max_flow(case.graph, **options)
    function = dmc.min_vertex_cut if kind == "vertex cut" else dmc.min_cut
    return function(case.graph, certify=True, **options)


def accepts(case, result):
    stated = {} if isinstance(result, dmc.Packing) else {"vertex_weights": case.vertex_weights}
    try:
        dmc.verify(case.graph, result, **case.question, **stated, epsilon=0)
    except ValueError:
        return False
    return True


CHECKS = {
    "cut": assert_true_cut,
    "mixed cut": assert_true_cut,
    "vertex cut": assert_true_cut,
    "flow": assert_true_flow,
    "mixed flow": assert_true_flow,
    "packing": assert_true_packing,
}


@pytest.mark.parametrize("kind", CHECKS)
def test_whatever_is_accepted_is_true(kind):
    rng, refused = np.random.default_rng(list(CHECKS).index(kind)), set()
    for _ in range(15):
        graph = random_graph(rng, most=4)
        case = random_case(rng, kind, graph)
        result, other = solve(kind, case), solve(kind, random_case(rng, kind, graph))
        assert accepts(case, result)
        CHECKS[kind](case, result)
        for field, altered in variants(result, other, rng):
            if type(altered) is not type(result):
                continue
            if accepts(case, altered):
                CHECKS[kind](case, altered)
            else:
                refused.add(field)
    # The question is stated, so the result's own is not heard; and its statistics claim nothing.
    fields = {f".{field.name}" for field in dataclasses.fields(result)}
    assert fields - refused <= {".stats", ".problem", ".vertex_weights"}
