"""A cut tree of a balanced graph, by Gomory and Hu's method with many cuts at a time.

The vertices are divided into parts, which form a tree. Each part has a graph of its own, in which
a link, one node, stands for each neighbouring branch. In a round, one sweep from a pivot splits
many sides off each part. The pivot is the heaviest vertex, or a random one if that has left most
of the part together, so the rounds are few (Abboud, Krauthgamer and Trabelsi, 2021).

Each arc counts in both directions, which doubles every cut. Floats take one scale after another,
finest first, since the rounding of a heavy cut would spoil a lighter one that came after it.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE, Indices, Mask, indices_of, single
from .._core.base.resources import WorkCounter
from .._core.graph import scans, tarjan
from .._core.sweep.preflow import Preflow
from .._core.trees.pivot_cuts import PivotCuts
from .._model.graph import Graph
from .._model.weights import Weights
from .._runtime.monitor import Monitor
from .arcs import Arcs
from .flow.flow_problem import FlowProblem
from .flow.maximum_flow import maximum_flow
from .reachability import distances

ROUNDING_BITS = 32  # with floats, rounding changes a cut by at most 2**-this of its weight
_LIMIT_BITS = 62


def cut_tree_parents(graph: Graph, monitor: Monitor) -> Indices:
    """Each vertex's parent in the tree. The root is its own."""
    root = int(np.bincount(graph.tail, graph.weight, graph.n).argmax())
    parts = _Parts(graph, root)
    counter = WorkCounter(lambda _: monitor.poll(parts.edge_count / graph.n))
    for exponent in [None] if graph._weights.exact is not None else _exponents(graph._weights):
        parts.whole[:] = False
        while not parts.whole.all():
            capacity, limit = parts.weight, INFINITE
            if exponent is not None:
                capacity, limit = scans.scale_floats(capacity, exponent, False), 1 << _LIMIT_BITS
            arcs = Arcs(len(parts.name), *_both_ways(parts.tail, parts.head), np.tile(capacity, 2))
            parts.split(parts.sides(arcs, limit, monitor, counter))
    tail, head = _both_ways(*parts.tree_edges())
    depth, parent = distances(graph.n, tail, head, single(root)), np.full(graph.n, root, np.int32)
    downward = depth[tail] < depth[head]
    parent[head[downward]] = tail[downward]
    return parent


class _Parts:
    """The graphs of all parts that have several vertices, side by side."""

    def __init__(self, graph: Graph, root: int) -> None:
        # A bridge is an edge of the tree as it stands, and a flow would search far to learn that.
        kept = (graph.weight > 0) & (graph.tail != graph.head)
        tail, head = _both_ways(graph.tail[kept], graph.head[kept])
        first, order = scans.group_by(graph.n, tail)
        top, above = tarjan.bridge_components(first, head if order is None else head[order], root)
        kept &= top[graph.tail] == top[graph.head]
        weights = graph._weights.values if graph._weights.exact is None else graph._weights.exact
        self.tail, self.head = graph.tail[kept], graph.head[kept]
        self.weight: NDArray[Any] = weights[kept]
        self.name = np.arange(graph.n, dtype=np.int32)  # by node: its vertex, or ~i for link i
        self.part = top
        self.former = np.full(graph.n, 2 * graph.n)  # by node: its part's vertices a round ago
        self.whole = np.zeros(graph.n, bool)  # by node: its part has no cut at the present scale
        # Edge i of the tree joins the vertices that links 2i and 2i + 1 end up with.
        self.ends = np.empty(2 * graph.n - 2, np.int32)
        below = indices_of((top == self.name) & (above != self.name))
        self.edge_count = len(below)
        self.ends[: 2 * len(below)] = np.column_stack([below, above[below]]).ravel()
        self.random = np.random.default_rng(0)
        self._keep(self._crowded())

    def sides(self, arcs: Arcs, limit: int, monitor: Monitor, counter: WorkCounter) -> Indices:
        """By node, the terminal with which it is cut off from its part's pivot, or -1."""
        network = arcs.network(monitor)
        terminals = indices_of((self.name >= 0) & ~self.whole)
        terminals = terminals[np.lexsort((-network.in_weights()[terminals], self.part[terminals]))]
        first = indices_of(np.diff(self.part[terminals], prepend=-1, append=-1) != 0)
        heaviest, counts = terminals[first[:-1]], np.diff(first)
        anyone = terminals[first[:-1] + self.random.integers(counts)]
        pivots = np.where(2 * counts > self.former[heaviest], anyone, heaviest)
        sizes = np.bincount(np.concatenate([self.part, self.part[self.tail]]))[self.part[pivots]]
        engine = _Engine(arcs, self.part, counter)
        cuts = PivotCuts(Preflow(network, counter), self.name, limit, engine.solve)
        return cuts.run(terminals, first, pivots, sizes.astype(np.int64))

    def split(self, side: Indices) -> None:
        """Make a part of each side. It gets a link to the rest, and the rest a link to it."""
        n, inside = len(side), side >= 0
        sinks = indices_of(side == np.arange(n))
        number = np.zeros(n, np.int32)
        number[sinks] = np.arange(len(sinks))
        outer = np.where(inside, n + 2 * number[side], np.arange(n, dtype=np.int32))
        links = 2 * self.edge_count + np.arange(2 * len(sinks), dtype=np.int32)
        self.edge_count += len(sinks)

        former = np.bincount(self.part, self.name >= 0).astype(np.int64)[self.part]
        whole = np.bincount(self.part, inside)[self.part] == 0
        self.former = np.append(former, former[sinks].repeat(2))
        self.whole = np.append(whole, np.zeros(len(links), bool))
        self.name = np.append(self.name, ~links)
        link_parts = np.column_stack([self.part[sinks], n + sinks]).ravel()
        self.part = np.append(np.where(inside, n + side, self.part), link_parts)
        if (crowded := self._crowded()).any():
            self._move_arcs(side, outer, crowded)
        self._keep(crowded)

    def _move_arcs(self, side: Indices, outer: Indices, crowded: Mask) -> None:
        """An arc between two sides is in three graphs: theirs, and that of the rest.

        `outer` gives the node that stands for each in the rest; the one after it is its mate.
        """
        crosses, carried = side[self.tail] != side[self.head], (side >= 0) & crowded[: len(side)]
        tail, head, weight = self.tail[crosses], self.head[crosses], self.weight[crosses]
        tails = np.concatenate([outer[tail], tail, outer[head] + 1])
        heads = np.concatenate([outer[head], outer[tail] + 1, head])
        kept = np.concatenate([crowded[outer[tail]], carried[tail], carried[head]])
        tail, head, weight = _merged(tails[kept], heads[kept], np.tile(weight, 3)[kept])
        self.tail = np.append(self.tail[~crosses], tail)
        self.head = np.append(self.head[~crosses], head)
        self.weight = np.append(self.weight[~crosses], weight)

    def tree_edges(self) -> tuple[Indices, Indices]:
        """The ends of all edges. No finite cut splits the parts that are left: each is a star."""
        if len(self.name):
            centre = self._a_vertex()
            others = (self.name >= 0) & (self.name != centre)
            stars = np.column_stack([self.name[others], centre[others]]).ravel()
            self.ends[2 * self.edge_count :] = stars
            self._keep(np.zeros_like(others))
        return self.ends[::2], self.ends[1::2]

    def _crowded(self) -> Mask:
        """By node, whether its part has several vertices."""
        crowded: Mask = (np.bincount(self.part, self.name >= 0) > 1)[self.part]
        return crowded

    def _a_vertex(self) -> Indices:
        """By node, one vertex of its part."""
        vertex, real = np.empty(2 * len(self.name), np.int32), self.name >= 0
        vertex[self.part[real]] = self.name[real]
        return vertex[self.part]

    def _keep(self, kept: Mask) -> None:
        """Drop the other nodes' parts, whose links end at their vertices. Renumber the rest."""
        ended = ~kept & (self.name < 0)
        self.ends[~self.name[ended]] = self._a_vertex()[ended]
        number, arcs = np.cumsum(kept, dtype=np.int32) - 1, kept[self.tail]
        self.tail, self.head = number[self.tail[arcs]], number[self.head[arcs]]
        self.weight, self.name = self.weight[arcs], self.name[kept]
        self.former, self.whole = self.former[kept], self.whole[kept]
        self.part = np.cumsum(np.bincount(self.part[kept]) > 0, dtype=np.int32)[self.part[kept]] - 1


class _Engine:
    """Maximum flows within one part at a time, for the sinks at which the sweep is slow."""

    def __init__(self, arcs: Arcs, part: Indices, counter: WorkCounter) -> None:
        self.arcs, self.part, self.counter = arcs, part, counter
        self._number = np.empty(arcs.n, np.int32)  # within a part

    @cached_property
    def _groups(self) -> list[tuple[Indices, Indices | None]]:
        return [scans.group_by(self.arcs.n, key) for key in (self.part, self.part[self.arcs.tail])]

    def solve(self, sources: Indices, sink: int) -> tuple[int, Indices]:
        nodes, own = (scans.incident_arcs(*each, single(self.part[sink])) for each in self._groups)
        number = self._number
        number[nodes] = np.arange(len(nodes))
        ends = number[self.arcs.tail[own]], number[self.arcs.head[own]]
        arcs = Arcs(len(nodes), *ends, self.arcs.capacity[own])
        pair = FlowProblem.of(arcs, number[sources], single(number[sink]), largest=True)
        flow = maximum_flow(pair, "auto", self.counter)
        return flow.value, nodes[flow.cut.sink_side(arcs.n)]


def _merged(
    tail: Indices, head: Indices, weight: NDArray[Any]
) -> tuple[Indices, Indices, NDArray[Any]]:
    """Add up parallel arcs, or a part could keep an arc for each of the graph's."""
    key = tail.astype(np.int64) << 32 | head
    order = key.argsort()
    starts, weight = np.flatnonzero(np.diff(key[order], prepend=-1)), weight[order]
    with np.errstate(over="ignore"):
        sums = np.add.reduceat(weight, starts)
    if weight.dtype.kind == "i":
        sums[np.maximum.reduceat(weight, starts) == INFINITE] = INFINITE
    return tail[order[starts]], head[order[starts]], sums


def _both_ways(tail: Indices, head: Indices) -> tuple[Indices, Indices]:
    return np.append(tail, head), np.append(head, tail)


def _exponents(weights: Weights) -> Iterator[int]:
    """Scales, each of which decides the cuts below the limit that earlier ones left."""
    values, count_bits = weights.values, len(weights.values).bit_length()
    span = max(1, _LIMIT_BITS - ROUNDING_BITS - count_bits - 1)
    floor = -1074  # every positive cut that is left weighs 2**floor or more
    # Such a cut has an arc that weighs at least 2**-count_bits of it.
    for exponent in np.unique(np.frexp(values[(values > 0) & (values < math.inf)])[1]).tolist():
        floor = max(floor, exponent - 1)
        while floor < exponent + count_bits:
            floor += span
            yield _LIMIT_BITS - floor
