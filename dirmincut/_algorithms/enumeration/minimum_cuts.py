"""List every s-t cut of weight at most `limit`, for a limit at the minimum or barely above it.

Under a maximum flow, a cut weighs the flow's value plus the residual capacity across it. So the
minimum s-t cuts are the closed sets of the residual graph (Picard and Queyranne, 1980).
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from ..._core.base.arrays import INFINITE, Capacities, Indices, indices_of
from ..._core.base.resources import WorkCounter
from ..._core.graph import scans
from ..._model.partition import Partition
from ..arcs import Arcs
from ..flow.flow_problem import FlowProblem
from ..flow.maximum_flow import maximum_flow
from ..reachability import strong_components

# A linked list, so that the levels of a search share their tails instead of copying them.
_Chain: TypeAlias = "tuple[int, _Chain] | None"


def pair_cuts(
    arcs: Arcs, sources: Indices, sinks: Indices, limit: int, counter: WorkCounter
) -> Iterator[Partition]:
    """Each cut between `sources` and `sinks` once.

    With a limit above the minimum, a cut may cross "crumbs": thin residual arcs. If it
    cannot afford them all, the question is split in two by the side of one vertex. One half has
    a cut, so at most two flows for each vertex lie between one cut and the next.
    """
    questions = [(sources, sinks)]
    tail, head = np.append(arcs.tail, arcs.head), np.append(arcs.head, arcs.tail)
    while questions:
        sources, sinks = questions.pop()
        value, residual = residual_capacities(FlowProblem.of(arcs, sources, sinks), counter)
        spare = limit - value
        if spare < 0:
            continue
        firm = residual > spare
        count, component = inseparable(arcs.n, tail[firm], head[firm], sources, sinks)
        near, far = component[sources[0]], component[sinks[0]]
        start, end = component[tail], component[head]
        crossable = (start != end) & (start != far) & (end != near)
        crumbs = np.where(crossable & ~firm, residual, 0)
        if crumbs.sum() > spare:
            arc = crumbs.argmax()
            vertex = head[arc] if start[arc] == near else tail[arc]
            questions += [(np.append(sources, vertex), sinks), (sources, np.append(sinks, vertex))]
            continue
        binding = crossable & firm
        yield from _closed_sets(count, component, start[binding], end[binding], near, far)


def residual_capacities(problem: FlowProblem, counter: WorkCounter) -> tuple[int, Capacities]:
    """The value of a maximum flow, and what it leaves on each arc and then on each reverse arc."""
    flow = maximum_flow(problem, "auto", counter, with_amounts=True)
    amounts = np.zeros_like(problem.capacity) if flow.value == INFINITE else flow.amounts
    assert amounts is not None
    return flow.value, np.append(problem.capacity - amounts, amounts)


def inseparable(
    n: int, tail: Indices, head: Indices, sources: Indices, sinks: Indices
) -> tuple[int, Indices]:
    """Group the vertices that stay together in every cut which none of these arcs crosses."""
    # No cut crosses an arc into a source or out of a sink either. With those added, all that the
    # sources reach is one strong component, and so is all that reaches the sinks.
    everyone = np.arange(n, dtype=np.int32)
    tails = [tail, everyone, np.full_like(sources, sources[0]), np.full(n, sinks[0]), sinks]
    heads = [head, np.full(n, sources[0]), sources, everyone, np.full_like(sinks, sinks[0])]
    return strong_components(n, np.concatenate(tails), np.concatenate(heads))


def _closed_sets(
    count: int, component: Indices, tail: Indices, head: Indices, near: int, far: int
) -> Iterator[Partition]:
    """The sink sides: unions of components with `far` but not `near`, that no arc enters.

    The arcs form no cycle and touch neither of the two. A component is ready to be added once all
    its predecessors are in. The search tries it, and then leaves it out of the remaining sets.
    """
    offsets, order = scans.group_by(count, tail)
    first, successors = offsets.tolist(), (head if order is None else head[order]).tolist()
    missing = np.bincount(head, minlength=count).tolist()
    ready: _Chain = None
    for each in range(count):
        if not missing[each] and each != near and each != far:
            ready = each, ready
    inside = np.zeros(count, bool)
    ends = indices_of(component == near), indices_of(component == far)
    lists_sources = len(ends[0]) < len(ends[1])
    middle = indices_of((component != near) & (component != far))
    owner = component[middle]
    added: list[tuple[int, _Chain]] = []
    while True:
        listed = np.append(ends[not lists_sources], middle[inside.take(owner) != lists_sources])
        yield Partition(listed, lists_sources=lists_sources)
        while ready is None:
            if not added:
                return
            last, ready = added.pop()
            inside[last] = False
            for each in successors[first[last] : first[last + 1]]:
                missing[each] += 1
        added.append(ready)
        last, ready = ready
        inside[last] = True
        for each in successors[first[last] : first[last + 1]]:
            missing[each] -= 1
            if not missing[each]:
                ready = each, ready
