"""A graph's cuts by rising weight, in stages that each rank those up to some limit.

A stage first contracts the vertices that no cut up to its limit separates from the root, which in
a real network are nearly all. It also scales floats to its limit, so no range is too wide.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..._core.base.arrays import Capacities, Indices, Mask, indices_of, mask_of
from ..._core.base.resources import WorkCounter
from ..._model.graph import Graph
from ..._model.partition import Partition
from ..._model.question import Question
from ..._model.weighed_cut import WeighedCut
from ..arcs import Arcs
from ..reachability import strong_components
from ..rooted import rooted_problems
from ..scaling import Scale
from ..sweep.sweeper import start_sweep
from .arc_sets import equivalent_sides
from .ranking import Ranking

# A stage ranks the earlier cuts again, so the limit grows faster while few new ones turn up.
_LEAST_GROWTH, _MOST_GROWTH = 1.25, 16.0
_CONTRACTION_PASSES = 32
_MARGIN = 1e-8  # more than the error of a float minimum or sum


@dataclass(frozen=True, slots=True)
class RankedCuts:
    graph: Graph
    question: Question
    min_side: int
    connected: bool
    distinct: str  # "side", "arcs" or "partition"
    counter: WorkCounter

    def starting_at(self, minimum: float) -> Iterator[WeighedCut]:
        seen, n = set(), self.graph.n
        for cut in self._in_stages(minimum):
            if self.distinct != "side":
                if self.distinct == "arcs":
                    key = cut.arcs.tobytes()
                else:
                    side = cut.partition.sink_mask(n)
                    key = np.packbits(side ^ side[0]).tobytes()
                if key in seen:
                    continue
                seen.add(key)
            yield cut

    def _in_stages(self, minimum: float) -> Iterator[WeighedCut]:
        weights = self.graph.weight.astype(float)
        given, limit, growth, before = -1.0, float(minimum), _LEAST_GROWTH, 0
        while given < math.inf:
            ranked = 0
            for cut in self._up_to(limit, float(minimum)):
                ranked += 1
                if cut is not None and given < cut.value <= limit:
                    yield cut
            growth = _LEAST_GROWTH if ranked > 1.5 * before else min(growth**2, _MOST_GROWTH)
            given, before = limit, ranked
            limit = max(limit * growth, math.nextafter(limit, math.inf))
            light = weights <= given
            with np.errstate(over="ignore"):
                needs_heavier_arc = weights[light].sum() * (1 + _MARGIN) <= given
            if needs_heavier_arc:
                if (heavier := float(weights[~light].min(initial=math.inf))) == math.inf:
                    return
                limit = max(limit, heavier)

    def _up_to(self, limit: float, minimum: float) -> Iterator[WeighedCut | None]:
        """Each cut that may weigh at most `limit`, or None for one with the wrong sides."""
        graph, question = self.graph, self.question
        scale = Scale.fitting(graph._weights, limit)
        capacities, scaled = scale.capacities(), scale.up_to(limit)
        merged = self._inseparable(capacities, scaled)
        if self.min_side > 1 and (question.sources is None or question.sinks is None):
            merged |= self._stray(merged, limit, minimum)
        kept = np.append(indices_of(merged)[:1], indices_of(~merged))
        name = np.zeros(graph.n, np.int32)
        name[kept] = np.arange(len(kept))
        outer = name[graph.tail] != name[graph.head]
        arcs = Arcs(len(kept), name[graph.tail[outer]], name[graph.head[outer]], capacities[outer])
        sizes = np.bincount(name)
        sources, sinks, terminals = (
            None if part is None else np.unique(name[part])
            for part in (question.sources, question.sinks, question.terminals)
        )
        pinned = [kept[:0] if part is None else part for part in (sources, sinks)]
        by_arcs = self.distinct == "arcs" and not self.connected

        def fits(mask: Mask) -> bool:
            if not self.min_side <= sizes[mask].sum() <= graph.n - self.min_side:
                return False
            if terminals is not None and not (
                (sources is not None or not mask[terminals].all())
                and (sinks is not None or mask[terminals].any())
            ):
                return False
            return not self.connected or self._pieces(mask[name])[0] == 2

        ranking = Ranking(arcs, scaled, by_arcs, self.counter, self.connected)
        for side in ranking.sink_sides(sources, sinks, terminals):
            mask = mask_of(arcs.n, side)
            fitting = fits(mask)
            if by_arcs and not fitting:
                for mask in equivalent_sides(arcs, mask, *pinned):  # noqa: B020
                    self.counter.spend(1024 + arcs.n)
                    if fitting := fits(mask):
                        break
            if fitting:
                partition = Partition(kept[mask != mask[0]], lists_sources=bool(mask[0]))
                yield WeighedCut(graph, partition, one_of_many=True)
            else:
                yield None

    def _pieces(self, side: Mask) -> tuple[int, Indices]:
        """The weak components that are left without the arcs between a side and the rest."""
        graph = self.graph
        self.counter.spend(graph.n + graph.m)
        inner = side[graph.tail] == side[graph.head]
        tail, head = graph.tail[inner], graph.head[inner]
        return strong_components(graph.n, np.append(tail, head), np.append(head, tail))

    def _inseparable(self, capacities: Capacities, limit: int) -> Mask:
        """Vertices that no cut up to `limit` separates from the root."""
        n, question = self.graph.n, replace(self.question, terminals=None)
        merged: Mask = np.arange(n) == 0
        if question.sources is None or question.sinks is None:
            merged[:] = True
            for problem in rooted_problems(self.graph._structure.network(capacities), question):
                state, sweep = start_sweep(problem, limit + 1, 0, self.counter)
                sweep.pass_over_cuts(_CONTRACTION_PASSES * (n + self.graph.m))
                merged &= mask_of(n, state.source_side())
        return merged

    def _stray(self, merged: Mask, limit: float, minimum: float) -> Mask:
        """The vertices, such as leaves, that are only in sides too small to count.

        No arc joins two pieces of what is not merged. So a side that reaches beyond a small piece
        is not connected, and weighs at least the minimum more than its part in that piece.
        """
        graph, piece = self.graph, self._pieces(merged)[1]
        size = np.bincount(piece)[piece]
        small: Mask = size < self.min_side
        if self.connected or self.question.terminals is not None:
            return small & self.connected  # a part without a terminal may weigh less
        outer = np.where(merged[graph.tail] | merged[graph.head], graph.weight, 0)
        out, into = (np.bincount(ends, outer, graph.n) for ends in (graph.tail, graph.head))
        part = np.where(size == 1, np.maximum(np.minimum(out, into), minimum), minimum)
        stray: Mask = small & (part > limit * (1 + _MARGIN) - minimum)
        return stray
