"""Integral packings of arborescences, a whole tree at a time.

As in Gabow and Manu's method, each step takes as many copies of a tree as leave every cut heavy
enough for the remaining demand. A set's slack is its capacity less that demand; a copy that
enters the set d times uses d - 1 of it. The tree is a cheapest one, under costs that shun thin
arcs and the sets that stopped earlier trees; a breadth-first tree that does as well replaces it.
Where that keeps failing, as it does among many full cuts, a `SpareTree` is grown instead.
"""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ..._core.base.arrays import INFINITE, Capacities, Floats, Indices, Mask, indices_of, single
from ..._core.graph import scans
from ..._core.trees.arborescence import ArborescenceSearch
from ..._core.trees.spare_tree import SpareTree
from ..._runtime.monitor import OutOfTime
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..incumbent import Incumbent
from ..reachability import distances
from ..rooted import RootedProblem
from ..sweep.stages import staged_sweep
from .arc_by_arc import grow_trees

# After this many steps for each arc and vertex, `grow_trees` finishes alone, within its bound.
_STEPS_PER_ITEM = 2
# After this many failed checks in a row, depth stops counting, or the first tree is grown. Later
# ones wait until the checks have cost as much as the last did.
_TRIES = 16
_PASSES_PER_TRY = 32
_LONGEST_BATCH = 16

# A tree's arcs, and how many copies of it are packed.
Copies: TypeAlias = tuple[Indices, int]


def greatest_rate(
    arcs: Arcs, shares: Mapping[int, int], scheduler: Scheduler
) -> tuple[int, Indices | None]:
    """The most trees that fit for each unit of share, and a set that allows no more.

    By Newton's method: each rate that is too high shows a set, which gives the next one to try.
    """
    if len(shares) == 1:
        [(root, share)] = shares.items()
        found = rooted_cut(arcs, root, scheduler)
        if found.cut is None:
            return INFINITE, None
        return found.value // share, found.cut.sink_side(arcs.n)
    total = sum(shares.values())
    rate, bottleneck = (INFINITE - 1) // total, None
    while rate:
        found = rooted_cut(_with_new_root(arcs, shares, rate), arcs.n, scheduler, rate * total)
        if found.cut is None:
            break
        inside = found.cut.sink_mask(arcs.n + 1)[:-1]
        bottleneck = indices_of(inside)
        outside = sum(share for root, share in shares.items() if not inside[root])
        rate = arcs.entering(bottleneck) // outside
    return INFINITE if bottleneck is None else rate, bottleneck


def pack_from(
    arcs: Arcs, shares: Mapping[int, int], rate: int, scheduler: Scheduler
) -> list[tuple[int, Copies]]:
    """Each tree with its root. The rate must be finite, positive and feasible."""
    demand, roots, m = rate * sum(shares.values()), list(shares), len(arcs.tail)
    if len(roots) == 1:
        return [(roots[0], copies) for copies in _pack(arcs, roots[0], demand, scheduler)]
    packed = _pack(_with_new_root(arcs, shares, rate), arcs.n, demand, scheduler)
    return [(roots[tree[-1] - m], (tree[:-1], copies)) for tree, copies in packed]


def _with_new_root(arcs: Arcs, shares: Mapping[int, int], rate: int) -> Arcs:
    """A new vertex gets an arc to each root, with the capacity that this root is to send.

    If all of that can be packed, then each tree takes exactly one of those arcs.
    """
    return Arcs(
        arcs.n + 1,
        np.append(arcs.tail, np.full(len(shares), arcs.n, np.int32)),
        np.append(arcs.head, np.array(list(shares), np.int32)),
        np.append(arcs.capacity, [rate * share for share in shares.values()]),
    )


def rooted_cut(arcs: Arcs, root: int, scheduler: Scheduler, bound: int = INFINITE) -> Incumbent:
    """The lightest rooted cut, if one is lighter than `bound`."""
    found = Incumbent(bound)
    with scheduler.monitor.detour():
        network = arcs.network(scheduler.monitor)
        staged_sweep([RootedProblem(network, single(root))], found, scheduler)
    if found.timed_out:
        raise OutOfTime
    return found


def onward_arcs(arcs: Arcs, root: int, usable: Mask) -> tuple[Mask, int]:
    """The usable arcs that a breadth-first tree may take, and that tree's depth."""
    level = distances(arcs.n, arcs.tail[usable], arcs.head[usable], single(root))
    return usable & (level[arcs.head] == level[arcs.tail] + 1), int(level.max())


def _pack(arcs: Arcs, root: int, demand: int, scheduler: Scheduler) -> list[Copies]:
    """Distinct trees, as sorted arcs, with `demand` copies in all, most copies first.

    The demand is positive and finite, and no rooted cut is lighter.
    """
    useful = np.flatnonzero((arcs.capacity > 0) & (arcs.tail != arcs.head) & (arcs.head != root))
    useful = useful.astype(np.int32)
    order = scans.group_by(arcs.n, arcs.head[useful])[1]
    useful = useful if order is None else useful[order]
    capacity = np.minimum(arcs.capacity[useful], demand)
    packer = _Packer(
        Arcs(arcs.n, arcs.tail[useful], arcs.head[useful], capacity), root, demand, scheduler
    )
    steps: list[Copies] = []
    while packer.demand and len(steps) < _STEPS_PER_ITEM * (arcs.n + len(useful)):
        scheduler.monitor.poll(1 - packer.demand / demand)
        with scheduler.monitor.detour():
            steps.extend(packer.take_trees())
    if packer.demand:
        steps.extend(grow_trees(packer.arcs, root, packer.demand, scheduler.monitor.counter()))
    totals: dict[bytes, int] = {}
    for tree, copies in steps:
        key = np.sort(useful[tree]).tobytes()
        totals[key] = totals.get(key, 0) + copies
    ranked = sorted(totals.items(), key=lambda item: -item[1])
    return [(np.frombuffer(key, np.int32).copy(), copies) for key, copies in ranked]


class _Packer:
    """What is left to pack. The arcs are sorted by head."""

    def __init__(self, arcs: Arcs, root: int, demand: int, scheduler: Scheduler) -> None:
        self.arcs, self.demand, self._root = arcs, demand, root
        self._scheduler, self._counter = scheduler, scheduler.monitor.counter()
        self._batch, self._tries = 1, _TRIES
        first = scans.group_by(arcs.n, arcs.head)[0]
        self._search = ArborescenceSearch(arcs.n, first, arcs.tail, root, self._counter)
        # For each set that has stopped a tree: its vertices, its slack and its entering arcs.
        self._inside = np.zeros((0, arcs.n), bool)
        # A set that stops a tree has slack below n * demand; past int64, use Python's integers.
        self._slack = np.zeros(0, np.int64 if arcs.n * demand < INFINITE else object)
        self._entering: list[Indices] = []
        self._prices = np.zeros(0)
        self._tolls = np.zeros(len(arcs.tail))  # per arc, the prices of the sets that it enters
        # Ties that all went to one tail would drain it, and so fill one cut after another.
        self._jitter = 1 + np.random.default_rng(0).random(len(arcs.tail)) / 1024

    def take_trees(self) -> list[Copies]:
        """Pack at least one more tree. Most cheap trees fit, so several share one check."""
        for tries in range(self._tries):
            taken = self._try(self._next_tree(tries < _TRIES) for _ in range(self._batch))
            if taken:
                self._batch = min(2 * self._batch, _LONGEST_BATCH)
                return taken
            if taken is not None:
                break
            self._batch = 1
        before, tree = self._counter.steps, self._grown_tree()
        passes = (self._counter.steps - before) // (self.arcs.n + len(self.arcs.tail))
        self._tries = -(-passes // _PASSES_PER_TRY)
        # Newton's method: each failure finds a set that the tree enters less often.
        while (taken := self._try([tree])) is None:
            pass
        return taken

    def _grown_tree(self) -> Indices:
        """One that can be spared many times, if the search for that does not get stuck."""
        arcs = self.arcs
        end = np.column_stack([arcs.head, arcs.tail]).ravel()
        first, order = scans.group_by(arcs.n, end)
        halves = np.arange(len(end), dtype=np.int32) if order is None else order
        search = SpareTree(first, halves, end, self._counter)
        copies = int(arcs.capacity[self._cheapest_tree(self._costs())].min(initial=self.demand))
        while (tree := search.grow(arcs.capacity, self._root, self.demand, copies)) is None:
            copies -= copies // 2
        return tree

    def _try(self, trees: Iterable[Indices]) -> list[Copies] | None:
        """Take all copies that the known sets allow, up to the first tree that has none.

        If the rest could then not be packed, undo that, learn a set and return None.
        """
        taken = []
        for tree in trees:
            copies = self._most_copies(tree)
            if copies:
                self._take(tree, copies)
                taken.append((tree, copies))
            if not copies or not self.demand:
                break
        if not taken or not self.demand:
            return taken
        cut = rooted_cut(self.arcs, self._root, self._scheduler, self.demand).cut
        if cut is None:
            return taken
        for tree, copies in reversed(taken):
            self._take(tree, -copies)
        self._learn(cut.sink_mask(self.arcs.n))
        return None

    def _take(self, tree: Indices, copies: int) -> None:
        self.arcs.capacity[tree] -= copies
        self.demand -= copies
        self._slack -= copies * self._extra_entries(tree).astype(self._slack.dtype)

    def _next_tree(self, minding_depth: bool) -> Indices:
        """A shallow tree that enters no dearer sets than the cheapest, and has as many copies.

        Half as many will do for half the depth. Any fewer, and the trees would multiply.
        """
        arcs, cost = self.arcs, self._costs()
        tree = self._cheapest_tree(cost)
        if not minding_depth:
            return tree
        toll = np.zeros(arcs.n)
        toll[arcs.head[tree]] = self._tolls[tree]
        no_dearer = self._tolls <= toll[arcs.head]
        copies, deepest = self._most_copies(tree), arcs.n
        while copies and deepest > 1:
            onward, depth = onward_arcs(arcs, self._root, no_dearer & (arcs.capacity >= copies))
            if depth > deepest:
                break
            shallow = self._cheapest_tree(np.where(onward, cost, np.inf))
            if self._most_copies(shallow) < copies:
                break
            tree, copies, deepest = shallow, copies // 2, depth // 2
        return tree

    def _cheapest_tree(self, cost: Floats) -> Indices:
        entering = self._search.solve(cost)
        assert entering is not None
        return entering[entering >= 0]

    def _costs(self) -> Floats:
        """An arc costs the inverse square of its capacity, and of each entered set's slack."""
        capacity = self.arcs.capacity
        # Some tree takes a share of 1/m of the demand, so all much thinner arcs are alike.
        thin = _power_of_two(self.demand / (4 * len(capacity)))
        # Prices are powers of two, so that few of them change in a step.
        prices = _power_of_two(thin / np.maximum(self._slack.astype(float), thin)) ** 2
        prices[self._slack == 0] = self.arcs.n
        for i in np.flatnonzero(prices != self._prices):
            self._tolls[self._entering[i]] += prices[i] - self._prices[i]
        self._prices = prices
        cost: Floats = np.maximum(capacity, thin)
        np.divide(self._jitter, cost, out=cost)
        cost *= thin
        cost *= cost
        cost += np.maximum(self._tolls, 0)  # rounding may leave a toll just below 0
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
        return int(allowed.min(initial=int(self.arcs.capacity[tree].min(initial=self.demand))))

    def _learn(self, inside: Mask) -> None:
        arcs = self.arcs
        entering = np.flatnonzero(inside[arcs.head] > inside[arcs.tail]).astype(np.int32)
        slack = sum(arcs.capacity[entering].tolist()) - self.demand
        self._inside = np.vstack([self._inside, inside])
        self._slack = np.append(self._slack, np.array([slack], self._slack.dtype))
        self._entering.append(entering)
        self._prices = np.append(self._prices, 0)


def _power_of_two(numbers: Any) -> Any:
    """Round down."""
    return np.ldexp(0.5, np.frexp(numbers)[1])
