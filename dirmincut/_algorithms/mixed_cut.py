"""Cuts that take both vertices and arcs, and flows with vertex capacities, in the split graph."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE, Indices, complement, indices_of, mask_of, single
from .._model.graph import Graph
from .._model.partition import Partition
from .._model.question import Question
from .._model.weights import Weights
from .._runtime.monitor import Monitor
from .._runtime.scheduler import Scheduler
from .edge_cut import EdgeOptions, edge_cut
from .flow.weighted_flow import weighted_flow
from .incumbent import Incumbent
from .proving import prove_vertex_cut
from .scaling import Scale, Solution, solve_scaled
from .vertex.separators import sweep_separator
from .vertex.split import VertexGraph, split_structure, vertices_with


@dataclass(frozen=True, slots=True)
class MixedGraph(VertexGraph):
    """With finite arcs, a sink side does not tell its separator. So a cut is in the split graph."""

    def cut_behind(self, copies: Indices, deleted: Indices) -> Partition:
        # A vertex with its entry among them takes its exit along, which cuts no further arc.
        sink_side, exits = vertices_with(copies, 0), vertices_with(copies, 1)
        listed = mask_of(2 * self.n, 2 * np.concatenate([sink_side, exits, deleted]) + 1)
        listed[2 * sink_side] = True
        return Partition(indices_of(listed) ^ np.int32(self.reverse), lists_sources=self.reverse)

    def offer_lightest_vertex(
        self, sources: Indices | None, terminals: Indices | None, best: Incumbent
    ) -> None:
        """There is a cut with a single sink even if it is infinite."""
        chosen, price = self.terminal_mask(terminals), self.capacity.astype(float)
        if sources is not None:
            chosen[sources], price[sources] = False, np.inf
        capacity = np.broadcast_to(self.arc_capacity, len(self.head))
        weight = np.bincount(self.head, np.minimum(capacity, price[self.tail]), self.n)
        sink = int(np.where(chosen, weight, np.inf).argmin())
        arcs = np.flatnonzero((self.head == sink) & (self.tail != sink))
        saving = np.bincount(self.tail[arcs], capacity[arcs], self.n) - price
        if sources is None:  # a terminal must stay on the source side
            chosen[sink] = False
            saving[np.where(chosen, saving, np.inf).argmin()] = 0
        separator, left = indices_of(saving > 0), arcs[saving[self.tail[arcs]] <= 0]
        value = min(INFINITE, sum(self.capacity[separator].tolist() + capacity[left].tolist()))
        if best.cut is None or value < best.value:
            best.value, best.cut = value, self.cut_behind(single(2 * sink), separator)


class SplitProblem:
    """The caller's graph, vertex weights and question, and the split graph that holds them all."""

    def __init__(self, graph: Graph, vertex_weights: Weights, question: Question) -> None:
        self.graph, self.vertex_weights, self.question = graph, vertex_weights, question
        self.split = Graph._of(split_structure(graph._structure), _joined(vertex_weights, graph))
        self.pair = None  # the question in the split graph, if it has both ends
        if question.sources is not None and question.sinks is not None:
            self.pair = Question(2 * question.sources + 1, 2 * question.sinks)


class WeighedMixedCut:
    """A cut of the split graph, as vertices and arcs of the caller's own."""

    def __init__(self, problem: SplitProblem, cut: Partition) -> None:
        graph, question = problem.graph, problem.question
        behind = cut.sink_mask(2 * graph.n).reshape(-1, 2)  # each vertex's entry and exit
        for pinned, is_sink in (question.sources, False), (question.sinks, True):
            if pinned is not None:
                behind[pinned] = is_sink
        near, far = ~behind[:, 0] & ~behind[:, 1], behind[:, 0]
        self.source_side, self.sink_side = indices_of(near), indices_of(far)
        self.separator = complement(graph.n, np.append(self.source_side, self.sink_side))
        self.arcs = indices_of(near[graph.tail] & far[graph.head])
        self.value = problem.split._weights.sum(np.append(self.separator, graph.n + self.arcs))


def mixed_cut(
    problem: SplitProblem, options: EdgeOptions, scheduler: Scheduler
) -> Solution[WeighedMixedCut]:
    if problem.pair is not None:
        found = edge_cut(problem.split, problem.pair, options, scheduler)
        cut = WeighedMixedCut(problem, found.cut.partition)
        return Solution(cut, found.best, found.scale, found.proof)
    if options.method != "auto":
        raise ValueError(
            f"method {options.method!r} takes vertex_weights only with both a source and a sink; "
            "use 'auto'"
        )
    structure, question, epsilon = problem.graph._structure, problem.question, options.epsilon

    def at_scale(scale: Scale) -> Solution[WeighedMixedCut]:
        inner, outer = np.split(scale.capacities(), [structure.n])
        graph, proof = MixedGraph(structure, inner, arc_capacity=outer), None
        best = sweep_separator(graph, question, scale.slack(epsilon), options.tuning, scheduler)
        if options.certify and not best.timed_out:
            proof = prove_vertex_cut(graph, question, best, scale, epsilon, scheduler.monitor)
        assert best.cut is not None
        return Solution(WeighedMixedCut(problem, best.cut), best, scale, proof)

    return solve_scaled(at_scale, Scale.fitting(problem.split._weights))


def mixed_flow(
    problem: SplitProblem,
    algorithm: str,
    largest: bool,
    start: NDArray[Any] | None,
    monitor: Monitor,
) -> tuple[Solution[WeighedMixedCut], NDArray[Any]]:
    """A minimum cut, and the amount on each of the caller's arcs of a flow that fills it."""
    graph = problem.graph
    assert problem.pair is not None
    if start is not None:
        through = np.zeros(graph.n, start.dtype)
        np.add.at(through, graph.head, start)
        through[problem.question.sinks] = 0
        start = np.concatenate([through, start])
    found = weighted_flow(problem.split, problem.pair, algorithm, largest, start, monitor)
    cut = WeighedMixedCut(problem, found.cut.partition)
    return Solution(cut, found.best, found.scale), found.cut.amounts[graph.n :].copy()


def _joined(vertex_weights: Weights, graph: Graph) -> Weights:
    """The weights of the split graph: integers, unless either part has a finite float."""
    parts = vertex_weights, graph._weights
    values = np.concatenate([part.values for part in parts], dtype=float)
    infinite = values == math.inf
    if integral := all(part.integral or (part.values == math.inf).all() for part in parts):
        exact = [part.exact for part in parts if part.exact is not None]
        values = np.where(infinite, 0, np.concatenate(exact))
    loops = graph.n + indices_of(graph._structure.loops())
    values[loops], infinite[loops] = 0, False  # they are in no cut, nor in the total
    weights = Weights(values, len(values), str, name="weight of vertices and arcs", borrow=True)
    if integral and infinite.any():  # the constructor would need them as a list
        weights.exact = np.where(infinite, INFINITE, values)
        weights.values = np.where(infinite, math.inf, values)
    return weights
