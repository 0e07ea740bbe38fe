"""The cuts of an integer graph by rising weight, up to a limit (Hamacher and Queyranne, 1985).

A branch is a class of cuts whose lightest is known. Its second lightest is the next candidate. Once
that is given out, a vertex or an arc on which the two differ splits the branch, and each half again
has a known lightest cut.

If only cuts with connected sides are wanted, a branch's sinks grow as a connected set. It is then
easy to tell whether the branch has any such cut, and those without are dropped.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ..._core.base.arrays import Indices, Mask, indices_of, mask_of, single
from ..._core.base.resources import WorkCounter
from ..arcs import Arcs
from ..flow.flow_problem import FlowProblem
from ..flow.maximum_flow import maximum_flow
from ..reachability import distances
from ..rooted import RootedProblem
from ..sweep.sweeper import start_sweep
from .arc_sets import crossing, fixed_sides, lightest_addition
from .minimum_cuts import residual_capacities

_NONE = np.empty(0, np.int32)
_STEPS_IN_PYTHON = 4096  # for each flow or search


@dataclass(frozen=True, slots=True)
class _Branch:
    """The cuts that have `sources` and `sinks` on their sides, and spare the `uncut` arcs."""

    sources: Indices
    sinks: Indices
    uncut: Indices
    side: Mask  # the sink side of the lightest
    value: int


class Ranking:
    """With `by_arcs`, two cuts are the same if their arcs are.

    With `connected` instead, cuts that have a side in several pieces may be left out.
    """

    def __init__(
        self, arcs: Arcs, limit: int, by_arcs: bool, counter: WorkCounter, connected: bool = False
    ) -> None:
        self._arcs, self._limit, self._by_arcs, self._counter = arcs, limit, by_arcs, counter
        self._structure, self._connected = arcs.structure(), connected
        ends = np.append(arcs.tail, arcs.head), np.append(arcs.head, arcs.tail)
        self._both_ways = Arcs(arcs.n, *ends, arcs.capacity).structure()

    def sink_sides(
        self, sources: Indices | None, sinks: Indices | None, terminals: Indices | None = None
    ) -> Iterator[Indices]:
        """Unless both sides are pinned or have terminals, some have an empty side and no arcs.

        With `terminals` and `by_arcs`, the same arcs may come once for each terminal.
        """
        # Each entry is a branch's lightest cut, or its second lightest and the branch itself.
        heap: list[tuple[int, int, _Branch, _Branch | None]] = []
        age = count(0, -1)  # among ties the newest goes first, so that the sides soon grow
        given: list[_Branch] = []  # the branches whose lightest cut is out; `fresh` ones' is not
        if terminals is None:
            fresh = self._roots(sources, sinks)
        else:
            fresh = self._roots_by_terminal(sources, sinks, terminals)
        while True:
            for branch in fresh:
                heapq.heappush(heap, (branch.value, next(age), branch, None))
            for branch in given:
                if second := self._second_lightest(branch):
                    new = replace(branch, value=second[0], side=second[1])
                    heapq.heappush(heap, (new.value, next(age), new, branch))
            if not heap:
                return
            _, _, new, old = heapq.heappop(heap)
            yield indices_of(new.side)
            if old is None:
                given, fresh = [new], []
            elif self._connected:
                given, fresh = self._split_connected(old, new)
            else:
                given, fresh = self._split(old, new), []

    def _roots_by_terminal(
        self, sources: Indices | None, sinks: Indices | None, terminals: Indices
    ) -> list[_Branch]:
        """A cut belongs to the first terminal on the side that is not pinned."""
        if sources is None and sinks is None:
            first, rest = terminals[:1], terminals[1:]
            forward = self._roots_by_terminal(first, None, rest)
            return forward + self._roots_by_terminal(None, first, rest)
        pinned, roots = sinks if sources is None else sources, []
        assert pinned is not None
        for terminal in map(single, np.setdiff1d(terminals, pinned)):
            roots += self._roots(*((terminal, pinned) if sources is None else (pinned, terminal)))
            pinned = np.append(pinned, terminal)
        return roots

    def _roots(self, sources: Indices | None, sinks: Indices | None) -> list[_Branch]:
        nobody = np.zeros(self._arcs.n, bool)
        if sources is not None and sinks is not None:
            self._counter.spend(_STEPS_IN_PYTHON)
            problem = FlowProblem(self._structure, self._arcs.capacity, sources, sinks, True)
            flow = maximum_flow(problem, "auto", self._counter)
            branch = _Branch(sources, sinks, _NONE, flow.cut.sink_mask(len(nobody)), flow.value)
            return [branch] if flow.value <= self._limit else []
        if sources is not None:
            return [_Branch(sources, _NONE, _NONE, nobody, 0)]
        if sinks is not None:
            return [_Branch(_NONE, sinks, _NONE, ~nobody, 0)]
        if self._by_arcs:  # the same arcs may have any one vertex on either side
            return [_Branch(_NONE, _NONE, _NONE, nobody, 0)]
        return self._roots(single(0), None) + self._roots(None, single(0))

    def _split(self, old: _Branch, new: _Branch) -> list[_Branch]:
        if not self._by_arcs:
            v = single(int((old.side != new.side).argmax()))
            return [
                replace(each, sinks=np.append(each.sinks, v))
                if each.side[v[0]]
                else replace(each, sources=np.append(each.sources, v))
                for each in (old, new)
            ]
        cut = crossing(self._arcs, old.side), crossing(self._arcs, new.side)
        arc = single(int((cut[0] != cut[1]).argmax()))
        sources = np.union1d(old.sources, self._arcs.tail[arc])
        sinks = np.union1d(old.sinks, self._arcs.head[arc])
        return [
            replace(each, sources=sources, sinks=sinks)
            if its_arcs[arc[0]]
            else replace(each, uncut=np.append(each.uncut, arc))
            for each, its_arcs in zip((old, new), cut, strict=True)
        ]

    def _split_connected(self, old: _Branch, new: _Branch) -> tuple[list[_Branch], list[_Branch]]:
        """Decide neighbours of the sinks until the two cuts part.

        Return the branches that have one of them, and the others.
        """
        given, fresh, pending = [], [], [(old.sources, old.sinks)]
        while pending:
            if (pins := self._forced(*pending.pop())) is None:
                continue
            sources, sinks = pins
            known = [
                replace(each, sources=sources, sinks=sinks)
                for each in (old, new)
                if each.side[sinks].all() and not each.side[sources].any()
            ]
            if len(known) == 2:
                v = self._step_towards(indices_of(old.side != new.side), sources, sinks)
                pending += [(np.append(sources, v), sinks), (sources, np.append(sinks, v))]
            elif known:
                given += known
            else:
                fresh += self._roots(sources, sinks)
        return given, fresh

    def _forced(self, sources: Indices, sinks: Indices) -> tuple[Indices, Indices] | None:
        """What one side cannot reach belongs to the other. None if that is some of its own."""
        if len(sources) and len(sinks):
            apart = self._distances(sources[:1], sinks) < 0
            if apart[sources].any():
                return None
            sinks = indices_of(apart)
            apart = self._distances(sinks[:1], sources) < 0
            if apart[sinks].any():
                return None
            sources = indices_of(apart)
        return sources, sinks

    def _step_towards(self, targets: Indices, sources: Indices, sinks: Indices) -> Indices:
        """The neighbour of the sinks that is nearest to the targets, or else one of those."""
        distance = self._distances(targets, np.append(sources, sinks))
        nearby = self._both_ways.head[mask_of(self._arcs.n, sinks)[self._both_ways.tail]]
        nearby = nearby[distance[nearby] >= 0]
        return single(nearby[distance[nearby].argmin()]) if len(nearby) else targets[:1]

    def _distances(self, starts: Indices, avoided: Indices) -> Indices:
        """Along arcs in either direction."""
        tail, head = self._both_ways.tail, self._both_ways.head
        self._counter.spend(_STEPS_IN_PYTHON + len(tail))
        usable = ~mask_of(self._arcs.n, avoided)[head]
        return distances(self._arcs.n, tail[usable], head[usable], starts)

    def _second_lightest(self, branch: _Branch) -> tuple[int, Mask] | None:
        """By submodularity, some second lightest cut only adds to one side of the lightest.

        What that adds to the weight is a rooted cut of the residual graph, without that side.
        """
        arcs = replace(self._arcs, capacity=self._arcs.capacity.copy())
        arcs.capacity[branch.uncut] = self._limit + 1
        if len(branch.sources) and len(branch.sinks):
            problem = FlowProblem(self._structure, arcs.capacity, branch.sources, branch.sinks)
            network = self._both_ways.network(residual_capacities(problem, self._counter)[1])
        else:
            network = self._structure.network(arcs.capacity)
        self._counter.spend(_STEPS_IN_PYTHON + len(arcs.tail))
        # The vertices of each side that cannot change sides without making another cut.
        side = branch.side
        fixed = fixed_sides(arcs, side, branch.sources, branch.sinks) if self._by_arcs else None
        near, far = fixed or (~side, side)
        bound, found = self._limit + 1 - branch.value, None
        for each, roots, movable, other in (
            (network, branch.sources, near, side),
            (network.reversed(), branch.sinks, far, ~side),
        ):
            terminals = movable.copy()
            terminals[roots] = False
            rooted = RootedProblem(each, roots, indices_of(terminals), deleted=indices_of(other))
            _, sweep = start_sweep(rooted, bound, 0, self._counter)
            sweep.run()
            if sweep.sink_side is not None:
                bound, found = sweep.bound, side.copy()
                found[sweep.sink_side] ^= True
        if fixed and (added := lightest_addition(arcs, near, far, bound, self._counter)):
            bound, found = added
        return None if found is None else (branch.value + bound, found)
