"""Integral packings of arborescences, a whole tree at a time.

As in Gabow and Manu's method, each step takes as many copies of a tree as leave every cut heavy
enough for the remaining demand. A set's slack is its capacity less that demand; a copy that
enters the set d times uses d - 1 of it. The tree is a cheapest one, under costs that shun thin
arcs and the sets that stopped earlier trees. Where that finds none, `grow_trees` does.
"""

import numpy as np

from .._core import scans
from .._core.arborescence import ArborescenceSearch
from .._core.arrays import INFINITE, Capacities, Floats, Indices
from .._core.network import Network
from .._core.runtime import Meter
from .flow import Arcs
from .found import Found, Rooted, single
from .packing_growth import grow_trees
from .rooted import portfolio
from .watch import Watch

# After this many steps for each arc and vertex, `grow_trees` finishes alone, within its bound.
_STEPS_PER_ITEM = 2


def rooted_cut(arcs: Arcs, root: int, bound: int = INFINITE) -> Found:
    """The lightest rooted cut, if one is lighter than `bound`."""
    found = Found(bound)
    network = Network.from_arcs(arcs.n, arcs.tail, arcs.head, arcs.capacity)
    portfolio(0, Rooted(network, single(root), None), found, Watch())
    return found


def pack(arcs: Arcs, root: int, demand: int) -> list[tuple[Indices, int]]:
    """Distinct trees, as sorted arcs, with `demand` copies in all, most copies first.

    The demand is positive and finite, and no rooted cut is lighter.
    """
    useful = np.flatnonzero((arcs.capacity > 0) & (arcs.tail != arcs.head) & (arcs.head != root))
    useful = useful[np.argsort(arcs.head[useful], kind="stable")].astype(np.int32)
    capacity = np.minimum(arcs.capacity[useful], demand)
    packer = _Packer(Arcs(arcs.n, arcs.tail[useful], arcs.head[useful], capacity), root, demand)
    steps: list[tuple[Indices, int]] = []
    while packer.demand and len(steps) < _STEPS_PER_ITEM * (arcs.n + len(useful)):
        steps.append(packer.take_tree())
    if packer.demand:
        steps.extend(grow_trees(packer.arcs, root, packer.demand, Meter()))
    totals: dict[bytes, int] = {}
    for tree, copies in steps:
        key = np.sort(useful[tree]).tobytes()
        totals[key] = totals.get(key, 0) + copies
    ranked = sorted(totals.items(), key=lambda item: -item[1])
    return [(np.frombuffer(key, np.int32).copy(), copies) for key, copies in ranked]


class _Packer:
    """What is left to pack. The arcs are sorted by head."""

    def __init__(self, arcs: Arcs, root: int, demand: int) -> None:
        self.arcs, self.demand, self._root = arcs, demand, root
        self._meter = Meter()
        first = scans.group_by(arcs.n, arcs.head)[0]
        self._search = ArborescenceSearch(arcs.n, first, arcs.tail, root, self._meter)
        # For each set that has stopped a tree: its vertices, its slack and its entering arcs.
        self._inside = np.zeros((0, arcs.n), bool)
        self._slack = np.zeros(0, np.int64)
        self._entering: list[Indices] = []

    def take_tree(self) -> tuple[Indices, int]:
        tree, copies = self._cheap_tree()
        if not copies:
            tree = next(grow_trees(self.arcs, self._root, self.demand, self._meter))[0]
            while not self._fits(tree, copies := self._most_copies(tree)):
                pass
        self.arcs.capacity[tree] -= copies
        self.demand -= copies
        self._slack -= copies * self._extra_entries(tree)
        return tree, copies

    def _cheap_tree(self) -> tuple[Indices, int]:
        """A tree and the copies of it that fit; none if the costs lead nowhere."""
        for _ in range(2 * self.arcs.n):
            entering = self._search.solve(self._costs())
            assert entering is not None
            tree = entering[entering >= 0]
            copies = self._most_copies(tree)
            if not copies or self._fits(tree, copies):
                return tree, copies
        return tree, 0

    def _costs(self) -> Floats:
        capacity = self.arcs.capacity
        # Some tree takes a share of 1/m of the demand, so all much thinner arcs are alike.
        thin = self.demand / (4 * len(capacity))
        cost: Floats = thin / np.maximum(capacity, thin)
        cost *= cost
        if self._entering:
            price = (thin / np.maximum(self._slack, thin)) ** 2
            price[self._slack == 0] = self.arcs.n
            prices = np.repeat(price, [len(each) for each in self._entering])
            cost += np.bincount(np.concatenate(self._entering), prices, len(cost))
        cost[capacity == 0] = np.inf
        return cost

    def _extra_entries(self, tree: Indices) -> Capacities:
        entering = self._inside[:, self.arcs.head[tree]] > self._inside[:, self.arcs.tail[tree]]
        entries: Capacities = entering.sum(axis=1, dtype=np.int64)
        return entries - 1

    def _most_copies(self, tree: Indices) -> int:
        """As far as the arcs and the known sets tell."""
        extra = self._extra_entries(tree)
        allowed = self._slack[extra > 0] // extra[extra > 0]
        return int(allowed.min(initial=self.arcs.capacity[tree].min(initial=self.demand)))

    def _fits(self, tree: Indices, copies: int) -> bool:
        """Whether the rest could still be packed. If not, remember a set that shows it."""
        arcs = self.arcs
        if copies == self.demand:
            return True
        left = arcs.capacity.copy()
        left[tree] -= copies
        cut = rooted_cut(Arcs(arcs.n, arcs.tail, arcs.head, left), self._root, self.demand - copies)
        if cut.side is None:
            return True
        inside = np.zeros(arcs.n, bool)
        inside[cut.side] = True
        entering = np.flatnonzero(inside[arcs.head] > inside[arcs.tail]).astype(np.int32)
        self._inside = np.vstack([self._inside, inside])
        self._slack = np.append(self._slack, min(INFINITE, arcs.entering(cut.side) - self.demand))
        self._entering.append(entering)
        return False
