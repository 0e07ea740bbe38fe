"""Cuts below a threshold that help a linear program, after Koch and Martin (1998).

The fewer arcs a cut has, the stronger its row. So the search runs with a little "creep" added to
every arc. That hides cuts just below the threshold, which a search in the true weights then adds.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._core.base.arrays import INFINITE, Capacities, Indices, Mask
from ..._core.base.resources import WorkCounter
from ..._core.sweep.undecided import Undecided
from ..._model.graph import Graph
from ..._model.question import Question
from ..._model.weighed_cut import WeighedCut
from ..arcs import Arcs
from ..rooted import RootedProblem, rooted_problems
from ..scaling import Scale
from ..sweep.sweeper import start_levels

# Floats below this share of a threshold are blurred at its scale.
_BLURRED = 2.0**-16
_CREEP_BITS = 20  # for floats, the creep is 2**-this of the threshold: more than an LP's noise
_MOST_SHARED = 0.8  # of its arcs; a row that is more like the last slows an LP more than it helps


class Level(NamedTuple):
    """A threshold, and the terminals that have it. None stands for those of the question."""

    threshold: float
    terminals: Indices | None


def violated_cuts(
    graph: Graph, question: Question, levels: Sequence[Level], nested: int, counter: WorkCounter
) -> Iterator[WeighedCut]:
    """Distinct cuts, with the lightest and one for each violated terminal. Thresholds must fall."""
    bands: list[list[Level]] = []
    for level in levels:
        if not bands or level.threshold < bands[-1][0].threshold * _BLURRED:
            bands.append([])
        bands[-1].append(level)
    seen: set[tuple[bool, bytes]] = set()
    for band in bands:
        yield from _Separation(graph, question, band, seen, counter).cuts(nested)


class _Separation:
    """The search at one scale. `seen` holds the sides that have been given out."""

    def __init__(
        self,
        graph: Graph,
        question: Question,
        levels: Sequence[Level],
        seen: set[tuple[bool, bytes]],
        counter: WorkCounter,
    ) -> None:
        self.graph, self.question, self.levels, self.seen = graph, question, levels, seen
        self.scale = Scale.fitting(graph._weights, levels[0].threshold)
        self.goals = [self.scale.below(level.threshold) for level in levels]
        # Rounding up lets through no cut that only seems light.
        self.capacities = self.scale.capacities(round_up=True)
        self.problems = self._problems(self.capacities, None)
        self.counter = counter

    def cuts(self, nested: int) -> Iterator[WeighedCut]:
        if (lightest := self._lightest()) is None:
            return
        least = math.inf
        for cut in self._covering(nested):
            least = min(least, cut.value)
            yield cut
        problem, side, cut = lightest
        if cut.value < least and (len(self.problems) > 1 or self._is_new(problem, side)):
            yield cut

    def _lightest(self) -> tuple[RootedProblem, Indices, WeighedCut] | None:
        found, bound = None, INFINITE
        for problem in self.problems:
            _, sweep = start_levels(problem, self.counter)
            for goal, level in zip(self.goals, self.levels, strict=True):
                sweep.tighten(bound := min(bound, goal))
                sweep.take_up(_terminals(problem, level))
                sweep.run()
                if sweep.bound < bound and sweep.sink_side is not None:
                    found, bound = (problem, sweep.sink_side), sweep.bound
        if found is None:
            return None
        cut = WeighedCut(self.graph, found[0].partition(found[1]))
        largest = min(self.levels[0].threshold, self.graph._weights.total)
        if not self.scale.exact and 0 < cut.value < largest * _BLURRED:
            lower = [Level(min(each.threshold, cut.value), each.terminals) for each in self.levels]
            search = _Separation(self.graph, self.question, lower, self.seen, self.counter)
            if finer := search._lightest():
                return finer
        return *found, cut

    def _covering(self, nested: int) -> Iterator[WeighedCut]:
        capacities, goals = self._with_creep()
        root = int(self.problems[0].sources[0])  # with one root, a global cut has one direction
        for depth in range(nested + 1):
            found = False
            for problem, exact in zip(self._problems(capacities, root), self.problems, strict=True):
                covered = np.zeros(self.graph.n, bool)
                for absorbs in True, False:
                    for cut in self._sweep(problem, goals, covered, absorbs):
                        capacities[cut.arcs], found = INFINITE, True  # for the next depth
                        yield cut
                if depth == 0:
                    yield from self._sweep(exact, self.goals, covered, absorbs=False)
            if not found:
                return

    def _sweep(
        self, problem: RootedProblem, goals: list[int], covered: Mask, absorbs: bool
    ) -> Iterator[WeighedCut]:
        """Yield the cuts at both ends of the flow to each terminal that is not `covered` yet.

        If it `absorbs` each sink into the sources, later flows are short, but the cuts that hold
        that sink are lost. Only a sweep that does not is sure to cover every violated terminal.
        """
        state, sweep = start_levels(problem, self.counter)
        undecided, due = Undecided(state), np.zeros_like(covered)
        for goal, level in zip(goals, self.levels, strict=True):
            terminals = _terminals(problem, level)
            due[terminals] = True  # a cut below this goal is not yet below those to come
            sweep.tighten(goal)
            sweep.take_up(terminals[~covered[terminals]])
            while (near := sweep.next_cut()) is not None:
                self.counter.spend(4096)  # this loop's own cost
                covered[near] |= due[near]
                if self._is_new(problem, near):
                    cut = WeighedCut(self.graph, problem.partition(near), one_of_many=True)
                    yield cut
                    far = undecided.largest(int(near[0]), 0, True)
                    if len(far) > len(near):
                        other = WeighedCut(self.graph, problem.partition(far), one_of_many=True)
                        shared = len(np.intersect1d(cut.arcs, other.arcs, assume_unique=True))
                        if shared < _MOST_SHARED * len(cut.arcs) and self._is_new(problem, far):
                            yield other
                if absorbs:
                    sweep.absorb()
                else:
                    sweep.set_aside()

    def _is_new(self, problem: RootedProblem, side: Indices) -> bool:
        key, count = (problem.reverse, np.sort(side).tobytes()), len(self.seen)
        self.seen.add(key)
        return len(self.seen) > count

    def _with_creep(self) -> tuple[Capacities, list[int]]:
        """Where whole weights leave room, the creep of all arcs together is below one unit."""
        total = int(self.graph._weights.total) if self.scale.exact else 2**62
        goals = [min(goal, total + 1, INFINITE - 1) for goal in self.goals]
        shift, creep = 0, max(1, goals[-1] >> _CREEP_BITS)
        if self.scale.exact:
            shift, creep = max(0, min(self.graph.m.bit_length(), 62 - goals[0].bit_length())), 1
        capacities = (np.minimum(self.capacities, goals[0]) << shift) + creep
        return capacities, [goal << shift for goal in goals]

    def _problems(self, capacities: Capacities, root: int | None) -> list[RootedProblem]:
        graph, sources, sinks = self.graph, self.question.sources, self.question.sinks
        if sources is None or sinks is None:
            return rooted_problems(graph._structure.network(capacities), self.question, root)
        # Uncuttable arcs tie the other sinks to the first.
        tail, head = (
            np.append(graph.tail, sinks),
            np.append(graph.head, sinks[:1].repeat(len(sinks))),
        )
        tied = Arcs(graph.n, tail, head, np.append(capacities, np.full(len(sinks), INFINITE)))
        return [RootedProblem(tied.network(), sources, sinks[:1])]


def _terminals(problem: RootedProblem, level: Level) -> Indices:
    return problem.sinks() if level.terminals is None else level.terminals
