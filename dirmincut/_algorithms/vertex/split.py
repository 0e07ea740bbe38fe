"""Vertex cuts as edge cuts: each vertex becomes an arc from its entry to its exit."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..._core.base.arrays import INFINITE, Capacities, Indices, Mask, indices_of, mask_of, single
from ..._core.graph import scans
from ..._model.graph import Graph
from ..._model.partition import Partition
from ..._model.question import Question
from ..._model.structure import Structure
from ..._model.weights import Weights
from ..arcs import Arcs
from ..incumbent import Incumbent


@dataclass(frozen=True, slots=True)
class VertexGraph:
    """A digraph with integer vertex capacities.

    A vertex cut is recorded by its sink side. All else with an arc into that is the separator.
    """

    structure: Structure
    capacity: Capacities
    reverse: bool = False  # the arcs count as turned round
    arc_capacity: Capacities | int = INFINITE  # an array only in a `MixedGraph`

    @property
    def n(self) -> int:
        return self.structure.n

    @property
    def tail(self) -> Indices:
        return self.structure.head if self.reverse else self.structure.tail

    @property
    def head(self) -> Indices:
        return self.structure.tail if self.reverse else self.structure.head

    def reversed(self) -> "VertexGraph":
        return replace(self, reverse=not self.reverse)

    def split(self) -> Arcs:
        return split_arcs(self.tail, self.head, self.capacity, self.arc_capacity)

    def out_neighbours(self, vertices: Indices) -> Indices:
        """The vertices outside the set that an arc from it enters, sorted."""
        arcs, tails = self.structure.crossing(vertices, leaving=not self.reverse)
        return indices_of(mask_of(self.n, tails if self.reverse else self.structure.head[arcs]))

    def partition(self, sink_side: Indices) -> Partition:
        """The cut of the caller's graph that a sink side of this one stands for."""
        if not self.reverse:
            return Partition(sink_side, lists_sources=False)
        separator = self.reversed().out_neighbours(sink_side)
        return Partition(np.concatenate([sink_side, separator]), lists_sources=True)

    def cut_behind(self, copies: Indices, deleted: Indices) -> Partition:
        """The same for a sink side of the split graph, found with some vertices `deleted`."""
        return self.partition(vertices_with(copies, 0))

    def terminal_mask(self, terminals: Indices | None) -> Mask:
        return np.ones(self.n, bool) if terminals is None else mask_of(self.n, terminals)

    def offer(self, sink_side: Indices, best: Incumbent, needed: Indices | None = None) -> None:
        """Offer the cut whose separator is all that has an arc into `sink_side`.

        The source side must hold one of the `needed` vertices, or any if they are None.
        """
        separator = self.reversed().out_neighbours(sink_side)
        weight = min(INFINITE, sum(self.capacity[separator].tolist()))
        left = self.terminal_mask(needed)
        left[sink_side] = left[separator] = False
        if left.any() and weight < best.value:
            best.offer(weight, self.partition(sink_side))

    def offer_lightest_vertex(
        self, sources: Indices | None, terminals: Indices | None, best: Incumbent
    ) -> None:
        """Offer a good cut with a single sink. Floats are enough to choose it."""
        chosen = self.terminal_mask(terminals)
        entering = np.bincount(self.head, self.capacity.astype(float)[self.tail], self.n)
        weight = np.where(chosen, entering, np.inf)
        if sources is not None:
            weight[sources] = weight[self.out_neighbours(sources)] = np.inf
        else:  # a terminal with an arc from every other is behind no cut
            heads = self.head if terminals is None else self.head[chosen[self.tail]]
            weight[np.bincount(heads, minlength=self.n) == chosen.sum() - 1] = np.inf
        if weight.min() < np.inf:
            self.offer(single(int(weight.argmin())), best, terminals if sources is None else None)


def split_arcs(tail: Indices, head: Indices, inner: Capacities, outer: Capacities | int) -> Arcs:
    """Vertex v has the entry 2v and the exit 2v + 1. Arc v joins them; the given arcs follow."""
    entries = np.arange(0, 2 * len(inner), 2, dtype=np.int32)
    return Arcs(
        2 * len(inner),
        np.concatenate([entries, 2 * tail + 1]),
        np.concatenate([entries + 1, 2 * head]),
        np.concatenate([inner, np.broadcast_to(outer, len(tail))]),
    )


def split_structure(structure: Structure) -> Structure:
    """That of `split_arcs`, which is kept for the next call."""
    if "split" not in structure.cache:
        arcs = split_arcs(structure.tail, structure.head, np.zeros(structure.n, np.int64), 0)
        structure.cache["split"] = arcs.structure()
    split: Structure = structure.cache["split"]
    return split


def rooted_split(
    structure: Structure, weights: Weights, question: Question
) -> tuple[Graph, Question]:
    """A graph in which the cut from the sources to 2v weighs as much as v's lightest separator.

    An arc weighs what its tail does, which changes no minimum: the tail could be cut in its place.
    But each entry's own arcs then give a finite bound to start from.
    """
    simple, _ = simple_structure(structure)
    tail, head, roots = simple.tail, simple.head, question.sources
    if roots is None:
        tail, head, roots = head, tail, question.sinks
    assert roots is not None
    split = split_arcs(tail, head, np.zeros(simple.n, np.int64), 0).structure()
    is_root, owner = mask_of(simple.n, roots), split.tail >> 1
    heavy = weights.total * (1 + int(np.bincount(tail).max(initial=0))) >= INFINITE
    uncuttable = is_root[owner] | (weights.values[owner] == math.inf)
    if weights.integral and heavy:  # their total must fit in an integer
        uncuttable[simple.n :] = True
    if weights.integral:
        assert weights.exact is not None
        finite = np.where(uncuttable, 0, weights.exact[owner])
        copied = Weights(finite, len(owner), str)
        copied.exact = np.where(uncuttable, INFINITE, finite)
        copied.values = np.where(uncuttable, math.inf, finite)
    else:
        copied = Weights(np.where(uncuttable, math.inf, weights.values[owner]), len(owner), str)
    sources = np.sort(np.append(2 * roots, 2 * roots + 1))
    return Graph._of(split, copied), Question(sources, None, 2 * indices_of(~is_root))


def simple_structure(structure: Structure) -> tuple[Structure, bool]:
    """Without loops or parallel arcs, sorted by tail and head; and whether it is symmetric."""
    if "simple" not in structure.cache:
        n, tail, head = structure.n, structure.tail, structure.head
        if n:
            tail, head, _ = structure.network(np.ones(len(head), np.int64)).arcs()
        back = _by_tail(n, head, tail)
        forth = _by_tail(n, back.head, back.tail)
        structure.cache["simple"] = forth, forth.equals(back)
    simple: tuple[Structure, bool] = structure.cache["simple"]
    return simple


def _by_tail(n: int, tail: Indices, head: Indices) -> Structure:
    first, order = scans.group_by(n, tail)
    return Structure(first, None, head.view() if order is None else head[order])


def vertices_with(copies: Indices, parity: int) -> Indices:
    """The vertices whose entries (parity 0) or exits (parity 1) are among `copies`."""
    chosen: Indices = copies[copies & 1 == parity]
    return chosen >> 1
