"""`min_vertex_cut` against brute force and igraph."""

import itertools
import math

import igraph
import numpy as np
import pytest
import shapes
from oracles import (
    WEIGHT_KINDS,
    assert_minimum_separator,
    assert_real_separator,
    random_graph,
    random_question,
    random_weights,
)
from tunings import tuned_separator

import dirmincut as dmc


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize(
    ("method", "epsilon"), [("auto", 0), ("auto", 0.4), ("sparsify", 0.1), ("sparsify", 0.5)]
)
def test_matches_brute_force(method, epsilon, kind):
    rng = np.random.default_rng([int(10 * epsilon), WEIGHT_KINDS.index(kind)])
    for seed in range(300 if epsilon == 0 else 80):
        graph = random_graph(rng, "small", most=8)
        weights = random_weights(rng, graph.n, kind)
        question = random_question(rng, graph.n, terminals=method == "auto")
        cut = dmc.min_vertex_cut(
            graph, vertex_weights=weights, method=method, epsilon=epsilon, seed=seed, **question
        )
        assert_minimum_separator(graph, weights, cut, epsilon, **question)
        if method == "auto":
            assert cut.value <= cut.lower_bound * (1 + epsilon) * (1 + 1e-9)
        dmc.verify(graph, cut)


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("epsilon", [0, 0.4])
def test_screening_matches_brute_force_on_any_threads(epsilon, kind):
    rng = np.random.default_rng([int(10 * epsilon), WEIGHT_KINDS.index(kind)])
    for _ in range(150):
        graph = random_graph(rng, "small", most=8)
        weights = random_weights(rng, graph.n, kind)
        question = random_question(rng, graph.n)
        options = {"vertex_weights": weights, "epsilon": epsilon, **question}
        cut, parallel = (
            tuned_separator("screening", graph, workers=each, **options) for each in (1, 2)
        )
        assert_minimum_separator(graph, weights, cut, epsilon, **question)
        assert list(parallel.sink_side) == list(cut.sink_side)


def test_connectivity_matches_igraph():
    rng = np.random.default_rng(1)
    for _ in range(60):
        n = int(rng.integers(10, 28))
        group = rng.integers(0, 3, n)
        across = np.outer(group, group) == 2
        matrix = rng.random((n, n)) < np.where(across, 0.1 * rng.random(), 0.4 + 0.6 * rng.random())
        np.fill_diagonal(matrix, False)
        cut = dmc.min_vertex_cut(matrix)
        assert_real_separator(dmc.as_graph(matrix), np.ones(n, int), cut)
        assert (
            min(cut.value, n - 1) == igraph.Graph.Adjacency(matrix.tolist()).vertex_connectivity()
        )


@pytest.mark.parametrize("tuning", ["default", "screening", "everything"])
def test_terminals_match_the_least_cut_between_two_of_them(tuning):
    rng = np.random.default_rng(2)
    for _ in range(25):
        graph = shapes.clusters(60, rng.integers(100), size=10)
        weights, terminals = rng.integers(0, 6, graph.n), rng.permutation(graph.n)[:5].tolist()
        cut = tuned_separator(tuning, graph, weights, terminals=terminals, certify=True)
        assert_real_separator(graph, weights, cut, terminals=terminals)
        dmc.verify(graph, cut, terminals=terminals, vertex_weights=weights, epsilon=0)
        assert cut.value == min(
            dmc.min_vertex_cut(graph, *pair, vertex_weights=weights).value
            for pair in itertools.permutations(terminals, 2)
        )


def test_no_separator_is_an_outcome_of_its_own():
    tail, head = zip(*itertools.permutations(range(5), 2), strict=True)
    cut = dmc.min_vertex_cut(dmc.Graph(tail, head))
    assert (cut.value, cut.separator, len(cut.source_side)) == (math.inf, None, 0)
    assert "no separator" in repr(cut)


def test_infinite_pair_names_an_uncuttable_path():
    graph = dmc.Graph([0, 0, 1, 2, 3], [1, 2, 4, 3, 4], labels="sabct")
    weights = {"s": 1, "a": 1, "b": math.inf, "c": math.inf, "t": 1}
    assert dmc.min_vertex_cut(graph, "s", "t", vertex_weights=weights).path == list("sbct")
    assert dmc.min_vertex_cut(graph, "s", "a").path == ["s", "a"]


def test_integers_mixed_with_inf_stay_exact():
    graph = dmc.Graph([0, 1, 2, 3], [1, 2, 3, 4])
    cut = dmc.min_vertex_cut(graph, 0, 4, vertex_weights=[1, 2**60 + 2, math.inf, 2**60 + 1, 1])
    assert (cut.value, cut.separator.tolist()) == (2**60 + 1, [3])
    dmc.verify(graph, cut)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vertex_weights": [1, 1]}, "length 2"),
        ({"vertex_weights": [1, math.nan, 1]}, "vertex 1 is NaN"),
        ({"vertex_weights": [1, 1, -3]}, "vertex 2 is negative"),
        ({"vertex_weights": {0: 1, 1: 1}}, "no weight for vertex 2"),
        ({"epsilon": 1}, r"epsilon must be in \[0, 1\)"),
        ({"epsilon": -0.1}, "epsilon must be in"),
        ({"method": "sparsify"}, "needs epsilon > 0"),
        ({"method": "sparsify", "epsilon": 0.1, "terminals": [0, 1]}, "cannot take terminals"),
        ({"terminals": [0]}, "at least two"),
        ({"method": "hao_orlin"}, "method must be one of"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        dmc.min_vertex_cut(dmc.Graph([0, 1, 2], [1, 2, 0]), **options)


def test_weights_by_attribute_name():
    graph = igraph.Graph(
        [(0, 1), (1, 2), (2, 3)], directed=True, vertex_attrs={"size": [1, 7, 4, 1]}
    )
    assert dmc.min_vertex_cut(graph, 0, 3, vertex_weights="size").value == 4
