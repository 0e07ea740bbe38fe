"""`lightest_cuts` against the list of all cuts."""

import math
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from oracles import WEIGHT_KINDS, all_cuts, assert_real_cut, crossing, random_graph, random_question
from polls import a_second_for_each_poll

import dirmincut as dmc


def has_connected_sides(graph, side):
    parts = nx.empty_graph(graph.n)
    arcs = zip(graph.tail.tolist(), graph.head.tolist(), strict=True)
    parts.add_edges_from((u, v) for u, v in arcs if (u in side) == (v in side))
    return nx.number_connected_components(parts) == 2


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
@pytest.mark.parametrize("distinct", ["side", "arcs", "partition"])
def test_matches_brute_force(kind, distinct):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(30):
        graph = random_graph(rng, kind, most=6)
        if rng.random() < 0.5:  # few arcs leave many sides with the same arcs
            kept = slice(graph.m - rng.integers(0, min(graph.m, 8) + 1), None)
            graph = dmc.Graph(graph.tail[kept], graph.head[kept], graph.weight[kept], graph.n)
        question, min_side = random_question(rng, graph.n), rng.choice([1, 1, 2, 3])
        options = {"min_side": min_side, "connected": rng.random() < 0.4, "distinct": distinct}

        def key(side, graph=graph):
            if distinct == "partition":
                return tuple(v for v in range(graph.n) if (v in side) == (0 in side))
            return tuple(sorted(side) if distinct == "side" else crossing(graph, side))

        expected = {
            key(side): weight
            for side, weight in sorted(all_cuts(graph, **question).items(), key=lambda x: -x[1])
            if weight < math.inf and min_side <= len(side) <= graph.n - min_side
            if not options["connected"] or has_connected_sides(graph, side)
        }
        cuts = list(dmc.lightest_cuts(graph, **options, **question))
        assert sorted(key(cut.source_side) for cut in cuts) == sorted(expected)
        for cut in cuts:
            assert_real_cut(graph, cut, **question)
            assert min(len(cut.source_side), len(cut.sink_side)) >= min_side
            assert not options["connected"] or has_connected_sides(graph, cut.source_side)
            assert cut.value == pytest.approx(float(expected[key(cut.source_side)]), rel=1e-15)
            assert cut.lower_bound <= cuts[0].value
        values = [cut.value for cut in cuts]
        assert values == (
            sorted(values)
            if graph.weight.dtype.kind == "i"
            else pytest.approx(sorted(values), rel=1e-15, abs=0)
        )


def test_finds_the_weak_spots_around_a_strong_core():
    """Each of 30 pairs hangs on the core by one arc in, which is lighter than any other."""
    rng = np.random.default_rng(0)
    tours = [rng.permutation(500) for _ in range(4)]
    arcs = [(u, v, 900) for tour in tours for u, v in zip(tour, np.roll(tour, 1), strict=True)]
    for i in range(30):
        a, b = 500 + 2 * i, 501 + 2 * i
        arcs += [(i, a, 100 + i), (a, b, 900), (b, a, 900), (b, i, 900)]
    cuts = list(islice(dmc.lightest_cuts(dmc.Graph(*zip(*arcs, strict=True)), min_side=2), 32))
    assert [cut.value for cut in cuts] == [*range(100, 130), 201, 202]
    assert cuts[-1].sink_side.tolist() == [500, 501, 504, 505]


def test_distinct_arcs_does_not_go_through_the_sides():
    star = dmc.Graph([0] + [1] * 40, range(1, 42), [1] + [5] * 40)
    cuts = islice(dmc.lightest_cuts(star, distinct="arcs", min_side=2), 43)
    assert [cut.value for cut in cuts] == [0, 1, *[5] * 40, 10]


def test_ties_soon_reach_a_large_side():
    cut = next(dmc.lightest_cuts(dmc.Graph([], [], n=200), min_side=40))
    assert (cut.value, min(len(cut.source_side), len(cut.sink_side))) == (0, 40)


def test_a_hopeless_side_ends_at_once_or_at_the_time_limit():
    each = np.arange(1, 300)
    star = dmc.Graph(np.append(each, 0 * each), np.append(0 * each, each))
    assert list(dmc.lightest_cuts(star, min_side=151)) == []
    with a_second_for_each_poll(), pytest.raises(TimeoutError):
        next(dmc.lightest_cuts(star, min_side=100, time_limit=50))


def test_the_connected_cuts_of_a_tree_are_its_edges_and_then_end():
    rng = np.random.default_rng(0)
    child = np.arange(1, 40)
    parent, weight = np.maximum(0, child - rng.integers(1, 5, 39)), rng.integers(1, 99, 39)
    tree = dmc.Graph(np.r_[parent, child], np.r_[child, parent], np.tile(weight, 2))
    cuts = dmc.lightest_cuts(tree, connected=True, distinct="partition")
    assert [cut.value for cut in cuts] == sorted(weight)


def test_bad_input_raises_at_the_call():
    graph = dmc.Graph([0, 1], [1, 0], labels="ab")
    assert [cut.edges for cut in dmc.lightest_cuts(graph, iter("b"))] == [[("b", "a")]]
    with pytest.raises(ValueError, match="min_side must be at least 1"):
        dmc.lightest_cuts(graph, min_side=0)
    with pytest.raises(ValueError, match="distinct must be one of"):
        dmc.lightest_cuts(graph, distinct="edges")
    with pytest.raises(ValueError, match="not a vertex"):
        dmc.lightest_cuts(graph, "c")
