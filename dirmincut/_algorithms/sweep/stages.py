"""`method="auto"`: the sweep, and the stages that help where it is slow."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..._runtime.pool import ThreadPool
from ..._runtime.scheduler import Scheduler
from ..incumbent import Incumbent, goal_for
from ..rooted import RootedProblem, lightest_vertex
from ..tuning import DEFAULT_TUNING, Tuning
from .contraction import Clusters, Contracted, patience_for
from .screening import screen_if_slow
from .sweeper import Sweeper, local_flow


def staged_sweep(
    problems: list[RootedProblem],
    best: Incumbent,
    scheduler: Scheduler,
    slack: float = 0,
    tuning: Tuning = DEFAULT_TUNING,
) -> None:
    """Solve one problem, or two on a network and its reverse.

    Any stage may end the search, and those after it then have nothing to do.
    """
    best.note("sweep")
    if problems[0].size < tuning.size_for_stages:  # such as those of a cutting-plane loop
        budget = tuning.steps_for_tiny
        if all(local_flow(each, best, scheduler, slack, budget) for each in problems):
            return
    directions = Directions(problems, best, slack, tuning, scheduler)
    if problems[0].terminals is None:
        directions.side_by_side(screen_if_slow)
    if problems[0].network.n > tuning.cached_vertices:
        directions.side_by_side(Sweeper.renumber_if_deep)
    if tuning.pairs and directions.stall_after(tuning.passes_before_pairs):
        directions.side_by_side(Sweeper.try_pairs)
    if clusters := directions.sweep_until_clusters_are_due():
        directions.contract(clusters)
    directions.finish()
    best.lower = goal_for(best.value, slack)


class Directions:
    """A sweep for each problem. They go in rounds, and learn of each other's cuts in between.

    A round is a number of steps, so one thread takes the same steps as two, and finds the same cut.
    """

    def __init__(
        self,
        problems: list[RootedProblem],
        best: Incumbent,
        slack: float,
        tuning: Tuning,
        scheduler: Scheduler,
    ) -> None:
        self._problems, self._best, self._slack, self._tuning = problems, best, slack, tuning
        self._size, self._scheduler, self._pool = problems[0].size, scheduler, scheduler.pool
        in_turn = self._size < tuning.size_for_threads  # then a cut can be shared at once
        if in_turn:
            self._pool = ThreadPool(1, scheduler.monitor)
        self._open = [
            Sweeper(each, best if in_turn else Incumbent(best.value), slack, tuning, self._pool)
            for each in problems
        ]

    def side_by_side(self, stage: Callable[[Sweeper], object]) -> None:
        """Run a stage on each sweep that has not ended. Then share the best cut."""
        try:
            self._pool.map(stage, self._open)
        finally:
            for sweeper in self._open:
                if sweeper.best is not self._best:
                    self._best.merge(sweeper.best)
                    sweeper.best.flows = 0
        self._open = [sweeper for sweeper in self._open if not sweeper.ended]
        self._share_the_bound()

    def finish(self) -> None:
        self.stall_after(math.inf)

    def stall_after(self, passes: float) -> bool:
        """Sweep on, and return whether one has stalled after so many passes. If not, all ended."""
        while self._open:
            if any(sweeper.has_stalled(passes) for sweeper in self._open):
                return True
            steps = max(sweeper.counter.steps for sweeper in self._open)
            budget = max(self._size // 2, self._tuning.least_stride, steps // 8)
            self.side_by_side(partial(Sweeper.run, budget=budget))
        return False

    def sweep_until_clusters_are_due(self) -> Clusters | None:
        """Return None if the sweeps have ended, or there is nothing to contract."""
        problems, tuning, pool = self._problems, self._tuning, self._pool
        if not self.stall_after(tuning.patience[0][1]):
            return None
        if not self.stall_after(patience_for(problems[0].network, self._goal(), tuning, pool)):
            return None
        clusters = Clusters(problems, self._goal(), tuning, pool)
        return clusters if clusters.are_few and self.stall_after(clusters.patience()) else None

    def contract(self, clusters: Clusters) -> None:
        """That ends the sweeps if the clusters hold. If not, it may still lower their bound."""
        self._best.note("contraction")
        with self._pool.monitor.detour():
            self._solve(clusters.guess, self._tuning)
            graphs, tuning = clusters.by_cores(self._goal()), self._tuning
            if graphs is None and (graphs := clusters.by_halves(self._goal())):
                self._best.note("halving")
                # This keeps the depth of the recursion constant.
                tuning = replace(tuning, most_clusters_halved=tuning.most_clusters_halved // 2)
            if graphs is not None:
                self._open = []
                for graph in graphs:
                    self._solve(graph, tuning)
        self._share_the_bound()

    def _solve(self, graph: Contracted, tuning: Tuning) -> None:
        """Offer the lightest cut that splits none of the contracted sets."""
        if not graph.problems:
            return
        found = Incumbent(self._best.value)
        found.merge(lightest_vertex(graph.problems))
        try:
            staged_sweep(graph.problems, found, self._scheduler, self._slack, tuning)
        finally:
            found.cut = graph.expanded(found.cut)
            self._best.merge(found)

    def _share_the_bound(self) -> None:
        for sweeper in self._open:
            sweeper.best.value = self._best.value

    def _goal(self) -> int:
        return goal_for(self._best.value, self._slack)
