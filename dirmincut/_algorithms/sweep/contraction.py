"""Contract the clusters of a graph on which the sweep has stalled.

Between heavy clusters, a flow is spread over many light arcs, and takes the sweep many waves. With
each cluster contracted, it is a flow in a small graph. The clusters are only a guess, so that graph
gives an upper bound. A cluster's core is the vertices that can send the goal both to and from its
root. No lighter cut splits a core, so contracting just the cores is exact, and mostly the same.

Clusters may be a little too weak for that. If their cores hold for half the goal, a lighter cut
splits at most one. So it survives in one of two graphs, which each contract half of the cores.
"""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ..._core.base.arrays import Indices, Mask, indices_of
from ..._core.graph import scans
from ..._core.graph.network import Network
from ..._core.sweep.clusters import contracted, has_many_upstream, heavy_clusters
from ..._core.sweep.within_clusters import supplied
from ..._model.partition import Partition
from ..._runtime.pool import ThreadPool
from ..rooted import RootedProblem
from ..tuning import Tuning


class Contracted:
    """The problems with each vertex v replaced by `cluster[v]`; none if that leaves no cut."""

    def __init__(
        self, problems: list[RootedProblem], count: int, cluster: Indices, pool: ThreadPool
    ) -> None:
        first, self._cluster, self._count = problems[0], cluster, count
        network, self.strength = contracted(first.network, count, cluster, pool.monitor.counter())
        sources, terminals = np.unique(cluster[first.sources]), None
        if first.terminals is not None:
            terminals = np.setdiff1d(cluster[first.terminals], sources)
        has_cuts = len(sources) < count if terminals is None else len(terminals) > 0
        self.problems = [
            replace(problem, network=each, sources=sources, terminals=terminals)
            for problem, each in zip(problems, (network, network.reversed()), strict=False)
            if has_cuts
        ]

    def expanded(self, cut: Partition | None) -> Partition | None:
        if cut is None:
            return None
        return Partition(indices_of(cut.sink_mask(self._count)[self._cluster]), lists_sources=False)


def patience_for(network: Network, goal: int, tuning: Tuning, pool: ThreadPool) -> float:
    """The passes after which to look for clusters, going by a glance at one of them."""
    (small, soon), (_, later) = tuning.patience[:2]
    many = min(int(small * network.n), max(tuning.glance, network.n // 8))
    large = has_many_upstream(network, network.n // 2, many, goal, pool.monitor.counter())
    return later if large else soon


class Clusters:
    """The strong components of the heavy arcs, for problems on a network and its reverse."""

    def __init__(
        self, problems: list[RootedProblem], goal: int, tuning: Tuning, pool: ThreadPool
    ) -> None:
        self._problems, self._tuning, self._pool = problems, tuning, pool
        self._network = network = problems[0].network
        self._count, self._cluster = heavy_clusters(network, goal, pool.monitor.counter())
        self._sizes = np.bincount(self._cluster)
        self._spare = tuning.share_left * network.n - self._count  # vertices outside the cores
        self.are_few = self._count > 1 and self._spare >= 0

    def patience(self) -> float:
        """The passes after which to contract them."""
        largest = self._sizes.max() / self._network.n
        return next(passes for share, passes in self._tuning.patience if largest <= share)

    @cached_property
    def guess(self) -> Contracted:
        """With every cluster contracted."""
        return Contracted(self._problems, self._count, self._cluster, self._pool)

    def by_cores(self, goal: int) -> list[Contracted] | None:
        """What must be solved besides the guess, or None if the cores are too small."""
        if goal == 0:
            return []
        if (cores := self._cores(goal, self._spare)) is None:
            return None
        return [] if cores.all() else [self._contracting(cores)]

    def by_halves(self, goal: int) -> list[Contracted] | None:
        """The same by the cores for half the goal. Each graph contracts every other core."""
        if np.count_nonzero(self._sizes > 1) > self._tuning.most_clusters_halved:
            return None
        odd = (self._sizes.argsort(kind="stable").argsort() % 2 == 1)[self._cluster]
        larger = max(np.count_nonzero(odd), np.count_nonzero(~odd)) + (self._count + 1) // 2
        spare = self._tuning.share_in_a_half * self._network.n - larger
        if spare < 0 or (cores := self._cores(goal - goal // 2, spare)) is None:
            return None
        return [self._contracting(cores & odd), self._contracting(cores & ~odd)]

    def _cores(self, goal: int, spare: float) -> Mask | None:
        """None if more than `spare` vertices are in no core."""
        # Where many vertices are too weak, as in a fractional tour, far more turn out to fail.
        if np.count_nonzero(self.guess.strength < goal) > spare / 2:
            return None
        linked = partial(self._supplied, goal)
        forward, backward = self._pool.map(linked, [self._network, self._network.reversed()])
        cores = forward & backward
        return cores if np.count_nonzero(~cores) <= spare else None

    def _supplied(self, goal: int, network: Network) -> Mask:
        first, order = scans.group_by(self._count, self._cluster)
        members = np.arange(network.n, dtype=np.int32) if order is None else order
        passes, counter = self._tuning.passes_within_cluster, self._pool.monitor.counter()
        return supplied(network, first, members, goal, self.guess.strength, passes, counter)

    def _contracting(self, cores: Mask) -> Contracted:
        own = np.arange(self._count, self._count + len(cores), dtype=np.int32)
        names, numbers = np.unique(np.where(cores, self._cluster, own), return_inverse=True)
        return Contracted(self._problems, len(names), numbers.astype(np.int32), self._pool)
