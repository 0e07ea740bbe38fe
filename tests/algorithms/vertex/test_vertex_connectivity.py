"""`all_min_vertex_cuts`, and `cut_values` and `connected_groups` by vertices."""

import math
import pickle
from fractions import Fraction
from itertools import combinations, islice

import igraph
import numpy as np
import pytest
from oracles import WEIGHT_KINDS, random_question, random_weights
from polls import a_second_for_each_poll
from separators import (
    every_separator,
    glued,
    groups_by_recursion,
    random_digraph,
    undirected,
    vertex_groups,
)

import dirmincut as dmc


def listed(*arguments, **options):
    cuts = dmc.all_min_vertex_cuts(*arguments, **options)
    return sorted(tuple(cut.separator.tolist()) for cut in cuts)


def groups(graph, k):
    return [tuple(group.tolist()) for group in dmc.connected_groups(graph, k, by="vertices")]


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_separators_match_brute_force(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(40):
        graph = random_digraph(rng, 7)
        weights = random_weights(rng, graph.n, kind)
        question = random_question(rng, graph.n, terminals=False)
        every = every_separator(graph, weights, **question)
        least = min(every.values(), default=0)
        tie = 1 + Fraction(weights.dtype.kind == "f", 10**10)
        cuts = list(dmc.all_min_vertex_cuts(graph, vertex_weights=weights, **question))
        found = sorted(tuple(cut.separator.tolist()) for cut in cuts)
        assert found == sorted(each for each in every if every[each] <= least * tie)
        for cut in cuts[:4]:
            dmc.verify(graph, cut, vertex_weights=weights)


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_values_match_brute_force(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(15):
        graph = random_digraph(rng, 7)
        weights = random_weights(rng, graph.n, kind)
        hub = rng.permutation(graph.n)[: rng.integers(1, 1 + graph.n // 2)].tolist()
        role, other = ("source", "sink")[:: rng.choice([1, -1])]
        values = dmc.cut_values(graph, by="vertices", vertex_weights=weights, **{role: hub})
        for v, value in enumerate(values):
            every = {} if v in hub else every_separator(graph, weights, **{role: hub, other: v})
            least = min(every.values(), default=math.inf)
            exact = weights.dtype.kind == "i"
            assert value == (least if exact else pytest.approx(float(least), rel=1e-9, abs=0))


def test_groups_match_brute_force():
    rng = np.random.default_rng(0)
    for _ in range(150):
        graph, k = random_digraph(rng, 8), int(rng.integers(0, 5))
        assert groups(graph, k) == vertex_groups(graph, k)


@pytest.mark.parametrize("seed", range(12))
def test_groups_of_larger_graphs_match_a_plain_recursion(seed):
    k = 2 + seed % 3
    graph = glued(np.random.default_rng(seed), 15, k)
    assert groups(graph, k) == groups_by_recursion(graph, k)


@pytest.mark.parametrize("shape", [[9], [3, 6], [2, 2, 4]])
@pytest.mark.parametrize("circular", [False, True])
def test_separators_of_lattices_match_igraph(shape, circular):
    peer = igraph.Graph.Lattice(shape, circular=circular).simplify()
    expected = sorted(tuple(sorted(each)) for each in peer.minimum_size_separators())
    assert listed(peer) == expected


def test_a_complete_graph_is_one_group_without_a_separator():
    complete = undirected(*zip(*combinations(range(5), 2), strict=True))
    assert listed(complete) == listed(complete, vertex_weights=[0] * 5) == []
    assert dmc.cut_values(complete, 0, by="vertices").tolist() == [math.inf] * 5
    assert [groups(complete, k) for k in (-1, 4.0, 5, math.inf)] == [[(0, 1, 2, 3, 4)]] * 2 + [
        []
    ] * 2
    assert groups(dmc.Graph([], [], n=0), 0) == []


def test_a_vertex_of_weight_0_may_join_any_separator():
    path = undirected([0, 1, 2], [1, 2, 3])
    assert listed(path, vertex_weights=[0, 1, 2, 1]) == [(1,)]  # 0 must stay, as a side
    assert listed(path, 0, 2, vertex_weights=[0, 1, 2, 0]) == [(1,), (1, 3)]
    assert listed(dmc.Graph([], [], n=3)) == [()]


def test_floats_tie_despite_rounding():
    graph = dmc.Graph([0, 0, 1, 2, 3], [1, 2, 3, 3, 4])
    weights = [9, 0.1, 0.2, 0.3, 9]
    assert listed(graph, 0, vertex_weights=weights) == [(1, 2), (3,)]
    assert listed(graph, 0, 4, vertex_weights=weights) == [(1, 2), (3,)]


def test_weights_near_the_integer_limit_stay_exact():
    graph = dmc.Graph([0, 1, 1, 1], [1, 2, 3, 4])
    weights = [1, 2**62 + 1, 1, 1, 1]
    values = dmc.cut_values(graph, 0, by="vertices", vertex_weights=weights)
    assert values.tolist() == [math.inf] * 2 + [2**62 + 1] * 3


def test_results_are_in_labels_and_pickle():
    graph = undirected([0, 1], [1, 2], labels="abc")
    (cut,) = dmc.all_min_vertex_cuts(graph, "c", vertex_weights={"a": 1, "b": 2.5, "c": 1})
    copy = pickle.loads(pickle.dumps(cut))
    assert (copy.source_side, copy.separator, copy.sink_side) == (["c"], ["b"], ["a"])
    assert copy.value == 2.5
    assert dmc.connected_groups(graph, 1, by="vertices") == [["a", "b", "c"]]


def test_bad_input_raises_at_the_call():
    graph = dmc.Graph([0, 1], [1, 0], labels="ab")
    with pytest.raises(ValueError, match="not a vertex"):
        dmc.all_min_vertex_cuts(graph, "c")
    with pytest.raises(ValueError, match="is negative"):
        dmc.all_min_vertex_cuts(graph, vertex_weights=[1, -1])
    with pytest.raises(ValueError, match="by must be one of"):
        dmc.cut_values(graph, "a", by="nodes")
    with pytest.raises(ValueError, match="needs by='vertices'"):
        dmc.cut_values(graph, "a", vertex_weights=[1, 1])
    with pytest.raises(ValueError, match="must be whole"):
        dmc.connected_groups(graph, 1.5, by="vertices")
    with pytest.raises(ValueError, match="arc weights play no part"):
        dmc.connected_groups(graph, 1, by="vertices", weight="length")


def strip(n, width, step=None):
    """Cliques of `width` vertices in a row, each `step` on from the last."""
    starts = np.arange(0, n - width + 1, step or width - 1)
    pairs = np.array(list(combinations(range(width), 2)))
    return undirected(*(starts[:, None, None] + pairs).reshape(-1, 2).T)


def fan(n):
    """Squares that share one corner."""
    a = np.arange(1, n - 2, 3)
    return undirected(np.r_[0 * a, a, a + 1, a + 2], np.r_[a, a + 1, a + 2, 0 * a])


def comb(n):
    v = np.arange(n // 3)
    return dmc.Graph(np.r_[3 * v[:-1], 3 * v, 3 * v + 1], np.r_[3 * v[1:], 3 * v + 1, 3 * v + 2])


def dominoes(n):
    """Cliques of five around a wheel. Each has three neighbours only while the last one stays."""
    a = 5 * np.arange(n // 10)
    rim = a[-1] + 5 + np.arange(len(a) * 5)
    pairs = [(a + i, a + j) for i, j in combinations(range(5), 2)]
    pairs += [(a[:-1] + 4, a[1:]), (a + 1, rim[a]), (rim, np.roll(rim, 1))]
    pairs += [(rim, 0 * rim + rim[-1] + 1)]
    shuffled = np.random.default_rng(1).permutation(rim[-1] + 2)
    return undirected(*shuffled[np.concatenate(pairs, axis=1)])


THIN = {
    "separators of a path": lambda n: listed(strip(n, 2)),
    "separators of a path from its end": lambda n: listed(strip(n, 2), 0),
    "separators along a path": lambda n: listed(strip(n, 2), 0, n - 1),
    "separators of a strip": lambda n: listed(strip(n, 3, 1)),
    "separators of a fan": lambda n: listed(fan(n)),
    "separators of a one-way comb": lambda n: listed(comb(n), 0),
    "values along a strip": lambda n: dmc.cut_values(strip(n, 3, 1), 0, by="vertices"),
    "groups of a chain": lambda n: groups(strip(n, 4), 2),
    "groups of a chain with double joints": lambda n: groups(strip(n, 5, 3), 3),
    "groups of a strip": lambda n: groups(strip(n, 4, 1), 3),
    "groups of a fan": lambda n: groups(fan(n), 2),
    "groups of dominoes": lambda n: groups(dominoes(n), 3),
}


@pytest.mark.parametrize("job", THIN)
def test_thin_graphs_take_far_less_than_quadratic_work(job):
    polls = []
    for n in 500, 4000:
        with a_second_for_each_poll() as clock:
            THIN[job](n)
        polls.append(clock.polls)
    assert 0 < polls[1] < 16 * polls[0]


def test_twin_sinks_do_not_each_go_through_the_same_separators():
    """Nine paths, each with two places to cut, lead to a hub and to twins that lead nowhere.

    A heavy gate, which every separator needs, feeds the twins, so that the sweep serves them first.
    """
    gate, porch, hub, polls = 19, 20, 21, []
    for count in 1, 20:
        twins = range(22, 22 + count)
        arcs = [(0, gate), (gate, porch), (porch, hub), (hub, porch), *((gate, t) for t in twins)]
        for a in range(1, 10):
            arcs += [(0, a), (a, a + 9), (hub, a + 9), *((a + 9, t) for t in [hub, *twins])]
        tail, head = np.transpose(arcs)
        weights = [1] * 19 + [100] + [math.inf] * (count + 2)
        with a_second_for_each_poll() as clock:
            assert len(listed(dmc.Graph(tail, head), 0, vertex_weights=weights)) == 2**9
        polls.append(clock.polls)
    assert polls[1] < 1.5 * polls[0]


def test_the_first_of_exponentially_many_come_at_once():
    a = np.arange(2, 62)
    paths = dmc.Graph(np.r_[0 * a, a, a + 60], np.r_[a, a + 60, 0 * a + 1])
    first = {tuple(cut.separator) for cut in islice(dmc.all_min_vertex_cuts(paths, 0, 1), 100)}
    assert len(first) == 100
    assert {len(each) for each in first} == {60}


@pytest.mark.parametrize(
    "call",
    [
        lambda graph, **options: list(dmc.all_min_vertex_cuts(graph, **options)),
        lambda graph, **options: dmc.cut_values(graph, 0, by="vertices", **options),
        lambda graph, **options: dmc.connected_groups(graph, 2, by="vertices", **options),
    ],
)
def test_time_limit_and_progress(call):
    graph, shares = strip(600, 4), []
    with a_second_for_each_poll() as clock:
        call(graph, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-2] < shares[-1] == 1
    for limit in 0, clock.polls // 2:
        with a_second_for_each_poll(), pytest.raises(TimeoutError):
            call(graph, time_limit=limit)
