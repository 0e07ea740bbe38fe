"""Cuts as sets of arcs. Many sink sides can have the same arcs.

Without its arcs, a cut fixes all that their tails reach on the source side, and all that reaches
their heads on the sink side. The other vertices are free, as long as no further arc is cut.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core.base.arrays import Indices, Mask, indices_of, mask_of
from ..._core.base.resources import WorkCounter
from ..arcs import Arcs
from ..reachability import distances, strong_components
from ..rooted import RootedProblem
from ..sweep.sweeper import start_sweep
from .minimum_cuts import pair_cuts


def crossing(arcs: Arcs, side: Mask) -> Mask:
    return side[arcs.head] & ~side[arcs.tail]


def fixed_sides(arcs: Arcs, side: Mask, sources: Indices, sinks: Indices) -> tuple[Mask, Mask]:
    """What the arcs into `side` fix on the source side, and on the sink side."""
    cut = crossing(arcs, side)
    return _upstream(arcs.reversed(), cut, sources), _upstream(arcs, cut, sinks)


def _upstream(arcs: Arcs, cut: Mask, sinks: Indices) -> Mask:
    starts = np.union1d(arcs.head[cut], sinks)
    return distances(arcs.n, arcs.head[~cut], arcs.tail[~cut], starts) >= 0


def equivalent_sides(arcs: Arcs, side: Mask, sources: Indices, sinks: Indices) -> Iterator[Mask]:
    """Every sink side with the same arcs. At first they grow, from the smallest to the largest."""
    kept = ~crossing(arcs, side)
    rest = Arcs(arcs.n + 2, arcs.tail[kept], arcs.head[kept], np.ones(kept.sum(), np.int64))
    near, far = fixed_sides(arcs, side, sources, sinks)
    # Either may be empty, so each gets one of two vertices without arcs.
    ends = indices_of(np.append(near, [True, False])), indices_of(np.append(far, [False, True]))
    return (cut.sink_mask(rest.n)[:-2] for cut in pair_cuts(rest, *ends, 0, WorkCounter()))


def lightest_addition(
    arcs: Arcs, near: Mask, far: Mask, bound: int, counter: WorkCounter
) -> tuple[int, Mask] | None:
    """The lightest way to cut further arcs between free vertices, if one is below `bound`.

    Return what it adds, and the sink side. It either splits one strong component of the free
    vertices, or takes just the arcs from one component to another.
    """
    free = ~near & ~far
    inner = free[arcs.tail] & free[arcs.head] & (arcs.tail != arcs.head)
    if not inner.any():
        return None
    arcs = Arcs(arcs.n, arcs.tail[inner], arcs.head[inner], arcs.capacity[inner])
    component = strong_components(arcs.n, arcs.tail, arcs.head)[1]
    start, end = component[arcs.tail], component[arcs.head]
    within, found = start == end, None

    roots = np.unique(component, return_index=True)[1].astype(np.int32)
    network = replace(arcs, capacity=arcs.capacity * within).network()
    for each, its_arcs in (network, arcs), (network.reversed(), arcs.reversed()):
        _, sweep = start_sweep(RootedProblem(each, roots), bound, 0, counter)
        sweep.run()
        if sweep.sink_side is not None:
            cut = crossing(its_arcs, mask_of(arcs.n, sweep.sink_side)) & within
            bound, found = sweep.bound, _upstream(arcs, cut, roots[:0])

    between = indices_of(~within)
    for arc in between[arcs.capacity[between].argsort(kind="stable")].tolist():
        if arcs.capacity[arc] >= bound:
            break
        cut = (start == start[arc]) & (end == end[arc])
        counter.spend(4096 + len(cut))
        if (weight := sum(arcs.capacity[cut].tolist())) < bound:
            side = _upstream(arcs, cut, roots[:0])
            if not side[arcs.tail[arc]]:  # else a longer path joins the two
                bound, found = weight, side
    return None if found is None else (bound, found | far)
