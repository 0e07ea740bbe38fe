"""The partial sparsifier for edge cuts (Lemmas 2.3 and 2.4), and searches in it (Theorem 1.2)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._core.base.arrays import Capacities, Indices, indices_of
from ..._core.graph import scans
from ..arcs import Arcs
from ..incumbent import Incumbent
from .failure_budget import FailureBudget
from .plan import Plan
from .rounding import Rounding, refine_until_sure


@dataclass(frozen=True, slots=True)
class EdgeSparsifier:
    """Vertices keep their numbers. Those not `kept` are contracted into `root` and have no arcs."""

    rounding: Rounding
    weight: int  # it preserves a cut of at most this weight and rounding.k sinks
    n: int
    root: int
    kept: Indices
    # The rounded arcs, without the star.
    tail: Indices
    head: Indices
    steps: Capacities

    @classmethod
    def build(
        cls, arcs: Arcs, sources: Indices, rounding: Rounding, weight: int, budget: FailureBudget
    ) -> "EdgeSparsifier":
        """`arcs` must have no loops, parallel arcs or arcs of weight 0."""
        tail, head, steps = arcs.tail, arcs.head, rounding.round(arcs.capacity, budget)
        if rounding.tau > 1:
            present = steps > 0
            tail, head, steps = tail[present], head[present], steps[present]
        # A vertex of the sink side has fewer than k in-neighbours there, and each other one adds
        # a step to the cut.
        degree = np.diff(scans.group_by(arcs.n, head)[0])
        contracted = degree > min(arcs.n, rounding.most_steps(weight) + rounding.k - 1)
        contracted[sources] = True
        root, kept = int(sources[0]), indices_of(~contracted)
        if degree[root] or len(kept) < arcs.n - 1:
            present = ~contracted[head]
            tail, head, steps = tail[present], head[present], steps[present]
            tail[contracted[tail]] = root
        return cls(rounding, weight, arcs.n, root, kept, tail, head, steps)

    def summary(self, n: int) -> tuple[int, int, int]:
        """Its arcs, its tau, and how many of n vertices besides the root it has contracted."""
        return len(self.tail), self.rounding.tau, n - 1 - len(self.kept)

    def with_star(self) -> Arcs:
        """The sparsifier as a graph. The star's arcs come last."""
        count = len(self.kept)
        return Arcs(
            self.n,
            np.concatenate([self.tail, np.full(count, self.root, np.int32)]),
            np.concatenate([self.head, self.kept]),
            np.concatenate(
                [
                    self.rounding.capacities(self.steps, self.weight),
                    np.full(count, self.rounding.star, np.int64),
                ]
            ),
        )


def search_in_sparsifiers(
    arcs: Arcs,
    sources: Indices,
    k: int,
    plan: Plan,
    search: Callable[[EdgeSparsifier, Incumbent], None],
    offer: Callable[[int, Indices], None],
) -> None:
    """Repeat a search in sparsifiers of `arcs` until it cannot have missed a light side of k.

    Each sink side that it finds goes to `offer`, with its weight in `arcs`.
    """

    def probe(rounding: Rounding, weight: int) -> bool:
        sparsifier = EdgeSparsifier.build(arcs, sources, rounding, weight, plan.budget)
        plan.record.note_sparsifier(*sparsifier.summary(arcs.n))
        lightest = Incumbent(rounding.most_capacity(weight) + 1)
        search(sparsifier, lightest)
        side = plan.take_side(lightest, arcs.n, rounding.tau > 1)
        if side is not None:
            offer(arcs.entering(side), side)
        return side is None

    refine_until_sure(k, plan, probe)
