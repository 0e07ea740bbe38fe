"""The minimum cut from the sources to each other vertex, from sweeps with a falling goal.

Each vertex has an upper bound: the lightest sink side seen that holds it. A sweep is quick where
the bounds are right, since a vertex then just fills up and joins. Where they are not, it finds a
cut, which may take a long flow. If those prove costly, the goal skips down to the value of a random
vertex. The band of vertices that it passes over is left for another sweep.

Cuts are also costly if they are large and nested, as along a pipe that narrows. Each band then
first gets bounds from a smaller graph, in which all that is far from it is contracted.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import INFINITE, Capacities, Floats, Indices, mask_of, single
from ..._core.base.resources import WorkCounter
from ..._core.sweep.levels import Levels
from ..._model.graph import Graph
from ..._model.question import Question
from ..._model.structure import Structure
from ..._runtime.monitor import OutOfTime
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..flow.flow_problem import FlowProblem
from ..flow.maximum_flow import maximum_flow
from ..reachability import distances, strong_components
from ..rooted import RootedProblem, rooted_problems
from ..scaling import Scale
from ..tuning import Tuning
from .sweeper import start_levels

_LARGE_SHARE = 1 / 16  # of the vertices, on a sink side
_FIRST_REACH = 4  # arcs from a band; it grows by this factor whenever bounds prove wrong


def values_by_vertex(
    graph: Graph, question: Question, scheduler: Scheduler, tuning: Tuning, split: bool = False
) -> NDArray[Any]:
    """As capacities for exact weights, and else as floats. Those of the root mean nothing."""
    weights, structure = graph._weights, graph._structure
    alone = np.zeros(graph.n)  # each vertex's own cut, for inexact weights
    if weights.exact is None:
        ends = structure.tail if question.sources is None else structure.head
        alone += np.bincount(ends, np.where(structure.loops(), 0, weights.values), graph.n)
    scale, pending = Scale.fitting(weights, alone.max()), None
    capacities, values = np.zeros(graph.n, np.int64), np.zeros(graph.n)
    while True:
        (problem,) = rooted_problems(structure.network(scale.capacities(round_up=True)), question)
        problem.split = split
        pending = problem.sinks() if pending is None else pending
        # Vertices with like bounds help each other the most, so they share a task.
        pending = pending[problem.network.in_weights()[pending].argsort(kind="stable")]
        parts = np.array_split(pending, min(scheduler.width, len(pending)))
        tasks = [_Task(problem, part, structure, scale, alone, tuning) for part in parts]
        for part, result in zip(parts, scheduler.map(_run, tasks), strict=True):
            if result is None:
                raise OutOfTime
            capacities[part], values[part] = result
        if scale.exact:
            return capacities
        if (capacities[values == math.inf] < INFINITE).any():
            raise OverflowError("float overflow: a cut weighs more than 1.8e308")
        pending = pending[(values[pending] > 0) & ~scale.is_accurate(capacities[pending])]
        if not len(pending) or (finer := scale.finer(values[pending].max())) is None:
            return values
        scale = finer


@dataclass(frozen=True, slots=True)
class _Task:
    problem: RootedProblem
    terminals: Indices
    structure: Structure
    scale: Scale
    alone: Floats
    tuning: Tuning


def _run(task: _Task, scheduler: Scheduler) -> tuple[Capacities, Floats] | None:
    problem, terminals, scale = task.problem, task.terminals, task.scale
    bound, value = np.full(task.structure.n, -1, np.int64), task.alone.copy()
    bound[terminals] = problem.network.in_weights()[terminals]
    weighed = bound.copy()  # the bound that `value` stands for

    def weigh(side: Indices, capacity: int) -> None:
        lowered = side[bound[side] > capacity]
        arcs, _ = problem.partition(side).crossing(task.structure, one_of_many=True)
        value[lowered], weighed[lowered] = scale.weights.sum(arcs), capacity

    counter = WorkCounter(lambda _: scheduler.monitor.poll(1 - search.left() / len(terminals)))
    search: _Search = _Search(problem, bound, task.tuning, counter, terminals.__len__)
    pending, reach = terminals, 1
    try:
        while len(pending):
            scheduler.monitor.poll()
            bands, nested = search.sweep_down(pending, None if scale.exact else weigh)
            if nested:
                search.estimate(bands, reach := reach * _FIRST_REACH)
            pending = np.concatenate([pending[:0], *(band for band, _ in bands)])
    except OutOfTime:
        return None
    with np.errstate(over="ignore"):
        value[bound < weighed] = np.ldexp(bound[bound < weighed], -scale.exponent)
    return bound[terminals], value[terminals]


# Terminals whose bounds are in doubt, and vertices that are in none of their minimum cuts.
_Band = tuple[Indices, Indices]


@dataclass
class _Search:
    problem: RootedProblem
    bound: Capacities  # negative but for terminals
    tuning: Tuning
    counter: WorkCounter
    left: Callable[[], int]  # about how many terminals are not settled

    @cached_property
    def arcs(self) -> Arcs:
        return Arcs.of(self.problem.network)

    @cached_property
    def structure(self) -> Structure:
        return self.arcs.structure()

    def sweep_down(
        self, terminals: Indices, on_cut: Callable[[Indices, int], object] | None = None
    ) -> tuple[list[_Band], bool]:
        """Return the bands that the goal has skipped, and whether large cuts were the cause."""
        bound, tuning, counter, size = self.bound, self.tuning, self.counter, self.problem.size
        state, sweep = start_levels(self.problem, counter)
        exact = ~mask_of(len(bound), terminals)
        levels, random = Levels(sweep, bound, exact, on_cut), np.random.default_rng(0)

        def by_engine(sink: int, joined: Indices) -> None:
            pair = FlowProblem(self.structure, self.arcs.capacity, joined, single(sink))
            flow = maximum_flow(pair, "auto", counter)
            if flow.value < sweep.bound:
                levels.lower(sink, flow.cut.sink_side(len(bound)), flow.value)
            else:
                sweep.admit(single(sink))

        skips: list[tuple[Indices, Indices, int]] = []
        nested, cuts, swept, steps = False, 0, 0, 0
        patience = tuning.passes_for_cuts * max(size, tuning.size_for_stages)
        self.left = lambda: levels.size + state.waiting
        while not levels.run(size):
            if (slow := sweep.slow_sink(tuning.passes_per_sink * size)) is not None:
                by_engine(slow, state.source_side())
                steps -= tuning.passes_per_sink * size  # as costly as a cut, even if it was none
            if levels.cuts < cuts + tuning.cuts_judged or levels.cutting < steps + patience:
                continue
            nested |= levels.swept - swept > _LARGE_SHARE * len(bound) * (levels.cuts - cuts)
            joined = state.source_side()
            left = terminals[~mask_of(len(bound), joined)[terminals]]
            if len(left):
                by_engine(sample := int(random.choice(left)), joined)
                if (level := int(bound[sample])) < sweep.bound:
                    levels.skip_to(level)
                    skips.append((left, joined, level))
            cuts, swept, steps = levels.cuts, levels.swept, levels.cutting
        self.left = terminals.__len__  # which also frees the sweep
        bands, doubted = [], ~exact
        for left, joined, goal in skips:
            if len(band := left[(bound[left] > goal) & doubted[left]]):
                bands.append((band, joined))
                doubted[band] = False
        return bands, nested

    def estimate(self, bands: list[_Band], reach: int) -> None:
        """Lower the bounds by real cuts that split nothing beyond `reach` arcs from their band."""
        arcs = self.arcs
        for band, joined in bands:
            outside = ~mask_of(arcs.n, joined)
            kept = outside[arcs.head] & outside[arcs.tail]
            ends = arcs.tail[kept], arcs.head[kept]
            tail, head = np.concatenate(ends), np.concatenate(ends[::-1])
            distance = distances(arcs.n, tail, head, band)
            far, outside = distance > reach, distance >= 0  # all else counts as a source
            kept = far[tail] & far[head]
            piece = strong_components(arcs.n, tail[kept], head[kept])[1]
            names, inverse = np.unique(np.where(outside, piece, -1), return_inverse=True)
            self.counter.spend(8 * self.problem.size)
            number = inverse.astype(np.int32)
            capacity = arcs.capacity * outside[arcs.head]
            network = Arcs(len(names), number[arcs.tail], number[arcs.head], capacity).network()
            problem = RootedProblem(network, single(0), split=self.problem.split)
            bound = np.full(network.n, -1, np.int64)
            bound[number[band]] = self.bound[band]
            smaller = _Search(problem, bound, self.tuning, self.counter, self.left)
            smaller.estimate(smaller.sweep_down(number[band])[0], reach)
            self.bound[band] = bound[number[band]]
