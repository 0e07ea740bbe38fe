"""Packings of arborescences in a sparsifier, and how often they can enter a light cut."""

import math
from bisect import bisect_right, insort

import numpy as np

from ..._core.base.arrays import Indices, indices_of
from ..._core.paper.arc_loads import ArcLoads
from ..._core.trees.arborescence import ArborescenceSearch
from .edge_sparsifier import EdgeSparsifier
from .plan import Plan

# A packing covers a cut if its trees enter it at most this often on average.
_CROSSINGS_PER_TREE = 3 / 2
_LIGHTEST_STAR = 2.0**-20  # in steps; a star of capacity 0 must still make the tree span
FEW_TREES = 8  # enough for most graphs


class TreePacking:
    """Each tree is the cheapest for costs that grow with the load of the trees before it.

    Only a random sample of the trees is kept, each as the parents of the vertices, with -1 for
    those contracted. The sparsifier's root must be vertex 0, and its arcs sorted by head.
    """

    def __init__(
        self, sparsifier: EdgeSparsifier, plan: Plan, most_trees: int, rate: float
    ) -> None:
        self.count, self.most_trees, self._next_count = 0, most_trees, 1
        self._rounding, self._plan = sparsifier.rounding, plan
        rounding, counter = sparsifier.rounding, plan.scheduler.monitor.counter()
        arcs = sparsifier.n, sparsifier.tail, sparsifier.head, sparsifier.steps
        most = rounding.most_steps(sparsifier.weight)
        star = max(rounding.star / rounding.unit, _LIGHTEST_STAR)
        self._loads = loads = ArcLoads(*arcs, most, sparsifier.kept, star, rate, counter)
        self._search = ArborescenceSearch(sparsifier.n, loads.first, loads.tail, 0, counter)
        self._first_trees: list[Indices] = []  # by their arcs
        self._risk = plan.budget.draw()
        self._sample: list[tuple[float, int, Indices]] = []  # the trees with the least random keys

    @classmethod
    def greedy(cls, sparsifier: EdgeSparsifier, plan: Plan) -> "TreePacking":
        """Costs that are a low power of the load spread the first trees well, but promise nothing.

        Arcs far below tau carry their share only once the trees outnumber a rounded packing's. So
        where a vertex gets much of its weight from those, only a few trees are tried.
        """
        tuning, weight = plan.tuning, sparsifier.weight
        most_trees = min(tuning.greedy_trees, 2 * weight + 32)
        light = sparsifier.steps < weight // (2 * tuning.resolution)
        from_light = np.bincount(sparsifier.head[light], sparsifier.steps[light], 1)
        if tuning.rounds and from_light.max() > weight / 4:
            most_trees = min(most_trees, FEW_TREES)
        return cls(sparsifier, plan, most_trees, 0)

    @classmethod
    def by_multiplicative_weights(
        cls, sparsifier: EdgeSparsifier, plan: Plan, most_trees: int
    ) -> "TreePacking":
        """The rate suits the number of trees. With enough it is 1/4, and the packing converges."""
        steps = (sparsifier.weight + 1) / sparsifier.rounding.tau
        enough = 32 * steps * math.log(len(sparsifier.tail) + len(sparsifier.kept) + 2)
        most_trees = min(most_trees, math.ceil(enough))
        return cls(sparsifier, plan, most_trees, enough / (4 * most_trees))

    def add_tree(self) -> Indices:
        entering = self._search.solve(self._loads.cost)
        assert entering is not None  # the star reaches every vertex
        parent = self._loads.add(entering)
        if self.count < FEW_TREES:
            self._first_trees.append(entering)
        self.count += 1
        self._plan.best.trees += 1
        insort(self._sample, (self._plan.budget.rng.random(), self.count, parent))
        del self._sample[self._sample_size(_CROSSINGS_PER_TREE - 1) :]
        return parent

    def is_at_a_milestone(self) -> bool:
        return self.count == 1 or (self.count > FEW_TREES and self.count.bit_count() == 1)

    def unserved(self, steps: int) -> Indices:
        """The vertices to which the first few trees do not carry a flow of `steps`."""
        flow = np.zeros(len(self._loads.first) - 1, float)
        for entering in self._first_trees:
            flow += self._loads.narrowest_shares(entering)
        return indices_of(flow * (1 - 1e-9) <= steps - 1)

    def most_crossings(self, bound: int) -> int:
        """How often the trees, together, can enter k vertices whose cut is lighter than `bound`."""
        star = int(np.sort(self._loads.star_loads())[-self._rounding.k :].sum())
        return star + self._loads.most_load(self._rounding.most_steps(bound - 1))

    def covers(self, bound: int) -> bool:
        """Whether all cuts lighter than `bound` are covered. To save time, a yes may come late."""
        if self.count < self._next_count:
            return False
        needed = math.ceil(self.most_crossings(bound) / _CROSSINGS_PER_TREE)
        self._next_count = max(self.count + 1 + self.count // 8, needed)
        return needed <= self.count

    def covered(self, bound: int) -> int:
        """The greatest weight up to `bound` such that all lighter cuts are covered."""
        most = _CROSSINGS_PER_TREE * self.count
        if self.count == 0 or bound == 0:
            return 0
        if self.most_crossings(bound) <= most:
            return bound
        return bisect_right(range(1, bound), most, key=self.most_crossings)

    def sample(self, bad: int) -> list[tuple[int, Indices]]:
        """Enough random trees that one should be good, if at most `bad` of them all are not.

        That must be at most half. Each comes with its number, which counts from 1.
        """
        size = self._sample_size(bad / self.count) if bad > 0 else 1
        return [(number, parent) for _, number, parent in self._sample[:size]]

    def _sample_size(self, bad_share: float) -> int:
        return math.ceil(self._risk / -math.log(bad_share))
