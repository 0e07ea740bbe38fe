"""The partial sparsifier for vertex cuts (Lemma 3.1). One serves every root."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._core import scans
from .._core.arrays import INFINITE, Indices
from .._core.local_vertex_flow import LocalVertexFlow
from .._core.network import Network
from .._core.runtime import Meter
from .._solve.flow import Arcs
from .._solve.split import VertexGraph
from .chance import Dice
from .grid import Grid


@dataclass(frozen=True)
class VertexSparsifier:
    """The root, its arcs and its star are added by whoever searches it."""

    graph: VertexGraph  # its arcs are sorted by head
    first: Indices
    crowded: Indices  # vertices whose arcs were replaced by one from the root
    star: int

    @classmethod
    def build(cls, graph: VertexGraph, grid: Grid, weight: int, dice: Dice) -> "VertexSparsifier":
        """Preserve a separator of at most `weight` with at most grid.k vertices behind it."""
        steps = grid.round(graph.capacity, dice)
        present = steps[graph.tail] > 0
        degree = np.bincount(graph.head[present], minlength=graph.n)
        crowded = degree > min(graph.n, grid.most_steps(weight) + grid.k - 1)
        present &= ~crowded[graph.head]
        tail, head = graph.tail[present], graph.head[present]
        first, order = scans.group_by(graph.n, head)
        if order is not None:
            tail, head = tail[order], head[order]
        sparse = VertexGraph(tail, head, grid.capacities(steps, weight))
        return cls(sparse, first, np.flatnonzero(crowded).astype(np.int32), grid.star)

    def local_flow(self, meter: Meter) -> LocalVertexFlow:
        search = LocalVertexFlow(self.first, self.graph.tail, self.graph.capacity, self.star, meter)
        search.attach(self.crowded)
        return search

    @cached_property
    def split_with_star(self) -> Network:
        """The split graph, with the root as one more vertex, the last."""
        split, n = self.graph.split(), self.graph.n
        star = np.full(n, self.star)
        star[self.crowded] = INFINITE
        return Arcs(
            2 * n + 1,
            np.concatenate([split.tail, np.full(n, 2 * n, np.int32)]),
            np.concatenate([split.head, np.arange(0, 2 * n, 2, dtype=np.int32)]),
            np.concatenate([split.capacity, star]),
        ).network()
