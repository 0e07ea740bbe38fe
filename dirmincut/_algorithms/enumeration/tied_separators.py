"""Every minimum separator once, with a polynomial delay.

A `Lattice` lists those in front of one sink. A rooted question sweeps the split graph, and stops at
each sink that has any. A global one is a rooted question in each direction from each anchor, with
the earlier anchors taken: a separator belongs to the first anchor that it misses.

All that holds only if no vertex is free to join a separator. So vertices of no weight are decided
first, each either taken or made uncuttable, in every way that leaves a minimum separator.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, takewhile, zip_longest

import numpy as np

from ..._core.base.arrays import INFINITE, Indices, Mask, complement, indices_of, mask_of, single
from ..._core.base.resources import WorkCounter
from ..._core.graph.network import Network
from ..._core.sweep.short_paths import ShortPaths
from ..._core.vertex.lattice import Lattice
from ..._model.question import Question
from ..._model.results import Deferred, Side
from ..._model.structure import Structure
from ..._model.weights import Weights
from ..._runtime.monitor import OutOfTime
from ..._runtime.scheduler import Scheduler
from ..flow.flow_problem import FlowProblem
from ..reachability import distances
from ..rooted import RootedProblem
from ..scaling import Scale
from ..sweep.sweeper import start_sweep
from ..tuning import DEFAULT_TUNING
from ..vertex.separators import pair_separator, sweep_separator
from ..vertex.split import VertexGraph, simple_structure, split_structure
from .minimum_cuts import residual_capacities
from .ties import TIE_PARTS

_LIGHT_PARTS = 10**9  # a vertex below one part in this many may be all that two of them differ by
_STEPS_IN_PYTHON = 256  # for each separator
_SCREENING_PASSES = 32
_NONE = np.empty(0, np.int32)


@dataclass(frozen=True, slots=True)
class Separator(Deferred):
    """One side is all that the `roots` still reach; with `reverse`, all that reaches them."""

    structure: Structure
    vertices: Indices  # sorted
    roots: Indices
    reverse: bool

    def source_side(self) -> Side:
        return self._side(with_roots=not self.reverse)

    def sink_side(self) -> Side:
        return self._side(with_roots=self.reverse)

    def _side(self, with_roots: bool) -> Side:
        structure = self.structure
        tail, head = (structure.tail, structure.head)[:: -1 if self.reverse else 1]
        left = ~mask_of(structure.n, self.vertices)
        usable = left[head]
        reached = distances(structure.n, tail[usable], head[usable], self.roots) >= 0
        side: Side = structure.names(indices_of(reached if with_roots else left & ~reached))
        return side


class TiedSeparators:
    """Those that tie with `minimum`, a finite minimum separator."""

    def __init__(
        self,
        structure: Structure,
        weights: Weights,
        question: Question,
        minimum: Indices,
        scheduler: Scheduler,
    ) -> None:
        scale = Scale.fitting(weights, weights.sum(minimum))
        capacity = scale.capacities(round_up=True)  # so that only 0 becomes 0
        least = sum(capacity[minimum].tolist())
        self._limit = least if scale.exact else least + least // TIE_PARTS
        self._exact, self._minimum = scale.exact, minimum
        self._structure, self._question, self._scheduler = structure, question, scheduler
        simple, self._symmetric = simple_structure(structure)
        self._graph = VertexGraph(simple, capacity)
        self._pinned = np.concatenate(
            [_NONE if part is None else part for part in (question.sources, question.sinks)]
        )
        light = capacity <= (0 if scale.exact else least // _LIGHT_PARTS)
        light[self._pinned] = False
        self._light = indices_of(light)

    def __iter__(self) -> Iterator[Separator]:
        for chosen in self._choices():
            graph, taken, limit = self._deciding(chosen)
            sources, sinks = self._question.sources, self._question.sinks
            if sources is not None and sinks is not None:
                yield from self._between(graph, sources, sinks, taken, limit)
                continue
            network = graph.split().network(self._scheduler.monitor)
            if len(self._pinned):
                roots, counter = self._pinned, self._scheduler.monitor.counter()
                others = complement(graph.n, np.append(roots, taken))
                problem = _problem(network, roots, others, taken, sources is None)
                yield from self._rooted(problem, roots, taken, limit, counter)
            else:
                yield from self._global(graph, network, taken, limit)

    def _choices(self) -> Iterator[Mask]:
        """Each set of light vertices that some separator has, and no others (Lawler, 1972)."""
        chosen = np.isin(self._light, self._minimum)
        yield chosen
        # The sets that first differ from a known one at some position from `start` to `stop`.
        stack = [(chosen, 0, len(chosen))]
        while stack:
            known, start, stop = stack.pop()
            if start < stop:
                stack.append((known, start, stop - 1))
                other = self._completed(np.append(known[: stop - 1], ~known[stop - 1]))
                if other is not None:
                    yield other
                    stack.append((other, stop, len(other)))

    def _deciding(self, chosen: Mask) -> tuple[VertexGraph, Indices, int]:
        """The graph with the first light vertices decided, those taken, and the limit left."""
        decided, capacity = self._light[: len(chosen)], self._graph.capacity.copy()
        limit = self._limit - sum(capacity[decided[chosen]].tolist())
        capacity[decided] = np.where(chosen, 0, INFINITE)
        return replace(self._graph, capacity=capacity), decided[chosen], limit

    def _completed(self, chosen: Mask) -> Mask | None:
        """A choice for all light vertices that begins with this one, if there is any."""
        graph, taken, limit = self._deciding(chosen)
        question, scheduler = self._question, self._scheduler
        scheduler.monitor.poll()
        with scheduler.monitor.detour():
            if question.sources is not None and question.sinks is not None:
                best = pair_separator(graph, question.sources, question.sinks, scheduler)
            else:
                terminals = complement(graph.n, np.append(taken, self._pinned))
                if len(terminals) < (1 if len(self._pinned) else 2):
                    return None
                question = replace(question, terminals=terminals)
                best = sweep_separator(graph, question, 0, DEFAULT_TUNING, scheduler)
        if best.timed_out:
            raise OutOfTime
        if best.cut is None or best.value > limit:
            return None
        separator = best.cut.crossing(graph.structure)[1]
        return np.append(chosen, np.isin(self._light[len(chosen) :], separator))

    def _between(
        self, graph: VertexGraph, sources: Indices, sinks: Indices, taken: Indices, limit: int
    ) -> Iterator[Separator]:
        arcs, counter = graph.split(), self._scheduler.monitor.counter()
        problem = FlowProblem(
            split_structure(graph.structure), arcs.capacity, _copies(sources), 2 * sinks
        )
        value, residual = residual_capacities(problem, counter)
        ends = np.append(arcs.tail, arcs.head), np.append(arcs.head, arcs.tail)
        network = Network.from_arcs(arcs.n, *ends, residual)
        left = RootedProblem(network, problem.sources, problem.sinks, deleted=_copies(taken))
        lattice = Lattice(start_sweep(left, limit - value + 1, 0, counter)[1], 0)
        found: Indices | None = lattice.first_before(problem.sinks)
        while found is not None:
            counter.spend(_STEPS_IN_PYTHON)
            if self._fits(vertices := np.sort(np.append(found, taken))):
                yield Separator(self._structure, vertices, sources, False)
            found = lattice.next(False)

    def _rooted(
        self,
        problem: RootedProblem,
        roots: Indices,
        taken: Indices,
        limit: int,
        counter: WorkCounter,
    ) -> Iterator[Separator]:
        """A separator that was seen cuts off an earlier sink, and so do all behind it."""
        reverse = problem.reverse
        lattice, seen = Lattice(start_sweep(problem, limit + 1, 0, counter)[1], reverse), set()
        while (found := lattice.first_of_next_sink()) is not None:
            while found is not None:
                counter.spend(_STEPS_IN_PYTHON)
                vertices = np.concatenate([found, taken]) if len(taken) else found
                vertices.sort()
                is_new = (key := vertices.tobytes()) not in seen
                if is_new and self._fits(vertices):
                    seen.add(key)
                    yield Separator(self._structure, vertices, roots, reverse)
                found = lattice.next(not is_new)

    def _global(
        self, graph: VertexGraph, network: Network, taken: Indices, limit: int
    ) -> Iterator[Separator]:
        degree, monitor = np.diff(graph.structure.first), self._scheduler.monitor
        order = np.lexsort((-degree, -graph.capacity)).astype(np.int32)[: graph.n - len(taken)]
        totals = accumulate(map(int, graph.capacity[order]), initial=0)
        anchors = order[: sum(1 for _ in takewhile(lambda paid: paid <= limit, totals))]
        others, sinks = order[len(anchors) :], {}
        with monitor.detour():
            for reverse in (False,) if self._symmetric else (False, True):
                # A separator cuts off an anchor, or a vertex that all anchors together cannot fill.
                problem = _problem(network, anchors, others, taken, reverse)
                problem.sources = 2 * anchors + np.int32(reverse)
                state, sweep = start_sweep(problem, limit + 1, 0, monitor.counter())
                sweep.pass_over_cuts(_SCREENING_PASSES * (network.n + network.m))
                sinks[reverse] = others[~mask_of(network.n, state.source_side())[problem.sinks()]]
            paths = None
            if graph.n**2 <= DEFAULT_TUNING.pairs_per_arc * len(graph.head):
                paths = ShortPaths(graph.tail, graph.head, graph.capacity, monitor.counter())
        for done, anchor in enumerate(map(single, anchors)):
            counter, each_way = self._counter(done, len(anchors)), []
            for reverse, exposed in sinks.items():
                # Most separators miss the first anchor, and with all as sinks its flows stay short.
                doubtful = np.append(anchors[done + 1 :], exposed if done else others)
                if paths is not None:
                    doubtful = paths.in_doubt(anchor[0], doubtful, taken, limit + 1, reverse)
                if len(doubtful):
                    problem = _problem(network, anchor, doubtful, taken, reverse)
                    each_way.append(self._rooted(problem, anchor, taken, limit, counter))
            yield from each_way[0] if len(each_way) == 1 else _union(each_way)
            taken, limit = np.append(taken, anchor), limit - int(graph.capacity[anchor[0]])

    def _counter(self, done: int, count: int) -> WorkCounter:
        return WorkCounter(lambda share: self._scheduler.monitor.poll((done + share) / count))

    def _fits(self, vertices: Indices) -> bool:
        return self._exact or sum(self._graph.capacity[vertices].tolist()) <= self._limit


def _problem(
    network: Network, roots: Indices, sinks: Indices, taken: Indices, reverse: bool
) -> RootedProblem:
    """Turning the split graph round swaps each vertex's entry and exit."""
    network, entries = network.reversed() if reverse else network, 2 * sinks + np.int32(reverse)
    return RootedProblem(
        network, _copies(roots), entries, reverse, split=True, deleted=_copies(taken)
    )


def _copies(vertices: Indices) -> Indices:
    return np.concatenate([2 * vertices, 2 * vertices + 1])


def _union(lists: list[Iterator[Separator]]) -> Iterator[Separator]:
    """After j rounds of one from each list, j differ. So one for each round keeps the delay."""
    seen, ready = set(), deque[Separator]()
    for some in zip_longest(*lists):
        for each in filter(None, some):
            if (key := each.vertices.tobytes()) not in seen:
                seen.add(key)
                ready.append(each)
        yield ready.popleft()
    yield from ready
