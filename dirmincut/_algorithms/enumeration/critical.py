"""The arcs in some minimum cut and those in every one, without listing the cuts.

Call a minimum sink side a tie. Without terminals, the union and the intersection of two ties that
meet are ties too. So the largest ties, the regions, are disjoint, and one sweep finds them all. A
flow into a region divides it into the strong components of the residual graph, and each prefix of
their topological order is a tie. Any other tie cuts no further arc of positive weight, unless a tie
within one component does. So the next round searches all components at once, each from a random
sink, which as a rule halves it.
"""

from dataclasses import replace

import numpy as np

from ..._core.base.arrays import Indices, Mask, complement, indices_of, mask_of, single
from ..._core.base.resources import WorkCounter
from ..._core.sweep.inflows import inflows
from ..._core.sweep.undecided import Undecided
from ..arcs import Arcs
from ..flow.flow_problem import FlowProblem
from ..reachability import strong_components
from ..rooted import RootedProblem
from ..sweep.sweeper import start_levels
from .minimum_cuts import inseparable, residual_capacities
from .ties import Ties

_TARGETS_AT_ONCE = 4096  # a bit for each, in every component


def some_and_every(ties: Ties) -> tuple[Mask, Mask]:
    m, sources, sinks = ties.graph.m, ties.question.sources, ties.question.sinks
    if sources is not None and sinks is not None:
        pair = FlowProblem(ties.graph._structure, ties.capacities, sources, sinks)
        return _between(pair, ties.limit, ties.counter)
    if not (ties.capacities <= ties.limit).any():  # the cuts have no arcs, however many they are
        return np.zeros(m, bool), np.zeros(m, bool)
    some, every = np.zeros(m, bool), np.ones(m, bool)
    for problem in ties.problems():
        search = _by_rounds if problem.terminals is None else _by_sinks
        in_some, in_every = search(ties, problem)
        some |= in_some
        every &= in_every
    return some, every


def _by_rounds(ties: Ties, problem: RootedProblem) -> tuple[Mask, Mask]:
    graph, random = ties.graph, np.random.default_rng(0)
    tail, head = (graph.tail, graph.head)[:: -1 if problem.reverse else 1]
    alone = problem.network.in_weights() <= ties.limit  # such a vertex needs no search
    alone[problem.sources] = False
    some = alone[head] & (tail != head)
    tied, always = alone.copy(), np.ones(graph.n, bool)  # the vertices in some tie, and in all
    if alone.any():
        always &= alone & (alone.sum() == 1)
    name, live = np.arange(graph.n, dtype=np.int32), np.arange(graph.m, dtype=np.int32)
    unsure, inner = np.zeros(graph.m, bool), problem
    waiting, component = inner.sinks(), np.zeros(graph.n, np.int32)
    while len(waiting := waiting[~alone[name[waiting]]]):
        firsts = np.full(component.max() + 1, -1, np.int32)
        shuffled = random.permutation(waiting)
        firsts[component[shuffled]] = shuffled
        found = _Regions(ties, inner, [firsts[firsts >= 0], waiting])
        if not len(found.sinks):
            break
        component, region = found.component, np.full(graph.n, -1, np.int32)
        place = np.zeros(graph.n, np.int32)  # a residual arc leads to no higher place
        members = found.region >= 0
        region[name[members]], place[name[members]] = found.region[members], component[members]
        tied |= region >= 0
        always &= (region >= 0) & (place == component[found.sinks[0]]) & (len(found.sinks) == 1)
        live = live[region[head[live]] >= 0]
        start, end = tail[live], head[live]
        some[live] |= (region[start] != region[end]) | (place[start] < place[end])
        unsure[live] |= place[start] > place[end]

        kept = members & (np.bincount(component)[component] > 1)
        kept[found.sinks] = False
        inner = RootedProblem(found.within(kept).network(), single(0))
        name, component = np.append(name[:1], name[kept]), np.append(0, component[kept])
        waiting = complement(len(name), single(0))
    unsure &= ~some & (ties.capacities <= 2 * ties.margin)
    if unsure.any():
        some |= _by_sinks(ties, replace(problem, terminals=np.unique(head[unsure])))[0]
    return some, always[head] & ~tied[tail] if tied.any() else np.ones(graph.m, bool)


class _Regions:
    """The largest ties around some sinks, and the strong components of their residual graphs."""

    def __init__(self, ties: Ties, problem: RootedProblem, turns: list[Indices]) -> None:
        n, (state, sweep) = problem.network.n, start_levels(problem, ties.counter)
        undecided, sinks, spares = Undecided(state), [], []
        self.region = np.full(n, -1, np.int32)  # by vertex, its sink
        sweep.tighten(ties.limit + 1)
        for terminals in turns:
            sweep.take_up(terminals)
            while (smallest := sweep.next_cut()) is not None:
                sinks.append(int(smallest[0]))
                spares.append(ties.limit - sweep.received)
                largest = undecided.largest(sinks[-1], spares[-1], ties.limit > 0)
                self.region[largest] = sinks[-1]
                sweep.absorb()
                sweep.admit(largest)
                ties.counter.spend(256)  # this loop's own cost
        self.sinks, members = np.array(sinks, np.int32), indices_of(self.region >= 0)
        if not sinks:
            return
        tail, head, capacity, flow = inflows(state, members)
        spare = np.zeros(n, np.int64)
        spare[sinks] = spares
        within, spare = self.region[tail] == self.region[head], spare[self.region[head]]
        forward, backward = within & (capacity - flow > spare), within & (flow > spare)
        self.arcs = Arcs(n, tail, head, capacity)
        self.component = strong_components(
            n,
            np.concatenate([tail[forward], head[backward], self.region[members]]),
            np.concatenate([head[forward], tail[backward], members]),
        )[1]

    def within(self, kept: Mask) -> Arcs:
        """The kept vertices from 1 on. The arcs from outside their components leave vertex 0."""
        arcs, number = self.arcs, np.cumsum(kept, dtype=np.int32) * kept
        tail, head = arcs.tail[into := kept[arcs.head]], arcs.head[into]
        tails = number[tail] * (self.component[tail] == self.component[head])
        return Arcs(int(kept.sum()) + 1, tails, number[head], arcs.capacity[into])


def _by_sinks(ties: Ties, problem: RootedProblem) -> tuple[Mask, Mask]:
    """One s-t question for each terminal that is the first in some tie.

    They take turns at random, so that each soon has sources nearby and a small graph.
    """
    terminals = np.random.default_rng(0).permutation(problem.sinks())
    turns = np.split(terminals, 1 << np.arange(len(terminals).bit_length()))
    some, agreed, count = np.zeros(ties.graph.m, bool), np.zeros(ties.graph.m, np.int32), 0
    for vertices in ties.largest_sides(problem, turns):
        arcs, entering = ties.into(problem, vertices)
        if len(vertices) == 1:
            in_some = in_every = arcs.tail != arcs.head
        else:
            pair = FlowProblem.of(arcs, single(len(vertices)), single(0))
            in_some, in_every = _between(pair, ties.limit, ties.counter)
        some[entering] |= in_some
        agreed[entering] += in_every
        count += 1
    return some, agreed == count


def _between(problem: FlowProblem, limit: int, counter: WorkCounter) -> tuple[Mask, Mask]:
    """An arc is in some minimum cut if its tail does not reach its head in the residual graph."""
    graph, sources, sinks = problem.structure, problem.sources, problem.sinks
    m = len(graph.tail)
    value, residual = residual_capacities(problem, counter)
    firm = residual > limit - value
    tail = np.append(graph.tail[firm[:m]], graph.head[firm[m:]])
    head = np.append(graph.head[firm[:m]], graph.tail[firm[m:]])
    count, component = inseparable(graph.n, tail, head, sources, sinks)
    near, far = component[sources[0]], component[sinks[0]]
    start, end = component[graph.tail], component[graph.head]
    some = ~firm[:m] & (start != end) & (start != far) & (end != near)
    # With flow on the arc, its head reaches its tail, so the components have settled it.
    unsure = indices_of(some & ~firm[m:] & (start != near) & (end != far))
    if len(unsure):
        dag = component[tail], component[head]
        some[unsure] = ~_reaches(count, *dag, start[unsure], end[unsure], counter)
    return some, (start == near) & (end == far)


def _reaches(
    count: int, tail: Indices, head: Indices, start: Indices, end: Indices, counter: WorkCounter
) -> Mask:
    """Whether a path leads from each `start` to its `end`. No arc leads to a higher number."""
    arcs = sorted(set(zip(tail[tail != head].tolist(), head[tail != head].tolist(), strict=True)))
    reached, targets = np.zeros(len(start), bool), np.unique(end)
    for first in range(0, len(targets), _TARGETS_AT_ONCE):
        chosen = targets[first : first + _TARGETS_AT_ONCE]
        bit = {target: 1 << i for i, target in enumerate(chosen.tolist())}
        bits = [bit.get(each, 0) for each in range(count)]
        for u, v in arcs:
            bits[u] |= bits[v]
        asked = indices_of(mask_of(count, chosen)[end])
        pairs = zip(start[asked].tolist(), end[asked].tolist(), strict=True)
        reached[asked] = [bits[u] & bit[v] != 0 for u, v in pairs]
        counter.spend(64 * (count + len(arcs)))
    return reached
