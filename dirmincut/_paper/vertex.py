"""Theorem 1.3: the (1 + epsilon)-approximate vertex cut, rooted and global."""

import math

import numpy as np

from .._core import scans
from .._core.arrays import INFINITE, Indices
from .._model.question import Question
from .._solve.found import Found, single
from .._solve.runner import Runner
from .._solve.sinks import flows_to_sinks
from .._solve.split import VertexGraph, vertices_with
from .._solve.vertex import simple_separator
from .._solve.watch import Watch
from .chance import Dice
from .grid import Grid, refine_until_sure
from .vertex_sparsifier import VertexSparsifier


def approximate_separator(
    graph: VertexGraph, question: Question, slack: float, dice: Dice, runner: Runner
) -> Found:
    best = simple_separator(graph, question)
    if question.sources is not None:
        rooted = [(graph, [question.sources])]
    elif question.sinks is not None:
        rooted = [(graph.reversed(), [question.sinks])]
    else:
        roots = [single(root) for root in sample_roots(graph, best.value, dice)]
        rooted = [(graph, roots), (graph.reversed(), roots)]
    switch = max(1, round(slack / (1 - slack) * math.sqrt(graph.n)))  # epsilon * sqrt(n)
    sizes = [*dice.size_classes(1, switch), *dice.size_classes(switch + 1, graph.n)]
    runner.watch.parts = len(sizes) * len(rooted)
    for least, k in reversed(sizes):  # large sides are the cheapest to find
        for directed, roots in rooted:
            if best.timed_out:
                return best
            search_sizes(directed, roots, least, k, k <= switch, slack, dice, runner, best)
            runner.watch.parts_done += 1
    return best


def sample_roots(graph: VertexGraph, bound: int, dice: Dice) -> list[int]:
    """Sample by weight until one root should lie outside any one separator lighter than `bound`."""
    if graph.capacity.max() >= bound:
        return [int(graph.capacity.argmax())]
    weight = graph.capacity.astype(float)
    inside = bound / weight.sum() if bound < INFINITE and weight.any() else 1
    count = math.ceil(dice.draw() / -math.log(inside)) if inside < 1 else graph.n
    if count >= graph.n:
        return list(range(graph.n))
    return sorted(set(dice.rng.choice(graph.n, count, p=weight / weight.sum()).tolist()))


def search_sizes(
    graph: VertexGraph,
    roots: list[Indices],
    least: int,
    k: int,
    local: bool,
    slack: float,
    dice: Dice,
    runner: Runner,
    best: Found,
) -> None:
    """Look at sink sides of `least` to k vertices, by local searches or by whole flows."""

    # A root keeps its arcs even if its weight was rounded to 0.
    first, order = scans.group_by(graph.n, graph.tail)
    heads = graph.head if order is None else graph.head[order]
    tasks = [
        np.concatenate([root, *(heads[first[v] : first[v + 1]] for v in root)]) for root in roots
    ]

    def probe(grid: Grid, weight: int) -> int:
        sparsifier = VertexSparsifier.build(graph, grid, weight, dice)
        # One sample serves all roots: it only has to meet the one sink side that matters.
        sample = dice.hitting_set(np.arange(graph.n, dtype=np.int32), least)
        lightest = Found(grid.most_capacity(weight) + 1)
        runner.improve(
            _small_sides if local else _large_sides, (sparsifier, sample), tasks, lightest
        )
        side, lightest.side = lightest.side, None
        best.merge(lightest)
        if side is not None:
            graph.offer(side, best)
        return lightest.value

    refine_until_sure(k, slack, best, dice, probe)


def _small_sides(
    job: tuple[VertexSparsifier, Indices], attached: Indices, found: Found, watch: Watch
) -> None:
    sparsifier, sample = job
    meter = watch.meter()
    search = sparsifier.local_flow(meter)
    search.attach(attached)
    for i, sink in enumerate(sample.tolist()):
        found.offer(*search.query(sink, found.value), False)
        search.attach(sample[i : i + 1])  # any cut around it has now been seen
        found.flows += 1
        meter.spend(64)
    found.lower = found.value


def _large_sides(
    job: tuple[VertexSparsifier, Indices], attached: Indices, found: Found, watch: Watch
) -> None:
    sparsifier, sample = job
    attached = np.unique(attached)
    network = sparsifier.split_with_star
    sources = np.concatenate([single(network.n - 1), 2 * attached])
    sinks = 2 * sample[~np.isin(sample, attached)]
    try:
        flows_to_sinks((network, False, "local_flow"), (sources, sinks), found, watch)
    finally:
        if found.side is not None:
            found.side = vertices_with(found.side, 0)
