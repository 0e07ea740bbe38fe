"""Each stage of the default method saves steps, on a graph where it has something to do."""

import math
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
import shapes
from oracles import assert_real_cut
from polls import a_second_for_each_poll
from tunings import counted_cut

import dirmincut as dmc
from dirmincut._algorithms.sweep import sweeper
from dirmincut._algorithms.tuning import DEFAULT_TUNING

NEVER = 2**40


def folded_ring(n):
    """The minimum is the two vertices at a fold, and very many cuts are nearly as light."""
    rng, v, reach = np.random.default_rng(0), np.arange(n), math.isqrt(n)
    skips = (v, (v + reach) % n, rng.integers(1, 4, n))
    return shapes.assembled(rng, (v, (v + 1) % n, n * reach), (v, v[::-1], n), skips)


def skipping_ring(n):
    """In the order of the ring, each vertex would draw on the same far skips again."""
    rng, v = np.random.default_rng(0), np.arange(n)
    skips = ((v + math.isqrt(n)) % n, v, rng.integers(9, 12, n))
    return shapes.assembled(rng, (v, (v + 1) % n, n**2), skips)


def tied_comb(n):
    """Paths of all lengths, with heavy arcs that make every light cut part their two ends."""
    k, v = n // 4, np.arange(n + 2)
    upper, lower, out, back = np.arange(n).reshape(4, k)
    paths = [(upper[:-1], upper[1:], k - upper[:-1]), (upper, k, 1), (out, back[::-1], 1)]
    paths += [(each[:-1], each[1:], k + 1) for each in (lower, out, back)]
    ties = (n, [0, 2 * k], n), ([k - 1, 2 * k - 1, n - 1], n + 1, n), (v, n, n**2), (n + 1, v, n**2)
    return shapes.assembled(np.random.default_rng(0), *paths, *ties)


def weak_rings(n):
    """Each two-way ring is just weaker than the lightest vertex."""
    rng, rings = np.random.default_rng(0), np.arange(n).reshape(6, -1)
    along = [(rings, np.roll(rings, step, 1), n // 4) for step in (1, -1)]
    return shapes.assembled(
        rng, *along, *shapes.tours(rng, rings.ravel(), rng.integers(1, 11, (1, n)))
    )


def heavy_cycle(n):
    rng = np.random.default_rng(0)
    light = rng.integers(1, 4, (3, n))
    return shapes.assembled(rng, *shapes.tours(rng, np.arange(n), [1000, *light]))


# For each stage: (graph, n, a terminal in so many, the tuning without it, how many times the steps)
STAGES = {
    "one_direction": (shapes.uneven, 2000, None, {"one_direction": False}, 1.5),
    "screening": (shapes.lattice, 8000, None, {"size_for_screening": NEVER}, 1.5),
    "pairs": (folded_ring, 8000, None, {"pairs": False}, 3),
    "contraction": (shapes.large_clusters, 8000, None, {"share_left": 0}, 1.5),
    "halving": (weak_rings, 12_000, None, {"most_clusters_halved": 0}, 1.5),
    "flow_engine": (tied_comb, 4000, None, {"passes_per_sink": NEVER}, 3),
    "scouting": (heavy_cycle, 24_000, 60, {"passes_before_scouting": NEVER}, 1.5),
    "random sinks": (skipping_ring, 8000, None, {"random_sinks": False}, 3),
}


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_saves_steps(stage):
    shape, n, spacing, without, saving = STAGES[stage]
    graph = shape(n)
    terminals = spacing and range(0, graph.n, spacing)
    cut, steps = counted_cut(DEFAULT_TUNING, graph, terminals)
    slower, more_steps = counted_cut(replace(DEFAULT_TUNING, **without), graph, terminals)
    assert_real_cut(graph, cut, terminals=terminals)
    assert cut.value == cut.lower_bound == slower.value
    assert more_steps > saving * steps
    if stage != "random sinks":  # those are the kernel's own
        assert stage in cut.stats["stages"]
        assert stage not in slower.stats["stages"]


def test_renumbering_brings_neighbours_together():
    """It saves no steps, but cache misses, which the distance between an arc's ends stands for."""
    graph = shapes.wheel(70_000)
    with mock.patch.object(sweeper, "start_sweep", wraps=sweeper.start_sweep) as started:
        cut = dmc.min_cut(graph, 0)
    assert "renumbering" in cut.stats["stages"]
    assert_real_cut(graph, cut, source=0)
    before, after = (call.args[0].network.arcs() for call in started.call_args_list[:2])
    near = [np.mean(abs(tail - head) < 256) for tail, head, _ in (before, after)]
    assert near[0] < 0.01 < 0.4 < near[1]


def test_the_stages_are_named_in_order():
    triangle = dmc.Graph([0, 1, 2], [1, 2, 0], [1, 2, 3])
    assert dmc.min_cut(triangle).stats["stages"] == ["sweep"]
    assert dmc.min_cut(triangle, weight=False).stats["stages"] == ["one_direction", "sweep"]
    assert dmc.min_cut(triangle, 0, 1).stats["stages"] == ["flow_engine"]
    assert "stages" not in dmc.min_cut(triangle, method="hao_orlin").stats
    assert dmc.min_cut(shapes.clusters(4000)).stats["stages"] == ["sweep", "pairs", "contraction"]


def test_vertex_and_mixed_cuts_name_their_stages_too():
    ring = np.arange(8)
    graph = dmc.Graph(np.r_[ring, ring], np.r_[ring + 1, ring + 2] % 8)
    for ends in {}, {"source": 0}, {"sink": 0}:
        assert dmc.min_vertex_cut(graph, **ends).stats["stages"] == ["sweep"]
        assert dmc.min_cut(graph, vertex_weights=[1] * 8, **ends).stats["stages"] == ["sweep"]
    assert dmc.min_vertex_cut(graph, 0, 4).stats["stages"] == ["flow_engine"]


def test_a_mixed_cut_follows_the_heavy_arcs():
    """A sink counts as nearly full only if its arcs can bring the supply that is next to it."""
    graph = heavy_cycle(4000)
    with a_second_for_each_poll(graph.n + graph.m) as clock:
        cut = dmc.min_cut(graph, vertex_weights=np.full(graph.n, 1000))
    assert cut.value == dmc.min_cut(graph).value
    assert clock.polls < 170  # passes
