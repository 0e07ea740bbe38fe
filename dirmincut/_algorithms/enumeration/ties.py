"""Every minimum cut of any question, from those between a source and a sink."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._core.base.arrays import Capacities, Indices, single
from ..._core.base.resources import WorkCounter
from ..._core.graph import scans
from ..._core.sweep.undecided import Undecided
from ..._model.graph import Graph
from ..._model.partition import Partition
from ..._model.question import Question
from ..._model.weighed_cut import WeighedCut
from ..arcs import Arcs
from ..reachability import distances
from ..rooted import RootedProblem, rooted_problems
from ..scaling import Scale
from ..sweep.sweeper import start_sweep
from .minimum_cuts import pair_cuts
from .ranking import Ranking

# Float cuts tie within one part in this many: far more than rounding adds up to, and little enough
# that each of them is still within the 1e-9 that `min_cut` promises.
TIE_PARTS = 10**10


@dataclass(frozen=True)
class Ties:
    """The cuts whose `capacities` add up to at most `limit`."""

    graph: Graph
    question: Question
    capacities: Capacities
    limit: int
    margin: int  # by which the limit exceeds the minimum
    counter: WorkCounter

    @classmethod
    def of(cls, graph: Graph, question: Question, arcs: Indices, counter: WorkCounter) -> "Ties":
        """Those of the finite minimum cut that has these arcs."""
        scale = Scale.fitting(graph._weights, graph._weights.sum(arcs))
        capacities = scale.capacities(round_up=True)  # so that only 0 becomes 0
        minimum = sum(capacities[arcs].tolist())
        margin = 0 if scale.exact else minimum // TIE_PARTS
        return cls(graph, question, capacities, minimum + margin, margin, counter)

    def arcs(self) -> Arcs:
        return Arcs(self.graph.n, self.graph.tail, self.graph.head, self.capacities)

    def problems(self) -> list[RootedProblem]:
        return rooted_problems(self.graph._structure.network(self.capacities), self.question)

    def cuts(self, by_arcs: bool) -> Iterator[WeighedCut]:
        sources, sinks = self.question.sources, self.question.sinks
        if sources is not None and sinks is not None:
            partitions = self._between(self.arcs(), sources, sinks, by_arcs)
        else:
            partitions = (cut for each in self.problems() for cut in self._rooted(each, by_arcs))
        seen = set()  # a set of arcs may come up again, but only once for each sink
        for partition in partitions:
            cut = WeighedCut(self.graph, partition, one_of_many=True)
            if by_arcs:
                if (key := cut.arcs.tobytes()) in seen:
                    continue
                seen.add(key)
            yield cut
            if by_arcs and self.limit == 0 and not self.graph._weights.has_zero:
                return

    def _between(
        self, arcs: Arcs, sources: Indices, sinks: Indices, by_arcs: bool
    ) -> Iterator[Partition]:
        if not by_arcs:
            return pair_cuts(arcs, sources, sinks, self.limit, self.counter)
        sides = Ranking(arcs, self.limit, True, self.counter).sink_sides(sources, sinks)
        return (Partition(side, lists_sources=False) for side in sides)

    def _rooted(self, problem: RootedProblem, by_arcs: bool) -> Iterator[Partition]:
        """Each sink side once: at the first of its vertices that the sweep serves."""
        for vertices in self.largest_sides(problem):
            if len(vertices) == 1:
                yield problem.partition(vertices)
                continue
            arcs = self.into(problem, vertices)[0]
            for cut in self._between(arcs, single(len(vertices)), single(0), by_arcs):
                yield problem.partition(vertices[cut.sink_side(arcs.n)])

    def largest_sides(
        self, problem: RootedProblem, turns: Sequence[Indices] = ()
    ) -> Iterator[Indices]:
        """Each sink that has a cut, with all that may lie on its side. It then joins the sources.

        With `turns`, the terminals are served in these groups.
        """
        state, sweep = start_sweep(problem, self.limit + 1, 0, self.counter)
        undecided, near = Undecided(state), self._is_connected(problem)
        if turns:
            sweep.set_all_aside()
        for terminals in turns or [problem.sources[:0]]:
            sweep.take_up(terminals)
            while (smallest := sweep.next_cut()) is not None:
                yield undecided.largest(int(smallest[0]), self.limit - sweep.received, near)
                sweep.absorb()

    def into(self, problem: RootedProblem, vertices: Indices) -> tuple[Arcs, Indices]:
        """The arcs into `vertices`, and their indices. One more vertex stands for all the rest."""
        structure, number, rest = self.graph._structure, self._number, len(vertices)
        tail, head = (structure.tail, structure.head)[:: -1 if problem.reverse else 1]
        entering = scans.incident_arcs(*structure.lists(problem.reverse), vertices)
        number[vertices] = np.arange(rest)
        ends = number[tail[entering]] % np.int32(rest + 1), number[head[entering]]
        number[vertices] = -1
        return Arcs(rest + 1, *ends, self.capacities[entering]), entering

    @cached_property
    def _number(self) -> Indices:
        return np.full(self.graph.n, -1, np.int32)

    def _is_connected(self, problem: RootedProblem) -> bool:
        """Whether every set without a source weighs more than two tied cuts can differ by."""
        if problem.terminals is None:
            return self.limit > 0
        tail, head, capacity = problem.network.arcs()
        firm = capacity > self.limit // (TIE_PARTS // 10)
        return bool(distances(self.graph.n, tail[firm], head[firm], problem.sources).min() >= 0)
