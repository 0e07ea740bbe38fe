"""`critical_arcs` against the list of all cuts."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from oracles import WEIGHT_KINDS, all_cuts, crossing, random_graph, random_question

import dirmincut as dmc


def assert_agrees(critical, arc_sets):
    assert critical.some.tolist() == sorted(set().union(*arc_sets))
    assert critical.every.tolist() == sorted(set.intersection(*arc_sets or [set()]))


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_matches_brute_force(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(250):
        graph = random_graph(rng, kind)
        question = random_question(rng, graph.n)
        weights = all_cuts(graph, **question)
        limit = min(weights.values()) * (1 + Fraction(graph.weight.dtype.kind == "f", 10**10))
        ties = [side for side in weights if weights[side] <= limit < math.inf]
        critical = dmc.critical_arcs(graph, **question)
        assert critical.value == dmc.min_cut(graph, **question).value
        assert_agrees(critical, [set(crossing(graph, side)) for side in ties])


@pytest.mark.parametrize("unit", [1, 0.1])
def test_nested_ties_and_weightless_arcs(unit):
    """Each step of a random tree weighs 3 both ways, in one piece or in two."""
    rng = np.random.default_rng(1)
    for _ in range(40):
        child = np.arange(1, 12)
        parent = np.maximum(child - rng.integers(1, 3, 11), 0)
        part, loose = rng.integers(0, 3, 22), rng.integers(0, 12, (2, 6))
        tail, head = np.tile(np.r_[child, parent], 2), np.tile(np.r_[parent, child], 2)
        weight = np.r_[part, 3 + (rng.random(22) < 0.2) - part, [0] * 6] * unit
        graph = dmc.Graph(np.r_[tail, loose[0]], np.r_[head, loose[1]], weight)
        question = random_question(rng, 12)
        cuts = dmc.all_min_cuts(graph, **question)
        assert_agrees(dmc.critical_arcs(graph, **question), [set(cut.arcs) for cut in cuts])


@pytest.mark.parametrize("unit", [1, 0.1])
def test_ties_within_the_components_of_other_ties(unit):
    """Unions of a few local cycles have many crossing minimum cuts, and take several rounds."""
    rng = np.random.default_rng(2)
    for _ in range(30):
        tours = np.argsort(np.arange(24) + rng.normal(0, 1, (rng.integers(1, 4), 24)), axis=1)
        extra = rng.integers(0, 24, 8)
        tail = np.r_[tours.ravel(), extra]
        head = np.r_[np.roll(tours, -1, axis=1).ravel(), (extra + rng.integers(-2, 3, 8)) % 24]
        graph = dmc.Graph(tail, head, np.r_[[1] * tours.size, rng.integers(0, 3, 8)] * unit)
        cuts = dmc.all_min_cuts(graph, 0)
        assert_agrees(dmc.critical_arcs(graph, 0), [set(cut.arcs) for cut in cuts])


def test_labels_and_pickling():
    critical = dmc.critical_arcs(dmc.Graph([0, 1, 0], [1, 2, 2], [3, 3, 1], labels="abc"), "a", "c")
    for each in pickle.loads(pickle.dumps(critical)), critical:
        assert each.some_edges == [("a", "b"), ("b", "c"), ("a", "c")]
        assert (each.value, each.every.tolist(), each.every_edges) == (4, [2], [("a", "c")])
