"""The weighted arcs of a `Grid` or of a `Graph`, behind one interface."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import INFINITE, Capacities, Indices, Mask, indices_of
from ..._core.base.resources import WorkCounter
from ..._core.flow.layouts import Residual, ResidualGrid, spread
from ..._core.flow.residual import ResidualGraph
from ..._core.graph import scans
from ..._model.amounts import Amounts, Exact, Signs
from ..._model.graph import Graph
from ..._model.grid import Grid, Link, Offset
from ..._model.structure import Structure

# Turns weights into capacities.
Convert: TypeAlias = Callable[[Amounts], NDArray[Any]]
# Some arcs: their tails, their heads or else their half-arcs, and their weights.
Batch: TypeAlias = tuple[Indices, Indices, Amounts]
# The tails and half-arcs of some arcs, with their old and new weights.
Change: TypeAlias = tuple[Indices, Indices, Amounts, Amounts]


class Links(ABC):
    n: int
    m: int
    parts: list[Amounts]  # the weights, in some grouping
    members: Mask | None = None  # if the other vertices have no arcs
    copies = 1  # the number of arcs that each weight is of

    @property
    def total(self) -> Exact:
        return self.copies * sum(part.total for part in self.parts)

    @property
    def places(self) -> float:
        return max((part.places for part in self.parts), default=0)

    @property
    def integral(self) -> bool:
        return all(part.integral for part in self.parts)

    @property
    def uncuttable(self) -> bool:
        return any(part.signs is not None for part in self.parts)

    @abstractmethod
    def load(self, convert: Convert, counter: WorkCounter, narrow: bool = True) -> Residual:
        """A residual graph without flow or excess."""

    @abstractmethod
    def crossing(self, inside: Mask) -> Iterator[Batch]:
        """The arcs that leave a set, with their heads."""

    @abstractmethod
    def half_arcs(self) -> Iterator[Batch]:
        """All arcs that have a place in the residual graph, with their half-arcs."""

    @abstractmethod
    def around(self, seeds: Mask, counter: WorkCounter) -> Mask | None:
        """A set that holds the seeds and that no arc leaves, if a small one is likely."""

    @abstractmethod
    def within(self, members: Mask) -> "Links":
        """The arcs between members. Vertices keep their numbers."""

    @abstractmethod
    def copy(self) -> "Links":
        """One whose edits leave this as it is."""

    @abstractmethod
    def set_weights(self, offset: Offset, items: Indices, weights: Amounts) -> list[Change]:
        """The items are distinct: entries of a grid's link, or arcs. The graph is not changed."""

    def _confine(self, residual: Residual) -> None:
        if self.members is not None:
            residual.confine(indices_of(self.members))

    def closed(self, pins: Signs, counter: WorkCounter) -> Signs:
        """The sign of each vertex that uncuttable arcs tie to a pinned one; 2 if to both kinds."""
        if not self.uncuttable:
            return np.sign(pins)
        ties = self.load(lambda part: np.array(0) if part.signs is None else part.signs, counter)
        ties.excesses[:] = pins
        inside, outside = ties.reached(), ties.reached(backward=True)
        return np.where(inside, 1 + outside.view(np.int8), -outside.view(np.int8))


class GridLinks(Links):
    def __init__(self, grid: Grid, links: dict[Offset, Link], members: Mask | None = None) -> None:
        self._grid, self._links, self.members = grid, links, members
        self._edited: set[Offset] = set()
        self.n, self.m, self.copies = grid.n, grid.m, 2 - grid.directed
        self.parts = [link.weights for link in links.values()]
        # Opposite offsets share a pair of half-arcs.
        self._steps = sorted({abs(link.step) for link in links.values()})

    @classmethod
    def of(cls, grid: Grid) -> "GridLinks":
        return cls(grid, {key: link for key, link in grid._links.items() if link.weights.size})

    def _half_arc(self, link: Link) -> int:
        return 2 * self._steps.index(abs(link.step)) + (link.step < 0)

    def _kept(self, link: Link) -> Mask | bool:
        if self.members is None:
            return True
        members = self.members.reshape(self._grid.shape)
        return members[link.here] & members[link.there]

    def load(self, convert: Convert, counter: WorkCounter, narrow: bool = True) -> Residual:
        widest = dict.fromkeys(self._steps, 0)
        for link in self._links.values():
            widest[abs(link.step)] += self.copies * _top(convert, link.weights)
        most = max(widest.values(), default=0) if narrow else INFINITE
        bits = 16 if most < 2**16 else 32 if most < 2**32 else 64
        residual = ResidualGrid(
            self.n, np.array(self._steps, np.int32), bits, counter, self.members is not None
        )
        cells = residual.capacities.reshape(*self._grid.shape, 2 * len(self._steps))
        filled = set()
        for link in self._links.values():
            a, kept = self._half_arc(link), self._kept(link)
            capacity = np.asarray(convert(link.weights)).astype(cells.dtype)
            for region, half_arc in ((link.here, a), (link.there, a ^ 1))[: self.copies]:
                place = cells[region][..., half_arc]
                # Both ways of one pair can hold no more than two INFINITEs.
                more = (
                    np.minimum(capacity, INFINITE - place)
                    if bits == 64 and half_arc in filled
                    else capacity
                )
                np.copyto(place, place + more if half_arc in filled else more, where=kept)
                filled.add(half_arc)
            counter.spend(link.weights.size // 4)
        self._confine(residual)
        return residual

    def _batch(self, link: Link, chosen: Mask | bool) -> tuple[Indices, Amounts]:
        """The first cells of some of a link's arcs, and their weights."""
        items = np.flatnonzero(np.broadcast_to(chosen, link.shape))
        corner = [part.start for part in link.here]
        cells = [
            at + start
            for at, start in zip(np.unravel_index(items, link.shape), corner, strict=True)
        ]
        return np.ravel_multi_index(cells, self._grid.shape).astype(np.int32), link.weights.take(
            items
        )

    def crossing(self, inside: Mask) -> Iterator[Batch]:
        cells = inside.reshape(self._grid.shape)
        for link in self._links.values():
            near, far = cells[link.here], cells[link.there]
            ends, weights = self._batch(link, near > far if self.copies == 1 else near != far)
            onward = inside[ends] * np.int32(link.step)
            yield ends + (link.step - onward), ends + onward, weights

    def half_arcs(self) -> Iterator[Batch]:
        for link in self._links.values():
            ends, weights = self._batch(link, self._kept(link))
            for tails, half_arcs in self._both_ways(link, ends):
                yield tails, half_arcs, weights

    def _both_ways(self, link: Link, ends: Indices) -> list[tuple[Indices, Indices]]:
        half_arcs = np.full(len(ends), self._half_arc(link), np.int32)
        return [(ends, half_arcs), (ends + link.step, half_arcs ^ 1)][: self.copies]

    def around(self, seeds: Mask, counter: WorkCounter) -> Mask | None:
        steps = np.array([link.step for link in self._links.values()], np.int32)
        if self.copies == 2 or steps.min(initial=0) < 0 < steps.max(initial=0):
            return None
        reached = seeds.copy()
        spread(reached.view(np.uint8), steps, counter)
        return reached

    def within(self, members: Mask) -> "GridLinks":
        return GridLinks(self._grid, self._links, members)

    def copy(self) -> "GridLinks":
        return GridLinks(self._grid, dict(self._links))

    def set_weights(self, offset: Offset, items: Indices, weights: Amounts) -> list[Change]:
        if (link := self._links.get(offset)) is None:  # all of its arcs would leave the grid
            return []
        if offset not in self._edited:
            self._edited.add(offset)
            link = self._links[offset] = replace(link, weights=link.weights.writable(link.shape))
            self.parts = [each.weights for each in self._links.values()]
        corner = np.array([[part.start] for part in link.here])
        at = np.array(np.unravel_index(items, self._grid.shape)) - corner
        kept = np.flatnonzero(((at >= 0) & (at < np.array(link.shape)[:, None])).all(0))
        entries = np.ravel_multi_index(tuple(at[:, kept]), link.shape)
        old = link.weights.put(entries, weights.take(kept))
        new = link.weights.take(entries)
        return [(*ends, old, new) for ends in self._both_ways(link, items[kept])]


class ListedLinks(Links):
    def __init__(self, structure: Structure, weights: Amounts, members: Mask | None = None) -> None:
        self._structure, self.parts, self.members = structure, [weights], members
        self.n, self.m = structure.n, len(structure.head)
        self._edited = False
        self._half_arcs: Indices | None = None  # by arc; -1 for a loop

    @classmethod
    def of(cls, graph: Graph) -> "ListedLinks":
        weights, structure = graph._weights, graph._structure
        if graph.m == 0:  # an empty list is of floats, for NumPy
            given = np.array(0)
        elif weights.uniform is not None:
            given = weights.uniform
        elif weights.integral and weights.exact is not None and weights.values.dtype.kind == "f":
            signs = (weights.exact == INFINITE).view(np.int8)
            return cls(structure, Amounts.of(weights.exact * (1 - signs), signs, graph.m))
        else:
            given = weights.values
        return cls(
            structure, Amounts.checked(given, graph.m, "weight", structure.describe_arc, False)
        )

    def load(self, convert: Convert, counter: WorkCounter, narrow: bool = True) -> ResidualGraph:
        lists, none = self._structure, np.empty(0, np.int32)
        residual = ResidualGraph(lists.first, lists.order, lists.head, counter)
        capacity = np.broadcast_to(convert(self.parts[0]), self.m)
        residual.load(np.ascontiguousarray(capacity, np.int64), none, none)
        self._confine(residual)
        return residual

    def crossing(self, inside: Mask) -> Iterator[Batch]:
        lists, members = self._structure, indices_of(inside)
        arcs, tails = scans.crossing_arcs(lists.first, lists.order, lists.head, members, True)
        yield tails, lists.head[arcs], self.parts[0].take(arcs)

    def placed(self, arcs: Indices) -> tuple[Indices, Indices, Indices]:
        """Of some arcs, the positions of those that are no loops, their tails and half-arcs."""
        lists = self._structure
        if self._half_arcs is None:
            layout = ResidualGraph(lists.first, lists.order, lists.head, WorkCounter())
            self._half_arcs = layout.half_arcs()
        kept = indices_of(self._half_arcs[arcs] >= 0)
        return kept, lists.tail[arcs[kept]], self._half_arcs[arcs[kept]]

    def half_arcs(self) -> Iterator[Batch]:
        arcs, tails, half_arcs = self.placed(np.arange(self.m, dtype=np.int32))
        yield tails, half_arcs, self.parts[0].take(arcs)

    def residuals(self, residual: Residual) -> Capacities:
        """By arc, modulo 2**64."""
        assert isinstance(residual, ResidualGraph)
        arcs, _, half_arcs = self.placed(np.arange(self.m, dtype=np.int32))
        left = np.zeros(self.m, np.int64)
        left[arcs] = residual.residuals()[half_arcs]
        return left

    def around(self, seeds: Mask, counter: WorkCounter) -> Mask | None:
        lists = self._structure
        if not self.uncuttable:
            return None
        reached: Mask = (
            scans.distances(lists.first, lists.order, lists.head, indices_of(seeds)) >= 0
        )
        return reached

    def within(self, members: Mask) -> "ListedLinks":
        lists = self._structure
        arcs = scans.incident_arcs(lists.first, lists.order, indices_of(members))
        head = lists.head[arcs]
        first = np.zeros(self.n + 1, np.int32)
        np.cumsum(np.diff(lists.first) * members, out=first[1:])
        if len(outward := np.flatnonzero(~members[head])):  # they become loops
            head[outward] = first.searchsorted(outward, "right") - 1
        return ListedLinks(Structure(first, None, head), self.parts[0].take(arcs), members)

    def copy(self) -> "ListedLinks":
        return ListedLinks(self._structure, self.parts[0])

    def set_weights(self, offset: Offset, items: Indices, weights: Amounts) -> list[Change]:
        if not self._edited:
            self._edited, self.parts = True, [self.parts[0].writable((self.m,))]
        kept, tails, half_arcs = self.placed(items)
        old = self.parts[0].put(items[kept], weights.take(kept))
        return [(tails, half_arcs, old, self.parts[0].take(items[kept]))]


def _top(convert: Convert, weights: Amounts) -> int:
    """The greatest capacity that any of the weights can become."""
    signs = None if weights.signs is None else np.array([0, 1], np.int8)
    extremes = np.array([weights.greatest, 0], np.int64 if weights.integral else np.float64)
    return int(np.max(convert(Amounts(extremes, signs, 2, weights.greatest, 0, math.inf))))
