"""Theorem 1.3: the (1 + epsilon)-approximate vertex cut, rooted and global."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..._core.base.arrays import (
    INFINITE,
    Capacities,
    Indices,
    complement,
    indices_of,
    mask_of,
    single,
)
from ..._core.base.resources import WorkCounter
from ..._core.graph import scans
from ..._core.graph.network import Network
from ..._core.paper.local_vertex_flow import LocalVertexFlow
from ..._model.partition import Partition
from ..._model.question import Question
from ..._runtime.monitor import OutOfTime
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..batches import search_all
from ..flow.sinks import BlackBox, flows_to_sinks
from ..incumbent import Incumbent
from ..rooted import RootedProblem
from ..vertex.split import VertexGraph, split_arcs, vertices_with
from .failure_budget import FailureBudget, Sample
from .plan import Plan
from .rounding import Rounding, refine_until_sure, rounding_pays


def approximate_separator(graph: VertexGraph, question: Question, plan: Plan) -> None:
    """Improve `plan.best`, for each range of sizes of the sink side in turn."""
    if question.sources is not None:
        rooted = [(graph, [question.sources])]
    elif question.sinks is not None:
        rooted = [(graph.reversed(), [question.sinks])]
    else:
        roots = [single(root) for root in sample_roots(graph, plan.best.value, plan.budget)]
        rooted = [(graph, roots), (graph.reversed(), roots)]
    # The cases meet at epsilon * sqrt(n), or where a sample would be every vertex anyway.
    epsilon = plan.slack / (1 - plan.slack)
    split = math.ceil(max(epsilon * math.sqrt(graph.n), 4 * plan.budget.next_draw()))
    plan.record.k = split = min(split, graph.n)
    everyone = np.arange(graph.n, dtype=np.int32)
    sample = plan.sample(everyone, split + 1) if split < graph.n else None
    plan.scheduler.monitor.parts = len(rooted)
    try:
        with plan.step("sampling"):
            for directed, roots in rooted:
                sweep = SizeSweep(directed, roots, plan)
                if sample is not None:
                    sweep.large_sides(sample)
                sweep.small_sides(split)
                plan.scheduler.monitor.parts_done += 1
    except OutOfTime:
        plan.best.timed_out = True


def sample_roots(graph: VertexGraph, bound: int, budget: FailureBudget) -> list[int]:
    """Sample by weight until one root should lie outside any one separator lighter than `bound`."""
    if graph.capacity.max() >= bound:
        return [int(graph.capacity.argmax())]
    weight = graph.capacity.astype(float)
    inside = bound / weight.sum() if bound < INFINITE and weight.any() else 1
    count = math.ceil(budget.draw() / -math.log(inside)) if inside < 1 else graph.n
    if count >= graph.n:
        return list(range(graph.n))
    return sorted(set(budget.rng.choice(graph.n, count, p=weight / weight.sum()).tolist()))


@dataclass(frozen=True, slots=True)
class VertexSparsifier:
    """Lemma 3.1. One serves every root, whose arcs and star are added by whoever searches it."""

    tail: Indices
    head: Indices  # sorted
    capacity: Capacities  # by vertex
    crowded: Indices  # vertices whose arcs were replaced by one from the root
    star: int

    @classmethod
    def build(
        cls,
        simple: Arcs,
        capacity: Capacities,
        rounding: Rounding,
        weight: int,
        budget: FailureBudget,
    ) -> "VertexSparsifier":
        """Preserve a separator of at most `weight` with at most rounding.k vertices behind it.

        The arcs must be sorted by head, without loops or parallel ones.
        """
        steps, tail, head = rounding.round(capacity, budget), simple.tail, simple.head
        if not steps.all():
            present = (steps > 0)[tail]
            tail, head = tail[present], head[present]
        degree = np.diff(_first(simple.n, head))
        crowded = degree > min(simple.n, rounding.most_steps(weight) + rounding.k - 1)
        if crowded.any():
            present = ~crowded[head]
            tail, head = tail[present], head[present]
        return cls(
            tail, head, rounding.capacities(steps, weight), indices_of(crowded), rounding.star
        )

    def local_flow(self, counter: WorkCounter) -> LocalVertexFlow:
        first = _first(len(self.capacity), self.head)
        search = LocalVertexFlow(first, self.tail, self.capacity, self.star, counter)
        search.attach(self.crowded)
        return search

    def split_with_star(self) -> Arcs:
        """The split graph, with the root as one more vertex, the last."""
        split, n = split_arcs(self.tail, self.head, self.capacity, INFINITE), len(self.capacity)
        star = np.full(n, self.star, np.int64)
        star[self.crowded] = INFINITE
        return Arcs(
            2 * n + 1,
            np.concatenate([split.tail, np.full(n, 2 * n, np.int32)]),
            np.concatenate([split.head, np.arange(0, 2 * n, 2, dtype=np.int32)]),
            np.concatenate([split.capacity, star]),
        )


def _first(n: int, head: Indices) -> Indices:
    return scans.group_by(n, head)[0]


class SizeSweep:
    """Large sides go first. They need the fewest flows, and their sinks then join the root."""

    def __init__(self, graph: VertexGraph, roots: list[Indices], plan: Plan) -> None:
        self._graph, self._plan = graph, plan
        turned = Arcs(graph.n, graph.head, graph.tail, np.ones(len(graph.head), np.int64))
        self._simple = Arcs.of(turned.network(plan.scheduler.monitor)).reversed()
        # A root keeps its arcs even if its weight is rounded to 0.
        self._attached = [np.append(root, graph.out_neighbours(root)) for root in roots]
        self._joined = np.empty(0, np.int32)

    def large_sides(self, sample: Sample) -> None:
        """By a whole flow to each sampled sink. Without rounding, one graph serves all sizes."""
        n, plan, rounds = self._graph.n, self._plan, self._rounding_pays()
        for k, sinks in sample.by_size() if rounds else [(n, sample.sinks)]:
            refine_until_sure(k, plan, partial(self._probe, sinks, False), rounds)
            self._joined = np.append(self._joined, sinks)

    def small_sides(self, k: int) -> None:
        """By a local search from every vertex."""
        probe = partial(self._probe, complement(self._graph.n, self._joined), True)
        refine_until_sure(k, self._plan, probe, self._rounding_pays(), needs_star=True)

    def _rounding_pays(self) -> bool:
        return rounding_pays(lambda: self._graph.capacity[self._simple.tail], self._plan)

    def _probe(self, sinks: Indices, local: bool, rounding: Rounding, weight: int) -> bool:
        graph, plan, monitor = self._graph, self._plan, self._plan.scheduler.monitor
        monitor.poll()
        sparsifier = VertexSparsifier.build(
            self._simple, graph.capacity, rounding, weight, plan.budget
        )
        plan.record.note_sparsifier(len(sparsifier.tail), rounding.tau, len(sparsifier.crowded))
        monitor.poll()
        search = partial(_local_searches, sparsifier, sinks)
        if not local:
            search = partial(
                _flows, sparsifier.split_with_star().network(monitor), sinks, plan.flow
            )
        tasks = [
            indices_of(mask_of(graph.n, np.append(attached, self._joined)))
            for attached in self._attached
        ]
        lightest, before = Incumbent(rounding.most_capacity(weight) + 1), plan.best.value
        search_all(search, tasks, lightest, plan.scheduler)
        side = plan.take_side(lightest, graph.n, rounding.tau > 1)
        if side is not None:
            graph.offer(side, plan.best)
        if plan.best.value < before:
            plan.record.found_locally = local
        return side is None


def _local_searches(
    sparsifier: VertexSparsifier,
    sample: Indices,
    attached: Indices,
    best: Incumbent,
    scheduler: Scheduler,
) -> None:
    search = sparsifier.local_flow(scheduler.monitor.counter())
    search.attach(attached)
    weight, sink_side = search.query_each(sample, best.value)
    if sink_side is not None:
        best.offer(weight, Partition(sink_side, lists_sources=False))
    best.lower = best.value


def _flows(
    network: Network,
    sample: Indices,
    flow: BlackBox,
    attached: Indices,
    best: Incumbent,
    scheduler: Scheduler,
) -> None:
    found = Incumbent(best.value)
    sources = np.concatenate([single(network.n - 1), 2 * attached])
    sinks = 2 * sample[~mask_of(network.n // 2, attached)[sample]]
    flows_to_sinks(RootedProblem(network, sources, sinks, split=True), found, scheduler, flow)
    if found.cut is not None:
        sink_side = vertices_with(found.cut.sink_side(network.n), 0)
        found.cut = Partition(sink_side, lists_sources=False)
    best.merge(found)
    best.lower = found.lower
